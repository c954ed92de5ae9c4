//! How the navigator steers: it follows the planned path, keeps station, holds the heading, or stops.

use super::{DetourState, Mode, Navigator};
use crate::autonomy::Objective;
use crate::autonomy::engine::{Advice, EngineEvent};
use crate::autonomy::route::ARRIVAL_RADIUS_SHARE;
use crate::autonomy::station::StationTrack;
use crate::geometry::{Point, Seconds};
use crate::vessel::{Demand, DynamicState, TimedState};

/// Station keeping may take over when the time left on the path is less than this many of own ship's response times.
const HANDOVER_RESPONSE_TIMES: f64 = 10.0;
/// Station keeping takes over early only if the station error, as a share of its tolerances, is less than this.
const HANDOVER_ERROR: f64 = 0.6;

impl Navigator {
    /// The rate of turn and the speed that the mission needs now, ignoring contacts. At the end of the path it
    /// also changes the mode. The speed is over the ground, except in station keeping.
    pub fn steer(
        &mut self,
        own: &TimedState,
        through_water: &DynamicState,
        station: Option<&StationTrack>,
        events: &mut Vec<EngineEvent>,
    ) -> Demand {
        let vessel = self.settings.vessel;
        let is_suspended = self.is_suspended();
        if let (Mode::FollowingPath(follower), Some(plan)) = (&mut self.mode, &self.plan) {
            let demand = follower.follow(&vessel, &own.state, &plan.path, own.time);
            // Own ship stops along her path, because the path is clear of land and a straight line may not be.
            if is_suspended {
                return Demand::new(demand.map_or(0.0, |demand| demand.yaw_rate), 0.0);
            }
            let station_to_join = station.filter(|_| plan.unreachable_reason.is_none() && !plan.is_pursuit);
            let is_near_end = plan.end().time - follower.planned_time
                < HANDOVER_RESPONSE_TIMES * vessel.characteristics.response_time;
            match (demand, station_to_join) {
                (Some(_), Some(track))
                    if is_near_end && track.error(through_water, own.time) < HANDOVER_ERROR =>
                {
                    self.keep_station("station reached", events)
                }
                (Some(demand), _) => return demand,
                (None, Some(_)) => self.keep_station("end of the path", events),
                (None, None) if plan.unreachable_reason.is_some() => {
                    self.set_mode(Mode::Waiting, "as near to the station as own ship can get", events)
                }
                (None, None) => self.set_mode(Mode::Planning, "end of the path", events),
            }
        }
        match (&self.mode, station) {
            _ if is_suspended => Demand::default(),
            (Mode::KeepingStation(keeper), Some(track)) => {
                keeper.demand(track, &vessel, &TimedState { state: *through_water, ..*own })
            }
            (Mode::Planning | Mode::Watching { .. }, _) => Demand::new(0.0, own.state.speed()),
            _ => Demand::default(),
        }
    }

    /// Converts `demand`, which [`Self::steer`] has just returned, to a course and speed for a helmsman.
    pub fn advise(
        &self,
        &TimedState { time, state: ref own }: &TimedState,
        demand: Demand,
    ) -> Option<Advice> {
        let settings = &self.settings;
        let straight = |course, speed| Advice::straight(course, speed, settings);
        let is_next_waypoint = |point: Point| match &settings.objective {
            Objective::Transit { waypoints, arrival_radius, .. } => waypoints
                .get(self.next_waypoint)
                .is_some_and(|next| next.distance(point) <= ARRIVAL_RADIUS_SHARE * arrival_radius),
            _ => false,
        };
        let speed = demand.speed.min(settings.vessel.cruise_speed);
        match self.mode {
            _ if self.is_suspended() => Some(straight(own.heading, 0.0)),
            Mode::FollowingPath(_) => {
                Advice::along(self.path_ahead(time), own, speed, settings, is_next_waypoint)
            }
            Mode::KeepingStation(_) => {
                Some(straight(settings.vessel.heading_for(own, demand.yaw_rate), speed))
            }
            Mode::Planning => self.plan.as_ref().map(|_| straight(own.heading, own.speed())),
            Mode::Waiting | Mode::Arrived => Some(straight(own.heading, 0.0)),
            Mode::Watching { .. } => None,
        }
    }

    /// The part of the planned or predicted path that is still to be sailed at `now`. It is empty if there is none.
    pub fn path_ahead(&self, now: Seconds) -> &[TimedState] {
        match (&self.mode, &self.plan) {
            (Mode::FollowingPath(follower), Some(plan))
                if self.detour == DetourState::None && !self.is_suspended() =>
            {
                follower.remaining(&plan.path)
            }
            _ => self
                .keeper()
                .filter(|keeper| keeper.stand_off.is_none())
                .map_or(&[], |keeper| keeper.path_ahead(now)),
        }
    }
}
