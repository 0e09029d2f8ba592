//! A knapsack with further rows: sums over its servings that must each stay within a span.

use std::ops::Range;

use super::span::Span;
use crate::solver::knapsack::{Grid, Incumbent, Knapsack, Piece, Portion, Worth};

/// Every program begins with these rows. Its rules follow.
pub(super) const GAIN: usize = 0;
pub(super) const COST: usize = 1;
pub(super) const COUNT: usize = 2;

/// Its variables are the servings of each piece, and then the sum of each row.
#[derive(Clone)]
pub(crate) struct Program {
    /// Class by class, and in each as in a band.
    pub(super) pieces: Vec<Piece>,
    /// Cover `pieces` in order. The pieces of a class weigh the same in every rule.
    pub(super) classes: Vec<Range<usize>>,
    /// What one serving of each piece adds.
    pub(super) rows: Vec<Vec<i64>>,
    /// By variable.
    pub(super) spans: Vec<Span>,
    /// The servings that are decided. The rows and their spans leave them out.
    pub(super) settled: Worth,
    pub(super) portions: Vec<Portion>,
}

impl Program {
    /// Takes exactly `servings`, under no rule yet.
    pub(crate) fn new(
        pieces: Vec<Piece>,
        classes: Vec<Range<usize>>,
        servings: i32,
        settled: Worth,
    ) -> Self {
        let span = |piece: &Piece| Span { least: 0, most: piece.servings.min(servings).into() };
        let spans = pieces.iter().map(span).collect();
        let (rows, portions) = (Vec::new(), Vec::new());
        let mut program = Self { pieces, classes, rows, spans, settled, portions };
        let weights: [fn(&Piece) -> i64; 3] = [|it| it.each.gain, |it| it.each.cost, |_| 1];
        let spans = [Span::ANY, Span::ANY, Span::only(servings.into())];
        for (weight, span) in weights.into_iter().zip(spans) {
            program.push_row(program.pieces.iter().map(weight).collect(), span, servings.into());
        }
        program
    }

    /// Adds a rule, and splits the classes in which its weights differ.
    pub(crate) fn add_rule(&mut self, weights: Vec<i64>, span: Span) {
        let mut classes = Vec::with_capacity(self.classes.len());
        for class in &self.classes {
            let mut start = class.start;
            for run in weights[class.clone()].chunk_by(i64::eq) {
                classes.push(start..start + run.len());
                start += run.len();
            }
        }
        self.classes = classes;
        self.add_row(weights, span);
    }

    /// Returns its variable.
    pub(super) fn add_row(&mut self, weights: Vec<i64>, span: Span) -> usize {
        self.push_row(weights, span, self.servings());
        self.spans.len() - 1
    }

    /// Cuts the span to what so many servings can add up to, which bounds all later arithmetic.
    fn push_row(&mut self, weights: Vec<i64>, span: Span, servings: i64) {
        let [least, most] = [weights.iter().min(), weights.iter().max()]
            .map(|weight| weight.map_or(0, |weight| weight * servings));
        self.spans.push(span.and(Span { least, most }));
        self.rows.push(weights);
    }

    /// How many to take in all.
    pub(super) fn servings(&self) -> i64 {
        self.spans[self.variable(COUNT)].most
    }

    pub(super) fn variable(&self, row: usize) -> usize {
        self.pieces.len() + row
    }

    /// Keeps only the menus whose totals lie in these spans.
    pub(super) fn demand(&mut self, gain: Span, cost: Span) {
        for (row, span, settled) in
            [(GAIN, gain, self.settled.gain), (COST, cost, self.settled.cost)]
        {
            let (variable, least, most) =
                (self.variable(row), span.least - settled, span.most - settled);
            self.spans[variable] = self.spans[variable].and(Span { least, most });
        }
    }

    /// The span of the whole menu's gain or cost.
    pub(super) fn total(&self, row: usize) -> Span {
        let settled = if row == GAIN { self.settled.gain } else { self.settled.cost };
        let Span { least, most } = self.spans[self.variable(row)];
        Span { least: least + settled, most: most + settled }
    }

