//! Calls from pages of other origins.

use crate::admission::EASY;
use crate::server::{Server, program};

const ALLOWED: &str = "access-control-allow-origin";
const PREFLIGHT: &str = "origin: https://a.example\r\naccess-control-request-method: POST\r\n\
                         access-control-request-headers: content-type\r\n";

#[test]
fn no_origin_is_allowed_by_default() {
    let answer = Server::start("").begin("OPTIONS", "/v1/solve", PREFLIGHT).answer();
    assert!(answer.status == 405 && !answer.headers.contains_key(ALLOWED), "{answer:?}");
}

#[test]
fn listed_origins_get_preflights_answers_and_errors() {
    let server = Server::start("--cors-origin http://b.example:81,HTTPS://A.example:443/");
    let preflight = server.begin("OPTIONS", "/v1/solve", PREFLIGHT).answer();
    assert_eq!((preflight.status, &*preflight.headers[ALLOWED]), (200, "https://a.example"));
    assert_eq!(preflight.headers["access-control-allow-headers"], "content-type");
    for (path, body, status) in
        [("/v1/solve", EASY, 200), ("/v1/solve", "{", 400), ("/none", "", 404), ("/docs", "", 405)]
    {
        let answer = server.submit(path, "origin: http://b.example:81\r\n", body).answer();
        assert_eq!((answer.status, &*answer.headers[ALLOWED]), (status, "http://b.example:81"));
        let exposed = &answer.headers["access-control-expose-headers"];
        assert!(exposed.contains("x-request-id") && exposed.contains("retry-after"), "{exposed}");
    }
    let other = server.submit("/v1/solve", "origin: http://b.example\r\n", EASY).answer();
    assert!(!other.headers.contains_key(ALLOWED));
}

#[test]
fn a_star_allows_any_origin_and_what_no_browser_sends_is_refused() {
    let answer = Server::start("--cors-origin *").begin("OPTIONS", "/v1/check", PREFLIGHT).answer();
    assert_eq!(answer.headers[ALLOWED], "*");
    for origin in ["a.example", "https://a.example/app", "https://*.example"] {
        let output = program(&format!("--cors-origin {origin}")).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains("an origin is like"), "{origin}");
    }
}
