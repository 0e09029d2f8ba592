//! Splits text at white space, and keeps track of the lines.

use std::fmt;

use crate::model::Excerpt;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word<'a> {
    pub(super) text: &'a str,
    /// Where the word is all digits. One beyond 64 bits saturates.
    pub(super) value: Option<u64>,
    pub(super) line: usize,
    pub(super) starts_line: bool,
    pub(super) ends_line: bool,
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\" on line {}", Excerpt(self.text), self.line)
    }
}

#[derive(Clone)]
pub(super) struct Words<'a> {
    text: &'a str,
    /// The start of the next word, or the end of the text.
    position: usize,
    line: usize,
    at_line_start: bool,
}

impl<'a> Words<'a> {
    /// The largest number that [`Self::plain_pair`] returns.
    pub(super) const PLAIN_MAX: u64 = 9_999_999;

    pub(super) fn new(text: &'a str) -> Self {
        let mut words = Self { text, position: 0, line: 1, at_line_start: true };
        words.skip_space();
        words
    }

    pub(super) fn peek(&self) -> Option<Word<'a>> {
        self.clone().next()
    }

    /// Takes the next line if it is plainly `digits digits` with a number below it, as nearly all
    /// lines of an input are. Word by word gives the same, several times as slowly.
    #[inline]
    pub(super) fn plain_pair(&mut self) -> Option<[u32; 2]> {
        let (first, rest) = short_number(&self.text.as_bytes()[self.position..])?;
        let (second, rest) = short_number(rest.strip_prefix(b" ")?)?;
        let rest = rest.strip_prefix(b"\n").or_else(|| rest.strip_prefix(b"\r\n"))?;
        rest.first().filter(|byte| byte.is_ascii_digit())?;
        (self.position, self.line) = (self.text.len() - rest.len(), self.line + 1);
        self.at_line_start = true;
        Some([first, second])
    }

    fn skip_space(&mut self) {
        while let Some(space) = self.text[self.position..].chars().next().filter(|&it| is_space(it))
        {
            self.position += space.len_utf8();
            let half_of_crlf = space == '\r' && self.text[self.position..].starts_with('\n');
            if matches!(space, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}') && !half_of_crlf {
                self.line += 1;
                self.at_line_start = true;
            }
        }
    }
}

/// A number of one to seven digits, and what follows it. Eight bytes are handled as one integer, so
/// that no branch depends on the number's length.
#[inline]
fn short_number(bytes: &[u8]) -> Option<(u32, &[u8])> {
    const EACH_BYTE: u64 = u64::MAX / 0xFF;
    let values = u64::from_le_bytes(*bytes.first_chunk()?) ^ (EACH_BYTE * u64::from(b'0'));
    let above_nine = (values | values.wrapping_add(EACH_BYTE * (0x80 - 10))) & (EACH_BYTE * 0x80);
    let length = above_nine.trailing_zeros() as usize / 8;
    if !(1..8).contains(&length) {
        return None;
    }
    // Shifting pads the number with leading zeros. Then neighbours are joined, three times over.
    let digits = values << (64 - 8 * length);
    let twos = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some((fours as u32 * 10_000 + (fours >> 32) as u32, &bytes[length..]))
}

/// Control-Z is how DOS tools end a file.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{1a}'
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        let rest = &self.text[self.position..];
        let mut digits = 0;
        let mut value = 0_u64;
        for digit in rest.bytes().take_while(u8::is_ascii_digit) {
            value = value.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
            digits += 1;
        }
        let length = rest[digits..].find(is_space).map_or(rest.len(), |more| digits + more);
        if length == 0 {
            return None;
        }
        let line = self.line;
        let starts_line = self.at_line_start;
        (self.position, self.at_line_start) = (self.position + length, false);
        self.skip_space();
        let ends_line = self.at_line_start || self.position == self.text.len();
        let value = (digits == length).then_some(value);
        Some(Word { text: &rest[..length], value, line, starts_line, ends_line })
    }
}
