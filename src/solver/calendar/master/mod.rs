//! The quick way, which is Benders's decomposition: a master problem chooses the best servings that
//! keep some cuts, and the places answer with an order or with another cut.
//!
//! Servings that have neither leave it stuck, and their worth is then its bound.

mod cut;
mod initial;
mod relaxed;

use fastrand::Rng;

use self::cut::Cut;
use self::relaxed::Relaxed;
use super::complete::Formulation;
use super::families::Families;
use super::local;
use super::rules::Calendar;
use super::schedule::Search;
use super::schedule::Standing;
use crate::model::Keepers;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::counting::knapsack::{Incumbent, Scope};
use crate::solver::counting::search::rows;
use crate::solver::numbers::{Span, Worth};
use crate::solver::outcome::merit::Merit;

/// The steps for each place of the local search that comes before the linear program. Tuned.
const FIRST_SEARCH: u64 = 1_000;
/// A proposal leaves this part of its turn for an order of the best servings so far. Tuned.
const ORDER_PART: u64 = 4;
/// The part of a turn that the local search may take of the linear program's time. Tuned.
const ARRANGE_PART: u64 = 3;

/// Servings that keep all cuts so far, while the places have not answered.
struct Proposal<'a> {
    /// By family.
    servings: Vec<i64>,
    worth: Worth,
    /// Whether no better ones keep those cuts.
    is_best: bool,
    /// The search for their order, once the local search has failed.
    tree: Option<Formulation<'a>>,
}

pub(super) struct Master<'a> {
    calendar: &'a Calendar<'a>,
    families: &'a Families,
    /// The cuts that some servings have broken.
    stated: Vec<Cut>,
    /// The initial cuts that none has broken yet. `None` before the first turn.
    waiting: Option<Vec<Cut>>,
    proposal: Option<Proposal<'a>>,
    /// No servings that keep those cuts gain more, unless the menu does.
    most_gain: i64,
    is_stuck: bool,
    rng: Rng,
}

impl Search for Master<'_> {
    fn bytes(&self) -> usize {
        let tree = self.proposal.iter().flat_map(|it| &it.tree).map(Formulation::bytes);
        self.cuts().map(Cut::bytes).chain(tree).sum()
    }

    fn advance(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        if self.waiting.is_none() && Mechanism::InitialCuts.is_on() {
            self.waiting = Some(initial::cuts(self.calendar, self.families, meter)?);
        }
        while !standing.is_done() && !self.is_stuck {
            meter.holding(self.bytes(), |meter| self.iterate(standing, meter))?;
        }
        Ok(())
    }
}

impl<'a> Master<'a> {
    pub(super) fn new(calendar: &'a Calendar, families: &'a Families) -> Self {
        Self {
            calendar,
            families,
            stated: Vec::new(),
            waiting: None,
            proposal: None,
            most_gain: Worth::GAINS.most,
            is_stuck: false,
            rng: calendar.problem.rng(),
        }
    }

    fn cuts(&self) -> impl Iterator<Item = &Cut> {
        self.stated.iter().chain(self.waiting.iter().flatten())
    }

    /// Makes a proposal, or has the places answer the one that it has.
    fn iterate(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        let Some(mut proposal) = self.proposal.take() else {
            self.proposal = self.propose(standing, meter)?;
            return Ok(());
        };
        match self.seek_order(&mut proposal, standing, meter) {
            Ok(Some(cut)) => self.stated.push(cut),
            Ok(None) if proposal.is_best => self.is_stuck = true,
            Ok(None) => return Err(Halt::TurnOver),
            Err(halt) => {
                self.proposal = Some(proposal).filter(|it| it.is_best && halt == Halt::TurnOver);
                return Err(halt);
            }
        }
        Ok(())
    }

    /// Lowers the bound. Returns better servings than the menu's, if it finds some that keep all
    /// cuts.
    fn propose(
        &mut self,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<Option<Proposal<'a>>, Halt> {
        self.calendar.witness.survives("a cut", |known| {
            let Some(order) = self.families.order(self.calendar.problem, known) else {
                return true;
            };
            let servings = self.families.servings(&order);
            !self.cuts().any(|cut| cut.is_broken(self.families, &servings))
        });
        let relaxed = Relaxed::of(self.families, &self.stated, meter)?;
        let mut best = Incumbent::NONE;
        best.worth = standing.cutoff.map_or(best.worth, Merit::worth);
        let witness = standing.witness.restated(|known| Some(known.worth()));
        let scope = &mut Scope::whole(&mut best, standing.budget, witness);
        scope.cap_gain(self.most_gain);
        let steps = meter.steps_left() - meter.steps_left() / ORDER_PART;
        let turn = meter.turn(steps, |meter| rows::solve(u64::MAX, &relaxed.program, scope, meter));
        self.most_gain = scope.most_gain();
        standing.lower_bound_to(Some(scope.bound().into()));
        let merit = best.exists().then(|| Merit::from(best.worth));
        let found = (merit > standing.cutoff).then(|| relaxed.servings(&best.portions));
        match turn? {
            Turn::Finished => standing.lower_bound_to(merit),
            Turn::Over if found.is_some() => {}
            Turn::Over => return Err(Halt::TurnOver),
            Turn::OutOfMemory | Turn::Passed => return Err(Halt::OutOfMemory),
        }
        let Some(servings) = found else { return Ok(None) };
        let families = self.families;
        if let Some(waiting) = &mut self.waiting {
            meter.spend(waiting.len() * (families.list.len() + 4 * families.places))?;
            let known = self.stated.len();
            self.stated.extend(waiting.extract_if(.., |cut| cut.is_broken(families, &servings)));
            if self.stated.len() > known {
                return Ok(None);
            }
        }
        let is_best = turn == Ok(Turn::Finished);
        Ok(Some(Proposal { servings, worth: best.worth, is_best, tree: None }))
    }

    /// Offers an order of the servings if they have one, or returns a cut that they break.
    fn seek_order(
        &mut self,
        Proposal { servings, worth, tree, .. }: &mut Proposal<'a>,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<Option<Cut>, Halt> {
        let Self { calendar, families, ref mut rng, .. } = *self;
        let most = if tree.is_none() { FIRST_SEARCH * families.places as u64 } else { u64::MAX };
        let steps = most.min(meter.steps_left() / ARRANGE_PART);
        let draft = local::draft(calendar, families, servings, rng, meter)?;
        let nearest = local::arrange(calendar, &draft, worth.gain, steps, standing, rng, meter)?;
        if standing.cutoff >= Some(Merit::from(*worth)) {
            return Ok(None);
        }
        let tree = match tree {
            Some(tree) => tree,
            None => {
                let fixed: Vec<Span> = servings.iter().map(|&it| Span::only(it)).collect();
                let near = Keepers::of(calendar.problem, &nearest);
                tree.insert(Formulation::near(calendar, families, &fixed, &near, meter)?)
            }
        };
        if let Some(multiples) = tree.refute(meter)? {
            let cut = Cut::of(families, multiples, meter)?;
            return Ok(Some(cut)
                .filter(|cut| Mechanism::Cuts.is_on() && cut.is_broken(families, servings)));
        }
        tree.next([None; 3], meter)?.inspect(|it| standing.offer(&families.menu(&it.order)));
        Ok(None)
    }
}
