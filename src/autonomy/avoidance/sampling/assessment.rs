//! Threat assessment: finds the obstacles that own ship could come near, and which of them need action now.

use super::clusters::cluster_half_extents;
use super::encounters::EncounterTable;
use super::threat::{ConflictThreshold, LOOK_AHEAD_HORIZONS, Threat};
use crate::autonomy::avoidance::blocked_arcs::blocked_arcs;
use crate::autonomy::avoidance::trajectory::Trajectory;
use crate::autonomy::avoidance::{Obstacle, Situation};
use crate::geometry::{Metres, Pose, Seconds, Sector};

/// As the stand-on vessel, own ship acts this many horizons before a conflict if the contact is within the range at
/// which Rule 17 allows it.
const MAY_ACT_HORIZONS: f64 = 0.55;
/// As the stand-on vessel, own ship acts this many horizons before a conflict at any range.
const MUST_ACT_HORIZONS: f64 = 0.25;
/// A detour does not end while a conflict is less than this many horizons ahead, because another would begin at
/// once.
const END_DETOUR_HORIZONS: f64 = 1.25;
/// The route planner is trusted to avoid the target until its forbidden zone is this many turning radii ahead.
const LAST_MOMENT_TURN_RADII: f64 = 3.0;

/// The obstacles that matter in one decision.
pub struct ThreatAssessment<'a> {
    /// The threats that block own ship's way come first, in order of time.
    pub threats: Vec<Threat<'a>>,
    /// The number of threats that block the way.
    pub blocker_count: usize,
}

impl<'a> ThreatAssessment<'a> {
    /// Checks own ship's intended trajectory against each obstacle, and updates `encounters`.
    pub fn new(situation: &Situation<'a>, encounters: &mut EncounterTable, in_detour: bool) -> Self {
        let Situation { own, path, goal, vessel, .. } = *situation;
        let mut threats = threats_within_reach(situation);
        let until = LOOK_AHEAD_HORIZONS * threats.iter().map(|threat| threat.horizon).fold(0.0, f64::max);
        let return_from =
            |pose| goal.return_path(own, pose, own.state.speed(), 0.0..until, vessel).trajectory;
        let intended = if path.len() > 1 {
            goal.planned_trajectory(own, path, until, vessel)
        } else {
            return_from(own.state.pose())
        };
        encounters.update(situation, &intended, &mut threats, in_detour);

        // The plan that is made after a detour may follow the straight line from here to the goal. So during a
        // detour that line is checked as well as `intended`, which includes the turn.
        let straight = in_detour
            .then(|| return_from(Pose { position: own.state.position, heading: situation.goal_bearing() }));
        let rank = |threat| {
            let times = [&intended]
                .into_iter()
                .chain(&straight)
                .filter_map(|trajectory| blocking_time(situation, &threat, trajectory, in_detour));
            (times.fold(f64::INFINITY, f64::min), threat)
        };
        let mut ranked: Vec<_> = threats.into_iter().map(rank).collect();
        ranked.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        Self {
            blocker_count: ranked.partition_point(|(time, _)| time.is_finite()),
            threats: ranked.into_iter().map(|(_, threat)| threat).collect(),
        }
    }

    /// The blocked headings, for display only. The sampling planner does not use them.
    pub fn blocked_arcs(&self, situation: &Situation) -> Vec<Sector> {
        let nearby =
            self.threats.iter().filter(|threat| is_within_reach(situation, threat.obstacle, threat.horizon));
        nearby.flat_map(|threat| blocked_arcs(situation, threat.obstacle)).collect()
    }
}

fn threats_within_reach<'a>(situation: &Situation<'a>) -> Vec<Threat<'a>> {
    let threat = |(obstacle, half_extent): (&'a Obstacle, Metres)| {
        let horizon = situation.settings.horizon(obstacle.zones.safe + half_extent);
        is_within_reach(situation, obstacle, LOOK_AHEAD_HORIZONS * horizon)
            .then(|| Threat::new(situation, obstacle, horizon))
    };
    situation.obstacles.iter().zip(cluster_half_extents(situation.obstacles)).filter_map(threat).collect()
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
    let time = threat.first_violation(
        trajectory,
        if in_detour { ConflictThreshold::EndDetour } else { ConflictThreshold::BeginDetour },
    )?;
    let horizons = match threat.role {
        _ if in_detour => END_DETOUR_HORIZONS,
        Some(role) if role.stands_on() => {
            let may_act = settings.colregs_ranges(threat.obstacle.outline.length()).stand_on_may_act;
            if threat.distance_at(own.state.position, 0.0) < may_act {
                MAY_ACT_HORIZONS
            } else {
                MUST_ACT_HORIZONS
            }
        }
        _ => 1.0,
    };
    (time < horizons * threat.horizon).then_some(time)
}
