//! Clients that stall, a process that runs out of descriptors, and shutdown.

use std::io::{Read, Write};

use crate::admission::EASY;
use crate::openapi::assert_is_example;
use crate::server::Server;

#[test]
fn a_client_that_stalls_is_dropped() {
    let server = Server::start("--client-timeout-ms 1000");
    let in_body = server.announce("/v1/solve", "", EASY.len()).send(&EASY[..5]);
    let streams =
        ["", "GET /healthz HT", "GET /healthz HTTP/1.1\r\nhost: test\r\n\r\n"].map(|sent| {
            let mut stream = server.connect();
            stream.write_all(sent.as_bytes()).unwrap();
            stream
        });
    for mut stream in streams {
        assert!(stream.read_to_end(&mut Vec::new()).is_ok(), "the connection is still open");
    }
    assert_is_example("RequestTimeout", &in_body.answer());
}

#[test]
fn a_client_that_does_not_read_is_dropped_and_its_answer_freed() {
    let server = Server::start("--client-timeout-ms 1000");
    let dish = serde_json::json!({"name": "\u{1}".repeat(200), "cost": 0, "benefit": 1});
    let problem = format!(r#"{{"days": 10000, "budget": 0, "dishes": [{dish}]}}"#);
    let mut unread = server.submit("/v1/solve", "", problem);
    server.logged("status=200");
    server.reaches("menu_buffered_bytes 0");
    let mut received = Vec::new();
    let _ = unread.stream.read_to_end(&mut received);
    assert!(!received.ends_with(b"]}\n"));
}

#[cfg(unix)]
#[test]
fn running_out_of_file_descriptors_is_survived() {
    let mut shell = std::process::Command::new("sh");
    shell.env_clear().args(["-c", "ulimit -n 24 && exec \"$0\"", crate::server::BINARY]);
    let server = Server::spawn(shell);
    let hogs: Vec<_> = (0..30).map(|_| server.connect()).collect();
    server.logged("cannot accept");
    drop(hogs);
    assert_eq!(server.post("/v1/solve", EASY).status, 200);
}

#[cfg(unix)]
#[test]
fn shutdown_drains_then_finishes_what_is_in_flight() {
    let mut server = Server::start("--drain-delay-ms 600000 --client-timeout-ms 600000");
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
    let refused = || std::net::TcpStream::connect(("127.0.0.1", server.port)).err();
    crate::server::eventually("the listener to close", refused);
    assert_eq!(in_flight.send(&EASY[1..]).answer().status, 200);
    assert!(server.exit_status().success());
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_an_idle_server_with_status_0() {
    let mut server = Server::start("");
    server.signal("INT");
    assert!(server.exit_status().success());
}
