//! Column generation: the linear program over the trays at hand prices the items, and the blocks
//! answer with better trays.

use fastrand::Rng;

use super::blocks::{Decomposition, Tray};
use super::prices::Prices;
use super::pricing::Wanted;
use super::remainder::Remainder;
use crate::solver::calendar::complete::integer::{IntegerProgram, RevisedSimplex, Status, Terms};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::Span;

// Both are tuned.
/// About how many trays a round adds, and the fewest that it adds for each block.
const NEW_TRAYS: [usize; 2] = [30, 3];
/// Better trays are passed over while they could raise the bound by only this part of the way to
/// its next tick.
const NEGLIGIBLE: i64 = 16;

/// A block that no tray fills.
pub(super) struct VoidBlock(pub(super) usize);

/// The outcome of one round of pricing.
#[derive(Clone)]
pub(super) struct Priced {
    pub(super) prices: Prices,
    /// By block: no tray's price is higher.
    pub(super) highest: Vec<i64>,
    /// No solution has more of the objective.
    pub(super) bound: i64,
    pub(super) is_cut_short: bool,
    pub(super) has_added: bool,
    pub(super) is_feasible: bool,
}

impl Remainder {
    /// Fills block after block with the best tray that is left, and adds those to the pool. Unlike
    /// the trays of one round of pricing, they fit together. Returns them with the fixed ones.
    pub(super) fn fill_greedily(
        &mut self,
        parts: &Decomposition,
        priced: &Priced,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Tray>, Halt> {
        // Prices that only show the pool to be too small do not tell good trays from bad ones.
        let plain =
            || Prices::of(&parts.program, &self.spans, self.objective, [(self.objective, 1.0)]);
        let prices = if priced.is_feasible { &priced.prices } else { &plain() };
        let mut rest = self.emptied();
        let wanted = Wanted { floor: None, count: 1, steps };
        for block in Vec::from_iter(self.blocks()) {
            while rest.open[block] > 0
                && let Some((_, items)) =
                    rest.list(parts, block, prices, wanted, meter)?.trays.pop()
            {
                let tray = parts.tray(block, items);
                meter.spend(self.pool.len())?;
                self.add(&tray);
                rest.fix(tray);
            }
        }
        Ok(rest.fixed)
    }

    /// The trays that the latest linear program takes whole, or else one that it takes much of.
    pub(super) fn likeliest(&self, rng: &mut Rng) -> Vec<Tray> {
        let values = self.simplex.iter().flat_map(|it| (0..self.solved).map(|tray| it.value(tray)));
        let whole: Vec<i64> = values.clone().map(|it| (it + 1e-3) as i64).collect();
        let mut trays = self.with(&self.pool, &whole).split_off(self.fixed.len());
        let scores =
            values.map(|it| (it.max(0.0) * (1.0 + rng.f64() / 2.0)).to_bits()).zip(&self.pool);
        let most = scores.max_by_key(|it| it.0);
        if trays.is_empty() {
            trays.extend(most.map(|it| it.1.clone()));
        }
        trays
    }

    /// Solves the linear program over the pool. Returns its multipliers for the linking rows, and
    /// whether it has a solution.
    fn relax(
        &mut self,
        parts: &Decomposition,
        meter: &mut Meter,
    ) -> Result<(Vec<(usize, f64)>, bool), Halt> {
        let mut program = IntegerProgram::new(self.pool.iter().map(|it| self.open[it.block]));
        let mut rows = self.by_row(&self.pool);
        let mut own = vec![Terms::new(); self.open.len()];
        self.pool.iter().enumerate().for_each(|(column, it)| own[it.block].push((column, 1)));
        if self.blocks().any(|block| own[block].is_empty()) {
            return Ok((vec![(self.objective, 1.0)], false));
        }
        // The simplex method gets the true spans, and not those that this pool can reach.
        let mut spans = program.spans.clone();
        for (terms, &open) in own.into_iter().zip(&self.open) {
            program.add_row(terms, Span::only(open));
            spans.push(Span::only(open));
        }
        program.taken = self.open.iter().sum();
        let first = self.open.len();
        let known = self.stated.clone();
        for row in known {
            program.add_row(std::mem::take(&mut rows[row]), self.spans[row]);
        }
        for &(row, _) in &parts.links {
            let is_new = !rows[row].is_empty()
                || self.spans[row].distance(0) > 0 && !self.stated.contains(&row);
            if is_new
                && program.add_bound(std::mem::take(&mut rows[row]), self.spans[row]).is_some()
            {
                self.stated.push(row);
            }
        }
        spans.extend(self.stated.iter().map(|&row| self.spans[row]));
        meter.spend(program.bytes / 64 + 4 * rows.len())?;
        let mut simplex = match self.simplex.take() {
            Some(simplex) => simplex.extended(&program, meter)?,
            None => RevisedSimplex::new(&program, first, meter)?,
        };
        self.solved = self.pool.len();
        simplex.restrict(spans.into_iter().enumerate());
        simplex.lift_cutoff();
        let status = self.simplex.insert(simplex).solve(20 * program.rows.len(), meter)?;
        let linking = |row: usize| Some(self.stated[row.checked_sub(first)?]);
        let unit = |row| linking(row).map_or(1, |row| parts.program.rows[row].unit);
        let multipliers = self.simplex.iter().flat_map(|it| it.multipliers(status, unit));
        let multipliers = multipliers.filter_map(|(row, it)| Some((linking(row)?, it))).collect();
        self.simplex.take_if(|_| status == Status::Spoilt);
        Ok((multipliers, status == Status::Optimal))
    }

    /// One round, with `steps` for each block.
    pub(super) fn price(
        &mut self,
        parts: &Decomposition,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<Result<Priced, VoidBlock>, Halt> {
        meter.hold(self.bytes())?;
        let (multipliers, is_feasible) = self.relax(parts, meter)?;
        meter.spend(parts.program.spans.len() * 2 + 8 * self.pool.len())?;
        let prices = Prices::of(&parts.program, &self.spans, self.objective, multipliers);
        let mut pooled: Vec<Option<i64>> = vec![None; self.open.len()];
        for tray in &self.pool {
            pooled[tray.block] =
                pooled[tray.block].max(Some(parts.price(tray, &prices.of_columns)));
        }
        let margin = self.negligible(&prices, &pooled);
        let count = (NEW_TRAYS[0] / self.blocks().count()).max(NEW_TRAYS[1]);
        let known = self.pool.len();
        let mut highest = vec![0; self.open.len()];
        let mut is_cut_short = false;
        for block in Vec::from_iter(self.blocks()) {
            let floor = pooled[block].map(|price| i128::from(price) + margin + 1);
            let listing =
                self.list(parts, block, &prices, Wanted { floor, count, steps }, meter)?;
            match listing.trays.first().map(|it| it.0).max(listing.unlisted) {
                Some(price) => highest[block] = price,
                None => return Ok(Err(VoidBlock(block))),
            }
            is_cut_short |= listing.is_cut_short;
            self.pool.extend(listing.trays.into_iter().map(|(_, items)| parts.tray(block, items)));
        }
        let bound = prices.bound(self.sum(&highest));
        let has_added = self.pool.len() > known;
        Ok(Ok(Priced { prices, highest, bound, is_cut_short, has_added, is_feasible }))
    }

    /// By how much a tray may beat the pool's best of its block, and still not be worth adding.
    fn negligible(&self, prices: &Prices, pooled: &[Option<i64>]) -> i128 {
        let each = self.blocks().map(|block| Some(self.open[block] * pooled[block]?));
        let Some(sum) = each.sum::<Option<i64>>() else { return 0 };
        let to_next_tick = (prices.needed(prices.bound(sum) + 1) - i128::from(sum)).max(0);
        to_next_tick / i128::from(NEGLIGIBLE * self.open.iter().sum::<i64>())
    }
}
