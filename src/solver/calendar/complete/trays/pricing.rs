//! Lists the most profitable trays of one block, depth first.
//!
//! A partial tray is dropped if the places left cannot bring one of its sums within its span, or if
//! the block's own linear program shows that they cannot earn enough.

use std::cmp::Reverse;
use std::iter::repeat_n;

use super::listing::Listing;
use super::prices::{Prices, TRAY_PRICES};
use crate::solver::calendar::complete::integer::{Cell, IntegerProgram, RevisedSimplex};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::{OpenSpan, Span};

/// The items that are sieved at once.
const LANES: usize = 32;
// All are tuned.
/// A block with fewer ways to fill it does without its linear program.
const FEW_TRAYS: f64 = 1e5;
/// The trays for each step in a search among the few best items.
const CORE_TRAYS: f64 = 100.0;
/// A choice gets this part of the steps that are left, so that a search which is cut short has
/// still tried many first choices.
const CHOICE_PART: usize = 3;

/// One block at some prices. `limits` and `profits` are by item.
#[derive(Clone, Copy)]
pub(super) struct Pricing<'a> {
    pub(super) block: &'a IntegerProgram,
    pub(super) limits: &'a [i64],
    pub(super) profits: &'a [i64],
}

/// One serving of a tray.
struct Place {
    /// The end of its cell among the choices, and how many of the cell's places follow.
    end: usize,
    left: usize,
    /// The most that the later cells add to the price.
    later: i64,
    /// By row: what the sum up to here must be, for the later places to complete it.
    spans: Vec<Span>,
}

/// A row's weights by choice, and the same cut to 13 bits.
struct Weights {
    exact: Vec<i64>,
    coarse: Vec<i16>,
    shift: u32,
}

struct Lister<'a> {
    /// The items, cell by cell and the highest price first, each as often as it may be taken.
    choices: Vec<u32>,
    /// The prices of the choices before each.
    running: Vec<i64>,
    places: Vec<Place>,
    /// The profits come last, and their spans are for the sum less the listing's floor.
    rows: Vec<Weights>,
    packings: Packings,
    prices: &'a Prices,
    listing: &'a mut Listing,
    /// The least price of a tray that reaches the floor.
    needed: i64,
    tray: Vec<u32>,
    /// By place and then by row: the sums before it.
    sums: Vec<i64>,
    spent: usize,
    is_cut_short: bool,
}

/// The rows that only cap how often a few items are taken together, as for a dish in several courses.
/// There can be hundreds, and no item is in two, so a counter for each is enough.
struct Packings {
    /// By item: its row. That is 0, a cell's, if it has none.
    rows: Vec<usize>,
    /// By row: how many more of its items may be taken.
    room: Vec<i64>,
    /// The rows that are neither such nor cells.
    others: Vec<usize>,
}

impl Packings {
    fn of(block: &IntegerProgram) -> Self {
        let spans = &block.spans[block.columns..];
        let mut packings = Self {
            rows: vec![0; block.columns],
            room: vec![i64::MAX; spans.len()],
            others: Vec::new(),
        };
        for (row, span) in spans.iter().enumerate().skip(block.cells.len()) {
            let terms = &block.rows[row].terms;
            let is_packing = span.least == 0
                && terms.len() <= block.cells.len()
                && terms.iter().all(|&(item, weight)| weight == 1 && packings.rows[item] == 0);
            if is_packing {
                terms.iter().for_each(|&(item, _)| packings.rows[item] = row);
                packings.room[row] = span.most;
            } else {
                packings.others.push(row);
            }
        }
        packings
    }
}

