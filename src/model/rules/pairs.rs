//! A tag that needs another beside it.

use fixedbitset::FixedBitSet;

use crate::model::problem::Problem;
use crate::model::values::DishId;

/// A day with one of the `needy` dishes also has one of the `partners`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    /// Its tag, and the tags of the partners, as a message shows them.
    pub(crate) name: String,
    pub(crate) partner_names: String,
    /// Both are by index. No dish is in both, since such a dish is its own partner.
    pub(crate) needy: FixedBitSet,
    pub(crate) partners: FixedBitSet,
}

impl Pair {
    /// A day keeps it exactly when these add up to at least 0, if it has at most `most` needy dishes.
    pub(crate) fn weight(&self, dish: DishId, most: i64) -> i64 {
        most * i64::from(self.partners[dish.index()]) - i64::from(self.needy[dish.index()])
    }

    /// No day has more needy dishes.
    pub(crate) fn most_needy(&self, problem: &Problem) -> i64 {
        let courses = problem.rules.courses.iter();
        let places =
            courses.map(|it| it.dishes.intersection_count(&self.needy).min(it.max as usize));
        places.sum::<usize>().min(self.needy.count_ones(..)) as i64
    }
}
