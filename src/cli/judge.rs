//! `menu-planner judge`

use std::io;

use super::{raising, streams};
use crate::format::judge;
use crate::solver::{Limits, Solver};

pub(super) fn run(limits: Limits) -> Result<(), String> {
    let cases = judge::read(&streams::read(Ok(io::stdin()), "standard input")?)
        .map_err(|error| error.to_string())?;
    let mut timer = limits.timer();
    let mut solver = Solver::new(limits.memory_bytes, &mut timer);
    // Nothing is written unless every case is proved.
    let mut answer = String::new();
    judge::answer(&cases, &mut solver, |case| answer += case)
        .map_err(|unproved| format!("{unproved}; {} raises it", raising(unproved.limit())))?;
    streams::print(answer.as_bytes()).map(drop)
}
