//! Getting out of a vehicle's lane.

use super::footing::{Footing, Regard};
use super::{OFF_LANE, REVIEW, Walker};
use crate::deck::control::LANE;
use crate::deck::control::bookings::Stand;
use crate::deck::motion::{has_come_to, velocity_along};
use crate::deck::route::Fineness;
use crate::geometry::{Convex, Metres, Point, Vector};
use crate::vessel::flight_deck::{AgentState, WaitReason};

impl Walker<'_, '_> {
    /// The vehicle whose lane is nearest to a walker at `position`, and the gap, if that is small.
    pub(super) fn nearest_lane(&self, position: Point) -> Option<(usize, Metres)> {
        let (centre, mut nearest, mut limit) = (Convex::point(position), None, self.body.radius + OFF_LANE);
        self.scene.crowd.visit(centre.bounds().grown(limit), self.index, |other, _| {
            if let Some(gap) =
                self.bookings.passages.get(other).map(|passage| passage.gap_to_lane(&centre, limit))
                && gap < limit
            {
                (nearest, limit) = (Some((other, gap - self.body.radius)), gap);
            }
        });
        nearest
    }

    /// Heads for the nearest place off the whole of the vehicle's route, or else stands fast for it to go round.
    pub(super) fn evade(&mut self, vehicle: usize) {
        let (index, position, now) = (self.index, self.body.ray.pose.position, self.scene.now);
        if self.bookings.stands.get(index).is_some() && now < self.walk.next_review {
            return;
        }
        let footing = Footing {
            scene: self.scene,
            bookings: self.bookings,
            index,
            regard: Regard::Vehicles,
            minds_crew: true,
        };
        let radius = self.scene.agents[index].spec.safe_radius;
        let room = self.body.radius + OFF_LANE;
        let mut survey = self.surveyor.survey(&footing, radius, Fineness::Fine);
        let is_refuge = |point: Point| {
            let centre = Convex::point(point);
            let is_near = |other| {
                other == vehicle || footing.scene.crowd[other].ray.pose.position.distance(point) < 2.0 * LANE
            };
            footing.bookings.is_off_passages(&centre, room, index, is_near)
        };
        let route = survey.refuge(position, is_refuge).map(|route| survey.prune(&route));
        (self.walk.next_review, self.walk.reviewed_at) = (now + REVIEW, Some(position));
        if let Some(route) = route {
            self.bookings.stands.take(index);
            self.walk.evading = Some(vehicle);
            self.agent().waypoints = route[1..].to_vec();
            let state = AgentState::GivingWay(self.scene.name(vehicle));
            self.agent().enter(state);
        } else {
            self.bookings.stands.set(index, Stand { footprint: self.body.footprint(), is_for_good: false });
            self.agent().waypoints.clear();
            self.wait(WaitReason::BlockedBy(self.scene.name(vehicle)));
        }
    }

    pub(super) fn keep_evading(&mut self) -> Vector {
        let position = self.body.ray.pose.position;
        let is_there = self.agent().waypoints.last().is_none_or(|&refuge| has_come_to(position, refuge));
        let has_passed =
            self.walk.evading.is_some_and(|vehicle| self.bookings.passages.get(vehicle).is_none());
        if is_there || has_passed || (self.scene.now >= self.walk.next_review && self.take_stock()) {
            (self.walk.evading, self.walk.next_review, self.walk.reviewed_at) = (None, self.scene.now, None);
            self.agent().waypoints.clear();
            return Vector::ZERO;
        }
        velocity_along(self.agent(), position)
    }
}
