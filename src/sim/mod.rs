#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Success,
    Timeout,
    Collision,
    Grounding,
    NoRoute,
    Aborted,
}
impl Outcome {
    pub fn name(self) -> &'static str {
        ["success", "timeout", "collision", "grounding", "no_route", "aborted"][self as usize]
    }
}
