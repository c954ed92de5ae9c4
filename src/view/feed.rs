//! The interface between a display and the mission that it shows.

use std::sync::Arc;

use super::{FeedRequest, Snapshot};

/// A source of snapshots that also takes requests: a running mission, a replay or a connection to a server.
pub trait Feed {
    /// Returns the newest snapshot, which is the same `Arc` until something changes. `None` means that the
    /// feed has failed.
    fn latest(&mut self) -> Option<Arc<Snapshot>>;

    /// Sends `request` without blocking. A feed ignores the requests that do not apply to it.
    fn send(&mut self, request: FeedRequest);
}
