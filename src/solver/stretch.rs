//! Finds the least stretch of the soft totals at which there is a menu, and the best menu there.
//!
//! Every menu at one stretch is a menu at the next, so this is a bisection. But a stretch can be
//! too hard to decide. Each gets only so many steps, and more in the next round.

use super::best::find;
use super::meter::{Halt, Meter};
use super::outcome::{Finding, Limit};
use super::turns::Round;
use super::ways::Ways;
use crate::model::{DishId, FULL_STRETCH, Problem};

/// The steps in which a stretch must show a menu in the first round. Tuned.
const FIRST_PATIENCE: u64 = 10_000_000;

pub(super) struct Stretched {
    /// No smaller stretch has a menu.
    pub(super) least: u8,
    /// The stretch that the finding speaks of.
    pub(super) percent: u8,
    pub(super) finding: Finding<Limit>,
}

/// Leaves `problem` at the stretch of the result.
pub(super) fn search(ways: Ways, problem: &mut Problem, meter: &mut Meter) -> Stretched {
    // The least stretch that has shown a menu, and the best menu there.
    let (mut least, mut known): (u8, Option<(u8, Vec<DishId>)>) = (0, None);
    for percent in
        (0..=FULL_STRETCH).take_while(|_| !problem.rules.previous.is_empty()).collect::<Vec<_>>()
    {
        problem.stretch_to(percent);
        known = known.or_else(|| Some((percent, problem.previous_menu()?)));
    }
    let ended = |least, percent, finding: Finding| {
        let finding =
            finding.unless_turn_over().expect("a search that has a menu goes on to a limit");
        Stretched { least, percent, finding }
    };
    for round in (0..).map(Round) {
        let patient = Ways { patience: round.steps(FIRST_PATIENCE), ..ways };
        let own = known.take_if(|it| it.0 == least).map(|it| it.1);
        problem.stretch_to(least);
        let finding = find(patient, problem, own.as_deref(), meter);
        let mut halt = finding.verdict.as_ref().err().copied();
        if finding.menu.is_some() || halt.is_none() && least == FULL_STRETCH {
            return ended(least, least, finding);
        }
        let (mut low, mut any_menu) = (least + 1, problem.without_aims());
        least += u8::from(halt.is_none());
        while let high = known.as_ref().map_or(FULL_STRETCH + 1, |it| it.0)
            && low < high
            && halt != Some(Halt::Stopped)
        {
            let percent = low.midpoint(high);
            any_menu.stretch_to(percent);
            match find(patient, &any_menu, None, meter) {
                Finding { menu: Some(menu), .. } => known = Some((percent, menu)),
                Finding { verdict: Ok(_), .. } => {
                    (low, least) = (percent + 1, FULL_STRETCH.min(percent + 1))
                }
                Finding { verdict: Err(why), .. } => {
                    (low, halt) = (percent + 1, halt.max(Some(why)))
                }
            }
        }
        let halt = halt.unwrap_or(Halt::TurnOver);
        let Some((percent, menu)) = known.take_if(|it| it.0 > least) else {
            if halt == Halt::TurnOver || known.is_some() {
                continue;
            }
            return ended(least, least, Finding { verdict: Err(halt), ..finding });
        };
        // A smaller stretch is undecided, so this menu may be the answer at the limit.
        problem.stretch_to(percent);
        let finding =
            meter.within(patient.patience, |meter| find(ways, problem, Some(&menu), meter));
        match meter.review().err().unwrap_or(halt) {
            Halt::TurnOver => known = finding.menu.map(|menu| (percent, menu)),
            halt => {
                return ended(least, percent, Finding { verdict: Err(halt), ..finding });
            }
        }
    }
    unreachable!("the rounds have no end")
}
