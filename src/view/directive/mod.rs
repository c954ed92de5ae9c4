//! What an operator, or a mission's `[[event]]`, can do to a running mission. Both say it in the same words.

mod grammar;
mod key_override;
mod words;

pub use self::grammar::VERBS;
pub use self::key_override::Override;
pub use self::words::quoted;
use crate::geometry::{Angle, Frame, LatLon, Metres, MetresPerSecond, Point, Seconds};

#[derive(Debug, Clone)]
pub struct Directive {
    /// As it was given, which is how it is logged, recorded and saved.
    pub text: String,
    pub command: SimCommand,
}

#[derive(Debug, Clone)]
pub enum SimCommand {
    /// A course in true degrees.
    Steer {
        name: String,
        course: Change,
        speed: Change,
    },
    /// Ends manual steering, or an abort.
    Auto,
    Abort,
    Replan,
    Target(String),
    Set(Vec<Override>),
    Add(NewObject, Place),
    Move(String, Place),
    Remove(String),
    /// With how long it lasts; `None` until it is mended.
    Fault(Fault, Option<Seconds>),
    Mend,
    Deck(DeckCommand),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Change {
    To(f64),
    By(f64),
}

impl Change {
    pub const NONE: Self = Self::By(0.0);

    pub fn of(self, present: f64) -> f64 {
        match self {
            Self::To(value) => value,
            Self::By(step) => present + step,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NewObject {
    Rock(Metres),
    /// With no true course, she heads for own ship.
    Vessel {
        course_deg: Option<f64>,
        speed: MetresPerSecond,
    },
    Waypoint,
    KeepOut(Metres),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Place {
    Metres(Point),
    Degrees(LatLon),
    /// On own ship's bow, far enough off for her to act.
    Ahead,
}

impl Place {
    pub fn locate(self, frame: &Frame, ahead: Point) -> Point {
        match self {
            Self::Metres(point) => point,
            Self::Degrees(place) => frame.project(place),
            Self::Ahead => ahead,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fault {
    PositionLost,
    /// So far to the east.
    PositionJump(Metres),
    Compass(Angle),
    TargetLost,
    Noise(Metres),
    /// Where it sticks; `None` is where it is.
    RudderJam(Option<Angle>),
    /// The share of its rate that is left.
    RudderSlow(f64),
    ThrustLost,
    Current {
        set_deg: f64,
        drift: MetresPerSecond,
    },
    SlowPlanner(Seconds),
}

/// Points are on the deck's plane.
#[derive(Debug, Clone, PartialEq)]
pub enum DeckCommand {
    Send(String, Point),
    Halt(String),
    /// With a square barrier of this side.
    Block(Point, Metres),
}
