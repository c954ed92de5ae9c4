//! The plain data that a display may show of a mission, and the requests that it may make.
//!
//! A display takes [`Snapshot`]s from a [`Feed`] and sends requests to it. A snapshot is a copy, so a slow
//! display cannot delay the mission.
//!
//! The serde types here are stored in recordings or sent to attached consoles. Keep their serialised names.

mod deck;
pub mod directive;
mod ending;
mod feed;
mod feed_mode;
mod link;
mod log;
mod own_ship;
mod plan;
mod playback;
mod request;
mod snapshot;
mod trail;
mod trail_history;
mod vessel;
mod voyage;

pub use self::deck::{AgentRoute, AgentView, DeckView};
pub use self::ending::{Ending, Outcome};
pub use self::feed::Feed;
pub use self::feed_mode::{Attachment, ControlClaim, ControlStatus, FeedMode, Timeline};
pub use self::link::{LinkRole, LinkView};
pub use self::log::{LogEntry, LogFilter, LogLevel, LogTopic, RecentEntries};
pub use self::own_ship::{OwnShipView, RealShipView};
pub use self::plan::PlanView;
pub use self::playback::{Playback, faster, slower};
pub use self::request::{
    ControlRequest, FeedRequest, OperatorRequest, Seek, SeekDirection, SessionCommand, TargetChoice,
};
pub use self::snapshot::{AlarmView, LayerTiming, Snapshot};
pub use self::trail::Trail;
pub use self::trail_history::TrailHistory;
pub use self::vessel::{SAME_VELOCITY_TOLERANCE, TrackStatus, VesselView};
pub use self::voyage::{AvoidanceView, StationView, VoyageScene, VoyageView};
