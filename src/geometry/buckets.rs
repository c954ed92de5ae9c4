use super::{Metres, Point, Rect};

/// A uniform grid of numbered boxes. Unlike a tree it is refilled in linear time, so it suits things that move.
#[derive(Debug)]
pub struct Buckets {
    origin: Point,
    per_metre: f64,
    columns: usize,
    /// The last column and row.
    last: Point,
    /// By number.
    boxes: Vec<Rect>,
    spans: Vec<Span>,
    /// Where each bucket's run of `entries` begins, and where the last ends.
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

/// The columns and rows that a box lies in, both ends included.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Span {
    west: u16,
    south: u16,
    east: u16,
    north: u16,
}

impl Span {
    const NOWHERE: Self = Self { west: 1, south: 1, east: 0, north: 0 };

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

#[derive(Debug, Clone, Copy, Default)]
struct Entry {
    number: u32,
    /// A box that spans buckets is reported from the first that it shares with an area. So this entry counts only
    /// if the area begins in this column and this row, or beyond. They are zero where the box itself begins.
    from: (u16, u16),
}

impl Buckets {
    /// Boxes may lie outside `area`, at some cost in time.
    pub fn new(area: Rect, side: Metres) -> Self {
        let counts = (area.size() / side).ceil().clamp(Point::ONE, Point::splat(u16::MAX.into()));
        let (columns, rows) = (counts.x as usize, counts.y as usize);
        Self {
            origin: area.min,
            per_metre: 1.0 / side,
            columns,
            last: counts - 1.0,
            boxes: Vec::new(),
            spans: Vec::new(),
            starts: vec![0; columns * rows + 1],
            entries: Vec::new(),
        }
    }

    /// Replaces the contents. Boxes are numbered by their places, and `None` leaves a number out.
    pub fn fill(&mut self, boxes: impl ExactSizeIterator<Item = Option<Rect>>) {
        let mut is_sorted = boxes.len() == self.boxes.len();
        self.boxes.resize(boxes.len(), Rect::around([]));
        self.spans.resize(boxes.len(), Span::NOWHERE);
        for (number, rect) in boxes.enumerate() {
            let span = rect.map_or(Span::NOWHERE, |rect| self.span(rect));
            is_sorted &= std::mem::replace(&mut self.spans[number], span) == span;
            self.boxes[number] = rect.unwrap_or(Rect::around([]));
        }
        if !is_sorted {
            self.sort();
        }
    }

    /// A counting sort.
    fn sort(&mut self) {
        let (columns, starts) = (self.columns, &mut self.starts[..]);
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
                let from = (column * u16::from(column > span.west), row * u16::from(row > span.south));
                self.entries[*start as usize] = Entry { number, from };
            });
        }
    }

    /// Calls `visit` once with the number of each box that meets `area`.
    #[inline]
    pub fn visit(&self, area: Rect, mut visit: impl FnMut(usize)) {
        self.scan(area, |number, is_met| {
            if is_met {
                visit(number);
            }
        });
    }

    /// The same numbers in the same order, kept in `scratch`. Where there are many this is quicker, since it does not
    /// branch on each.
    #[inline]
    pub fn find<'a>(&self, area: Rect, scratch: &'a mut Vec<usize>) -> &'a [usize] {
        scratch.resize(self.boxes.len() + 1, 0);
        let (scratch, mut count) = (&mut scratch[..], 0);
        self.scan(area, |number, is_met| {
            scratch[count] = number;
            count += usize::from(is_met);
        });
        &scratch[..count]
    }

    /// Gives the number of each entry in the area's buckets, and whether it is to be reported.
    #[inline]
    fn scan(&self, area: Rect, mut each: impl FnMut(usize, bool)) {
        let Span { west, south, east, north } = self.span(area);
        let (boxes, entries) = (&self.boxes[..], &self.entries[..]);
        for row in south..north + 1 {
            let starts = &self.starts[usize::from(row) * self.columns..];
            let run = starts[usize::from(west)] as usize..starts[usize::from(east) + 1] as usize;
            for &Entry { number, from } in &entries[run] {
                let rect = boxes[number as usize];
                let overlap = rect.max.min(area.max) - rect.min.max(area.min);
                each(number as usize, (overlap.min_element() >= 0.0) & (from.0 <= west) & (from.1 <= south));
            }
        }
    }

    #[inline]
    fn span(&self, rect: Rect) -> Span {
        let [min, max] = [rect.min, rect.max]
            .map(|corner| ((corner - self.origin) * self.per_metre).clamp(Point::ZERO, self.last));
        Span { west: whole(min.x), south: whole(min.y), east: whole(max.x), north: whole(max.y) }
    }
}

/// `value as u16` for one that fits, without the checks, which cost more than the rest of a small query.
#[inline]
fn whole(value: f64) -> u16 {
    // From 2¹⁶ to 2¹⁷, the whole part is the first 16 of the 52 bits that follow the exponent.
    ((value + 65_536.0).to_bits() >> 36) as u16
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn each_box_that_meets_the_area_is_visited_once() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
        let mut random_box = || {
            let centre = Point::new(rng.random_range(-20.0..120.0), rng.random_range(-20.0..120.0));
            Rect::at(centre).grown(rng.random_range(0.0..15.0))
        };
        let mut buckets = Buckets::new(Rect::around([Point::ZERO, Point::splat(100.0)]), 7.0);
        let mut boxes: Vec<_> = (0..200).map(|number| (number % 9 > 0).then(&mut random_box)).collect();
        // The least of these takes no box into another bucket.
        for growth in [0.0, 1e-9, 2.0] {
            boxes.iter_mut().flatten().for_each(|rect| *rect = rect.grown(growth));
            buckets.fill(boxes.iter().copied());
            for _ in 0..100 {
                let (area, mut found) = (random_box(), Vec::new());
                buckets.visit(area, |number| found.push(number));
                assert_eq!(buckets.find(area, &mut Vec::new()), found);
                found.sort_unstable();
                let meeting = (0..200).filter(|&number| boxes[number].is_some_and(|rect| rect.meets(&area)));
                assert!(found.into_iter().eq(meeting));
            }
        }
    }
}
