//! `menu-planner solve` and `menu-planner check`

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::server::{Server, program};

/// A folder with these files, in which the command runs.
struct Folder(PathBuf);

impl Folder {
    fn with(test: &str, files: &[(&str, &str)]) -> Self {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(test);
        fs::create_dir_all(&path).unwrap();
        files.iter().for_each(|(name, text)| fs::write(path.join(name), text).unwrap());
        Self(path)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = program(arguments);
        command.current_dir(&self.0).stdin(Stdio::null());
        command
    }

    /// The exit status, standard output and standard error.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        self.call(&format!("solve {arguments}"))
    }

    /// The same for any command.
    fn call(&self, arguments: &str) -> (i32, String, String) {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }
}

#[test]
fn the_readme_plans_its_table_as_shown() {
    let blocks = Vec::from_iter(include_str!("../../README.md").split("```").skip(1).step_by(2));
    let first = blocks.iter().position(|block| block.starts_with("csv")).unwrap();
    let [table, rules, call, shown] =
        [0, 1, 2, 3].map(|it| blocks[first + it].split_once('\n').unwrap().1);
    let folder = Folder::with("readme", &[("dishes.csv", table), ("rules.json", rules)]);
    let (status, out, error) =
        folder.run(&format!("{} --format table", call.split_once("solve").unwrap().1));
    let (reading, verdict) = error.split_once('\n').unwrap();
    assert_eq!((status, format!("{reading}\n{out}{verdict}")), (0, shown.to_owned()));
}

#[test]
fn json_is_the_routes_answer_and_the_librarys() {
    let server = Server::start("");
    for (request, expected) in [
        (json!({"days": 2, "dishes": [{"cost": 1}]}), 0),
        (json!({"days": 2, "budget": 1, "dishes": [{"cost": 1}]}), 1),
        (json!({"days": 2, "min_gap": 2, "dishes": [{}]}), 1),
        (json!({"days": 0}), 1),
    ] {
        let request = request.to_string();
        let answer = server.post("/v1/solve", &request);
        let folder = Folder::with("json", &[("plan", &request)]);
        assert_eq!(folder.run("plan"), (expected, answer.text.clone(), String::new()));
        let piped =
            folder.command("solve").stdin(fs::File::open(folder.0.join("plan")).unwrap()).output();
        assert_eq!(piped.unwrap().stdout, answer.text.as_bytes());
        let own = if answer.status == 200 { Ok(answer.text) } else { Err(answer.text) };
        assert_eq!(menu_planner::solve_json(&request, Default::default()), own);
    }
}

#[test]
fn a_menu_at_the_limit_is_an_answer() {
    let plan = crate::support::generate::intractable(&mut fastrand::Rng::with_seed(0)).json();
    let folder = Folder::with("limit", &[("plan", &plan.to_string())]);
    let (status, out, _) = folder.run("plan --solve-timeout-ms 1");
    assert_eq!(
        (status, &serde_json::from_str::<Value>(&out).unwrap()["status"]),
        (0, &json!("feasible"))
    );
    let (status, _, error) = folder.run("plan --solve-timeout-ms 1 --format csv");
    assert!(
        status == 0 && error.starts_with("feasible: ") && error.contains("and none"),
        "{error}"
    );
}

#[test]
fn a_name_stays_text_in_a_terminal_and_in_a_spreadsheet() {
    let names = ["=1+1", " @SUM(A1)", "寿司", "a\u{1b}[2J\u{9b}\u{202e}\n\"b\""];
    let locks =
        Value::from_iter((1..=4).map(|day| json!({"days": [day], "course": "-", "dish": day})));
    let dishes =
        names.map(|name| json!({"name": name, "cost": 1.5, "tags": ["-"], "amounts": {"+g": 2}}));
    let totals = [1, 4].map(|days| json!({"amount": "+g", "max": 9, "per_days": days}));
    let plan = json!({"days": 4, "courses": [{"tag": "-"}], "dishes": dishes, "day_rules": locks, "totals": totals});
    let folder = Folder::with("names", &[("plan", &plan.to_string())]);
    let csv = "\u{feff}\"day\",\"'-\",\"cost\",\"'+g\"\r\n1,\"'=1+1\",1.5,2\r\n2,\"'@SUM(A1)\",1.5,2\r\n\
               3,\"寿司\",1.5,2\r\n4,\"a\u{fffd}[2J\u{fffd} \"\"b\"\"\",1.5,2\r\n";
    assert_eq!(folder.run("plan --format csv").1, csv);
    let table = folder.run("plan --format table").1;
    assert!(
        table.contains("  1  =1+1        1.50   2\n")
            && table.contains("  3  寿司        1.50   2\n"),
        "{table}"
    );
    let json = folder.run("plan --format json").1;
    assert!(!json.trim_end().contains(char::is_control));
    assert_eq!(serde_json::from_str::<Value>(&json).unwrap()["menu"][3]["name"], names[3]);
}

