//! The rules of the road for power-driven vessels in sight of each other: who keeps out of whose way.

/// Own ship's part in an encounter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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
}
