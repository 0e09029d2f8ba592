//! Servings of equal worth are one piece to the search, whoever they belong to.

use crate::solver::counting::knapsack::{Piece, PieceId, Portion};
use crate::solver::numbers::Worth;

/// Some servings of one owner, all of the same worth. Those with the same mark weigh the same.
#[derive(Clone, Copy)]
pub(crate) struct Slice<O, M> {
    pub(crate) each: Worth,
    pub(crate) servings: i32,
    pub(crate) owner: O,
    pub(crate) mark: M,
}

/// A piece for each row of slices of equal worth in `class`, which begins at `start` in the list of all
/// slices. Its id is the position of that row there.
pub(crate) fn join<O, M>(class: &[Slice<O, M>], start: usize) -> impl Iterator<Item = Piece> {
    class.chunk_by(|a, b| a.each == b.each).scan(start, |position, equal| {
        let id = PieceId(*position as u32);
        let servings = equal.iter().map(|it| it.servings).sum();
        *position += equal.len();
        Some(Piece { each: equal[0].each, servings, id })
    })
}

/// The way back: tells `give` how many of the portions' servings each slice gets.
pub(crate) fn deal<O, M>(
    slices: &[Slice<O, M>],
    portions: &[Portion],
    mut give: impl FnMut(&Slice<O, M>, i32),
) {
    let (mut of_piece, mut unplaced) = (vec![0; slices.len()], 0);
    portions.iter().for_each(|&(PieceId(first), servings)| of_piece[first as usize] += servings);
    for (slice, servings) in slices.iter().zip(of_piece) {
        let placed = slice.servings.min(unplaced + servings);
        give(slice, placed);
        unplaced += servings - placed;
    }
}
