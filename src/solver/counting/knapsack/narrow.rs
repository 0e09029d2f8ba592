//! Shrinks a knapsack to its core: the servings that are still in doubt.

use super::relaxation::{Margin, Relaxation};
use super::{Band, Knapsack, Piece, Portion};
use crate::solver::numbers::within_loss;

/// A knapsack whose relaxation does not settle it.
#[derive(Clone)]
pub(crate) struct Core {
    pub(crate) knapsack: Knapsack,
    pub(crate) relaxation: Relaxation,
    pub(crate) margin: Margin,
}

impl Core {
    /// For each piece, the loss of one serving more or fewer, against the worst that its band
    /// takes.
    pub(crate) fn losses(&self) -> Vec<i128> {
        let Self { knapsack, relaxation, .. } = self;
        let net = |index: usize| relaxation.price.net(knapsack.pieces[index].each);
        let of_band = |band: &Band| {
            let taken = band.pieces.clone().filter(|&index| relaxation.taken[index] > 0);
            let bar = taken.map(net).min().or_else(|| band.pieces.clone().map(net).max());
            band.pieces.clone().map(move |index| (net(index) - bar.unwrap_or_default()).abs())
        };
        knapsack.bands.iter().flat_map(of_band).collect()
    }

    /// The indices of all pieces but the margin's two.
    pub(crate) fn off_margin(&self) -> impl Iterator<Item = usize> {
        let Margin { cheap, dear } = self.margin;
        (0..self.knapsack.pieces.len()).filter(move |&index| index != cheap && index != dear)
    }
}

/// Keeps every menu that loses at most `allowed_loss`, and adds to `settled` the servings that all
/// of them have. Returns `None` if nothing is left to search.
///
/// A band's count is fixed. So a serving given up is replaced at best by the best one left out,
/// and a serving added replaces at best the worst one taken.
pub(crate) fn narrow(
    wide: &Knapsack,
    relaxation: &Relaxation,
    allowed_loss: i128,
    settled: &mut Vec<Portion>,
) -> Option<Core> {
    if allowed_loss < 0 {
        return None;
    }
    let margin = relaxation.margin?;
    let net = |index: usize| relaxation.price.net(wide.pieces[index].each);
    let taken = |index: usize| relaxation.taken[index];
    let room = |index: usize| wide.pieces[index].servings - taken(index);
    let within_loss = |servings: i32, each| within_loss(servings.into(), each, allowed_loss) as i32;

    let mut pieces = Vec::with_capacity(wide.pieces.len());
    let mut still_taken = Vec::with_capacity(wide.pieces.len());
    let mut bands = Vec::with_capacity(wide.bands.len() + 1);
    let mut worth = wide.settled;
    for band in &wide.bands {
        let worst_in = band.pieces.clone().filter(|&i| taken(i) > 0).map(net).min();
        let best_out = band.pieces.clone().filter(|&i| room(i) > 0).map(net).max();
        let exchange = if band.pieces.len() > 1 { worst_in.zip(best_out) } else { None };
        let start = pieces.len();
        for index in band.pieces.clone() {
            let piece = wide.pieces[index];
            let (fewer, more) = exchange.map_or((0, 0), |(worst_in, best_out)| {
                let fewer = within_loss(taken(index), net(index) - best_out);
                (fewer, within_loss(room(index), worst_in - net(index)))
            });
            if taken(index) > fewer {
                settled.push((piece.id, taken(index) - fewer));
                worth += piece.each * (taken(index) - fewer);
            }
            if fewer + more > 0 {
                pieces.push(Piece { servings: fewer + more, ..piece });
                still_taken.push(fewer);
            }
        }
        if start < pieces.len() {
            let servings = still_taken[start..].iter().sum();
            bands.push(Band { pieces: start..pieces.len(), servings });
        }
    }

    let find = |from: usize, index: usize| {
        let found = pieces[from..].iter().position(|piece| piece.id == wide.pieces[index].id);
        from + found.expect("the margin loses nothing, and so is kept")
    };
    let cheap = find(0, margin.cheap);
    let margin = Margin { cheap, dear: find(cheap, margin.dear) };
    Some(Core {
        knapsack: Knapsack { pieces, bands, settled: worth, budget: wide.budget },
        relaxation: Relaxation { taken: still_taken, margin: Some(margin), ..*relaxation },
        margin,
    })
}
