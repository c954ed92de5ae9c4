//! The station: the position that own ship must hold relative to the target.
//!
//! In each tick the engine turns the tracker's estimate of the target into a [`StationTrack`], which predicts the
//! station's motion (`prediction`). The route planner brings own ship to the station. From then on the controller in
//! `keeping` gives her rate of turn and speed. **To change station keeping, edit `keeping`.**

mod keeping;
mod prediction;

pub use prediction::{Station, StationApproach, StationTrack};
