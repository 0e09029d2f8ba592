//! Counts the solver's work and memory, and asks at short intervals whether to go on.
//!
//! Work is counted in steps, never read from a clock, so that every machine takes the same path to
//! the same menu. A step is about the work of adding one piece to a sum, a few nanoseconds. What a
//! caller spends is an estimate from its loops: the constant for a call, the factor for an item, a
//! divisor where the loop is vector code. A poor estimate can cost time, and never the answer. The
//! constants that were tuned on the benchmark have names, and say so.

use std::time::Duration;

/// The most of a time limit that is kept for [`Reserve::Ties`].
const FOR_TIES: Duration = Duration::from_millis(100);

/// About a tenth of a millisecond.
const REVIEW_INTERVAL: u64 = 20_000;

/// Each time that a search has grown by the interval, it checks that the system could give it as much
/// again, and the headroom too.
const PROBE_INTERVAL: usize = 4 << 20;
const HEADROOM: usize = 64 << 20;

/// What a solve has used so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) steps: u64,
    /// The most bytes held at once, counting those about to be taken.
    pub(crate) bytes: usize,
    pub(crate) reserve: Reserve,
}

/// The search for which the end of the time is kept. Each is left more of it than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reserve {
    #[default]
    None,
    /// Among equally good menus, for one that is near the previous one.
    Ties,
    /// For a good menu, at the least stretch that has shown one.
    Aims,
}

impl Usage {
    /// Whether a search may go on once `elapsed` of its time `limit` has passed.
    pub(crate) fn is_in_time(self, elapsed: Duration, limit: Duration) -> bool {
        let kept = match self.reserve {
            Reserve::None => Duration::ZERO,
            Reserve::Ties => (limit / 5).min(FOR_TIES),
            Reserve::Aims => limit / 4,
        };
        elapsed < limit - kept
    }
}

/// Why a search ended before its proof. Each is more final than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Halt {
    TurnOver,
    OutOfMemory,
    /// The supervisor said to stop.
    Stopped,
}

/// How a turn ended, where the solve can go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    Finished,
    Over,
    OutOfMemory,
    /// However long its turns, this contender cannot end the search.
    Passed,
}

pub(crate) struct Meter<'a> {
    usage: Usage,
    max_bytes: usize,
    /// What the searches around the current one hold.
    outer_bytes: usize,
    /// The same with the current one, as it last asked.
    held_bytes: usize,
    next_review: u64,
    turn_ends: u64,
    /// Returns whether to go on. It may block, which pauses the solve.
    supervisor: &'a mut dyn FnMut(Usage) -> bool,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(max_bytes: usize, supervisor: &'a mut dyn FnMut(Usage) -> bool) -> Self {
        let usage = Usage::default();
        Self {
            usage,
            max_bytes,
            outer_bytes: 0,
            held_bytes: 0,
            next_review: 0,
            turn_ends: u64::MAX,
            supervisor,
        }
    }

    /// Counts work that cannot be interrupted; the next review sees it.
    pub(crate) fn record(&mut self, steps: usize) {
        self.usage.steps += steps as u64;
    }

    /// Counts work that goes on past the end of a turn, since a part of it is of no use.
    pub(crate) fn build(&mut self, steps: usize) -> Result<(), Halt> {
        self.record(steps);
        self.review()
    }

    /// Asks the supervisor, if enough work has been done since it was last asked.
    pub(crate) fn review(&mut self) -> Result<(), Halt> {
        if self.usage.steps >= self.next_review {
            if !(self.supervisor)(self.usage) {
                return Err(Halt::Stopped);
            }
            self.next_review = self.usage.steps + REVIEW_INTERVAL;
        }
        Ok(())
    }

    /// Gives `search` up to `steps`. Fails if it is stopped, or if the turn around it is over.
    pub(crate) fn turn(
        &mut self,
        steps: u64,
        search: impl FnOnce(&mut Self) -> Result<(), Halt>,
    ) -> Result<Turn, Halt> {
        match self.within(steps, search) {
            Ok(()) => Ok(Turn::Finished),
            Err(Halt::TurnOver) => self.spend(0).map(|()| Turn::Over),
            Err(Halt::OutOfMemory) => Ok(Turn::OutOfMemory),
            Err(Halt::Stopped) => Err(Halt::Stopped),
        }
    }

    /// Runs `search`, whose turn is over after `steps` at the latest.
    pub(crate) fn within<T>(&mut self, steps: u64, search: impl FnOnce(&mut Self) -> T) -> T {
        let outer_ends = self.turn_ends;
        self.turn_ends = outer_ends.min(self.usage.steps.saturating_add(steps));
        let result = search(self);
        self.turn_ends = outer_ends;
        result
    }

    /// Runs a search that must leave a `reserve` of time.
    pub(crate) fn leaving_time<T>(
        &mut self,
        reserve: Reserve,
        search: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.usage.reserve;
        self.usage.reserve = outer.max(reserve);
        let result = search(self);
        self.usage.reserve = outer;
        result
    }

    /// Runs a search within one that holds `bytes`.
    pub(crate) fn holding<T>(&mut self, bytes: usize, search: impl FnOnce(&mut Self) -> T) -> T {
        self.outer_bytes += bytes;
        let result = search(self);
        self.outer_bytes -= bytes;
        result
    }

    pub(crate) fn steps(&self) -> u64 {
        self.usage.steps
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.turn_ends.saturating_sub(self.usage.steps)
    }

    pub(crate) fn bytes_left(&self) -> usize {
        self.max_bytes.saturating_sub(self.outer_bytes)
    }

    /// Gives up the turn at once if it has no room for work that is of use only when it is whole.
    pub(crate) fn expect(&self, steps: usize) -> Result<(), Halt> {
        if steps as u64 > self.steps_left() { Err(Halt::TurnOver) } else { Ok(()) }
    }

    /// Counts work within a turn.
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.record(steps);
        self.review()?;
        if self.usage.steps > self.turn_ends { Err(Halt::TurnOver) } else { Ok(()) }
    }

    /// Asks leave for the current search to hold `bytes` in all, before they are allocated.
    pub(crate) fn hold(&mut self, bytes: usize) -> Result<(), Halt> {
        let bytes = bytes.saturating_add(self.outer_bytes);
        if bytes > self.max_bytes {
            return Err(Halt::OutOfMemory);
        }
        if bytes / PROBE_INTERVAL > self.held_bytes / PROBE_INTERVAL {
            probe(bytes + HEADROOM)?;
        }
        self.held_bytes = bytes;
        if bytes > self.usage.bytes {
            // Filling new memory is work too, so a large request always brings on a review.
            self.record((bytes - self.usage.bytes) / 64);
            self.usage.bytes = bytes;
        }
        self.review()
    }
}

/// Under a limit on address space, a search must not take the last of it: the next small allocation
/// anywhere in the process would abort.
fn probe(bytes: usize) -> Result<(), Halt> {
    memmap2::MmapMut::map_anon(bytes).map(drop).or(Err(Halt::OutOfMemory))
}
