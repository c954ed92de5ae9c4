//! Where own ship's state and the reports of other vessels come from: the simulator, live sources, or both.

use crate::geometry::{Seconds, Vector};
use crate::links::{Emission, LiveInputs};
use crate::mission::{OwnShipSource, Voyage};
use crate::sim::evaluation::Truth;
use crate::sim::{Traffic, World};
use crate::tick::Tick;
use crate::vessel::{DynamicState, Kinematics, Orders, OwnShipStatus, Report};

/// Everything outside the autonomy. Live data goes to the engine as it is, and never enters the simulator.
pub enum Environment {
    /// Own ship is simulated, or follows a recorded track.
    Simulated(World),
    /// Own ship is live. There is simulated traffic only if the mission or an operator asks for it.
    Live { own: OwnShipStatus, traffic: Option<Traffic>, seed: u64 },
}

/// What the engine is told of own ship and of other vessels in one tick.
pub struct Measurements {
    pub own: Option<DynamicState>,
    pub reports: Vec<Report>,
}

impl Environment {
    pub fn new(voyage: &Voyage, seed: u64) -> Self {
        let traffic = || Traffic::new(voyage, seed);
        match &voyage.own_source {
            OwnShipSource::Simulated => Self::Simulated(World::new(voyage.start, traffic())),
            OwnShipSource::Recorded(track) => {
                Self::Simulated(World::with_own_track(track.clone(), voyage.start, traffic()))
            }
            OwnShipSource::Live => Self::Live {
                own: OwnShipStatus::without_fix(voyage.start),
                traffic: voyage.simulated_vessels().next().is_some().then(traffic),
                seed,
            },
        }
    }

    /// Own ship, without simulated noise and faults.
    pub fn own(&self) -> &OwnShipStatus {
        match self {
            Self::Simulated(World { own, .. }) | Self::Live { own, .. } => own,
        }
    }

    /// The simulator, if own ship obeys the engine's orders in it.
    pub fn simulation(&self) -> Option<&World> {
        match self {
            Self::Simulated(world) if world.is_own_simulated() => Some(world),
            _ => None,
        }
    }

    pub fn is_own_simulated(&self) -> bool {
        self.simulation().is_some()
    }

    pub fn traffic(&self) -> Option<&Traffic> {
        match self {
            Self::Simulated(world) => Some(&world.traffic),
            Self::Live { traffic, .. } => traffic.as_ref(),
        }
    }

    /// The simulated traffic, which is made now if a live mission has had none.
    pub fn traffic_mut(&mut self, voyage: &Voyage) -> &mut Traffic {
        match self {
            Self::Simulated(world) => &mut world.traffic,
            Self::Live { traffic, seed, .. } => traffic.get_or_insert_with(|| Traffic::new(voyage, *seed)),
        }
    }

    /// What the engine is started with, before the first tick.
    pub fn first_measurements(&mut self, voyage: &Voyage) -> Measurements {
        Measurements { own: self.own().known(), reports: self.sense_traffic(voyage, Tick::default()) }
    }

    /// The measurements of `tick`. The simulated reports come before the live ones.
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

    /// Makes own ship a simulated one, from where she now is.
    pub fn take_helm(&mut self, voyage: &Voyage) {
        match self {
            Self::Simulated(world) => world.take_helm(),
            Self::Live { own, traffic, seed } => {
                let traffic = traffic.take().unwrap_or_else(|| Traffic::new(voyage, *seed));
                *self = Self::Simulated(World::new(own.state, traffic));
            }
        }
    }

    /// What the run is evaluated on. `live_target` is the tracker's estimate of a target that is live.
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

    /// What the `[emit]` link sends.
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
                traffic.sense(voyage.sensor, own.state.position, tick)
            }
            Self::Live { traffic: None, .. } => Vec::new(),
        }
    }
}
