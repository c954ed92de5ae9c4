//! Hybrid A*'s analytic expansion: the curves that may lead from a node directly to the goal.

use super::rollout::{PathGoal, PathRollout, SLOW_SPEED_SHARE, SLOW_STATION_SPEED};
use crate::autonomy::station::StationTrack;
use crate::geometry::{DubinsCurve, Pose, Seconds};
use crate::vessel::{TimedState, VesselModel};

/// The curves that join the station use this share of the turning radius. If own ship turns wider than the curve it
/// does no harm, because the station's track continues beyond it.
const FINAL_TURN_RADIUS_SHARE: f64 = 0.92;

/// An analytic expansion of Hybrid A*: a Dubins curve from a node that may lead directly to the goal.
#[derive(Debug, Clone, Copy)]
pub struct AnalyticExpansion {
    pub curve: DubinsCurve,
    /// The estimated mission time of arrival.
    pub arrival: Seconds,
    /// How long own ship goes slowly at first, to let the target pass.
    pub wait: Seconds,
}

impl PathRollout<'_> {
    /// The candidate curves from `from` to `goal`, in order of arrival. They are not checked against land or the
    /// target. The search for curves to a station stops at the mission time `deadline`.
    pub fn analytic_expansions(
        &self,
        from: &TimedState,
        goal: PathGoal,
        wait: Seconds,
        deadline: Seconds,
    ) -> Vec<AnalyticExpansion> {
        let VesselModel { turn_radius, cruise_speed, .. } = *self.vessel;
        // Own ship holds her heading until the rudder takes effect.
        let pose =
            from.state.pose().advanced(from.state.speed() * self.vessel.characteristics.response_time, 0.0);
        let curves = match goal {
            PathGoal::Pose(end) => DubinsCurve::between(pose, end, turn_radius),
            PathGoal::Point { position, .. } => DubinsCurve::towards(pose, position, turn_radius),
            PathGoal::Station(track) => return self.station_expansions(from, pose, track, wait, deadline),
        };
        curves
            .into_iter()
            .take(2)
            .map(|curve| AnalyticExpansion {
                curve,
                arrival: from.time + curve.length() / cruise_speed,
                wait: 0.0,
            })
            .collect()
    }

    /// The candidate curves to a station. Each joins the station's track just astern of where the station will be
    /// when own ship arrives.
    fn station_expansions(
        &self,
        from: &TimedState,
        pose: Pose,
        track: &StationTrack,
        wait: Seconds,
        deadline: Seconds,
    ) -> Vec<AnalyticExpansion> {
        let delay = (1.0 - SLOW_SPEED_SHARE) * wait;
        let VesselModel { turn_radius, cruise_speed, .. } = *self.vessel;
        let station_speed = track.motion.speed;
        // Own ship can settle on the track of a moving station while she follows it. A stopped station needs a
        // longer straight run in.
        let default_run_in = (turn_radius - 30.0 * station_speed).max(0.15 * turn_radius);
        let braking_delay = (cruise_speed - station_speed).max(0.0).powi(2)
            / (2.0 * self.vessel.deceleration(station_speed.midpoint(cruise_speed)) * cruise_speed);

        let Some(earliest_meeting) = track.meeting_time(pose.position, from.time, cruise_speed, delay) else {
            return Vec::new();
        };
        let stride = 0.3 * turn_radius / station_speed.max(0.05 * cruise_speed);
        let mut time = from.time + earliest_meeting;
        let mut candidates = Vec::new();
        for _ in 0..30 {
            if time + braking_delay >= deadline {
                break;
            }
            let run_in = default_run_in
                * if station_speed < SLOW_STATION_SPEED {
                    [1.0, 0.3, 3.0][candidates.len() / 2]
                } else {
                    1.0
                };
            let curves = DubinsCurve::between(
                pose,
                track.pose_at(time).advanced(-run_in, 0.0),
                FINAL_TURN_RADIUS_SHARE * turn_radius,
            );
            let arrival = |curve: &DubinsCurve| from.time + delay + (curve.length() + run_in) / cruise_speed;
            let lateness = arrival(&curves[0]) - time;
            if lateness <= stride {
                if track.can_be_taken(time, self.waters, self.vessel, self.waters.clearance()) {
                    candidates.extend(curves.iter().take(2).map(|&curve| AnalyticExpansion {
                        curve,
                        arrival: arrival(&curve).max(time) + braking_delay,
                        wait,
                    }));
                }
                // A later meeting may be clear of land and the target when the earliest is not.
                if candidates.len() >= 6 {
                    break;
                }
                time += 3.0 * stride;
            } else {
                // The step is limited. This curve may be late only because it makes a full loop, and a slightly
                // later meeting may need no loop.
                time += lateness.min(2.0 * stride + (time - from.time - earliest_meeting) / 2.0);
            }
        }
        candidates.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
        candidates
    }

    /// A quick check of points along the curve against land. It rejects most bad candidates without simulating them.
    pub fn looks_clear(&self, candidate: &AnalyticExpansion) -> bool {
        let length = candidate.curve.length();
        let trace = candidate.curve.traced();
        let pieces = (2.0 * length / self.vessel.turn_radius).ceil().clamp(1.0, 200.0);
        (1..=pieces as u32).all(|piece| {
            let point = trace.pose_at(length * f64::from(piece) / pieces).position;
            self.waters.is_clear(point, 0.9 * self.margin_at(point))
        })
    }
}
