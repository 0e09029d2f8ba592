//! Columns that are each taken a few times, and rows whose sums must each stay within a span.

use std::ops::Range;

use crate::model::range::CALENDAR_DAYS;
use crate::solver::linear::{Equation, Linear};
use crate::solver::numbers::{OpenSpan, Span};

/// What a program holds for each variable and each term, with the simplex method's copy.
pub(super) const VARIABLE_BYTES: usize = 250;
pub(super) const TERM_BYTES: usize = 56;

/// No solution has more weights in one row: two for each place of the longest plan.
const MOST_TAKEN: i64 = 2 * CALENDAR_DAYS.max as i64;
/// Every solution's sum in every row lies within this.
const SUMS: Span = Span { least: -1 << 61, most: 1 << 61 };

/// Positions with their weights.
pub(crate) type Terms = Vec<(usize, i64)>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SparseRow {
    pub(crate) terms: Terms,
    /// No weight is larger in size. It is at least 1.
    pub(crate) unit: i64,
}

impl SparseRow {
    /// `values` is by column.
    pub(crate) fn sum(&self, values: &[i64]) -> i64 {
        self.terms.iter().map(|&(column, weight)| values[column] * weight).sum()
    }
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
        let columns = spans.len();
        let widest = spans.iter().fold(1, |all, it| it.most.max(all));
        let cells = Vec::new();
        let rows = Vec::new();
        let counts = (0..columns).collect();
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
    pub(crate) fn add_row(&mut self, terms: Terms, span: impl Into<OpenSpan>) -> usize {
        // A span that is empty or out of reach is left out of reach, for the simplex method to say
        // why.
        let reach = self.reach(&terms);
        let span = span.into();
        let kept = reach.and(span);
        self.spans.push(match span.most {
            _ if !kept.is_empty() => kept,
            Some(most) if most < reach.least && span.least <= span.most => {
                Span::only(reach.least - 1)
            }
            _ => Span::only(reach.most + 1),
        });
        self.bytes += VARIABLE_BYTES + TERM_BYTES * terms.len();
        let unit = terms.iter().fold(1, |unit, term| term.1.abs().max(unit));
        self.rows.push(SparseRow { terms, unit });
        self.rows.len() - 1
    }

    /// Adds a row that is worth branching on.
    pub(crate) fn add_count(&mut self, terms: Terms, span: impl Into<OpenSpan>) {
        let row = self.add_row(terms, span);
        self.counts.push(self.columns + row);
    }

    /// Adds a row unless it cannot bind.
    pub(crate) fn add_bound(&mut self, terms: Terms, span: impl Into<OpenSpan>) -> Option<usize> {
        let span = span.into();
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
    ///
    /// # Panics
    /// A weight is so large that [`SUMS`] would not be true.
    fn reach(&self, terms: &Terms) -> Span {
        terms.iter().fold(Span::only(0), |sum, &(column, weight)| {
            assert!(weight.abs() <= SUMS.most / MOST_TAKEN, "a row has a weight of {weight}");
            let end = weight * self.spans[column].most;
            SUMS.and(Span { least: sum.least + end.min(0), most: sum.most + end.max(0) })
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
            let rise = i128::from(span.most) - low;
            let fall = high - i128::from(span.least);
            let room = rise.min(fall);
            if (0..i128::from(unit * self.widest)).contains(&room) {
                let room = room as i64;
                for &(column, weight) in terms {
                    let own = &mut columns[column];
                    if weight.abs() * own.width() > room {
                        match (weight > 0) == (fall < rise) {
                            true => own.least = own.most - room / weight.abs(),
                            false => own.most = own.least + room / weight.abs(),
                        }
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
        let sums = self.rows.iter().map(|row| row.sum(values));
        sums.zip(&self.spans[self.columns..]).all(|(sum, span)| span.contains(sum))
    }

    /// The value of every variable, from those of the columns.
    pub(crate) fn variables(&self, values: &[i64]) -> Vec<i64> {
        values.iter().copied().chain(self.rows.iter().map(|row| row.sum(values))).collect()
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
