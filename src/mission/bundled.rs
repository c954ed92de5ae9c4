//! The missions in `missions/`, and their files, compiled in.

pub struct Bundled {
    pub name: &'static str,
    pub text: &'static str,
}

impl Bundled {
    /// The comment on the mission's first line.
    pub fn description(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

macro_rules! missions {
    ($($name:literal),*) => { &[$(Bundled { name: $name, text: include_str!(concat!("../../missions/", $name, ".toml")) }),*] };
}

macro_rules! files {
    ($($path:literal),*) => { &[$(($path, include_str!(concat!("../../missions/", $path)))),*] };
}

/// The demo comes first.
pub const BUNDLED: &[Bundled] = missions! {
    "demo", "paper-1", "paper-2", "paper-3", "zigzag", "new-york", "fleet", "transit", "field",
    "deck-nimitz", "deck-random", "deck-head-on", "deck-circle", "deck-lane",
    "deck-paper-obstacles", "deck-paper-trap", "deck-paper-turns",
    "imazu-01", "imazu-02", "imazu-03", "imazu-04", "imazu-05", "imazu-06", "imazu-07", "imazu-08",
    "imazu-09", "imazu-10", "imazu-11", "imazu-12", "imazu-13", "imazu-14", "imazu-15", "imazu-16",
    "imazu-17", "imazu-18", "imazu-19", "imazu-20", "imazu-21", "imazu-22"
};

/// What `consort new` writes.
pub const STARTER: &str = include_str!("starter.toml");

const FILES: &[(&str, &str)] =
    files!["charts/shengsi.geojson", "charts/new-york.geojson", "tracks/doris-moran.csv"];

pub fn file(path: &str) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| *name == path).map(|&(_, text)| text)
}
