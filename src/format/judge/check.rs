//! Judges another program's output.

use std::fmt;

use super::cuts::{Cuts, benefit, dish, ends_within};
use super::words::{Word, Words};
use super::{Cases, UnprovedCase, solved};
use crate::model::{Benefit, Money, Plan, Problem, Violation};
use crate::solver::Solver;

/// What is wrong with the output for one case. It displays with the numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mistake<'a> {
    Missing,
    /// From about this word on, it is not known which words belong to which case.
    NotChecked(Word<'a>),
    UnreadableBenefit(Word<'a>),
    UnreadableDish(Word<'a>),
    ShortMenu {
        dishes: usize,
        days: u32,
    },
    LeftOver(Word<'a>),
    MenuWhereNoneFits(Word<'a>),
    OverBudget {
        cost: Money,
        budget: Money,
    },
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

/// Reports the mistake of each case, if it has one. Output beyond the last case is held against
/// that case, or against a case 1 if the input has none.
pub(crate) fn check<'a>(
    cases: &Cases,
    output: &'a str,
    solver: &mut Solver,
    mut report: impl FnMut(Option<Mistake<'a>>),
) -> Result<(), UnprovedCase> {
    let cuts = Cuts::of(cases, output);
    let mut words = Words::new(output);
    let mut lost = None;
    let mut last_line = 0;
    // It waits for the next case, which may show that it has not ended.
    let mut latest: Option<Option<Mistake>> = None;
    for (case, number) in solved(cases, solver).zip(1..) {
        let (problem, best) = case?;
        let length = if number == cases.len() { usize::MAX } else { cuts.length(&problem, &words) };
        let start = words.clone();
        let line_before = last_line;
        let own = &mut words.by_ref().take(length).inspect(|word| last_line = word.line);
        let mut mistake = lost.or_else(|| check_case(&problem, best.as_ref(), own).err());
        own.for_each(drop);
        let is_doubtful = cuts == Cuts::Unknown && mistake.is_some() && lost.is_none();
        if is_doubtful
            && let Some(first) = start.peek()
            && !ends_within(cases, number, &start, line_before)
        {
            // These words may be wrong only because the case before had too many.
            lost = Some(Mistake::NotChecked(first));
            mistake = if latest.is_some() { lost } else { mistake };
            latest = latest.map(|right| if first.text.contains('.') { right } else { lost });
        }
        latest.replace(mistake).into_iter().for_each(&mut report);
    }
    latest.or(words.next().map(|word| Some(Mistake::LeftOver(word)))).into_iter().for_each(report);
    Ok(())
}

fn check_case<'a>(
    problem: &Problem,
    best: Option<&Plan>,
    words: &mut impl Iterator<Item = Word<'a>>,
) -> Result<(), Mistake<'a>> {
    let first = words.next().ok_or(Mistake::Missing)?;
    let claimed = benefit(&first).ok_or(Mistake::UnreadableBenefit(first))?;
    // Zero means that no menu fits, and none follows, unless zero is the best that a menu earns.
    match best.map(|best| best.benefit) {
        _ if claimed > Benefit::default() => {}
        None => return words.next().map_or(Ok(()), |word| Err(Mistake::MenuWhereNoneFits(word))),
        Some(best) if best > claimed => return Err(Mistake::BetterExists { claimed, best }),
        Some(_) => {}
    }

    let listed = words
        .take(problem.days as usize)
        .map(|word| dish(problem, &word).ok_or(Mistake::UnreadableDish(word)));
    let menu = listed.collect::<Result<Vec<_>, _>>()?;
    if menu.len() < problem.days as usize {
        return Err(Mistake::ShortMenu { dishes: menu.len(), days: problem.days });
    }
    if let Some(word) = words.next() {
        return Err(Mistake::LeftOver(word));
    }
    let plan = Plan::score(problem, &menu);
    if plan.cost > problem.budget {
        return Err(Mistake::OverBudget { cost: plan.cost, budget: problem.budget });
    }
    if claimed != plan.benefit {
        return Err(Mistake::WrongClaim { claimed, earned: plan.benefit });
    }
    let best = best.expect("this menu fits, so a best one exists");
    if plan.benefit < best.benefit {
        Err(Mistake::BetterExists { claimed, best: best.benefit })
    } else if plan.cost > best.cost {
        Err(Mistake::CheaperExists { cost: plan.cost, least: best.cost })
    } else {
        Ok(())
    }
}

impl fmt::Display for Mistake<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Missing => f.write_str("output missing: it ends before this case"),
            Self::NotChecked(word) => {
                write!(
                    f,
                    "not checked: the output goes wrong at or soon after {word}, and lacks the one empty line after each case that would tell the cases apart"
                )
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
            Self::MenuWhereNoneFits(word) => {
                write!(
                    f,
                    "output left over after this case, from {word}: no menu fits, so none may follow"
                )
            }
            Self::OverBudget { cost, budget } => {
                Violation::OverBudget { cost, budget }.phrase().fmt(f)
            }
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
