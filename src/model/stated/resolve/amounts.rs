//! Finds what each dish has of the amounts that the totals name.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::model::range::{
    AMOUNT, AMOUNT_NAME, DISH_AMOUNTS, PER_DAYS, TOTAL_MAX, TOTAL_MIN, TOTALS,
};
use crate::model::refusal::{Faults, Location};
use crate::model::rules::{Share, costs};
use crate::model::stated::{StatedAmount, StatedTotal, Statement, Vocabulary, quoted};
use crate::model::values::{Amount, Dish, DishId, Excerpt};

/// The most amounts that a message lists.
const SHOWN: usize = 10;

/// Rounding to three decimals would lose much of an amount of which no dish has this much.
const ROUNDABLE: Amount = Amount::ONE;

/// What a dish has of one amount.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Match {
    Missing,
    Exact(Amount),
    /// Under a name that matches as tags do.
    Loose(Amount),
    Ambiguous,
}

impl Match {
    fn amount(self) -> Option<Amount> {
        if let Self::Exact(amount) | Self::Loose(amount) = self { Some(amount) } else { None }
    }
}

impl Statement {
    /// By total: its weights by dish, and its share if it has one.
    pub(super) fn weights<'a>(
        &'a self,
        dishes: &[Dish],
        faults: &mut Faults,
    ) -> Vec<(Arc<[i64]>, Option<Share>)> {
        if !TOTALS.holds(self.totals.len() as u64) {
            faults.add(Location::Totals, || TOTALS.refuse(self.totals.len()));
            return Vec::new();
        }
        let columns = self.columns(dishes.len(), faults);
        let mut names = None;
        let mut checked = HashSet::new();
        self.check_rounding(dishes.len(), faults);
        let resolve = |(index, total): (usize, &'a StatedTotal)| {
            check_bounds(index, total, faults);
            let weights = |(field, amount): (&'static str, &'a str)| {
                let column = columns.get(amount).map_or(&[][..], Vec::as_slice);
                if amount != StatedTotal::COST && column.iter().all(|&it| it == Match::Missing) {
                    let names = || {
                        Self::unknown_amount(
                            amount,
                            names.get_or_insert_with(|| self.amount_names()),
                        )
                    };
                    faults.add(Location::Total(index, field), names);
                } else {
                    check_rounded_bound(index, total, column, faults);
                    if checked.insert(amount) {
                        check_column(index, amount, column, dishes, faults);
                    }
                }
                let weight = |it: &Match| it.amount().unwrap_or_default().thousandths() as i64;
                match amount == StatedTotal::COST {
                    true => costs(dishes),
                    false => column.iter().map(weight).collect(),
                }
            };
            let mut weights = Vec::from_iter(total.amounts().map(weights));
            let share = total.percent_of.as_deref().map(|other| Share {
                times: total.times.unwrap_or(Amount::ONE),
                name: quoted(other),
                others: weights.remove(1),
            });
            (weights.remove(0), share)
        };
        self.totals.iter().enumerate().map(resolve).collect()
    }

    /// For each amount but the cost that a total names: what each dish has of it.
    fn columns(&self, dishes: usize, faults: &mut Faults) -> HashMap<&str, Vec<Match>> {
        let named = self
            .totals
            .iter()
            .flat_map(StatedTotal::amounts)
            .map(|it| it.1)
            .filter(|&name| name != StatedTotal::COST);
        let mut columns: HashMap<_, _> =
            named.map(|name| (name, vec![Match::Missing; dishes])).collect();
        let mut given = vec![0; if self.amounts.is_empty() { 0 } else { dishes }];
        for (StatedAmount { dish, amount, .. }, name) in self.amounts.iter() {
            let Some(dish) = faults.dish(dish, dishes, Location::Dishes) else { continue };
            let place = Location::Dish(dish, "amounts");
            let length = name.chars().count() as u64;
            given[dish.index()] += 1;
            if given[dish.index()] == DISH_AMOUNTS.max + 1 {
                faults.add(place, || DISH_AMOUNTS.refuse(DISH_AMOUNTS.max + 1));
            } else if !AMOUNT_NAME.holds(length) {
                faults.add(place, || AMOUNT_NAME.refuse_length(length));
            } else if !AMOUNT.holds_thousandths(amount.thousandths()) {
                faults.add(place, || AMOUNT.refuse(amount));
            } else if name == StatedTotal::COST {
                faults.add(
                    place,
                    || "no amount may be called cost; a total of that name bounds the dishes' own",
                );
            } else if let Some(column) = columns.get_mut(name) {
                column[dish.index()] = Match::Exact(amount);
            }
        }
        let mut names = Vocabulary::with_capacity(columns.len());
        let mut lacking: Vec<_> = columns
            .iter_mut()
            .filter(|it| it.1.contains(&Match::Missing))
            .map(|it| (names.add(it.0), it.1))
            .collect();
        for (StatedAmount { dish, amount, .. }, name) in
            self.amounts.iter().take(if lacking.is_empty() { 0 } else { usize::MAX })
        {
            let (Ok(dish), id @ Some(_)) = (DishId::numbered(dish, dishes), names.get(name)) else {
                continue;
            };
            for (_, column) in lacking.iter_mut().filter(|it| it.0 == id) {
                column[dish.index()] = match column[dish.index()] {
                    Match::Missing => Match::Loose(amount),
                    Match::Loose(_) | Match::Ambiguous => Match::Ambiguous,
                    exact @ Match::Exact(_) => exact,
                };
            }
        }
        columns
    }

    /// Refuses the first rounded value of each amount that is too small for that.
    fn check_rounding(&self, dishes: usize, faults: &mut Faults) {
        let rounded =
            || self.amounts.iter().filter(|it| it.0.is_rounded && it.0.amount < ROUNDABLE);
        let mut names = Vocabulary::with_capacity(0);
        let ids: Vec<_> = rounded().map(|(_, name)| names.add(name)).collect();
        let large = self
            .amounts
            .iter()
            .take_while(|_| !ids.is_empty())
            .filter(|it| it.0.amount >= ROUNDABLE);
        let mut settled: HashSet<_> = large.map(|(_, name)| names.get(name)).collect();
        for ((stated, name), _) in rounded().zip(ids).filter(|it| settled.insert(it.1)) {
            if let Ok(dish) = DishId::numbered(stated.dish, dishes) {
                let why =
                    || format!("{} has more than 3 decimals; {}", quoted(name), too_small("it"));
                faults.add(Location::Dish(dish, "amounts"), why);
            }
        }
    }

    fn amount_names(&self) -> Vocabulary<'_> {
        let mut names = Vocabulary::with_capacity(self.amounts.len() + 1);
        self.amounts
            .iter()
            .map(|(_, name)| name)
            .chain([StatedTotal::COST])
            .for_each(|name| _ = names.add(name));
        names
    }

    fn unknown_amount(amount: &str, names: &mut Vocabulary) -> String {
        let advice = match names.nearest(amount) {
            Some(near) => format!("did you mean \"{}\"?", Excerpt(near)),
            None => {
                let more = names.spellings().nth(SHOWN).map(|_| "…".to_owned());
                let known: Vec<String> =
                    names.spellings().take(SHOWN).map(quoted).chain(more).collect();
                format!("a total can name {}", known.join(", "))
            }
        };
        format!("no dish has the amount {}; {advice}", quoted(amount))
    }
}

