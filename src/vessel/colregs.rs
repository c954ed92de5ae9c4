//! The rules of the road for power-driven vessels in sight of each other: who keeps out of whose way.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::{Angle, Vector};

/// Within this of each other's bow two vessels are head-on. In doubt Rule 14 applies, so it is generous.
const HEAD_ON: Angle = Angle::from_degrees(12.0);
/// Rule 13: two points abaft the beam.
const OVERTAKING: Angle = Angle::from_degrees(112.5);

/// How two vessels see each other, clockwise from the bow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Aspect {
    /// Own ship's bearing from her bow.
    pub alpha: Angle,
    /// Her bearing from own bow.
    pub beta: Angle,
}

impl Aspect {
    /// `offset` leads from own ship to her.
    pub fn new(offset: Vector, own_course: Angle, her_course: Angle) -> Self {
        Self { alpha: her_course.turn_to(Angle::of(-offset)), beta: own_course.turn_to(Angle::of(offset)) }
    }

    /// For vessels that are closing with a risk of collision.
    pub fn role(self) -> Role {
        let Self { alpha, beta } = self;
        if alpha.abs() > OVERTAKING {
            Role::Overtaking
        } else if beta.abs() > OVERTAKING {
            Role::Overtaken
        } else if alpha.abs() < HEAD_ON && beta.abs() < HEAD_ON {
            Role::HeadOn
        } else if beta > Angle::ZERO || beta > alpha {
            // With each on the port bow of the other, the one that is seen on the broader bearing gives way.
            Role::GiveWay
        } else {
            Role::StandOn
        }
    }
}

/// Own ship's part in an encounter.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    /// Rule 14: both turn to starboard.
    HeadOn,
    /// Rule 15: the other is crossing from starboard.
    GiveWay,
    /// Rule 17: the other is crossing from port.
    StandOn,
    /// Rule 13.
    Overtaking,
    /// Rule 17: the other is coming up from astern.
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

    pub fn stands_on(self) -> bool {
        matches!(self, Self::StandOn | Self::Overtaken)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn role(bearing: f64, her_course: f64) -> Role {
        Aspect::new(Angle::from_degrees(bearing).unit(), Angle::ZERO, Angle::from_degrees(her_course)).role()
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
            let (ours, hers) = (role(bearing, course), role(bearing + 180.0 - course, -course));
            assert!(!(ours.stands_on() && hers.stands_on()), "{bearing} {course}");
        }
    }
}
