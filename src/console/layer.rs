//! The layers of the chart that the user can show or hide.

/// One switchable layer of lines on the chart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    Raw,
    Route,
    Path,
    Searched,
    Trails,
    Zones,
    Blocked,
}

impl Layer {
    pub const ALL: [Self; 7] =
        [Self::Raw, Self::Route, Self::Path, Self::Searched, Self::Trails, Self::Zones, Self::Blocked];

    pub fn name(self) -> &'static str {
        match self {
            Self::Raw => "raw A* route",
            Self::Route => "simplified route",
            Self::Path => "refined path",
            Self::Searched => "searched cells",
            Self::Trails => "trails",
            Self::Zones => "risk zones",
            Self::Blocked => "blocked headings",
        }
    }
}
