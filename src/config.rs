//! Every flag, with its environment variable and its default.

use std::num::NonZero;
use std::thread::available_parallelism;
use std::time::Duration;

use axum::http::{HeaderValue, Uri};
use clap::{Args, ValueEnum, value_parser};

use crate::solver::Limits;

const MIB: usize = 1 << 20;

#[derive(Args, Clone, Debug)]
pub(crate) struct Config {
    /// Address to listen on; :: is every address, of IPv4 and IPv6
    #[arg(long, global = true, env = "MENU_HOST", default_value = "127.0.0.1")]
    pub(crate) host: String,

    /// Port to listen on; 0 picks a free one
    #[arg(long, global = true, env = "PORT", default_value_t = 8080)]
    pub(crate) port: u16,

    /// Time to solve a whole request, waiting in the queue included
    #[arg(long, global = true, env = "MENU_SOLVE_TIMEOUT_MS", value_name = "MS")]
    #[arg(default_value_t = Limits::DEFAULT.time.as_millis() as u32)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    solve_timeout_ms: u32,

    /// Memory that one solve may hold
    #[arg(long, global = true, env = "MENU_SOLVE_MEMORY_MIB", value_name = "MIB")]
    #[arg(default_value_t = (Limits::DEFAULT.memory_bytes / MIB) as u16)]
    #[arg(value_parser = value_parser!(u16).range(1..))]
    solve_memory_mib: u16,

    /// Solves that run at once in each of three lanes; the default is the number of usable cores
    #[arg(long, env = "MENU_WORKERS", value_name = "N", default_value_t = cores())]
    #[arg(value_parser = value_parser!(u16).range(1..))]
    pub(crate) workers: u16,

    /// Hard solves that may wait for a worker; the default is 32 for each worker
    #[arg(long, env = "MENU_MAX_QUEUE", value_name = "N")]
    max_queue: Option<u16>,

    /// Largest request body
    #[arg(long, env = "MENU_MAX_BODY_BYTES", value_name = "BYTES")]
    #[arg(default_value_t = 8 * MIB as u32, value_parser = value_parser!(u32).range(1..))]
    max_body_bytes: u32,

    /// Memory for all request and answer bodies together; at least twice the largest body
    #[arg(long, env = "MENU_MAX_BUFFERED_MIB", value_name = "MIB", default_value_t = 64)]
    max_buffered_mib: u16,

    /// Time that a client gets for its headers, for its body, and to not read
    #[arg(long, env = "MENU_CLIENT_TIMEOUT_MS", value_name = "MS", default_value_t = 20_000)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    client_timeout_ms: u32,

    /// Time to keep a connection between requests; the default is 75000, or the client timeout if
    /// that is longer
    #[arg(long, env = "MENU_IDLE_TIMEOUT_MS", value_name = "MS")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    idle_timeout_ms: Option<u32>,

    /// Time to go on serving after SIGTERM or Ctrl-C, while /readyz answers 503
    #[arg(long, env = "MENU_DRAIN_DELAY_MS", value_name = "MS", default_value_t = 0)]
    drain_delay_ms: u32,

    /// Origins whose pages may call the service, with commas between them, or *; none by default
    #[arg(long, env = "MENU_CORS_ORIGIN", value_name = "ORIGINS")]
    #[arg(value_delimiter = ',', value_parser = origin)]
    pub(crate) cors_origin: Vec<HeaderValue>,

    /// Form of the log on standard output; RUST_LOG filters it
    #[arg(long, env = "MENU_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    pub(crate) log_format: LogFormat,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum LogFormat {
    Text,
    Json,
}

/// Spells an origin as browsers do, since it is compared byte for byte.
fn origin(text: &str) -> Result<HeaderValue, &'static str> {
    const USAGE: &str = "an origin is like https://example.org:8443, with no path or wildcard";
    let text = text.trim().to_ascii_lowercase();
    if text == "*" {
        return Ok(HeaderValue::from_static("*"));
    }
    let uri: Uri = text.parse().or(Err(USAGE))?;
    let (scheme, host) = uri.scheme_str().zip(uri.authority()).ok_or(USAGE)?;
    if uri.path_and_query().is_some_and(|path| path != "/") || text.contains(['*', '@']) {
        return Err(USAGE);
    }
    let is_usual = matches!((scheme, host.port_u16()), ("http", Some(80)) | ("https", Some(443)));
    let host = if is_usual { host.host() } else { host.as_str() };
    format!("{scheme}://{host}").try_into().or(Err(USAGE))
}

/// Follows the CPU affinity and a container's CPU quota.
fn cores() -> u16 {
    available_parallelism().map_or(1, NonZero::get).try_into().unwrap_or(u16::MAX)
}

impl Config {
    /// Refuses flags that are each valid, but not together.
    pub(crate) fn check(&self) -> Result<(), String> {
        if self.max_buffered_bytes() / 2 >= self.max_body_bytes() {
            return Ok(());
        }
        Err(format!(
            "--max-buffered-mib is {}, but must be at least {} to hold twice --max-body-bytes",
            self.max_buffered_mib,
            self.max_body_bytes().div_ceil(MIB / 2),
        ))
    }

    pub(crate) fn limits(&self) -> Limits {
        Limits {
            time: Duration::from_millis(self.solve_timeout_ms.into()),
            memory_bytes: usize::from(self.solve_memory_mib).saturating_mul(MIB),
        }
    }

    pub(crate) fn max_queue(&self) -> u16 {
        self.max_queue.unwrap_or(self.workers.saturating_mul(32))
    }

    pub(crate) fn max_body_bytes(&self) -> usize {
        self.max_body_bytes as usize
    }

    pub(crate) fn max_buffered_bytes(&self) -> usize {
        usize::from(self.max_buffered_mib).saturating_mul(MIB)
    }

    pub(crate) fn client_timeout(&self) -> Duration {
        Duration::from_millis(self.client_timeout_ms.into())
    }

    pub(crate) fn idle_timeout(&self) -> Duration {
        let default = self.client_timeout_ms.max(75_000);
        Duration::from_millis(self.idle_timeout_ms.unwrap_or(default).into())
    }

    pub(crate) fn drain_delay(&self) -> Duration {
        Duration::from_millis(self.drain_delay_ms.into())
    }
}
