//! What own ship could come near, and which of it calls for action now.

use super::blocked::blocked_arcs;
use super::encounters::Encounters;
use super::reefs::half_extents;
use super::risk::{Caution, FORESIGHT, Threat};
use super::track::Track;
use super::{Obstacle, Situation};
use crate::geometry::{Metres, Pose, Seconds, Sector};

/// The stand-on ship may act this many horizons before the conflict if the other is close, and must at the other.
const MAY_ACT: f64 = 0.55;
const MUST_ACT: f64 = 0.25;
/// A detour does not end with a conflict nearer than this many horizons, or another would begin at once.
const STAY_OUT: f64 = 1.25;
/// The target is left to the planner until a collision with her is this many turning radii away.
const LAST_MOMENT: f64 = 3.0;

pub struct Lookout<'a> {
    /// The first `blockers` of them are in the way, the soonest first.
    pub threats: Vec<Threat<'a>>,
    pub blockers: usize,
}

impl<'a> Lookout<'a> {
    pub fn keep(situation: &Situation<'a>, encounters: &mut Encounters, in_detour: bool) -> Self {
        let Situation { own, path, goal, vessel, .. } = *situation;
        let mut threats = threats(situation);
        let until = FORESIGHT * threats.iter().map(|threat| threat.horizon).fold(0.0, f64::max);
        let from = |pose| goal.way_from(own, pose, own.state.speed(), 0.0..until, vessel).track;
        let intended =
            if path.len() > 1 { goal.way_along(own, path, until, vessel) } else { from(own.state.pose()) };
        encounters.follow(situation, &intended, &mut threats, in_detour);

        // A new plan turns from where she is, and may or may not come back to the straight line from there.
        let straight =
            in_detour.then(|| from(Pose { position: own.state.position, heading: situation.goal_bearing() }));
        let rank = |threat| {
            let times = [&intended]
                .into_iter()
                .chain(&straight)
                .filter_map(|track| blocks(situation, &threat, track, in_detour));
            (times.fold(f64::INFINITY, f64::min), threat)
        };
        let mut ranked: Vec<_> = threats.into_iter().map(rank).collect();
        ranked.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        Self {
            blockers: ranked.partition_point(|(time, _)| time.is_finite()),
            threats: ranked.into_iter().map(|(_, threat)| threat).collect(),
        }
    }

    /// For display: the choice of a manoeuvre does not rest on them.
    pub fn blocked_arcs(&self, situation: &Situation) -> Vec<Sector> {
        let soon =
            self.threats.iter().filter(|threat| is_within_reach(situation, threat.obstacle, threat.horizon));
        soon.flat_map(|threat| blocked_arcs(situation, threat.obstacle)).collect()
    }
}

fn threats<'a>(situation: &Situation<'a>) -> Vec<Threat<'a>> {
    let threat = |(obstacle, half_extent): (&'a Obstacle, Metres)| {
        let horizon = situation.settings.horizon(obstacle.safe_radius() + half_extent);
        is_within_reach(situation, obstacle, FORESIGHT * horizon)
            .then(|| Threat::new(situation, obstacle, horizon))
    };
    situation.obstacles.iter().zip(half_extents(situation.obstacles)).filter_map(threat).collect()
}

/// Whether any course could bring own ship into her zones within `time`.
fn is_within_reach(situation: &Situation, obstacle: &Obstacle, time: Seconds) -> bool {
    let gap =
        obstacle.position.distance(situation.own.state.position) - obstacle.outline.half_length.length();
    gap - obstacle.safe_radius() < (situation.vessel.cruise + obstacle.velocity.length()) * time
}

/// How soon `threat` is in the way of `track`, if that calls for action now.
fn blocks(situation: &Situation, threat: &Threat, track: &Track, in_detour: bool) -> Option<Seconds> {
    let Situation { own, vessel, settings, .. } = *situation;
    if threat.obstacle.planned_round {
        let last_moment = LAST_MOMENT * vessel.turn_radius / own.state.speed().max(vessel.cruise / 2.0);
        return threat.objection(track, Caution::Least).filter(|&time| time < last_moment);
    }
    let time = threat.objection(track, if in_detour { Caution::ToEnd } else { Caution::ToBegin })?;
    let horizons = match threat.role {
        _ if in_detour => STAY_OUT,
        Some(role) if role.stands_on() => {
            let [_, may_act] = settings.stages(threat.obstacle.outline.length());
            if threat.distance_at(own.state.position, 0.0) < may_act { MAY_ACT } else { MUST_ACT }
        }
        _ => 1.0,
    };
    (time < horizons * threat.horizon).then_some(time)
}