#[test]
fn an_error_is_a_line_with_the_file_and_the_place() {
    let folder = Folder::with(
        "errors",
        &[
            ("good.csv", "name,price,salt\nPie,2,1\n\nTart,3,\n"),
            ("bad.csv", "name,price\nPie,cheap\n"),
            ("salt", r#"{"days": 1, "totals": [{"amount": "salt", "max": 1}]}"#),
            ("poor", r#"{"days": 1, "budget": 1}"#),
            ("typo", r#"{"days": 1, "bugdet": 1}"#),
            ("cut", "{\n\"days\":"),
        ],
    );
    for (arguments, expected, start) in [
        ("poor --dishes bad.csv", 1, "error: bad.csv: line 2, column 2: "),
        ("salt --dishes good.csv", 1, "error: good.csv: line 4: "),
        (
            "poor --dishes good.csv",
            1,
            "error: poor: /budget: infeasible: the least budget that keeps the rules is 2",
        ),
        ("typo --dishes good.csv", 1, "error: typo: /bugdet: unknown field"),
        ("cut --dishes good.csv", 1, "error: cut: line 2: not JSON"),
        ("poor", 1, "error: poor: /dishes: "),
        ("absent", 2, "error: cannot read absent: "),
        ("poor --dishes", 2, "error: a value is required"),
    ] {
        let (status, out, error) = folder.run(&format!("--format table {arguments}"));
        let lines = Vec::from_iter(error.lines().filter(|line| !line.starts_with("good.csv: ")));
        assert!(
            (status, &*out, lines.len()) == (expected, "", 1) && lines[0].starts_with(start),
            "{error}"
        );
    }
}

#[test]
fn the_table_replaces_the_requests_dishes_with_a_warning() {
    let folder =
        Folder::with("both", &[("plan", r#"{"days": 1, "dishes": [{}]}"#), ("table", "id\npie")]);
    let (_, out, error) = folder.run("plan --dishes table");
    assert!(
        out.contains(r#""id":"pie""#) && error.contains("\nwarning: plan: --dishes replaces"),
        "{error}"
    );
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with(
        "pipe",
        &[("plan", r#"{"days": 10000, "dishes": [{"name": "Leek and potato soup"}]}"#)],
    );
    for format in ["table", "csv", "json"] {
        let mut command = folder.command(&format!("solve plan --format {format}"));
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(process.stdout.take());
        let output = process.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

const TABLE: &str = "Dish,Course,Rating,Allergens\nLeek soup,starter,5,\n\"Peas;=1+1;\",starter,4,\n＝Melon,starter,3,\n\
                     \"Fish, chips\",main,9,fish\nDal,main,8,\nPie,main,7,\nStew,main,6,\nFlan,main,1,egg\n";

#[test]
fn a_menu_goes_back_in_from_every_format() {
    let folder = Folder::with("back", &[("dishes.csv", TABLE)]);
    let plan = "--dishes dishes.csv --days 5";
    let (_, first, reading) = folder.run(&format!("{plan} --format csv"));
    assert!(
        reading.starts_with("dishes.csv: 8 dishes; \"Dish\" as name, \"Course\" as course"),
        "{reading}"
    );
    assert!(reading.contains("; no prices\n") && !first.contains("cost"), "{first}");
    assert!(first.contains("\"Peas;'=1+1;\"") && first.contains("\"'＝Melon\""), "{first}");
    for file in ["menu.xlsx", "menu.csv", "menu.json"] {
        assert_eq!(folder.run(&format!("{plan} --output {file}")).0, 0);
        let (_, again, told) = folder.run(&format!("{plan} --previous {file} --format csv"));
        assert!(
            again == first && told.ends_with("changes: 0\n") && !told.contains("warning"),
            "{told}"
        );
        let (status, out, _) = folder.call(&format!("check --dishes dishes.csv --menu {file}"));
        assert_eq!((status, &*out), (0, "the menu keeps every rule\n"));
        let later = folder.run(&format!("{plan} --history {file} --history {file} --format csv"));
        assert!(later.0 == 0 && later.1 != first, "{later:?}");
    }
    assert_eq!(folder.run(&format!("{plan} --output dishes.csv")).0, 2);
}

/// As release 0.6.0 writes it, which tells no namesakes apart.
#[test]
fn a_menu_file_of_the_first_format_opens_whole() {
    let dishes = [
        ("a", "Rice", "lunch"),
        ("b", "Rice", "-side"),
        ("c", "=Dal; hot", "-side"),
        ("d", "Pie", "lunch"),
    ];
    let dishes = dishes.map(|(id, name, tag)| json!({"id": id, "name": name, "tags": [tag]}));
    let plan = json!({"days": 3, "min_gap": 1, "dishes": dishes, "day_rules": [{"days": [2], "skip": true}],
        "courses": [{"tag": "lunch"}, {"tag": "-side", "max_servings": 2}]});
    let old = "\u{feff}\"day\",\"lunch\",\"'-side\",\"cost\"\r\n1,\"Rice\",\"'=Dal; hot; Rice\",0\r\n2,\"\",\"\",0\r\n\
               3,\"Pie\",\"Rice; =Dal; hot\",0\r\n";
    let folder = Folder::with("first-format", &[("plan", &plan.to_string()), ("old.csv", old)]);
    let (_, table, told) = folder.run("plan --previous old.csv --format table");
    let rows = [
        "  1  Rice (a)  =Dal; hot; Rice (b)",
        "  2  closed    closed",
        "  3  Pie       Rice (b); =Dal; hot",
    ];
    assert!(table.lines().skip(2).eq(rows) && told.ends_with("changes: 0\n"), "{table}{told}");
}

#[test]
fn an_edited_menu_is_checked_by_day_and_changed_little() {
    let plan = r#"{"days": 3, "seed": 1, "weekdays": ["Thu", "Fri"], "day_rules": [{"days": ["FRI"], "without_tags": ["fish"]}]}"#;
    let menu = "Our menu\nDay;Starter;Main;Notes\nDay 1;leek soup;PIE;order early\n2;＝melon;Fish, chips;\n3;Leek soup;Dal;\n";
    let files = [
        ("dishes.csv", TABLE),
        ("plan", plan),
        ("menu", menu),
        ("typo", &menu.replace("Dal", "Dall")),
    ];
    let folder = Folder::with("edited", &files);
    let (status, out, told) = folder.call("check plan --dishes dishes.csv --menu menu");
    assert!(
        status == 1 && out.starts_with("day 2 (week 1, Fri)\n  ") && out.lines().count() == 3,
        "{out}"
    );
    assert!(!out.contains("(\"Fish") && told.contains("no course \"Notes\""), "{out}{told}");
    let (_, out, told) = folder.run("plan --dishes dishes.csv --previous menu --format csv");
    assert!(out.contains("\n3,2,\"Thu\",\"Leek soup\",\"Dal\""), "{out}");
    assert!(
        told.ends_with("changes: 1\nchanged: day 2 (week 1, Fri), main: Fish, chips -> Stew\n"),
        "{told}"
    );
    let (status, _, told) = folder.call("check plan --dishes dishes.csv --menu typo");
    let error =
        "error: typo: line 5, column 3: no dish is called \"Dall\"; did you mean \"Dal\"?\n";
    assert!(status == 1 && told.ends_with(error), "{told}");
}

#[test]
fn a_share_is_shown_as_its_percent() {
    let plan = json!({"days": 1, "dishes": [{"id": "pie", "amounts": {"fat": 10, "kcal": 400}}],
        "totals": [{"amount": "fat", "times": 9, "percent_of": "kcal", "max": 30}]});
    let folder = Folder::with("share", &[("plan", &plan.to_string())]);
    assert_eq!(
        folder.run("plan --format csv").1,
        "\u{feff}\"day\",\"dish\",\"fat %\"\r\n1,\"pie\",22.5\r\n"
    );
}

#[test]
fn help_shows_only_a_commands_own_flags() {
    let help = Folder::with("help", &[]).run("--help").1;
    assert!(help.contains("--solve-timeout-ms") && !help.contains("--port"), "{help}");
}

#[test]
fn a_judges_output_is_checked() {
    let files = [
        ("in", "2 1 9\n3 5\n1 1 0\n1 1\n"),
        ("right", "7.5\n1 1\n\n0.0\n"),
        ("wrong", "10.0\n1 1\n\n0.0\n"),
    ];
    let folder = Folder::with("judge", &files);
    assert_eq!(folder.call("judge in --check right"), (0, "accepted\n".to_owned(), String::new()));
    let (status, out, _) = folder.call("judge in --check wrong");
    assert!(status == 1 && out.starts_with("case 1: ") && out.lines().count() == 2, "{out}");
}
