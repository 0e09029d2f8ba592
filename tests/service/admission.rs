//! Bounds on solves, queues and bodies.

use fastrand::Rng;

use crate::client::{MULTIPART, Pending, multipart};
use crate::openapi::assert_is_example;
use crate::server::Server;
use crate::support::generate;

pub(crate) const EASY: &str = r#"{"days": 1, "budget": 1, "dishes": [{"cost": 1, "benefit": 1}]}"#;

/// A request of 1 kB whose answer has 12 MB.
pub(crate) fn long_winded() -> String {
    let dish = serde_json::json!({"name": "\u{1}".repeat(200), "cost": 0, "benefit": 1});
    format!(r#"{{"days": 10000, "budget": 0, "dishes": [{dish}]}}"#)
}

fn submit_hard(server: &Server) -> Pending {
    server.submit("/v1/solve", "", generate::intractable(&mut Rng::with_seed(1)).json().to_string())
}

/// A server with one hard solve running and one waiting, neither of which will end by itself.
fn full_server() -> (Server, Pending, Pending) {
    let server = Server::start("--workers 1 --max-queue 1 --solve-timeout-ms 600000");
    let running = submit_hard(&server);
    server.reaches(r#"menu_solves_in_progress{lane="long"} 1"#);
    let waiting = submit_hard(&server);
    server.reaches(r#"menu_solves_queued{lane="long"} 1"#);
    (server, running, waiting)
}

#[test]
fn a_full_queue_refuses_hard_problems_and_still_serves_easy_ones() {
    let (server, _running, _waiting) = full_server();
    assert_is_example("Overloaded", &submit_hard(&server).answer());
    assert_eq!(server.post("/v1/solve", EASY).status, 200);
    assert_eq!(server.post("/v1/solve", EASY.to_owned() + &" ".repeat(2 << 20)).status, 200);
    assert_eq!(server.get("/healthz").status, 200);
    server.reaches(r#"menu_solves_total{outcome="overloaded"} 1"#);
}

#[test]
fn a_disconnect_cancels_a_waiting_and_a_running_solve() {
    let (server, running, waiting) = full_server();
    drop(waiting);
    server.reaches(r#"menu_solves_queued{lane="long"} 0"#);
    drop(running);
    server.reaches(r#"menu_solves_in_progress{lane="long"} 0"#);
    server.reaches(r#"menu_solves_total{outcome="cancelled"} 2"#);
    server.reaches(r#"menu_requests_total{route="/v1/solve",status="499"} 2"#);
    server.reaches("menu_buffered_bytes 0");
}

#[test]
fn solves_that_run_out_of_time_in_the_queue_still_answer_with_a_menu() {
    let server = Server::start("--workers 1 --solve-timeout-ms 3000");
    for pending in [(); 3].map(|()| submit_hard(&server)) {
        assert_eq!(pending.answer().json()["status"], "feasible");
    }
}

#[test]
fn a_body_over_the_limit_is_refused_whether_announced_or_not() {
    let (server, too_large) = (Server::start(""), vec![b' '; (8 << 20) + 1]);
    assert_is_example("BodyTooLarge", &server.announce("/v1/solve", "", too_large.len()).answer());
    assert_is_example("BodyTooLarge", &server.post("/v1/judge", &too_large));
    let chunked = server.begin("POST", "/v1/solve", "transfer-encoding: chunked\r\n");
    assert_is_example("BodyTooLarge", &chunked.send("800001\r\n").send(&too_large).answer());
    server.post("/v1/solve", &too_large[1..]).error(400, "malformed_input");
}

#[test]
fn large_bodies_fill_only_their_own_share_of_the_buffers() {
    let server =
        Server::start("--max-body-bytes 524288 --max-buffered-mib 1 --client-timeout-ms 600000");
    let large = EASY.to_owned() + &" ".repeat(500_000 - EASY.len());
    let unfinished = server.announce("/v1/solve", "", large.len()).send(&large[..499_999]);
    server.reaches("menu_buffered_bytes 500000");
    server.post("/v1/solve", &large).error(503, "overloaded");
    assert_eq!(server.post("/v1/solve", EASY).status, 200);
    assert_eq!(unfinished.send(" ").answer().status, 200);
    server.reaches("menu_buffered_bytes 0");
    assert_eq!(server.post("/v1/solve", &large).status, 200);
}

#[test]
fn answers_that_nobody_reads_stay_within_the_buffers() {
    let server =
        Server::start("--max-body-bytes 65536 --max-buffered-mib 1 --client-timeout-ms 600000");
    let submit = |_| {
        let unread = server.submit("/v1/solve", "", long_winded());
        unread.stream.peek(&mut [0]).unwrap();
        assert!(server.metric("menu_buffered_bytes") < 2 << 20);
        unread
    };
    let mut unread: Vec<Pending> = (0..12).map(submit).collect();
    assert_eq!(server.post("/v1/solve", EASY).status, 200);
    assert_eq!(unread.swap_remove(0).answer().json()["menu"][9999]["day"], 10_000);
}

#[test]
fn a_slow_reader_of_a_huge_answer_keeps_no_large_body_out() {
    let server = Server::start(
        "--max-body-bytes 2000000 --max-buffered-mib 8 --client-timeout-ms 600000 --solve-timeout-ms 600000",
    );
    let form = multipart([("input", &*"1 1 0 1 1\n".repeat(190_000)), ("output", "")]);
    let unread = server.submit("/v1/judge/check", MULTIPART, form);
    server.logged("status=200");
    assert_eq!(server.post("/v1/solve", EASY.to_owned() + &" ".repeat(1 << 20)).status, 200);
    assert_eq!(unread.answer().json()["cases"][189_999]["case"], 190_000);
}

#[test]
fn the_queue_follows_the_workers() {
    let server = Server::start("--workers 1 --solve-timeout-ms 600000");
    let _admitted: Vec<Pending> = (0..33_u64)
        .map(|queued| {
            let pending = submit_hard(&server);
            server.reaches(r#"menu_solves_in_progress{lane="long"} 1"#);
            server.reaches(&format!(r#"menu_solves_queued{{lane="long"}} {queued}"#));
            pending
        })
        .collect();
    submit_hard(&server).answer().error(503, "overloaded");
}

#[test]
fn a_request_that_spent_its_time_in_the_queue_and_has_no_menu_may_be_retried() {
    let server = Server::start("--workers 1 --solve-timeout-ms 600000");
    let _running = submit_hard(&server);
    server.reaches(r#"menu_solves_in_progress{lane="long"} 1"#);
    let mut body = generate::intractable(&mut Rng::with_seed(1)).json();
    // No sum of the costs is known to meet this, so there is no menu yet.
    body["totals"] = serde_json::json!([{"amount": "cost", "min": body["budget"]}]);
    body["time_limit_ms"] = 4000.into();
    server.post("/v1/solve", body.to_string()).error(503, "overloaded");
    server.reaches(r#"menu_solves_total{outcome="overloaded"} 1"#);
}

#[test]
fn a_client_that_leaves_during_its_upload_is_counted_as_such() {
    let server = Server::start("");
    let upload = server.announce("/v1/solve", "", EASY.len()).send("{");
    server.reaches("menu_buffered_bytes 1");
    drop(upload);
    server.reaches(r#"menu_requests_total{route="/v1/solve",status="499"} 1"#);
    let chunked = server.begin("POST", "/v1/solve", "transfer-encoding: chunked\r\n");
    chunked.send("size\r\n").answer().error(400, "malformed_input");
    server.reaches(r#"menu_requests_total{route="/v1/solve",status="400"} 1"#);
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_on_address_space_is_a_memory_limit_and_no_abort() {
    let flags = "--workers 2 --solve-memory-mib 4000 --solve-timeout-ms 6000";
    let mut command = crate::server::limited("-v 400000", flags);
    command.env("MALLOC_ARENA_MAX", "1");
    let server = Server::spawn(command);
    for pending in [(); 40].map(|()| submit_hard(&server)) {
        assert_eq!(pending.answer().json()["status"], "feasible");
    }
    assert_eq!(server.post("/v1/solve", EASY).status, 200);
}
