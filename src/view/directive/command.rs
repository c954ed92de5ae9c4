//! The commands that a directive can give, and their arguments.

use super::KeyOverride;
use crate::geometry::{Angle, Frame, LatLon, Metres, MetresPerSecond, Point, Seconds};

/// A parsed command, together with its text.
#[derive(Debug, Clone)]
pub struct Directive {
    /// The text as it was typed. The log, the recording and a saved mission all store this text.
    pub text: String,
    pub command: SimCommand,
}

/// A change to a running mission.
#[derive(Debug, Clone)]
pub enum SimCommand {
    /// Changes the named vessel's course (degrees true) and speed (m/s).
    Steer {
        name: String,
        course: ValueChange,
        speed: ValueChange,
    },
    /// Ends manual steering, or an abort.
    Auto,
    /// Brings own ship to a safe stop.
    Abort,
    Replan,
    /// Makes the named vessel the target.
    Target(String),
    /// Changes mission keys.
    Set(Vec<KeyOverride>),
    Add(NewObject, Place),
    /// Moves the named object.
    Move(String, Place),
    Remove(String),
    /// Injects a fault for the given time. With `None`, the fault lasts until it is cleared.
    Fault(Fault, Option<Seconds>),
    /// Clears every injected fault.
    ClearFaults,
    Deck(DeckCommand),
}

/// An absolute or relative change to a course or a speed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ValueChange {
    To(f64),
    By(f64),
}

impl ValueChange {
    pub const NONE: Self = Self::By(0.0);

    /// Returns the value that results from applying this change to `present`.
    pub fn apply_to(self, present: f64) -> f64 {
        match self {
            Self::To(value) => value,
            Self::By(step) => present + step,
        }
    }
}

/// An object that the `add` command creates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NewObject {
    /// A rock with this radius.
    Rock(Metres),
    /// A vessel on a course in degrees true. Without a course, it heads for own ship.
    Vessel {
        course_deg: Option<f64>,
        speed: MetresPerSecond,
    },
    Waypoint,
    /// A circular keep-out area with this radius.
    KeepOut(Metres),
}

/// A position at sea, as a directive gives it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Place {
    /// Metres east and north on the mission's plane.
    Metres(Point),
    Degrees(LatLon),
    /// Directly ahead of own ship, and far enough away for own ship to react.
    Ahead,
}

impl Place {
    /// Returns the position on the plane. `ahead` is the point to use for [`Place::Ahead`].
    pub fn locate(self, frame: &Frame, ahead: Point) -> Point {
        match self {
            Self::Metres(point) => point,
            Self::Degrees(place) => frame.project(place),
            Self::Ahead => ahead,
        }
    }
}

/// A fault that can be injected into a simulation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fault {
    /// Own ship has no position fix.
    PositionLost,
    /// Own ship's fix is wrong by this distance to the east.
    PositionJump(Metres),
    /// The compass reads too high by this angle.
    Compass(Angle),
    /// The target's reports stop.
    TargetLost,
    /// The reported positions of other vessels have this much noise.
    Noise(Metres),
    /// The rudder is stuck at this angle, or with `None` at its present angle.
    RudderJam(Option<Angle>),
    /// The rudder moves at this fraction of its normal rate.
    RudderSlow(f64),
    ThrustLost,
    /// A current flows towards `set_deg`, in degrees true, at the speed `drift`.
    Current {
        set_deg: f64,
        drift: MetresPerSecond,
    },
    /// Each plan takes this long to make.
    SlowPlanner(Seconds),
}

/// A change to a running flight deck. Points are in the deck's own frame.
#[derive(Debug, Clone, PartialEq)]
pub enum DeckCommand {
    /// Sends the named agent to a point.
    Send(String, Point),
    /// Stops the named agent until it is sent somewhere.
    Halt(String),
    /// Places a square barrier with sides of this length.
    Block(Point, Metres),
}
