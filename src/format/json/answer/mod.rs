//! The one way from a request to its answer, which the routes, the command and the library share.

mod check;
pub(super) mod menu;
mod rejection;
mod solve;
pub(super) mod violations;

use std::io::Write;

use serde::Serialize;

pub(crate) use self::check::{MenuVerdict, Reviewed};
pub(crate) use self::menu::WarningEntry;
pub(crate) use self::rejection::{Document, Rejection};
pub use self::solve::solve_json;
pub(crate) use self::solve::{Solved, alone};

/// Ends with a line break, so that a terminal's prompt starts on its own line. `out` is in memory.
pub(crate) fn write_line(value: &impl Serialize, out: &mut impl Write) {
    serde_json::to_writer(&mut *out, value).expect("the wire types always serialize");
    out.write_all(b"\n").expect("the answer is in memory");
}

/// The same as a text.
pub(crate) fn line(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    write_line(value, &mut bytes);
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
