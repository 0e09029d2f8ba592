//! The inverse of a basis, kept only for its kernel: the basic columns and the tight rows.
//!
//! Most rows are windows that are slack. They cost nothing here, so none need be left out.

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

/// Smaller numbers count as zero.
pub(super) const TINY: f64 = 1e-11;

/// A line of the cache. Loops over these are vector code with no remainder.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Line([f64; 8]);

#[derive(Clone)]
pub(super) struct Kernel {
    /// The variables of the basic columns, and of the tight rows. There are as many of each.
    pub(super) basic: Vec<usize>,
    pub(super) tight: Vec<usize>,
    /// By variable: its position in one of those.
    slots: Vec<Option<u16>>,
    /// For each tight row, `stride` apart: how the basic columns respond when its sum rises by 1.
    inverse: Vec<Line>,
    stride: usize,
}

impl Kernel {
    pub(super) fn empty(variables: usize) -> Self {
        Self {
            basic: Vec::new(),
            tight: Vec::new(),
            slots: vec![None; variables],
            inverse: Vec::new(),
            stride: 2,
        }
    }

    /// For a new count of variables, to which the old ones have `moved`. The unit of each tight row has
    /// grown by `growth`.
    pub(super) fn renumbered(
        mut self,
        variables: usize,
        moved: impl Fn(usize) -> usize,
        growth: impl Fn(usize) -> f64,
    ) -> Self {
        for (&row, responses) in self.tight.iter().zip(self.inverse.chunks_exact_mut(self.stride)) {
            let growth = growth(row);
            numbers_mut(responses).iter_mut().for_each(|it| *it *= growth);
        }
        self.slots = vec![None; variables];
        for list in [&mut self.basic, &mut self.tight] {
            for (variable, place) in list.iter_mut().zip(0..) {
                *variable = moved(*variable);
                self.slots[*variable] = Some(place);
            }
        }
        self
    }

    #[inline(always)]
    pub(super) fn slot(&self, variable: usize) -> Option<usize> {
        self.slots[variable].map(usize::from)
    }

    /// A zero for each basic column, and room for one more.
    #[inline(always)]
    fn zeros(&self) -> Vec<Line> {
        vec![Line::default(); self.basic.len() / 8 + 1]
    }

    /// By basic column: how it responds if the tight rows' sums `rise`.
    #[inline(always)]
    pub(super) fn responses(&self, rise: impl Fn(usize) -> f64) -> Vec<Line> {
        let mut sum = self.zeros();
        for (&row, responses) in self.tight.iter().zip(self.inverse.chunks_exact(self.stride)) {
            if rise(row) != 0.0 {
                add_lines(&mut sum, responses, rise(row));
            }
        }
        sum
    }

    /// Adds to `factors`, which is by tight row, a multiple of how a basic column depends on each.
    #[inline(always)]
    pub(super) fn add_dependence(&self, factors: &mut [f64], basic: usize, times: f64) {
        let each = factors.iter_mut().zip(self.inverse.chunks_exact(self.stride));
        each.for_each(|(factor, responses)| *factor += times * numbers(responses)[basic]);
    }

    /// The first half of an exchange. `row` is how the leaving variable depends on the tight rows,
    /// `column` is how the basic columns respond to the entering one, and `pivot` links the two.
    /// Returns the old inverse times `row`, which comes at little cost on the way.
    #[inline(always)]
    pub(super) fn eliminate(&mut self, row: &[f64], column: &[Line], pivot: f64) -> Vec<Line> {
        let mut product = self.zeros();
        for (responses, &factor) in self.inverse.chunks_exact_mut(self.stride).zip(row) {
            if factor.abs() > TINY {
                add_lines(&mut product, responses, factor);
                add_lines(responses, column, -factor / pivot);
            }
        }
        product
    }

    /// The second half: a column takes the place of one that leaves, and a row that of a row.
    #[inline(always)]
    pub(super) fn exchange(
        &mut self,
        [leaving, entering]: [usize; 2],
        row: &[f64],
        mut column: Vec<Line>,
        pivot: f64,
    ) {
        let size = self.basic.len();
        let freed = self.slot(leaving);
        let loosened = self.slot(entering);
        self.slots[leaving] = None;
        self.slots[entering] = None;
        if loosened.is_none() {
            let place = freed.unwrap_or(size);
            put(&mut self.basic, &mut self.slots, place, entering);
            numbers_mut(&mut column)[place] = 1.0;
            for (responses, factor) in self.inverse.chunks_exact_mut(self.stride).zip(row) {
                numbers_mut(responses)[place] = -factor * (1.0 / pivot);
            }
        }
        if freed.is_none() {
            let place = loosened.unwrap_or(size);
            put(&mut self.tight, &mut self.slots, place, leaving);
            self.inverse.resize(self.tight.len() * self.stride, Line::default());
            let responses = &mut self.inverse[place * self.stride..][..self.stride];
            responses.fill(Line::default());
            add_lines(responses, &column, 1.0 / pivot);
        } else if let Some((basic, tight)) = freed.zip(loosened) {
            self.shrink(basic, tight);
        }
        if self.basic.len() == 8 * self.stride {
            let padded = |responses: &[Line]| [responses, &[Line::default(); 2]].concat();
            self.inverse = self.inverse.chunks_exact(self.stride).flat_map(padded).collect();
            self.stride += 2;
        }
    }

    fn shrink(&mut self, basic: usize, tight: usize) {
        let last = self.basic.len() - 1;
        self.inverse.copy_within(last * self.stride.., tight * self.stride);
        self.inverse.truncate(last * self.stride);
        for responses in self.inverse.chunks_exact_mut(self.stride).map(numbers_mut) {
            responses[basic] = responses[last];
            responses[last] = 0.0;
        }
        for (list, place) in [(&mut self.basic, basic), (&mut self.tight, tight)] {
            list.swap_remove(place);
            list.get(place).inspect(|&&moved| self.slots[moved] = Some(place as u16));
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.inverse[..])
    }
}

fn put(list: &mut Vec<usize>, slots: &mut [Option<u16>], place: usize, variable: usize) {
    list.resize(list.len().max(place + 1), 0);
    list[place] = variable;
    slots[variable] = Some(place as u16);
}

#[inline(always)]
pub(super) fn numbers(lines: &[Line]) -> &[f64] {
    cast_slice(lines)
}

#[inline(always)]
fn numbers_mut(lines: &mut [Line]) -> &mut [f64] {
    cast_slice_mut(lines)
}

#[inline(always)]
fn add_lines(lines: &mut [Line], others: &[Line], times: f64) {
    add_times(numbers_mut(lines), numbers(others), times);
}

#[inline(always)]
pub(super) fn add_times(vector: &mut [f64], other: &[f64], times: f64) {
    vector.iter_mut().zip(other).for_each(|(it, other)| *it += times * other);
}
