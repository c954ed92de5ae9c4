//! The part of a step that runs collision avoidance: it builds the local planner's input, and acts on the result.

use super::{Engine, EngineEvent};
use crate::autonomy::avoidance::{Detour, Obstacle, Situation};
use crate::autonomy::route::StoppedContact;
use crate::autonomy::sea_room::width_of_water;
use crate::autonomy::station::StationTrack;
use crate::autonomy::tracking::Contact;
use crate::autonomy::{AutonomySettings, Objective, Profile};
use crate::geometry::{Angle, MetresPerSecond, Point, Seconds};
use crate::tick::Tick;
use crate::vessel::is_making_way;
use crate::vessel::{AvoidanceState, ContactId, DynamicState, Phase, TimedState};

/// The width of the water is measured, and the route is checked against the stopped contacts, once in this many ticks.
const TICKS_PER_CHART_CHECK: u64 = 20;
/// Smaller changes of course and speed are left out of the log.
const MIN_LOGGED_TURN: Angle = Angle::from_degrees(1.5);
const MIN_LOGGED_SPEED_CHANGE: MetresPerSecond = 0.05;

impl Engine {
    /// Converts `contact` to an obstacle at the time `now`. The target's zones are shrunk to the keep-off distance,
    /// so that they cannot push own ship off her station.
    pub fn obstacle(&self, contact: &Contact, now: Seconds) -> Obstacle {
        let mut obstacle = Obstacle::new(contact, now, &self.settings.avoidance);
        if let (ContactId::Target, Some(station)) = (contact.id, &self.station) {
            obstacle.shrink_zones_to(station.keep_off.radius);
            obstacle.is_avoided_by_plan = self.navigator.phase() != Phase::Waiting;
        } else if let (Some(own), Profile::Default) = (self.previous_step, self.settings.profile) {
            obstacle.allow_for_width(self.width_of_water, &self.settings.avoidance);
            obstacle.confine(
                &own.state.over_ground(self.estimated_current()),
                self.settings.vessel.outline,
                now - contact.motion.time,
                self.navigator.channels(),
            );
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

    pub(super) fn measure_width_of_water(&mut self, position: Point) {
        let AutonomySettings { waters, avoidance, .. } = &self.settings;
        self.width_of_water = width_of_water(position, avoidance.open_water_width(), waters);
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
        if Tick::at(own.time).0.is_multiple_of(TICKS_PER_CHART_CHECK) {
            self.measure_width_of_water(own.state.position);
            self.navigator.review_closures(own.state.position, &self.stopped_contacts());
        }
        self.navigator.wait_if_waypoint_is_covered(self.contacts.iter(), events);

        let goal = self.navigator.detour_goal(own, station);
        let goal_bearing = Angle::of(goal.aim(own.state.pose(), own.time, &vessel) - own.state.position);
        let required_place = goal.required_place(own.time);
        let is_escorting = self.navigator.is_near_station(own, station)
            && self.contacts.target().is_some_and(|target| target.info.mmsi.is_some());
        // This does not change when own ship manoeuvres, so that the zones stay steady.
        let usual_velocity = match station {
            Some(station) if is_escorting => station.motion.at(own.time).velocity(),
            _ => goal_bearing.unit() * vessel.cruise_speed,
        };
        let to_obstacle = |contact: &Contact| {
            let mut obstacle = self.obstacle(contact, own.time);
            if is_escorting {
                obstacle.use_least_zones(&self.settings.avoidance);
            }
            if let Some(place) = required_place {
                obstacle.leave_room_for(place.position, place.velocity, &self.settings.avoidance);
            }
            let age = contact.age_to_allow_for(own.time);
            let is_other = contact.id != ContactId::Target;
            // Station keeping allows for the age of the target's report by opening the range, which helps only astern.
            match self.settings.profile {
                Profile::Default if is_other || (is_escorting && is_out_of_place_ahead(own, station)) => {
                    obstacle.is_avoided_by_plan = false;
                    obstacle
                        .allow_for_alteration(contact.expected_alteration(), own.time - contact.motion.time);
                    obstacle.allow_for_deviation(
                        contact.passing_deviation(age),
                        obstacle.margin_share(usual_velocity),
                    );
                }
                Profile::Paper if is_other => {
                    obstacle.allow_for_deviation(contact.possible_deviation(age, None), 1.0)
                }
                Profile::Default | Profile::Paper => {}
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
                events.extend(self.alteration_event(&own.state, previous_detour, detour, goal_bearing));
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
        goal_bearing: Angle,
    ) -> Option<EngineEvent> {
        let from_goal = |heading| goal_bearing.turn_to(heading).radians();
        let is_back = previous.is_some_and(|previous| {
            (0.0..1.0).contains(&(from_goal(detour.heading) / from_goal(previous.heading)))
        });
        let speed_before = previous.map_or(self.nominal_speed, |previous| previous.speed);
        let turn = Some(own.heading.turn_to(detour.heading)).filter(|turn| turn.abs() >= MIN_LOGGED_TURN);
        let speed =
            Some(detour.speed).filter(|speed| (speed - speed_before).abs() >= MIN_LOGGED_SPEED_CHANGE);
        (self.avoidance.planner.makes_distinct_alterations() && (turn.is_some() || speed.is_some()))
            .then_some(EngineEvent::Detour { turn, speed, is_back })
    }

    /// The nominal speed for a detour that begins now: own ship's present speed, but at least steerage way.
    fn speed_for_new_detour(&self, own: &DynamicState) -> MetresPerSecond {
        let cruise_speed = self.settings.vessel.cruise_speed;
        // A speed a little below cruising speed has probably been lost in a turn, and will soon be regained.
        if own.speed() > 0.75 * cruise_speed { cruise_speed } else { own.speed().max(0.3 * cruise_speed) }
    }
}

/// Whether own ship is forward of the beam of a moving target, when her station is astern.
fn is_out_of_place_ahead(own: &TimedState, station: Option<&StationTrack>) -> bool {
    station.is_some_and(|track| {
        let target = track.target.at(own.time);
        track.station.is_astern() && (own.state.position - target.position).dot(target.velocity()) > 0.0
    })
}
