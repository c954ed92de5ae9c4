//! Classifies an encounter under the COLREGs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{NavStatus, ShipType};
use crate::geometry::{Angle, MetresPerSecond, Vector};

/// Two vessels are head-on if each is within this angle of the other's bow. Rule 14 gives no number, and says to
/// assume head-on when in doubt. MOOS-IvP also uses 12°.
const HEAD_ON: Angle = Angle::from_degrees(12.0);
/// Rule 13: a vessel is overtaking if it comes up from more than 22.5° abaft the other's beam.
const OVERTAKING: Angle = Angle::from_degrees(112.5);

/// A fishing vessel that is faster than this, about 6 kn, is taken to be on passage and not fishing.
const MAX_WORKING_SPEED: MetresPerSecond = 3.1;

/// Whether Rule 18 makes a power-driven vessel keep out of the way of this one. Her reported `status` decides. A
/// small vessel's transponder sends none, so her type and `speed` decide instead.
pub fn has_precedence(
    status: Option<NavStatus>,
    ship_type: Option<ShipType>,
    speed: MetresPerSecond,
) -> bool {
    match (status, ship_type) {
        // A vessel that is moving with one of these may be dragging her anchor, or adrift.
        (Some(NavStatus::Anchored | NavStatus::Moored | NavStatus::Aground), _) => {
            speed < MAX_WORKING_SPEED / 3.0
        }
        (Some(status), _) => status != NavStatus::Power,
        (None, Some(ShipType::Sailing)) => true,
        (None, Some(ShipType::Fishing | ShipType::Dredger | ShipType::Diving | ShipType::Towing)) => {
            speed < MAX_WORKING_SPEED
        }
        (None, _) => false,
    }
}

/// The relative bearings of own ship and a contact from each other, each clockwise from the observer's bow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Aspect {
    /// The bearing of own ship from the contact's bow.
    pub bearing_of_own_ship: Angle,
    /// The bearing of the contact from own ship's bow.
    pub bearing_of_contact: Angle,
}

impl Aspect {
    /// `offset` is the vector from own ship to the contact.
    pub fn new(offset: Vector, own_course: Angle, contact_course: Angle) -> Self {
        Self {
            bearing_of_own_ship: contact_course.turn_to(Angle::of(-offset)),
            bearing_of_contact: own_course.turn_to(Angle::of(offset)),
        }
    }

    /// Own ship's role, assuming that the vessels are closing with a risk of collision.
    pub fn role(self) -> Role {
        let Self { bearing_of_own_ship, bearing_of_contact } = self;
        if bearing_of_own_ship.abs() > OVERTAKING {
            Role::Overtaking
        } else if bearing_of_contact.abs() > OVERTAKING {
            Role::Overtaken
        } else if bearing_of_own_ship.abs() < HEAD_ON && bearing_of_contact.abs() < HEAD_ON {
            Role::HeadOn
        } else if bearing_of_contact > Angle::ZERO || bearing_of_contact > bearing_of_own_ship {
            // If each vessel has the other on its port bow, the one that is seen further from the bow gives way.
            Role::GiveWay
        } else {
            Role::StandOn
        }
    }
}

/// Own ship's role in an encounter under the COLREGs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    /// Rule 14: both vessels turn to starboard.
    HeadOn,
    /// Rule 15: the contact is crossing from starboard.
    GiveWay,
    /// Rule 17: the contact is crossing from port.
    StandOn,
    /// Rule 13: own ship is overtaking the contact.
    Overtaking,
    /// Rule 17: the contact is overtaking own ship.
    Overtaken,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::HeadOn => "head-on",
            Self::GiveWay => "give way",
            Self::StandOn => "stand on",
            Self::Overtaking => "overtaking",
            Self::Overtaken => "overtaken",
        }
    }

    /// Whether own ship must keep its course and speed.
    pub fn stands_on(self) -> bool {
        matches!(self, Self::StandOn | Self::Overtaken)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn role(bearing: f64, contact_course: f64) -> Role {
        Aspect::new(Angle::from_degrees(bearing).unit(), Angle::ZERO, Angle::from_degrees(contact_course))
            .role()
    }

    #[test]
    fn each_rule_has_its_sector() {
        assert_eq!([role(3.0, 186.0), role(-5.0, 172.0)], [Role::HeadOn; 2]);
        assert_eq!([role(45.0, 270.0), role(110.0, 340.0), role(-2.0, 250.0)], [Role::GiveWay; 3]);
        assert_eq!([role(-45.0, 90.0), role(-110.0, 20.0)], [Role::StandOn; 2]);
        assert_eq!([role(0.0, 0.0), role(50.0, 345.0)], [Role::Overtaking; 2]);
        assert_eq!([role(115.0, 345.0), role(-170.0, 5.0)], [Role::Overtaken; 2]);
    }

    #[test]
    fn two_vessels_never_both_stand_on() {
        for (bearing, course) in
            (0..72).flat_map(|b| (0..72).map(move |c| (f64::from(b) * 5.0 + 0.1, f64::from(c) * 5.0 + 0.3)))
        {
            let own_role = role(bearing, course);
            let contact_role = role(bearing + 180.0 - course, -course);
            assert!(!(own_role.stands_on() && contact_role.stands_on()), "{bearing} {course}");
        }
    }
}
