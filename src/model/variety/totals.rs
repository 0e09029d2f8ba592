//! Bounds on the sum of an amount, such as energy or salt.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::calendar::blocks;
use super::{Block, Variety, Vocabulary, quoted};
use crate::model::range::{
    AMOUNT, AMOUNT_NAME, DISH_AMOUNTS, PER_DAYS, TOTAL_MAX, TOTAL_MIN, TOTALS,
};
use crate::model::{Amount, DishId, Faults, Place, Problem, Typed};

/// The name under which a total bounds the dishes' costs.
const COST: &str = "cost";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Total {
    /// As the caller spelled it. In [`Rules`](super::Rules), as a message shows it.
    pub(crate) amount: String,
    /// In thousandths.
    pub(crate) min: Option<i64>,
    pub(crate) max: Option<i64>,
    pub(crate) per_days: Option<u32>,
    /// If set, only the block with this day, counted from 0, is bounded.
    pub(crate) focus: Option<usize>,
    /// By dish, in thousandths, once it is part of a problem.
    pub(crate) weights: Arc<[i64]>,
}

impl Total {
    /// A short last block has its share of both bounds. Sums are whole, so rounding inward is
    /// exact.
    pub(crate) fn blocks(&self, days: u32) -> impl Iterator<Item = Block> {
        let period = self.per_days.unwrap_or(days);
        blocks(days, period).map(move |days| {
            let is_bounded = self.focus.is_none_or(|day| days.contains(&day));
            let (min, max) = if is_bounded { (self.min.unwrap_or(0), self.max) } else { (0, None) };
            let share = |bound: i64| {
                (i128::from(bound) * days.len() as i128).div_euclid(period.into()) as i64
            };
            Block { min: -share(-min), max: max.map_or(i64::MAX, share), days }
        })
    }
}

/// Such as `total "kcal" (600 to 750 per 3 days)`.
impl fmt::Display for Total {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "total {} (", self.amount)?;
        match [self.min, self.max].map(|end| end.map(Amount::signed)) {
            [Some(min), Some(max)] => write!(f, "{min} to {max}")?,
            [min, None] => write!(f, "at least {}", min.unwrap_or_default())?,
            [None, Some(max)] => write!(f, "at most {max}")?,
        }
        self.per_days.map_or(Ok(()), |days| write!(f, " per {days} days"))?;
        f.write_str(")")
    }
}

impl Variety {
    /// A total of the cost is left without weights, since the costs are not known here.
    pub(super) fn resolve_totals(&self, dishes: usize, faults: &mut Faults) -> Vec<Total> {
        if !TOTALS.holds(self.totals.len() as u64) {
            faults.add(Place::Totals, || TOTALS.refuse(self.totals.len()));
            return Vec::new();
        }
        let (columns, mut names) = (self.columns(dishes, faults), None);
        let resolve = |(index, total): (usize, &Total)| {
            check_bounds(index, total, faults);
            let (name, column) = (quoted(&total.amount), &columns[&*total.amount]);
            if column.is_empty() && total.amount != COST {
                faults.add(Place::Total(index, "amount"), || {
                    let names = names.get_or_insert_with(|| self.amount_names());
                    let advice = names
                        .nearest(&total.amount)
                        .map(|near| format!("; did you mean \"{}\"?", Typed(near)));
                    format!("no dish has the amount {name}{}", advice.unwrap_or_default())
                });
            }
            let is_first =
                self.totals.iter().position(|it| it.amount == total.amount) == Some(index);
            for dish in (0..column.len()).filter(|&dish| is_first && column[dish].is_none()) {
                let why = || {
                    format!(
                        "it has no amount {name}, which /totals/{index} bounds; give 0 if it has none"
                    )
                };
                faults.add(Place::Dish(DishId::from_index(dish), "amounts"), why);
            }
            Total { amount: name, weights: column.iter().flatten().copied().collect(), ..*total }
        };
        self.totals.iter().enumerate().map(resolve).collect()
    }