impl Pricing<'_> {
    /// Offers its trays to `listing`, for about `steps`.
    pub(super) fn list(
        self,
        mut listing: Listing,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<Listing, Halt> {
        meter.spend(100 + self.block.bytes / 32)?;
        let prices = &self.relax(meter)?;
        let most = self.search(prices, &mut listing, usize::MAX, steps, meter)?;
        if most.is_some() {
            // Among the few best items the sums prune far more, so the same steps find better trays.
            let is_within =
                |&breadth: &usize| ways(self.block, breadth) < CORE_TRAYS * steps as f64;
            let breadth = (1..self.block.columns).take_while(is_within).last().unwrap_or(1);
            self.search(prices, &mut listing, breadth, steps, meter)?;
        }
        listing.cut_short_at = most;
        Ok(listing.finish())
    }

    /// Each cell keeps at most `breadth` items to spare. If the steps run out, it returns a bound on
    /// the profit.
    fn search(
        self,
        prices: &Prices,
        listing: &mut Listing,
        breadth: usize,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<Option<i64>, Halt> {
        let Some(mut lister) = Lister::new(self, prices, listing, breadth) else { return Ok(None) };
        let most = prices.bound(lister.reach(0, 0));
        lister.fill(0, 0, 0, steps, meter)?;
        Ok(lister.is_cut_short.then_some(most))
    }

    /// The block with a row for the profit, and the position of that.
    pub(super) fn program(self) -> (IntegerProgram, usize) {
        let mut program = self.block.clone();
        program.spans.iter_mut().zip(self.limits).for_each(|(span, &limit)| span.most = limit);
        let objective =
            program.add_row(self.profits.iter().copied().enumerate().collect(), OpenSpan::ANY);
        (program, objective)
    }

    /// Prices under which an item is charged for what it takes of the block's sums.
    fn relax(self, meter: &mut Meter) -> Result<Prices, Halt> {
        let (program, objective) = self.program();
        let mut multipliers = vec![(objective, 1.0)];
        if ways(self.block, usize::MAX) > FEW_TRAYS {
            let mut simplex = RevisedSimplex::new(&program, objective, meter)?;
            simplex.restrict(program.spans.iter().copied().enumerate());
            let status = simplex.solve(10 * program.rows.len(), meter)?;
            multipliers = simplex.multipliers(status, |row| program.rows[row].unit);
        }
        Ok(Prices::of(
            &program,
            program.columns,
            &program.spans[program.columns..],
            objective,
            multipliers,
        ))
    }
}

/// About how many trays there are if no cell has more than `breadth` items.
pub(super) fn ways(block: &IntegerProgram, breadth: usize) -> f64 {
    let of_cell = |Cell { columns, size, .. }: &Cell| {
        (1..=*size).map(|place| columns.len().min(breadth) as f64 / place as f64).product::<f64>()
    };
    block.cells.iter().map(of_cell).product()
}

impl<'a> Lister<'a> {
    /// Each cell keeps at most `breadth` items to spare. `None` if no tray can reach the floor.
    fn new(
        Pricing { block, limits, profits }: Pricing,
        prices: &'a Prices,
        listing: &'a mut Listing,
        breadth: usize,
    ) -> Option<Self> {
        let price = |item: &usize| prices.of_columns[*item];
        let mut cells = Vec::new();
        for cell in &block.cells {
            let each = cell.columns.clone().flat_map(|it| repeat_n(it, limits[it] as usize));
            let mut items: Vec<usize> = each.collect();
            items.sort_unstable_by_key(|item| (Reverse(price(item)), *item));
            let top: i64 = items.get(..cell.size as usize)?.iter().map(price).sum();
            cells.push((items, cell.size as usize, top));
        }
        let needed = TRAY_PRICES.narrow_floor(prices.needed(listing.floor));
        let mut later: i64 = cells.iter().map(|it| it.2).sum();
        let room: i64 = Some(later - needed).filter(|&room| room >= 0)?;
        for (items, size, _) in &mut cells {
            let least = price(&items[*size - 1]) - room;
            items.retain(|item| price(item) >= least);
            items.truncate(size.saturating_add(breadth));
        }
        // The last place is the quickest to fill.
        cells.sort_by_key(|(items, ..)| items.len());

        let mut choices = Vec::new();
        let mut places = Vec::new();
        for (items, size, top) in &cells {
            choices.extend(items);
            later -= top;
            let place = |left| Place { end: choices.len(), left, later, spans: Vec::new() };
            places.extend((0..*size).rev().map(place));
        }
        let dense = |row: usize| {
            let mut weights = vec![0; block.columns];
            block.rows[row].terms.iter().for_each(|&(item, weight)| weights[item] += weight);
            (weights, block.spans[block.columns + row])
        };
        let packings = Packings::of(block);
        let own = packings.others.iter().copied().map(dense);
        let mut rows = Vec::new();
        let above_floor = Span { least: 0, most: TRAY_PRICES.width() };
        for (weights, mut span) in own.chain([(profits.to_vec(), above_floor)]) {
            let mut places = places.iter_mut().rev();
            for (items, size, _) in cells.iter().rev() {
                let each = items.iter().map(|&item| weights[item]);
                let lightest = each.clone().min()?;
                let heaviest = each.max()?;
                for place in places.by_ref().take(*size) {
                    place.spans.push(span);
                    span = Span { least: span.least - heaviest, most: span.most - lightest };
                }
            }
            rows.push(Weights::of(choices.iter().map(|&item: &usize| weights[item]).collect()));
        }
        let mut running = vec![0];
        choices.iter().for_each(|item| running.push(running[running.len() - 1] + price(item)));
        Some(Self {
            choices: choices.into_iter().map(|item| item as u32).collect(),
            running,
            tray: vec![0; places.len()],
            sums: vec![0; (places.len() + 1) * rows.len()],
            places,
            rows,
            packings,
            prices,
            listing,
            needed,
            spent: 0,
            is_cut_short: false,
        })
    }

    /// The most that this place and the later ones add to the price, from this choice on.
    fn reach(&self, place: usize, choice: usize) -> i64 {
        let Place { left, later, .. } = self.places[place];
        self.running[choice + left + 1] - self.running[choice] + later
    }

    /// The weights that this place may have in a row.
    #[inline(always)]
    fn allowed(&self, place: usize, row: usize) -> Span {
        let floor = if row + 1 == self.rows.len() { self.listing.floor } else { 0 };
        self.places[place].spans[row].less(self.sums[place * self.rows.len() + row] - floor)
    }

    /// A bit for each of the next choices, which is set if it fits and for a few that do not.
    #[inline(always)]
    fn sieve(&self, place: usize, first: usize) -> u32 {
        let mut misses = [0_i16; LANES];
        for (row, Weights { coarse, shift, .. }) in self.rows.iter().enumerate() {
            let Span { least, most } = self.allowed(place, row);
            let cut = |end: i64| (end >> shift).clamp(-1 << 14, 1 << 14) as i16;
            let least = cut(least);
            let most = cut(most);
            for (miss, &weight) in misses.iter_mut().zip(&coarse[first..first + LANES]) {
                *miss |= weight.wrapping_sub(least) | most.wrapping_sub(weight);
            }
        }
        if misses.iter().fold(-1, |all, miss| all & miss) < 0 {
            return 0;
        }
        (0..LANES).fold(0, |mask, lane| mask | u32::from(misses[lane] >= 0) << lane)
    }

    /// Tries the choices from `from` on for a place, until the steps spent in all reach `until`.
    fn fill(
        &mut self,
        place: usize,
        from: usize,
        earned: i64,
        until: usize,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let Place { end, left, .. } = &self.places[place];
        let rows = self.rows.len();
        let next_cell = (*left == 0).then_some(*end);
        let end = end - left;
        let is_open =
            |it: &Self, choice| choice < end && earned + it.reach(place, choice) >= it.needed;
        for first in (from..end).step_by(LANES) {
            if !is_open(self, first) {
                break;
            }
            self.spent += 3 + rows;
            meter.spend(3 + rows)?;
            let mut mask = self.sieve(place, first);
            while mask != 0 {
                let choice = first + mask.trailing_zeros() as usize;
                mask &= mask - 1;
                if !is_open(self, choice) {
                    return Ok(());
                }
                let item = self.choices[choice];
                let packing = self.packings.rows[item as usize];
                if choice > from && item == self.choices[choice - 1]
                    || self.packings.room[packing] <= 0
                {
                    continue;
                }
                self.tray[place] = item;
                if place + 1 == self.places.len() {
                    meter.spend(self.keep(place, choice))?;
                    continue;
                }
                if self.spent >= until {
                    self.is_cut_short = true;
                    return Ok(());
                }
                meter.record(rows);
                for (row, Weights { exact, .. }) in self.rows.iter().enumerate() {
                    self.sums[(place + 1) * rows + row] =
                        self.sums[place * rows + row] + exact[choice];
                }
                let earned = earned + self.running[choice + 1] - self.running[choice];
                let until = self.spent + (until - self.spent) / CHOICE_PART;
                self.packings.room[packing] -= 1;
                self.fill(place + 1, next_cell.unwrap_or(choice + 1), earned, until, meter)?;
                self.packings.room[packing] += 1;
            }
        }
        Ok(())
    }

    /// Keeps the tray that this last choice completes, if it fits. Returns the steps.
    fn keep(&mut self, place: usize, choice: usize) -> usize {
        let rows = self.rows.len();
        let weight = |row: usize| self.rows[row].exact[choice];
        if (0..rows).any(|row| self.allowed(place, row).distance(weight(row)) > 0) {
            return rows;
        }
        let profit = self.sums[place * rows + rows - 1] + weight(rows - 1);
        if self.listing.offer(profit, &self.tray) {
            self.needed = TRAY_PRICES.narrow_floor(self.prices.needed(self.listing.floor));
        }
        rows + 20
    }
}

impl Weights {
    fn of(exact: Vec<i64>) -> Self {
        let all = exact.iter().fold(0, |all, weight| all | weight.unsigned_abs());
        let shift = (u64::BITS - all.leading_zeros()).saturating_sub(13);
        let coarse =
            exact.iter().map(|weight| (weight >> shift) as i16).chain([0; LANES]).collect();
        Self { exact, coarse, shift }
    }
}
