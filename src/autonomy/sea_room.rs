//! The check that own ship has room to turn away from land, which station keeping and both kinds of planner use.

use crate::chart::Waters;
use crate::geometry::{Metres, Pose, Ray};
use crate::vessel::VesselModel;

/// Whether a vessel at `pose` has room to turn round, keeping `margin` from land, either here or further ahead. A
/// clear straight run of about six turning radii also counts.
pub fn has_room_to_turn(pose: Pose, waters: &Waters, vessel: &VesselModel, margin: Metres) -> bool {
    let radius = vessel.turn_radius;
    let line = Ray::from(pose);
    let abeam = line.ahead().perp() * radius;
    for step in 0..12 {
        let ahead = line.pose_after(radius * (0.4 + 0.5 * f64::from(step)), 0.0).position;
        if !waters.is_leg_clear(pose.position, ahead, margin) {
            return false;
        }
        if [ahead + abeam, ahead - abeam]
            .into_iter()
            .any(|centre| waters.is_clear(centre, radius + 0.9 * margin))
        {
            break;
        }
    }
    true
}
