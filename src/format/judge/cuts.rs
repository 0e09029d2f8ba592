//! Tells which words of an output belong to which case.
//!
//! The place of a case is never guessed. It is known from the output as a whole, or not at all.

use std::iter::from_fn;

use super::Cases;
use super::words::{Word, Words};
use crate::format::decimal;
use crate::model::{Benefit, DishId, Problem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cuts {
    /// The words are a benefit and a menu for each case, as those of a right output are.
    ByCount,
    /// They are not, but empty lines part them into one block for each case, as the judges' format
    /// has it.
    AtEmptyLines,
    /// Neither. Counting finds the cases only for as long as they are right.
    Unknown,
}

impl Cuts {
    pub(super) fn of(cases: &Cases, output: &str) -> Self {
        let mut words = Words::new(output);
        let has_its_words = |problem: Problem| {
            words.next().is_some_and(|word| benefit(&word).is_some())
                && (1..right_length(&problem))
                    .all(|_| words.next().is_some_and(|it| dish(&problem, &it).is_some()))
        };
        if cases.problems().all(has_its_words) && words.next().is_none() {
            return Self::ByCount;
        }
        let mut words = Words::new(output);
        let blocks = from_fn(|| words.nth(block_length(&words).checked_sub(1)?));
        if blocks.count() == cases.len() { Self::AtEmptyLines } else { Self::Unknown }
    }

    /// How many of the next words are for this problem.
    pub(super) fn length(self, problem: &Problem, words: &Words) -> usize {
        if self == Self::AtEmptyLines { block_length(words) } else { right_length(problem) }
    }
}

/// Whether the output plainly begins the case of this `number` with the next `words`, and ends within it. The
/// word before them is on `last_line`.
pub(super) fn ends_within(cases: &Cases, number: usize, words: &Words, last_line: usize) -> bool {
    let begins = |first: Word| first.text.contains('.') || first.line > last_line + 1;
    let problems = || cases.problems().skip(number - 1);
    let left = words.clone().count();
    let is_start_of = |problem: Problem| {
        left < right_length(&problem)
            && words.clone().skip(1).all(|it| dish(&problem, &it).is_some())
    };
    let lengths = || problems().map(|problem| right_length(&problem));
    // They could also be the last cases, after some that are missing.
    let all: usize = lengths().sum();
    let mut rests = lengths().scan(all, |rest, length| {
        *rest -= length;
        Some(*rest)
    });
    words.peek().is_some_and(begins)
        && problems().next().is_some_and(is_start_of)
        && !rests.any(|it| it == left)
}

/// A benefit, and a dish for each day if any menu fits.
fn right_length(problem: &Problem) -> usize {
    let cheapest = problem.dishes.iter().map(|dish| dish.cost.thousandths()).min().unwrap_or(0);
    let fits = cheapest * u64::from(problem.days) <= problem.budget.thousandths();
    1 + if fits { problem.days as usize } else { 0 }
}

fn block_length(words: &Words) -> usize {
    let mut line = None;
    words
        .clone()
        .take_while(|word| line.replace(word.line).is_none_or(|line| word.line <= line + 1))
        .count()
}

pub(super) fn benefit(word: &Word) -> Option<Benefit> {
    decimal::thousandths(word.text).ok().map(Benefit::from_thousandths)
}

pub(super) fn dish(problem: &Problem, word: &Word) -> Option<DishId> {
    DishId::numbered(word.value?.try_into().ok()?, problem.dishes.len()).ok()
}
