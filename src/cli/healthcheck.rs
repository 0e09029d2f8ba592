//! `menu-planner healthcheck`: a probe for images that have no shell and no curl.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, ToSocketAddrs};
use std::time::Duration;

const TIMEOUT: Duration = Duration::from_secs(2);

pub(super) fn run(host: &str, port: u16) -> Result<(), String> {
    let unhealthy = |error| format!("no healthy server at {host} port {port}: {error}");
    let mut result = Err(io::Error::other("the host has no address"));
    for address in (host, port).to_socket_addrs().map_err(unhealthy)?.flat_map(reachable) {
        result = result.or_else(|_| probe(address));
    }
    result.map_err(unhealthy)
}

/// A server that listens on every address is reached on loopback. With `::` that may be either
/// family's.
fn reachable(address: SocketAddr) -> Vec<SocketAddr> {
    let v4 = (Ipv4Addr::LOCALHOST, address.port()).into();
    match address {
        _ if !address.ip().is_unspecified() => vec![address],
        SocketAddr::V4(_) => vec![v4],
        SocketAddr::V6(_) => vec![(Ipv6Addr::LOCALHOST, address.port()).into(), v4],
    }
}

fn probe(address: SocketAddr) -> io::Result<()> {
    let mut stream = TcpStream::connect_timeout(&address, TIMEOUT)?;
    stream.set_read_timeout(Some(TIMEOUT))?;
    stream.write_all(b"GET /healthz HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n\r\n")?;
    let mut answer = Vec::new();
    stream.take(4096).read_to_end(&mut answer)?;
    if answer.starts_with(b"HTTP/1.1 200 ") {
        Ok(())
    } else {
        Err(io::Error::other("/healthz did not answer 200"))
    }
}
