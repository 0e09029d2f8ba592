//! Request ids, the log and the metrics.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc;

use serde_json::{Value, json};

use crate::admission::EASY;
use crate::server::{PATIENCE, Server, program};

#[test]
fn a_request_id_is_kept_if_usable_and_made_otherwise() {
    let server = Server::start("");
    let returned = |id: &str| {
        let answer = server.begin("GET", "/none", &format!("x-request-id: {id}\r\n")).answer();
        answer.headers["x-request-id"].clone()
    };
    assert_eq!(returned("a\" status=500"), "a\" status=500");
    server.logged(r#"request_id="a\" status=500" method="GET" path="/none" status=404"#);
    let made = ["", "é", &"x".repeat(129)].map(returned);
    assert!(made.iter().all(|id| id.len() == 36) && made[0] != made[1], "{made:?}");
    server.logged(&made[2]);
}

#[test]
fn each_request_but_a_probe_is_one_json_line() {
    let server = Server::start("--log-format json");
    assert_eq!(["/healthz", "/readyz", "/metrics"].map(|path| server.get(path).status), [200; 3]);
    let id = &server.post("/v1/solve", EASY).headers["x-request-id"];
    server.logged(id);
    let log: Vec<Value> = server.log().iter().map(|it| serde_json::from_str(it).unwrap()).collect();
    let [_listening, line] = &log[..] else { panic!("{log:?}") };
    let fields = ["request_id", "method", "path", "status"].map(|name| &line[name]);
    assert_eq!(json!(fields), json!([id, "POST", "/v1/solve", 200]));
}

#[test]
fn rust_log_can_show_probes() {
    let mut command = program("");
    command.env("RUST_LOG", "debug");
    let server = Server::spawn(command);
    server.get("/healthz");
    assert!(server.logged("/healthz").contains("DEBUG"));
}

#[test]
fn rust_log_can_show_each_turn_of_a_solve() {
    let mut command = program("");
    command.env("RUST_LOG", "debug");
    let server = Server::spawn(command);
    let answer =
        server.post("/v1/solve", r#"{"days": 2, "fade_percent": 50, "dishes": [{"cost": 2}]}"#);
    let line = server.logged("search=Master steps=");
    assert!(line.contains("best=1.5 for 4 bound=1.5 for 4"), "{line}");
    assert!(line.contains(&answer.headers["x-request-id"]), "{line}");
}

#[test]
fn metrics_count_by_fixed_labels() {
    let server = Server::start("");
    server.post("/v1/judge", "1 1 1\n1 1\n1 1 1\n1 1\n1 1 0\n1 1\n");
    server.get("/secret");
    let metrics = server.get("/metrics").text;
    assert!(!metrics.contains("secret"));
    for sample in [
        r#"menu_requests_total{route="/v1/judge",status="200"} 1"#,
        r#"menu_requests_total{route="unmatched",status="404"} 1"#,
        r#"menu_request_duration_seconds_count{route="/v1/judge"} 1"#,
        r#"menu_solves_total{outcome="optimal"} 2"#,
        r#"menu_solves_total{outcome="infeasible"} 1"#,
    ] {
        assert!(metrics.lines().any(|line| line == sample), "{sample} in {metrics}");
    }
}

#[test]
fn a_filter_that_sets_no_level_silences_nothing_and_says_so() {
    for filter in ["warning", "other_program=debug"] {
        let mut command = program("");
        command.env("RUST_LOG", filter);
        assert!(Server::spawn(command).logged("the filter sets no level").contains(filter));
    }
}

#[test]
fn a_filter_may_have_spaces_and_a_bad_part_is_named() {
    let mut command = program("");
    command.env("RUST_LOG", "other=warn, debug ,menu_planner=loud");
    let server = Server::spawn(command);
    assert!(server.logged("is not valid").contains("\"menu_planner=loud\""));
    server.get("/healthz");
    assert!(server.logged("/healthz").contains("DEBUG"));
}

#[test]
fn a_bad_part_is_named_at_any_level() {
    for filter in ["error,foo=bar=baz", "foo=bar=baz,off"] {
        let mut command = program("--port 0");
        let mut process = command.env("RUST_LOG", filter).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let (send, first) = mpsc::channel();
        std::thread::spawn(move || send.send(lines.next()));
        let line = first.recv_timeout(PATIENCE);
        process.kill().and_then(|()| process.wait()).unwrap();
        assert!(line.unwrap().unwrap().unwrap().contains("RUST_LOG=\"foo=bar=baz\""), "{filter}");
    }
}

#[cfg(unix)]
#[test]
fn lines_that_cannot_be_written_are_counted() {
    let server = Server::unheard();
    for _ in 0..3 {
        server.post("/v1/solve", EASY);
    }
    server.reaches("menu_log_lines_dropped_total 3");
}
