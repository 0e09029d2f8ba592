//! Bytes to text: UTF-8 with or without a byte-order mark, UTF-16 with one, and for tables Windows-1252.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{Encoding, WINDOWS_1252};

/// What is wrong with a text, and where if that is known. Both numbers count from 1.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TextError {
    pub(crate) line: Option<usize>,
    /// Of a table.
    pub(crate) column: Option<usize>,
    pub(crate) reason: String,
}

impl TextError {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self { line: None, column: None, reason: reason.into() }
    }

    pub(crate) fn at(line: usize, reason: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(reason) }
    }

    pub(crate) fn in_cell(line: usize, column: usize, reason: impl Into<String>) -> Self {
        Self { column: Some(column), ..Self::at(line, reason) }
    }

    /// Says which of several files is meant.
    pub(crate) fn within(self, file: &str) -> Self {
        Self { reason: format!("in {file}: {}", self.reason), ..self }
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.column) {
            (Some(line), Some(column)) => write!(f, "line {line}, column {column}: ")?,
            (Some(line), None) => write!(f, "line {line}: ")?,
            (None, _) => {}
        }
        f.write_str(&self.reason)
    }
}

/// Why the judges' text or a table is refused.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum InputError {
    Malformed(TextError),
    /// It is well formed, but says something that cannot be.
    Invalid(TextError),
}

impl InputError {
    /// Says which of several files is meant.
    pub(crate) fn within(self, file: &str) -> Self {
        match self {
            Self::Malformed(fault) => Self::Malformed(fault.within(file)),
            Self::Invalid(fault) => Self::Invalid(fault.within(file)),
        }
    }
}

impl From<TextError> for InputError {
    fn from(fault: TextError) -> Self {
        Self::Malformed(fault)
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Malformed(fault) | Self::Invalid(fault)) = self;
        fault.fmt(f)
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    let (text, fault) = decode_prefix(bytes);
    fault.map_or(Ok(text), Err)
}

/// For bytes that [`decode`] refuses. `None` if they are rather damaged UTF-8, or no text at all.
pub(crate) fn windows_1252(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let mut balance = 0;
    for chunk in bytes.utf8_chunks() {
        balance += chunk.invalid().len() as isize;
        balance -= chunk.valid().chars().filter(|it| !it.is_ascii()).count() as isize;
    }
    let is_marked = Encoding::for_bom(bytes).is_some();
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
    let is_text = !text.contains(|it: char| it.is_control() && !it.is_ascii_whitespace());
    (balance > 0 && !is_marked && is_text).then_some(text)
}

/// The text as far as it decodes, and why it goes no further.
pub(crate) fn decode_prefix(bytes: &[u8]) -> (Cow<'_, str>, Option<TextError>) {
    let (text, whole) = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => utf8(rest),
    };
    let fault = (!whole).then(|| {
        if let Some(format) = compression(bytes) {
            return TextError::new(format!(
                "the text is compressed with {format}; unpack it first"
            ));
        }
        let line_ends = text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
        let reason = "the text encoding is neither UTF-8 nor UTF-16 with a byte-order mark; \
                      save the input as UTF-8";
        TextError::at(line_ends + 1, reason)
    });
    (text, fault)
}

/// The format of compressed data, by its first bytes.
pub(crate) fn compression(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0x1F, 0x8B, ..] => Some("gzip"),
        [0x78, 0x01 | 0x9C | 0xDA, ..] => Some("deflate"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("zstd"),
        [b'P', b'K', 3, 4, ..] => Some("zip"),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => Some("bzip2"),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => Some("xz"),
        _ => None,
    }
}

// Both stop at a NUL, which no input has unless its characters are wider than they were read.

fn utf8(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let valid = str::from_utf8(bytes)
        .unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
    let text = valid.split_once('\0').map_or(valid, |(before, _)| before);
    (text.into(), text.len() == bytes.len())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (Cow<'_, str>, bool) {
    let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
    let text: String = characters.map_while(|it| it.ok().filter(|&it| it != '\0')).collect();
    let whole = 2 * text.encode_utf16().count() == bytes.len();
    (text.into(), whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = "Crème\r\n🍲";

    fn wide(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn marked_encodings_decode_alike() {
        let marked = format!("\u{feff}{SAMPLE}");
        let little = wide(&marked, u16::to_le_bytes);
        let big = wide(&marked, u16::to_be_bytes);
        for bytes in [SAMPLE.as_bytes(), marked.as_bytes(), &little, &big] {
            assert_eq!(decode(bytes).unwrap(), SAMPLE);
        }
    }

    #[test]
    fn other_bytes_are_blamed_on_the_encoding() {
        for (bytes, line) in [
            (&b"1\r\n2\rCr\xE8me"[..], 3),
            (&wide("1 2", u16::to_le_bytes), 1),
            (b"\xFF\xFE\0\x001\0\0\0", 1),
            (b"\xFF\xFE\n\0\x00\xD8", 2),
            (b"\xFF\xFE1\0 ", 1),
        ] {
            let fault = decode(bytes).unwrap_err();
            assert!(fault.reason.contains("encoding") && fault.line == Some(line), "{fault}");
        }
    }
}
