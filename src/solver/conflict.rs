//! Cuts rules that no menu meets down to those that play a part.

use super::meter::Halt;
use crate::model::{InvalidProblem, Problem};

/// The refusal of a problem that has no menu.
pub(super) fn name(
    problem: &Problem,
    mut has_menu: impl FnMut(&Problem) -> Result<bool, Halt>,
) -> InvalidProblem {
    let mut rules = problem.rule_ids();
    let filtered = cut_down(&mut rules, |rest| has_menu(&problem.under(rest)));
    problem.conflict(&rules, filtered.is_ok())
}

/// A deletion filter: items are left out, from the last on, and stay out if the rest still
/// conflict. So if `is_possible` is halted, what is left is a conflict still.
pub(super) fn cut_down<T: Clone>(
    items: &mut Vec<T>,
    mut is_possible: impl FnMut(&[T]) -> Result<bool, Halt>,
) -> Result<(), Halt> {
    // The items from `needed` on each play a part. Of the others, it tries to drop `stride` at
    // once.
    let (mut needed, mut stride) = (items.len(), 1);
    while needed > 0 {
        let dropped = needed.saturating_sub(stride)..needed;
        let rest = [&items[..dropped.start], &items[dropped.end..]].concat();
        match is_possible(&rest)? {
            false => (*items, needed, stride) = (rest, dropped.start, 2 * stride),
            true if dropped.len() == 1 => needed -= 1,
            true => stride = dropped.len() / 2,
        }
    }
    Ok(())
}
