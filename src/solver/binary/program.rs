//! Columns that are each taken or not, and rows whose sums must each stay within a span.

use crate::solver::knapsack::Span;
use crate::solver::search::rows::Equation;

pub(super) struct SparseRow {
    /// Columns with their weights.
    pub(super) terms: Vec<(usize, i64)>,
    /// No weight is larger in size. It is at least 1.
    pub(super) unit: i64,
}

/// Its variables are the columns, and then the sum of each row.
pub(crate) struct BinaryProgram {
    pub(super) columns: usize,
    /// How many columns a solution takes.
    pub(super) taken: usize,
    pub(super) rows: Vec<SparseRow>,
    /// By variable.
    pub(super) spans: Vec<Span>,
    /// The variables to branch on, in order.
    pub(super) counts: Vec<usize>,
    /// With the simplex method's copy.
    pub(crate) bytes: usize,
}

impl BinaryProgram {
    pub(crate) fn new(columns: usize, taken: usize) -> Self {
        let (spans, counts) = (vec![Span { least: 0, most: 1 }; columns], (0..columns).collect());
        Self { columns, taken, rows: Vec::new(), spans, counts, bytes: 250 * columns }
    }

    /// Returns its position.
    pub(crate) fn add_row(&mut self, terms: Vec<(usize, i64)>, span: Span) -> usize {
        // A span that is empty or out of reach is left out of reach, for the simplex method to say
        // why.
        let reach = reach(&terms);
        let least =
            if span.width() < 0 { i64::MAX } else { span.least }.clamp(reach.least, reach.most + 1);
        self.spans.push(Span { least, most: span.most.min(reach.most).max(least) });
        self.bytes += 250 + 56 * terms.len();
        let unit = terms.iter().fold(1, |unit, term| term.1.abs().max(unit));
        self.rows.push(SparseRow { terms, unit });
        self.rows.len() - 1
    }

    /// Adds a row that is worth branching on.
    pub(crate) fn add_count(&mut self, terms: Vec<(usize, i64)>, span: Span) {
        let row = self.add_row(terms, span);
        self.counts.push(self.columns + row);
    }

    /// Adds a row unless it cannot bind.
    pub(crate) fn add_bound(&mut self, terms: Vec<(usize, i64)>, span: Span) -> Option<usize> {
        let reach = reach(&terms);
        (reach.and(span) != reach).then(|| self.add_row(terms, span))
    }

    /// Fixes the columns that some row alone leaves no choice. Returns whether a solution may be
    /// left.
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
            for &(column, weight) in terms.iter().take_while(|_| rise.min(fall) < (*unit).into()) {
                if columns[column].width() > 0 && i128::from(weight.abs()) > rise.min(fall) {
                    columns[column] = Span::only(((weight > 0) == (fall < rise)).into());
                }
            }
            rise >= 0 && fall >= 0
        })
    }

    /// The sum of the rows, each divided by its unit and taken so many times, at most once.
    pub(super) fn equation(&self, multipliers: &[(usize, f64)]) -> Equation {
        let scale = Equation::scale(self.rows.len(), self.columns, 2);
        let mut factors = vec![0; self.spans.len()];
        for &(index, multiplier) in multipliers {
            let SparseRow { terms, unit } = &self.rows[index];
            let multiplier = (multiplier.clamp(-1.0, 1.0) * scale / *unit as f64) as i128;
            factors[self.columns + index] -= multiplier;
            terms.iter().for_each(|&(it, weight)| factors[it] += multiplier * i128::from(weight));
        }
        Equation(factors)
    }

    /// The columns that are taken, if they keep every row.
    pub(super) fn solution(&self, is_taken: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
        let is_kept = |(row, span): (&SparseRow, &Span)| {
            span.distance(row.terms.iter().filter(|it| is_taken(it.0)).map(|it| it.1).sum()) == 0
        };
        let columns: Vec<usize> = (0..self.columns).filter(|&it| is_taken(it)).collect();
        let mut rows = self.rows.iter().zip(&self.spans[self.columns..]);
        (columns.len() == self.taken && rows.all(is_kept)).then_some(columns)
    }
}

/// What a row can add up to.
fn reach(terms: &[(usize, i64)]) -> Span {
    let add = |sum: Span, &(_, weight): &(usize, i64)| {
        Span::ANY.and(Span { least: sum.least + weight.min(0), most: sum.most + weight.max(0) })
    };
    terms.iter().fold(Span::only(0), add)
}
