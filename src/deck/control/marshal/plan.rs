//! A crew member's route to a goal.

use super::Walker;
use super::footing::{Footing, Regard};
use crate::deck::control::way::Way;
use crate::deck::route::{Fineness, Path, Terrain, resting_poses};
use crate::geometry::{Convex, Metres, Point};
use crate::vessel::flight_deck::{AgentState, StuckReason, WaitReason};

/// The least room round the place where a walker stops.
const STANDING_ROOM: Metres = 0.05;
/// Room beyond the safe radius is tried for first, and then less of it on finer grids.
const ATTEMPTS: [(Metres, Fineness); 3] =
    [(0.35, Fineness::Coarse), (0.2, Fineness::Medium), (0.0, Fineness::Fine)];

impl Walker<'_, '_> {
    /// A route that needs others to move, or to put off parking, is entered as a wish so that they do.
    pub(super) fn plan(&mut self, minds_crew: bool) {
        let (index, pose, shape) = (self.index, self.body.ray.pose, self.body.shape);
        self.bookings.wishes.take(index);
        let found = [Regard::Berths, Regard::Standing, Regard::Parked]
            .into_iter()
            .find_map(|regard| Some((regard, self.route(regard, minds_crew)?)));
        self.agent().waypoints.clear();
        let Some((regard, waypoints)) = found else {
            return self.agent().enter(AgentState::Stuck(StuckReason::NoRoute));
        };
        if regard != Regard::Berths {
            self.bookings.wishes.set(index, Way::new(Path::through(pose, &waypoints), shape));
        }
        let footing = self.footing(Regard::Standing, minds_crew);
        let blocker = || {
            let mut legs = [pose.position].into_iter().chain(waypoints.iter().copied()).zip(&waypoints);
            legs.find_map(|(from, &to)| {
                footing.nearest_agent(&Convex::segment(from, to), shape.outer_radius())
            })
        };
        if let Some((other, _)) = (regard == Regard::Parked).then(blocker).flatten() {
            self.wait(WaitReason::BlockedBy(self.scene.name(other)));
        } else {
            self.bookings.stands.take(index);
            self.agent().waypoints = waypoints;
        }
    }

    /// The waypoints to the goal or, if someone has parked on it, to a place near enough.
    fn route(&mut self, regard: Regard, minds_crew: bool) -> Option<Vec<Point>> {
        let footing =
            Footing { scene: self.scene, bookings: self.bookings, index: self.index, regard, minds_crew };
        let (start, radius) = (self.body.ray.pose.position, self.scene.agents[self.index].spec.safe_radius);
        let room = self.body.radius + STANDING_ROOM;
        let mut places = resting_poses(self.goal, self.scene.walls).next()?.map(|pose| pose.position);
        let goal = places.find(|&place| footing.gap(&Convex::point(place), room) >= room)?;
        ATTEMPTS.into_iter().find_map(|(extra, fineness)| {
            let mut survey = self.surveyor.survey(&footing, radius + extra, fineness);
            if survey.is_direct(start, goal) {
                return Some(vec![goal]);
            }
            survey.route(start, goal).map(|route| survey.prune(&route)[1..].to_vec())
        })
    }
}
