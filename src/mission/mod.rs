//! Reads a mission file, and the charts and tracks that it names, into checked settings.
//!
//! Each TOML table has a module that declares the table's keys and reads them. `load` reads the top-level keys, and
//! `keys` says how to add a key.

mod amend;
mod autonomy;
mod bundled;
mod checked;
mod current;
pub mod deck;
mod document;
mod endpoint;
mod error;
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
mod random;
mod recorded;
mod save;
mod scatter;
pub mod schema;
mod sensor;
mod simulated_vessel;
mod source;
mod vessels;
mod voyage;
mod waters;

pub use amend::AmendedSource;
pub use bundled::{BUNDLED_MISSIONS, STARTER_MISSION};
pub use checked::{LiveTarget, Mission, OwnShipSource, Voyage};
pub use deck::FlightDeck;
pub use endpoint::Endpoint;
pub use error::MissionError;
use error::Result;
pub use events::{MAX_EVENTS, ScheduledEvent};
pub use expect::{Expectation, Expectations, RunMetric};
pub use links::LinkSettings;
pub use load::{load, load_seeded, load_watch};
pub use random::RandomStream;
pub use recorded::MAX_TRAFFIC_FIXES;
pub use sensor::{SensorKind, SensorSettings};
pub use simulated_vessel::{Movement, SimulatedVessel};
pub use source::{FileExtracts, MissionSource, TrackExtract};
pub use vessels::{MAX_CONTACTS, MIN_AFLOAT_SPEED};
