//! Local collision avoidance: it leaves the planned path to keep clear of contacts, and then returns to it.
//!
//! "The paper" in this module is the avoidance paper that `docs/methods.md` cites.
//!
//! The engine asks for a decision twice a second:
//!
//! 1. The engine builds a [`Situation`]: own ship, each contact as an [`Obstacle`], and the [`DetourGoal`].
//! 2. [`AvoidanceFsm`] passes it to a [`LocalPlanner`], whose [`Decision`] proposes a [`Detour`] if the way is blocked.
//! 3. The state machine starts, replaces or ends the detour. While there is one, the engine steers by it.
//!
//! **To change how own ship avoids contacts, edit `sequence/`.** To add a local planner, implement
//! [`LocalPlanner`] and select it in [`Profile::local_planner`](super::Profile::local_planner).
//!
//! | File | Job |
//! |---|---|
//! | `planner`, `situation` | The interface of a local planner: its trait, its output and its input |
//! | `fsm` | The paper's state machine, which every local planner runs under |
//! | `sequence/` | [`SequencePlanner`], the default |
//! | `paper` | [`BlockedArcPlanner`], the paper's method |
//! | `obstacle`, `settings` | Contacts with their zones, and the sizes of the zones |
//! | `confined` | The zones and the predicted track of a contact in a narrow channel |
//! | `goal` | The route or the station that a detour returns to |
//! | `trajectory` | A predicted track as straight legs |
//! | `blocked_arcs` | The headings that lead into an obstacle's zones |

mod blocked_arcs;
mod confined;
mod fsm;
mod goal;
mod obstacle;
mod paper;
mod planner;
mod sequence;
mod settings;
mod situation;
mod trajectory;

pub use fsm::{AvoidanceFsm, AvoidanceTransition};
pub use goal::{DetourGoal, RouteEnd, RoutePoint, is_visible};
pub use obstacle::Obstacle;
pub use paper::BlockedArcPlanner;
pub use planner::{Decision, Detour, LocalPlanner, NewEncounter, Proposal};
pub use sequence::SequencePlanner;
pub use settings::AvoidanceSettings;
pub use situation::Situation;
