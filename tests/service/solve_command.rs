//! `menu-planner solve`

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
        let mut command = program(&format!("solve {arguments}"));
        command.current_dir(&self.0).stdin(Stdio::null());
        command
    }

    /// The exit status, standard output and standard error.
    fn run(&self, arguments: &str) -> (i32, String, String) {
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
    assert_eq!((status, out + &error), (0, shown.to_owned()));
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
            folder.command("").stdin(fs::File::open(folder.0.join("plan")).unwrap()).output();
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
        assert!(
            (status, &*out, error.lines().count()) == (expected, "", 1) && error.starts_with(start),
            "{error}"
        );
    }
}

#[test]
fn the_table_replaces_the_requests_dishes_with_a_warning() {
    let folder =
        Folder::with("both", &[("plan", r#"{"days": 1, "dishes": [{}]}"#), ("table", "id\npie")]);
    let (_, out, error) = folder.run("plan --dishes table");
    assert!(out.contains(r#""id":"pie""#) && error.starts_with("warning: plan: "), "{error}");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with(
        "pipe",
        &[("plan", r#"{"days": 10000, "dishes": [{"name": "Leek and potato soup"}]}"#)],
    );
    for format in ["table", "csv", "json"] {
        let mut command = folder.command(&format!("plan --format {format}"));
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(process.stdout.take());
        let output = process.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}
