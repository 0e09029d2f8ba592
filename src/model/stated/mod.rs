//! The rules and the aims as a caller states them, and the checks that [`resolve`] them.

mod entries;
mod resolve;
mod tags;
mod texts;
mod variety;
mod warnings;

use self::entries::StatedAmount;
pub(crate) use self::entries::{
    StatedCourse, StatedDayRule, StatedMenu, StatedPair, StatedQuota, StatedTotal,
};
pub(crate) use self::tags::{TagId, Vocabulary, is_blank, is_same_tag};
use self::texts::Texts;
pub use self::variety::{VariedProblem, Variety};
pub(crate) use self::warnings::Warning;
use crate::model::aims::Tolerance;
use crate::model::effort;
use crate::model::values::{Amount, DishId, Excerpt, Percent};

/// All that a request says beyond its days, its budget and the worth of its dishes. Nothing in it is
/// checked, and no default is filled in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Statement {
    pub(crate) min_gap: Option<u32>,
    /// Each with its dish's number.
    pub(crate) dish_gaps: Vec<(u32, u32)>,
    /// In percent.
    pub(crate) fade: Option<u8>,
    pub(crate) dish_fades: Vec<(DishId, u8)>,
    /// Whether the dishes come from a table, and so fade by default as they do with courses.
    pub(crate) is_from_table: bool,
    /// Whether no dish was given a benefit.
    pub(crate) is_unrated: bool,
    /// The days before the plan, from which the dishes have faded.
    pub(crate) history: StatedMenu<DishId>,
    pub(crate) previous: StatedMenu,
    pub(crate) fewest_changes: bool,
    pub(crate) changes_first: bool,
    pub(crate) seed: Option<u32>,
    pub(crate) stretches_everywhere: bool,
    pub(crate) within: Option<Percent>,
    pub(crate) has_time_limit: bool,
    /// Each with its dish's number.
    tags: Texts<u32>,
    amounts: Texts<StatedAmount>,
    pub(crate) courses: Vec<StatedCourse>,
    pub(crate) totals: Vec<StatedTotal>,
    pub(crate) quotas: Vec<StatedQuota>,
    pub(crate) day_rules: Vec<StatedDayRule>,
    pub(crate) pairs: Vec<StatedPair>,
    pub(crate) is_cycle: bool,
}

impl Statement {
    pub(crate) fn add_tag(&mut self, dish: u32, tag: &str) {
        self.tags.push(dish, tag);
    }

    /// Each with the number of its dish.
    pub(crate) fn dish_tags(&self) -> impl Iterator<Item = (u32, &str)> {
        self.tags.iter()
    }

    pub(crate) fn add_amount(&mut self, dish: u32, name: &str, amount: Amount, is_rounded: bool) {
        self.amounts.push(StatedAmount { dish, amount, is_rounded }, name);
    }

    pub(crate) fn has_fade(&self) -> bool {
        self.fade.is_some() || !self.dish_fades.is_empty()
    }

    /// A plan with courses or a fade is seldom proved, so it ends near its bound unless the caller has
    /// set an end.
    fn tolerance(&self, is_seldom_proved: bool) -> Option<Tolerance> {
        match self.within {
            Some(percent) => Some(Tolerance::at_once(percent)),
            None if is_seldom_proved && !self.has_time_limit => Some(Tolerance::DEFAULT),
            None => None,
        }
    }
}

/// The start of a rule's tag, for a message.
pub(super) fn quoted(tag: &str) -> String {
    effort::count(tag.len());
    format!("\"{}\"", Excerpt(tag.trim()))
}
