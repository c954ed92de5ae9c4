//! The actions that keys are bound to, and the rules for refusing them.

use std::borrow::Cow;

use super::layer::Layer;
use super::projection::Direction;
use super::prompt::PromptKind;
use crate::view::{ControlRequest, FeedMode, LogTopic, Seek, SeekDirection, SessionCommand, Snapshot};

/// What a key does while a mission or replay is shown.
#[derive(Debug, Clone)]
pub enum Action {
    Command(SessionCommand),
    Seek(Seek),
    Control(ControlRequest),
    /// Go to the next log entry of this topic in a replay. With no topic, use the log pane's search and
    /// filter.
    Jump(Option<LogTopic>, SeekDirection),
    Change(StateChange),
    /// Open a prompt.
    OpenPrompt(PromptKind),
    /// Run this text as if it had been typed after `:`.
    CommandLine(Cow<'static, str>),
    /// Choose as the target the vessel nearest to the cursor, or to the middle of the chart if there is no
    /// cursor.
    ChooseNearestTarget,
    /// Start a simulation from the moment that the replay shows.
    TakeOver,
    Repaint,
    Suspend,
    Quit,
}

impl Action {
    /// The message that tells the user why this action is not allowed now, or `None` if it is allowed.
    pub fn refusal(&self, snapshot: &Snapshot) -> Option<&'static str> {
        let command = match self {
            Self::Command(command) => Some(*command),
            // These actions need control, so they are checked in the same way as `Stop`.
            Self::OpenPrompt(PromptKind::Stop | PromptKind::Command) | Self::CommandLine(_) => {
                Some(SessionCommand::Stop)
            }
            Self::OpenPrompt(PromptKind::Arm) => Some(SessionCommand::Arm),
            Self::Control(_) => None,
            _ => return None,
        };
        let attachment = match (&snapshot.mode, command) {
            (FeedMode::Replay(_), _) if matches!(self, Self::CommandLine(_)) => {
                return Some("This is a replay; s takes it over");
            }
            (FeedMode::Replay(_), _) => return None,
            // After the mission has ended, the command line can still save and restart it.
            _ if snapshot.ending.is_some()
                && !matches!(self, Self::OpenPrompt(PromptKind::Command) | Self::CommandLine(_)) =>
            {
                return Some("The mission has ended");
            }
            (_, Some(command)) if command.controls_playback() && snapshot.is_live() => {
                return Some("A live mission keeps real time");
            }
            (_, Some(SessionCommand::Arm | SessionCommand::Disarm)) if snapshot.is_armed().is_none() => {
                return Some("This mission has no autopilot");
            }
            (FeedMode::Local, _) => return None,
            (FeedMode::Attached(attachment), _) => attachment,
        };
        let needs_control = command.is_some_and(|command| !command.is_allowed_without_control());
        if attachment.control.is_read_only {
            Some("This console is read-only")
        } else if attachment.silent_for.is_some() {
            Some("Not sent: no connection to the mission")
        } else {
            (needs_control && !attachment.control.has_control())
                .then_some("This console does not have control; m asks for it")
        }
    }
}

/// An action that changes only what this console shows. Nothing is sent to the feed.
#[derive(Debug, Clone, Copy)]
pub enum StateChange {
    Navigate(Navigation),
    ToggleDeck,
    ToggleCursor,
    ToggleLayer(Layer),
    ScrollLog(SeekDirection),
    NextLogTopic,
    ToggleInspector,
    /// Open the help, go to its next page, or close it after the last page.
    NextHelpPage,
    /// Close the help and the inspector.
    ClosePopups,
}

/// A change that applies to the chart or to the deck, whichever fills the screen.
#[derive(Debug, Clone, Copy)]
pub enum Navigation {
    ZoomIn,
    ZoomOut,
    /// Pan, or move the cursor if it is shown.
    Move(Direction),
    /// Follow the next ship or agent.
    Follow,
    Fit,
    /// Select the next side pane, or on the deck the next page of agents.
    NextPane,
    PreviousPane,
}

/// What a key does in the menu of missions.
#[derive(Debug, Clone, Copy)]
pub enum MenuAction {
    /// Move the selection by this number of missions, down the list if positive.
    Move(isize),
    Start,
    Suspend,
    Quit,
}
