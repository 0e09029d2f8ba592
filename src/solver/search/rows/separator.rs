//! Rules that are too many to be rows, and come in as cuts once a relaxation breaks them.

use std::cell::RefCell;
use std::rc::Rc;

use super::linear::objective::Objective;
use super::linear::program::Program;
use super::linear::simplex::Simplex;
use crate::solver::knapsack::{PieceId, Scope, Span};
use crate::solver::meter::{Halt, Meter};

/// A value this near a whole number is taken for it.
pub(crate) const WHOLE: f64 = 1e-6;

/// A sum over all the servings, settled ones too, that lies within `span` for every menu.
pub(crate) struct Cut {
    /// By the id of the piece.
    pub(crate) weights: Vec<i64>,
    pub(crate) span: Span,
}

/// The servings of a relaxation, settled ones too. In the list, the entries for one piece add up.
pub(crate) type Point = [(PieceId, f64)];

pub(crate) fn is_whole(point: &Point) -> bool {
    point.iter().all(|(_, value)| (value - (value + 0.5) as i64 as f64).abs() <= WHOLE)
}

pub(crate) enum Answer {
    /// The point breaks these.
    Cuts(Vec<Rc<Cut>>),
    /// No better menu has all of these pieces, each of one serving, and the point has them.
    Nogood(Vec<PieceId>),
    /// Never for a whole point that is a better menu, unless that has been offered to the scope.
    Nothing,
}

/// With one, a tree offers no menu itself, since only the separator knows all the rules.
pub(crate) trait Separator {
    fn separate(
        &mut self,
        point: &Point,
        is_root: bool,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<Answer, Halt>;
}

/// Trees within trees share one.
pub(crate) type Shared<'a> = &'a RefCell<dyn Separator + 'a>;

impl Program {
    /// What the simplex method has found, within the spans.
    pub(super) fn point(&self, simplex: &Simplex) -> Vec<(PieceId, f64)> {
        let open = self.pieces.iter().zip(&self.spans).enumerate().map(|(index, (piece, span))| {
            (piece.id, simplex.value(index).min(span.most as f64).max(span.least as f64))
        });
        let settled = self.portions.iter().map(|&(id, servings)| (id, servings.into()));
        open.filter(|it| it.1 > WHOLE).chain(settled).collect()
    }

    pub(super) fn add_cut(&mut self, Cut { weights, span }: &Cut, simplex: &mut Simplex) {
        let weight = |id: PieceId| weights[id.0 as usize];
        let settled = self.portions.iter().map(|&(id, servings)| weight(id) * i64::from(servings));
        let span = span.less(settled.sum());
        self.add_row(self.pieces.iter().map(|piece| weight(piece.id)).collect(), span);
        simplex.add_row(&self.rows[self.rows.len() - 1]);
    }
}

/// Multipliers that seem to show that not even a relaxation keeps the rules, as Farkas's lemma has
/// them. There is one for each cut, in the order in which they came. Nothing here is proved.
pub(crate) fn refute(
    mut program: Program,
    mut separate: impl FnMut(&Point, &mut Meter) -> Result<Vec<Cut>, Halt>,
    meter: &mut Meter,
) -> Result<Option<Vec<f64>>, Halt> {
    let (mut simplex, own) = (Simplex::new(&program, Objective::Feasibility), program.rows.len());
    let mut cuts = separate(&[], meter)?;
    while !cuts.is_empty() {
        for cut in cuts {
            meter.hold(2 * program.bytes())?;
            meter.spend(program.len() + program.cells() / 64)?;
            program.add_cut(&cut, &mut simplex);
        }
        let row = simplex.solve(&program.spans, meter)?;
        if row != Objective::Feasibility.row() {
            let mut multipliers = vec![0.0; program.rows.len()];
            for (row, multiplier) in simplex.multipliers(row) {
                multipliers[row] = multiplier / program.rows[row].unit as f64;
            }
            return Ok(Some(multipliers.split_off(own)));
        }
        cuts = separate(&program.point(&simplex), meter)?;
    }
    Ok(None)
}
