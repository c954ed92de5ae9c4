//! Threat assessment: finds the obstacles that own ship could come near, and which of them need action now.

use super::clusters::cluster_half_extents;
use super::encounters::EncounterTable;
use super::guidance::RouteGeometry;
use super::manoeuvre::Order;
use super::rollout::Rollout;
use super::threat::{ConflictThreshold, LOOK_AHEAD_HORIZONS, Threat};
use crate::autonomy::avoidance::blocked_arcs::blocked_arcs;
use crate::autonomy::avoidance::trajectory::Trajectory;
use crate::autonomy::avoidance::{Obstacle, Situation};
use crate::geometry::{Metres, Seconds, Sector};

/// As the stand-on vessel, own ship acts this many horizons before a conflict if the contact is within the range at
/// which Rule 17 allows it.
const MAY_ACT_HORIZONS: f64 = 0.55;
/// As the stand-on vessel, own ship acts this many horizons before a conflict at any range.
const MUST_ACT_HORIZONS: f64 = 0.25;
/// During a detour, a conflict must be allowed for if it is less than this many horizons ahead. Otherwise another
/// detour would begin as soon as this one ends.
const IN_DETOUR_HORIZONS: f64 = 1.25;
/// Clusters are formed from the obstacles that are within this many horizons.
const CLUSTER_HORIZONS: f64 = 6.0;
/// The route planner is trusted to avoid the target until its forbidden zone is this many turning radii ahead.
const LAST_MOMENT_TURN_RADII: f64 = 3.0;

/// The obstacles that matter in one decision.
pub struct ThreatAssessment<'a> {
    /// The threats that block own ship's way come first, in order of time.
    pub threats: Vec<Threat<'a>>,
    /// The number of threats that block the way.
    pub blocker_count: usize,
    /// Own ship's trajectory if she avoids nothing.
    pub intended: Trajectory,
}

impl<'a> ThreatAssessment<'a> {
    /// Checks own ship's intended trajectory against each obstacle, and updates `encounters`.
    pub fn new(
        situation: &Situation<'a>,
        route: &RouteGeometry,
        encounters: &mut EncounterTable,
        in_detour: bool,
    ) -> Self {
        let Situation { own, path, goal, vessel, .. } = *situation;
        let mut threats = threats_within_reach(situation);
        let until = LOOK_AHEAD_HORIZONS * threats.iter().map(|threat| threat.horizon).fold(0.0, f64::max);
        let intended = if path.len() > 1 {
            goal.planned_trajectory(own, path, until, vessel)
        } else {
            let mut rollout = Rollout::new(situation, route, &[]);
            rollout.begin(Order::RESUME);
            rollout.run_until(until);
            rollout.trajectory
        };
        encounters.update(situation, &intended, &mut threats, in_detour);

        let rank = |threat| {
            (blocking_time(situation, &threat, &intended, in_detour).unwrap_or(f64::INFINITY), threat)
        };
        let mut ranked: Vec<_> = threats.into_iter().map(rank).collect();
        ranked.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        Self {
            blocker_count: ranked.partition_point(|(time, _)| time.is_finite()),
            threats: ranked.into_iter().map(|(_, threat)| threat).collect(),
            intended,
        }
    }

    /// The blocked headings, for display only. The search does not use them.
    pub fn blocked_arcs(&self, situation: &Situation) -> Vec<Sector> {
        let nearby =
            self.threats.iter().filter(|threat| is_within_reach(situation, threat.obstacle, threat.horizon));
        nearby.flat_map(|threat| blocked_arcs(situation, threat.obstacle)).collect()
    }
}

fn threats_within_reach<'a>(situation: &Situation<'a>) -> Vec<Threat<'a>> {
    // A cluster that is near may reach this far. Leaving out the rest saves most of the work in a harbour.
    let is_near = |obstacle: &&Obstacle| {
        is_within_reach(
            situation,
            obstacle,
            CLUSTER_HORIZONS
                * situation.settings.horizon(obstacle.zones.safe + obstacle.outline.half_length.length()),
        )
    };
    let nearby = Vec::from_iter(situation.obstacles.iter().filter(is_near));
    let threat = |(obstacle, half_extent): (&'a Obstacle, Metres)| {
        let safe = obstacle.unwidened_zones.unwrap_or(obstacle.zones).safe;
        let horizon = situation.settings.horizon(safe + half_extent);
        is_within_reach(situation, obstacle, LOOK_AHEAD_HORIZONS * horizon).then(|| {
            let mut threat = Threat::new(situation, obstacle, horizon, half_extent);
            if situation.follows_legs && !obstacle.is_moving() {
                threat.horizon =
                    horizon.min(time_to_step_aside(situation, obstacle.zones.warning, half_extent));
            }
            threat
        })
    };
    nearby.iter().copied().zip(cluster_half_extents(&nearby)).filter_map(threat).collect()
}

/// The least time before a fixed obstacle's warning zone at which own ship can leave her line, at 45°.
fn time_to_step_aside(situation: &Situation, warning_radius: Metres, half_extent: Metres) -> Seconds {
    let vessel = situation.vessel;
    let run = 0.6 * warning_radius
        + 2.0 * half_extent
        + vessel.turn_radius
        + vessel.joining_look_ahead(vessel.cruise_speed);
    run / vessel.cruise_speed
}

/// Whether any course could bring own ship into the obstacle's zones within `time`.
fn is_within_reach(situation: &Situation, obstacle: &Obstacle, time: Seconds) -> bool {
    let gap =
        obstacle.position.distance(situation.own.state.position) - obstacle.outline.half_length.length();
    gap - obstacle.zones.safe < (situation.vessel.cruise_speed + obstacle.velocity.length()) * time
}

/// The time until `threat` blocks `trajectory`, or `None` if it needs no action yet.
fn blocking_time(
    situation: &Situation,
    threat: &Threat,
    trajectory: &Trajectory,
    in_detour: bool,
) -> Option<Seconds> {
    let Situation { own, vessel, settings, .. } = *situation;
    if threat.obstacle.is_avoided_by_plan {
        let last_moment =
            LAST_MOMENT_TURN_RADII * vessel.turn_radius / own.state.speed().max(vessel.cruise_speed / 2.0);
        return threat
            .first_violation(trajectory, ConflictThreshold::Forbidden)
            .filter(|&time| time < last_moment && !situation.is_path_clear_of_target);
    }
    let (threshold, horizons) = match threat.duties.role {
        Some(role) if role.stands_on() && !threat.is_engaged => {
            let may_act = settings.colregs_ranges(threat.obstacle.outline.length()).stand_on_may_act;
            let is_near = threat.distance_at(own.state.position, 0.0) < may_act;
            (ConflictThreshold::StandOn, if is_near { MAY_ACT_HORIZONS } else { MUST_ACT_HORIZONS })
        }
        _ => (ConflictThreshold::Warning, if in_detour { IN_DETOUR_HORIZONS } else { 1.0 }),
    };
    let time = threat.first_violation(trajectory, threshold)?;
    (time < horizons * threat.horizon).then_some(time)
}
