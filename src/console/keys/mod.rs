//! Looking keys up, in the [`table`] and among the user's own.

mod rebinding;
mod table;

pub use self::rebinding::Rebindings;
pub use self::table::{ACKNOWLEDGE, MENU};
use self::table::{ATTACHED, LOCAL, MISSION, PLAYBACK, REPLAY, TRACKS, VIEW};
use super::action::Action;
use super::chart::Layer;
use super::terminal::Key;
use super::view::Change;
use crate::view::FeedMode;

/// In the manual's order.
const TABLES: [&[Binding<Action>]; 7] = [PLAYBACK, VIEW, MISSION, LOCAL, ATTACHED, REPLAY, TRACKS];

/// Keys that belong together, and take one line of help.
pub struct Binding<A: 'static> {
    pub label: &'static str,
    pub description: &'static str,
    /// The footer's words, if the keys are used often enough to be there.
    hint: Option<&'static str>,
    keys: &'static [(Key, A)],
}

/// In the order of the help and the footer: playback, what is special to `viewpoint`, the view, and leaving.
pub fn bindings(viewpoint: &FeedMode) -> Vec<&'static Binding<Action>> {
    let (more, own) = match viewpoint {
        FeedMode::Local => (MISSION, LOCAL),
        FeedMode::Replay(timeline) => (if timeline.is_of_tracks { TRACKS } else { &[] }, REPLAY),
        FeedMode::Attached(_) => (MISSION, ATTACHED),
    };
    let (quit, own) = own.split_last().expect("each table ends with quitting");

    [PLAYBACK, more, own, VIEW].into_iter().flatten().chain([quit]).collect()
}

/// The footer's words for the bindings whose keys all do something.
pub fn hints<'a, A: 'static>(
    table: impl IntoIterator<Item = &'a Binding<A>>,
    is_offered: impl Fn(&A) -> bool,
) -> Vec<&'static str> {
    let offered =
        table.into_iter().filter(|binding| binding.keys.iter().all(|(_, action)| is_offered(action)));
    offered.filter_map(|binding| binding.hint).collect()
}

pub fn action<'a, A: Clone + 'static>(
    table: impl IntoIterator<Item = &'a Binding<A>>,
    key: Key,
) -> Option<A> {
    table
        .into_iter()
        .flat_map(|binding| binding.keys)
        .find(|(bound, _)| *bound == key)
        .map(|(_, action)| action.clone())
}

/// The key that switches `layer`.
pub fn for_layer(layer: Layer) -> Option<char> {
    VIEW.iter().flat_map(|binding| binding.keys).find_map(|bound| match *bound {
        (Key::Char(key), Action::View(Change::ToggleLayer(switched))) if switched == layer => Some(key),
        _ => None,
    })
}

/// What `key` does by default, wherever it does anything.
fn meaning(key: Key) -> Option<&'static str> {
    let mut bindings = TABLES.into_iter().flatten();
    bindings
        .find(|binding| binding.keys.iter().any(|(bound, _)| *bound == key))
        .map(|binding| binding.description)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_bound_once<A>(table: &[&Binding<A>]) {
        let keys: Vec<Key> = table.iter().flat_map(|binding| binding.keys).map(|(key, _)| *key).collect();
        for (index, key) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(key), "{key:?} is bound twice");
        }
    }

    #[test]
    fn each_key_is_bound_once() {
        for special in [[MISSION, LOCAL], [TRACKS, REPLAY], [MISSION, ATTACHED]] {
            assert_bound_once(&Vec::from_iter(special.into_iter().chain([PLAYBACK, VIEW]).flatten()));
        }
        assert_bound_once(&Vec::from_iter(MENU));
    }

    fn in_markdown<A>(table: &[Binding<A>]) -> String {
        let row =
            |row: &Binding<A>| format!("| `{}` | {} |\n", row.label, row.description.replace('|', "\\|"));
        table.iter().map(row).fold("| Key | Does |\n|---|---|\n".into(), |rows, row| rows + &row)
    }

    #[test]
    fn the_manual_lists_these_tables_and_no_others() {
        let manual = include_str!("../../../docs/commands.md");
        let listed = manual.split("\n\n").filter(|block| block.starts_with("| Key | Does |"));
        let listed = String::from_iter(listed.flat_map(|table| [table, "\n"]));
        let tables = String::from_iter(TABLES.map(in_markdown)) + &in_markdown(MENU);
        assert!(listed == tables, "docs/commands.md should list:\n{tables}");
    }
}
