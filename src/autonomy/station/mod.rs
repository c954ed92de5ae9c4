//! Station keeping: own ship holds a position relative to the target.
//!
//! In each tick the engine turns the tracker's estimate of the target into a [`StationTrack`], which predicts the
//! station's motion. The route planner brings own ship near it, and the [`StationKeeper`] does the rest.
//!
//! | File | Job |
//! |---|---|
//! | `order` | The station as the mission gives it, and the test of whether own ship is on it |
//! | `range` | Opens the range when the target's position is uncertain, or her hull leaves no room |
//! | `prediction` | The station's motion, and where own ship can meet it |
//! | `keep_off` | The area round the target that own ship stays out of, and the ways round it |
//! | `control` | The control laws. **To change how own ship steers on station, edit this** |
//! | `wake` | The target's track, for a station astern to follow |
//! | `rollout` | Simulates a control law, and checks it against land and the target |
//! | `inputs`, `law_choice` | What station keeping knows, and the law that it chooses |
//! | `takeover` | Decides whether station keeping should take over from a plan |
//! | `keeper` | The state of station keeping. It decides when to stand off, and when to ask for a plan |

mod control;
mod inputs;
mod keep_off;
mod keeper;
mod law_choice;
mod order;
mod prediction;
mod range;
mod rollout;
mod takeover;
mod wake;

pub use inputs::KeepingInputs;
pub use keeper::{PlanNeeded, StandOff, StationKeeper};
pub use order::Station;
pub use prediction::{StationApproach, StationTrack};
pub use rollout::KEEPING_CLEARANCE_SHARE;
pub use takeover::should_take_over;
