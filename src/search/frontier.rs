//! The priority queue of a search's open cells.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::Cell;

/// The number of buckets in the ring: one for each bit of [`Frontier::filled`].
const BUCKETS: u64 = u128::BITS as u64;
/// The range of total costs in one bucket, in millionths. The whole ring spans more than 2√2, which is the most
/// that one move can add to a total.
const BUCKET_WIDTH: u64 = 1 << 15;

/// An open cell and its priority, packed into one integer. Entries are ordered by estimated total cost and then by
/// estimated remaining cost, so a tie goes to the cell nearest the goal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry(u128);

impl Entry {
    fn new(cell: Cell, cost: f64, remaining: f64) -> Self {
        // The total is rounded, so that paths of equal length tie whatever the order of their additions.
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

/// A bucket queue that returns cells in the same order as a binary heap.
///
/// It is faster than a heap, because the total costs in A* lie close together and seldom fall. An entry stays
/// unsorted until its bucket becomes the current one.
#[derive(Debug)]
pub struct Frontier {
    /// The entries of the current bucket and all earlier ones, with the cheapest last.
    sorted: Vec<Entry>,
    /// The number of the current bucket.
    current: u64,
    /// The buckets after the current one, as a ring buffer.
    ring: [Vec<Entry>; BUCKETS as usize],
    /// One bit for each bucket of the ring, set if the bucket has entries.
    filled: u128,
    /// The entries whose totals were too high for the ring.
    overflow: BinaryHeap<Reverse<Entry>>,
}

impl Default for Frontier {
    fn default() -> Self {
        let ring = [const { Vec::new() }; BUCKETS as usize];
        Self { sorted: Vec::new(), current: 0, ring, filled: 0, overflow: BinaryHeap::new() }
    }
}

impl Frontier {
    pub fn clear(&mut self) {
        self.sorted.clear();
        for bucket in &mut self.ring {
            bucket.clear();
        }
        self.overflow.clear();
        self.current = 0;
        self.filled = 0;
    }

    #[inline]
    pub fn push(&mut self, cell: Cell, cost: f64, remaining: f64) {
        let entry = Entry::new(cell, cost, remaining);
        let bucket = entry.bucket();
        if bucket <= self.current {
            let index = self.sorted.iter().rposition(|&other| other > entry).map_or(0, |greater| greater + 1);
            self.sorted.insert(index, entry);
        } else if bucket - self.current < BUCKETS {
            self.ring[(bucket % BUCKETS) as usize].push(entry);
            self.filled |= 1 << (bucket % BUCKETS);
        } else {
            self.overflow.push(Reverse(entry));
        }
    }

    /// Removes and returns the cheapest cell for which `is_open` is true. Cheaper entries are discarded.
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

    /// Makes the next bucket with entries the current one. Returns `None` if the queue is empty.
    fn sort_next_bucket(&mut self, is_open: impl Fn(Cell) -> bool) -> Option<()> {
        let gap = self.filled.rotate_right((self.current % BUCKETS) as u32).trailing_zeros();
        let in_ring = (self.filled != 0).then_some(self.current + u64::from(gap));
        self.current = in_ring.into_iter().chain(self.overflow.peek().map(|first| first.0.bucket())).min()?;
        std::mem::swap(&mut self.sorted, &mut self.ring[(self.current % BUCKETS) as usize]);
        self.filled &= !(1 << (self.current % BUCKETS));
        while self.overflow.peek().is_some_and(|first| first.0.bucket() == self.current) {
            self.sorted.extend(self.overflow.pop().map(|first| first.0));
        }
        // This loop does what `retain` does, without a branch. About half of the entries are closed, so a branch
        // would often be mispredicted.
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
                let cell = Cell::new(index);
                let remaining = spread * f64::from(rng.random_range(0..2));
                frontier.push(cell, cost, remaining);
                heap.extend(is_open(cell).then_some(Reverse(Entry::new(cell, cost, remaining))));
                if rng.random_bool(0.6) {
                    assert_eq!(frontier.pop(is_open), heap.pop().map(|first| first.0.cell()));
                }
            }
        }
    }
}
