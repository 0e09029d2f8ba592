//! `menu-planner judge`

use std::io::{self, ErrorKind, Read, Write};

use crate::format::judge;
use crate::solver::{Limit, Limits, Solver};

const MAX_INPUT_MIB: usize = 256;

pub(super) fn run(limits: Limits) -> Result<(), String> {
    let cases = judge::read(&read_input()?).map_err(|error| error.to_string())?;
    let mut timer = limits.timer();
    let mut solver = Solver::new(limits.memory_bytes, &mut timer);
    // Nothing is written unless every case is proved.
    let mut answer = String::new();
    judge::answer(&cases, &mut solver, |case| answer += case).map_err(|unproved| match unproved
        .unfinished
        .limit()
    {
        Limit::Time => format!("{unproved}; --solve-timeout-ms raises it"),
        Limit::Memory => format!("{unproved}; --solve-memory-mib raises it"),
    })?;
    match io::stdout().write_all(answer.as_bytes()) {
        // A reader such as `head` may stop early.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

fn read_input() -> Result<Vec<u8>, String> {
    let (mut input, max_bytes) = (Vec::new(), MAX_INPUT_MIB << 20);
    match io::stdin().take(max_bytes as u64 + 1).read_to_end(&mut input) {
        Ok(length) if length <= max_bytes => Ok(input),
        Ok(_) => Err(format!("the input is larger than {MAX_INPUT_MIB} MiB; split it")),
        Err(error) => Err(format!("cannot read standard input: {error}")),
    }
}
