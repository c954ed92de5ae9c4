//! A table with at most one item for each agent, which can also be searched by area.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::{Convex, Rect};

/// An item that covers an area of the deck.
pub trait Bounded {
    /// One bounding box for each section of the item.
    fn bounding_boxes(&self) -> impl Iterator<Item = Rect>;
}

impl Bounded for Convex {
    fn bounding_boxes(&self) -> impl Iterator<Item = Rect> {
        std::iter::once(self.bounds())
    }
}

/// A section's bounding box, with the owning agent and the section's index.
type Entry = GeomWithData<Rectangle<[f64; 2]>, (usize, usize)>;

/// At most one item for each agent, with an R-tree of the items' bounding boxes.
#[derive(Debug)]
pub struct SpatialTable<T> {
    items: Vec<Option<T>>,
    index: RTree<Entry>,
}

impl<T: Bounded> SpatialTable<T> {
    pub fn new(agents: usize) -> Self {
        Self { items: (0..agents).map(|_| None).collect(), index: RTree::new() }
    }

    pub fn get(&self, agent: usize) -> Option<&T> {
        self.items[agent].as_ref()
    }

    /// The caller must not change the item's bounding boxes, because the R-tree is not updated.
    pub fn get_mut(&mut self, agent: usize) -> Option<&mut T> {
        self.items[agent].as_mut()
    }

    pub fn set(&mut self, agent: usize, item: T) {
        self.take(agent);
        for entry in entries(agent, &item) {
            self.index.insert(entry);
        }
        self.items[agent] = Some(item);
    }

    pub fn take(&mut self, agent: usize) -> Option<T> {
        let item = self.items[agent].take()?;
        for entry in entries(agent, &item) {
            self.index.remove(&entry);
        }
        Some(item)
    }

    /// The owner, item and section index of each section that may be in `area`. The item of `agent` is left
    /// out.
    pub fn near(&self, area: Rect, agent: usize) -> impl Iterator<Item = (usize, &T, usize)> {
        let found =
            self.index.locate_in_envelope_intersecting(AABB::from_corners(area.min.into(), area.max.into()));
        let others = found.map(|entry| entry.data).filter(move |&(owner, _)| owner != agent);
        others.filter_map(|(owner, section)| Some((owner, self.get(owner)?, section)))
    }
}

fn entries(agent: usize, item: &impl Bounded) -> impl Iterator<Item = Entry> {
    let entry = move |(section, rect): (usize, Rect)| {
        Entry::new(Rectangle::from_corners(rect.min.into(), rect.max.into()), (agent, section))
    };
    item.bounding_boxes().enumerate().map(entry)
}
