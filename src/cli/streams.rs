//! What the commands read and print.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::Path;

use serde::Serialize;

use crate::format::json;
use crate::format::text::printable;

/// A file, or standard input.
pub(super) struct Input {
    /// What a message calls it.
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl Input {
    pub(super) fn read(path: Option<&Path>, max_mib: usize) -> Result<Self, String> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or("standard input".to_owned(), |it| printable(&it.to_string_lossy()));
        let most = (max_mib as u64) << 20;
        let mut bytes = Vec::new();
        let length = match path {
            Some(path) => {
                File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes))
            }
            None => io::stdin().take(most + 1).read_to_end(&mut bytes),
        };
        match length {
            Ok(length) if length as u64 <= most => Ok(Self { name, bytes }),
            Ok(_) => Err(format!("{name} is larger than {max_mib} MiB; split it")),
            Err(error) => Err(format!("cannot read {name}: {error}")),
        }
    }
}

/// Whether standard input is a terminal.
pub(super) fn is_typed() -> bool {
    io::stdin().is_terminal()
}

/// Returns whether it was all read. A reader such as `head` may stop early.
pub(super) fn print(bytes: &[u8]) -> Result<bool, String> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(format!("cannot write to standard output: {error}")),
    }
}

/// A line on standard error. With that closed, the exit status is all that can be said.
pub(super) fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// JSON lets some control characters stand as they are, and a terminal would obey them.
pub(super) fn json_line(value: &impl Serialize) -> Vec<u8> {
    let mut escaped = String::new();
    for character in json::line(value).chars() {
        match character.is_control() && character != '\n' {
            true => escaped += &format!("\\u{:04x}", u32::from(character)),
            false => escaped.push(character),
        }
    }
    escaped.into()
}
