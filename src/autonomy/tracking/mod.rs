//! Estimates the position and motion of other vessels from their reports.

mod contact;
mod filter;
mod table;
mod turn;

pub use contact::Contact;
pub use table::{ContactTable, LOST_AFTER, SHOWN_FOR};
