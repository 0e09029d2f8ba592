//! Names the cause of a syntax error, where it is a habit of another language or tool.

use super::notes::Notes;
use crate::format::text::TextError;
use crate::model::Excerpt;

const FENCES: [&str; 2] = ["```", "~~~"];

pub(super) fn explain(text: &str, error: &serde_json::Error, notes: &Notes) -> TextError {
    let pointer = notes.broken.as_deref();
    let line = error.line();
    let own_line = text.split('\n').nth(line - 1).unwrap_or_default();
    // The parser counts bytes.
    let column = own_line.char_indices().take_while(|it| it.0 < error.column()).count();
    let fenced = text.lines().any(|line| FENCES.iter().any(|it| line.trim_start().starts_with(it)));
    let (before, rest) = split_at_word(own_line, error.column());
    let begins = |starts: &[&str]| starts.iter().any(|start| rest.starts_with(start));
    let word = rest.split(|it| !in_word(it)).next().unwrap_or_default();
    let is_float = |name: &&str| word.trim_start_matches('-').eq_ignore_ascii_case(name);
    let at_column = format!("at column {}", before.chars().count() + 1);

    let cause = if ["NaN", "Infinity", "inf"].iter().any(is_float) {
        let place = Excerpt(pointer.unwrap_or("the value"));
        format!("{place} is {word} {at_column}; give a finite number, or null if it is optional")
    } else if is_judge_text(text) {
        "this looks like a judge's input; send that to /v1/judge, with curl --data-binary"
            .to_owned()
    } else if begins(&["//", "/*", "#"]) {
        format!("a comment begins {at_column}; JSON has none, so remove it")
    } else if begins(&FENCES) || fenced && pointer.is_none() && before.trim().is_empty() {
        "the body has a Markdown code fence; send only what is inside it".to_owned()
    } else {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        format!("{cause} at column {column}")
    };
    let within = notes.broken_subject.as_ref().map(|subject| format!(" in {subject}"));
    TextError::at(line, format!("not JSON{}: {cause}", within.unwrap_or_default()))
}

/// Whether its first or second line, which may follow a title, is only numbers, and it opens no JSON.
fn is_judge_text(text: &str) -> bool {
    let is_numbers =
        |line: &str| line.bytes().all(|it| it.is_ascii_digit() || it.is_ascii_whitespace());
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    !text.contains(['{', '[']) && lines.take(2).any(is_numbers)
}

/// The parser stops at the first wrong byte, which may lie inside a word. `column` counts bytes from 1.
fn split_at_word(line: &str, column: usize) -> (&str, &str) {
    let (before, rest) = line.split_at(line.floor_char_boundary(column.saturating_sub(1)));
    let inside = rest.starts_with(in_word);
    line.split_at(if inside { before.trim_end_matches(in_word) } else { before }.len())
}

fn in_word(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '-'
}
