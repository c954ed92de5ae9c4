//! A question on the bottom line, which takes the keys until it is answered.

use super::terminal::Key;
use crate::text;
use crate::tick::Tick;
use crate::view::Command;

const LONGEST_ANSWER: usize = 500;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Command,
    Time,
    Search,
    Target,
    Stop,
    Arm,
    QuitArmed,
}

#[derive(Debug, PartialEq)]
pub enum Answer {
    Command(String),
    Time(Tick),
    Search(String),
    Target(String),
    Confirmed(Command),
    Quit,
    /// With what was wrong.
    Unreadable(String),
    Dismissed,
}

#[derive(Debug)]
pub struct Prompt {
    pub question: Question,
    pub typed: String,
    /// The lines that Tab or the arrows are going through, and which of them is shown.
    choices: Option<(Vec<String>, usize)>,
}

impl Prompt {
    pub fn new(question: Question) -> Self {
        Self { question, typed: String::new(), choices: None }
    }

    pub fn line(&self) -> String {
        let question = match self.question {
            Question::Command => return format!(":{}_", self.typed),
            Question::Time => "Go to time (h:mm:ss, mm:ss or seconds):",
            Question::Search => "Search the log for (nothing shows all):",
            Question::Target => "Target (an MMSI, or part of a name):",
            Question::Arm => {
                return "Let consort steer this vessel? y arms the autopilot; any other key does not".into();
            }
            Question::QuitArmed => {
                return "The autopilot is armed. y quits, and you take the helm; any other key does not"
                    .into();
            }
            Question::Stop => {
                return "Stop the mission, for every console? y stops it; any other key does not".into();
            }
        };
        format!("{question} {}_", self.typed)
    }

    /// Shows the one of `lines` that is `step` on from the last shown, going round. They are asked for only at first.
    pub fn go_through(&mut self, step: isize, lines: impl FnOnce(&str) -> Vec<String>) {
        let (lines, index) = match self.choices.take() {
            Some((lines, index)) => (lines, index as isize + step),
            None => (lines(&self.typed), step.min(0)),
        };
        if let Some(index) = index.checked_rem_euclid(lines.len() as isize).map(|index| index as usize) {
            self.typed.clone_from(&lines[index]);
            self.choices = (lines.len() > 1).then_some((lines, index));
        }
    }

    /// The answer, once there is one.
    pub fn press(&mut self, key: Key) -> Option<Answer> {
        self.choices = None;
        match (self.question, key) {
            (Question::Stop, Key::Char('y' | 'Y')) => return Some(Answer::Confirmed(Command::Stop)),
            (Question::Arm, Key::Char('y' | 'Y')) => return Some(Answer::Confirmed(Command::Arm)),
            (Question::QuitArmed, Key::Char('y' | 'Y')) => return Some(Answer::Quit),
            (Question::Stop | Question::Arm | Question::QuitArmed, _) | (_, Key::Escape | Key::Ctrl('c')) => {
                return Some(Answer::Dismissed);
            }
            (Question::Command, Key::Enter) => return Some(Answer::Command(self.typed.trim().into())),
            (_, Key::Ctrl('u')) => self.typed.clear(),
            (Question::Search, Key::Enter) => return Some(Answer::Search(self.typed.trim().into())),
            (Question::Target | Question::Time, Key::Enter) if self.typed.trim().is_empty() => {
                return Some(Answer::Dismissed);
            }
            (Question::Target, Key::Enter) => return Some(Answer::Target(self.typed.trim().into())),
            (Question::Time, Key::Enter) => {
                let unreadable = || Answer::Unreadable(format!("{} is not a time", self.typed));
                return Some(
                    text::parse_clock(&self.typed).map(Tick::at).map_or_else(unreadable, Answer::Time),
                );
            }
            (_, Key::Backspace) => _ = self.typed.pop(),
            (_, Key::Char(typed)) if self.typed.len() < LONGEST_ANSWER => self.typed.push(typed),
            _ => {}
        }
        None
    }
}
