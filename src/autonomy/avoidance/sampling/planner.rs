//! The sampling planner's decision: which manoeuvre to propose, and how long a detour must last.

use super::assessment::ThreatAssessment;
use super::encounters::EncounterTable;
use super::search::{Manoeuvre, cheapest_manoeuvre};
use super::threat::Threat;
use crate::autonomy::avoidance::rollout::CLEARANCE_SHARES;
use crate::autonomy::avoidance::{Decision, Detour, LocalPlanner, Proposal, Situation};
use crate::autonomy::sea_room::has_room_to_turn;
use crate::geometry::Seconds;
use crate::vessel::{ContactId, Role};

/// A manoeuvre, and the contact that it was chosen to avoid.
#[derive(Debug, Clone, Copy)]
struct ChosenManoeuvre {
    manoeuvre: Manoeuvre,
    cause: ContactId,
}

/// The default local planner. It rolls out many headings and speeds with own ship's model, and takes the cheapest.
#[derive(Debug, Default)]
pub struct SamplingPlanner {
    encounters: EncounterTable,
    /// The manoeuvre that own ship is making.
    current: Option<ChosenManoeuvre>,
    /// The manoeuvre that was last proposed. It becomes `current` when the state machine takes it.
    proposed: Option<ChosenManoeuvre>,
    /// The mission time before which the present detour does not end.
    earliest_end: Seconds,
    /// The minimum duration of the present or the last detour.
    min_duration: Seconds,
    /// The mission time of the last decision at which own ship was on a detour.
    last_detour_time: Option<Seconds>,
}

impl LocalPlanner for SamplingPlanner {
    fn decide(&mut self, situation: &Situation, detour: Option<&Detour>) -> Decision {
        self.current = self.current.filter(|_| detour.is_some());
        self.last_detour_time = detour.map(|_| situation.own.time).or(self.last_detour_time);
        let assessment = ThreatAssessment::new(situation, &mut self.encounters, detour.is_some());
        let blocked = assessment.blocked_arcs(situation);
        let proposal = self.propose(situation, detour, assessment);
        let new_encounters = std::mem::take(&mut self.encounters.begun);
        Decision { proposal, detour_heading: None, blocked, new_encounters }
    }

    fn commit(&mut self) {
        self.current = self.proposed.take();
    }

    fn role(&self, id: ContactId) -> Option<Role> {
        self.encounters.role(id)
    }

    fn makes_distinct_alterations(&self) -> bool {
        true
    }
}

impl SamplingPlanner {
    /// Proposes the cheapest manoeuvre. Returns `None` if the way is clear and any detour may end.
    fn propose(
        &mut self,
        situation: &Situation,
        detour: Option<&Detour>,
        assessment: ThreatAssessment,
    ) -> Option<Proposal> {
        let ThreatAssessment { mut threats, blocker_count } = assessment;
        let cause_index = self
            .current
            .and_then(|current| threats.iter().position(|threat| threat.obstacle.id == current.cause));
        let blocking_cause = cause_index.filter(|&index| index < blocker_count);
        if blocker_count == 0 {
            // Nothing blocks the way. If the detour must continue, the contact that caused it stays engaged.
            threats.swap(0, cause_index.filter(|_| self.must_continue(situation))?);
        }
        for threat in &mut threats[..blocker_count.max(1)] {
            self.encounters.engage(threat);
        }

        let current = self.current.map(|current| current.manoeuvre);
        let best = cheapest_manoeuvre(situation, &threats, current, blocking_cause.is_some())?;
        if detour.is_none() {
            self.set_earliest_end(situation, &threats[0], &best);
        }
        let abandoned =
            current.filter(|current| (current.heading, current.speed) != (best.heading, best.speed));
        let cause = threats[blocking_cause.filter(|_| abandoned.is_none()).unwrap_or(0)].obstacle;
        self.proposed = Some(ChosenManoeuvre { manoeuvre: best, cause: cause.id });
        if current.is_some() && abandoned.is_none() {
            self.current = self.proposed;
        }

        let own = situation.own;
        let goal = situation.goal_bearing();
        let is_nearer_goal =
            abandoned.map(|abandoned| best.heading.abs_diff(goal) < abandoned.heading.abs_diff(goal));
        let is_past_buffer =
            |detour: &Detour| (detour.buffer - own.state.position).dot(detour.heading.unit()) < 0.0;
        Some(Proposal {
            blocker: cause.name.clone(),
            best: detour_for(situation, &best),
            at_buffer: own.time >= best.steady_at && detour.is_some_and(is_past_buffer),
            best_differs: is_nearer_goal == Some(false),
            best_is_nearer_goal: is_nearer_goal == Some(true),
        })
    }

    /// Sets the earliest end of a detour that begins now.
    fn set_earliest_end(&mut self, situation: &Situation, cause: &Threat, manoeuvre: &Manoeuvre) {
        let now = situation.own.time;
        let default_duration = 2.0 * situation.vessel.characteristics.response_time;
        // If the plan made after the last detour is blocked at once, it differs from the estimated return path. This
        // detour then lasts longer, so that the next plan starts from a better position.
        let is_repeat = self.last_detour_time.is_some_and(|time| now - time < default_duration);
        self.min_duration =
            if is_repeat { (2.0 * self.min_duration).min(cause.horizon / 2.0) } else { default_duration };
        // In a COLREGs encounter own ship finishes her turn, because half a turn does not show her intention.
        self.earliest_end = (now + self.min_duration).max(cause.role.map_or(now, |_| manoeuvre.steady_at));
    }

    /// Whether the detour must continue although nothing blocks the way: it is too soon to end, or own ship has no
    /// room to turn.
    fn must_continue(&self, situation: &Situation) -> bool {
        let Situation { own, waters, vessel, .. } = *situation;
        let lacks_room_to_turn =
            || !has_room_to_turn(own.state.pose(), waters, vessel, CLEARANCE_SHARES[1] * waters.clearance());
        own.time < self.earliest_end
            || (self.current.is_some_and(|current| !current.manoeuvre.is_last_resort) && lacks_room_to_turn())
    }
}

/// Converts a manoeuvre to a detour. The buffer waypoint is placed beyond the point where own ship expects to turn
/// back, so that the way normally clears before she reaches it.
fn detour_for(situation: &Situation, manoeuvre: &Manoeuvre) -> Detour {
    let Manoeuvre { heading, speed, turn_back_point, is_last_resort, .. } = *manoeuvre;
    let min_distance = situation.settings.buffer_distance;
    let beyond = (min_distance - (turn_back_point - situation.own.state.position).dot(heading.unit()))
        .max(min_distance / 2.0);
    Detour { buffer: turn_back_point + heading.unit() * beyond, heading, speed, is_last_resort }
}
