//! Granted routes, and who goes first where two cover the same ground.
//!
//! A route is granted only if it is clear of where every other vehicle stands or will stop. It then waits, slice
//! by slice, for each older route to pass. The oldest never waits, so all finish. A vehicle may also slip through
//! ahead of older ones, but only all the way to clear ground, so that their wait for it is bound to end.

use std::collections::VecDeque;
use std::ops::Range;

use super::register::{Covering, Register};
use super::way::{SLICE, Way};
use crate::deck::route::Path;
use crate::geometry::{Convex, Metres, Rect};

/// How much of the route ahead of a vehicle crew keep out of: six seconds' worth.
pub const LANE: Metres = 12.0;
/// Slices nearer than this are in conflict.
const SEPARATION: Metres = 0.5;

/// A slice may not be entered until another vehicle has left some of its own.
#[derive(Debug, Clone)]
struct Hold {
    slice: usize,
    other: usize,
    /// Which of the other's passages is meant.
    serial: u64,
    theirs: Range<usize>,
    /// The other is slipping through, and cannot be asked to wait.
    is_firm: bool,
}

#[derive(Debug)]
pub struct Passage {
    way: Way,
    serial: u64,
    travelled: Metres,
    /// The vehicle cannot be asked to stop short of this.
    committed: Metres,
    /// In order of slice.
    holds: VecDeque<Hold>,
}

impl Passage {
    pub fn path(&self) -> &Path {
        &self.way.path
    }

    pub fn travelled(&self) -> Metres {
        self.travelled
    }

    /// How far along its path the vehicle may go for now.
    pub fn limit(&self) -> Metres {
        self.holds.front().map_or(self.path().length(), |hold| hold.slice as f64 * SLICE)
    }

    /// The vehicle for which this one has stopped.
    pub fn held_by(&self) -> Option<usize> {
        self.holds.front().filter(|_| self.travelled >= self.limit()).map(|hold| hold.other)
    }

    pub fn is_complete(&self) -> bool {
        self.travelled >= self.path().length()
    }

    /// The distance from `shape` to the ground that the vehicle is about to cover, up to `limit`.
    pub(super) fn gap_to_lane(&self, shape: &Convex, limit: Metres) -> Metres {
        let end = self.limit().min(self.travelled + LANE);
        if end <= self.travelled {
            limit
        } else {
            self.way.gap(self.slice()..(end / SLICE).ceil() as usize, shape, limit)
        }
    }

    pub(super) fn way(&self) -> &Way {
        &self.way
    }

    /// The slices of a part that the vehicle has not yet left.
    pub(super) fn slices_left(&self, part: usize) -> Range<usize> {
        let slices = self.way.slices_of(part);
        slices.start.max(self.slice())..slices.end
    }

    fn slice(&self) -> usize {
        (self.travelled / SLICE) as usize
    }
}

impl Covering for Passage {
    fn parts(&self) -> impl Iterator<Item = Rect> {
        self.way.parts()
    }
}

#[derive(Debug)]
pub struct Passages {
    pub(super) register: Register<Passage>,
    granted: u64,
}

impl Passages {
    pub(super) fn new(agents: usize) -> Self {
        Self { register: Register::new(agents), granted: 0 }
    }

    pub fn get(&self, agent: usize) -> Option<&Passage> {
        self.register.get(agent)
    }

    /// Notes that a vehicle has come to `travelled`, and needs `stopping` more to stop.
    pub fn advance(&mut self, agent: usize, travelled: Metres, stopping: Metres) {
        if let Some(passage) = self.register.get_mut(agent) {
            (passage.travelled, passage.committed) = (travelled, passage.committed.max(travelled + stopping));
        }
    }

    pub(super) fn grant(&mut self, agent: usize, way: Way) {
        let mut holds = VecDeque::new();
        for (slice, ground) in way.slices().iter().enumerate() {
            let mut here: Vec<Hold> = Vec::new();
            for (other, older, part) in self.register.near(ground.hull.bounds().grown(ground.bulge), agent) {
                let room = SEPARATION + ground.bulge;
                let conflicts = |&index: &usize| older.way.slices()[index].gap(&ground.hull, room) < room;
                let Some(first) = older.slices_left(part).find(conflicts) else { continue };
                let end = older.slices_left(part).rfind(conflicts).unwrap_or(first) + 1;
                match here.iter_mut().find(|hold| hold.other == other) {
                    Some(Hold { theirs, .. }) => *theirs = theirs.start.min(first)..theirs.end.max(end),
                    None => here.push(Hold {
                        slice,
                        other,
                        serial: older.serial,
                        theirs: first..end,
                        is_firm: false,
                    }),
                }
            }
            holds.extend(here);
        }
        self.granted += 1;
        self.register
            .set(agent, Passage { way, serial: self.granted, travelled: 0.0, committed: 0.0, holds });
    }

    /// Lifts the next holds on a vehicle, if those ahead have passed or it can slip through before them.
    pub(super) fn review(&mut self, agent: usize) {
        let Some(passage) = self.get(agent) else { return };
        let spent = passage.holds.iter().take_while(|hold| self.holder(hold).is_none()).count();
        if let Some(passage) = self.register.get_mut(agent) {
            passage.holds.drain(..spent);
        }
        if let Some(count) = self.opening(agent) {
            self.slip_through(agent, count);
        }
    }

    /// The passage that a hold waits for, unless it has gone by.
    fn holder(&self, hold: &Hold) -> Option<&Passage> {
        self.get(hold.other).filter(|other| other.serial == hold.serial && other.slice() < hold.theirs.end)
    }

    /// How many holds lie before the next clear ground, if the vehicle is coming up to them and would be through
    /// before the others get there.
    fn opening(&self, agent: usize) -> Option<usize> {
        let passage = self.get(agent).filter(|passage| passage.limit() - passage.travelled < LANE / 2.0)?;
        let (mut count, mut end, mut nearest) = (0, passage.holds.front()?.slice, f64::INFINITY);
        for hold in &passage.holds {
            if hold.slice > end {
                break;
            }
            count += 1;
            let Some(other) = self.holder(hold) else { continue };
            let meets = hold.theirs.start as f64 * SLICE;
            (end, nearest) = (hold.slice + 1, nearest.min(meets - other.travelled));
            if hold.is_firm || meets < other.committed || nearest < end as f64 * SLICE - passage.travelled {
                return None;
            }
        }
        (end < passage.way.slices().len()).then_some(count)
    }

    /// Turns a vehicle's first `count` holds into holds on the others.
    fn slip_through(&mut self, agent: usize, count: usize) {
        let Some(passage) = self.register.get_mut(agent) else { return };
        let (lifted, serial): (Vec<Hold>, _) = (passage.holds.drain(..count).collect(), passage.serial);
        passage.committed =
            lifted.iter().fold(passage.committed, |far, hold| far.max((hold.slice + 1) as f64 * SLICE));
        for hold in lifted {
            if self.holder(&hold).is_some()
                && let Some(other) = self.register.get_mut(hold.other)
            {
                let (slice, theirs) = (hold.theirs.start, hold.slice..hold.slice + 1);
                let place = other.holds.partition_point(|earlier| earlier.slice < slice);
                other.holds.insert(place, Hold { slice, other: agent, serial, theirs, is_firm: true });
            }
        }
    }
}
