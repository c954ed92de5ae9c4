//! Missions: the TOML schema, its validation, and the files that it names.

mod amend;
mod autonomy;
mod bundled;
mod current;
pub mod deck;
mod document;
mod events;
mod expect;
pub mod import;
mod links;
mod load;
mod own;
mod places;
mod recorded;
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
pub use expect::{Expectation, Expectations, Figure};
pub use links::{Endpoint, Links};
pub use load::{load, load_seeded, load_watch};
pub use recorded::MAX_TRAFFIC_FIXES;
pub use sensor::{Sensor, SensorKind};
pub use source::{Extract, Extracts, MissionSource};
pub use vessels::{MAX_CONTACTS, SURELY_AFLOAT};

use crate::autonomy::AutonomySettings;
use crate::geometry::{Angle, Frame, Metres, MetresPerSecond, Polyline, Seconds, Vector};
use crate::vessel::{ContactId, DynamicState, Fix, Kinematics, Outline, VesselInfo, VesselState};
pub use events::{MAX_EVENTS, ScheduledEvent};

/// A mission that has been checked, with everything in the plane and in SI units. It has a voyage, a deck or both.
#[derive(Debug)]
pub struct Mission {
    pub name: String,
    pub duration: Seconds,
    pub voyage: Option<Arc<Voyage>>,
    pub deck: Option<FlightDeck>,
    pub expectations: Expectations,
    pub events: Vec<ScheduledEvent>,
    /// What is odd about the mission but does not stop it.
    pub warnings: Vec<String>,
    /// Those that were read from disk, which no output may replace.
    pub track_files: Vec<PathBuf>,
    pub source: MissionSource,
}

/// The part of a mission that is at sea: own ship, her task and what she meets.
#[derive(Debug)]
pub struct Voyage {
    pub frame: Frame,
    /// The frame stands in until a source has given a position, which goes in [`Extracts::origin`].
    pub awaits_origin: bool,
    /// The time it took to read the chart and make the grid.
    pub chart_time: Duration,
    pub start: DynamicState,
    pub own_source: OwnShipSource,
    pub autonomy: AutonomySettings,
    pub target: Option<SimulatedVessel>,
    /// How long own ship must be on station to succeed.
    pub hold: Option<Seconds>,
    pub contacts: Vec<SimulatedVessel>,
    pub sensor: Sensor,
    /// The velocity of the water, which carries own ship. Other vessels' courses are over the ground.
    pub current: Vector,
    pub links: Links,
    /// By which the sources know them.
    pub own_mmsi: Option<u32>,
    pub target_mmsi: Option<u32>,
}

/// What moves own ship.
#[derive(Debug, Clone)]
pub enum OwnShipSource {
    /// The engine's orders, through her model.
    Simulated,
    Recorded(Arc<Movement>),
    Live,
}

impl Voyage {
    /// The target first, then the contacts.
    pub fn simulated_vessels(&self) -> impl Iterator<Item = (ContactId, &SimulatedVessel)> {
        let contacts = self.contacts.iter().enumerate().map(|(index, body)| (ContactId::Other(index), body));
        self.target.iter().map(|body| (ContactId::Target, body)).chain(contacts)
    }
}

/// The uses of a mission's seed. Each has its own stream, so that a change to one leaves the others as they were.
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

/// The target, another vessel or a rock.
#[derive(Debug, Clone)]
pub struct SimulatedVessel {
    pub info: Arc<VesselInfo>,
    pub radius: Metres,
    /// From her middle to the centre of either end; zero if she is a circle.
    pub half_length: Metres,
    pub movement: Movement,
}

impl SimulatedVessel {
    /// This vessel, under the id `id`, as she is moving in `motion`.
    pub fn state(&self, id: ContactId, motion: Kinematics) -> VesselState {
        VesselState { id, info: self.info.clone(), motion }
    }

    pub fn outline(&self, heading: Angle) -> Outline {
        Outline { radius: self.radius, half_length: heading.unit() * self.half_length }
    }
}

#[derive(Debug, Clone)]
pub enum Movement {
    Course(Kinematics),
    /// She turns at once at each waypoint, and holds her last course after the last.
    Route {
        line: Polyline,
        speed: MetresPerSecond,
    },
    /// In order of time, and never empty.
    Track(Arc<[Fix]>),
}

impl Movement {
    pub fn recorded(&self) -> Option<&[Fix]> {
        if let Self::Track(points) = self { Some(points) } else { None }
    }
}

/// What is wrong with a mission, and where: a file and line, or an option.
#[derive(Debug, thiserror::Error)]
#[error("{place}: {problem}")]
pub struct MissionError {
    place: String,
    pub problem: String,
}
