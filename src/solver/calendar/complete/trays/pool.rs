//! The trays at hand, and the linear program that chooses among them.

use std::iter::repeat_n;
use std::mem::take;

use super::blocks::{Decomposition, Tray};
use crate::solver::calendar::complete::integer::{RevisedSimplex, Status, Terms};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::Span;

/// For each of some rows: how many times to take it in its unit.
pub(super) type Multipliers = Vec<(usize, f64)>;

#[derive(Clone)]
pub(super) struct TrayPool {
    /// In the order in which they came.
    pub(super) trays: Vec<Tray>,
    /// By tray: how often it must be taken. Only a dive fixes any.
    pub(super) fixed: Vec<i64>,
    /// By row of the program.
    pub(super) spans: Vec<Span>,
    pub(super) objective: usize,
    /// The linking rows that the trays could break, in the order in which they came to.
    stated: Vec<usize>,
    /// Of the latest linear program.
    simplex: Option<RevisedSimplex>,
}

impl TrayPool {
    pub(super) fn new(parts: &Decomposition, objective: usize, trays: Vec<Tray>) -> Self {
        let spans = parts.program.spans[parts.program.columns..].to_vec();
        Self {
            fixed: vec![0; trays.len()],
            trays,
            spans,
            objective,
            stated: vec![objective],
            simplex: None,
        }
    }

    /// Returns its position.
    pub(super) fn add(&mut self, tray: Tray) -> usize {
        self.trays.iter().position(|it| *it == tray).unwrap_or_else(|| {
            self.trays.push(tray);
            self.fixed.push(0);
            self.trays.len() - 1
        })
    }

    pub(super) fn fixed_trays(&self) -> Vec<Tray> {
        let each = self.trays.iter().zip(&self.fixed);
        each.flat_map(|(tray, &times)| repeat_n(tray, times as usize)).cloned().collect()
    }

    /// The objective of the latest linear program.
    pub(super) fn value(&self) -> Option<f64> {
        self.simplex.as_ref().map(RevisedSimplex::objective)
    }

    /// By tray: how much of it the latest linear program takes, beyond what is fixed.
    pub(super) fn parts_taken(&self, parts: &Decomposition) -> Vec<f64> {
        let Some(simplex) = &self.simplex else { return Vec::new() };
        let columns = (parts.slacks.len()..).zip(&self.fixed);
        columns.map(|(column, &fixed)| simplex.value(column) - fixed as f64).collect()
    }

    pub(super) fn bytes(&self) -> usize {
        let simplex = self.simplex.as_ref().map_or(0, RevisedSimplex::bytes);
        3 * self.trays.iter().map(Tray::bytes).sum::<usize>() + simplex + 16 * self.spans.len()
    }

    /// The objective, if `trays` are a solution that meets the demands on the other aims.
    pub(super) fn objective_of(&self, parts: &Decomposition, trays: &[Tray]) -> Option<i64> {
        if parts.open_copies(trays).iter().any(|&open| open != 0) {
            return None;
        }
        let values = parts.values(trays);
        let sum = |row: usize| parts.program.rows[row].sum(&values);
        let is_kept = parts.links.iter().all(|&(row, _)| self.spans[row].contains(sum(row)));
        is_kept.then(|| sum(self.objective))
    }

    /// Solves the linear program. Returns its multipliers for the linking rows, and whether it has a
    /// solution.
    pub(super) fn relax(
        &mut self,
        parts: &Decomposition,
        meter: &mut Meter,
    ) -> Result<(Multipliers, bool), Halt> {
        let mut own = vec![Terms::new(); parts.blocks.len()];
        let columns = parts.slacks.len()..;
        columns.zip(&self.trays).for_each(|(column, it)| own[it.block].push((column, 1)));
        if own.iter().any(Vec::is_empty) {
            return Ok((vec![(self.objective, 1.0)], false));
        }
        let mut program = parts.choice_among(&self.trays);
        let mut rows = parts.by_row(&self.trays);
        // The simplex method gets the true spans, and not those that this pool can reach.
        let mut spans = program.spans.clone();
        for (span, &fixed) in spans[parts.slacks.len()..].iter_mut().zip(&self.fixed) {
            span.least = fixed;
        }
        for (terms, copies) in own.into_iter().zip(&parts.copies) {
            program.add_row(terms, *spans.push_mut(Span::only(copies.len() as i64)));
        }
        program.taken = parts.tray_count() as i64;
        let first = parts.blocks.len();
        let mut is_stated = vec![false; rows.len()];
        for &row in &self.stated {
            program.add_row(take(&mut rows[row]), self.spans[row]);
            is_stated[row] = true;
        }
        for &(row, _) in parts.links.iter().filter(|it| !is_stated[it.0]) {
            let has_trays = rows[row].last().is_some_and(|it| it.0 >= parts.slacks.len());
            if (has_trays || self.spans[row].distance(0) > 0)
                && program.add_bound(take(&mut rows[row]), self.spans[row]).is_some()
            {
                self.stated.push(row);
            }
        }
        spans.extend(self.stated.iter().map(|&row| self.spans[row]));
        meter.build(program.bytes / 64 + 4 * rows.len())?;
        let mut simplex = match self.simplex.take() {
            Some(simplex) => simplex.extended(&program, meter)?,
            None => RevisedSimplex::new(&program, first, meter)?,
        };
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
}