/// Refuses each dish that may be served and lacks an amount, which the total at `index` reads.
fn check_column(
    index: usize,
    amount: &str,
    column: &[Match],
    dishes: &[Dish],
    faults: &mut Faults,
) {
    for (dish, &found) in column.iter().enumerate().filter(|it| dishes[it.0].max_servings > 0) {
        let why = || match (found, quoted(amount)) {
            (Match::Missing, name) => format!(
                "it has no amount {name}, which /totals/{index} bounds; give 0 if it has none"
            ),
            (_, name) => format!(
                "several of its amounts could be {name}, which /totals/{index} bounds; spell one exactly so"
            ),
        };
        if found.amount().is_none() {
            faults.add(Location::Dish(DishId::from_index(dish), "amounts"), why);
        }
    }
}

/// A bound is rounded only as its amount is, and a percent always. The cost has no `column`.
fn check_rounded_bound(index: usize, total: &StatedTotal, column: &[Match], faults: &mut Faults) {
    let Some(field) = total.rounded else { return };
    if total.percent_of.is_none() && column.iter().all(|it| it.amount() < Some(ROUNDABLE)) {
        let why = match column.is_empty() {
            true => "a price is exact, so round it".to_owned(),
            false => too_small(&quoted(&total.amount)),
        };
        faults.add(Location::Total(index, field), || {
            format!("{field} has more than 3 decimals; {why}")
        });
    }
}

fn too_small(name: &str) -> String {
    format!("no dish has 1 or more of {name}, so rounding would lose too much: use a smaller unit")
}

fn check_bounds(index: usize, total: &StatedTotal, faults: &mut Faults) {
    let place = |field| Location::Total(index, field);
    for (range, end) in [(TOTAL_MIN, total.min), (TOTAL_MAX, total.max)] {
        if let Some(end) = end.filter(|&end| end >= 0 && !range.holds_thousandths(end as u64)) {
            faults.add(place(range.name), || range.refuse(Amount::signed(end)));
        }
    }
    faults.within(&PER_DAYS, total.per_days, place("per_days"));
    if total.percent_of.is_some() && total.is_soft {
        faults.add(
            place("soft"),
            || "a total with percent_of cannot be soft; widen its percents instead",
        );
    }
    if total.percent_of.is_none() && total.times.is_some() {
        faults.add(
            place("times"),
            || "times needs percent_of, the amount that the product is a percent of",
        );
    }
    if let Some(max) = total.max.filter(|&max| max < total.min.unwrap_or(0)) {
        let [min, max] = [total.min.unwrap_or(0), max].map(Amount::signed);
        faults.add(place("min"), || {
            format!("total {}: min {min} exceeds max {max}", quoted(&total.amount))
        });
    }
}
