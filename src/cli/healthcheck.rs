//! `menu-planner healthcheck`: a probe for images that have no shell and no curl.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, ToSocketAddrs};
use std::time::Duration;

const TIMEOUT: Duration = Duration::from_secs(2);

pub(super) fn run(host: &str, port: u16) -> Result<(), String> {
    let unhealthy = |error| format!("no healthy server at {host} port {port}: {error}");
    let mut result = Err(io::Error::other("the host has no address"));
    for address in (host, port).to_socket_addrs().map_err(unhealthy)? {
        result = result.or_else(|_| probe(address));
    }
    result.map_err(unhealthy)
}

fn probe(mut address: SocketAddr) -> io::Result<()> {
    // A server that listens on every address is reached on loopback.
    if address.ip().is_unspecified() {
        let v4 = address.is_ipv4();
        address.set_ip(if v4 { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
    }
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
