//! The choice of servings under some cuts, as a program for the rows method.

use std::cmp::Reverse;

use super::cut::Cut;
use crate::solver::calendar::families::Families;
use crate::solver::knapsack::{Piece, PieceId, Portion, Progression, Span, Worth};
use crate::solver::meter::{Halt, Meter};
use crate::solver::search::rows::Program;
use crate::solver::servings::Cheaper;

/// Servings of one family that weigh the same in every cut.
struct Share {
    weights: Vec<i64>,
    each: Worth,
    /// How many servings each of the dishes has had before these.
    earlier: usize,
    family: usize,
    servings: i32,
}

/// No cut weighs a dish's later serving above an earlier one, so nothing need hold them in order.
pub(super) struct Relaxed {
    pub(super) program: Program,
    /// A piece joins those that are equal, which stand side by side. Its id is the first's
    /// position.
    shares: Vec<Share>,
    /// By family: the servings that `min_servings` demands.
    settled: Vec<i64>,
}

impl Relaxed {
    pub(super) fn of(families: &Families, cuts: &[Cut], meter: &mut Meter) -> Result<Self, Halt> {
        let settled: Vec<i64> = families.limits().iter().map(|it| it.least).collect();
        let open = families.days as i32 - settled.iter().sum::<i64>() as i32;
        let (mut shares, mut worth) = (Vec::<Share>::new(), Worth::default());
        let mut spans: Vec<i64> = cuts.iter().map(|cut| cut.least).collect();
        for (index, family) in families.list.iter().enumerate() {
            let (Span { least, most }, servings) = (family.servings, family.dishes.len() as i32);
            meter.spend(most as usize * (10 + 4 * cuts.len()))?;
            meter.hold(4 * Program::bytes_for(shares.len(), cuts.len() + 3))?;
            worth += family.each * settled[index] as i32;
            spans
                .iter_mut()
                .zip(cuts)
                .for_each(|(it, cut)| *it -= cut.price(family, settled[index]));
            for earlier in least as usize..most as usize {
                let weights: Vec<i64> =
                    cuts.iter().map(|cut| cut.margin(family, earlier)).collect();
                match shares.last_mut().filter(|it| it.family == index && it.weights == weights) {
                    Some(same) => same.servings += servings,
                    None => {
                        let each = family.each;
                        shares.push(Share { weights, each, earlier, family: index, servings });
                    }
                }
            }
        }
        meter.spend(shares.len() * (20 + cuts.len()))?;
        let rank = |it: &Share| (it.each.cost, Reverse(it.each.gain), it.earlier);
        shares.sort_by(|a, b| (&a.weights, rank(a)).cmp(&(&b.weights, rank(b))));

        let (mut pieces, mut classes, mut position) = (Vec::new(), Vec::new(), 0);
        for class in shares.chunk_by(|a, b| a.weights == b.weights) {
            let (first, mut cheaper) = (pieces.len(), Cheaper::new(open));
            for equal in class.chunk_by(|a, b| a.each == b.each) {
                let (each, servings) = (equal[0].each, equal.iter().map(|it| it.servings).sum());
                if each.gain > cheaper.bar {
                    cheaper.add(each.gain, servings);
                    pieces.push(Piece { each, servings, id: PieceId(position) });
                }
                position += equal.len() as u32;
            }
            classes.extend(Some(first..pieces.len()).filter(|class| !class.is_empty()));
        }
        let mut program = Program::new(pieces, classes, open, worth);
        for (cut, least) in spans.into_iter().enumerate() {
            let weights = program.pieces.iter().map(|it| shares[it.id.0 as usize].weights[cut]);
            // The count of servings is fixed, and they are whole: Chvátal's rounding.
            let scale = Progression::through(weights.clone());
            let span = Span::at_least(scale.times(open.into()).steps_past(least));
            program.add_rule(weights.map(|weight| scale.steps_to(weight)).collect(), span);
        }
        Ok(Self { program, shares, settled })
    }

    /// By family.
    pub(super) fn servings(&self, portions: &[Portion]) -> Vec<i64> {
        let mut of_piece = vec![0; self.shares.len()];
        portions.iter().for_each(|&(PieceId(first), it)| of_piece[first as usize] += it);
        let (mut of_family, mut unplaced) = (self.settled.clone(), 0);
        for (share, servings) in self.shares.iter().zip(of_piece) {
            let placed = share.servings.min(unplaced + servings);
            of_family[share.family] += i64::from(placed);
            unplaced += servings - placed;
        }
        of_family
    }
}
