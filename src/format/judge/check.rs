//! Judges another program's output.
//!
//! A right output is accepted with any white space. The lines serve only to find the next case
//! after a wrong one, so that one mistake is not reported as many.

use std::fmt;

use super::words::{Word, Words};
use super::{Cases, UnprovedCase, solved};
use crate::format::decimal;
use crate::model::{Benefit, Money, Plan, Problem, Shortfall, Violation};
use crate::solver::Solver;

/// What is wrong with the output for one case. It displays with the numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mistake<'a> {
    Missing,
    UnreadableBenefit(Word<'a>),
    UnreadableDish(Word<'a>),
    ShortMenu { dishes: usize, days: u32 },
    LeftOver(Word<'a>),
    Breaks(Violation),
    WrongClaim { claimed: Benefit, earned: Benefit },
    BetterExists { claimed: Benefit, best: Benefit },
    CheaperExists { cost: Money, least: Money },
}

/// The mistake of each case, if it has one. Output beyond the last case is held against that case,
/// or against a case 1 if the input has none.
pub(crate) fn check<'a>(
    cases: &Cases,
    output: &'a str,
    solver: &mut Solver,
) -> Result<Vec<Option<Mistake<'a>>>, UnprovedCase> {
    let mut words = Words::new(output);
    let mut mistakes: Vec<Option<Mistake>> = Vec::new();
    for case in solved(cases, solver) {
        let (problem, best) = case?;
        // A word that is not this case's benefit is wrong either way. On the line of the last menu,
        // it more likely belongs there.
        let right = best.as_ref().map(|plan| plan.benefit).unwrap_or_default();
        let trails = |word: &Word| !word.starts_line && !opens_case(word);
        if let Some(previous) = mistakes.last_mut()
            && let Some(surplus) =
                words.next_if(|word| trails(word) && benefit(word) != Some(right))
        {
            previous.get_or_insert(Mistake::LeftOver(surplus));
            while words.next_if(trails).is_some() {}
        }
        mistakes.push(check_case(&problem, best.as_ref(), &mut words).err());
    }
    if let Some(surplus) = words.next() {
        let last = mistakes.pop().flatten();
        mistakes.push(last.or(Some(Mistake::LeftOver(surplus))));
    }
    Ok(mistakes)
}

fn check_case<'a>(
    problem: &Problem,
    best: Option<&Plan>,
    words: &mut Words<'a>,
) -> Result<(), Mistake<'a>> {
    let first = words.next().ok_or(Mistake::Missing)?;
    let Some(claimed) = benefit(&first) else {
        while words.next_if(|word| !opens_case(word)).is_some() {}
        return Err(Mistake::UnreadableBenefit(first));
    };
    // Zero means that no menu fits, and none follows, unless zero is the best that a menu earns.
    if claimed == Benefit::default() && best.is_none_or(|best| best.benefit > claimed) {
        return best
            .map_or(Ok(()), |best| Err(Mistake::BetterExists { claimed, best: best.benefit }));
    }

    let plan = read_menu(problem, words)?;
    if let Some(&violation) = plan.violations(problem).first() {
        return Err(Mistake::Breaks(violation));
    }
    if claimed != plan.benefit {
        return Err(Mistake::WrongClaim { claimed, earned: plan.benefit });
    }
    let best = best.expect("this menu fits, so a best one exists");
    match plan.shortfall(best) {
        Some(Shortfall::LessBenefit) => Err(Mistake::BetterExists { claimed, best: best.benefit }),
        Some(Shortfall::HigherCost) => {
            Err(Mistake::CheaperExists { cost: plan.cost, least: best.cost })
        }
        None => Ok(()),
    }
}

fn read_menu<'a>(problem: &Problem, words: &mut Words<'a>) -> Result<Plan, Mistake<'a>> {
    let days = problem.days;
    let listed: Vec<Word> =
        (0..days).map_while(|_| words.next_if(|word| !opens_case(word))).collect();
    let dish = |&word: &Word<'a>| {
        let number = word.value.and_then(|value| value.try_into().ok());
        number.and_then(|number| problem.dish_numbered(number)).ok_or(Mistake::UnreadableDish(word))
    };
    let menu = listed.iter().map(dish).collect::<Result<Vec<_>, _>>()?;
    if menu.len() < days as usize {
        return Err(Mistake::ShortMenu { dishes: menu.len(), days });
    }
    Ok(Plan::score(problem, &menu))
}

fn benefit(word: &Word) -> Option<Benefit> {
    decimal::thousandths(word.text).ok().map(Benefit::from_thousandths)
}

/// Whether the word can only be a benefit, and not a dish.
fn opens_case(word: &Word) -> bool {
    word.text.contains('.') || word.value == Some(0) && word.starts_line && word.ends_line
}

impl fmt::Display for Mistake<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Missing => f.write_str("output missing: it ends before this case"),
            Self::UnreadableBenefit(word) => {
                write!(f, "output unreadable: {word} is not a benefit")
            }
            Self::UnreadableDish(word) => {
                write!(f, "output unreadable: {word} is not the number of a dish, counted from 1")
            }
            Self::ShortMenu { dishes, days } => {
                write!(f, "output missing: the menu covers {dishes} of {days} days")
            }
            Self::LeftOver(word) => write!(f, "output left over after this case, from {word}"),
            Self::Breaks(violation) => violation.fmt(f),
            Self::WrongClaim { claimed, earned } => {
                write!(f, "the benefit claimed is {claimed}, but the menu earns {earned}")
            }
            Self::BetterExists { claimed, best } => {
                write!(f, "a better menu exists, with benefit {best} instead of {claimed}")
            }
            Self::CheaperExists { cost, least } => {
                write!(
                    f,
                    "a cheaper menu exists, with the same benefit for {least} instead of {cost}"
                )
            }
        }
    }
}
