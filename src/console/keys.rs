//! The keys. These tables drive dispatch, the help overlay, the footer and the manual.

use super::camera::Direction;
use super::chart::Layer;
use super::terminal::Key::{self, Char, Ctrl};
use super::view::{Change, Look};
use crate::runtime::Command;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    Mission(Command),
    View(Change),
    Repaint,
    Suspend,
    Quit,
}

#[derive(Debug, Clone, Copy)]
pub enum MenuAction {
    /// By so many missions, down the list if positive.
    Move(isize),
    Start,
    Suspend,
    Quit,
}

/// Keys that belong together, and take one line of help.
pub struct Binding<A: 'static> {
    pub label: &'static str,
    pub description: &'static str,
    /// The footer's words, if the keys are used often enough to be there.
    hint: Option<&'static str>,
    keys: &'static [(Key, A)],
}

/// The footer's words for the bindings whose keys all do something.
pub fn hints<A: Copy>(table: &[Binding<A>], is_offered: impl Fn(A) -> bool) -> Vec<&'static str> {
    let offered = table.iter().filter(|binding| binding.keys.iter().all(|&(_, action)| is_offered(action)));
    offered.filter_map(|binding| binding.hint).collect()
}

pub fn action<A: Copy>(table: &[Binding<A>], key: Key) -> Option<A> {
    table.iter().flat_map(|binding| binding.keys).find(|(bound, _)| *bound == key).map(|&(_, action)| action)
}

/// The key that switches `layer`.
pub fn for_layer(layer: Layer) -> Option<char> {
    MISSION.iter().flat_map(|binding| binding.keys).find_map(|bound| match *bound {
        (Char(key), Action::View(Change::ToggleLayer(switched))) if switched == layer => Some(key),
        _ => None,
    })
}

const fn look(look: Look) -> Action {
    Action::View(Change::Look(look))
}

const fn pan(direction: Direction) -> Action {
    look(Look::Move(direction))
}

const fn toggle(layer: Layer) -> Action {
    Action::View(Change::ToggleLayer(layer))
}

/// An alarm's banner names this key, so the footer need not.
pub const ACKNOWLEDGE: char = 'a';

