//! Columns that are each taken a few times, and rows whose sums must each stay within a span.

use std::ops::Range;

use crate::solver::knapsack::Span;
use crate::solver::lp::{Equation, Linear};

/// What a program holds for each variable and each term, with the simplex method's copy.
pub(super) const VARIABLE_BYTES: usize = 250;
pub(super) const TERM_BYTES: usize = 56;

/// Positions with their weights.
pub(crate) type Terms = Vec<(usize, i64)>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SparseRow {
    pub(crate) terms: Terms,
    /// No weight is larger in size. It is at least 1.
    pub(crate) unit: i64,
}

/// Columns of which every solution takes exactly `size`, and the row that says so.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Cell {
    pub(crate) columns: Range<usize>,
    pub(crate) size: i64,
    pub(crate) row: usize,
}

/// Its variables are the columns, and then the sum of each row.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct IntegerProgram {
    pub(crate) columns: usize,
    /// No column is taken more often.
    widest: i64,
    /// How many columns a solution takes in all.
    pub(crate) taken: i64,
    pub(crate) cells: Vec<Cell>,
    pub(crate) rows: Vec<SparseRow>,
    /// By variable.
    pub(crate) spans: Vec<Span>,
    /// The variables to branch on, in order.
    pub(crate) counts: Vec<usize>,
    pub(crate) bytes: usize,
}

impl IntegerProgram {
    /// Takes the most that each column may be.
    pub(crate) fn new(limits: impl IntoIterator<Item = i64>) -> Self {
        let spans: Vec<Span> = limits.into_iter().map(|most| Span { least: 0, most }).collect();
        let (columns, widest) = (spans.len(), spans.iter().fold(1, |all, it| it.most.max(all)));
        let (cells, rows, counts) = (Vec::new(), Vec::new(), (0..columns).collect());
        Self {
            columns,
            widest,
            taken: 0,
            cells,
            rows,
            spans,
            counts,
            bytes: VARIABLE_BYTES * columns,
        }
    }

    /// Returns its position.
    pub(crate) fn add_row(&mut self, terms: Terms, span: Span) -> usize {
        // A span that is empty or out of reach is left out of reach, for the simplex method to say
        // why.
        let reach = self.reach(&terms);
        let least =
            if span.width() < 0 { i64::MAX } else { span.least }.clamp(reach.least, reach.most + 1);
        self.spans.push(Span { least, most: span.most.min(reach.most).max(least) });
        self.bytes += VARIABLE_BYTES + TERM_BYTES * terms.len();
        let unit = terms.iter().fold(1, |unit, term| term.1.abs().max(unit));
        self.rows.push(SparseRow { terms, unit });
        self.rows.len() - 1
    }

    /// Adds a row that is worth branching on.
    pub(crate) fn add_count(&mut self, terms: Terms, span: Span) {
        let row = self.add_row(terms, span);
        self.counts.push(self.columns + row);
    }

    /// Adds a row unless it cannot bind.
    pub(crate) fn add_bound(&mut self, terms: Terms, span: Span) -> Option<usize> {
        let reach = self.reach(&terms);
        (reach.and(span) != reach).then(|| self.add_row(terms, span))
    }

    /// Returns its row.
    pub(crate) fn add_cell(&mut self, columns: Range<usize>, size: i64) -> usize {
        let row = self.add_row(columns.clone().map(|it| (it, 1)).collect(), Span::only(size));
        self.taken += size;
        self.cells.push(Cell { columns, size, row });
        row
    }

    /// What a row can add up to.
    fn reach(&self, terms: &Terms) -> Span {
        terms.iter().fold(Span::only(0), |sum, &(column, weight)| {
            let end = weight * self.spans[column].most;
            Span::ANY.and(Span { least: sum.least + end.min(0), most: sum.most + end.max(0) })
        })
    }

    /// Narrows the columns that some row alone leaves less choice. Returns whether a solution may
    /// be left.
    pub(super) fn propagate(&self, spans: &mut [Span]) -> bool {
        let (columns, sums) = spans.split_at_mut(self.columns);
        self.rows.iter().zip(sums).all(|(SparseRow { terms, unit }, span)| {
            let ends = |&(column, weight): &(usize, i64)| {
                let [a, b] = [columns[column].least, columns[column].most].map(|it| it * weight);
                (i128::from(a.min(b)), i128::from(a.max(b)))
            };
            let (low, high) =
                terms.iter().map(ends).fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
            let (rise, fall) = (i128::from(span.most) - low, high - i128::from(span.least));
            let room = rise.min(fall).clamp(-1, Span::ANY.most.into()) as i64;
            for &(column, weight) in terms.iter().take_while(|_| room < unit * self.widest) {
                let own = &mut columns[column];
                if room >= 0 && weight.abs() * own.width() > room {
                    match (weight > 0) == (fall < rise) {
                        true => own.least = own.most - room / weight.abs(),
                        false => own.most = own.least + room / weight.abs(),
                    }
                }
            }
            room >= 0
        })
    }

    pub(crate) fn equation(&self, multipliers: impl IntoIterator<Item = (usize, f64)>) -> Equation {
        let mut equation = Equation::default();
        equation.set(self, multipliers);
        equation
    }

    /// Whether these values of the columns keep every row.
    pub(crate) fn is_kept_by(&self, values: &[i64]) -> bool {
        self.rows.iter().zip(&self.spans[self.columns..]).all(|(row, span)| {
            span.distance(row.terms.iter().map(|&(it, weight)| values[it] * weight).sum()) == 0
        })
    }
}

impl Linear for IntegerProgram {
    fn size(&self) -> [usize; 3] {
        [self.rows.len(), self.columns, self.widest as usize + 1]
    }

    fn row(&self, row: usize) -> (i64, impl Iterator<Item = (usize, i64)>) {
        (self.rows[row].unit, self.rows[row].terms.iter().copied())
    }
}
