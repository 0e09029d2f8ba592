//! Listens, and accepts connections.

use std::convert::Infallible;
use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::time::Duration;

use socket2::{Domain, Socket, Type};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;
use tokio::time::sleep;
use tracing::warn;

/// The system cuts this to its own limit.
const BACKLOG: i32 = 65_535;

/// Listens on the first of the host's addresses that can be had.
pub(crate) fn listen(host: &str, port: u16) -> io::Result<TcpListener> {
    // The usual soft limit is 1,024, and idle connections would keep the probes out.
    if let Err(error) = rlimit::increase_nofile_limit(u64::MAX) {
        warn!("cannot raise the limit on file descriptors: {error}");
    }
    let mut result = Err(io::Error::other("the host has no address"));
    for address in (host, port).to_socket_addrs()? {
        result = result.or_else(|_| either_family(address, bind));
    }
    result
}

/// `::` stands for every address, which on a system without IPv6 are those of IPv4.
fn either_family<T>(
    address: SocketAddr,
    bind: impl Fn(SocketAddr) -> io::Result<T>,
) -> io::Result<T> {
    bind(address).or_else(|error| match error.kind() {
        ErrorKind::AddrInUse | ErrorKind::PermissionDenied => Err(error),
        _ if address.ip() != Ipv6Addr::UNSPECIFIED => Err(error),
        _ => bind((Ipv4Addr::UNSPECIFIED, address.port()).into()),
    })
}

fn bind(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = Socket::new(Domain::for_address(address), Type::STREAM, None)?;
    if address.is_ipv6() {
        socket.set_only_v6(false)?;
    }
    // On Windows this would let another process take the port.
    socket.set_reuse_address(cfg!(unix))?;
    socket.set_nonblocking(true)?;
    socket.bind(&address.into())?;
    socket.listen(BACKLOG)?;
    TcpListener::from_std(socket.into())
}

/// Runs `serve` on each connection, as a task in `open`.
pub(crate) async fn accept<F: Future<Output = ()> + Send + 'static>(
    listener: TcpListener,
    open: &mut JoinSet<()>,
    serve: impl Fn(TcpStream) -> F,
) -> Infallible {
    loop {
        tokio::select! {
            Some(_ended) = open.join_next() => {}
            accepted = listener.accept() => match accepted {
                Ok((stream, _)) => drop(open.spawn(serve(stream))),
                // Most likely out of file descriptors, until some connection ends.
                Err(error) => {
                    warn!("cannot accept a connection: {error}");
                    sleep(Duration::from_millis(100)).await;
                }
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_every_address_falls_back_and_only_for_want_of_ipv6() {
        let bound = |address: &str, failure: ErrorKind| {
            let bind = |it: SocketAddr| {
                if it.is_ipv6() { Err(failure.into()) } else { Ok(it.to_string()) }
            };
            either_family(address.parse().unwrap(), bind).ok()
        };
        assert_eq!(bound("[::]:80", ErrorKind::Unsupported).as_deref(), Some("0.0.0.0:80"));
        assert_eq!(bound("[::]:80", ErrorKind::AddrInUse), None);
        assert_eq!(bound("[::1]:80", ErrorKind::Unsupported), None);
    }
}
