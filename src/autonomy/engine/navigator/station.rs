//! The navigator's part in station keeping: when it takes over from a plan, and when it hands back.

use super::{DetourState, Mode, Navigator};
use crate::autonomy::engine::EngineEvent;
use crate::autonomy::station::{KeepingInputs, StandOff, StationKeeper, StationTrack, should_take_over};
use crate::autonomy::tracking::Contact;
use crate::geometry::Seconds;
use crate::vessel::TimedState;

/// While own ship is not keeping station, she checks at this interval whether she could.
const TAKEOVER_INTERVAL: Seconds = 2.0;

impl Navigator {
    /// Lets station keeping take over if it can, or review its work if it has. `own` is through the water.
    pub fn review_station(
        &mut self,
        own: TimedState,
        track: &StationTrack,
        target: &Contact,
        events: &mut Vec<EngineEvent>,
    ) {
        if self.settings.profile.replans_on_station()
            || self.is_suspended()
            || self.detour == DetourState::Active
        {
            return;
        }
        let settings = self.settings.clone();
        let inputs = KeepingInputs { own, track, target, vessel: &settings.vessel, waters: &settings.waters };
        let reaches_station = self.plan.as_ref().is_some_and(|plan| plan.unreachable_reason.is_none());
        let is_result_new = own.time == self.last_result_at;
        let is_due = is_result_new || own.time >= self.next_takeover_check;
        let may_take_over = match self.mode {
            // A plan that began far from the station is a real approach, and is sailed to its end if it can be.
            Mode::FollowingPath(_) => {
                is_result_new || (is_due && (!reaches_station || inputs.is_current_strong()))
            }
            Mode::Waiting => is_due,
            _ => false,
        };
        if may_take_over {
            self.next_takeover_check = own.time + TAKEOVER_INTERVAL;
            let planned = if reaches_station { self.path_ahead(own.time) } else { &[] };
            if should_take_over(&inputs, planned) {
                self.keep_station("near enough to close the station by helm and throttle", events);
            }
        }
        let Mode::KeepingStation(keeper) = &mut self.mode else { return };
        let previous = keeper.stand_off;
        keeper.review(&inputs);
        let stand_off = keeper.stand_off;
        if stand_off != previous {
            self.no_route = None;
            let reason = stand_off.map_or("closing the station again".into(), |reason| reason.to_string());
            events.push(EngineEvent::Phase(self.phase(), reason));
        }
    }

    /// Why own ship is standing off from the target, if she is.
    pub fn stand_off(&self) -> Option<StandOff> {
        self.keeper()?.stand_off
    }

    /// Whether own ship is keeping station, and her predicted path keeps clear of the target.
    pub fn is_keeping_clear_of_target(&self) -> bool {
        self.keeper().is_some_and(|keeper| keeper.is_clear_of_target)
    }

    /// Whether own ship is keeping station, or is near enough to the station to do so again after a detour.
    pub fn is_near_station(&self, own: &TimedState, station: Option<&StationTrack>) -> bool {
        let is_near = |track: &StationTrack| {
            own.state.position.distance(track.pose_at(own.time).position)
                < track.joining_distance(&self.settings.vessel)
        };
        !self.settings.profile.replans_on_station()
            && (matches!(self.mode, Mode::KeepingStation(_)) || station.is_some_and(is_near))
    }

    /// Station keeping, if it is steering own ship.
    pub fn keeper(&self) -> Option<&StationKeeper> {
        match &self.mode {
            Mode::KeepingStation(keeper) if !self.is_suspended() && self.detour != DetourState::Active => {
                Some(keeper)
            }
            _ => None,
        }
    }

    pub(super) fn keep_station(&mut self, reason: &str, events: &mut Vec<EngineEvent>) {
        self.remaining_route = Default::default();
        self.no_route = None;
        self.failures = 0;
        self.set_mode(Mode::KeepingStation(StationKeeper::default()), reason, events);
    }
}
