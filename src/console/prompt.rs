//! A prompt on the bottom line, which takes all keys until it is answered or dismissed.

use super::terminal::Key;
use crate::text;
use crate::tick::Tick;
use crate::view::SessionCommand;

const MAX_INPUT_BYTES: usize = 500;

/// What a prompt asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PromptKind {
    /// The `:` command line.
    Command,
    /// A time to go to in a replay.
    Time,
    /// Text to search the log for.
    Search,
    /// The MMSI or name of the target, in the replay of a track file.
    Target,
    /// Confirmation to stop a served mission.
    Stop,
    /// Confirmation to arm the autopilot.
    Arm,
    /// Confirmation to quit while the autopilot is armed.
    QuitArmed,
}

/// How a prompt was answered.
#[derive(Debug, PartialEq)]
pub enum PromptResult {
    Command(String),
    Time(Tick),
    Search(String),
    Target(String),
    Confirmed(SessionCommand),
    Quit,
    /// The input is not valid. The text is the message for the user.
    Invalid(String),
    Dismissed,
}

/// An open prompt, with what has been typed so far.
#[derive(Debug)]
pub struct Prompt {
    pub kind: PromptKind,
    pub typed: String,
    /// The completions or history lines that the user is stepping through, if any.
    choices: Option<Choices>,
}

#[derive(Debug)]
struct Choices {
    lines: Vec<String>,
    shown: usize,
}

impl Prompt {
    pub fn new(kind: PromptKind) -> Self {
        Self { kind, typed: String::new(), choices: None }
    }

    /// The text of the bottom line.
    pub fn line(&self) -> String {
        let question = match self.kind {
            PromptKind::Command => return format!(":{}_", self.typed),
            PromptKind::Time => "Go to time (h:mm:ss, mm:ss or seconds):",
            PromptKind::Search => "Search the log for (nothing shows all):",
            PromptKind::Target => "Target (an MMSI, or part of a name):",
            PromptKind::Arm => {
                return "Let consort steer this vessel? y arms the autopilot; any other key does not".into();
            }
            PromptKind::QuitArmed => {
                return "The autopilot is armed. y quits, and you take the helm; any other key does not"
                    .into();
            }
            PromptKind::Stop => {
                return "Stop the mission, for every console? y stops it; any other key does not".into();
            }
        };
        format!("{question} {}_", self.typed)
    }

    /// Moves by `step` through the choices, wrapping round, and makes that choice the typed text. `lines` gives the
    /// choices for the typed text, and is called only on the first step.
    pub fn cycle_choices(&mut self, step: isize, lines: impl FnOnce(&str) -> Vec<String>) {
        let (lines, index) = match self.choices.take() {
            Some(Choices { lines, shown }) => (lines, shown as isize + step),
            None => (lines(&self.typed), step.min(0)),
        };
        if let Some(index) = index.checked_rem_euclid(lines.len() as isize).map(|index| index as usize) {
            self.typed.clone_from(&lines[index]);
            self.choices = (lines.len() > 1).then_some(Choices { lines, shown: index });
        }
    }

    /// Handles one key, and returns the result if that key closes the prompt.
    pub fn press(&mut self, key: Key) -> Option<PromptResult> {
        self.choices = None;
        match (self.kind, key) {
            (PromptKind::Stop, Key::Char('y' | 'Y')) => {
                return Some(PromptResult::Confirmed(SessionCommand::Stop));
            }
            (PromptKind::Arm, Key::Char('y' | 'Y')) => {
                return Some(PromptResult::Confirmed(SessionCommand::Arm));
            }
            (PromptKind::QuitArmed, Key::Char('y' | 'Y')) => return Some(PromptResult::Quit),
            (PromptKind::Stop | PromptKind::Arm | PromptKind::QuitArmed, _)
            | (_, Key::Escape | Key::Ctrl('c')) => {
                return Some(PromptResult::Dismissed);
            }
            (PromptKind::Command, Key::Enter) => {
                return Some(PromptResult::Command(self.typed.trim().into()));
            }
            (_, Key::Ctrl('u')) => self.typed.clear(),
            (PromptKind::Search, Key::Enter) => return Some(PromptResult::Search(self.typed.trim().into())),
            (PromptKind::Target | PromptKind::Time, Key::Enter) if self.typed.trim().is_empty() => {
                return Some(PromptResult::Dismissed);
            }
            (PromptKind::Target, Key::Enter) => return Some(PromptResult::Target(self.typed.trim().into())),
            (PromptKind::Time, Key::Enter) => {
                let invalid = || PromptResult::Invalid(format!("{} is not a time", self.typed));
                return Some(
                    text::parse_clock(&self.typed).map(Tick::at).map_or_else(invalid, PromptResult::Time),
                );
            }
            (_, Key::Backspace) => {
                self.typed.pop();
            }
            (_, Key::Char(typed)) if self.typed.len() < MAX_INPUT_BYTES => self.typed.push(typed),
            _ => {}
        }
        None
    }
}
