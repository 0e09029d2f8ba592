//! Finds the dish that a rule or a list names: by id, or where dishes have none, by number.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt;

use super::dishes::{Dishes, id};
use crate::format::json::labels::Id;
use crate::format::json::walk::At;
use crate::model::range::{DISH_NUMBER, Range};
use crate::model::{DishId, Excerpt, Location, MAX_FAULTS, Vocabulary, Warning};

pub(super) struct References<'a> {
    dishes: &'a Dishes,
    /// The ids as if they were tags. Only an unknown id needs them.
    look_alikes: RefCell<Option<Vocabulary<'a>>>,
    /// The first unknown ids of earlier menus, each with its warning.
    unlisted: RefCell<(HashSet<String>, Vec<Warning>)>,
}

/// What a request names.
#[derive(Debug)]
pub(crate) enum Reference {
    Listed(DishId),
    Unlisted(Id),
}

impl<'a> References<'a> {
    pub(super) fn to(dishes: &'a Dishes) -> Self {
        Self { dishes, look_alikes: RefCell::default(), unlisted: RefCell::default() }
    }

    /// `None` if it is neither an id nor the number of a dish, which is noted.
    pub(super) fn any(&self, at: At, raw: &str) -> Option<Reference> {
        if self.dishes.have("id") {
            let id = id(at, raw)?;
            let listed = self.dishes.by_id.get(&id.key());
            return Some(listed.map_or(Reference::Unlisted(id), |&dish| Reference::Listed(dish)));
        }
        let numbers = match self.dishes.dishes.len() {
            0 => DISH_NUMBER,
            count => Range { max: count as u64, ..DISH_NUMBER },
        };
        Some(Reference::Listed(DishId::from_index(at.whole(&numbers, raw)? as usize - 1)))
    }

    /// A dish that must be in the list.
    pub(super) fn one(&self, at: At, raw: &str) -> Option<DishId> {
        match self.any(at, raw)? {
            Reference::Listed(dish) => Some(dish),
            Reference::Unlisted(id) => {
                at.note(fmt::from_fn(|f| write!(f, "no dish has the {id}{}", self.advice(&id))));
                None
            }
        }
    }

    /// Warns once of an id that an earlier menu has on the day at `place`, and no dish has.
    pub(super) fn note_unlisted(&self, id: &Id, place: Location) {
        let (seen, warnings) = &mut *self.unlisted.borrow_mut();
        if warnings.len() < MAX_FAULTS && seen.insert(id.key()) {
            let reason = format!(
                "no dish has the {id}, so it is taken for one that has left the list{}",
                self.advice(id)
            );
            warnings.push(Warning { code: "unknown_dish", place, reason: reason.into() });
        }
    }

    pub(super) fn take_warnings(&self) -> Vec<Warning> {
        self.unlisted.take().1
    }

    /// Ids are keys, and match only exactly. So this names one that looks the same, or nearly.
    fn advice(&self, id: &Id) -> String {
        let mut look_alikes = self.look_alikes.borrow_mut();
        let ids = look_alikes.get_or_insert_with(|| {
            let mut by_position = Vec::from_iter(&self.dishes.by_id);
            by_position.sort_unstable_by_key(|it| it.1);
            let mut ids = Vocabulary::with_capacity(by_position.len());
            by_position.into_iter().for_each(|(key, _)| _ = ids.add(key));
            ids
        });
        let key = id.key();
        if let Some(twin) = ids.get(&key).map(|it| ids.spelling(it)) {
            format!("; ids must match exactly, and one is spelled \"{}\"", Excerpt(twin))
        } else if let Some(near) = ids.nearest(&key) {
            format!("; did you mean \"{}\"?", Excerpt(near))
        } else {
            String::new()
        }
    }
}
