//! What runs in time: missions, replays, and the link between a served mission and its consoles.

mod alarms;
mod deck_orders;
mod deck_work;
mod journal;
mod links;
mod logbook;
mod pace;
mod player;
mod prelude;
mod records;
pub mod remote;
mod run;
mod sailing;
mod script;
mod session;
mod summary;
mod timings;
mod verify;
mod worker;

use std::sync::Arc;

pub use logbook::Logbook;
pub use pace::SPEEDS;
pub use player::{Footage, Player};
pub use prelude::Prelude;
pub use records::{LogTo, Records};
pub use run::Run;
pub use summary::{Summary, milliseconds};
pub use verify::{Verdict, verify};
pub use worker::plan_once;

use crate::snapshot::{Request, Snapshot};

/// Something for a console to show.
pub trait Feed {
    /// The same snapshot until there is something new. `None` if the feed has broken down.
    fn latest(&mut self) -> Option<Arc<Snapshot>>;

    /// Never waits. A request that means nothing to this feed does nothing.
    fn send(&mut self, request: Request);
}
