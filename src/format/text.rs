//! Bytes to text, what can be wrong with a text, and how a user's text stays text.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{Encoding, UTF_8};

use icu_properties::props::{BidiControl, BinaryProperty};

use crate::model::Excerpt;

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

    pub(crate) fn and(self, advice: &str) -> Self {
        Self { reason: self.reason + advice, ..self }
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

/// The one that has this label in the WHATWG Encoding Standard.
pub(crate) fn encoding(label: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        format!(
            "there is no encoding \"{}\"; name one such as windows-1252 or shift_jis",
            Excerpt(label)
        )
    })
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    decode_as(bytes, None)
}

/// A byte-order mark comes first, then the `named` encoding, and then UTF-8.
pub(crate) fn decode_as<'a>(
    bytes: &'a [u8],
    named: Option<&'static Encoding>,
) -> Result<Cow<'a, str>, TextError> {
    let (text, fault) = decode_prefix(bytes, named);
    fault.map_or(Ok(text), Err)
}

/// The text as far as it decodes, and why it goes no further.
pub(crate) fn decode_prefix<'a>(
    bytes: &'a [u8],
    named: Option<&'static Encoding>,
) -> (Cow<'a, str>, Option<TextError>) {
    let (text, encoding, has_errors) = named.unwrap_or(UTF_8).decode(bytes);
    // No input has a NUL, unless its characters are wider than they were read.
    let end =
        if has_errors { text.find(['\0', char::REPLACEMENT_CHARACTER]) } else { text.find('\0') };
    let Some(end) = end else { return (text, None) };
    let prefix = text[..end].to_owned();
    let line_ends = prefix.matches(['\n', '\r']).count() - prefix.matches("\r\n").count();
    let reason = format!(
        "the encoding is not {}, or this is no text; save it as UTF-8, and do not compress it",
        encoding.name()
    );
    (prefix.into(), Some(TextError::at(line_ends + 1, reason)))
}

/// On one line, and with nothing that could steer a terminal or turn the cells beside it around.
pub(crate) fn printable(text: &str) -> String {
    let shown = |character: char| match character {
        _ if character.is_whitespace() => Some(' '),
        _ if character.is_control() => Some(char::REPLACEMENT_CHARACTER),
        _ => Some(character).filter(|&it| !BidiControl::for_char(it)),
    };
    String::from_iter(text.chars().filter_map(shown)).trim().to_owned()
}

const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// An apostrophe keeps a spreadsheet from taking a text for a formula. It may cut the text at any
/// separator, whatever the file's own is, so each piece gets one.
pub(crate) fn inert(text: &str) -> String {
    let mut inert = String::new();
    let mut begins_piece = true;
    for character in text.chars() {
        if begins_piece && FORMULA_SIGNS.contains(&character) {
            inert.push('\'');
        }
        inert.push(character);
        begins_piece = ";,|".contains(character) || begins_piece && " \"".contains(character);
    }
    inert
}

/// The same for a text and its [`inert`] form.
pub(crate) fn without_apostrophes(text: &str) -> String {
    let pieces = text.split_inclusive(FORMULA_SIGNS);
    let plain = |piece: &str| match piece.strip_suffix(FORMULA_SIGNS) {
        Some(before) => before.trim_end_matches('\'').to_owned() + &piece[before.len()..],
        None => piece.to_owned(),
    };
    pieces.map(plain).collect()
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
