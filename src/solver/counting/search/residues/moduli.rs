//! Guesses the tick that the prices almost share.

use std::cmp::Reverse;

use crate::solver::counting::knapsack::Core;

/// How many pieces are compared, and how many moduli are tried.
const SAMPLE: usize = 24;
const MODULI: usize = 6;

/// The differences in cost, in units of `tick`, that are commonest among the pieces of least loss.
/// One between two pieces of no loss counts the most, since moving a serving by it is free.
pub(super) fn likeliest(core: &Core, losses: &[i128], tick: i64) -> Vec<i64> {
    let pieces = &core.knapsack.pieces;
    let bands = &core.knapsack.bands;
    let mut sample: Vec<usize> = (0..pieces.len()).collect();
    if sample.len() > SAMPLE {
        sample.select_nth_unstable_by_key(SAMPLE, |&index| (losses[index], index));
        sample.truncate(SAMPLE);
    }
    sample.extend([core.margin.cheap, core.margin.dear]);
    sample.sort_unstable();
    sample.dedup();

    let mut differences = Vec::new();
    for (position, &cheap) in sample.iter().enumerate() {
        let band = &bands[bands.partition_point(|band| band.pieces.end <= cheap)];
        for &dear in sample[position + 1..].iter().take_while(|&&dear| dear < band.pieces.end) {
            let difference = (pieces[dear].each.cost - pieces[cheap].each.cost) / tick;
            differences.push((difference, losses[cheap] + losses[dear] == 0));
        }
    }
    differences.retain(|&(difference, _)| difference > 0);
    differences.sort_unstable();
    let rank = |same: &[(i64, bool)]| {
        let modulus = same[0].0;
        let free = same.iter().filter(|&&(_, is_free)| is_free).count();
        (modulus == 1, Reverse((free, same.len())), modulus)
    };
    let mut ranks: Vec<_> = differences.chunk_by(|a, b| a.0 == b.0).map(rank).collect();
    ranks.sort_unstable();
    ranks.into_iter().take(MODULI).map(|(.., modulus)| modulus).collect()
}
