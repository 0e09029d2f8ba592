//! Finds where the next case of an output begins, after a word that could not be read.

use std::iter::Peekable;

use super::words::{Word, Words};
use crate::format::decimal;

/// Whether the word can only be a benefit, and not a dish.
pub(super) fn opens_case(word: &Word) -> bool {
    word.text.contains('.') && decimal::thousandths(word.text).is_ok()
        || word.value == Some(0) && word.starts_line && word.ends_line
}

/// Whether the word is meant for a benefit, be it readable or not, as `7,5` and `7.5;` are.
fn resembles_benefit(word: &Word) -> bool {
    let number = word.text.trim_matches(|it: char| !it.is_ascii_digit());
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let parts = number.split_once(['.', ',']);
    opens_case(word) || parts.is_some_and(|(whole, rest)| is_digits(whole) && is_digits(rest))
}

/// The lines that hold a benefit, in order.
pub(super) struct Starts<'a> {
    lines: Peekable<BenefitLines<'a>>,
    left: usize,
}

impl<'a> Starts<'a> {
    pub(super) fn of(output: &'a str) -> Self {
        let lines = BenefitLines(Words::new(output));
        Self { left: lines.clone().count(), lines: lines.peekable() }
    }

    /// The words from the first such line below `line`, if exactly `cases` of them are left.
    pub(super) fn below(&mut self, line: usize, cases: usize) -> Option<Words<'a>> {
        while self.lines.next_if(|&(number, _)| number <= line).is_some() {
            self.left -= 1;
        }
        self.lines.peek().filter(|_| self.left == cases).map(|(_, words)| words.clone())
    }
}

#[derive(Clone)]
struct BenefitLines<'a>(Words<'a>);

impl<'a> Iterator for BenefitLines<'a> {
    /// The line's number, and the words from its start.
    type Item = (usize, Words<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (start, mut has_benefit) = (self.0.clone(), false);
            let last = self.0.by_ref().find(|word| {
                has_benefit |= resembles_benefit(word);
                word.ends_line
            })?;
            if has_benefit {
                return Some((last.line, start));
            }
        }
    }
}
