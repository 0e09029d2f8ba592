//! A dynamic program over departures from the relaxation, after Pisinger's expanding core.
//!
//! It keeps only undominated states, so the many ways to reach the same totals are tried once.
//! That is what benefits close to a line in the cost call for.

mod departures;

use std::cmp::Reverse;
use std::iter::successors;
use std::mem::replace;

use bytemuck::{Pod, Zeroable};

use self::departures::{Departure, Departures};
use super::Method;
use super::slab::Slab;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::{Core, Piece, Portion, Scope};
use crate::solver::numbers::Worth;

pub(crate) const METHOD: Method =
    Method { search, first_turn: 400, most_pieces: u64::MAX, takes_bands: false };

fn search(core: &Core, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
    let mut table = StateList::new(core);
    meter.spend(8 * core.knapsack.pieces.len())?;
    meter.hold(table.fixed_bytes())?;
    for departure in Departures::of(core) {
        table.prune(scope.allowed_loss(&core.relaxation) - departure.loss, meter)?;
        if table.state_count == 0 {
            break;
        }
        table.make_room(meter)?;
        table.extend(departure, scope, meter)?;
    }
    Ok(())
}

/// The relaxation after some departures. The margin's two pieces fill the remaining days.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct State {
    /// The days left to the margin. Later departures may bring it back into their range.
    open: i32,
    /// The last link of the departures that lead here.
    link: u32,
    /// With all open days on the margin's cheap piece.
    worth: Worth,
}

impl State {
    /// In this order a state can be dominated only by an earlier one.
    fn order(&self) -> (i32, i64, Reverse<i64>) {
        (self.open, self.worth.cost, Reverse(self.worth.gain))
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Link {
    /// Link 0 is the relaxation itself, and ends every chain.
    previous: u32,
    /// An index into the departures made.
    departure: u32,
}

struct StateList<'a> {
    core: &'a Core,
    cheap: Piece,
    dear: Piece,
    /// In order. Among states with the same open days, gain rises with cost.
    states: Slab<State>,
    state_count: usize,
    /// The previous list, kept for its allocation.
    spare: Slab<State>,
    /// Neither list of states has been longer than this.
    longest: usize,
    links: Slab<Link>,
    link_count: usize,
    made: Vec<Portion>,
    /// The servings that the departures still to come could give up, and their cost.
    removable: (i32, i64),
}

impl<'a> StateList<'a> {
    fn new(core: &'a Core) -> Self {
        let Core { knapsack, relaxation, margin } = core;
        let pieces = &knapsack.pieces;
        let taken = &relaxation.taken;
        let cheap = pieces[margin.cheap];
        let dear = pieces[margin.dear];
        let start = State {
            open: taken[margin.cheap] + taken[margin.dear],
            link: 0,
            worth: relaxation.worth - (dear.each - cheap.each) * taken[margin.dear],
        };
        let removable = core.off_margin().fold((0, 0), |(servings, cost), index| {
            (servings + taken[index], cost + (pieces[index].each * taken[index]).cost)
        });
        Self {
            core,
            cheap,
            dear,
            states: Slab::Heap(vec![start]),
            state_count: 1,
            spare: Slab::EMPTY,
            longest: 1,
            links: Slab::Heap(vec![Link::zeroed()]),
            link_count: 1,
            made: Vec::new(),
            removable,
        }
    }

    /// Drops the states that have lost more than `allowed_loss`, or that no further departures
    /// can bring within the days and the budget.
    fn prune(&mut self, allowed_loss: i128, meter: &mut Meter) -> Result<(), Halt> {
        let Core { knapsack, relaxation, .. } = self.core;
        let least_net = relaxation.price.net(relaxation.worth) - allowed_loss;
        let (servings, cost) = self.removable;
        let is_viable = |state: &State| {
            let kept = state.worth.cost - (self.cheap.each * state.open).cost - cost;
            let free = state.open + servings;
            relaxation.price.net(state.worth) >= least_net
                && free >= 0
                && kept + (knapsack.pieces[0].each * free).cost <= knapsack.budget
        };
        let states = &mut self.states[..self.state_count];
        let mut length = 0;
        for index in 0..states.len() {
            meter.spend(1)?;
            states[length] = states[index];
            length += usize::from(is_viable(&states[length]));
        }
        self.state_count = length;
        Ok(())
    }

