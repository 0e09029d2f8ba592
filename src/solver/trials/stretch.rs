//! Stretches the soft totals as little as it can, and finds the best menu then.
//!
//! Each [`Concession`] is made as small as it can be, in their order. A menu at one size is a menu
//! at the next, so that is a bisection. But a trial can be too hard to decide. So the work goes in
//! rounds: the first trial that stays undecided has had the round's patience, and all that come after
//! it share a small part of that. The trials want only a menu. So they leave the end of the time to
//! the real aims, for a good answer at the limit.

use std::cmp::Ordering;

use super::best::{find, find_in_full};
use super::concession::{Conceded, Concession, MenuRank};
use crate::model::{DishId, Plan, Problem};
use crate::solver::control::mechanism::tuned;
use crate::solver::control::meter::{Halt, Meter, Reserve};
use crate::solver::control::trial::Trial;
use crate::solver::control::turns::Round;
use crate::solver::outcome::merit::Aim;
use crate::solver::outcome::{Finding, Limit, Verdict};

// Both are tuned.
/// The steps in which a trial must show a menu in the first round.
const FIRST_PATIENCE: u64 = 10_000_000;
/// After an undecided trial, no other gets more than this part of the patience.
const SIDE_PART: u64 = 8;

/// What a finding speaks of, and how much of that is proved to be needed.
pub(super) struct Settlement {
    pub(super) terms: Conceded,
    /// No menu with as few changes, if they come first, has a smaller stretch. `None` if all totals
    /// are taken as hard.
    pub(super) least_stretch: Option<u8>,
    /// How many concessions are not proved to be the least.
    pub(super) unsettled: usize,
}

impl Settlement {
    pub(super) const HARD: Self = Self { terms: Conceded::NONE, least_stretch: None, unsettled: 0 };
}

/// A menu that keeps the rules at some stretch. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    rank: MenuRank,
    menu: Vec<DishId>,
}

/// Invariant: no menu needs less of the first `settled` concessions than `best` does. Of those that
/// need the same, none needs less than `least` of the next.
struct Bisection<'a> {
    problem: &'a Problem,
    /// The same menus, with only those aims that come before the soft totals.
    plain: Problem,
    previous: Option<&'a [DishId]>,
    concessions: Vec<Concession>,
    best: Option<Candidate>,
    settled: usize,
    least: u32,
    /// What has left a trial of this round undecided.
    doubt: Option<Halt>,
    /// How the latest trial that has no menu ended.
    refusal: Verdict,
}

pub(super) fn search(
    problem: &Problem,
    previous: Option<&[DishId]>,
    meter: &mut Meter,
) -> (Finding<Limit>, Settlement) {
    let first_patience = tuned(FIRST_PATIENCE, 2_000);
    let changes_first = problem.aims.changes_first;
    // Targets that can be met are solved just as hard ones are.
    let unstretched =
        (!changes_first).then(|| find(Trial::of(problem), previous, first_patience, meter));
    let mut refusal = None;
    match unstretched {
        Some(finding) if finding.menu.is_some() => {
            let finding = finding.unless_turn_over().expect("a search with a menu has no end");
            return (finding, Settlement { least_stretch: Some(0), ..Settlement::HARD });
        }
        Some(finding) => refusal = Some(finding.verdict),
        None => {}
    }
    let mut bisection = Bisection::new(problem, previous);
    refusal.into_iter().for_each(|verdict| bisection.note_failure(0, 0, verdict));
    let mut first = refusal.map_or(0, |_| 1);
    for round in (0..).map(Round) {
        bisection.round(first, round.steps(first_patience), meter);
        if let Some(finding) = bisection.finish(meter) {
            return (finding, bisection.settlement());
        }
        bisection.doubt = None;
        first = bisection.least;
    }
    unreachable!("the rounds have no end")
}

impl<'a> Bisection<'a> {
    fn new(problem: &'a Problem, previous: Option<&'a [DishId]>) -> Self {
        let mut bisection = Self {
            problem,
            plain: match problem.aims.changes_first {
                true => problem.for_fewest_changes(),
                false => problem.for_any_menu(),
            },
            previous,
            concessions: Concession::all(problem),
            best: None,
            settled: 0,
            least: 0,
            doubt: None,
            refusal: Verdict::EXHAUSTED,
        };
        let widest = bisection.terms(&[]);
        let valid = previous.filter(|menu| widest.trial(problem).is_kept_by(menu));
        valid.into_iter().for_each(|menu| bisection.offer(menu.to_vec()));
        bisection
    }

    /// Tries each concession that is not settled. The first of them is at least `first`.
    fn round(&mut self, mut first: u32, patience: u64, meter: &mut Meter) {
        for index in self.settled..self.concessions.len() {
            self.bisect(index, std::mem::take(&mut first), patience, meter);
            if self.best.is_none() {
                return;
            }
        }
    }

