//! Reads the judge's input: cases of `days dishes budget`, each followed by its `cost benefit`
//! pairs, up to `0 0 0`.
//!
//! A wrong dish count would shift every later number, so the lines are used as a check. A header or
//! a pair must lie within one line or take up whole lines, and a case must begin a line unless the
//! one before it began on the same line.

use super::words::{Word, Words};
use crate::format::text::{self, InputError, TextError};
use crate::model::range::{BENEFIT, BUDGET, COST, DAYS, DISHES, Range};
use crate::model::{Benefit, Dish, Excerpt, Money, Problem, THOUSANDTHS};

/// Bounds the size of an answer, which the size of the input does not.
const TOTAL_DAYS: Range = Range { name: "the sum of days over all cases", min: 1, max: 5_000_000 };

/// All cases of an input, in range, and packed so that they take little more room than their text.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Cases {
    headers: Vec<CaseHeader>,
    /// Cost and benefit of every case's dishes, one case after another.
    pairs: Vec<[u32; 2]>,
}

#[derive(Debug, PartialEq, Eq)]
struct CaseHeader {
    days: u32,
    dishes: u32,
    budget: u64,
}

impl Cases {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.headers[..]) + size_of_val(&self.pairs[..])
    }

    pub(super) fn len(&self) -> usize {
        self.headers.len()
    }

    pub(super) fn problems(&self) -> impl Iterator<Item = Problem> {
        let mut pairs = self.pairs.iter();
        self.headers.iter().map(move |header| {
            let dishes = pairs.by_ref().take(header.dishes as usize).map(|pair| {
                let [cost, benefit] = pair.map(|whole| u64::from(whole) * THOUSANDTHS);
                Dish::new(Money::from_thousandths(cost), Benefit::from_thousandths(benefit))
            });
            let budget = Money::from_thousandths(header.budget * THOUSANDTHS);
            Problem::new(header.days, budget, dishes.collect()).expect("the ranges were checked")
        })
    }
}

pub(crate) fn read(bytes: &[u8]) -> Result<Cases, InputError> {
    let (text, undecodable) = text::decode_prefix(bytes, None);
    let mut reader =
        Reader { words: Words::new(&text), cases: Cases::default(), header_line: 0, last_line: 0 };
    match (reader.read_cases(), undecodable) {
        // What follows the end mark is not read, so it may be any bytes.
        (Ok(End::Mark), _) | (Ok(End::OfText), None) => Ok(reader.cases),
        (_, Some(fault)) => Err(fault.into()),
        (Err(error), None) => Err(error),
    }
}

enum End {
    Mark,
    OfText,
}

/// The numbers that belong together.
#[derive(Clone, Copy)]
enum Expected {
    Header,
    /// With the dish's number.
    Pair(u64),
}

struct Reader<'a> {
    words: Words<'a>,
    cases: Cases,
    /// Where the latest case began.
    header_line: usize,
    /// Where the latest word stood.
    last_line: usize,
}

impl<'a> Reader<'a> {
    fn read_cases(&mut self) -> Result<End, InputError> {
        let title = self.skip_title();
        if self.words.peek().is_none() {
            let expected = "expected a case, which begins \"days dishes budget\", or \"0 0 0\"";
            return Err(InputError::Malformed(match title {
                Some(word) => TextError::at(word.line, format!("not judge text; {expected}")),
                None => TextError::new(format!("the input is empty; {expected}")),
            }));
        }
        let mut total_days = 0;
        while self.words.peek().is_some() {
            let header = self.record(Expected::Header)?;
            if header.iter().all(|word| word.value == Some(0)) {
                return Ok(End::Mark);
            }
            let [first, second, third] = header;
            if !first.starts_line && first.line != self.header_line {
                return Err(self.misplaced(Expected::Header, first.line).into());
            }
            let days = number(first, &DAYS)?;
            let dishes = number(second, &DISHES)?;
            let budget = number(third, &BUDGET)?;
            total_days += days;
            if !TOTAL_DAYS.holds(total_days) {
                let reason = TOTAL_DAYS.refuse(total_days);
                return Err(InputError::Invalid(TextError::at(first.line, reason)));
            }
            self.header_line = first.line;
            self.cases.headers.push(CaseHeader {
                days: days as u32,
                dishes: dishes as u32,
                budget,
            });
            for dish in 1..=dishes {
                let pair = self.pair(dish)?;
                self.cases.pairs.push(pair);
            }
        }
        Ok(End::OfText)
    }

