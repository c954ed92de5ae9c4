//! A spatial index for things that move.

use super::{Metres, Point, Rect};

/// A spatial index of numbered boxes, kept in a uniform grid of square buckets.
///
/// Unlike a tree, it is refilled in linear time, so it suits things that move.
#[derive(Debug)]
pub struct BucketIndex {
    origin: Point,
    buckets_per_metre: f64,
    columns: usize,
    /// The numbers of the last column and the last row.
    last: Point,
    /// The boxes, indexed by their numbers.
    boxes: Vec<Rect>,
    /// The buckets that each box overlaps.
    spans: Vec<Span>,
    /// The index in `entries` at which each bucket begins, followed by the total number of entries.
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

/// The columns and rows that a box overlaps, with both ends included.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Span {
    west: u16,
    south: u16,
    east: u16,
    north: u16,
}

impl Span {
    const EMPTY: Self = Self { west: 1, south: 1, east: 0, north: 0 };

    #[inline]
    fn for_each(self, mut each: impl FnMut(u16, u16)) {
        if (self.west, self.south) == (self.east, self.north) {
            return each(self.west, self.south);
        }
        for row in self.south..self.north + 1 {
            for column in self.west..self.east + 1 {
                each(column, row);
            }
        }
    }
}

/// One box in one bucket.
#[derive(Debug, Clone, Copy, Default)]
struct Entry {
    number: u32,
    /// The bucket's column, or zero if that is the box's first column. A query skips this entry if the query's area
    /// begins west of `min_column`. With `min_row`, this makes a query report each box only once.
    min_column: u16,
    /// The same limit as `min_column`, for rows.
    min_row: u16,
}

impl BucketIndex {
    /// An empty index over `area`. Boxes may lie outside the area, but they make queries slower.
    pub fn new(area: Rect, bucket_size: Metres) -> Self {
        let counts = (area.size() / bucket_size).ceil().clamp(Point::ONE, Point::splat(u16::MAX.into()));
        let columns = counts.x as usize;
        let rows = counts.y as usize;
        Self {
            origin: area.min,
            buckets_per_metre: 1.0 / bucket_size,
            columns,
            last: counts - 1.0,
            boxes: Vec::new(),
            spans: Vec::new(),
            starts: vec![0; columns * rows + 1],
            entries: Vec::new(),
        }
    }

    /// Replaces the contents. A box's number is its index in `boxes`, and `None` leaves that number unused.
    pub fn fill(&mut self, boxes: impl ExactSizeIterator<Item = Option<Rect>>) {
        let mut is_sorted = boxes.len() == self.boxes.len();
        self.boxes.resize(boxes.len(), Rect::around([]));
        self.spans.resize(boxes.len(), Span::EMPTY);
        for (number, rect) in boxes.enumerate() {
            let span = rect.map_or(Span::EMPTY, |rect| self.span(rect));
            is_sorted &= std::mem::replace(&mut self.spans[number], span) == span;
            self.boxes[number] = rect.unwrap_or(Rect::around([]));
        }
        if !is_sorted {
            self.sort();
        }
    }

    /// Rebuilds `starts` and `entries` with a counting sort.
    fn sort(&mut self) {
        let columns = self.columns;
        let starts = &mut self.starts[..];
        let bucket = |column: u16, row: u16| usize::from(row) * columns + usize::from(column);
        starts.fill(0);
        for span in &self.spans {
            span.for_each(|column, row| starts[bucket(column, row)] += 1);
        }
        let mut total = 0;
        for start in &mut *starts {
            total += *start;
            *start = total;
        }
        self.entries.resize(total as usize, Entry::default());
        for (span, number) in self.spans.iter().zip(0..) {
            span.for_each(|column, row| {
                let start = &mut starts[bucket(column, row)];
                *start -= 1;
                let min_column = column * u16::from(column > span.west);
                let min_row = row * u16::from(row > span.south);
                self.entries[*start as usize] = Entry { number, min_column, min_row };
            });
        }
    }

    /// Calls `visit` once with the number of each box that overlaps `area`.
    #[inline]
    pub fn visit(&self, area: Rect, mut visit: impl FnMut(usize)) {
        self.scan(area, |number, is_match| {
            if is_match {
                visit(number);
            }
        });
    }

    /// Returns the numbers that [`Self::visit`] would give, in the same order, stored in `scratch`.
    ///
    /// This is faster when there are many, because it does not branch on each box.
    #[inline]
    pub fn find<'a>(&self, area: Rect, scratch: &'a mut Vec<usize>) -> &'a [usize] {
        scratch.resize(self.boxes.len() + 1, 0);
        let scratch = &mut scratch[..];
        let mut count = 0;
        self.scan(area, |number, is_match| {
            scratch[count] = number;
            count += usize::from(is_match);
        });
        &scratch[..count]
    }

    /// Calls `each` for every entry in the buckets of `area`, with the box's number and whether to report it.
    #[inline]
    fn scan(&self, area: Rect, mut each: impl FnMut(usize, bool)) {
        let Span { west, south, east, north } = self.span(area);
        let boxes = &self.boxes[..];
        let entries = &self.entries[..];
        for row in south..north + 1 {
            let starts = &self.starts[usize::from(row) * self.columns..];
            let run = starts[usize::from(west)] as usize..starts[usize::from(east) + 1] as usize;
            for &Entry { number, min_column, min_row } in &entries[run] {
                let rect = boxes[number as usize];
                let overlap = rect.max.min(area.max) - rect.min.max(area.min);
                let is_match = (overlap.min_element() >= 0.0) & (min_column <= west) & (min_row <= south);
                each(number as usize, is_match);
            }
        }
    }

    #[inline]
    fn span(&self, rect: Rect) -> Span {
        let [min, max] = [rect.min, rect.max]
            .map(|corner| ((corner - self.origin) * self.buckets_per_metre).clamp(Point::ZERO, self.last));
        Span { west: truncate(min.x), south: truncate(min.y), east: truncate(max.x), north: truncate(max.y) }
    }
}

/// Equals `value as u16` for a value in range. It avoids the cast's range checks, which cost more than the rest of
/// a small query.
#[inline]
fn truncate(value: f64) -> u16 {
    // For a float from 2¹⁶ to 2¹⁷, the first 16 of the 52 mantissa bits hold the integer part, less 2¹⁶.
    ((value + 65_536.0).to_bits() >> 36) as u16
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn each_box_that_overlaps_the_area_is_visited_once() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
        let mut random_box = || {
            let centre = Point::new(rng.random_range(-20.0..120.0), rng.random_range(-20.0..120.0));
            Rect::at(centre).grown(rng.random_range(0.0..15.0))
        };
        let mut buckets = BucketIndex::new(Rect::around([Point::ZERO, Point::splat(100.0)]), 7.0);
        let mut boxes: Vec<_> = (0..200).map(|number| (number % 9 > 0).then(&mut random_box)).collect();
        // A growth of 1e-9 moves no box into another bucket, so `fill` does not sort again.
        for growth in [0.0, 1e-9, 2.0] {
            for rect in boxes.iter_mut().flatten() {
                *rect = rect.grown(growth);
            }
            buckets.fill(boxes.iter().copied());
            for _ in 0..100 {
                let area = random_box();
                let mut found = Vec::new();
                buckets.visit(area, |number| found.push(number));
                assert_eq!(buckets.find(area, &mut Vec::new()), found);
                found.sort_unstable();
                let overlapping =
                    (0..200).filter(|&number| boxes[number].is_some_and(|rect| rect.intersects(&area)));
                assert!(found.into_iter().eq(overlapping));
            }
        }
    }
}
