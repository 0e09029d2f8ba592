//! A knapsack with further rows: sums over its servings that must each stay within a span.

use std::ops::Range;

use crate::solver::counting::knapsack::{Grid, Knapsack, Piece, Portion, Scope};
use crate::solver::numbers::{OpenSpan, Span, Worth};

/// Every program begins with these rows. Its rules follow.
pub(crate) const GAIN: usize = 0;
pub(crate) const COST: usize = 1;
pub(crate) const COUNT: usize = 2;

#[derive(Clone)]
pub(crate) struct Row {
    /// What one serving of each piece adds.
    pub(crate) weights: Vec<i64>,
    /// No weight is larger in size. It is at least 1.
    pub(crate) unit: i64,
}

/// Its variables are the servings of each piece, and then the sum of each row.
#[derive(Clone)]
pub(crate) struct Program {
    /// Class by class, and in each as in a band.
    pub(crate) pieces: Vec<Piece>,
    /// Cover `pieces` in order. The pieces of a class weigh the same in every rule.
    pub(crate) classes: Vec<Range<usize>>,
    pub(crate) rows: Vec<Row>,
    /// By variable.
    pub(crate) spans: Vec<Span>,
    /// The servings that are decided. The rows and their spans leave them out.
    pub(crate) settled: Worth,
    pub(crate) portions: Vec<Portion>,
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
        let mut program =
            Self { pieces, classes, rows: Vec::new(), spans, settled, portions: Vec::new() };
        let weights: [fn(&Piece) -> i64; 3] = [|it| it.each.gain, |it| it.each.cost, |_| 1];
        let spans = [OpenSpan::ANY, OpenSpan::ANY, Span::only(servings.into()).into()];
        for (weight, span) in weights.into_iter().zip(spans) {
            program.push_row(program.pieces.iter().map(weight).collect(), span, servings.into());
        }
        program.settle_what_all_share();
        program
    }

    /// Adds a rule, and splits the classes in which its weights differ. Returns its variable.
    pub(crate) fn add_rule(&mut self, weights: Vec<i64>, span: OpenSpan) -> usize {
        let mut classes = Vec::with_capacity(self.classes.len());
        for class in &self.classes {
            let mut start = class.start;
            for run in weights[class.clone()].chunk_by(i64::eq) {
                classes.push(start..start + run.len());
                start += run.len();
            }
        }
        self.classes = classes;
        self.add_row(weights, span)
    }

    /// Returns its variable.
    pub(crate) fn add_row(&mut self, weights: Vec<i64>, span: OpenSpan) -> usize {
        self.push_row(weights, span, self.servings());
        self.spans.len() - 1
    }

    /// Cuts the span to what `servings` can add up to, which bounds all later arithmetic.
    fn push_row(&mut self, weights: Vec<i64>, span: OpenSpan, servings: i64) {
        let first = weights.first().copied().unwrap_or(0);
        let (least, most) =
            weights.iter().fold((first, first), |all, &it| (all.0.min(it), all.1.max(it)));
        self.spans.push(Span { least: least * servings, most: most * servings }.and(span));
        self.rows.push(Row { weights, unit: most.max(-least).max(1) });
    }

    pub(crate) fn weights(&self, row: usize) -> &[i64] {
        &self.rows[row].weights
    }

    /// Settles a part of the gain or the cost of each piece that has a 1 in `members`. Every menu
    /// must have `count` servings of them, and each class must be wholly among them or not at all.
    pub(crate) fn settle(&mut self, row: usize, amount: i64, members: &[i64], count: i64) {
        let worth = |it| {
            if row == GAIN { Worth { cost: 0, gain: it } } else { Worth { cost: it, gain: 0 } }
        };
        let variable = self.variable(row);
        let Row { weights, unit } = &mut self.rows[row];
        *unit = 1;
        for ((piece, weight), member) in self.pieces.iter_mut().zip(weights).zip(members) {
            piece.each = piece.each - worth(amount * member);
            *weight -= amount * member;
            *unit = weight.abs().max(*unit);
        }
        let reach = *unit * self.servings();
        self.settled += worth(amount * count);
        self.spans[variable] =
            self.spans[variable].less(amount * count).and(Span { least: -reach, most: reach });
    }

    /// What every serving costs or gains decides nothing, but would hide the differences that do.
    fn settle_what_all_share(&mut self) {
        let all = self.weights(COUNT).to_vec();
        let servings = self.servings();
        for row in [GAIN, COST] {
            let weights = self.weights(row).iter().copied();
            let ends = weights.clone().min().zip(weights.max());
            let shared = ends.map_or(0, |(least, most)| 0.clamp(least, most));
            if shared != 0 {
                self.settle(row, shared, &all, servings);
            }
        }
    }

    /// How many to take in all.
    pub(crate) fn servings(&self) -> i64 {
        self.spans[self.variable(COUNT)].most
    }

    pub(crate) fn variable(&self, row: usize) -> usize {
        self.pieces.len() + row
    }

    /// Keeps only the menus whose whole gain or cost lies in `span`.
    pub(crate) fn demand(&mut self, row: usize, span: impl Into<OpenSpan>) {
        let variable = self.variable(row);
        self.spans[variable] = self.spans[variable].and(span.into().less(self.settled_in(row)));
    }

    /// The span of the whole menu's gain or cost.
    pub(crate) fn total(&self, row: usize) -> Span {
        self.spans[self.variable(row)].less(-self.settled_in(row))
    }

    fn settled_in(&self, row: usize) -> i64 {
        if row == GAIN { self.settled.gain } else { self.settled.cost }
    }

    /// The servings in doubt, each class with `servings[class]` in all.
    pub(crate) fn knapsack(&self, servings: &[i64], budget: i64) -> (Knapsack, Vec<Portion>) {
        let mut knapsack = Knapsack::empty(self.pieces.len(), self.settled, budget);
        let mut portions = self.portions.clone();
        for (class, &servings) in self.classes.iter().zip(servings).filter(|(_, it)| **it > 0) {
            let mut open = servings as i32;
            for index in class.clone().filter(|&index| self.spans[index].least > 0) {
                let piece = self.pieces[index];
                let least = self.spans[index].least as i32;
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

    /// Offers the menu with these `servings` of each piece, which must keep the budget and the
    /// rules.
    pub(crate) fn offer(&self, servings: &[i64], scope: &mut Scope) {
        let taken =
            self.pieces.iter().zip(servings).map(|(piece, &servings)| (piece, servings as i32));
        let worth = taken.clone().fold(self.settled, |worth, (piece, it)| worth + piece.each * it);
        scope.offer(
            worth,
            taken.map(|(piece, it)| (piece.id, it)).chain(self.portions.iter().copied()),
        );
    }

    /// Whether some span is empty, so that no menu is left.
    pub(crate) fn is_void(&self) -> bool {
        self.spans.iter().any(|span| span.is_empty())
    }

    /// Rounds the spans of the totals to values that menus can have.
    pub(crate) fn snap_to_grid(&mut self) {
        let mut origin = self.settled;
        let mut open = self.servings() as i32;
        let mut doubtful = Vec::new();
        for (&piece, span) in self.pieces.iter().zip(&self.spans) {
            origin += piece.each * span.least as i32;
            open -= span.least as i32;
            doubtful.extend((span.width() > 0).then_some(piece));
        }
        origin += doubtful.first().map_or(Worth::default(), |piece| piece.each * open);
        let grid = Grid::through(origin, [&doubtful[..]]);
        self.demand(GAIN, grid.gain.snap(self.total(GAIN)));
        self.demand(COST, grid.cost.snap(self.total(COST)));
    }

    /// The same menus, with the servings that all of them have settled and the rest left out.
    pub(crate) fn narrowed(&self) -> Self {
        let is_open = |index: &usize| self.spans[*index].width() > 0;
        let open: Vec<usize> = (0..self.pieces.len()).filter(is_open).collect();
        let mut settled = self.settled;
        let mut portions = self.portions.clone();
        let mut sums = self.spans[self.pieces.len()..].to_vec();
        for (index, piece) in self.pieces.iter().enumerate().filter(|it| self.spans[it.0].least > 0)
        {
            let least = self.spans[index].least;
            settled += piece.each * least as i32;
            portions.push((piece.id, least as i32));
            for (sum, row) in sums.iter_mut().zip(&self.rows) {
                *sum = sum.less(row.weights[index] * least);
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
            narrow.push_row(
                open.iter().map(|&it| row.weights[it]).collect(),
                sum.into(),
                sums[COUNT].most,
            );
        }
        narrow.settle_what_all_share();
        narrow
    }

    pub(crate) fn len(&self) -> usize {
        self.pieces.len()
    }

    pub(crate) fn cells(&self) -> usize {
        self.pieces.len() * self.rows.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        Self::bytes_for(self.len(), self.rows.len()) + size_of_val(&self.portions[..])
    }

    pub(crate) fn bytes_for(pieces: usize, rows: usize) -> usize {
        let piece = size_of::<Piece>() + size_of::<Span>() + size_of::<Range<usize>>();
        pieces * (piece + rows * size_of::<i64>())
    }
}
