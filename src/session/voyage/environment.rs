//! Where own ship's state and the reports of other vessels come from: the simulator, live sources, or both.

use crate::geometry::{Seconds, Vector};
use crate::links::{Emission, LiveInputs};
use crate::mission::{OwnShipSource, Voyage};
use crate::sim::evaluation::Truth;
use crate::sim::{Traffic, World};
use crate::tick::Tick;
use crate::vessel::{DynamicState, Kinematics, Orders, OwnShipStatus, Report};

/// Everything outside the autonomy. Live data goes to the engine unchanged, and never enters the simulator.
pub enum Environment {
    /// Own ship is simulated, or follows a recorded track.
    Simulated(World),
    /// Own ship is live. There is simulated traffic only if the mission or an operator asks for it.
    Live { own: OwnShipStatus, traffic: Option<Traffic>, seed: u64 },
}

/// The measurements of own ship and of other vessels that the engine receives in one tick.
pub struct Measurements {
    /// `None` without a good fix.
    pub own: Option<DynamicState>,
    pub reports: Vec<Report>,
}

impl Environment {
    pub fn new(voyage: &Voyage, seed: u64) -> Self {
        let traffic = || Traffic::new(voyage, seed);
        match &voyage.own_source {
            OwnShipSource::Simulated => Self::Simulated(World::new(voyage.start, traffic(), seed)),
            OwnShipSource::Recorded(track) => {
                Self::Simulated(World::with_own_track(track.clone(), voyage.start, traffic(), seed))
            }
            OwnShipSource::Live => Self::Live {
                own: OwnShipStatus::without_fix(voyage.start),
                traffic: voyage.simulated_vessels().next().is_some().then(traffic),
                seed,
            },
        }
    }

    /// Own ship's state without simulated noise and faults.
    pub fn own(&self) -> &OwnShipStatus {
        match self {
            Self::Simulated(World { own, .. }) | Self::Live { own, .. } => own,
        }
    }

    /// The simulated world, if own ship is simulated. A live or recorded own ship gives `None`.
    pub fn simulation(&self) -> Option<&World> {
        match self {
            Self::Simulated(world) if world.is_own_simulated() => Some(world),
            _ => None,
        }
    }

    /// Whether own ship moves by the engine's orders, and is neither live nor on a recorded track.
    pub fn is_own_simulated(&self) -> bool {
        self.simulation().is_some()
    }

    pub fn traffic(&self) -> Option<&Traffic> {
        match self {
            Self::Simulated(world) => Some(&world.traffic),
            Self::Live { traffic, .. } => traffic.as_ref(),
        }
    }

    /// The simulated traffic. This creates it if a live mission has none yet.
    pub fn traffic_mut(&mut self, voyage: &Voyage) -> &mut Traffic {
        match self {
            Self::Simulated(world) => &mut world.traffic,
            Self::Live { traffic, seed, .. } => traffic.get_or_insert_with(|| Traffic::new(voyage, *seed)),
        }
    }

    /// The measurements that the engine is started with, before the first tick.
    pub fn first_measurements(&mut self, voyage: &Voyage) -> Measurements {
        Measurements { own: self.own().known(), reports: self.sense_traffic(voyage, Tick::default()) }
    }

    /// The measurements of `tick`. The reports are moved out of `live`, and put after the simulated ones.
    pub fn measure(&mut self, live: &mut LiveInputs, voyage: &Voyage, tick: Tick) -> Measurements {
        let own = match self {
            Self::Simulated(world) => world.sense_own(),
            Self::Live { own, .. } => {
                own.update(live.own);
                live.own
            }
        };
        let mut reports = self.sense_traffic(voyage, tick);
        reports.append(&mut live.reports);
        Measurements { own, reports }
    }

    /// Moves a simulated or recorded own ship to `tick`.
    pub fn advance(&mut self, orders: Orders, voyage: &Voyage, tick: Tick) {
        if let Self::Simulated(world) = self {
            world.advance(orders, voyage, tick);
        }
    }

    /// Makes own ship a simulated one, starting from her current state.
    pub fn simulate_own_ship(&mut self, voyage: &Voyage) {
        match self {
            Self::Simulated(world) => world.simulate_own_ship(),
            Self::Live { own, traffic, seed } => {
                let traffic = traffic.take().unwrap_or_else(|| Traffic::new(voyage, *seed));
                *self = Self::Simulated(World::new(own.state, traffic, *seed));
            }
        }
    }

