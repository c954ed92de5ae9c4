//! The requests that a display may send to its feed.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::LogFilter;
use crate::geometry::Point;
use crate::tick::Tick;

/// Any request from a display to its feed.
#[derive(Debug, Clone, PartialEq)]
pub enum FeedRequest {
    Command(SessionCommand),
    Operator(OperatorRequest),
    Seek(Seek),
    Control(ControlRequest),
}

/// A single-key command to a running mission. A replay obeys only the commands that control playback.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum SessionCommand {
    TogglePause,
    /// Pause, and advance one second.
    Step,
    Faster,
    Slower,
    /// Acknowledge the alarms that are sounding.
    Acknowledge,
    /// End the mission.
    Stop,
    /// Start sending steering orders to the real autopilot.
    Arm,
    /// Stop sending steering orders to the real autopilot.
    Disarm,
}

impl SessionCommand {
    pub fn controls_playback(self) -> bool {
        matches!(self, Self::TogglePause | Self::Step | Self::Faster | Self::Slower)
    }

    /// Whether a console may send this command without having control. These commands can only make things
    /// safer.
    pub fn is_allowed_without_control(self) -> bool {
        matches!(self, Self::Acknowledge | Self::Disarm)
    }
}

/// A request to a running mission that the operator typed on the `:` command line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum OperatorRequest {
    /// Carry out a directive, written as in a mission's `[[event]]`.
    #[serde(rename = "direct")]
    Directive(String),
    /// Pause at each new log entry that matches the filter. `None` clears the breakpoint.
    #[serde(rename = "break")]
    Breakpoint(Option<LogFilter>),
    /// Write a mission file that repeats this run, at this path.
    Save(String),
}

/// A request to move within a replay, or to change its target.
#[derive(Debug, Clone, PartialEq)]
pub enum Seek {
    To(Tick),
    /// Move by this number of seconds, forward if positive.
    By(i32),
    /// Pause, and go back one second.
    StepBack,
    /// Change the direction of play.
    Reverse,
    /// Go to the next log entry in this direction that matches the filter, and pause.
    Entry(LogFilter, SeekDirection),
    /// Choose the target among the vessels of a track file.
    Target(TargetChoice),
}

/// How the operator identifies the vessel that is to be the target.
#[derive(Debug, Clone, PartialEq)]
pub enum TargetChoice {
    /// The vessel with this MMSI, or with this text in its name.
    Named(String),
    /// The vessel nearest to this point.
    Nearest(Point),
}

/// A direction in time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SeekDirection {
    Earlier,
    Later,
}

/// A request to a server about which console has control.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ControlRequest {
    /// Give up control if this console has it. Otherwise take control, or ask the controller for it.
    Transfer,
    /// Refuse another console's request for control.
    Keep,
}
