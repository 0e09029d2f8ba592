//! What the days tell the servings: [`prices`] give a cut, and come from [`seeds()`] or from the
//! program over the [`days`].

mod counts;
mod days;
mod prices;
mod seeds;

use std::rc::Rc;

pub(super) use self::counts::{Count, of_calendar as counts};
pub(super) use self::days::Spreading;
pub(super) use self::seeds::seeds;
use crate::solver::search::rows::{Cut, Point};

/// A cut counts as broken if it is missed by this part of its largest weight.
const BROKEN: f64 = 1e-3;

/// Every cut so far, with the size of its largest weight. Trees come and go, and take those they
/// need.
#[derive(Default)]
pub(super) struct Pool(Vec<(Rc<Cut>, f64)>);

impl Pool {
    pub(super) fn add(&mut self, cut: Cut) {
        let unit = cut.weights.iter().fold(1, |unit, weight| weight.abs().max(unit));
        self.0.push((Rc::new(cut), unit as f64));
    }

    /// Keeps the cut only if `point` breaks it, and returns it then.
    pub(super) fn add_broken(&mut self, cut: Cut, point: &Point) -> Option<Rc<Cut>> {
        self.add(cut);
        deepest(&self.0[self.len() - 1..], point).or_else(|| self.0.pop().and(None))
    }

    pub(super) fn most_broken(&self, point: &Point) -> Option<Rc<Cut>> {
        deepest(&self.0, point)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }
}

fn deepest(cuts: &[(Rc<Cut>, f64)], point: &Point) -> Option<Rc<Cut>> {
    let depths = cuts.iter().map(|(cut, unit)| {
        let sum: f64 = point.iter().map(|(id, it)| it * cut.weights[id.0 as usize] as f64).sum();
        ((cut.span.least as f64 - sum) / unit, cut)
    });
    depths.filter(|it| it.0 > BROKEN).max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| Rc::clone(it.1))
}
