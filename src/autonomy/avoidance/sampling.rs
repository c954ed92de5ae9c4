//! The default profile's advice to the machine: which manoeuvre to make, and how long to keep to it.

use super::encounters::Encounters;
use super::lookout::Lookout;
use super::risk::Threat;
use super::search::{Manoeuvre, cheapest};
use super::trial::CLEARANCES;
use super::{Decision, Detour, LocalPlanner, Proposal, Situation};
use crate::autonomy::station::has_way_out;
use crate::geometry::Seconds;
use crate::vessel::{ContactId, Role};

/// A manoeuvre, and what it was chosen for.
#[derive(Debug, Clone, Copy)]
struct Choice {
    manoeuvre: Manoeuvre,
    cause: ContactId,
}

#[derive(Debug, Default)]
pub struct SamplingPlanner {
    encounters: Encounters,
    held: Option<Choice>,
    advised: Option<Choice>,
    /// The mission time before which the present detour does not end.
    see_through: Seconds,
    /// The least time that the present or last detour was given, and when she was last on one.
    least_time: Seconds,
    last_on_detour: Option<Seconds>,
}

impl LocalPlanner for SamplingPlanner {
    fn decide(&mut self, situation: &Situation, detour: Option<&Detour>) -> Decision {
        self.held = self.held.filter(|_| detour.is_some());
        self.last_on_detour = detour.map(|_| situation.own.time).or(self.last_on_detour);
        let lookout = Lookout::keep(situation, &mut self.encounters, detour.is_some());
        let blocked = lookout.blocked_arcs(situation);
        let proposal = self.propose(situation, detour, lookout);
        Decision { proposal, detour_heading: None, blocked, new_encounters: self.encounters.new.clone() }
    }

    fn commit(&mut self) {
        self.held = self.advised.take();
    }

    fn role(&self, id: ContactId) -> Option<Role> {
        self.encounters.role(id)
    }

    fn makes_distinct_alterations(&self) -> bool {
        true
    }
}

impl SamplingPlanner {
    /// `None` if the way is clear.
    fn propose(
        &mut self,
        situation: &Situation,
        detour: Option<&Detour>,
        lookout: Lookout,
    ) -> Option<Proposal> {
        let Lookout { mut threats, blockers } = lookout;
        let cause =
            self.held.and_then(|held| threats.iter().position(|threat| threat.obstacle.id == held.cause));
        let committed = cause.filter(|&index| index < blockers);
        if blockers == 0 {
            threats.swap(0, cause.filter(|_| self.must_go_on(situation))?);
        }
        threats[..blockers.max(1)].iter_mut().for_each(|threat| self.encounters.engage(threat));

        let held = self.held.map(|held| held.manoeuvre);
        let best = cheapest(situation, &threats, held, committed.is_some())?;
        if detour.is_none() {
            self.begin(situation, &threats[0], &best);
        }
        let left = held.filter(|held| (held.heading, held.speed) != (best.heading, best.speed));
        let cause = threats[committed.filter(|_| left.is_none()).unwrap_or(0)].obstacle;
        self.advised = Some(Choice { manoeuvre: best, cause: cause.id });
        if held.is_some() && left.is_none() {
            self.held = self.advised;
        }

        let (own, goal) = (situation.own, situation.goal_bearing());
        let is_nearer_goal = left.map(|left| best.heading.apart(goal) < left.heading.apart(goal));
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

    /// Settles how long a detour that begins now lasts at the least.
    fn begin(&mut self, situation: &Situation, cause: &Threat, manoeuvre: &Manoeuvre) {
        let (now, shortest) = (situation.own.time, 2.0 * situation.vessel.characteristics.response);
        // A plan that is in the way at once is not the return that was foreseen, so the next is asked for later.
        let is_relapse = self.last_on_detour.is_some_and(|then| now - then < shortest);
        self.least_time =
            if is_relapse { (2.0 * self.least_time).min(cause.horizon / 2.0) } else { shortest };
        // An alteration that is given up half made tells the other vessel nothing.
        self.see_through = (now + self.least_time).max(cause.role.map_or(now, |_| manoeuvre.steady_at));
    }

    /// Whether a detour goes on although nothing is in the way. It does not hand back a ship with no room to turn.
    fn must_go_on(&self, situation: &Situation) -> bool {
        let Situation { own, waters, vessel, .. } = *situation;
        let is_hemmed_in =
            || !has_way_out(own.state.pose(), waters, vessel, CLEARANCES[1] * waters.clearance());
        own.time < self.see_through
            || (self.held.is_some_and(|held| !held.manoeuvre.is_last_resort) && is_hemmed_in())
    }
}

/// The buffer lies somewhat beyond where she means to turn back, so that as a rule the way clears first.
fn detour_for(situation: &Situation, manoeuvre: &Manoeuvre) -> Detour {
    let Manoeuvre { heading, speed, end, is_last_resort, .. } = *manoeuvre;
    let least = situation.settings.buffer;
    let beyond = (least - (end - situation.own.state.position).dot(heading.unit())).max(least / 2.0);
    Detour { buffer: end + heading.unit() * beyond, heading, speed, is_last_resort }
}
