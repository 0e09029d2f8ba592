//! Clients that sit idle, stall or come all at once.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::thread::sleep;
use std::time::Duration;

use crate::admission::{EASY, long_winded};
use crate::openapi::assert_is_example;
use crate::server::{Server, program};

/// Asks for `/healthz`, and leaves the connection open.
pub(crate) fn probe(stream: &mut TcpStream) {
    stream.write_all(b"GET /healthz HTTP/1.1\r\nhost: test\r\n\r\n").unwrap();
    read_until(stream, "ok\n");
}

fn read_until(stream: &mut TcpStream, end: &str) -> String {
    let (mut text, mut byte) = (String::new(), [0]);
    while !text.ends_with(end) {
        stream.read_exact(&mut byte).expect(&text);
        text.push(byte[0].into());
    }
    text
}

#[test]
fn an_idle_connection_outlasts_the_client_timeout() {
    let server = Server::start("--client-timeout-ms 1000");
    let mut idle = server.connect();
    probe(&mut idle);
    assert_eq!(server.connect().read(&mut [0]).unwrap(), 0, "the client timeout has passed");
    sleep(Duration::from_millis(100));
    probe(&mut idle);
}

/// Bytes that keep coming are discarded for a while. The client must learn at once that they are.
#[test]
fn the_end_of_an_idle_connection_shows_while_the_server_still_lingers() {
    let server = Server::start("--idle-timeout-ms 100 --client-timeout-ms 600000");
    let lingers = |_| {
        let mut idle = server.connect();
        probe(&mut idle);
        assert_eq!(idle.read(&mut [0]).unwrap(), 0);
        // A socket that was closed answers the first write with a reset, which fails the second.
        (0..2).all(|_| idle.write_all(b"GET").is_ok())
    };
    assert!((0..10).any(lingers));
}

#[test]
fn only_an_answer_before_the_body_closes_the_connection_and_says_so() {
    let server = Server::start("--client-timeout-ms 1000");
    for (path, length, body, status, closes) in [
        ("/none", 9, "", 404, true),
        ("/healthz", 9, "", 405, true),
        ("/v1/solve", 9, "{", 408, true),
        ("/v1/solve", 9_000_000, "{", 413, true),
        ("/none", 0, "", 404, false),
        ("/v1/solve", 1, "{", 400, false),
    ] {
        let mut stream = server.connect();
        write!(
            stream,
            "POST {path} HTTP/1.1\r\nhost: test\r\ncontent-length: {length}\r\n\r\n{body}"
        )
        .unwrap();
        let answer = read_until(&mut stream, "}\n");
        assert!(answer.starts_with(&format!("HTTP/1.1 {status}")), "{answer}");
        assert_eq!(answer.contains("connection: close"), closes, "{answer}");
        if !closes {
            probe(&mut stream);
        }
    }
}

#[test]
fn a_slow_uploader_gets_its_413() {
    let server = Server::start("--max-body-bytes 10 --client-timeout-ms 600000");
    let mut upload = server.announce("/v1/solve", "", 40);
    for _ in 0..4 {
        sleep(Duration::from_millis(400));
        upload = upload.send([b' '; 10]);
    }
    upload.answer().error(413, "body_too_large");
}

#[cfg(unix)]
#[test]
fn a_burst_of_connections_waits_in_the_backlog_and_passes_the_soft_limit() {
    let server = Server::spawn(crate::server::limited("-Sn 64", "--client-timeout-ms 600000"));
    server.signal("STOP");
    let address = ([127, 0, 0, 1], server.port).into();
    let connect = |_| TcpStream::connect_timeout(&address, crate::server::PATIENCE).unwrap();
    let _idle: Vec<TcpStream> = (0..200).map(connect).collect();
    server.signal("CONT");
    assert_eq!(server.get("/healthz").status, 200);
}

#[test]
fn every_address_means_both_families() {
    let server = Server::start("--host ::");
    assert_eq!(server.get("/healthz").status, 200);
    if std::net::TcpListener::bind("[::1]:0").is_ok() {
        probe(&mut TcpStream::connect(("::1", server.port)).unwrap());
    }
    let mut healthcheck = program(&format!("healthcheck --host :: --port {}", server.port));
    assert!(healthcheck.status().unwrap().success());
}

#[test]
fn a_client_that_stalls_is_dropped() {
    let server = Server::start("--client-timeout-ms 1000 --idle-timeout-ms 600000");
    let in_body = server.announce("/v1/solve", "", EASY.len()).send(&EASY[..5]);
    let mut streams = [server.connect(), server.connect(), server.connect()];
    probe(&mut streams[2]);
    streams[1..].iter_mut().for_each(|stream| stream.write_all(b"GET /healthz HT").unwrap());
    for mut stream in streams {
        assert!(stream.read_to_end(&mut Vec::new()).is_ok(), "the connection is still open");
    }
    assert_is_example("RequestTimeout", &in_body.answer());
}

#[test]
fn a_client_that_does_not_read_is_dropped_and_its_answer_freed() {
    let server = Server::start("--client-timeout-ms 1000");
    let mut unread = server.submit("/v1/solve", "", long_winded());
    server.logged("status=200");
    server.reaches("menu_buffered_bytes 0");
    let mut received = Vec::new();
    let _ = unread.stream.read_to_end(&mut received);
    assert!(!received.ends_with(b"]}\n"));
    let id = server.logged("the answer was cut off").rsplit_once('=').unwrap().1.to_owned();
    assert!(server.logged("status=200").contains(&id));
    assert_eq!(server.metric("menu_answers_cut_off_total"), 1);
}

/// It takes far less than a third of the system's send buffer within the client timeout.
#[test]
fn a_client_that_reads_slowly_gets_the_whole_answer() {
    let server = Server::start("--client-timeout-ms 2000");
    let (mut slow, mut received) = (server.submit("/v1/solve", "", long_winded()), Vec::new());
    for _ in 0..100 {
        (&slow.stream).take(15_000).read_to_end(&mut received).unwrap();
        sleep(Duration::from_millis(50));
    }
    slow.stream.read_to_end(&mut received).unwrap();
    assert!(received.ends_with(b"]}\n"), "{} bytes", received.len());
    assert_eq!(
        server.begin("HEAD", "/docs", "").stream.read_to_end(&mut received).map(|it| it > 0).ok(),
        Some(true)
    );
    assert_eq!(server.metric("menu_answers_cut_off_total"), 0);
}

#[cfg(unix)]
#[test]
fn running_out_of_file_descriptors_is_survived() {
    let server = Server::spawn(crate::server::limited("-n 24", ""));
    let hogs: Vec<_> = (0..30).map(|_| server.connect()).collect();
    server.logged("cannot accept");
    drop(hogs);
    assert_eq!(server.post("/v1/solve", EASY).status, 200);
}
