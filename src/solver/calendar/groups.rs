//! Servings as the days see them.

use super::offer::Offer;
use crate::model::DishId;
use crate::solver::search::rows::Point;

/// Dishes of like sorts whose servings round up to the same number.
#[derive(Clone)]
pub(crate) struct Group {
    pub(super) sort: usize,
    pub(super) dishes: Vec<DishId>,
    /// Of all its dishes together.
    pub(super) servings: f64,
}

impl Group {
    /// In the order of their sorts, and then of their servings. A chain's dishes share its servings
    /// evenly.
    pub(super) fn all(offer: &Offer, point: &Point) -> Vec<Self> {
        let mut taken = point.to_vec();
        taken.sort_by_key(|&(id, _)| id);
        let mut shares = Vec::new();
        for pieces in taken.chunk_by(|a, b| offer.chain(a.0).pieces == offer.chain(b.0).pieces) {
            let (chain, servings) =
                (offer.chain(pieces[0].0), pieces.iter().map(|it| it.1).sum::<f64>());
            let servings = if (servings - servings.round()).abs() < 0.01 {
                servings.round()
            } else {
                servings
            };
            let even = (servings / chain.dishes.len() as f64).floor();
            let left = servings - even * chain.dishes.len() as f64;
            let each = chain
                .dishes
                .iter()
                .zip(0..)
                .map(|(&dish, at)| (dish, even + (left - f64::from(at)).clamp(0.0, 1.0)));
            let sort = offer.sorts[chain.sort].like;
            shares.extend(
                each.take_while(|it| it.1 > 0.0)
                    .map(|(dish, own)| ((sort, own.ceil() as u32), dish, own)),
            );
        }
        shares.sort_by_key(|&(key, ..)| key);
        let group = |alike: &[((usize, u32), DishId, f64)]| Self {
            sort: alike[0].0.0,
            dishes: alike.iter().map(|it| it.1).collect(),
            servings: alike.iter().map(|it| it.2).sum(),
        };
        shares.chunk_by(|a, b| a.0 == b.0).map(group).collect()
    }

    /// The servings of one of its dishes, rounded down.
    pub(super) fn each(&self) -> usize {
        self.servings as usize / self.dishes.len()
    }
}
