//! Reads a mission file, and the charts and tracks that it names, into checked settings.
//!
//! Each TOML table has a module that declares the table's keys and reads them. `load` has the top level, and `keys`
//! says how to add a key.

mod amend;
mod autonomy;
mod bundled;
mod current;
pub mod deck;
mod document;
mod endpoint;
mod events;
mod expect;
pub mod import;
mod item;
mod keys;
mod links;
mod load;
mod objective;
mod own;
mod positions;
mod recorded;
mod save;
mod scatter;
pub mod schema;
mod sensor;
mod source;
mod vessels;
mod voyage;
mod waters;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub use amend::AmendedSource;
pub use bundled::{BUNDLED, STARTER};
pub use deck::FlightDeck;
pub use endpoint::Endpoint;
pub use events::{MAX_EVENTS, ScheduledEvent};
pub use expect::{Expectation, Expectations, Figure};
pub use links::Links;
pub use load::{load, load_seeded, load_watch};
pub use recorded::MAX_TRAFFIC_FIXES;
pub use sensor::{Sensor, SensorKind};
pub use source::{Extract, Extracts, MissionSource};
pub use vessels::{MAX_CONTACTS, SURELY_AFLOAT};

use crate::autonomy::AutonomySettings;
use crate::geometry::{Angle, Frame, Metres, MetresPerSecond, Polyline, Seconds, Vector};
use crate::vessel::{ContactId, DynamicState, Fix, Kinematics, Outline, VesselInfo, VesselState};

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
    pub chart_time: Duration,
    /// Own ship's state at the start.
    pub start: DynamicState,
    pub own_source: OwnShipSource,
    pub autonomy: AutonomySettings,
    /// The target, unless it is live or the mission has none.
    pub target: Option<SimulatedVessel>,
    /// How long own ship must be on station without a break for the mission to succeed.
    pub hold: Option<Seconds>,
    pub contacts: Vec<SimulatedVessel>,
    pub sensor: Sensor,
    /// The velocity of the water, which carries own ship. Other vessels' courses are over the ground.
    pub current: Vector,
    pub links: Links,
    /// The MMSI of own ship in the live sources.
    pub own_mmsi: Option<u32>,
    /// The MMSI of a live target.
    pub target_mmsi: Option<u32>,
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

/// The uses of a mission's seed. Each has its own stream of random numbers, so that more draws for one use do not
/// change the others.
#[derive(Debug, Clone, Copy)]
pub enum RandomStream {
    Scatter,
    Sensors,
    Current,
}

impl RandomStream {
    pub fn rng(self, seed: u64) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(self as u64);
        rng
    }
}

/// The target, a contact or a rock, whose movement the mission gives in advance.
#[derive(Debug, Clone)]
pub struct SimulatedVessel {
    pub info: Arc<VesselInfo>,
    pub radius: Metres,
    /// The distance from the vessel's middle to the centre of either rounded end. It is zero for a circle.
    pub half_length: Metres,
    pub movement: Movement,
}

impl SimulatedVessel {
    /// The state of this vessel when it has this `id` and `motion`.
    pub fn state(&self, id: ContactId, motion: Kinematics) -> VesselState {
        VesselState { id, info: self.info.clone(), motion }
    }

    pub fn outline(&self, heading: Angle) -> Outline {
        Outline { radius: self.radius, half_length: heading.unit() * self.half_length }
    }
}

/// How a simulated vessel moves.
#[derive(Debug, Clone)]
pub enum Movement {
    /// The vessel keeps the speed and the rate of turn that it starts with.
    Course(Kinematics),
    /// The vessel turns instantly at each waypoint, and holds its course after the last one.
    Route { line: Polyline, speed: MetresPerSecond },
    /// The vessel follows recorded fixes. They are in order of time, and there is at least one.
    Track(Arc<[Fix]>),
}

impl Movement {
    /// The fixes, if the movement is a recorded track.
    pub fn recorded(&self) -> Option<&[Fix]> {
        if let Self::Track(fixes) = self { Some(fixes) } else { None }
    }
}

/// An error in a mission, as a message for the user.
#[derive(Debug, thiserror::Error)]
#[error("{place}: {problem}")]
pub struct MissionError {
    /// The file and line, or the command-line option, that has the error.
    place: String,
    pub problem: String,
}

type Result<T> = std::result::Result<T, MissionError>;
