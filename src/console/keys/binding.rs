//! The type of one row of the key table.

use crate::console::terminal::Key;

/// A group of related keys, each with its action. The group takes one line of the help.
pub struct Binding<A: 'static> {
    /// The keys, as the help and the manual name them.
    pub label: &'static str,
    pub description: &'static str,
    /// The text for the footer. Only the most used keys have one.
    pub(super) hint: Option<&'static str>,
    pub(super) keys: &'static [(Key, A)],
}
