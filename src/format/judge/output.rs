//! Writes the judge's output.

use std::fmt::{self, Write};

use super::{Cases, UnprovedCase, solved};
use crate::model::{Plan, THOUSANDTHS};
use crate::solver::Solver;

/// Writes each case as it is solved: the benefit, the dishes each followed by a space, and an empty
/// line.
pub(crate) fn answer(
    cases: &Cases,
    solver: &mut Solver,
    mut write: impl FnMut(&str),
) -> Result<(), UnprovedCase> {
    let mut text = String::new();
    for case in solved(cases, solver) {
        text.clear();
        write_case(&mut text, case?.1.as_ref()).expect("a string takes any text");
        write(&text);
    }
    Ok(())
}

fn write_case(text: &mut String, best: Option<&Plan>) -> fmt::Result {
    // Benefits are whole here, so one decimal is exact.
    let halves = best.map_or(0, |plan| plan.benefit.half_thousandths() / THOUSANDTHS);
    writeln!(text, "{}.{}", halves / 2, halves % 2 * 5)?;
    if let Some(plan) = best {
        let mut digits = itoa::Buffer::new();
        for day in &plan.days {
            text.push_str(digits.format(day.dish.number()));
            text.push(' ');
        }
        text.push('\n');
    }
    writeln!(text)
}
