//! Own ship's progress through the waypoints of a transit.

use super::{Mode, Navigator};
use crate::autonomy::engine::EngineEvent;
use crate::autonomy::route::{NoRoute, Obstruction};
use crate::autonomy::tracking::Contact;
use crate::autonomy::{AutonomySettings, Objective};
use crate::geometry::Point;

impl Navigator {
    /// Moves on to the next waypoint if own ship, at `position`, has reached the present one.
    pub fn advance_waypoint(&mut self, position: Point, events: &mut Vec<EngineEvent>) {
        let Objective::Transit { waypoints, arrival_radius, .. } = &self.settings.objective else { return };
        if waypoints
            .get(self.next_waypoint)
            .is_some_and(|waypoint| waypoint.distance(position) <= *arrival_radius)
        {
            self.leg_start = Some(waypoints[self.next_waypoint]);
            self.next_waypoint += 1;
            self.remaining_route.pass_waypoint();
            events.push(EngineEvent::WaypointReached(self.next_waypoint));
            if self.next_waypoint == waypoints.len() {
                self.set_mode(Mode::Arrived, "at the last waypoint", events);
            }
        }
    }

    /// Stops and waits if a stopped contact covers the whole arrival circle of the next waypoint.
    pub fn wait_if_waypoint_is_covered<'a>(
        &mut self,
        mut contacts: impl Iterator<Item = &'a Contact>,
        events: &mut Vec<EngineEvent>,
    ) {
        let AutonomySettings {
            objective: Objective::Transit { waypoints, arrival_radius, .. }, radius, ..
        } = &self.settings
        else {
            return;
        };
        let Some(&waypoint) = waypoints.get(self.next_waypoint) else { return };
        let covers_waypoint = |contact: &Contact| {
            let distance = contact.outline.nearest(contact.motion.position, waypoint).distance(waypoint);
            contact.is_known_to_be_stopped()
                && distance + arrival_radius + contact.uncertainty().position
                    < contact.outline.half_width() + radius
        };
        if matches!(self.mode, Mode::FollowingPath(_)) && contacts.any(covers_waypoint) {
            self.no_route = Some(NoRoute::Waypoint(self.next_waypoint + 1, Obstruction::Contact));
            self.failures += 1;
            self.set_mode(Mode::Waiting, "no route", events);
        }
    }
}
