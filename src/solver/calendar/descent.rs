//! Leads a search on [days](super::days) to a proof: first of the gain, and then of the cost.

use fastrand::Rng;

use super::days::{Aim, DayTree, Grain};
use super::families::Families;
use super::local;
use super::rules::Calendar;
use super::standing::Standing;
use crate::solver::knapsack::{Incumbent, Span, Worth};
use crate::solver::meter::{Halt, Meter};

/// The steps for each day that the local search, and then the tree, may take to order the cells of
/// a solution. Tuned.
const ORDERING: [u64; 2] = [1_000, 20_000];

pub(super) struct Descent<'a> {
    calendar: &'a Calendar<'a>,
    families: &'a Families,
    grain: Grain,
    tree: Option<DayTree<'a>>,
    /// The best solution for which no order was found. It bounds the menus all the same.
    unordered: Worth,
    /// Of the latest menu that the tree knows.
    offered: Worth,
}

impl<'a> Descent<'a> {
    pub(super) fn new(calendar: &'a Calendar, families: &'a Families, grain: Grain) -> Self {
        Self {
            calendar,
            families,
            grain,
            tree: None,
            unordered: Incumbent::NONE.worth,
            offered: Incumbent::NONE.worth,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.tree.as_ref().map_or(0, DayTree::bytes)
    }

    /// Returns `Ok` once the standing is proved. After a halt it can go on.
    pub(super) fn search(
        &mut self,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let Self { calendar, families, .. } = *self;
        while !standing.is_proved() {
            let known = self.unordered.or_better(standing.worth);
            if !standing.bound.beats(known) {
                // The best choice of cells has no order, so the cells become finer.
                *self = Self::new(
                    calendar,
                    families,
                    Grain { tray: self.grain.tray, ..Grain::exact(calendar) },
                );
                continue;
            }
            let (aim, gain, cost) = match known.gain {
                gain if standing.bound.gain > gain.max(families.least_gain()) => {
                    (Aim::Gain, gain + 1, standing.budget)
                }
                gain @ 0.. => (Aim::Savings, gain, known.cost - 1),
                _ => (Aim::Savings, 0, standing.budget),
            };
            let tree = match self.tree.take().and_then(|tree| tree.turned_to(aim)) {
                Some(tree) => tree,
                None => {
                    let best: Vec<_> = standing.menu.iter().flatten().copied().map(Some).collect();
                    DayTree::new(
                        (calendar, families),
                        &families.limits(),
                        &best,
                        (aim, self.grain),
                        meter,
                    )?
                }
            };
            let tree = self.tree.insert(tree);
            if let Some(menu) = standing.menu.as_ref().filter(|_| standing.worth != self.offered) {
                self.offered = standing.worth;
                families.order(calendar.problem, menu).inspect(|order| tree.suggest(order));
            }
            let found = tree.next([Some(gain), Some(-cost), None], meter);
            let bound = match (aim, tree.bound()) {
                (_, None) if aim == Aim::Savings || known.gain < 0 => known,
                (Aim::Gain, most) => Worth { cost: 0, gain: most.unwrap_or(0).max(known.gain) },
                (_, most) => Worth { cost: -most.unwrap_or(0), ..standing.bound },
            };
            standing.lower_bound_to(bound.or_better(known));
            standing.void_day = standing.void_day.or(tree.void_day());
            if let Some(order) = found? {
                self.offer(&order, standing, meter)?;
            }
        }
        Ok(())
    }

    /// `order` has the family of each day. Within a cell it may break rules.
    fn offer(
        &mut self,
        order: &[usize],
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let Self { calendar, families, .. } = *self;
        let menu = families.menu(order);
        if self.grain.cell == Grain::exact(calendar).cell {
            standing.offer(&menu);
            return Ok(());
        }
        let worth = order.iter().fold(Worth::default(), |sum, &it| sum + families.list[it].each);
        let [local, tree] = ORDERING.map(|steps| steps * order.len() as u64);
        local::arrange(
            calendar,
            &menu,
            worth.gain,
            local,
            standing,
            &mut Rng::with_seed(0),
            meter,
        )?;
        if worth.beats(standing.worth) {
            let servings = families.servings(order);
            let (fixed, near) = (
                Vec::from_iter(servings.into_iter().map(Span::only)),
                Vec::from_iter(menu.into_iter().map(Some)),
            );
            meter.turn(tree, |meter| {
                let mut tree = DayTree::near(calendar, families, &fixed, &near, meter)?;
                tree.next([None; 3], meter)?.inspect(|it| standing.offer(&families.menu(it)));
                Ok(())
            })?;
        }
        self.unordered = worth;
        Ok(())
    }
}
