//! From a signal to the exit.

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::admission::EASY;
use crate::openapi::assert_is_example;
use crate::server::Server;

#[test]
fn shutdown_drains_then_finishes_what_is_in_flight() {
    let server = Server::start("--drain-delay-ms 600000 --client-timeout-ms 600000");
    let _idle = server.connect();
    let in_flight = server.announce("/v1/solve", "", EASY.len()).send(&EASY[..1]);
    server.reaches("menu_buffered_bytes 1");

    server.signal("TERM");
    server.logged("draining");
    assert_is_example("Draining", &server.get("/readyz"));
    assert_eq!([server.get("/healthz").status, server.post("/v1/solve", EASY).status], [200; 2]);
    let (mut kept_alive, mut answer) = (server.connect(), String::new());
    kept_alive.write_all(b"GET /healthz HTTP/1.1\r\nhost: test\r\n\r\n").unwrap();
    kept_alive.read_to_string(&mut answer).unwrap();
    assert!(answer.contains("connection: close"), "{answer}");

    server.signal("TERM");
    let refused = || TcpStream::connect(("127.0.0.1", server.port)).err();
    crate::server::eventually("the listener to close", refused);
    assert_eq!(in_flight.send(&EASY[1..]).answer().status, 200);
    assert!(server.exit_status().success());
}

#[test]
fn ctrl_c_ends_an_idle_server_with_status_0() {
    let server = Server::start("");
    server.signal("INT");
    assert!(server.exit_status().success());
    server.logged("stopped");
}

#[test]
fn a_log_that_nothing_reads_stops_neither_requests_nor_the_exit() {
    let server = Server::start("");
    let _stalled = server.stall_log();
    let mut stream = server.connect();
    let mut answers = stream.try_clone().unwrap();
    let reader = std::thread::spawn(move || answers.read_to_end(&mut Vec::new()));
    stream.write_all("GET /none HTTP/1.1\r\nhost: test\r\n\r\n".repeat(12_000).as_bytes()).unwrap();
    server.reaches(r#"menu_requests_total{route="unmatched",status="404"} 12000"#);
    assert!(server.metric("menu_log_lines_dropped_total") > 0);
    server.signal("TERM");
    assert!(server.exit_status().success() && reader.join().unwrap().is_ok());
}
