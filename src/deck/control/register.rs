//! At most one thing for each agent, found by where it lies.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::{Convex, Rect};

/// Something that covers ground, in one or more parts.
pub trait Covering {
    fn parts(&self) -> impl Iterator<Item = Rect>;
}

impl Covering for Convex {
    fn parts(&self) -> impl Iterator<Item = Rect> {
        std::iter::once(self.bounds())
    }
}

/// A part's box, with its owner and its number.
type Entry = GeomWithData<Rectangle<[f64; 2]>, (usize, usize)>;

#[derive(Debug)]
pub struct Register<T> {
    things: Vec<Option<T>>,
    index: RTree<Entry>,
}

impl<T: Covering> Register<T> {
    pub fn new(agents: usize) -> Self {
        Self { things: (0..agents).map(|_| None).collect(), index: RTree::new() }
    }

    pub fn get(&self, agent: usize) -> Option<&T> {
        self.things[agent].as_ref()
    }

    /// The thing's parts must stay as they are.
    pub fn get_mut(&mut self, agent: usize) -> Option<&mut T> {
        self.things[agent].as_mut()
    }

    pub fn set(&mut self, agent: usize, thing: T) {
        self.take(agent);
        entries(agent, &thing).for_each(|entry| self.index.insert(entry));
        self.things[agent] = Some(thing);
    }

    pub fn take(&mut self, agent: usize) -> Option<T> {
        let thing = self.things[agent].take()?;
        for entry in entries(agent, &thing) {
            self.index.remove(&entry);
        }
        Some(thing)
    }

    /// Each part that may be in `area` and is not `agent`'s: its owner, the thing, and the part's number.
    pub fn near(&self, area: Rect, agent: usize) -> impl Iterator<Item = (usize, &T, usize)> {
        let found =
            self.index.locate_in_envelope_intersecting(AABB::from_corners(area.min.into(), area.max.into()));
        let others = found.map(|entry| entry.data).filter(move |&(owner, _)| owner != agent);
        others.filter_map(|(owner, part)| Some((owner, self.get(owner)?, part)))
    }
}

fn entries(agent: usize, thing: &impl Covering) -> impl Iterator<Item = Entry> {
    let entry = move |(part, rect): (usize, Rect)| {
        Entry::new(Rectangle::from_corners(rect.min.into(), rect.max.into()), (agent, part))
    };
    thing.parts().enumerate().map(entry)
}
