//! Judges another program's output.
//!
//! A right output is accepted with any white space. The lines serve only to find the next case
//! after a wrong one, so that one mistake is not reported as many.

use std::fmt;

use super::starts::{Starts, opens_case};
use super::words::{Word, Words};
use super::{Cases, UnprovedCase, solved};
use crate::format::decimal;
use crate::model::{Benefit, DishId, Money, Plan, Problem, Shortfall, Violation};
use crate::solver::Solver;

/// What is wrong with the output for one case. It displays with the numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mistake<'a> {
    Missing,
    /// This unreadable word, in an earlier case, leaves it open where this one begins.
    NotChecked(Word<'a>),
    UnreadableBenefit(Word<'a>),
    UnreadableDish(Word<'a>),
    ShortMenu {
        dishes: usize,
        days: u32,
    },
    LeftOver(Word<'a>),
    Breaks(Violation<'a>),
    WrongClaim {
        claimed: Benefit,
        earned: Benefit,
    },
    BetterExists {
        claimed: Benefit,
        best: Benefit,
    },
    CheaperExists {
        cost: Money,
        least: Money,
    },
}

impl<'a> Mistake<'a> {
    /// The word that is no number of the kind that belongs in its place, if there is one.
    fn unreadable(&self) -> Option<Word<'a>> {
        match *self {
            Self::UnreadableBenefit(word) => Some(word),
            Self::UnreadableDish(word) | Self::LeftOver(word) if word.value.is_none() => Some(word),
            _ => None,
        }
    }
}

/// How sure it is that the next word begins the next case.
#[derive(Clone, Copy)]
enum Footing<'a> {
    Sure,
    /// Found again after this word, by counting benefits. A right case confirms it.
    Guessed(Word<'a>),
    Lost(Word<'a>),
}

/// Reports the mistake of each case, if it has one. Output beyond the last case is held against
/// that case, or against a case 1 if the input has none.
pub(crate) fn check<'a>(
    cases: &Cases,
    output: &'a str,
    solver: &mut Solver,
    mut report: impl FnMut(Option<Mistake<'a>>),
) -> Result<(), UnprovedCase> {
    let (mut words, mut starts, mut footing) = (Words::new(output), None, Footing::Sure);
    // The latest case, until it is known whether output is left over after it.
    let mut latest: Option<Option<Mistake>> = None;
    for (case, left) in solved(cases, solver).zip((1..=cases.len()).rev()) {
        let (problem, best) = case?;
        if let Some(mistake) = latest {
            let mut unreadable = mistake.and_then(|it| it.unreadable());
            let surplus = skip_surplus(&mut words, best.as_ref()).map(Mistake::LeftOver);
            report(mistake.or(surplus));
            unreadable = unreadable.or(surplus.and_then(|it| it.unreadable()));
            if let Footing::Guessed(word) = footing {
                footing = if mistake.is_none() { Footing::Sure } else { Footing::Lost(word) };
            }
            let is_lost = matches!(mistake, Some(Mistake::NotChecked(_)));
            if let Some(word) = unreadable.filter(|_| !is_lost) {
                let next = starts.get_or_insert_with(|| Starts::of(output)).below(word.line, left);
                footing = if next.is_some() { Footing::Guessed(word) } else { Footing::Lost(word) };
                words = next.unwrap_or(words);
            }
        }
        let mut check = || check_case(&problem, best.as_ref(), &mut words).err();
        latest = Some(match footing {
            Footing::Sure => check(),
            Footing::Guessed(word) => check().map(|mistake| match mistake {
                Mistake::UnreadableBenefit(_) => mistake,
                _ => Mistake::NotChecked(word),
            }),
            Footing::Lost(word) => Some(Mistake::NotChecked(word)),
        });
    }
    let surplus = words.next().map(Mistake::LeftOver);
    if latest.is_some() || surplus.is_some() {
        report(latest.flatten().or(surplus));
    }
    Ok(())
}

/// Skips what trails the last menu on its line, and returns the first word of it. A word that is
/// not the next case's benefit is wrong either way, and more likely belongs to that menu.
fn skip_surplus<'a>(words: &mut Words<'a>, next_best: Option<&Plan>) -> Option<Word<'a>> {
    let right = next_best.map(|plan| plan.benefit).unwrap_or_default();
    let trails = |word: &Word| !word.starts_line && !opens_case(word);
    let first = words.next_if(|word| trails(word) && benefit(word) != Some(right))?;
    while words.next_if(trails).is_some() {}
    Some(first)
}

fn check_case<'a>(
    problem: &Problem,
    best: Option<&Plan>,
    words: &mut Words<'a>,
) -> Result<(), Mistake<'a>> {
    let first = words.next().ok_or(Mistake::Missing)?;
    let claimed = benefit(&first).ok_or(Mistake::UnreadableBenefit(first))?;
    // Zero means that no menu fits, and none follows, unless zero is the best that a menu earns.
    if claimed == Benefit::default() && best.is_none_or(|best| best.benefit > claimed) {
        return best
            .map_or(Ok(()), |best| Err(Mistake::BetterExists { claimed, best: best.benefit }));
    }

    let plan = read_menu(problem, words)?;
    if plan.cost > problem.budget {
        return Err(Mistake::Breaks(Violation::OverBudget {
            cost: plan.cost,
            budget: problem.budget,
        }));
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
        number
            .and_then(|number| DishId::numbered(number, problem.dishes.len()).ok())
            .ok_or(Mistake::UnreadableDish(word))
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

impl fmt::Display for Mistake<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Missing => f.write_str("output missing: it ends before this case"),
            Self::NotChecked(word) => {
                write!(f, "not checked: after {word} it is not clear where this case begins")
            }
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
