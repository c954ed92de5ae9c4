//! The terminal console.
//!
//! ```text
//! key ─► action ─► ConsoleState ─► panes ─► terminal
//!          │                         ▲
//!          └─ request ─► Feed ─ snapshot
//! ```
//!
//! The table in [`keys`] gives each key an [`action`]. [`dispatch`] applies the action to the [`state`], or returns
//! a request for [`main_loop`] to send to the feed. The [`panes`] then draw the state and the newest snapshot, and
//! change neither. The state does not use the panes or any other drawing code.
//!
//! Nothing here waits for the terminal. While the terminal is behind, frames are dropped.

mod action;
mod chart;
mod command_line;
mod command_usage;
mod deck_placement;
mod dispatch;
mod effect;
#[cfg(test)]
mod fixture;
mod format;
mod frame_pacer;
mod help_pages;
mod keys;
mod layer;
mod layout;
mod main_loop;
mod panes;
mod projection;
mod prompt;
mod screen;
mod side_pane;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

pub use self::effect::Exit;
pub use self::main_loop::{Console, DisplayOptions};
pub use self::panes::menu::MenuEntry;
pub use self::theme::Theme;
