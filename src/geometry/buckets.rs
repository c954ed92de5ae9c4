use super::{Metres, Point, Rect};

/// A uniform grid of numbered boxes. Unlike a tree it is refilled in linear time, so it suits things that move.
#[derive(Debug)]
pub struct Buckets {
    origin: Point,
    per_metre: f64,
    columns: usize,
    rows: usize,
    /// Where each bucket's run of `entries` begins, and where the last ends.
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

#[derive(Debug, Clone, Copy)]
struct Entry {
    rect: Rect,
    number: u32,
    /// The column and row of the entry's first bucket.
    first: (u16, u16),
    column: u16,
}

impl Buckets {
    /// Boxes may lie outside `area`, at some cost in time.
    pub fn new(area: Rect, side: Metres) -> Self {
        let counts = (area.size() / side).ceil().clamp(Point::ONE, Point::splat(u16::MAX.into()));
        let (columns, rows) = (counts.x as usize, counts.y as usize);
        let starts = vec![0; columns * rows + 1];
        Self { origin: area.min, per_metre: 1.0 / side, columns, rows, starts, entries: Vec::new() }
    }

    /// Replaces the contents, by a counting sort.
    pub fn fill(&mut self, boxes: &[(usize, Rect)]) {
        self.starts.fill(0);
        for (_, rect) in boxes {
            let ((west, south), (east, north)) = (self.locate(rect.min), self.locate(rect.max));
            for row in south..north + 1 {
                for column in west..east + 1 {
                    self.starts[row * self.columns + column] += 1;
                }
            }
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        let unset = Entry { rect: Rect::at(Point::ZERO), number: 0, first: (0, 0), column: 0 };
        self.entries.resize(total as usize, unset);
        for &(number, rect) in boxes {
            let ((west, south), (east, north)) = (self.locate(rect.min), self.locate(rect.max));
            let first = (west as u16, south as u16);
            for row in south..north + 1 {
                for column in west..east + 1 {
                    let start = &mut self.starts[row * self.columns + column];
                    *start -= 1;
                    self.entries[*start as usize] =
                        Entry { rect, number: number as u32, first, column: column as u16 };
                }
            }
        }
    }

    /// Calls `visit` once with the number of each box that meets `area`.
    #[inline]
    pub fn visit(&self, area: Rect, mut visit: impl FnMut(usize)) {
        let ((west, south), (east, north)) = (self.locate(area.min), self.locate(area.max));
        for row in south..north + 1 {
            let (from, to) =
                (self.starts[row * self.columns + west], self.starts[row * self.columns + east + 1]);
            for entry in &self.entries[from as usize..to as usize] {
                // A box that spans buckets is reported from the first that the area shares with it.
                if entry.rect.meets(&area)
                    && usize::from(entry.column) == west.max(entry.first.0.into())
                    && row == south.max(entry.first.1.into())
                {
                    visit(entry.number as usize);
                }
            }
        }
    }

    #[inline]
    fn locate(&self, point: Point) -> (usize, usize) {
        let offset = (point - self.origin) * self.per_metre;
        ((offset.x as u32 as usize).min(self.columns - 1), (offset.y as u32 as usize).min(self.rows - 1))
    }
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
        let boxes: Vec<_> = (0..200).map(|number| (number, random_box())).collect();
        let mut buckets = Buckets::new(Rect::around([Point::ZERO, Point::splat(100.0)]), 7.0);
        buckets.fill(&boxes);
        for _ in 0..200 {
            let (area, mut found) = (random_box(), Vec::new());
            buckets.visit(area, |number| found.push(number));
            found.sort_unstable();
            assert!(
                found.iter().eq(boxes.iter().filter(|(_, rect)| rect.meets(&area)).map(|(number, _)| number))
            );
        }
    }
}