    /// For each amount that a total names: what each dish has of it, or nothing if none has any.
    fn columns(&self, dishes: usize, faults: &mut Faults) -> HashMap<&str, Vec<Option<i64>>> {
        let mut columns: HashMap<_, _> =
            self.totals.iter().map(|it| (&*it.amount, Vec::new())).collect();
        let mut given = vec![0; if self.amounts.is_empty() { 0 } else { dishes }];
        for ((number, amount), name) in self.amounts.iter() {
            let Some(dish) = faults.dish(number, dishes, Place::Dishes) else { continue };
            let (place, length) = (Place::Dish(dish, "amounts"), name.chars().count() as u64);
            given[dish.index()] += 1;
            if given[dish.index()] == DISH_AMOUNTS.max + 1 {
                faults.add(place, || DISH_AMOUNTS.refuse(DISH_AMOUNTS.max + 1));
            } else if !AMOUNT_NAME.holds(length) {
                faults.add(place, || AMOUNT_NAME.refuse_length(length));
            } else if !AMOUNT.holds_thousandths(amount.thousandths()) {
                faults.add(place, || AMOUNT.refuse(amount));
            } else if name == COST {
                faults.add(
                    place,
                    || "no amount may be called cost; a total of that name bounds the dishes' own",
                );
            } else if let Some(column) = columns.get_mut(name) {
                column.resize(dishes, None);
                column[dish.index()] = Some(amount.thousandths() as i64);
            }
        }
        columns
    }

    fn amount_names(&self) -> Vocabulary<'_> {
        let mut names = Vocabulary::with_capacity(self.amounts.len() + 1);
        self.amounts
            .iter()
            .map(|(_, name)| name)
            .chain([COST])
            .for_each(|name| _ = names.add(name));
        names
    }
}

fn check_bounds(index: usize, total: &Total, faults: &mut Faults) {
    let place = |field| Place::Total(index, field);
    for (range, end) in [(TOTAL_MIN, total.min), (TOTAL_MAX, total.max)] {
        if let Some(end) = end.filter(|&end| end >= 0 && !range.holds_thousandths(end as u64)) {
            faults.add(place(range.name), || range.refuse(Amount::signed(end)));
        }
    }
    faults.within(&PER_DAYS, total.per_days, place("per_days"));
    if let Some(max) = total.max.filter(|&max| max < total.min.unwrap_or(0)) {
        let [min, max] = [total.min.unwrap_or(0), max].map(Amount::signed);
        faults.add(place("min"), || {
            format!("total {}: min {min} exceeds max {max}", quoted(&total.amount))
        });
    }
}

impl Problem {
    /// Gives the totals of the cost their weights, and numbers the dishes by their weights in all.
    pub(super) fn weigh(&mut self) {
        for total in self.rules.totals.iter_mut().filter(|total| total.weights.is_empty()) {
            total.weights = self.dishes.iter().map(|dish| dish.cost.thousandths() as i64).collect();
        }
        let (totals, mut numbers) = (&self.rules.totals, HashMap::new());
        let number = |dish: usize| {
            let (weights, next) = (totals.iter().map(|it| it.weights[dish]), numbers.len() as u16);
            *numbers.entry(Vec::from_iter(weights)).or_insert(next)
        };
        self.rules.weighs_like =
            (0..self.dishes.len()).take_while(|_| !totals.is_empty()).map(number).collect();
    }

    /// Refuses a bound that some block cannot meet, whatever dishes it has.
    pub(super) fn check_totals(&self, faults: &mut Faults) {
        for (index, total) in self.rules.totals.iter().enumerate() {
            let weights = total.weights.iter().copied();
            let [lightest, heaviest] =
                [weights.clone().min(), weights.max()].map(Option::unwrap_or_default);
            for Block { days, min, max } in total.blocks(self.days) {
                let [least, most] = [lightest, heaviest].map(|weight| weight * days.len() as i64);
                let [min, max, least, most] = [min, max, least, most].map(Amount::signed);
                let (field, why) = if min > most {
                    ("min", format!("need {min}, and can have at most {most}"))
                } else if max < least {
                    ("max", format!("may have {max}, and must have at least {least}"))
                } else if min > max {
                    ("min", "have a share of the bounds that no sum lies within".to_owned())
                } else {
                    continue;
                };
                faults.add(Place::Total(index, field), || {
                    format!("{total}: days {} to {} {why}", days.start + 1, days.end)
                });
                break;
            }
        }
    }
}
