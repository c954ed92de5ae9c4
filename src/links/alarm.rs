//! The faults of live links that raise an alarm.

use std::fmt;

use crate::mission::MAX_CONTACTS;

/// A fault of a source or of the autopilot link.
#[derive(Debug)]
pub enum LinkAlarm {
    /// The autopilot has disarmed itself, for this reason.
    Disarmed(String),
    /// The source with this index is down or silent. The text names it and gives the cause.
    Source(usize, String),
    /// The sources report more vessels than can be tracked.
    TooManyContacts,
}

impl fmt::Display for LinkAlarm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Disarmed(reason) => write!(f, "AUTOPILOT DISARMED, take the helm: {reason}"),
            Self::Source(_, cause) => write!(f, "source {cause}"),
            Self::TooManyContacts => {
                write!(f, "more than {MAX_CONTACTS} vessels are heard; new ones are not tracked")
            }
        }
    }
}
