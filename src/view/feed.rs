//! The connection between a display and what it shows.

use std::sync::Arc;

use super::{Request, Snapshot};

/// Something for a console to show.
pub trait Feed {
    /// The same snapshot until there is something new. `None` if the feed has broken down.
    fn latest(&mut self) -> Option<Arc<Snapshot>>;

    /// Never waits. A request that means nothing to this feed does nothing.
    fn send(&mut self, request: Request);
}
