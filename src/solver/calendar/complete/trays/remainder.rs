//! The choice of trays, in whole or with some of them fixed.

use std::iter::repeat_n;

use super::blocks::{Decomposition, Subproblem, Tray};
use super::prices::Prices;
use super::pricing::{self, Listing, Wanted};
use crate::solver::calendar::complete::integer::{RevisedSimplex, Terms};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::Span;

/// What is left to choose once some trays are fixed.
pub(super) struct Remainder {
    pub(super) fixed: Vec<Tray>,
    /// By block: the copies to fill.
    pub(super) open: Vec<i64>,
    /// By row of the program, less what the fixed trays add.
    pub(super) spans: Vec<Span>,
    pub(super) objective: usize,
    pub(super) pool: Vec<Tray>,
    /// The linking rows that the pool could break, in the order in which it came to.
    pub(super) stated: Vec<usize>,
    /// The latest linear program, which has the first `solved` trays.
    pub(super) simplex: Option<RevisedSimplex>,
    pub(super) solved: usize,
}

impl Remainder {
    /// All of the program.
    pub(super) fn whole(parts: &Decomposition, objective: usize, pool: Vec<Tray>) -> Self {
        Self {
            fixed: Vec::new(),
            open: parts.copies.iter().map(|copies| copies.len() as i64).collect(),
            spans: parts.program.spans[parts.program.columns..].to_vec(),
            objective,
            pool,
            stated: vec![objective],
            simplex: None,
            solved: 0,
        }
    }

    /// What is left beside these trays. It leaves out the items that would then exceed a linking
    /// row, which is a guess where some weights are below zero. So it serves no proof.
    pub(super) fn fixing(&self, trays: Vec<Tray>, meter: &mut Meter) -> Self {
        meter.record(self.bytes() / 32);
        let mut rest = self.emptied();
        trays.into_iter().for_each(|tray| rest.fix(tray));
        let pool = self.pool.iter().filter(|it| rest.open[it.block] > 0 && rest.fits(&it.links));
        Self { pool: pool.cloned().collect(), ..rest }
    }

    pub(super) fn emptied(&self) -> Self {
        let fixed = self.fixed.clone();
        let open = self.open.clone();
        let spans = self.spans.clone();
        let pool = Vec::new();
        let stated = vec![self.objective];
        Self { fixed, open, spans, pool, stated, simplex: None, ..*self }
    }

    pub(super) fn fix(&mut self, tray: Tray) {
        self.open[tray.block] -= 1;
        tray.links.iter().for_each(|&(row, weight)| self.spans[row] = self.spans[row].less(weight));
        self.fixed.push(tray);
    }

    fn fits(&self, links: &Terms) -> bool {
        self.fixed.is_empty()
            || links.iter().all(|&(row, weight)| weight <= self.spans[row].most.max(0))
    }

    pub(super) fn add(&mut self, tray: &Tray) {
        if !self.pool.contains(tray) {
            self.pool.push(tray.clone());
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let simplex = self.simplex.as_ref().map_or(0, RevisedSimplex::bytes);
        3 * self.pool.iter().map(Tray::bytes).sum::<usize>() + simplex + 16 * self.spans.len()
    }

    pub(super) fn blocks(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.open.len()).filter(|&block| self.open[block] > 0)
    }

    /// By row of the program: the trays that weigh in it, by their positions.
    pub(super) fn by_row(&self, trays: &[Tray]) -> Vec<Terms> {
        let mut rows = vec![Terms::new(); self.spans.len()];
        for (column, tray) in trays.iter().enumerate() {
            tray.links.iter().for_each(|&(row, weight)| rows[row].push((column, weight)));
        }
        rows
    }

    pub(super) fn list(
        &self,
        parts: &Decomposition,
        block: usize,
        prices: &Prices,
        wanted: Wanted,
        meter: &mut Meter,
    ) -> Result<Listing, Halt> {
        let Subproblem { own, links } = &parts.blocks[block];
        let limit = |(links, span): (&Terms, &Span)| span.most * i64::from(self.fits(links));
        let limits: Vec<i64> = links.iter().zip(&own.spans).map(limit).collect();
        let profits = &prices.of_columns[parts.copies[block][0]..][..own.columns];
        pricing::list(own, &limits, profits, wanted, meter)
    }

    pub(super) fn sum(&self, by_block: &[i64]) -> i64 {
        self.open.iter().zip(by_block).map(|(open, it)| open * it).sum()
    }

    /// The objective, if `trays` are a solution that meets the demands on the other aims.
    pub(super) fn objective_of(&self, parts: &Decomposition, trays: &[Tray]) -> Option<i64> {
        let sum = |row| Decomposition::sum(row, trays);
        let is_kept = (0..parts.aims).all(|row| self.spans[row].contains(sum(row)));
        (is_kept && !trays.is_empty()).then(|| sum(self.objective))
    }

    /// The fixed trays, and each of `trays` as often as `values` says.
    pub(super) fn with(&self, trays: &[Tray], values: &[i64]) -> Vec<Tray> {
        let taken = trays.iter().zip(values).flat_map(|(tray, &it)| repeat_n(tray, it as usize));
        self.fixed.iter().chain(taken).cloned().collect()
    }
}
