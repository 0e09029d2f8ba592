//! Works out which dishes each day rule allows.

use std::fmt::Display;

use fixedbitset::FixedBitSet;

use super::tags::TagId;
use super::{DayRule, StatedDayRule, quoted};

/// A message shows so many of a rule's days or tags.
const SHOWN: usize = 5;

/// A valid rule, with the ids of its tags.
pub(super) struct Tagged<'a> {
    pub(super) stated: &'a StatedDayRule,
    pub(super) with: Vec<TagId>,
    pub(super) without: Vec<TagId>,
}

/// `tags` is by dish, or empty.
pub(super) fn resolve(
    rules: &[Tagged],
    days: u32,
    dishes: usize,
    tags: &[Vec<TagId>],
) -> Vec<DayRule> {
    let mut resolved = Vec::with_capacity(rules.len());
    // One pass over the dishes' tags serves as many rules as a word has bits.
    for chunk in rules.chunks(u32::BITS as usize) {
        let named = chunk.iter().flat_map(|rule| rule.with.iter().chain(&rule.without));
        let mut naming = vec![[0_u32; 2]; named.max().map_or(0, |tag| tag.0 as usize + 1)];
        for (bit, rule) in chunk.iter().enumerate() {
            rule.with.iter().for_each(|tag| naming[tag.0 as usize][0] |= 1 << bit);
            rule.without.iter().for_each(|tag| naming[tag.0 as usize][1] |= 1 << bit);
        }
        let touches = |dish: usize| {
            let own =
                tags.get(dish).into_iter().flatten().filter_map(|tag| naming.get(tag.0 as usize));
            own.fold([0, 0], |all, bits| [all[0] | bits[0], all[1] | bits[1]])
        };
        let touched: Vec<[u32; 2]> = (0..dishes).map(touches).collect();
        for (bit, Tagged { stated, with, .. }) in chunk.iter().enumerate() {
            let allows = |&dish: &usize| {
                let [wanted, banned] = touched[dish].map(|bits| bits >> bit & 1 == 1);
                (wanted || with.is_empty())
                    && !banned
                    && stated.dish.is_none_or(|it| it as usize == dish + 1)
            };
            let mut rule = DayRule {
                days: FixedBitSet::with_capacity(days as usize),
                dishes: FixedBitSet::with_capacity(dishes),
                name: name(resolved.len(), stated),
            };
            rule.days.extend(stated.days.iter().map(|&day| day as usize - 1));
            rule.dishes.extend((0..dishes).filter(allows));
            resolved.push(rule);
        }
    }
    resolved
}

/// Such as `/day_rules/0 (days 5, 12: with "fish")`.
fn name(index: usize, rule: &StatedDayRule) -> String {
    let tags = |word, tags: &[String]| {
        (!tags.is_empty())
            .then(|| format!("{word} {}", first_few(tags.iter().map(|it| quoted(it)), " or ")))
    };
    let parts = [
        rule.dish.map(|dish| format!("dish {dish}")),
        tags("with", rule.with_tags.as_deref().unwrap_or_default()),
        tags("without", &rule.without_tags),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    let noun = if rule.days.len() == 1 { "day" } else { "days" };
    format!(
        "/day_rules/{index} ({noun} {}: {})",
        first_few(rule.days.iter(), ", "),
        parts.join(", ")
    )
}

fn first_few(items: impl ExactSizeIterator<Item = impl Display>, separator: &str) -> String {
    let more = (items.len() > SHOWN).then(|| "…".to_owned());
    items.take(SHOWN).map(|item| item.to_string()).chain(more).collect::<Vec<_>>().join(separator)
}
