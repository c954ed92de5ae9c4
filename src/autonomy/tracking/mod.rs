//! Estimates the position and motion of other vessels from their reports.
//!
//! `table` holds a [`Contact`] for each vessel, and drops those that fall silent. For each report, `contact` updates
//! the vessel's Kalman filter (`kalman`), decides whether the vessel is moving, and passes its course to the turn
//! detector (`turn`). `uncertainty` says how far a contact may be from her dead-reckoned position.

mod contact;
mod kalman;
mod table;
mod turn;
mod uncertainty;

pub use contact::Contact;
pub use table::{CONTACT_LOST_AFTER, ContactTable, LOST_CONTACT_SHOWN_FOR};
