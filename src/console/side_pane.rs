//! The panes that share the column beside the chart.
//!
//! A new side pane needs a variant here, an arm in `panes::draw_sea_panes`, and a place in `layout::stack`.

use crate::view::Snapshot;

/// A pane that the user can select with Tab. On a short terminal only the selected one is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SidePane {
    State,
    Contacts,
    Timing,
    Links,
}

impl SidePane {
    pub fn name(self) -> &'static str {
        match self {
            Self::State => "State",
            Self::Contacts => "Contacts",
            Self::Timing => "Timing",
            Self::Links => "Links",
        }
    }

    /// The panes that have something to show, in tab order. The replay of a track file runs no autonomy and
    /// has no timings, so it has only the contacts.
    pub fn available(snapshot: &Snapshot) -> &'static [Self] {
        match (snapshot.timings.is_empty(), snapshot.links.is_empty()) {
            (true, _) => &[Self::Contacts],
            (false, true) => &[Self::State, Self::Contacts, Self::Timing],
            (false, false) => &[Self::State, Self::Contacts, Self::Timing, Self::Links],
        }
    }

    /// The pane that is reached by moving `steps` from this one in `available`, wrapping round. If this pane is not
    /// available, the steps are counted from the first.
    pub fn after(self, steps: isize, available: &[Self]) -> Self {
        let index = available.iter().position(|&pane| pane == self).unwrap_or(0);
        available[(index as isize + steps).rem_euclid(available.len() as isize) as usize]
    }
}
