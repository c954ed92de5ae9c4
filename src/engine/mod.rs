#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Info,
    Warning,
    Alarm,
}
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Planning,
    Approach,
    Keeping,
    Transit,
    Waiting,
    Arrived,
}
impl Phase {
    pub fn name(self) -> &'static str {
        ["PLANNING", "APPROACH", "KEEPING", "TRANSIT", "WAITING", "ARRIVED"][self as usize]
    }
}
