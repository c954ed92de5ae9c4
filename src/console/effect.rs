//! What the main loop must do after a key has been handled.

use crate::tick::Tick;
use crate::view::FeedRequest;

/// The work that remains for the main loop once a key has changed the console's state.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Nothing,
    /// Draw a frame, sending only what has changed.
    Redraw,
    Send(FeedRequest),
    /// Clear the terminal and send a whole frame.
    Repaint,
    /// Suspend the program to the shell.
    Suspend,
    Leave(Exit),
}

/// Why the console stopped showing a feed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Quit,
    /// The user wants to start a simulation from this tick of a replay.
    TakeOver(Tick),
    /// The user wants to run the mission again from its start.
    Restart,
}
