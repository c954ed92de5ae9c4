//! Looks up the default bindings in the key tables.

use super::binding::Binding;
use super::table::{ATTACHED, LOCAL, MISSION, PLAYBACK, REPLAY, TRACKS, VIEW};
use crate::console::action::{Action, StateChange};
use crate::console::layer::Layer;
use crate::console::terminal::Key;
use crate::view::FeedMode;

/// Every table of actions, in the order in which the manual lists them.
const TABLES: [&[Binding<Action>]; 7] = [PLAYBACK, VIEW, MISSION, LOCAL, ATTACHED, REPLAY, TRACKS];

/// The bindings that apply in `mode`, in the order of the help and the footer: playback, the keys special to
/// `mode`, the view, and quitting.
pub fn bindings(mode: &FeedMode) -> Vec<&'static Binding<Action>> {
    let (extra, mode_keys) = match mode {
        FeedMode::Local => (MISSION, LOCAL),
        FeedMode::Replay(timeline) => (if timeline.is_track_file { TRACKS } else { &[] }, REPLAY),
        FeedMode::Attached(_) => (MISSION, ATTACHED),
    };
    let (quit, mode_keys) = mode_keys.split_last().expect("each table ends with quitting");

    [PLAYBACK, extra, mode_keys, VIEW].into_iter().flatten().chain([quit]).collect()
}

/// The footer's hints for the bindings whose actions are all available.
pub fn hints<'a, A: 'static>(
    table: impl IntoIterator<Item = &'a Binding<A>>,
    is_available: impl Fn(&A) -> bool,
) -> Vec<&'static str> {
    let available =
        table.into_iter().filter(|binding| binding.keys.iter().all(|(_, action)| is_available(action)));
    available.filter_map(|binding| binding.hint).collect()
}

/// The action that `table` gives to `key`.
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
        (Key::Char(key), Action::Change(StateChange::ToggleLayer(switched))) if switched == layer => {
            Some(key)
        }
        _ => None,
    })
}

/// The description of the default binding of `key`, in whichever table has it.
pub fn default_description(key: Key) -> Option<&'static str> {
    let mut bindings = TABLES.into_iter().flatten();
    bindings
        .find(|binding| binding.keys.iter().any(|(bound, _)| *bound == key))
        .map(|binding| binding.description)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::console::keys::MENU;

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
