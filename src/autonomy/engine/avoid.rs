//! The part of a step that runs collision avoidance: it builds the local planner's input, and acts on the result.

use super::{Engine, EngineEvent};
use crate::autonomy::avoidance::{Detour, Obstacle, Situation};
use crate::autonomy::route::StoppedContact;
use crate::autonomy::station::StationTrack;
use crate::autonomy::tracking::Contact;
use crate::autonomy::{AutonomySettings, Objective, Profile};
use crate::geometry::{MetresPerSecond, Seconds};
use crate::tick::Tick;
use crate::vessel::is_making_way;
use crate::vessel::{AvoidanceState, ContactId, CourseAndSpeed, DynamicState, Phase, TimedState};

/// The route is checked against the stopped contacts once in this many ticks.
const TICKS_PER_CLOSURE_CHECK: u64 = 20;

impl Engine {
    /// Converts `contact` to an obstacle at the time `now`. The target's zones are shrunk to the keep-off distance,
    /// so that they cannot push own ship off her station.
    pub fn obstacle(&self, contact: &Contact, now: Seconds) -> Obstacle {
        let mut obstacle = Obstacle::new(contact, now, &self.settings.avoidance);
        if let (ContactId::Target, Some(station)) = (contact.id, &self.station) {
            obstacle.shrink_zones_to(station.keep_off.radius);
            obstacle.is_avoided_by_plan = self.navigator.phase() != Phase::Waiting;
        } else if let (Some(own), Profile::Default) = (self.previous_step, self.settings.profile) {
            obstacle.confine(&own.state.over_ground(self.estimated_current()), self.navigator.channels());
        }
        obstacle
    }

    /// The contacts that are known to be stopped, which may close a channel. The paper's profile has none.
    pub(super) fn stopped_contacts(&self) -> Vec<StoppedContact> {
        let AutonomySettings { waters, avoidance, profile, .. } = &self.settings;
        if waters.chart_grid().is_none() || *profile == Profile::Paper {
            return Vec::new();
        }
        let stopped = self
            .contacts
            .iter()
            .filter(|contact| contact.id != ContactId::Target && contact.is_known_to_be_stopped());
        let convert = |contact: &Contact| {
            let half_width = contact.outline.half_width();
            StoppedContact {
                id: contact.id,
                centre_line: contact.outline.centre_line(contact.motion.position),
                half_width,
                passing_distance: avoidance.zones(half_width, None).forbidden,
            }
        };
        stopped.map(convert).collect()
    }

    fn is_closure_check_due(now: Seconds) -> bool {
        Tick::at(now).0.is_multiple_of(TICKS_PER_CLOSURE_CHECK)
    }

    /// Makes one avoidance decision, and tells the navigator if a detour begins or ends.
    pub(super) fn avoid(
        &mut self,
        own: &TimedState,
        through_water: &DynamicState,
        station: Option<&StationTrack>,
        events: &mut Vec<EngineEvent>,
    ) {
        let previous_detour = self.avoidance.detour;
        if previous_detour.is_none() {
            self.nominal_speed = self.speed_for_new_detour(&own.state);
        }
        let mut vessel = self.settings.vessel;
        if self.navigator.phase() == Phase::Watching {
            // Use the measured speed. A stopped vessel gets no course advice.
            if previous_detour.is_none() {
                if !is_making_way(own.state.speed()) {
                    return;
                }
                self.nominal_speed = own.state.speed();
            }
            vessel.cruise_speed = self.nominal_speed;
        }
        if Self::is_closure_check_due(own.time) {
            self.navigator.review_closures(own.state.position, &self.stopped_contacts());
        }
        self.navigator.wait_if_waypoint_is_covered(self.contacts.iter(), events);

        let goal = self.navigator.detour_goal(own, station);
        let required_place = goal.required_place(own.time);
        let is_escorting = self.navigator.is_near_station(own, station)
            && self.contacts.target().is_some_and(|target| target.info.mmsi.is_some());
        let to_obstacle = |contact: &Contact| {
            let mut obstacle = self.obstacle(contact, own.time);
            if is_escorting {
                obstacle.use_least_zones(&self.settings.avoidance);
            }
            if let Some(place) = required_place {
                obstacle.leave_room_for(place.position, place.velocity, &self.settings.avoidance);
            }
            // Station keeping allows for the age of the target's report, by opening the range.
            if contact.id != ContactId::Target {
                obstacle.allow_for_deviation(
                    contact.possible_deviation(contact.age_to_allow_for(own.time), None),
                );
            }
            obstacle
        };
        let obstacles: Vec<Obstacle> = self.contacts.iter().map(to_obstacle).collect();
        let transition = self.avoidance.decide(&Situation {
            own,
            through_water,
            current: self.estimated_current(),
            nominal_speed: self.nominal_speed,
            path: self.navigator.path_ahead(own.time),
            is_path_clear_of_target: self.navigator.is_keeping_clear_of_target(),
            is_escorting,
            follows_legs: matches!(self.settings.objective, Objective::Transit { follows_legs: true, .. }),
            goal: &goal,
            arrived: self.navigator.phase() == Phase::Arrived,
            obstacles: &obstacles,
            vessel: &vessel,
            waters: &self.settings.waters,
            settings: &self.settings.avoidance,
        });

        events.extend(self.avoidance.new_encounters().iter().cloned().map(EngineEvent::Encounter));
        let Some(transition) = transition else { return };
        let new_state = transition.to;
        events.push(EngineEvent::Avoidance(transition));
        match (new_state, self.avoidance.detour) {
            (AvoidanceState::NewBuffer, Some(detour)) => {
                self.navigator.begin_detour();
                events.extend(self.alteration_event(&own.state, previous_detour, detour));
            }
            (AvoidanceState::Resume, _) => self.navigator.end_detour(own, station, events),
            _ => {}
        }
    }

    /// The event that reports a new `detour`, if it is a deliberate change of course or speed.
    fn alteration_event(
        &self,
        own: &DynamicState,
        previous: Option<Detour>,
        detour: Detour,
    ) -> Option<EngineEvent> {
        let before = match previous {
            Some(previous) => CourseAndSpeed { course: previous.heading, speed: previous.speed },
            None => CourseAndSpeed { course: own.heading, speed: self.nominal_speed },
        };
        let after = CourseAndSpeed { course: detour.heading, speed: detour.speed };
        (self.avoidance.planner.makes_distinct_alterations() && before != after).then(|| {
            EngineEvent::Detour {
                turn: own.heading.turn_to(after.course),
                speed: (after.speed != before.speed).then_some(after.speed),
            }
        })
    }

    /// The nominal speed for a detour that begins now: own ship's present speed, but at least steerage way.
    fn speed_for_new_detour(&self, own: &DynamicState) -> MetresPerSecond {
        let cruise_speed = self.settings.vessel.cruise_speed;
        // A speed a little below cruising speed has probably been lost in a turn, and will soon be regained.
        if own.speed() > 0.75 * cruise_speed { cruise_speed } else { own.speed().max(0.3 * cruise_speed) }
    }
}
