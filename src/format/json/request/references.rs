//! Finds the dish that a rule or a list names: by id, or where dishes have none, by number.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::fmt;

use super::dishes::{Dishes, id};
use crate::format::json::labels::Id;
use crate::format::json::walk::At;
use crate::model::range::{DISH_NUMBER, Range};
use crate::model::{DishId, TagId, Vocabulary};

pub(super) struct References<'a> {
    dishes: &'a Dishes,
    /// The ids as if they were tags, with the first dish of each. Only an unknown id needs them.
    look_alikes: OnceCell<(Vocabulary<'a>, HashMap<TagId, DishId>)>,
}

impl<'a> References<'a> {
    pub(super) fn to(dishes: &'a Dishes) -> Self {
        Self { dishes, look_alikes: OnceCell::new() }
    }

    /// `advice` is for an id that may belong to a dish which has left the list.
    pub(super) fn one(&self, at: At, raw: &str, advice: Option<&str>) -> Option<DishId> {
        if !self.dishes.have("id") {
            let numbers = match self.dishes.dishes.len() {
                0 => DISH_NUMBER,
                count => Range { max: count as u64, ..DISH_NUMBER },
            };
            return Some(DishId::from_index(at.whole(&numbers, raw)? as usize - 1));
        }
        let id = id(at, raw)?;
        let dish = self.dishes.by_id.get(&id.key());
        if dish.is_none() {
            at.note(fmt::from_fn(|f| self.explain_unknown(f, &id, advice)));
        }
        dish.copied()
    }

    /// Ids are keys, and match only exactly. One that merely looks the same must not pass for gone.
    fn explain_unknown(
        &self,
        f: &mut fmt::Formatter,
        id: &Id,
        advice: Option<&str>,
    ) -> fmt::Result {
        write!(f, "no dish has the {id}")?;
        let (ids, firsts) = self.look_alikes.get_or_init(|| {
            let mut ids = Vocabulary::with_capacity(self.dishes.by_id.len());
            let mut firsts = HashMap::new();
            for (key, &dish) in &self.dishes.by_id {
                if let Some(look) = ids.add(key) {
                    let first = firsts.entry(look).or_insert(dish);
                    *first = dish.min(*first);
                }
            }
            (ids, firsts)
        });
        match ids.get(&id.key()).map(|look| firsts[&look]) {
            Some(dish) => {
                let twin = self.dishes.labels.of(dish).describe(dish);
                write!(f, "; ids must match exactly, and {twin} spells it another way")
            }
            None => advice.map_or(Ok(()), |advice| write!(f, "; {advice}")),
        }
    }
}
