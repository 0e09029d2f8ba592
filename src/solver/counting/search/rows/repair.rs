//! Looks for any menu near a relaxation, where rounding breaks some of the many rules that bind.
//!
//! It gives up a serving and adds another, each the one that leaves the least breach. A rule weighs
//! more for as long as it is broken, which drives the walk out of every dead end.

use super::linear::program::{COST, Program, Row};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::Scope;
use crate::solver::numbers::Span;

/// The moves for which a piece that has moved is tabu, if another can move. Tuned.
const TENURE: usize = 5;

/// Walks from the `relaxed` servings until it has a menu to offer, which keeps all spans but the
/// gain's.
pub(super) fn repair(
    program: &Program,
    scope: &mut Scope,
    relaxed: &[f64],
    meter: &mut Meter,
) -> Result<(), Halt> {
    let (spans, sums) = program.spans.split_at(program.len());
    let rows = &program.rows[COST..];
    let sums = &sums[COST..];
    let round = |(value, span): (&f64, &Span)| ((value + 0.5) as i64).clamp(span.least, span.most);
    let mut servings: Vec<i64> = relaxed.iter().zip(spans).map(round).collect();
    let total = |row: &Row| row.weights.iter().zip(&servings).map(|(weight, it)| weight * it).sum();
    let mut totals: Vec<i64> = rows.iter().map(total).collect();
    let units: Vec<f64> = rows.iter().map(|row| 1.0 / row.unit as f64).collect();
    let mut urgency = units.clone();
    let mut tabu_until = vec![0; spans.len()];

    for iteration in 0.. {
        meter.spend(20 + program.cells() / 2)?;
        let breaches = totals.iter().zip(sums).map(|(&total, span)| span.distance(total));
        if breaches.clone().all(|breach| breach == 0) {
            break;
        }
        let missing = program.servings() - servings.iter().sum::<i64>();
        if missing == 0 {
            breaches.zip(0..).filter(|it| it.0 > 0).for_each(|(_, row)| urgency[row] += units[row]);
        }
        let change = if missing > 0 { 1 } else { -1 };
        let mut scores = vec![0.0; spans.len()];
        for (((row, total), span), urgency) in rows.iter().zip(&totals).zip(sums).zip(&urgency) {
            for (score, weight) in scores.iter_mut().zip(&row.weights) {
                *score += urgency * span.distance(total + change * weight) as f64;
            }
        }
        let movable = (0..spans.len()).filter(|&it| spans[it].distance(servings[it] + change) == 0);
        let key = |&piece: &usize| {
            (tabu_until[piece] > iteration, scores[piece].to_bits(), tabu_until[piece])
        };
        let piece = movable.min_by_key(key).ok_or(Halt::TurnOver)?;
        servings[piece] += change;
        tabu_until[piece] = iteration + TENURE;
        totals.iter_mut().zip(rows).for_each(|(total, row)| *total += change * row.weights[piece]);
    }
    program.offer(&servings, scope);
    Ok(())
}
