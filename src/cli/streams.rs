//! What the commands read and print.

use std::io::{self, ErrorKind, Read, Write};

const MAX_INPUT_MIB: usize = 256;
pub(super) const MAX_INPUT_BYTES: usize = MAX_INPUT_MIB << 20;

/// `name` is what an error calls it.
pub(super) fn read(source: io::Result<impl Read>, name: &str) -> Result<Vec<u8>, String> {
    let mut input = Vec::new();
    match source.and_then(|it| it.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut input)) {
        Ok(length) if length <= MAX_INPUT_BYTES => Ok(input),
        Ok(_) => Err(format!("{name} is larger than {MAX_INPUT_MIB} MiB; split it")),
        Err(error) => Err(format!("cannot read {name}: {error}")),
    }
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
