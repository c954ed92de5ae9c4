//! Own ship's COLREGs role towards each vessel. It is set when the risk of collision first appears, and kept until
//! the vessel is past and clear.

use std::collections::BTreeMap;

use super::rules::{Basis, Duties};
use super::threat::{ConflictThreshold, LOOK_AHEAD_HORIZONS, Threat};
use crate::autonomy::avoidance::trajectory::Trajectory;
use crate::autonomy::avoidance::{NewEncounter, Obstacle, Situation};
use crate::geometry::{Angle, Seconds};
use crate::vessel::{Aspect, ContactId, Role, is_making_way};

#[derive(Debug, Clone, Copy)]
struct Encounter {
    role: Role,
    basis: Basis,
    horizon: Seconds,
    /// Own ship's course on the leg where the conflict was predicted.
    course: Angle,
    /// Whether own ship has allowed for the contact in the present detour.
    is_engaged: bool,
}

impl Encounter {
    /// Classifies the encounter with `threat`, if it is near enough. The role is judged on the leg of `intended`
    /// where the conflict occurs, which may not be own ship's present leg.
    fn predict(situation: &Situation, threat: &Threat, intended: &Trajectory) -> Option<Self> {
        let obstacle = threat.obstacle;
        let conflict = threat.conflict(intended, ConflictThreshold::Warning)?;
        let leg = conflict.leg;
        // A contact that closes slowly gets a longer horizon, so that own ship still acts at a good range.
        let rules_apply = situation.settings.colregs_ranges(obstacle.outline.length()).rules_apply;
        let max_horizon = LOOK_AHEAD_HORIZONS * threat.horizon;
        let horizon =
            (rules_apply / leg.velocity.distance(obstacle.velocity)).clamp(threat.horizon, max_horizon);
        if !is_making_way(leg.velocity.length()) || conflict.time > max_horizon {
            return None;
        }
        let offset = obstacle.position - (leg.from - leg.velocity * leg.start_time);
        let course = Angle::of(leg.velocity);
        let (role, basis) =
            classify(situation, obstacle, Aspect::new(offset, course, Angle::of(obstacle.velocity)));
        let horizon = if role.stands_on() || !obstacle.has_sea_room() { threat.horizon } else { horizon };
        Some(Self { role, basis, horizon, course, is_engaged: false })
    }

    /// Whether the contact has come in sight before own ship has acted, so that other rules apply.
    fn is_outdated(&self, situation: &Situation, obstacle: &Obstacle) -> bool {
        matches!(self.basis, Basis::RestrictedVisibility(_))
            && !self.is_engaged
            && situation.is_in_sight(obstacle)
    }

    fn apply_to(&self, threat: &mut Threat) {
        let course_to_keep = self.is_engaged.then_some(self.course);
        threat.duties = Duties::in_encounter(threat.obstacle, self.role, self.basis, course_to_keep);
        threat.horizon = self.horizon;
        threat.is_engaged |= self.is_engaged;
    }
}

/// Own ship's role, and the rule that gives it. Own ship is taken to be a power-driven vessel.
fn classify(situation: &Situation, obstacle: &Obstacle, aspect: Aspect) -> (Role, Basis) {
    let role = aspect.role();
    let is_in_sight = situation.is_in_sight(obstacle);
    match obstacle.passage() {
        Some(passage) if passage.is_oncoming => (Role::HeadOn, Basis::NarrowChannel),
        Some(passage) if passage.is_ahead => (Role::Overtaking, Basis::NarrowChannel),
        Some(_) if is_in_sight => (Role::Overtaken, Basis::NarrowChannel),
        // No vessel stands on in restricted visibility.
        _ if !is_in_sight => (
            if role.stands_on() { Role::GiveWay } else { role },
            Basis::RestrictedVisibility(aspect.bearing_of_contact),
        ),
        // Rule 13 overrides Rule 18, so any vessel that overtakes own ship keeps clear.
        _ if obstacle.has_precedence && matches!(role, Role::StandOn | Role::GiveWay | Role::HeadOn) => {
            (Role::GiveWay, Basis::Precedence)
        }
        _ => (role, Basis::InSight),
    }
}

/// The COLREGs encounters that are in progress.
#[derive(Debug, Default)]
pub struct EncounterTable {
    current: BTreeMap<ContactId, Encounter>,
    /// The encounters that have begun and are not yet in a decision.
    pub begun: Vec<NewEncounter>,
}

impl EncounterTable {
    pub fn role(&self, id: ContactId) -> Option<Role> {
        self.current.get(&id).map(|encounter| encounter.role)
    }

    /// Ends the encounters that are over, begins new ones, and gives each threat its duties.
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
            let known =
                previous.get(&obstacle.id).copied().filter(|known| !known.is_outdated(situation, obstacle));
            let Some(mut encounter) = known.or_else(|| Encounter::predict(situation, threat, intended))
            else {
                continue;
            };
            encounter.is_engaged &= in_detour;
            encounter.apply_to(threat);
            if known.is_none() {
                let rule = match encounter.basis {
                    Basis::InSight => None,
                    Basis::NarrowChannel => Some("in a narrow channel (Rule 9)"),
                    Basis::Precedence => Some("the contact has precedence (Rule 18)"),
                    Basis::RestrictedVisibility(_) => Some("the contact is not in sight (Rule 19)"),
                };
                self.begun.push(NewEncounter { name: obstacle.name.clone(), role: encounter.role, rule });
            } else if is_past_and_clear(situation, threat, intended) {
                *threat = Threat::new(situation, obstacle, threat.base_horizon, threat.cluster_extent);
                continue;
            }
            self.current.insert(obstacle.id, encounter);
        }
    }

    /// Records that own ship's detour must allow for `threat`.
    pub fn engage(&mut self, threat: &mut Threat) {
        threat.is_engaged = true;
        if let Some(encounter) = self.current.get_mut(&threat.obstacle.id) {
            encounter.is_engaged = true;
            encounter.apply_to(threat);
        }
    }
}

/// Whether the range is opening, own ship is outside the warning zone, and `intended` stays clear of the contact.
fn is_past_and_clear(situation: &Situation, threat: &Threat, intended: &Trajectory) -> bool {
    let own = &situation.own.state;
    let obstacle = threat.obstacle;
    let offset = obstacle.position - own.position;
    // A vessel that is still to port may close again when own ship returns to her course and speed.
    let is_to_port =
        threat.duties.course_to_keep().is_some_and(|course| offset.dot(course.starboard()) < 0.0);
    let must_still_stand_clear =
        threat.duties.role == Some(Role::StandOn) && is_to_port && obstacle.has_sea_room();
    !must_still_stand_clear
        && offset.dot(obstacle.velocity - own.velocity()) >= 0.0
        && threat.distance_at(own.position, 0.0) > threat.radius(ConflictThreshold::Warning)
        && threat.first_violation(intended, ConflictThreshold::Warning).is_none()
        && (!threat.is_engaged || threat.cost(intended.legs()).total() == 0.0)
}
