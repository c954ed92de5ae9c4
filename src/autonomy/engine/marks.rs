//! The part of a plan's route that is still ahead, as a goal for a detour to come back to.

use crate::autonomy::avoidance::Mark;
use crate::autonomy::route::ARRIVAL_SHARE;
use crate::chart::Waters;
use crate::geometry::{Metres, Point};

/// A mark is in sight if the way to it keeps this share of the clearance.
const IN_SIGHT: f64 = 0.6;
/// A detour looks no further along the route than this many marks.
const MAX_MARKS: usize = 24;

#[derive(Debug, Default)]
pub struct Marks(Vec<Mark>);

impl Marks {
    /// `route` leads by `waypoints`, each reached within `arrive`. A route of very many corners is thinned.
    pub fn new(route: &[Point], waypoints: &[Point], arrive: Metres) -> Self {
        let (mut waypoints, within) = (waypoints.iter().peekable(), ARRIVAL_SHARE * arrive);
        let every = if route.len() > 4 * (MAX_MARKS + waypoints.len()) { route.len() / MAX_MARKS } else { 1 };
        let marks = route.iter().enumerate().skip(1).filter_map(|(index, &corner)| {
            match waypoints.next_if(|waypoint| waypoint.distance(corner) <= within) {
                Some(&position) => Some(Mark { position, within: Some(within) }),
                None => (index % every == 0 || index + 1 == route.len())
                    .then_some(Mark { position: corner, within: None }),
            }
        });
        Self(marks.collect())
    }

    pub fn pass_waypoint(&mut self) {
        if let Some(index) = self.next_waypoint() {
            self.0.drain(..=index);
        }
    }

    fn next_waypoint(&self) -> Option<usize> {
        self.0.iter().position(|mark| mark.within.is_some())
    }

    pub fn all(&self) -> Vec<Mark> {
        self.0.iter().take(MAX_MARKS).copied().collect()
    }

    /// The marks from the furthest that is in sight of `position`, short of passing over a waypoint.
    pub fn in_sight_onward(&self, position: Point, waters: &Waters) -> Option<Vec<Mark>> {
        let up_to_waypoint = self.next_waypoint().map_or(self.0.len(), |index| index + 1);
        let first =
            self.0[..up_to_waypoint].iter().rposition(|mark| is_in_sight(position, mark.position, waters))?;
        Some(self.0[first..].iter().take(MAX_MARKS).copied().collect())
    }
}

pub fn is_in_sight(from: Point, to: Point, waters: &Waters) -> bool {
    waters.is_leg_clear(from, to, IN_SIGHT * waters.clearance())
}
