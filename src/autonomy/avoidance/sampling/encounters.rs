//! Own ship's COLREGs role towards each vessel. It is set when the risk of collision first appears, and kept until
//! the vessel is past and clear.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::threat::{ConflictThreshold, LOOK_AHEAD_HORIZONS, Threat};
use crate::autonomy::avoidance::Situation;
use crate::autonomy::avoidance::trajectory::Trajectory;
use crate::geometry::{Angle, Seconds};
use crate::vessel::is_making_way;
use crate::vessel::{Aspect, ContactId, Role};

/// An encounter is classified this many horizons before the conflict, which is a little before own ship must act.
const CLASSIFY_HORIZONS: f64 = 1.3;

#[derive(Debug, Clone, Copy)]
struct Encounter {
    role: Role,
    horizon: Seconds,
    /// Own ship's course on the leg where the conflict was predicted.
    course: Angle,
    /// Whether the contact has blocked the way during the present detour.
    is_engaged: bool,
}

impl Encounter {
    /// Classifies the encounter with `threat`, if it is near enough. The role is judged on the leg of `intended`
    /// where the conflict occurs, which may not be own ship's present leg.
    fn predict(situation: &Situation, threat: &Threat, intended: &Trajectory) -> Option<Self> {
        let obstacle = threat.obstacle;
        let conflict = threat.conflict(intended, ConflictThreshold::BeginDetour)?;
        let leg = conflict.leg;
        // A contact that closes slowly gets a longer horizon, so that own ship still acts at a good range.
        let rules_apply = situation.settings.colregs_ranges(obstacle.outline.length()).rules_apply;
        let max_horizon = LOOK_AHEAD_HORIZONS * threat.horizon;
        let horizon =
            (rules_apply / leg.velocity.distance(obstacle.velocity)).clamp(threat.horizon, max_horizon);
        if !is_making_way(leg.velocity.length())
            || conflict.time > max_horizon.min(CLASSIFY_HORIZONS * horizon)
        {
            return None;
        }
        let offset = obstacle.position - (leg.from - leg.velocity * leg.start_time);
        let course = Angle::of(leg.velocity);
        let role = Aspect::new(offset, course, Angle::of(obstacle.velocity)).role();
        Some(Self {
            role,
            horizon: if role.stands_on() { threat.horizon } else { horizon },
            course,
            is_engaged: false,
        })
    }

    fn apply_to(&self, threat: &mut Threat) {
        threat.apply_rule(self.role, self.horizon);
        threat.is_engaged |= self.is_engaged;
        // The planned route may turn to port. Rule 17(c) is applied only after own ship has left the route
        // to avoid this contact.
        if self.is_engaged && self.role == Role::StandOn {
            threat.forbid_port_of(self.course);
        }
    }
}

/// The COLREGs encounters that are in progress.
#[derive(Debug, Default)]
pub struct EncounterTable {
    current: BTreeMap<ContactId, Encounter>,
    /// The encounters that have begun and are not yet in a decision: each contact's name, and own ship's role.
    pub begun: Vec<(Arc<str>, Role)>,
}

impl EncounterTable {
    pub fn role(&self, id: ContactId) -> Option<Role> {
        self.current.get(&id).map(|encounter| encounter.role)
    }

    /// Ends the encounters that are over, begins new ones, and applies the rule of each encounter to its threat.
    pub fn update(
        &mut self,
        situation: &Situation,
        intended: &Trajectory,
        threats: &mut [Threat],
        in_detour: bool,
    ) {
        let previous = std::mem::take(&mut self.current);
        for threat in threats.iter_mut().filter(|threat| situation.colregs_apply_to(threat.obstacle)) {
            let obstacle = threat.obstacle;
            let known = previous.get(&obstacle.id).copied();
            let Some(mut encounter) = known.or_else(|| Encounter::predict(situation, threat, intended))
            else {
                continue;
            };
            encounter.is_engaged &= in_detour;
            encounter.apply_to(threat);
            if known.is_none() {
                self.begun.push((obstacle.name.clone(), encounter.role));
            } else if is_past_and_clear(situation, threat, intended) {
                *threat = Threat::new(situation, obstacle, threat.base_horizon);
                continue;
            }
            self.current.insert(obstacle.id, encounter);
        }
    }

    /// Records that own ship is making a detour to avoid `threat`.
    pub fn engage(&mut self, threat: &mut Threat) {
        threat.is_engaged = true;
        if let Some(encounter) = self.current.get_mut(&threat.obstacle.id) {
            encounter.is_engaged = true;
            encounter.apply_to(threat);
        }
    }
}

/// Whether the range is opening, own ship is well outside the warning zone, and `intended` stays clear of the
/// contact.
fn is_past_and_clear(situation: &Situation, threat: &Threat, intended: &Trajectory) -> bool {
    let own = &situation.own.state;
    let obstacle = threat.obstacle;
    (obstacle.position - own.position).dot(obstacle.velocity - own.velocity()) >= 0.0
        && threat.distance_at(own.position, 0.0) > threat.radius(ConflictThreshold::EndDetour)
        && threat.first_violation(intended, ConflictThreshold::EndDetour).is_none()
}
