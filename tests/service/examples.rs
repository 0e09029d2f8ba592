//! What `openapi.yaml` and the manual show is what the server does.

use serde_json::{Value, json};

use crate::client::{FORM, MULTIPART, multipart};
use crate::openapi::{self, SPEC, assert_is_example, entries, resolve};
use crate::schema::misfit;
use crate::server::{Server, program};

const OPERATIONS: &str = include_str!("../../docs/operations.md");

/// Each status and content of an operation's responses.
fn contents(operation: &Value) -> impl Iterator<Item = (u16, &Value)> {
    entries(&operation["responses"]).flat_map(|(status, response)| {
        entries(&resolve(response)["content"])
            .map(|(_, content)| (status.parse().unwrap(), content))
    })
}

#[test]
fn each_request_example_gets_the_answer_of_the_same_name() {
    let (server, mut tried) = (Server::start(""), 0);
    for (path, item) in entries(&SPEC["paths"]) {
        for (media_type, content) in entries(&item["post"]["requestBody"]["content"]) {
            for (name, example) in entries(&content["examples"]) {
                let value = &example["value"];
                let (headers, body) = match media_type.as_str() {
                    "application/json" => ("content-type: application/json\r\n", value.to_string()),
                    "application/octet-stream" => (
                        "content-type: application/octet-stream\r\n",
                        value.as_str().unwrap().into(),
                    ),
                    _ => (
                        MULTIPART,
                        multipart(entries(value).map(|(k, v)| (&**k, v.as_str().unwrap()))),
                    ),
                };
                let answer = server.submit(path, headers, body).answer();
                let got = serde_json::from_str(&answer.text).unwrap_or(Value::from(&*answer.text));
                let shown = contents(&item["post"])
                    .find_map(|(status, it)| Some((status, &it["examples"].get(name)?["value"])));
                assert_eq!(Some((answer.status, &got)), shown, "{path} {name}");
                if answer.status == 200 {
                    assert_eq!(misfit(&content["schema"], value), None, "{path} {name}");
                }
                tried += 1;
            }
        }
    }
    assert!(tried >= 11);
}

#[test]
fn each_response_has_an_example_that_fits_its_schema() {
    for (path, operation) in
        entries(&SPEC["paths"]).flat_map(|(path, it)| entries(it).map(move |it| (path, it.1)))
    {
        for (status, content) in contents(operation) {
            let named = entries(&content["examples"]).map(|(_, example)| &example["value"]);
            let examples: Vec<&Value> = named.chain(content.get("example")).collect();
            assert!(!examples.is_empty(), "{path} {status}");
            for example in examples {
                assert_eq!(
                    content.get("schema").and_then(|it| misfit(it, example)),
                    None,
                    "{path}"
                );
            }
        }
    }
}

#[test]
fn each_get_route_answers_as_shown() {
    let server = Server::start("");
    for (path, item) in entries(&SPEC["paths"]).filter(|(_, item)| item.get("get").is_some()) {
        let answer = server.get(path);
        let (_, content) = contents(&item["get"]).next().unwrap();
        assert!(answer.text.contains(content["example"].as_str().unwrap()), "{path}");
    }
    assert_eq!(server.get("/openapi.yaml").text, openapi::FILE);
    assert_eq!(SPEC["info"]["version"], env!("CARGO_PKG_VERSION"));
}

