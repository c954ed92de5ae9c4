//! Finds the conditions at sea that can raise an alarm.

use super::VoyageRunner;
use crate::autonomy::failsafe::Failsafe;
use crate::chart::Surface;
use crate::formats::tracks::BEACON_LABEL_PREFIX;
use crate::session::alarms::AlarmCause;
use crate::vessel::is_making_way;
use crate::vessel::{FixState, Phase};
use crate::view::VesselView;

impl VoyageRunner {
    /// Every cause for an alarm that is present at sea in this tick.
    pub fn alarm_causes(&self) -> impl Iterator<Item = AlarmCause> {
        let own = self.environment.own();
        let is_simulated = self.environment.is_own_simulated();
        let waters = &self.voyage.autonomy.waters;
        let own_ship_causes = [
            self.engine.avoidance().has_no_safe_heading().then_some(AlarmCause::NoSafeHeading),
            self.engine.navigator().no_route.map(AlarmCause::NoRoute),
            matches!(own.fix, FixState::Lost(_)).then_some(AlarmCause::NoFix),
            own.known().filter(|_| !is_simulated).and_then(|own| match waters.surface_at(own.position) {
                Surface::Water => None,
                Surface::Hazard(kind) => Some(AlarmCause::InHazard(kind)),
                Surface::OffChart => Some(AlarmCause::OffChart),
            }),
        ];
        let failsafes =
            self.engine.failsafes().iter().copied().filter(|&failsafe| failsafe != Failsafe::Aborted);
        let navigator = self.engine.navigator();
        // A real ship may not follow the path that station keeping predicts.
        let is_approaching =
            navigator.phase() == Phase::Approach || (is_simulated && navigator.is_keeping_clear_of_target());
        // A real own ship may be moored beside others for days, so two stopped vessels raise no alarm.
        let can_raise_alarm = move |vessel: &VesselView| {
            is_simulated
                || vessel.info.name.starts_with(BEACON_LABEL_PREFIX)
                || is_making_way(vessel.motion.speed.max(own.state.speed()))
        };
        let vessels = self.engine.contacts().iter().map(|contact| self.vessel_view(contact));
        vessels
            .filter(can_raise_alarm)
            .map(move |vessel| AlarmCause::for_contact(vessel, is_approaching))
            .chain(own_ship_causes)
            .flatten()
            .chain(failsafes.map(AlarmCause::Failsafe))
    }
}
