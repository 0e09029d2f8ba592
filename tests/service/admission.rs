//! Bounds on solves, queues and bodies.

use fastrand::Rng;

use crate::client::Pending;
use crate::openapi::assert_is_example;
use crate::server::Server;
use crate::support::generate;

pub(crate) const EASY: &str = r#"{"days": 1, "budget": 1, "dishes": [{"cost": 1, "benefit": 1}]}"#;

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
        assert!(pending.answer().error(422, "solve_limit_exceeded")["best_found"].is_object());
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
