//! The missions of `missions/`, with their charts and tracks, which are compiled into the program.

/// A mission that is compiled into the program.
pub struct BundledMission {
    pub name: &'static str,
    pub text: &'static str,
}

impl BundledMission {
    /// The comment on the mission's first line.
    pub fn description(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

macro_rules! missions {
    ($($name:literal),*) => { &[$(BundledMission { name: $name, text: include_str!(concat!("../../missions/", $name, ".toml")) }),*] };
}

macro_rules! files {
    ($($path:literal),*) => { &[$(($path, include_str!(concat!("../../missions/", $path)))),*] };
}

/// Every bundled mission. The demo comes first.
pub const BUNDLED_MISSIONS: &[BundledMission] = missions! {
    "demo", "paper-1", "paper-2", "paper-3", "zigzag", "new-york", "fleet", "transit", "field",
    "deck-nimitz", "deck-random", "deck-head-on", "deck-circle", "deck-lane",
    "deck-paper-obstacles", "deck-paper-trap", "deck-paper-turns",
    "imazu-01", "imazu-02", "imazu-03", "imazu-04", "imazu-05", "imazu-06", "imazu-07", "imazu-08",
    "imazu-09", "imazu-10", "imazu-11", "imazu-12", "imazu-13", "imazu-14", "imazu-15", "imazu-16",
    "imazu-17", "imazu-18", "imazu-19", "imazu-20", "imazu-21", "imazu-22"
};

/// The mission that `consort new` writes.
pub const STARTER_MISSION: &str = include_str!("starter.toml");

/// The path below `missions/` and the content of each file that a bundled mission names.
const FILES: &[(&str, &str)] =
    files!["charts/shengsi.geojson", "charts/new-york.geojson", "tracks/doris-moran.csv"];

/// The content of the bundled file at `path`.
pub fn file(path: &str) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| *name == path).map(|&(_, text)| text)
}