    fn fixed_bytes(&self) -> usize {
        let knapsack = &self.core.knapsack;
        let made = self.made.capacity() * size_of::<Portion>();
        knapsack.bytes() + knapsack.pieces.len() * Departures::BYTES_PER_PIECE + made
    }

    /// Allocates, with the meter's leave, all that one more departure can need.
    fn make_room(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let states = 2 * self.state_count;
        let links = self.link_count + self.state_count;
        u32::try_from(links).map_err(|_| Halt::OutOfMemory)?;
        self.longest = self.longest.max(states);
        let copied = if links > self.links.len() { self.link_count } else { 0 };
        let lists = 2 * self.longest * size_of::<State>();
        meter.hold(self.fixed_bytes() + lists + (links + copied) * size_of::<Link>())?;
        self.spare.grow(states, 0)?;
        self.links.grow(links, self.link_count)
    }

    /// Merges the states with themselves after `departure`, and offers each new one's best menu.
    fn extend(
        &mut self,
        departure: Departure,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let piece = self.core.knapsack.pieces[departure.piece as usize];
        let servings = departure.servings();
        let change = (piece.each - self.cheap.each) * servings;
        self.made.push((piece.id, servings));
        self.removable.0 += servings.min(0);
        self.removable.1 += (piece.each * servings.min(0)).cost;

        let [old, mut new] = [&mut self.states, &mut self.spare].map(|it| replace(it, Slab::EMPTY));
        let mut merged = Merged { states: &mut new, count: 0 };
        let mut staying = old[..self.state_count].iter().peekable();
        for from in &old[..self.state_count] {
            let link = self.link_count as u32;
            let moved = State { open: from.open - servings, link, worth: from.worth + change };
            while let Some(&state) = staying.next_if(|state| state.order() <= moved.order()) {
                merged.push(state, meter)?;
            }
            if merged.push(moved, meter)? {
                let departure = self.made.len() as u32 - 1;
                self.links[self.link_count] = Link { previous: from.link, departure };
                self.link_count += 1;
                self.complete(moved, scope, meter);
            }
        }
        for &state in staying {
            merged.push(state, meter)?;
        }
        self.state_count = merged.count;
        (self.states, self.spare) = (new, old);
        Ok(())
    }

    /// Fills the open days from the margin, with as many dear servings as the budget covers.
    fn complete(&self, state: State, scope: &mut Scope, meter: &mut Meter) {
        let Core { knapsack, relaxation, .. } = self.core;
        let fewest = state.open - self.cheap.servings;
        let most = state.open.min(self.dear.servings);
        let exchange = self.dear.each - self.cheap.each;
        let money = knapsack.budget - state.worth.cost;
        if most < fewest.max(0) || money < (exchange * fewest.max(0)).cost {
            return;
        }
        let dear = (money / exchange.cost).min(most.into()) as i32;
        let worth = state.worth + exchange * dear;
        if worth.beats(scope.incumbent().worth) {
            let unchanged =
                self.core.off_margin().map(|i| (knapsack.pieces[i].id, relaxation.taken[i]));
            let chain =
                successors(Some(state.link), |&link| Some(self.links[link as usize].previous))
                    .take_while(|&link| link != 0)
                    .map(|link| self.made[self.links[link as usize].departure as usize]);
            let margin = [(self.cheap.id, state.open - dear), (self.dear.id, dear)];
            scope.offer(worth, unchanged.chain(chain).chain(margin));
            meter.record(knapsack.pieces.len());
        }
    }
}

/// The next list of states, as far as it goes.
struct Merged<'a> {
    states: &'a mut [State],
    count: usize,
}

impl Merged<'_> {
    /// Keeps the state unless the last one dominates it, and returns whether it did.
    #[inline]
    fn push(&mut self, state: State, meter: &mut Meter) -> Result<bool, Halt> {
        meter.spend(2)?;
        let dominates =
            |last: &State| last.open == state.open && last.worth.gain >= state.worth.gain;
        let kept = !self.states[..self.count].last().is_some_and(dominates);
        if kept {
            self.states[self.count] = state;
            self.count += 1;
        }
        Ok(kept)
    }
}
