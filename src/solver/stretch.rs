//! Stretches the soft totals as little as it can, and finds the best menu then.
//!
//! Each [`Concession`] is made as small as it can be, in their order. A menu at one size is a menu
//! at the next, so that is a bisection. But a trial can be too hard to decide. So the work goes in
//! rounds: the first trial that stays undecided has had the round's patience, and all that come after
//! it share a small part of that, so that there is a good menu to answer with at a limit.

use std::cmp::Reverse;

use super::best::{find, find_in_full};
use super::control::meter::{Halt, Meter};
use super::control::turns::Round;
use super::merit::Merit;
use super::outcome::{Finding, Limit, Verdict};
use crate::model::{DishId, FULL_STRETCH, Plan, Problem, Total};

// Both are tuned.
/// The steps in which a trial must show a menu in the first round.
const FIRST_PATIENCE: u64 = 10_000_000;
/// After an undecided trial, no other gets more than this part of the patience.
const SIDE_PART: u64 = 8;

pub(super) struct Stretched {
    /// The problem that the finding speaks of.
    pub(super) problem: Problem,
    pub(super) finding: Finding<Limit>,
    /// No smaller stretch has a menu.
    pub(super) least: u8,
    /// Whether each concession is proved to be the least.
    pub(super) is_settled: bool,
}

/// How far some of the soft bounds give way.
#[derive(Clone, Copy)]
enum Concession {
    /// The percent for all of them.
    All,
    /// The percent for the total at this position.
    Total(usize),
    /// 1 if this block of that total is stretched at all, and else 0.
    Block(usize, usize),
}

impl Concession {
    /// In the order in which they are settled.
    fn all(problem: &Problem) -> Vec<Self> {
        let totals = problem.rules.totals.iter().enumerate();
        let spared = totals.filter(|(_, total)| total.is_soft && problem.rules.spares_bounds);
        let blocks = spared.clone().flat_map(|(index, total)| {
            (0..total.blocks.len()).map(move |it| Self::Block(index, it))
        });
        [Self::All].into_iter().chain(spared.map(|it| Self::Total(it.0))).chain(blocks).collect()
    }
}

/// A menu that keeps the rules at some stretch. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// By concession: the size that it needs.
    sizes: Vec<u8>,
    merit: Reverse<Merit>,
    menu: Vec<DishId>,
}

/// Invariant: no menu needs less of the first `settled` concessions than `best` does. Of those that
/// need the same, none needs less than `least` of the next.
struct Bargain {
    problem: Problem,
    /// The same, where any menu will do.
    aimless: Problem,
    concessions: Vec<Concession>,
    best: Option<Candidate>,
    settled: usize,
    least: u8,
    /// What has left a trial of this round undecided.
    doubt: Option<Halt>,
    /// How the latest trial that has no menu ended.
    refusal: Verdict,
}

/// `problem` is at the full stretch.
pub(super) fn search(problem: Problem, meter: &mut Meter) -> Stretched {
    let mut bargain = Bargain::new(problem);
    for round in (0..).map(Round) {
        if let Some(finding) = bargain.round(round.steps(FIRST_PATIENCE), meter) {
            let least = match &bargain.best {
                Some(best) if bargain.settled > 0 => best.sizes[0],
                _ => bargain.least,
            };
            let is_settled = bargain.doubt.is_none();
            return Stretched { problem: bargain.problem, finding, least, is_settled };
        }
    }
    unreachable!("the rounds have no end")
}

impl Bargain {
    fn new(problem: Problem) -> Self {
        let previous = problem.previous_menu().filter(|menu| problem.is_kept_by(menu));
        let mut bargain = Self {
            aimless: problem.without_aims(),
            concessions: Concession::all(&problem),
            problem,
            best: None,
            settled: 0,
            least: 0,
            doubt: None,
            refusal: Verdict::EXHAUSTED,
        };
        previous.into_iter().for_each(|menu| bargain.offer(menu));
        bargain
    }

    /// Returns the answer, unless it takes another round.
    fn round(&mut self, patience: u64, meter: &mut Meter) -> Option<Finding<Limit>> {
        self.doubt = None;
        let mut first = self.least;
        // Targets that can be met are solved just as hard ones are.
        if self.settled == 0 && self.least == 0 {
            self.problem.stretch(|_, _| 0);
            let finding = find(&self.problem, self.start().as_deref(), patience, meter);
            if finding.menu.is_some() {
                return finding.unless_turn_over();
            }
            self.note_failure(0, 0, finding.verdict);
            first = 1;
        }
        for index in self.settled..self.concessions.len() {
            self.bisect(index, std::mem::take(&mut first), patience, meter);
            if self.best.is_none() {
                return self.without_menu();
            }
        }

        let Candidate { sizes, menu, .. } = self.best.as_ref()?;
        concede(&mut self.problem, &self.concessions, sizes);
        self.doubt.take_if(|_| self.settled == self.concessions.len());
        let Some(doubt) = self.doubt else {
            assert_eq!(self.settled, self.concessions.len());
            return Some(find_in_full(&self.problem, Some(menu), meter));
        };
        let finding = meter
            .within(patience / SIDE_PART, |meter| find(&self.problem, Some(menu), u64::MAX, meter));
        finding.menu.iter().for_each(|menu| self.offer(menu.clone()));
        let verdict = Err(meter.review().err().unwrap_or(doubt));
        Finding { verdict, ..finding }.unless_turn_over()
    }