pub const MISSION: &[Binding<Action>] = &[
    Binding {
        label: "a",
        description: "acknowledge the alarms",
        hint: None,
        keys: &[(Char(ACKNOWLEDGE), Action::Mission(Command::Acknowledge))],
    },
    Binding {
        label: "space",
        description: "pause or resume",
        hint: Some("space pause"),
        keys: &[(Char(' '), Action::Mission(Command::TogglePause))],
    },
    Binding {
        label: ".",
        description: "pause, and advance one second",
        hint: Some(". step"),
        keys: &[(Char('.'), Action::Mission(Command::Step))],
    },
    Binding {
        label: "< >",
        description: "run slower, faster",
        hint: Some("</> speed"),
        keys: &[(Char('<'), Action::Mission(Command::Slower)), (Char('>'), Action::Mission(Command::Faster))],
    },
    Binding {
        label: "d",
        description: "the deck in full, or the chart",
        hint: Some("d deck"),
        keys: &[(Char('d'), Action::View(Change::ToggleDeck))],
    },
    Binding {
        label: "+ = -",
        description: "zoom in (+ or =), out",
        hint: Some("+/- zoom"),
        keys: &[
            (Char('+'), look(Look::ZoomIn)),
            (Char('='), look(Look::ZoomIn)),
            (Char('-'), look(Look::ZoomOut)),
        ],
    },
    Binding {
        label: "hjkl arrows",
        description: "pan, or move the cursor",
        hint: Some("hjkl pan"),
        keys: &[
            (Char('h'), pan(Direction::West)),
            (Char('j'), pan(Direction::South)),
            (Char('k'), pan(Direction::North)),
            (Char('l'), pan(Direction::East)),
            (Key::Left, pan(Direction::West)),
            (Key::Down, pan(Direction::South)),
            (Key::Up, pan(Direction::North)),
            (Key::Right, pan(Direction::East)),
        ],
    },
    Binding {
        label: "tab",
        description: "next pane or page (shift: back)",
        hint: Some("tab pane"),
        keys: &[(Key::Tab, look(Look::NextPane)), (Key::BackTab, look(Look::PreviousPane))],
    },
    Binding {
        label: "f",
        description: "follow the next ship or agent",
        hint: Some("f follow"),
        keys: &[(Char('f'), look(Look::Follow))],
    },
    Binding {
        label: "z",
        description: "fit the route or deck in view",
        hint: Some("z fit"),
        keys: &[(Char('z'), look(Look::Fit))],
    },
    Binding {
        label: "c",
        description: "show or hide the cursor",
        hint: Some("c cursor"),
        keys: &[(Char('c'), Action::View(Change::ToggleCursor))],
    },
    Binding {
        label: "1-7",
        description: "show or hide a chart layer",
        hint: Some("1-7 layers"),
        keys: &[
            (Char('1'), toggle(Layer::Raw)),
            (Char('2'), toggle(Layer::Route)),
            (Char('3'), toggle(Layer::Path)),
            (Char('4'), toggle(Layer::Searched)),
            (Char('5'), toggle(Layer::Trails)),
            (Char('6'), toggle(Layer::Zones)),
            (Char('7'), toggle(Layer::Blocked)),
        ],
    },
    Binding {
        label: "PgUp PgDn",
        description: "scroll the log",
        hint: None,
        keys: &[
            (Key::PageUp, Action::View(Change::OlderLog)),
            (Key::PageDown, Action::View(Change::NewerLog)),
        ],
    },
    Binding {
        label: "Ctrl-L",
        description: "repaint the screen",
        hint: None,
        keys: &[(Ctrl('l'), Action::Repaint)],
    },
    Binding {
        label: "Ctrl-Z",
        description: "suspend to the shell",
        hint: None,
        keys: &[(Ctrl('z'), Action::Suspend)],
    },
    Binding {
        label: "?",
        description: "help (Esc closes it too)",
        hint: Some("? help"),
        keys: &[
            (Char('?'), Action::View(Change::ToggleHelp)),
            (Key::Escape, Action::View(Change::CloseHelp)),
        ],
    },
    Binding {
        label: "q Ctrl-C",
        description: "end the mission and quit",
        hint: Some("q quit"),
        keys: &[(Char('q'), Action::Quit), (Ctrl('c'), Action::Quit)],
    },
];

pub const MENU: &[Binding<MenuAction>] = &[
    Binding {
        label: "j k arrows",
        description: "choose a mission",
        hint: Some("j/k choose"),
        keys: &[
            (Char('j'), MenuAction::Move(1)),
            (Char('k'), MenuAction::Move(-1)),
            (Key::Down, MenuAction::Move(1)),
            (Key::Up, MenuAction::Move(-1)),
        ],
    },
    Binding {
        label: "PgUp PgDn",
        description: "move ten missions",
        hint: Some("PgUp/PgDn jump"),
        keys: &[(Key::PageUp, MenuAction::Move(-10)), (Key::PageDown, MenuAction::Move(10))],
    },
    Binding {
        label: "Enter",
        description: "start it",
        hint: Some("Enter start"),
        keys: &[(Key::Enter, MenuAction::Start)],
    },
    Binding {
        label: "Ctrl-Z",
        description: "suspend to the shell",
        hint: None,
        keys: &[(Ctrl('z'), MenuAction::Suspend)],
    },
    Binding {
        label: "q Ctrl-C",
        description: "quit",
        hint: Some("q quit"),
        keys: &[(Char('q'), MenuAction::Quit), (Ctrl('c'), MenuAction::Quit)],
    },
];

#[cfg(test)]
mod tests {
    use super::*;

    fn check<A>(table: &[Binding<A>]) {
        let keys: Vec<Key> = table.iter().flat_map(|binding| binding.keys).map(|(key, _)| *key).collect();
        for (index, key) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(key), "{key:?} is bound twice");
        }
        let rows: String =
            table.iter().map(|row| format!("| `{}` | {} |\n", row.label, row.description)).collect();
        let manual = include_str!("../../docs/console.md");
        assert!(manual.contains(&format!("|---|---|\n{rows}\n")), "docs/console.md should list:\n{rows}");
    }

    #[test]
    fn each_key_is_bound_once_and_is_in_the_manual() {
        check(MISSION);
        check(MENU);
    }
}
