//! The content of the help, divided into pages that fit the terminal.

use ratatui::layout::Rect;

use super::command_usage::usages;
use super::keys::{self, Rebindings};
use crate::view::FeedMode;

/// The rows that a page cannot use: its border and heading, and the screen's title and footer.
const OTHER_ROWS: u16 = 5;

/// A part of the help. Each part starts on a new page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HelpSection {
    Keys,
    UserKeys,
    Commands,
}

impl HelpSection {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Keys => "Keys",
            Self::UserKeys => "Your keys",
            Self::Commands => "Commands",
        }
    }
}

/// One page of the help.
pub struct HelpPage {
    pub section: HelpSection,
    pub rows: Vec<HelpRow>,
}

/// A key or a command, and what it does.
#[derive(Clone)]
pub struct HelpRow {
    pub input: String,
    pub description: String,
}

/// The pages for a terminal that covers `area`: the default keys, the user's keys, and then the commands. A replay
/// has no command line, so its help lists no commands.
pub fn pages(area: Rect, mode: &FeedMode, rebindings: &Rebindings) -> Vec<HelpPage> {
    let row =
        |input: &str, description: &str| HelpRow { input: input.into(), description: description.into() };
    let keys = keys::bindings(mode).into_iter().map(|binding| row(binding.label, binding.description));
    let user_keys = rebindings.iter().map(|rebinding| row(&rebinding.key_text, &rebinding.meaning_text));
    let commands = usages()
        .filter(|_| !matches!(mode, FeedMode::Replay(_)))
        .map(|usage| row(&format!(":{usage}"), usage.description));
    let rows_per_page = area.height.saturating_sub(OTHER_ROWS).max(1).into();
    let sections = [
        (HelpSection::Keys, Vec::from_iter(keys)),
        (HelpSection::UserKeys, user_keys.collect()),
        (HelpSection::Commands, commands.collect()),
    ];
    sections
        .iter()
        .flat_map(|(section, rows)| {
            rows.chunks(rows_per_page).map(|rows| HelpPage { section: *section, rows: rows.to_vec() })
        })
        .collect()
}