    /// Looks for menus that need less of one concession, though at least `first`.
    fn bisect(&mut self, index: usize, first: u8, patience: u64, meter: &mut Meter) {
        let mut open = first..self.needed(index);
        while !open.is_empty() && self.doubt != Some(Halt::Stopped) {
            // Any menu comes first, since the later trials start from it.
            let size =
                if self.best.is_some() { open.start.midpoint(open.end - 1) } else { FULL_STRETCH };
            let mut sizes = self.best.as_ref().map_or(vec![0], |it| it.sizes[..=index].to_vec());
            sizes[index] = size;
            concede(&mut self.aimless, &self.concessions, &sizes);
            meter.record(
                20 * self.aimless.rules.totals.iter().map(|it| it.blocks.len()).sum::<usize>(),
            );
            let steps = match self.doubt {
                Some(_) if self.best.is_some() => {
                    patience / (SIDE_PART + self.concessions.len() as u64)
                }
                _ => patience,
            };
            let start = self.start();
            let trial =
                meter.within(steps, |meter| find(&self.aimless, start.as_deref(), steps, meter));
            match trial.menu {
                Some(menu) => {
                    self.offer(menu);
                    open.end = self.needed(index);
                }
                None => {
                    self.note_failure(index, size, trial.verdict);
                    open.start = size + 1;
                }
            }
        }
        if index == self.settled && self.best.is_some() && self.least == self.needed(index) {
            self.settled += 1;
            self.least = 0;
        }
    }

    /// What the best menu needs of a concession. Without a menu, it is more than there is.
    fn needed(&self, index: usize) -> u8 {
        self.best.as_ref().map_or(FULL_STRETCH + 1, |best| best.sizes[index])
    }

    fn start(&self) -> Option<Vec<DishId>> {
        self.best.as_ref().map(|best| best.menu.clone()).or_else(|| self.problem.previous_menu())
    }

    /// A trial of one concession at `size` has found no menu.
    fn note_failure(&mut self, index: usize, size: u8, verdict: Result<Verdict, Halt>) {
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

    /// The end of a round that has found no menu at any stretch.
    fn without_menu(&mut self) -> Option<Finding<Limit>> {
        self.problem.stretch(|_, _| FULL_STRETCH);
        let verdict = match self.doubt {
            Some(halt) if self.least <= FULL_STRETCH => Err(halt),
            _ => Ok(self.refusal),
        };
        Finding { verdict, menu: None, bound: None }.unless_turn_over()
    }

    /// # Panics
    /// The menu breaks the invariant. That is a bug, and must not become an answer.
    fn offer(&mut self, menu: Vec<DishId>) {
        let plan = Plan::score(&self.problem, &menu);
        let percents = |total: &Total| match total.is_soft {
            true => plan.stretches(total).map(|it| it.expect("a stretch holds the menu")).collect(),
            false => Vec::new(),
        };
        let percents: Vec<Vec<u8>> = self.problem.rules.totals.iter().map(percents).collect();
        let size = |&concession: &Concession| match concession {
            Concession::All => percents.iter().flatten().copied().fold(0, u8::max),
            Concession::Total(total) => percents[total].iter().copied().fold(0, u8::max),
            Concession::Block(total, block) => percents[total][block].min(1),
        };
        let sizes: Vec<u8> = self.concessions.iter().map(size).collect();
        let settled = self.best.iter().flat_map(|best| &best.sizes[..self.settled]);
        let is_possible = sizes.iter().ge(settled.chain([&self.least]).take(sizes.len()));
        assert!(is_possible, "a menu beats a proved bound");
        let merit = Reverse(Merit::of_plan(&self.problem, &plan));
        let candidate = Candidate { sizes, merit, menu };
        if self.best.as_ref().is_none_or(|best| candidate < *best) {
            self.best = Some(candidate);
        }
    }
}

/// Stretches `problem` by the `sizes` of the first concessions. The later ones are left open.
fn concede(problem: &mut Problem, concessions: &[Concession], sizes: &[u8]) {
    let totals = problem.rules.totals.iter();
    let mut percents: Vec<Vec<u8>> = totals.map(|it| vec![sizes[0]; it.blocks.len()]).collect();
    for (&concession, &size) in concessions.iter().zip(sizes) {
        match concession {
            Concession::Total(total) => percents[total].fill(size),
            Concession::Block(total, block) if size == 0 => percents[total][block] = 0,
            Concession::All | Concession::Block(..) => {}
        }
    }
    problem.stretch(|total, block| percents[total][block]);
}