    fn pair(&mut self, dish: u64) -> Result<[u32; 2], InputError> {
        const { assert!(COST.max >= Words::PLAIN_MAX && BENEFIT.max >= Words::PLAIN_MAX) };
        if let Some(pair) = self.words.plain_pair() {
            return Ok(pair);
        }
        let [cost, benefit] = self.record(Expected::Pair(dish))?;
        Ok([number(cost, &COST)? as u32, number(benefit, &BENEFIT)? as u32])
    }

    /// Skips a first line such as `Input:` or `Week 12`, and returns its last word. A line that is
    /// mostly numbers is a case with a typing error, and stays.
    fn skip_title(&mut self) -> Option<Word<'a>> {
        let first = self.words.peek()?;
        let line = self.words.clone().take_while(|word| word.line == first.line);
        let (length, numbers) = line.fold((0, 0), |(length, numbers), word| {
            (length + 1, numbers + usize::from(word.value.is_some()))
        });
        let begins_like_a_number =
            first.text.trim_start_matches(['+', '-']).starts_with(|it: char| it.is_ascii_digit());
        if begins_like_a_number || 2 * numbers > length {
            return None;
        }
        self.words.nth(length - 1)
    }

    fn record<const N: usize>(&mut self, record: Expected) -> Result<[Word<'a>; N], TextError> {
        let mut words = [Word::default(); N];
        for word in &mut words {
            *word = self.words.next().ok_or_else(|| self.cut_short(record))?;
            self.last_line = word.line;
            if word.value.is_none() {
                signed(word)?;
            }
        }
        let first = words[0];
        let last = words[N - 1];
        if first.line == last.line || first.starts_line && last.ends_line {
            Ok(words)
        } else {
            Err(self.misplaced(record, first.line))
        }
    }

    #[cold]
    fn misplaced(&self, record: Expected, line: usize) -> TextError {
        TextError::at(
            line,
            format!("this line has the wrong count of numbers: {}", self.expected(record)),
        )
    }

    #[cold]
    fn cut_short(&self, record: Expected) -> TextError {
        TextError::at(self.last_line, format!("the input ends too soon: {}", self.expected(record)))
    }

    fn expected(&self, record: Expected) -> String {
        let expected = match record {
            Expected::Header => "expected \"days dishes budget\" or \"0 0 0\"".to_owned(),
            Expected::Pair(dish) => format!("expected \"cost benefit\" for dish {dish}"),
        };
        let case = self.cases.headers.len();
        let line = self.header_line;
        match self.cases.headers.last() {
            Some(CaseHeader { dishes, .. }) => {
                format!(
                    "{expected}; check the dish count of case {case}, which is {dishes} on line {line}"
                )
            }
            None => expected,
        }
    }
}

/// Lets a word with a sign pass. One below zero keeps no value, and so is in no range.
#[cold]
fn signed(word: &mut Word) -> Result<(), TextError> {
    let digits = word.text.strip_prefix(['+', '-']).and_then(|rest| Words::new(rest).next()?.value);
    let Some(size) = digits else {
        let reason = format!("\"{}\" is not a whole number in plain digits", Excerpt(word.text));
        return Err(TextError::at(word.line, reason));
    };
    word.value = (word.text.starts_with('+') || size == 0).then_some(size);
    Ok(())
}

fn number(word: Word, range: &Range) -> Result<u64, InputError> {
    let refuse = || InputError::Invalid(TextError::at(word.line, range.refuse(Excerpt(word.text))));
    word.value.filter(|&value| range.holds(value)).ok_or_else(refuse)
}