    /// The true state that the run is evaluated on. `live_target` is the tracker's estimate of a live target.
    pub fn truth<'a>(
        &'a self,
        voyage: &'a Voyage,
        now: Seconds,
        live_target: Option<Kinematics>,
    ) -> Truth<'a> {
        Truth {
            voyage,
            now,
            own: *self.own(),
            is_own_simulated: self.is_own_simulated(),
            current: self.simulation().map_or(Vector::ZERO, |world| world.current(voyage)),
            target: self.traffic().and_then(|traffic| traffic.target_at(now)).or(live_target),
            traffic: self.traffic(),
        }
    }

    /// The data that the `[emit]` link sends.
    pub fn emission(&self, voyage: &Voyage, now: Seconds) -> Emission<'_> {
        Emission {
            own: self.own().known(),
            current: self.simulation().map_or(voyage.current, |world| world.current(voyage)),
            vessels: self.traffic().into_iter().flat_map(|traffic| traffic.at(now)).collect(),
        }
    }

    fn sense_traffic(&mut self, voyage: &Voyage, tick: Tick) -> Vec<Report> {
        match self {
            Self::Simulated(world) => world.sense_traffic(voyage, tick),
            Self::Live { own, traffic: Some(traffic), .. } => {
                if let Some(own) = own.known() {
                    traffic.react(own.motion_at(tick.time()), voyage);
                }
                traffic.sense(voyage.sensor, own.state.position, tick)
            }
            Self::Live { traffic: None, .. } => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::geometry::{Angle, Point};
    use crate::mission::MissionSource;

    /// A voyage with a live own ship, and the keys in `extra`. Loading a mission opens no link.
    fn live_voyage(extra: &str) -> Arc<Voyage> {
        let text = format!(
            "live = {{ sources = [\"tcp://127.0.0.1:10110\"] }}\n\
             transit = {{ waypoints = [{{ lat = 50.1, lon = -4 }}] }}\n{extra}"
        );
        let source = MissionSource {
            path: "live".into(),
            text,
            overrides: Vec::new(),
            seed: 1,
            extracts: Default::default(),
        };
        source.load().unwrap().voyage.unwrap()
    }

    const ROCK: &str =
        "contact = [{ name = \"rock\", position = { lat = 50.05, lon = -4.1 }, radius_m = 60 }]\n";

    #[test]
    fn a_live_mission_has_no_simulated_traffic_until_an_operator_adds_some() {
        let voyage = live_voyage("");
        let mut environment = Environment::new(&voyage, 1);
        assert!(environment.first_measurements(&voyage).reports.is_empty());
        assert!(environment.measure(&mut LiveInputs::default(), &voyage, Tick(0)).reports.is_empty());
        environment.advance(Orders::default(), &voyage, Tick(1));
        assert!(environment.traffic().is_none());

        let at_rest = Kinematics::straight(0.1, Point::new(500.0, 0.0), Angle::ZERO, 0.0);
        environment.traffic_mut(&voyage).add(crate::sim::KEEP_OUT_NAME_PREFIX, 50.0, at_rest).unwrap();
        assert_eq!(environment.measure(&mut LiveInputs::default(), &voyage, Tick(1)).reports.len(), 1);
        assert!(!environment.is_own_simulated());
    }

    #[test]
    fn a_live_mission_has_simulated_traffic_if_its_file_lists_some() {
        let voyage = live_voyage(ROCK);
        let mut environment = Environment::new(&voyage, 1);
        assert_eq!(environment.first_measurements(&voyage).reports.len(), 1);
        assert!(!environment.is_own_simulated());
    }

    #[test]
    fn a_live_own_ship_reaches_the_engine_without_simulated_compass_noise() {
        for traffic in ["", ROCK] {
            let voyage = live_voyage(&format!("sensor = {{ compass_noise_deg = 10 }}\n{traffic}"));
            assert!(voyage.sensor.compass_noise > Angle::ZERO);
            let mut environment = Environment::new(&voyage, 1);
            let own = Some(DynamicState::steady(Point::new(12.0, 34.0), Angle::from_degrees(56.0), 3.0));
            let mut live = LiveInputs { own, ..LiveInputs::default() };
            assert_eq!(environment.measure(&mut live, &voyage, Tick(0)).own, own);
            // After the fix is lost, the engine is not given the old state.
            assert_eq!(environment.measure(&mut LiveInputs::default(), &voyage, Tick(1)).own, None);
        }
    }
}
