//! What a display may ask for.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::LogFilter;
use crate::geometry::Point;
use crate::tick::Tick;

#[derive(Debug, Clone, PartialEq)]
pub enum Request {
    Command(Command),
    Operator(OperatorRequest),
    Seek(Seek),
    Control(ControlRequest),
}

/// To a mission. A replay obeys those that set the pace.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    TogglePause,
    /// Pause, and advance one second.
    Step,
    Faster,
    Slower,
    /// Quieten the alarms that are sounding.
    Acknowledge,
    Stop,
    /// Let the autopilot be steered, and stop doing so.
    Arm,
    Disarm,
}

impl Command {
    pub fn sets_pace(self) -> bool {
        matches!(self, Self::TogglePause | Self::Step | Self::Faster | Self::Slower)
    }

    /// Whether a console may give it without having control, since it only makes things safer.
    pub fn is_for_anyone(self) -> bool {
        matches!(self, Self::Acknowledge | Self::Disarm)
    }
}

/// To a mission, from the command line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum OperatorRequest {
    /// In the words of a mission's events.
    Direct(String),
    /// Pause at each new entry of the log that passes; with `None`, at none.
    Break(Option<LogFilter>),
    /// Write a mission that repeats this run, at this path.
    Save(String),
}

/// To a replay.
#[derive(Debug, Clone, PartialEq)]
pub enum Seek {
    To(Tick),
    /// By so many seconds, forward if positive.
    By(i32),
    /// Pause, and go back one second.
    StepBack,
    Reverse,
    /// Pause at the nearest entry of the log that passes.
    Entry(LogFilter, SeekDirection),
    /// In a track file, choose the target.
    Target(TargetChoice),
}

#[derive(Debug, Clone, PartialEq)]
pub enum TargetChoice {
    /// By her MMSI or a part of her name.
    Named(String),
    Nearest(Point),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SeekDirection {
    Earlier,
    Later,
}

/// To a server, about which of its consoles has control.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ControlRequest {
    /// Give it up if this console has it, and otherwise take it or ask for it.
    Transfer,
    /// Refuse another console's claim.
    Keep,
}
