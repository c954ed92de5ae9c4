//! Who has a call on which ground.

use super::passages::Passages;
use super::register::{Covering, Register};
use super::way::Way;
use super::{Scene, berths};
use crate::geometry::{Convex, Metres, Rect};

/// Where an agent stands, or where its granted route ends.
#[derive(Debug, Clone, Copy)]
pub struct Stand {
    pub footprint: Convex,
    pub is_for_good: bool,
}

impl Covering for Stand {
    fn parts(&self) -> impl Iterator<Item = Rect> {
        self.footprint.parts()
    }
}

#[derive(Debug)]
pub struct Bookings {
    /// Crew have none while they can step aside.
    pub stands: Register<Stand>,
    /// Where agents will park in the end.
    pub berths: Register<Convex>,
    /// Routes that cannot be taken yet. Each begins at its agent's stand.
    pub wishes: Register<Way>,
    pub passages: Passages,
    /// Without any, crew are spared looking for them.
    pub has_vehicles: bool,
}

impl Bookings {
    pub fn new(scene: &Scene) -> Self {
        let count = scene.agents.len();
        let mut stands = Register::new(count);
        for (index, agent) in scene.agents.iter().enumerate() {
            stands.set(
                index,
                Stand { footprint: scene.crowd[index].footprint(), is_for_good: agent.state().is_final() },
            );
        }
        Self {
            stands,
            berths: berths::allot(scene),
            wishes: Register::new(count),
            passages: Passages::new(count),
            has_vehicles: scene.agents.iter().any(|agent| agent.spec.wheels().is_some()),
        }
    }

    /// Drops an agent's bookings. If it has a `footprint` on deck, it stands there for good.
    pub fn retire(&mut self, agent: usize, footprint: Option<Convex>) {
        self.stands.take(agent);
        self.berths.take(agent);
        self.wishes.take(agent);
        self.passages.register.take(agent);
        if let Some(footprint) = footprint {
            self.stands.set(agent, Stand { footprint, is_for_good: true });
        }
    }

    /// Those who stand on the agent's `way`, nearest first. One may come more than once.
    pub fn standing_on<'a>(&'a self, way: &'a Way, agent: usize) -> impl Iterator<Item = (usize, &'a Stand)> {
        way.parts().enumerate().flat_map(move |(part, area)| {
            let near = self.stands.near(area, agent).map(|(other, stand, _)| (other, stand));
            near.filter(move |(_, stand)| way.is_blocked_by(&stand.footprint, part, 0.0))
        })
    }

    /// Those whose wishes the agent would block with this `footprint`. One may come more than once.
    pub fn wishing_through<'a>(&'a self, footprint: &'a Convex, agent: usize) -> impl Iterator<Item = usize> {
        let near = self.wishes.near(footprint.bounds(), agent);
        near.filter(|(_, way, part)| way.is_blocked_by(footprint, *part, 0.0)).map(|(other, ..)| other)
    }

    /// A vehicle whose granted route the agent would block with this `footprint`.
    pub fn passing_through(&self, footprint: &Convex, agent: usize) -> Option<usize> {
        let mut near = self.passages.register.near(footprint.bounds(), agent);
        near.find(|(_, passage, part)| passage.way().is_blocked_by(footprint, *part, passage.travelled()))
            .map(|(other, ..)| other)
    }

    /// Whether `shape` is `room` from the wishes of all who are `minded`. The room is at most a slice.
    pub fn is_off_wishes(
        &self,
        shape: &Convex,
        room: Metres,
        agent: usize,
        minded: impl Fn(usize) -> bool,
    ) -> bool {
        let mut near = self.wishes.near(shape.bounds(), agent);
        near.all(|(other, way, part)| !minded(other) || way.gap(way.slices_of(part), shape, room) >= room)
    }

    /// Whether `shape` is `room` from what is left of the granted routes of all who are `minded`.
    pub fn is_off_passages(
        &self,
        shape: &Convex,
        room: Metres,
        agent: usize,
        minded: impl Fn(usize) -> bool,
    ) -> bool {
        let mut near = self.passages.register.near(shape.bounds(), agent);
        near.all(|(other, passage, part)| {
            !minded(other) || passage.way().gap(passage.slices_left(part), shape, room) >= room
        })
    }

    pub fn is_off_berths(&self, shape: &Convex, room: Metres, agent: usize) -> bool {
        self.berths_within(shape, room, agent).next().is_none()
    }

    /// The others whose berths are less than `reach` from `shape`.
    pub fn berths_within<'a>(
        &'a self,
        shape: &'a Convex,
        reach: Metres,
        agent: usize,
    ) -> impl Iterator<Item = usize> {
        let near = self.berths.near(shape.bounds().grown(reach), agent);
        near.filter(move |(_, berth, _)| berth.gap(shape, reach) < reach).map(|(other, ..)| other)
    }
}
