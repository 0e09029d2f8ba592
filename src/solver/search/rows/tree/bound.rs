//! Prunes and tightens a node, by nothing but its certificate and its separator's answers.

use super::Tree;
use crate::solver::knapsack::{PieceId, Scope};
use crate::solver::meter::{Halt, Meter};
use crate::solver::search::rows::linear::simplex::Simplex;
use crate::solver::search::rows::separator::Answer;

/// A node takes no more rounds of cuts than this, so that rounding errors cannot hold it for ever.
const MAX_CUTS: usize = 200;
/// The simplex method starts afresh after so many.
const MAX_PIVOTS: usize = 2_000;

impl Tree<'_> {
    /// Tightens the node's spans by its relaxation, and that by cuts. Returns whether it may hold a
    /// better menu.
    pub(crate) fn bound(&mut self, scope: &mut Scope, meter: &mut Meter) -> Result<bool, Halt> {
        let Some(separator) = self.strategy.separator else { return self.relax(scope, meter) };
        self.culprit = None;
        for _ in 0..MAX_CUTS {
            // A search holds the tree's bytes already, and a root's bound does not.
            let bytes = if self.is_root { self.bytes() } else { 0 };
            meter.hold(bytes)?;
            if !self.relax(scope, meter)? {
                return Ok(false);
            }
            let (point, before) = (self.program.point(&self.simplex), scope.incumbent().worth);
            let separate = |meter: &mut Meter| {
                separator.borrow_mut().separate(&point, self.is_root, scope, meter)
            };
            let cuts = match meter.holding(bytes, separate)? {
                Answer::Cuts(cuts) => cuts,
                Answer::Nogood(pieces) => {
                    let is_open = |id: &PieceId| {
                        let piece = self.program.pieces.iter().position(|piece| piece.id == *id)?;
                        (self.program.spans[piece].width() > 0).then_some(piece)
                    };
                    self.culprit = pieces.iter().find_map(is_open);
                    return Ok(self.culprit.is_some());
                }
                // The relaxation may have become the incumbent.
                Answer::Nothing if scope.incumbent().worth != before => continue,
                Answer::Nothing => return Ok(true),
            };
            for cut in cuts {
                meter.spend(self.program.len() + self.program.cells() / 64)?;
                self.program.add_cut(&cut, &mut self.simplex);
            }
        }
        Ok(true)
    }

    fn relax(&mut self, scope: &Scope, meter: &mut Meter) -> Result<bool, Halt> {
        self.objective.demand(&mut self.program, scope);
        self.program.follow_chains(|variable, span| self.trail.push((variable, span)));
        if self.program.is_void() {
            return Ok(false);
        }
        if self.simplex.pivots > MAX_PIVOTS {
            self.simplex = Simplex::new(&self.program, self.objective);
        }
        let row = self.simplex.solve(&self.program.spans, meter)?;
        meter.spend(40 + 4 * self.program.pieces.len() + self.program.cells() / 4)?;
        self.equation.set(&self.program, self.simplex.multipliers(row));
        let undo = |variable, span| self.trail.push((variable, span));
        Ok(self.equation.tighten(&mut self.program.spans, undo))
    }
}
