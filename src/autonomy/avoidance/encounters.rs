//! Which rule holds with each vessel: fixed when the risk first appears, and kept until she is past and clear.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::risk::{Caution, FORESIGHT, Threat};
use super::track::Track;
use super::{Obstacle, Situation};
use crate::geometry::{Angle, Seconds};
use crate::vessel::{Aspect, ContactId, Role};

/// An encounter is classed this many of its horizons ahead, a little before there is anything to do about it.
const NOTICE: f64 = 1.3;

#[derive(Debug, Clone, Copy)]
struct Encounter {
    role: Role,
    horizon: Seconds,
    /// The course on which own ship was to meet her.
    course: Angle,
    /// She has been in the way during the present detour.
    is_engaged: bool,
}

impl Encounter {
    /// It is judged on the leg where it will happen, which need not be the one that own ship is on.
    fn foresee(situation: &Situation, threat: &Threat, intended: &Track) -> Option<Self> {
        let (obstacle, conflict) = (threat.obstacle, threat.conflict(intended, Caution::ToBegin)?);
        let leg = conflict.leg;
        // One that closes slowly is looked at for longer, so that action still comes at a good range.
        let [rules_apply, _] = situation.settings.stages(obstacle.outline.length());
        let longest = FORESIGHT * threat.horizon;
        let horizon = (rules_apply / leg.velocity.distance(obstacle.velocity)).clamp(threat.horizon, longest);
        if !Obstacle::is_making_way(leg.velocity.length()) || conflict.time > longest.min(NOTICE * horizon) {
            return None;
        }
        let (offset, course) =
            (obstacle.position - (leg.from - leg.velocity * leg.start), Angle::of(leg.velocity));
        let role = Aspect::new(offset, course, Angle::of(obstacle.velocity)).role();
        Some(Self {
            role,
            horizon: if role.stands_on() { threat.horizon } else { horizon },
            course,
            is_engaged: false,
        })
    }

    fn bind(&self, threat: &mut Threat) {
        threat.enter(self.role, self.horizon);
        threat.is_engaged |= self.is_engaged;
        // A route may turn as it likes, so this holds only once own ship has left hers for this vessel.
        if self.is_engaged && self.role == Role::StandOn {
            threat.forbid_port_of(self.course);
        }
    }
}

#[derive(Debug, Default)]
pub struct Encounters {
    current: BTreeMap<ContactId, Encounter>,
    /// Those that began in the last decision.
    pub new: Vec<(Arc<str>, Role)>,
}

impl Encounters {
    pub fn role(&self, id: ContactId) -> Option<Role> {
        self.current.get(&id).map(|encounter| encounter.role)
    }

    /// Ends those that are over, begins those that are due, and gives each threat her rule.
    pub fn follow(
        &mut self,
        situation: &Situation,
        intended: &Track,
        threats: &mut [Threat],
        in_detour: bool,
    ) {
        self.new.clear();
        let earlier = std::mem::take(&mut self.current);
        for threat in threats.iter_mut().filter(|threat| situation.rules_hold_with(threat.obstacle)) {
            let obstacle = threat.obstacle;
            let known = earlier.get(&obstacle.id).copied();
            let Some(mut encounter) = known.or_else(|| Encounter::foresee(situation, threat, intended))
            else {
                continue;
            };
            encounter.is_engaged &= in_detour;
            encounter.bind(threat);
            if known.is_none() {
                self.new.push((obstacle.name.clone(), encounter.role));
            } else if is_past_and_clear(situation, threat, intended) {
                *threat = Threat::new(situation, obstacle, threat.usual_horizon);
                continue;
            }
            self.current.insert(obstacle.id, encounter);
        }
    }

    /// Notes that a detour is on account of `threat`.
    pub fn engage(&mut self, threat: &mut Threat) {
        threat.is_engaged = true;
        if let Some(encounter) = self.current.get_mut(&threat.obstacle.id) {
            encounter.is_engaged = true;
            encounter.bind(threat);
        }
    }
}

fn is_past_and_clear(situation: &Situation, threat: &Threat, intended: &Track) -> bool {
    let (own, obstacle) = (&situation.own.state, threat.obstacle);
    (obstacle.position - own.position).dot(obstacle.velocity - own.velocity()) >= 0.0
        && threat.distance_at(own.position, 0.0) > threat.radius(Caution::ToEnd)
        && threat.objection(intended, Caution::ToEnd).is_none()
}
