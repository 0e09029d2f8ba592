//! Checks the rules that official standards use: runs of days, a cycle, pairs and shares.

use super::Resolver;
use super::day_rules::first_few;
use super::holders::TagIndex;
use crate::model::refusal::{Faults, InvalidProblem, Location};
use crate::model::rules::{Pair, Rules};
use crate::model::stated::{StatedPair, Statement, TagId, quoted};
use crate::model::values::Count;

/// A valid pair, with the ids of its tag and then of its partners' tags.
pub(super) struct TaggedPair<'a> {
    stated: &'a StatedPair,
    pub(super) tags: Vec<TagId>,
}

impl TaggedPair<'_> {
    pub(super) fn resolve(&self, holders: &TagIndex) -> Pair {
        let partners = holders.of_any(&self.tags[1..]);
        let mut needy = holders.of_any(&self.tags[..1]);
        needy.difference_with(&partners);
        let partner_names = first_few(self.stated.with_tags.iter().map(|it| quoted(it)), " or ");
        Pair { name: quoted(&self.stated.tag), partner_names, needy, partners }
    }
}

impl Resolver<'_> {
    pub(super) fn pairs<'a>(&mut self, statement: &'a Statement) -> Vec<TaggedPair<'a>> {
        let lacking = [
            (statement.is_cycle, Location::Cycle, "cycle"),
            (!statement.pairs.is_empty(), Location::Pairs, "pairs"),
        ];
        for (_, place, field) in
            lacking.into_iter().filter(|it| it.0 && statement.courses.is_empty())
        {
            self.faults.add(place, || format!("{field} needs courses; for one dish a day, give one course that all dishes have"));
        }
        let pair = |(index, stated): (usize, &'a StatedPair)| {
            let place = |field, position| Location::InPair(index, field, position);
            if stated.with_tags.is_empty() {
                self.faults.add(
                    place("with_tags", None),
                    || "with_tags is empty, so no dish has one of them",
                );
            }
            let partners = stated
                .with_tags
                .iter()
                .zip(0..)
                .map(|(tag, it)| (tag, place("with_tags", Some(it))));
            let all = [(&stated.tag, place("tag", None))].into_iter().chain(partners);
            TaggedPair {
                stated,
                tags: all.filter_map(|(tag, place)| self.known(tag, place, "pair")).collect(),
            }
        };
        statement.pairs.iter().enumerate().map(pair).collect()
    }
}

/// What shows only once the closed days and the amounts are known.
pub(super) fn check(rules: &Rules) -> Result<(), InvalidProblem> {
    let mut faults = Faults::default();
    if let Some(days) = rules.cycle {
        let open = (0..days as usize).filter(|&day| rules.is_open(day)).count() as u32;
        for (index, quota) in rules.quotas.iter().enumerate() {
            if let Some(length) = quota.in_any_days.filter(|&length| length > open) {
                faults.add(Location::Quota(index, "in_any_days"), || {
                    format!(
                        "in_any_days is {length}, but the cycle has only {}",
                        Count(open, "open day")
                    )
                });
            }
        }
    }
    for (index, total) in rules.totals.iter().enumerate().filter(|it| !it.1.is_in_range()) {
        faults.add(Location::Total(index, "percent_of"), || {
            format!("total {}: its percents cannot be worked out exactly in 12 digits for each dish; give them and the two amounts fewer decimals", total.title())
        });
    }
    faults.into_result()
}
