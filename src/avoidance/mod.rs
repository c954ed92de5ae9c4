use crate::geometry::Angle;
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Start,
    ToGoal,
    ToBuffer,
    Resume,
    NewBuffer,
    Done,
}
impl State {
    pub const ALL: [Self; 6] =
        [Self::Start, Self::ToGoal, Self::ToBuffer, Self::Resume, Self::NewBuffer, Self::Done];
    pub fn code(self) -> &'static str {
        ["S0", "S1", "S2", "S3", "S4", "S5"][self as usize]
    }
    pub fn meaning(self) -> &'static str {
        ["start", "to goal", "to buffer", "resume", "new buffer", "done"][self as usize]
    }
}
/// From the least risk to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Zone {
    Clear,
    Safe,
    Warning,
    Forbidden,
    Obstacle,
}
impl Zone {
    pub fn name(self) -> &'static str {
        ["clear", "safe", "warning", "forbidden", "collision"][self as usize]
    }
}
/// The headings from `from` clockwise through `width`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BlockedArc {
    pub from: Angle,
    pub width: Angle,
}
