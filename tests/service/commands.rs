//! The command line.

use std::io::Write;
use std::process::{Output, Stdio};

use crate::server::{Server, program};
use crate::support::SAMPLE;

fn run(arguments: &str, input: &str) -> Output {
    let mut command = program(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut process = command.spawn().unwrap();
    process.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    process.wait_with_output().unwrap()
}

#[track_caller]
fn assert_fails_in_one_line(output: &Output, words: &str) {
    let error = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success() && output.stdout.is_empty(), "{output:?}");
    assert!(error.lines().count() == 1 && error.contains(words), "{error}");
}

#[test]
fn judge_answers_the_sample_byte_for_byte() {
    let output = run("judge", SAMPLE);
    assert!(output.status.success() && output.stderr.is_empty());
    assert_eq!(output.stdout, b"0.0\n\n13.0\n1 5 1 \n\n");
}

#[test]
fn judge_writes_nothing_if_any_case_fails() {
    assert_fails_in_one_line(&run("judge", "1 1 1\n1 1\n1 1 1\n1 x\n"), "line 4");
    let long = "10000 2 10000\n1 1\n1 2\n".repeat(500);
    assert_fails_in_one_line(&run("judge --solve-timeout-ms 1", &long), "--solve-timeout-ms");
}

#[test]
fn healthcheck_follows_the_server() {
    let server = Server::start("");
    let arguments = format!("healthcheck --host 0.0.0.0 --port {}", server.port);
    assert!(run(&arguments, "").status.success());

    // Something listens on this port, and never answers.
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let arguments = format!("healthcheck --port {}", silent.local_addr().unwrap().port());
    assert_fails_in_one_line(&run(&arguments, ""), "no healthy server");
}

#[test]
fn a_bad_start_is_one_clear_line() {
    let server = Server::start("");
    let in_use = format!("cannot listen on 127.0.0.1 port {}", server.port);
    assert_fails_in_one_line(&run(&format!("--port {}", server.port), ""), &in_use);
    assert_fails_in_one_line(&run("--port eighty", ""), "'eighty' for '--port");
    assert_fails_in_one_line(&run("--prot 80", ""), "'--port'");
    assert_fails_in_one_line(&run("--help=all", ""), "unexpected value 'all'");
    assert_fails_in_one_line(&run("--workers 0", ""), "--workers");
    assert_fails_in_one_line(&run("--log-format xml", ""), "text, json");
    assert_fails_in_one_line(&run("--max-buffered-mib 15", ""), "at least 16");
}

#[test]
fn a_variable_counts_only_if_it_is_set_and_of_use() {
    let mut empty = program("");
    empty
        .envs(["MENU_HOST", "MENU_WORKERS", "MENU_CORS_ORIGIN", "RUST_LOG"].map(|name| (name, "")));
    let server = Server::spawn(empty);
    let mut healthcheck = program("healthcheck");
    healthcheck.env("PORT", server.port.to_string()).env("MENU_SOLVE_TIMEOUT_MS", "soon");
    assert!(healthcheck.status().unwrap().success());

    let judge =
        |name| program("judge").env(name, "tcp://db:80").stdin(Stdio::null()).output().unwrap();
    assert_fails_in_one_line(&judge("PORT"), "the input is empty");
    assert_fails_in_one_line(&judge("MENU_SOLVE_MEMORY_MIB"), "--solve-memory-mib");
}
