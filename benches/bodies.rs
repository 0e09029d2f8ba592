//! The time that the server takes over the worst bodies, with a time limit of 1 ms for the solver.

#[path = "../tests/support/mod.rs"]
mod support;

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::time::Instant;

/// In two pairs that are each ten times apart. The largest stays below the limit on a body.
const SIZES: [usize; 4] = [64_000, 640_000, 800_000, 8_000_000];

fn main() -> io::Result<()> {
    let mut server = Command::new(env!("CARGO_BIN_EXE_menu-planner"))
        .envs([("PORT", "0"), ("RUST_LOG", "info")])
        .stdout(Stdio::piped())
        .spawn()?;
    let mut log = BufReader::new(server.stdout.take().expect("it is piped")).lines();
    let line = log.find(|line| line.as_ref().is_ok_and(|it| it.contains("listening on")));
    let line = line.expect("the server starts")?;
    let port = line.rsplit(':').next().and_then(|it| it.trim_end_matches(['"', '}']).parse().ok());
    let result = report(port.expect("the line ends in the port"));
    server.kill()?;
    server.wait()?;
    result
}

fn report(port: u16) -> io::Result<()> {
    println!("Milliseconds for a body, the least of five, and the growth for ten times the size");
    println!("{:40} {:>8} {:>8} {:>8} {:>8}", "", "64 kB", "8 MB", "to 640", "from 800");
    for (name, body) in support::bodies::WORST {
        row(name, port, "/v1/check", |size| body(size).to_string())?;
    }
    for (name, table) in support::bodies::WORST_TABLES {
        row(name, port, "/v1/dishes", table)?;
    }
    Ok(())
}

fn row(name: &str, port: u16, path: &str, body: impl Fn(usize) -> String) -> io::Result<()> {
    let mut times = [f64::INFINITY; 4];
    for (least, size) in times.iter_mut().zip(SIZES) {
        let body = body(size);
        for _ in 0..5 {
            *least = least.min(post(port, path, &body)?);
        }
    }
    let [small, tenfold, tenth, large] = times;
    println!("{name:40} {small:8.1} {large:8.1} {:8.1} {:8.1}", tenfold / small, large / tenth);
    Ok(())
}

/// Returns the milliseconds until the whole answer has come.
fn post(port: u16, path: &str, body: &str) -> io::Result<f64> {
    let head = "HTTP/1.1\r\nhost: bench\r\nconnection: close\r\ncontent-length";
    let request = format!("POST {path} {head}: {}\r\n\r\n{body}", body.len());
    let (mut stream, mut answer) = (TcpStream::connect(("127.0.0.1", port))?, Vec::new());
    let start = Instant::now();
    stream.write_all(request.as_bytes())?;
    stream.read_to_end(&mut answer)?;
    assert!([b"HTTP/1.1 200", b"HTTP/1.1 422"].iter().any(|it| answer.starts_with(*it)));
    Ok(start.elapsed().as_secs_f64() * 1e3)
}
