//! The open cells of a search, in the order in which they are expanded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::Cell;

/// One for each bit of [`Frontier::filled`].
const BUCKETS: u64 = u128::BITS as u64;
/// In millionths. Together the buckets span more than the 2√2 by which one move can raise a total.
const BUCKET_WIDTH: u64 = 1 << 15;

/// Ordered by estimated total, then by estimate of the rest: among equals, the cell nearest the goal goes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry(u128);

impl Entry {
    fn new(cell: Cell, cost: f64, remaining: f64) -> Self {
        // Rounded, so that paths of equal length tie however their sums were ordered.
        let total = ((cost + remaining) * 1e6 + 0.5) as i64;
        Self((total as u128) << 64 | u128::from((remaining * 100.0) as u32) << 32 | cell.index() as u128)
    }

    fn bucket(self) -> u64 {
        (self.0 >> 64) as u64 / BUCKET_WIDTH
    }

    fn cell(self) -> Cell {
        Cell::new(self.0 as u32 as usize)
    }
}

/// Gives cells in the order that a heap would. It is quicker, since A*'s totals lie close together and seldom
/// fall: an entry waits unsorted in a bucket until its turn is near.
#[derive(Debug)]
pub struct Frontier {
    /// The entries of bucket `reached` and those before it, with the least last.
    sorted: Vec<Entry>,
    reached: u64,
    /// The buckets that follow, as a ring.
    ring: [Vec<Entry>; BUCKETS as usize],
    /// A bit for each of the ring's buckets that holds anything.
    filled: u128,
    beyond: BinaryHeap<Reverse<Entry>>,
}

impl Default for Frontier {
    fn default() -> Self {
        let ring = [const { Vec::new() }; BUCKETS as usize];
        Self { sorted: Vec::new(), reached: 0, ring, filled: 0, beyond: BinaryHeap::new() }
    }
}

impl Frontier {
    pub fn clear(&mut self) {
        self.sorted.clear();
        self.ring.iter_mut().for_each(Vec::clear);
        self.beyond.clear();
        (self.reached, self.filled) = (0, 0);
    }

    #[inline]
    pub fn push(&mut self, cell: Cell, cost: f64, remaining: f64) {
        let entry = Entry::new(cell, cost, remaining);
        let bucket = entry.bucket();
        if bucket <= self.reached {
            let place = self.sorted.iter().rposition(|&other| other > entry).map_or(0, |greater| greater + 1);
            self.sorted.insert(place, entry);
        } else if bucket - self.reached < BUCKETS {
            self.ring[(bucket % BUCKETS) as usize].push(entry);
            self.filled |= 1 << (bucket % BUCKETS);
        } else {
            self.beyond.push(Reverse(entry));
        }
    }

    /// The first cell that `is_open`. Those passed over are dropped.
    #[inline]
    pub fn pop(&mut self, is_open: impl Fn(Cell) -> bool) -> Option<Cell> {
        loop {
            match self.sorted.pop() {
                Some(entry) if is_open(entry.cell()) => return Some(entry.cell()),
                Some(_) => {}
                None => self.sort_next_bucket(&is_open)?,
            }
        }
    }

    fn sort_next_bucket(&mut self, is_open: impl Fn(Cell) -> bool) -> Option<()> {
        let gap = self.filled.rotate_right((self.reached % BUCKETS) as u32).trailing_zeros();
        let in_ring = (self.filled != 0).then_some(self.reached + u64::from(gap));
        self.reached = in_ring.into_iter().chain(self.beyond.peek().map(|first| first.0.bucket())).min()?;
        std::mem::swap(&mut self.sorted, &mut self.ring[(self.reached % BUCKETS) as usize]);
        self.filled &= !(1 << (self.reached % BUCKETS));
        while self.beyond.peek().is_some_and(|first| first.0.bucket() == self.reached) {
            self.sorted.extend(self.beyond.pop().map(|first| first.0));
        }
        // As `retain`, but with no branch to mispredict: about half are stale.
        let mut kept = 0;
        for index in 0..self.sorted.len() {
            let entry = self.sorted[index];
            self.sorted[kept] = entry;
            kept += usize::from(is_open(entry.cell()));
        }
        self.sorted.truncate(kept);
        self.sorted.sort_unstable_by_key(|&entry| Reverse(entry));
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn cells_come_out_in_the_order_of_a_heap_however_their_totals_are_spread() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
        let mut frontier = Frontier::default();
        let is_open = |cell: Cell| !cell.index().is_multiple_of(3);
        for spread in [0.01, 1.0, 4.2, 30.0, 1e5] {
            frontier.clear();
            let mut heap = BinaryHeap::new();
            for index in 0..3000 {
                let cost = spread * (index as f64 / 100.0 + rng.random_range(0.0..1.0));
                let (cell, remaining) = (Cell::new(index), spread * f64::from(rng.random_range(0..2)));
                frontier.push(cell, cost, remaining);
                heap.extend(is_open(cell).then_some(Reverse(Entry::new(cell, cost, remaining))));
                if rng.random_bool(0.6) {
                    assert_eq!(frontier.pop(is_open), heap.pop().map(|first| first.0.cell()));
                }
            }
        }
    }
}
