//! The program that spreads given servings over the days.
//!
//! A group has one variable for each day. Its dishes can take its days in turn exactly when no
//! window of the gap has more of them than the group has dishes.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;

use super::counts::{self, Count};
use super::prices::Prices;
use crate::model::{DishId, Quota};
use crate::solver::calendar::groups::Group;
use crate::solver::calendar::offer::{Label, Offer};
use crate::solver::knapsack::{Incumbent, Piece, PieceId, Scope, Span, Worth};
use crate::solver::meter::{Halt, Meter};
use crate::solver::search::rows::{self, Answer, Cut, Point, Program, Separator, WHOLE};

/// Split servings are stated in this many parts, and multipliers are rounded to as many. Every
/// denominator up to 12 divides it.
const PARTS: i64 = 55_440;

/// A bound on some variables. The calendar's are those that give a cut its prices.
enum Row {
    Calendar(Count),
    OfGroup { group: usize, days: Range<usize>, span: Span },
}

struct Days<'a> {
    offer: &'a Offer,
    groups: &'a [Group],
    /// Of all groups together.
    servings: i64,
    /// What one whole serving counts.
    parts: i64,
    /// Each variable's group and day. Its position is its id.
    variables: Vec<(usize, usize)>,
    /// Those that the program does not have yet, and those that it has, in order.
    waiting: Vec<Row>,
    stated: Vec<Row>,
}

impl<'a> Days<'a> {
    /// If the groups do not fill the days, only the rules that more servings cannot mend are kept.
    fn new(
        &Spreading { offer, calendar, groups, days, .. }: &Spreading<'a>,
        parts: i64,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        meter.spend(20 * (calendar.len() + groups.len() * days))?;
        meter.hold(128 * (calendar.len() + 4 * groups.len() * days))?;
        let servings = groups.iter().map(|group| group.servings).sum::<f64>().round() as i64;
        let is_partial = servings < days as i64;
        let kept = |count: &Count| Count {
            span: Span { least: if is_partial { 0 } else { count.span.least }, ..count.span },
            ..count.clone()
        };
        let mut waiting: Vec<Row> = calendar.iter().map(kept).map(Row::Calendar).collect();
        let (mut variables, mut runners) = (Vec::new(), BTreeSet::new());
        for (group, Group { sort: index, dishes, servings }) in groups.iter().enumerate() {
            let (sort, servings) = (&offer.sorts[*index], servings * parts as f64);
            variables.extend(sort.days.ones().map(|day| (group, day)));
            let span = Span {
                least: (servings + 0.01).floor() as i64,
                most: (servings - 0.01).ceil() as i64,
            };
            waiting.push(Row::OfGroup { group, days: 0..days, span });
            let span = Span { least: 0, most: dishes.len() as i64 * parts };
            if servings > span.most as f64 {
                waiting.extend(counts::windows(days, sort.gap).map(|days| Row::OfGroup {
                    group,
                    days,
                    span,
                }));
            }
            let first = index - sort.label as usize;
            if sort.label != Label::First && !is_partial && runners.insert(first) {
                waiting.extend(counts::of_runs(first, days).map(Row::Calendar));
            }
        }
        // The tree branches in this order, and the dishes with the most servings have the least
        // freedom.
        variables.sort_by_key(|&(group, _)| {
            Reverse((groups[group].each(), offer.sorts[groups[group].sort].quotas.count_ones()))
        });
        Ok(Self { offer, groups, servings, parts, variables, waiting, stated: Vec::new() })
    }

    /// It prefers the days that `hint` gives to a group's sort, and so starts near a solution. The
    /// variables with the same `class` form one.
    fn program<K: Ord>(&self, hint: &[usize], class: impl Fn(usize, usize) -> K) -> Program {
        let mut rng = Rng::with_seed(0);
        let piece = |(&(group, day), id): (&(usize, usize), u32)| {
            let Group { sort, dishes, .. } = &self.groups[group];
            // The others differ at random, so that the simplex method meets few ties.
            let gain = if hint.get(day) == Some(sort) { 0 } else { -rng.i64(1000..1250) };
            let servings = dishes.len() as i32 * self.parts as i32;
            Piece { each: Worth { cost: 0, gain }, servings, id: PieceId(id) }
        };
        let mut pieces: Vec<Piece> = self.variables.iter().zip(0..).map(piece).collect();
        let class = |piece: &Piece| {
            let (group, day) = self.variables[piece.id.0 as usize];
            class(group, day)
        };
        pieces.sort_by_key(class);
        let lengths = pieces.chunk_by(|a, b| class(a) == class(b)).map(<[Piece]>::len);
        let classes = lengths
            .scan(0, |end, length| Some(std::mem::replace(end, *end + length)..*end))
            .collect();
        Program::new(pieces, classes, (self.servings * self.parts) as i32, Worth::default())
    }

    fn weight(&self, row: &Row, (group, day): (usize, usize)) -> i64 {
        match row {
            Row::OfGroup { group: own, days, .. } => {
                i64::from(*own == group && days.contains(&day))
            }
            Row::Calendar(count) => {
                let sort = self.groups[group].sort;
                let terms = count.terms.iter().filter(|term| term.days.contains(&day));
                terms
                    .filter(|it| it.servings.include(sort, &self.offer.sorts[sort]))
                    .map(|it| it.sign)
                    .sum()
            }
        }
    }

    fn span(&self, row: &Row) -> Span {
        match row {
            Row::OfGroup { span, .. } => *span,
            Row::Calendar(Count { span, .. }) => {
                Span { least: span.least * self.parts, most: span.most * self.parts }
            }
        }
    }

