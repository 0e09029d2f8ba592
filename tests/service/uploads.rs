//! Bodies as clients wrap them: compressed, or in forms.

use crate::admission::EASY;
use crate::client::MULTIPART;
use crate::openapi::assert_is_example;
use crate::server::Server;

/// `{}` through gzip.
const GZIP: &[u8] = b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xab\xae\x05\0\x43\xbf\xa6\xa3\x02\0\0\0";

#[test]
fn a_table_keeps_to_the_limits_and_metrics_of_other_bodies() {
    let server = Server::start("--max-body-bytes 100");
    server.post("/v1/dishes", "name\n".repeat(21)).error(413, "body_too_large");
    server.post("/v1/dishes", "name\na\nb\nc\nd\ne\nf").error(422, "invalid_problem");
    server.submit("/v1/dishes", MULTIPART, "name\nPie").answer().error(400, "malformed_input");
    let workbook = server.post("/v1/dishes", b"PK\x03\x04\x00").error(422, "invalid_problem");
    assert!(workbook["detail"].as_str().unwrap().contains("save it as .xlsx or CSV"));
    let count = r#"menu_requests_total{route="/v1/dishes",status="422"} 2"#;
    assert!(server.get("/metrics").text.contains(count));
}

#[test]
fn a_tables_encoding_is_named_by_the_query_or_else_by_its_content_type() {
    let server = Server::start("");
    let name = |path, charset| {
        let headers = format!("content-type: text/csv; Charset=\"{charset}\"\r\n");
        server.submit(path, &headers, b"\xD9\xE8").answer().json()["dishes"][0]["name"].clone()
    };
    assert_eq!(name("/v1/dishes", "windows-1251"), "Щи");
    assert_eq!(name("/v1/dishes?encoding=latin1", "windows-1251"), "Ùè");
    server.post("/v1/dishes?price=Each", "name\nPie").error(400, "malformed_input");
}

#[test]
fn a_compressed_body_gets_415_on_every_route() {
    let server = Server::start("");
    for path in ["/v1/solve", "/v1/check", "/v1/dishes", "/v1/judge"] {
        let labelled = server.submit(path, "content-encoding: gzip\r\n", GZIP).answer();
        assert_is_example("UnsupportedEncoding", &labelled);
        let unlabelled = server.submit(path, "", GZIP).answer().error(400, "malformed_input");
        assert!(
            unlabelled["detail"].as_str().unwrap().contains("do not compress it"),
            "{unlabelled}"
        );
        let brotli = server.submit(path, "Content-Encoding: BR\r\n", b"\x8b\0\x80{}\x03").answer();
        brotli.error(415, "unsupported_encoding");
        assert_eq!(brotli.headers["accept-encoding"], "identity");
    }
    assert_eq!(server.submit("/v1/solve", "content-encoding: gzip\r\n", EASY).answer().status, 200);
}

fn form(disposition: &str, input: &[u8]) -> Vec<u8> {
    let head =
        |disposition| format!("--cut\r\nContent-Disposition: form-data; {disposition}\r\n\r\n");
    let tail = format!("\r\n{}0.0\r\n--cut--\r\n", head("name=output"));
    [head(disposition).as_bytes(), input, tail.as_bytes()].concat()
}

#[test]
fn a_forms_parameters_are_read_in_any_order_and_letter_case() {
    let server = Server::start("");
    let headers = "content-type: Multipart/Form-Data; charset=utf-8; BOUNDARY=\"cut\"\r\n";
    for disposition in [
        r#"filename="in.txt"; name="input""#,
        r#"NAME="input"; FileName="entrée.txt""#,
        r#"filename="a\"; name=b"; name = input"#,
    ] {
        let answer = server.submit("/v1/judge/check", headers, form(disposition, b"1 1 0 1 1"));
        assert_eq!(answer.answer().json()["verdict"], "accepted", "{disposition}");
    }
}

#[test]
fn a_broken_form_is_refused_with_its_cause() {
    let server = Server::start("");
    let whole = form("name=input", b"0 0 0");
    for (headers, body, cause) in [
        ("content-type: multipart/form-data\r\n", &whole[..], "no boundary"),
        ("content-type: multipart/form-data; boundary=other\r\n", &whole, "not divided by"),
        (MULTIPART, &whole[..whole.len() - 9], "cut short"),
        (MULTIPART, &form("filename=input", b""), "has no name"),
        (MULTIPART, &form("name=input", GZIP), "in input: the encoding is not UTF-8"),
    ] {
        let error = server.submit("/v1/judge/check", headers, body).answer().json();
        assert!(error["detail"].as_str().unwrap().contains(cause), "{error}");
    }
}
