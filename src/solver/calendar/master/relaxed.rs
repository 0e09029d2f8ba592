//! The choice of servings under some cuts, as a program for the rows method.

use std::cmp::Reverse;

use super::cut::Cut;
use crate::solver::calendar::families::Families;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::Portion;
use crate::solver::counting::search::rows::Program;
use crate::solver::counting::servings::{Cheaper, Slice, deal, join};
use crate::solver::numbers::{OpenSpan, Progression, Span, Worth};

/// Servings of one family that weigh the same in every cut. The owner is how many servings each of
/// its dishes has had before these, and its position. The mark has the weights.
type FamilySlice = Slice<(usize, usize), Vec<i64>>;

/// Neither a cut nor a fade values a dish's later serving above an earlier one, so nothing need hold them in order.
pub(super) struct Relaxed {
    pub(super) program: Program,
    slices: Vec<FamilySlice>,
    /// By family: the servings that `min_servings` demands.
    settled: Vec<i64>,
}

impl Relaxed {
    pub(super) fn of(families: &Families, cuts: &[Cut], meter: &mut Meter) -> Result<Self, Halt> {
        let settled: Vec<i64> = families.limits().iter().map(|it| it.least).collect();
        let open = families.places as i32 - settled.iter().sum::<i64>() as i32;
        let mut slices: Vec<FamilySlice> = Vec::new();
        let mut worth = Worth::default();
        let mut spans: Vec<i64> = cuts.iter().map(|cut| cut.least).collect();
        for (index, family) in families.list.iter().enumerate() {
            let Span { least, most } = family.servings;
            let servings = family.dishes.len() as i32;
            meter.spend(most as usize * (10 + 4 * cuts.len()))?;
            meter.hold(4 * Program::bytes_for(slices.len(), cuts.len() + 3))?;
            (0..least as usize).for_each(|earlier| worth += family.worth(earlier) * servings);
            spans
                .iter_mut()
                .zip(cuts)
                .for_each(|(it, cut)| *it -= cut.price(family, settled[index]));
            for earlier in least as usize..most as usize {
                let weights: Vec<i64> =
                    cuts.iter().map(|cut| cut.margin(family, earlier)).collect();
                let each = family.worth(earlier);
                let is_same = |it: &&mut FamilySlice| {
                    (it.owner.1, it.each, &it.mark) == (index, each, &weights)
                };
                match slices.last_mut().filter(is_same) {
                    Some(same) => same.servings += servings,
                    None => {
                        slices.push(Slice {
                            each,
                            servings,
                            owner: (earlier, index),
                            mark: weights,
                        });
                    }
                }
            }
        }
        meter.spend(slices.len() * (20 + cuts.len()))?;
        let rank = |it: &FamilySlice| (it.each.cost, Reverse(it.each.gain), it.owner.0);
        slices.sort_by(|a, b| (&a.mark, rank(a)).cmp(&(&b.mark, rank(b))));

        let mut pieces = Vec::new();
        let mut classes = Vec::new();
        let mut position = 0;
        for class in slices.chunk_by(|a, b| a.mark == b.mark) {
            let first = pieces.len();
            let mut cheaper = Cheaper::new(open);
            for piece in join(class, position) {
                if piece.each.gain > cheaper.bar {
                    cheaper.add(piece.each.gain, piece.servings);
                    pieces.push(piece);
                }
            }
            position += class.len();
            classes.extend(Some(first..pieces.len()).filter(|class| !class.is_empty()));
        }
        let mut program = Program::new(pieces, classes, open, worth);
        let mut rules: Vec<(Vec<i64>, OpenSpan)> = Vec::new();
        for (cut, least) in spans.into_iter().enumerate() {
            let weights = program.pieces.iter().map(|it| slices[it.id.0 as usize].mark[cut]);
            // The count of servings is fixed, and they are whole: Chvátal's rounding.
            let scale = Progression::through(weights.clone());
            let least = scale.times(open.into()).ticks_past(least);
            let weights: Vec<i64> = weights.map(|weight| scale.ticks_to(weight)).collect();
            // All bounds of one sum are one rule, which shows whether it is narrow.
            let heaviest = weights.iter().copied().fold(0, i64::max);
            let opposite: Vec<i64> = weights.iter().map(|weight| heaviest - weight).collect();
            let span = OpenSpan::at_least(least);
            match rules.iter_mut().find(|rule| rule.0 == weights || rule.0 == opposite) {
                Some((own, both)) if *own == weights => *both = both.and(span),
                Some((_, both)) => {
                    *both = both.and(span.less(heaviest * i64::from(open)).times(-1))
                }
                None => rules.push((weights, span)),
            }
        }
        rules.into_iter().for_each(|(weights, span)| _ = program.add_rule(weights, span));
        Ok(Self { program, slices, settled })
    }

    /// By family.
    pub(super) fn servings(&self, portions: &[Portion]) -> Vec<i64> {
        let mut of_family = self.settled.clone();
        deal(&self.slices, portions, |slice, servings| {
            of_family[slice.owner.1] += i64::from(servings)
        });
        of_family
    }
}
