//! What a key can ask for, and when that is refused.

use std::borrow::Cow;

use super::prompt::Question;
use super::view::Change;
use crate::view::{Command, ControlRequest, FeedMode, LogTopic, Seek, SeekDirection, Snapshot};

#[derive(Debug, Clone)]
pub enum Action {
    Command(Command),
    Seek(Seek),
    Control(ControlRequest),
    /// To an entry of this topic or, with none, to one that the log pane's search and filter pass.
    Jump(Option<LogTopic>, SeekDirection),
    View(Change),
    Ask(Question),
    /// As if typed after `:`.
    Line(Cow<'static, str>),
    /// As the target: the vessel nearest the cursor, or the middle of the view.
    ChooseNearest,
    TakeOver,
    Repaint,
    Suspend,
    Quit,
}

impl Action {
    /// Why it cannot be done now, if it cannot.
    pub fn refusal(&self, snapshot: &Snapshot) -> Option<&'static str> {
        let command = match self {
            Self::Command(command) => Some(*command),
            // They need control, as stopping does.
            Self::Ask(Question::Stop | Question::Command) | Self::Line(_) => Some(Command::Stop),
            Self::Ask(Question::Arm) => Some(Command::Arm),
            Self::Control(_) => None,
            _ => return None,
        };
        let attachment = match (&snapshot.mode, command) {
            (FeedMode::Replay(_), _) if matches!(self, Self::Line(_)) => {
                return Some("This is a replay; s takes it over");
            }
            (FeedMode::Replay(_), _) => return None,
            // The command line can still save and restart.
            _ if snapshot.ending.is_some()
                && !matches!(self, Self::Ask(Question::Command) | Self::Line(_)) =>
            {
                return Some("The mission has ended");
            }
            (_, Some(command)) if command.sets_pace() && snapshot.is_live() => {
                return Some("A live mission keeps real time");
            }
            (_, Some(Command::Arm | Command::Disarm)) if snapshot.is_armed().is_none() => {
                return Some("This mission has no autopilot");
            }
            (FeedMode::Local, _) => return None,
            (FeedMode::Attached(attachment), _) => attachment,
        };
        let needs_control = command.is_some_and(|command| !command.is_for_anyone());
        if attachment.control.is_read_only {
            Some("This console is read-only")
        } else if attachment.silent_for.is_some() {
            Some("Not sent: the mission is not being heard")
        } else {
            (needs_control && !attachment.control.has_control())
                .then_some("This console does not have control; m asks for it")
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum MenuAction {
    /// By so many missions, down the list if positive.
    Move(isize),
    Start,
    Suspend,
    Quit,
}
