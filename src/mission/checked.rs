//! A mission once it has been read and checked.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::{
    Expectations, FlightDeck, LinkSettings, MissionSource, Movement, ScheduledEvent, SensorSettings,
    SimulatedVessel,
};
use crate::autonomy::AutonomySettings;
use crate::geometry::{Frame, Seconds, Vector};
use crate::vessel::{ContactId, DynamicState, Outline};

/// A checked mission, with its positions on the plane and its values in SI units. It has a voyage, a deck or both.
#[derive(Debug)]
pub struct Mission {
    pub name: String,
    /// The time limit.
    pub duration: Seconds,
    pub voyage: Option<Arc<Voyage>>,
    pub deck: Option<FlightDeck>,
    pub expectations: Expectations,
    /// The scheduled commands, in order of time.
    pub events: Vec<ScheduledEvent>,
    /// Problems that do not stop the mission from running.
    pub warnings: Vec<String>,
    /// The track files that were read from disk. No output may overwrite them.
    pub track_files: Vec<PathBuf>,
    pub source: MissionSource,
}

/// The part of a mission that is at sea: own ship, its objective, the waters and the other vessels.
#[derive(Debug)]
pub struct Voyage {
    pub frame: Frame,
    /// Whether `frame` is only a placeholder. The mission is loaded again when a live source gives the first position.
    pub awaits_origin: bool,
    /// The wall-clock time that it took to read the chart and make the grid.
    pub chart_load_time: Duration,
    /// Own ship's state at the start.
    pub start: DynamicState,
    pub own_source: OwnShipSource,
    pub autonomy: AutonomySettings,
    /// The target, unless it is live or the mission has none.
    pub target: Option<SimulatedVessel>,
    /// How long own ship must be on station without a break for the mission to succeed.
    pub hold_time: Option<Seconds>,
    pub contacts: Vec<SimulatedVessel>,
    pub sensor: SensorSettings,
    /// The velocity of the water, which carries own ship. Other vessels' courses are over the ground.
    pub current: Vector,
    /// The share by which the simulated own ship may differ from her model.
    pub model_error: f64,
    pub links: LinkSettings,
    /// The MMSI of own ship in the live sources.
    pub own_mmsi: Option<u32>,
    pub live_target: Option<LiveTarget>,
}

/// A target that is known only from the live sources.
#[derive(Debug, Clone, Copy)]
pub struct LiveTarget {
    pub mmsi: u32,
    pub outline: Outline,
}

/// Where own ship's position and motion come from.
#[derive(Debug, Clone)]
pub enum OwnShipSource {
    /// The manoeuvring model follows the engine's orders.
    Simulated,
    /// Own ship follows a recorded track.
    Recorded(Arc<Movement>),
    /// The live sources report own ship.
    Live,
}

impl Voyage {
    /// Every simulated vessel with its id: the target first, then the contacts.
    pub fn simulated_vessels(&self) -> impl Iterator<Item = (ContactId, &SimulatedVessel)> {
        let contacts =
            self.contacts.iter().enumerate().map(|(index, contact)| (ContactId::Other(index), contact));
        self.target.iter().map(|target| (ContactId::Target, target)).chain(contacts)
    }
}