    /// The servings in doubt, each class with `servings[class]` in all.
    pub(super) fn knapsack(&self, servings: &[i64], budget: i64) -> (Knapsack, Vec<Portion>) {
        let mut knapsack = Knapsack::empty(self.pieces.len(), self.settled, budget);
        let mut portions = self.portions.clone();
        for (class, &servings) in self.classes.iter().zip(servings).filter(|(_, it)| **it > 0) {
            let mut open = servings as i32;
            for index in class.clone().filter(|&index| self.spans[index].least > 0) {
                let (piece, least) = (self.pieces[index], self.spans[index].least as i32);
                portions.push((piece.id, least));
                knapsack.settled += piece.each * least;
                open -= least;
            }
            let room =
                |i: usize| Piece { servings: self.spans[i].width() as i32, ..self.pieces[i] };
            knapsack.push_band(class.clone().map(room).filter(|piece| piece.servings > 0), open);
        }
        (knapsack, portions)
    }

    /// Offers the menu with so many servings of each piece, which must keep the budget and the rules.
    pub(super) fn offer(&self, servings: &[i64], best: &mut Incumbent) {
        let taken =
            self.pieces.iter().zip(servings).map(|(piece, &servings)| (piece, servings as i32));
        let worth = taken.clone().fold(self.settled, |worth, (piece, it)| worth + piece.each * it);
        best.offer(
            worth,
            taken.map(|(piece, it)| (piece.id, it)).chain(self.portions.iter().copied()),
        );
    }

    /// Whether some span is empty, so that no menu is left.
    pub(super) fn is_void(&self) -> bool {
        self.spans.iter().any(|span| span.width() < 0)
    }

    /// Rounds the spans of the totals to values that menus can have.
    pub(super) fn snap_to_grid(&mut self) {
        let (mut origin, mut open) = (self.settled, self.servings() as i32);
        let mut doubtful = Vec::new();
        for (&piece, span) in self.pieces.iter().zip(&self.spans) {
            origin += piece.each * span.least as i32;
            open -= span.least as i32;
            doubtful.extend((span.width() > 0).then_some(piece));
        }
        origin += doubtful.first().map_or(Worth::default(), |piece| piece.each * open);
        let (grid, gain, cost) =
            (Grid::through(origin, [&doubtful[..]]), self.total(GAIN), self.total(COST));
        self.demand(
            Span { least: grid.gain_at_least(gain.least), most: grid.gain_at_most(gain.most) },
            Span { least: grid.cost_at_least(cost.least), most: grid.cost_at_most(cost.most) },
        );
    }

    /// The same menus, with the servings that all of them have settled and the rest left out.
    pub(super) fn narrowed(&self) -> Self {
        let is_open = |index: &usize| self.spans[*index].width() > 0;
        let open: Vec<usize> = (0..self.pieces.len()).filter(is_open).collect();
        let (mut settled, mut portions) = (self.settled, self.portions.clone());
        let mut sums = self.spans[self.pieces.len()..].to_vec();
        for (index, piece) in self.pieces.iter().enumerate().filter(|it| self.spans[it.0].least > 0)
        {
            let least = self.spans[index].least;
            settled += piece.each * least as i32;
            portions.push((piece.id, least as i32));
            for (sum, row) in sums.iter_mut().zip(&self.rows) {
                *sum = Span {
                    least: sum.least - row[index] * least,
                    most: sum.most - row[index] * least,
                };
            }
        }
        let position = |index: usize| open.partition_point(|&open| open < index);
        let classes = self.classes.iter().map(|class| position(class.start)..position(class.end));
        let mut narrow = Self {
            pieces: open.iter().map(|&index| self.pieces[index]).collect(),
            classes: classes.filter(|class| !class.is_empty()).collect(),
            rows: Vec::with_capacity(self.rows.len()),
            spans: open.iter().map(|&i| Span { least: 0, most: self.spans[i].width() }).collect(),
            settled,
            portions,
        };
        for (row, &sum) in self.rows.iter().zip(&sums) {
            narrow.push_row(open.iter().map(|&index| row[index]).collect(), sum, sums[COUNT].most);
        }
        narrow
    }

    pub(crate) fn len(&self) -> usize {
        self.pieces.len()
    }

    pub(super) fn cells(&self) -> usize {
        self.pieces.len() * self.rows.len()
    }

    pub(super) fn bytes(&self) -> usize {
        let piece = size_of::<Piece>() + size_of::<Span>() + size_of::<Range<usize>>();
        self.cells() * size_of::<i64>()
            + self.pieces.len() * piece
            + size_of_val(&self.portions[..])
    }
}
