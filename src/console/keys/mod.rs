//! The key bindings: the defaults in [`table`], and the user's own in [`rebinding`].

mod binding;
mod lookup;
mod rebinding;
mod table;

pub use self::lookup::{action, bindings, for_layer, hints};
pub use self::rebinding::Rebindings;
pub use self::table::{ACKNOWLEDGE, MENU};
