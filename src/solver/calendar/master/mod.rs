//! The quick way, which is Benders's decomposition: a master problem chooses the best servings that
//! keep some cuts, and the days answer with an order or with another cut.
//!
//! Servings that have neither leave it stuck, and their worth is then its bound.

mod cut;
mod relaxed;
mod seeds;

use fastrand::Rng;

use self::cut::Cut;
use self::relaxed::Relaxed;
use super::days::DayTree;
use super::families::Families;
use super::local;
use super::rules::Calendar;
use super::standing::Standing;
use crate::solver::knapsack::{Incumbent, Scope, Span, Worth};
use crate::solver::meter::{Halt, Meter, Turn};
use crate::solver::search::rows::{self, Branching};

/// The steps for each day of the local search that comes before the linear program. Tuned.
const FIRST_SEARCH: u64 = 1_000;

/// Servings that keep all cuts so far, while the days have not answered.
struct Proposal<'a> {
    /// By family.
    servings: Vec<i64>,
    worth: Worth,
    /// Whether no better ones keep those cuts.
    is_best: bool,
    /// The search for their order, once the local search has failed.
    tree: Option<DayTree<'a>>,
}

pub(super) struct Master<'a> {
    calendar: &'a Calendar<'a>,
    families: &'a Families,
    /// The cuts that some servings have broken, and those that none has yet.
    stated: Vec<Cut>,
    waiting: Vec<Cut>,
    proposal: Option<Proposal<'a>>,
    /// No servings that keep those cuts gain more, unless the menu does.
    most_gain: i64,
    is_stuck: bool,
    rng: Rng,
}

impl<'a> Master<'a> {
    pub(super) fn new(
        calendar: &'a Calendar,
        families: &'a Families,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let (waiting, rng) = (seeds::seeds(calendar, families, meter)?, Rng::with_seed(0));
        Ok(Self {
            calendar,
            families,
            stated: Vec::new(),
            waiting,
            proposal: None,
            most_gain: Worth::GAINS.most,
            is_stuck: false,
            rng,
        })
    }

    pub(super) fn bytes(&self) -> usize {
        let tree = self.proposal.iter().flat_map(|it| &it.tree).map(DayTree::bytes);
        self.stated.iter().chain(&self.waiting).map(Cut::bytes).chain(tree).sum()
    }

    /// Returns `Ok` once the standing is proved, or it is stuck.
    pub(super) fn search(
        &mut self,
        branchings: &[Branching],
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        while !standing.is_proved() && !self.is_stuck {
            let Some(mut proposal) = self.proposal.take() else {
                self.proposal = self.propose(branchings, standing, meter)?;
                continue;
            };
            match self.ask_days(&mut proposal, standing, meter) {
                Ok(Some(cut)) => self.stated.push(cut),
                Ok(None) if proposal.is_best => self.is_stuck = true,
                Ok(None) => return Err(Halt::TurnOver),
                Err(halt) => {
                    self.proposal =
                        Some(proposal).filter(|it| it.is_best && halt == Halt::TurnOver);
                    return Err(halt);
                }
            }
        }
        Ok(())
    }

    /// Whether an order of its servings may exist, which would be the proof.
    pub(super) fn awaits_order(&self, standing: &Standing) -> bool {
        self.proposal.as_ref().is_some_and(|it| !it.worth.beats(standing.bound))
    }

    /// Looks for an order of servings that have had none for a whole turn, from new drafts.
    pub(super) fn restart(&self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        let Some(Proposal { servings, .. }) = &self.proposal else { return Ok(()) };
        let draft = local::valid_draft(self.calendar, self.families, servings, meter)?;
        draft.inspect(|menu| standing.offer(menu));
        Ok(())
    }

    /// Lowers the bound. Returns better servings than the menu's, if it finds some that keep all
    /// cuts.
    fn propose(
        &mut self,
        branchings: &[Branching],
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<Option<Proposal<'a>>, Halt> {
        self.calendar.witness.survives("a cut", |known| {
            let Some(order) = self.families.order(self.calendar.problem, known) else {
                return true;
            };
            let servings = self.families.servings(&order);
            !self
                .stated
                .iter()
                .chain(&self.waiting)
                .any(|cut| cut.is_broken(self.families, &servings))
        });
        let relaxed = Relaxed::of(self.families, &self.stated, meter)?;
        let mut best = Incumbent { worth: standing.worth, portions: Vec::new() };
        let scope = &mut Scope::whole(&mut best, standing.budget, standing.witness);
        scope.cap_gain(self.most_gain);
        // The rest of the turn is for an order of the best so far.
        let steps = meter.steps_left() / 4 * 3;
        let turn = meter
            .turn(steps, |meter| rows::solve(branchings, u64::MAX, &relaxed.program, scope, meter));
        self.most_gain = scope.most_gain();
        standing.lower_bound_to(scope.bound());
        let found = best.worth.beats(standing.worth).then(|| relaxed.servings(&best.portions));
        match turn? {
            Turn::Finished => standing.lower_bound_to(best.worth),
            Turn::Over if found.is_some() => {}
            Turn::Over => return Err(Halt::TurnOver),
            Turn::OutOfMemory | Turn::Passed => return Err(Halt::OutOfMemory),
        }
        let Some(servings) = found else { return Ok(None) };
        let (families, known) = (self.families, self.stated.len());
        meter.spend(self.waiting.len() * (families.list.len() + 4 * families.days))?;
        self.stated.extend(self.waiting.extract_if(.., |cut| cut.is_broken(families, &servings)));
        let (worth, is_best) = (best.worth, turn == Ok(Turn::Finished));
        Ok((self.stated.len() == known).then_some(Proposal {
            servings,
            worth,
            is_best,
            tree: None,
        }))
    }

    /// Offers an order of the servings if they have one, or returns a cut that they break.
    fn ask_days(
        &mut self,
        Proposal { servings, worth, tree, .. }: &mut Proposal<'a>,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<Option<Cut>, Halt> {
        let Self { calendar, families, ref mut rng, .. } = *self;
        let most = if tree.is_none() { FIRST_SEARCH * families.days as u64 } else { u64::MAX };
        let steps = most.min(meter.steps_left() / 3);
        let draft = local::draft(calendar, families, servings, rng);
        meter.spend(local::draft_steps(calendar))?;
        let nearest = local::arrange(calendar, &draft, worth.gain, steps, standing, rng, meter)?;
        if !worth.beats(standing.worth) {
            return Ok(None);
        }
        let tree = match tree {
            Some(tree) => tree,
            None => {
                let fixed: Vec<Span> = servings.iter().map(|&it| Span::only(it)).collect();
                tree.insert(DayTree::near(calendar, families, &fixed, &nearest, meter)?)
            }
        };
        if let Some(multiples) = tree.refute(meter)? {
            let cut = Cut::of(families, multiples, meter)?;
            return Ok(Some(cut).filter(|cut| cut.is_broken(families, servings)));
        }
        tree.next([None; 3], meter)?.inspect(|it| standing.offer(&families.menu(it)));
        Ok(None)
    }
}
