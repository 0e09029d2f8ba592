//! The violations of one menu. A long plan can have a hundred thousand, so only the first are kept.

use super::violation::Violation;

/// The most that are listed.
const MAX_LISTED: usize = 1_000;

#[derive(Debug, Default)]
pub(crate) struct Violations<'a> {
    hard: Vec<Violation<'a>>,
    /// Of soft totals.
    soft: Vec<Violation<'a>>,
    count: usize,
}

impl<'a> Violations<'a> {
    pub(super) fn push(&mut self, violation: Violation<'a>) {
        let list = if violation.is_soft() { &mut self.soft } else { &mut self.hard };
        if list.len() < MAX_LISTED {
            list.push(violation);
        }
        self.count += 1;
    }

    pub(super) fn extend(&mut self, violations: impl IntoIterator<Item = Violation<'a>>) {
        violations.into_iter().for_each(|violation| self.push(violation));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The hard ones come first.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &Violation<'a>> {
        self.hard.iter().chain(&self.soft).take(MAX_LISTED)
    }

    /// How many more there are.
    pub(crate) fn unlisted(&self) -> usize {
        self.count.saturating_sub(MAX_LISTED)
    }
}
