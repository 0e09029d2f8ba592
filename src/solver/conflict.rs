//! Cuts rules that no menu meets down to those that play a part.

use super::meter::Halt;
use crate::model::{InvalidProblem, Problem};

/// The refusal of a problem that has no menu. It is a deletion filter: rules are left out, and stay
/// out if the rest still conflict. So if `has_menu` is halted, what is left is a conflict still.
pub(super) fn name(
    problem: &Problem,
    mut has_menu: impl FnMut(&Problem) -> Result<bool, Halt>,
) -> InvalidProblem {
    let mut rules = problem.rule_ids();
    // The rules from `needed` on each play a part. Of the others, it tries to drop `stride` at once.
    let (mut needed, mut stride) = (rules.len(), 1);
    while needed > 0 {
        let dropped = needed.saturating_sub(stride)..needed;
        let rest = [&rules[..dropped.start], &rules[dropped.end..]].concat();
        match has_menu(&problem.under(&rest)) {
            Ok(false) => (rules, needed, stride) = (rest, dropped.start, 2 * stride),
            Ok(true) if dropped.len() == 1 => needed -= 1,
            Ok(true) => stride = dropped.len() / 2,
            Err(_) => break,
        }
    }
    problem.conflict(&rules, needed == 0)
}