    fn is_broken(&self, row: &Row, point: &Point) -> bool {
        let terms = point
            .iter()
            .map(|(id, value)| value * self.weight(row, self.variables[id.0 as usize]) as f64);
        let (sum, span, slack) =
            (terms.sum::<f64>(), self.span(row), 100.0 * WHOLE * self.parts as f64);
        sum < span.least as f64 - slack || sum > span.most as f64 + slack
    }

    /// Moves the rows that `point` breaks into the program.
    fn state_broken(&mut self, point: &Point, meter: &mut Meter) -> Result<Vec<Cut>, Halt> {
        meter.spend(self.waiting.len() * point.len() / 2)?;
        let (mut waiting, first) = (std::mem::take(&mut self.waiting), self.stated.len());
        let broken: Vec<Row> = waiting.extract_if(.., |row| self.is_broken(row, point)).collect();
        self.waiting = waiting;
        self.stated.extend(broken);
        meter.hold(3 * self.stated.len() * self.variables.len() * size_of::<i64>())?;
        meter.spend((self.stated.len() - first) * self.variables.len() / 2)?;
        let cut = |row| Cut {
            weights: self.variables.iter().map(|&it| self.weight(row, it)).collect(),
            span: self.span(row),
        };
        Ok(self.stated[first..].iter().map(cut).collect())
    }
}

impl Separator for Days<'_> {
    fn separate(
        &mut self,
        point: &Point,
        _: bool,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<Answer, Halt> {
        let cuts = self.state_broken(point, meter)?;
        if cuts.is_empty()
            && rows::is_whole(point)
            && !self.stated.iter().any(|row| self.is_broken(row, point))
        {
            scope.offer(
                Worth::default(),
                point.iter().map(|&(id, value)| (id, value.round() as i32)),
            );
        }
        Ok(if cuts.is_empty() {
            Answer::Nothing
        } else {
            Answer::Cuts(cuts.into_iter().map(Rc::new).collect())
        })
    }
}

/// The servings of a relaxation, and what is known of the days.
pub(crate) struct Spreading<'a> {
    pub(crate) offer: &'a Offer,
    pub(crate) calendar: &'a [Count],
    pub(crate) groups: &'a [Group],
    pub(crate) days: usize,
    pub(crate) quotas: &'a [Quota],
    /// By day: a sort that it had in an order of like servings.
    pub(crate) hint: &'a [usize],
}

impl Spreading<'_> {
    /// What the tree branches on first, by group and day. A tag that nearly fills the days which
    /// its gap allows has few patterns, and a relaxation blurs them. So each day's servings with
    /// that tag are a class, from the middle of the plan outward. Of the others, those of one group
    /// in one block are.
    fn classes(&self) -> impl Fn(usize, usize) -> (usize, usize, usize) {
        let has =
            |group: &Group, quota: usize| self.offer.sorts[group.sort].quotas >> quota & 1 == 1;
        let spanned = |quota: usize| {
            let tagged = self.groups.iter().filter(|group| has(group, quota));
            tagged.map(|group| group.servings as usize).sum::<usize>() * self.quotas[quota].gap()
        };
        let gapped = (0..self.quotas.len()).filter(|&it| self.quotas[it].gap() > 1);
        let tight = gapped.max_by_key(|&it| spanned(it)).filter(|&it| spanned(it) + 2 >= self.days);
        let period = self.quotas.iter().find_map(|it| it.per_days).unwrap_or(1) as usize;
        move |group, day| match tight {
            Some(quota) if has(&self.groups[group], quota) => {
                ((2 * day).abs_diff(self.days), day, 0)
            }
            _ => (usize::MAX - self.groups[group].each(), group, day / period),
        }
    }

    /// Prices for both signs of the multipliers, if even split servings seem to fit no days.
    pub(crate) fn refute(&self, meter: &mut Meter) -> Result<Option<[Prices; 2]>, Halt> {
        let mut days = Days::new(self, PARTS, meter)?;
        let multipliers = rows::refute(
            days.program(self.hint, |_, _| ()),
            |point, meter| days.state_broken(point, meter),
            meter,
        )?;
        Ok(multipliers.map(|multipliers| {
            let priced =
                days.stated.iter().zip(multipliers).filter_map(|(row, multiplier)| match row {
                    Row::Calendar(count) => Some((count, multiplier)),
                    Row::OfGroup { .. } => None,
                });
            let largest =
                priced.clone().fold(f64::MIN_POSITIVE, |largest, it| it.1.abs().max(largest));
            [1.0, -1.0].map(|sign| {
                let whole =
                    |multiplier: f64| (sign * multiplier / largest * PARTS as f64).round() as i64;
                Prices::of(self.days, priced.clone().map(|(count, it)| (count, whole(it))))
            })
        }))
    }

    /// An order of whole servings, or `None` with a proof that there is none.
    pub(crate) fn order(&self, meter: &mut Meter) -> Result<Option<Vec<DishId>>, Halt> {
        let days = RefCell::new(Days::new(self, 1, meter)?);
        let (program, mut found) =
            (days.borrow().program(self.hint, self.classes()), Incumbent::NONE);
        rows::find_separated(program, &days, &mut Scope::whole(&mut found, 0), meter)?;
        let Days { variables, .. } = days.into_inner();
        let mut placed: Vec<_> =
            found.portions.iter().map(|(id, _)| variables[id.0 as usize]).collect();
        placed.sort_unstable_by_key(|&(_, day)| day);
        let mut turns: Vec<_> =
            self.groups.iter().map(|group| group.dishes.iter().cycle()).collect();
        let menu = placed.into_iter().filter_map(|(group, _)| turns[group].next().copied());
        Ok(found.exists().then(|| menu.collect()))
    }
}