#[test]
fn the_framework_errors_are_as_shown() {
    let server = Server::start("");
    assert_is_example("MalformedInput", &server.post("/v1/solve", r#"{"days": 3,}"#));
    assert_is_example("NotFound", &server.get("/solve"));
    assert_is_example("MethodNotAllowed", &server.get("/v1/solve"));
    assert_eq!(server.get("/v1/judge").headers["allow"], "POST");
    for path in ["/healthz", "/docs", "/"] {
        assert_eq!(server.post(path, "").headers["allow"], "GET,HEAD");
    }
}

#[test]
fn the_ranges_in_the_schema_are_the_servers() {
    let (server, schemas) = (Server::start(""), &SPEC["components"]["schemas"]);
    let dish = &schemas["Dish"]["properties"];
    for (pointer, schema) in [
        ("/days", &schemas["Days"]),
        ("/budget", &schemas["Budget"]),
        ("/dishes/0/cost", &dish["cost"]),
        ("/dishes/0/benefit", &dish["benefit"]),
        ("/dishes/0/max_servings", &dish["max_servings"]),
    ] {
        let [min, max] = ["minimum", "maximum"].map(|end| schema[end].as_i64().unwrap());
        for (value, status) in [(min - 1, 422), (min, 200), (max, 200), (max + 1, 422)] {
            let dishes =
                json!([{"cost": 1, "benefit": 1, "max_servings": 1}, {"cost": 1, "benefit": 1}]);
            let mut problem = json!({"days": 1, "budget": 1, "dishes": dishes});
            *problem.pointer_mut(pointer).unwrap() = value.into();
            assert_eq!(server.post("/v1/solve", problem.to_string()).status, status, "{problem}");
        }
    }
}

/// Each `curl … -d '…'` block is followed by a block with its answer, or with some of its fields.
#[test]
fn the_curl_lines_in_the_manual_get_the_answers_shown() {
    let server = Server::start("");
    for page in [
        include_str!("../../README.md"),
        include_str!("../../docs/api.md"),
        include_str!("../../docs/rules.md"),
        include_str!("../../docs/recipes.md"),
    ] {
        let blocks: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
        let calls = blocks.windows(2).filter_map(|pair| {
            let (path, rest) = pair[0].split_once("localhost:8080")?.1.split_once(" -d '")?;
            Some((path, rest.rsplit_once('\'')?.0, pair[1].strip_prefix("json")?))
        });
        let tried = calls.inspect(|&(path, body, shown)| {
            let shown: Value = serde_json::from_str(shown).unwrap();
            let mut answer = server.submit(path, FORM, body).answer().json();
            if shown.get("menu").is_none() {
                answer
                    .as_object_mut()
                    .unwrap()
                    .retain(|name, _| shown.get(name).is_some() || name == "status");
            }
            assert_eq!(answer, shown);
        });
        assert!(tried.count() > 0);
    }
}

#[test]
fn the_judge_line_in_the_readme_gets_the_answer_shown() {
    let blocks: Vec<&str> =
        include_str!("../../README.md").split("```").skip(1).step_by(2).collect();
    let pair = blocks.windows(2).find(|pair| pair[0].contains("/v1/judge")).unwrap();
    let input = pair[0].split('\'').nth(1).unwrap().replace("\\n", "\n");
    let answer = Server::start("").submit("/v1/judge", FORM, input).answer().text;
    assert_eq!(answer.trim(), pair[1].strip_prefix("text").unwrap().trim());
}

#[test]
fn the_manual_lists_every_flag_and_metric() {
    let help = String::from_utf8(program("--help").output().unwrap().stdout).unwrap();
    let flags: Vec<&str> = help.split("\n      --").skip(1).collect();
    assert!(flags.len() > 3, "{help}");
    for text in flags {
        let words: Vec<&str> = text.split_whitespace().collect();
        let after = |word| words[words.iter().position(|&it| it == word).unwrap() + 1];
        let (flag, variable) = (words[0], after("[env:").trim_end_matches("=]"));
        let is_fixed = text.contains("[default:") && !text.contains("core");
        let default = if is_fixed { after("[default:").trim_end_matches(']') } else { "" };
        let row = format!("| `--{flag}` | `{variable}` | {default}");
        assert!(OPERATIONS.contains(&row), "{row}");
    }
    let server = Server::start("");
    server.get("/healthz");
    for line in server.get("/metrics").text.lines().filter_map(|it| it.strip_prefix("# TYPE ")) {
        assert!(OPERATIONS.contains(line.split(' ').next().unwrap()), "{line}");
    }
}

#[test]
fn the_reference_page_loads_only_from_relative_paths_that_exist() {
    let server = Server::start("");
    let page = server.get("/docs").text;
    let links = page
        .split(['<', ' '])
        .filter_map(|it| it.strip_prefix("src=").or(it.strip_prefix("href=")));
    let links = links.map(|it| it.trim().trim_matches(['"', '>'])).filter(|&it| it != "data:,");
    let statuses: Vec<u16> = links.map(|link| server.get(&format!("/{link}")).status).collect();
    assert_eq!(statuses, [200; 3]);
    assert_eq!(server.get("/docs/").headers["location"], "../docs");
}
