//! What chooses among the menus that keep the rules. No aim changes which menus those are.

mod edit;
mod fade;
mod stretch;
mod tolerance;

use fastrand::Rng;

pub(super) use self::edit::Edit;
pub(crate) use self::edit::Keepers;
pub(crate) use self::fade::Fade;
pub(crate) use self::stretch::{FULL_STRETCH, Stretch};
pub(crate) use self::tolerance::Tolerance;
use super::rules::costs;
use crate::model::problem::Problem;
use crate::model::rules::Total;
use crate::model::stated::{StatedTotal, TagId};
use crate::model::values::{Benefit, Dish, DishId, Money};

/// All but the dishes' benefits and costs. The lists that go by dish are empty where they would say
/// nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Aims {
    /// By dish.
    pub(super) fades: Vec<Fade>,
    /// What an optional place earns if it stays empty.
    pub(super) empty_place: Benefit,
    /// An earlier menu for the first places. `None` has no dish to keep.
    pub(crate) previous: Vec<Option<DishId>>,
    /// The same, if the answer is to change it as little as possible.
    pub(super) edit: Option<Edit>,
    /// Whether those changes matter more than the soft totals.
    pub(crate) changes_first: bool,
    /// Whether the soft totals are stretched only where they must be.
    pub(crate) spares_bounds: bool,
    pub(crate) tolerance: Option<Tolerance>,
    /// Picks among equally good menus.
    pub(crate) seed: Option<u32>,
    /// Whether repeats, and days that share one of the `tags`, are to stand apart.
    pub(crate) spreads: bool,
    /// By dish, in order.
    pub(super) tags: Vec<Vec<TagId>>,
}

impl Aims {
    pub(super) const NONE: Self = Self {
        fades: Vec::new(),
        empty_place: Benefit::from_thousandths(0),
        previous: Vec::new(),
        edit: None,
        changes_first: false,
        spares_bounds: false,
        tolerance: None,
        seed: None,
        spreads: false,
        tags: Vec::new(),
    };

    /// Of a request that states none.
    pub(crate) fn usual() -> Self {
        Self { spreads: true, spares_bounds: true, ..Self::NONE }
    }

    /// The first that needs the calendar's searches.
    pub(super) fn calendar_aim(&self) -> Option<&'static str> {
        let fade = (!self.fades.is_empty()).then_some("its dishes have a fade");
        fade.or(self.edit.as_ref().map(|_| "the request has fewest_changes"))
    }
}

impl Problem {
    /// The same rules with no budget, where the best menu is the cheapest.
    pub(crate) fn for_least_cost(&self) -> Self {
        let unrated = |dish: &Dish| Dish { benefit: Benefit::default(), ..*dish };
        Self {
            days: self.days,
            budget: Money::UNLIMITED,
            dishes: self.dishes.iter().map(unrated).collect(),
            history: self.history.clone(),
            rules: self.rules.clone(),
            aims: Aims { seed: self.aims.seed, ..Aims::NONE },
        }
    }

    /// The same rules with no budget, where every menu is a best one.
    pub(crate) fn at_any_price(&self) -> Self {
        let mut problem = self.for_least_cost();
        problem.dishes.iter_mut().for_each(|dish| dish.cost = Money::default());
        problem
    }

    /// The same menus, each of which is a best one. The budget has become a total.
    pub(crate) fn for_any_menu(&self) -> Self {
        let mut problem = self.at_any_price();
        if !self.affords_any_menu() {
            let max = Some(self.budget.thousandths() as i64);
            let budget = StatedTotal { max, ..StatedTotal::default() };
            problem.rules.totals.push(Total::of(
                &budget,
                costs(&self.dishes),
                None,
                self.days,
                &[],
            ));
        }
        problem.completed()
    }

    /// The same menus, of which only the changes count.
    pub(crate) fn for_fewest_changes(&self) -> Self {
        let mut problem = self.for_any_menu();
        problem.aims.edit.clone_from(&self.aims.edit);
        problem
    }

    /// Whether some previous menu is to choose among the best ones.
    pub(crate) fn prefers_previous(&self) -> bool {
        !self.is_edit() && self.aims.previous.iter().any(Option::is_some)
    }

    /// The previous menu, if it is whole. It may break rules.
    pub(crate) fn previous_menu(&self) -> Option<Vec<DishId>> {
        let whole = self.aims.previous.iter().map(|it| it.or(self.filler()));
        let menu = whole.collect::<Option<Vec<DishId>>>()?;
        (menu.len() == self.places()).then(|| self.lowered(self.raised(&menu)))
    }

    /// Where dishes tie, the one with the least of this comes first.
    #[inline]
    pub(crate) fn precedence(&self, dish: DishId) -> u32 {
        // One draw leaves near seeds with near orders.
        let mixed = |number: u64| Rng::with_seed(number).u64(..);
        let drawn = |seed| mixed(mixed(u64::from(seed) << 32 | u64::from(dish.number()))) as u32;
        self.aims.seed.map_or(dish.number(), drawn)
    }

    /// The random numbers of a search.
    pub(crate) fn rng(&self) -> Rng {
        Rng::with_seed(self.aims.seed.map_or(0, |seed| u64::from(seed) + 1))
    }

    pub(crate) fn tags(&self, dish: DishId) -> &[TagId] {
        self.aims.tags.get(dish.index()).map_or(&[], Vec::as_slice)
    }
}
