//! An HTTP client that can stop anywhere: in the headers, in the body, or before the answer.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;

use crate::openapi;
use crate::server::{PATIENCE, Server};

pub(crate) const FORM: &str = "content-type: application/x-www-form-urlencoded\r\n";
pub(crate) const MULTIPART: &str = "content-type: multipart/form-data; boundary=cut\r\n";

pub(crate) fn multipart<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let part = |(name, text)| {
        format!("--cut\r\ncontent-disposition: form-data; name=\"{name}\"\r\n\r\n{text}\r\n")
    };
    files.into_iter().map(part).collect::<String>() + "--cut--\r\n"
}

#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) status: u16,
    pub(crate) headers: HashMap<String, String>,
    pub(crate) text: String,
}

impl Answer {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap()
    }

    /// Asserts that this is that error, and returns its document.
    #[track_caller]
    pub(crate) fn error(&self, status: u16, code: &str) -> Value {
        assert_eq!((self.status, &self.json()["code"]), (status, &code.into()), "{}", self.text);
        self.json()
    }
}

/// A request whose head has been sent.
pub(crate) struct Pending {
    pub(crate) stream: TcpStream,
    path: String,
}

impl Pending {
    pub(crate) fn send(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.stream.write_all(bytes.as_ref()).unwrap();
        self
    }

    pub(crate) fn answer(mut self) -> Answer {
        let (mut bytes, mut headers) = (Vec::new(), [httparse::EMPTY_HEADER; 16]);
        self.stream.read_to_end(&mut bytes).unwrap();
        let mut head = httparse::Response::new(&mut headers);
        let length = head.parse(&bytes).unwrap().unwrap();
        let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
        let answer = Answer {
            status: head.code.unwrap(),
            headers: head
                .headers
                .iter()
                .map(|it| (it.name.to_lowercase(), text(it.value)))
                .collect(),
            text: text(&bytes[length..]),
        };
        openapi::assert_describes(&self.path, &answer);
        answer
    }
}

impl Server {
    pub(crate) fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    /// Each line of `headers` ends in CRLF.
    pub(crate) fn begin(&self, method: &str, path: &str, headers: &str) -> Pending {
        let head =
            format!("{method} {path} HTTP/1.1\r\nhost: test\r\nconnection: close\r\n{headers}\r\n");
        Pending { stream: self.connect(), path: path.to_owned() }.send(head)
    }

    /// A POST whose body is still to be sent.
    pub(crate) fn announce(&self, path: &str, headers: &str, length: usize) -> Pending {
        self.begin("POST", path, &format!("{headers}content-length: {length}\r\n"))
    }

    pub(crate) fn submit(&self, path: &str, headers: &str, body: impl AsRef<[u8]>) -> Pending {
        self.announce(path, headers, body.as_ref().len()).send(body)
    }

    /// With no content type.
    pub(crate) fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Answer {
        self.submit(path, "", body).answer()
    }

    pub(crate) fn get(&self, path: &str) -> Answer {
        self.begin("GET", path, "").answer()
    }
}
