//! The servings that the tree chooses from, one piece for each.
//!
//! The calendar weighs a dish's second serving otherwise than its first. So the servings of equal
//! dishes form a chain, which is taken from its start: each one's first, each one's second, and so
//! on.

mod families;
mod kinds;

use std::collections::HashMap;
use std::iter::successors;
use std::ops::Range;

use fixedbitset::FixedBitSet;

pub(super) use self::families::{Family, Label, families};
pub(super) use self::kinds::Kinds;
use crate::model::{Dish, DishId, Problem, Quota};
use crate::solver::knapsack::{Piece, PieceId, Span, Worth};
use crate::solver::meter::{Halt, Meter};
use crate::solver::search::rows::{Cut, Point, Program};
use crate::solver::servings::worth;

/// Servings that may have the same days. Under a gap they are a kind's. Without one, they are those
/// of one label and one set of equal dishes, and the three labels' sorts stand side by side.
pub(crate) struct Sort {
    pub(crate) days: FixedBitSet,
    /// Between two of them that are of one dish.
    pub(crate) gap: usize,
    pub(crate) quotas: u32,
    pub(crate) label: Label,
    /// The first sort that only quotas on the whole plan can tell from it, which no order changes.
    pub(crate) like: usize,
    pub(crate) chains: Range<usize>,
}

pub(crate) struct Chain {
    pub(crate) sort: usize,
    /// They are equal in everything.
    pub(crate) dishes: Vec<DishId>,
    /// Their ids.
    pub(crate) pieces: Range<usize>,
    /// How many of the pieces `min_servings` demands.
    required: usize,
    pub(crate) each: Worth,
}

#[derive(Default)]
pub(crate) struct Offer {
    pub(crate) sorts: Vec<Sort>,
    pub(crate) chains: Vec<Chain>,
    /// By piece.
    chain_of: Vec<u32>,
    /// The dishes with three labels whose serving limits can bind, with all their pieces.
    limited: Vec<(DishId, Range<usize>)>,
}

impl Offer {
    pub(crate) fn of(
        problem: &Problem,
        families: &[Vec<Family>],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let mut offer = Self::default();
        for of_kind in families {
            // Without a gap, the rules on runs tie the labels of one dish together.
            for alike in of_kind.chunk_by(|_, _| problem.rules.min_gap > 1) {
                let (first, has_runs) = (offer.chain_of.len(), alike[0].has_runs(problem));
                for &label in &Label::ALL[..if has_runs { 3 } else { 1 }] {
                    meter.spend(problem.days as usize)?;
                    let rounds = problem.rounds().count as usize;
                    meter.hold(offer.bytes() + 2 * alike.len() * rounds * size_of::<u32>())?;
                    offer.add_sort(problem, alike, label);
                }
                let (id, pieces) = (alike[0].dishes[0], first..offer.chain_of.len());
                let Dish { min_servings, max_servings, .. } = *problem.dish(id);
                if has_runs && (min_servings > 0 || (max_servings as usize) < pieces.len()) {
                    offer.limited.push((id, pieces));
                }
            }
        }
        if problem.rules.min_gap > 1 {
            let by_day = problem.quota_bits(Quota::names_days);
            let mut firsts = HashMap::new();
            for (index, Sort { days, quotas, like, .. }) in offer.sorts.iter_mut().enumerate() {
                *like = *firsts.entry((&*days, *quotas & by_day)).or_insert(index);
            }
        }
        Ok(offer)
    }

    fn add_sort(&mut self, problem: &Problem, families: &[Family], label: Label) {
        let Family { kind, dishes, .. } = &families[0];
        let (mut days, mut gap) = (kind.days.clone(), problem.rules.min_gap as usize);
        if gap == 1 {
            // Two first days of runs are never neighbours, and two second days have two days
            // between them.
            gap = [2, 3, 1][label as usize];
            let first = Label::on_first_day(problem, dishes[0]);
            for day in kind.days.ones() {
                let run = (0..=day).rev().take(3).take_while(|&it| kind.days[it]).count() - 1;
                let longest = if run == day { run + first as usize } else { run };
                days.set(day, if day == 0 { label == first } else { label as usize <= longest });
            }
        }
        // The most servings that one dish can have.
        let next = |&day: &usize| (day + gap..days.len()).find(|&later| days[later]);
        let room = successors(days.minimum(), next).count();
        let first_chain = self.chains.len();
        for family @ Family { dishes, labels, .. } in families {
            let dish = problem.dish(dishes[0]);
            let each =
                if (label as usize) < *labels { room.min(dish.max_servings as usize) } else { 0 };
            let (start, length) =
                (self.chain_of.len(), (each * dishes.len()).min(problem.days as usize));
            self.chain_of.resize(start + length, self.chains.len() as u32);
            self.chains.push(Chain {
                sort: self.sorts.len(),
                dishes: dishes.clone(),
                pieces: start..start + length,
                required: if family.has_runs(problem) {
                    0
                } else {
                    dish.min_servings as usize * dishes.len()
                },
                each: worth(dish, 1, label.halves()),
            });
        }
        self.sorts.push(Sort {
            days,
            gap,
            quotas: kind.quotas,
            label,
            like: self.sorts.len(),
            chains: first_chain..self.chains.len(),
        });
    }

    /// The serving limits of a dish with three labels, as a cut, if `point` breaks them. A chain
    /// keeps those of the other dishes.
    pub(crate) fn broken_limit(&self, problem: &Problem, point: &Point) -> Option<Cut> {
        self.limited.iter().find_map(|(dish, pieces)| {
            let own = point.iter().filter(|(id, _)| pieces.contains(&(id.0 as usize)));
            let (dish, servings) = (problem.dish(*dish), own.map(|it| it.1).sum::<f64>());
            let limits = [(1, dish.min_servings), (-1, dish.max_servings)];
            let is_broken = |&(sign, limit): &(i32, u32)| {
                f64::from(sign) * (f64::from(limit) - servings) > 0.01
            };
            let (sign, limit) = limits.into_iter().find(is_broken)?;
            let mut weights = vec![0; self.pieces()];
            weights[pieces.clone()].fill(sign.into());
            Some(Cut { weights, span: Span::at_least(i64::from(sign) * i64::from(limit)) })
        })
    }

    pub(crate) fn pieces(&self) -> usize {
        self.chain_of.len()
    }

    /// How many dishes [`Self::broken_limit`] looks at.
    pub(crate) fn limits(&self) -> usize {
        self.limited.len()
    }

    pub(crate) fn chain(&self, piece: PieceId) -> &Chain {
        &self.chains[self.chain_of[piece.0 as usize] as usize]
    }

    /// With no rule yet but `min_servings`.
    pub(crate) fn program(&self, days: u32) -> Program {
        let piece = |(id, &chain): (usize, &u32)| Piece {
            each: self.chains[chain as usize].each,
            servings: 1,
            id: PieceId(id as u32),
        };
        let mut program =
            Program::of_single(self.chain_of.iter().enumerate().map(piece).collect(), days as i32);
        self.chains.iter().for_each(|chain| program.chain(chain.pieces.clone(), chain.required));
        program
    }

    pub(crate) fn bytes(&self) -> usize {
        let days = self.sorts.first().map_or(0, |sort| sort.days.len());
        2 * (size_of_val(&self.chain_of[..])
            + size_of_val(&self.chains[..])
            + size_of_val(&self.sorts[..]))
            + self.sorts.len() * days / 8
    }
}