    /// The answer, under the real aims, unless it takes another round.
    fn finish(&self, meter: &mut Meter) -> Option<Finding<Limit>> {
        let Some(Candidate { rank, menu }) = &self.best else {
            let verdict = match self.doubt {
                Some(halt) if self.least < self.needed(0) => Err(halt.limit()?),
                _ => Ok(self.refusal),
            };
            return Some(Finding { verdict, menu: None, bound: None });
        };
        let limit = match self.settled < self.concessions.len() {
            true => Some(self.doubt.expect("only an undecided trial leaves one open").limit()?),
            false => None,
        };
        let finding = find_in_full(self.terms(&rank.sizes).trial(self.problem), Some(menu), meter);
        Some(Finding { verdict: limit.map_or(finding.verdict, Err), ..finding })
    }

    fn settlement(&self) -> Settlement {
        let sizes = self.best.as_ref().map_or(&[][..], |best| &best.rank.sizes);
        let position = usize::from(self.problem.aims.changes_first);
        let least = match self.settled.cmp(&position) {
            Ordering::Less => 0,
            Ordering::Equal => self.least,
            Ordering::Greater => sizes[position],
        };
        Settlement {
            terms: self.terms(sizes),
            least_stretch: Some(least as u8),
            unsettled: self.concessions.len() - self.settled,
        }
    }

    /// Looks for menus that need less of one concession, though at least `first`.
    fn bisect(&mut self, index: usize, first: u32, patience: u64, meter: &mut Meter) {
        let is_changes = self.concessions[index] == Concession::Changes;
        let mut open = first..self.needed(index);
        while !open.is_empty() && self.doubt != Some(Halt::Stopped) {
            // Any menu comes first, since the later trials start from it. A trial lessens the changes
            // by itself.
            let size = match self.best {
                Some(_) if !is_changes => open.start.midpoint(open.end - 1),
                _ => open.end - 1,
            };
            let Finding { verdict, menu, bound } = self.attempt(index, size, patience, meter);
            match menu {
                Some(menu) => {
                    self.offer(menu);
                    open.end = self.needed(index);
                }
                None => {
                    self.note_failure(index, size, verdict);
                    open.start = size + 1;
                }
            }
            if is_changes && let Some(bound) = bound {
                self.least = self.least.max(self.problem.most_changes() - bound[Aim::Kept] as u32);
                self.doubt = self.doubt.or(verdict.err());
                break;
            }
        }
        if index == self.settled && self.best.is_some() && self.least == self.needed(index) {
            self.settled += 1;
            self.least = 0;
        }
    }

    /// A trial of one concession at `size`, with the earlier ones as the best menu needs them.
    fn attempt(&self, index: usize, size: u32, patience: u64, meter: &mut Meter) -> Finding {
        let earlier = self.best.iter().flat_map(|best| &best.rank.sizes[..index]).copied();
        let terms = self.terms(&Vec::from_iter(earlier.chain([size])));
        meter.record(20 * self.plain.rules.totals.iter().map(|it| it.blocks.len()).sum::<usize>());
        let (steps, reserve) = match (&self.best, self.doubt) {
            (None, _) => (patience, Reserve::None),
            (Some(_), None) => (patience, Reserve::Aims),
            (Some(_), Some(_)) => {
                (patience / (SIDE_PART + self.concessions.len() as u64), Reserve::Aims)
            }
        };
        let start = self.best.as_ref().map(|best| &best.menu[..]).or(self.previous);
        meter.leaving_time(reserve, |meter| {
            meter.within(steps, |meter| find(terms.trial(&self.plain), start, steps, meter))
        })
    }

    /// With these `sizes` of the first concessions. The later ones are left open.
    fn terms(&self, sizes: &[u32]) -> Conceded {
        let least_changes = match &self.best {
            _ if !self.problem.aims.changes_first => 0,
            Some(best) if self.settled > 0 => best.rank.sizes[0],
            _ => self.least,
        };
        Conceded::of(self.problem, &self.concessions, sizes, least_changes)
    }

    /// What the best menu needs of a concession. Without a menu, it is more than there is.
    fn needed(&self, index: usize) -> u32 {
        let beyond = self.concessions[index].widest(self.problem) + 1;
        self.best.as_ref().map_or(beyond, |best| best.rank.sizes[index])
    }

    /// A trial of one concession at `size` has found no menu.
    fn note_failure(&mut self, index: usize, size: u32, verdict: Result<Verdict, Halt>) {
        match verdict {
            Ok(refusal) if index == self.settled => {
                self.least = size + 1;
                self.refusal = refusal;
            }
            Ok(_) => {}
            // More time may still decide something, unless every trial lacks the memory.
            Err(Halt::OutOfMemory) if self.doubt.is_some() => {}
            Err(halt) => self.doubt = Some(halt),
        }
    }

    /// # Panics
    /// The menu breaks the invariant. That is a bug, and must not become an answer.
    fn offer(&mut self, menu: Vec<DishId>) {
        let rank = MenuRank::of(self.problem, &Plan::score(self.problem, &menu));
        let sizes = &rank.sizes;
        let settled = self.best.iter().flat_map(|best| &best.rank.sizes[..self.settled]);
        let is_possible = sizes.iter().ge(settled.chain([&self.least]).take(sizes.len()));
        assert!(is_possible, "a menu beats a proved bound");
        let candidate = Candidate { rank, menu };
        if self.best.as_ref().is_none_or(|best| candidate < *best) {
            self.best = Some(candidate);
        }
    }
}
