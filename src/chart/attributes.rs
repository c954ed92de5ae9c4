//! The kind, depth and name of a charted feature, and whether it is a hazard.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::Metres;

/// The kind of a charted feature. Where several overlap, the kind that is listed first is drawn and named.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FeatureKind {
    Wreck,
    Rock,
    Obstruction,
    Beacon,
    Buoy,
    Structure,
    #[default]
    Land,
    KeepOut,
    OutOfArea,
    Unsurveyed,
    DredgedArea,
    DepthArea,
}

impl FeatureKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Wreck => "wreck",
            Self::Rock => "rock",
            Self::Obstruction => "obstruction",
            Self::Beacon => "beacon",
            Self::Buoy => "buoy",
            Self::Structure => "structure",
            Self::Land => "land",
            Self::KeepOut => "keep-out area",
            Self::OutOfArea => "outside the operating area",
            Self::Unsurveyed => "unsurveyed area",
            Self::DredgedArea => "dredged area",
            Self::DepthArea => "depth area",
        }
    }

    /// Words for a message about a position inside a hazard of this kind, such as "on land".
    pub fn location_phrase(self) -> &'static str {
        match self {
            Self::Land => "on land",
            Self::Structure | Self::Beacon | Self::Buoy => "on a structure",
            Self::Wreck | Self::Rock | Self::Obstruction => "over a wreck, rock or obstruction",
            Self::KeepOut => "in a keep-out area",
            Self::OutOfArea => self.name(),
            Self::Unsurveyed => "in unsurveyed water",
            Self::DredgedArea | Self::DepthArea => {
                "in water too shallow for own.draft_m and own.under_keel_m"
            }
        }
    }

    /// Whether a feature of this kind is always above water.
    pub fn is_dry(self) -> bool {
        matches!(self, Self::Land | Self::Structure)
    }

    /// Whether this kind is a restriction that the mission sets, and not a charted hazard.
    pub fn is_restriction(self) -> bool {
        matches!(self, Self::KeepOut | Self::OutOfArea)
    }

    /// Whether a chart can give a depth for a feature of this kind.
    pub fn has_depth(self) -> bool {
        matches!(self, Self::Wreck | Self::Rock | Self::Obstruction | Self::DredgedArea | Self::DepthArea)
    }
}

/// Everything that is known about a charted feature except its geometry.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Attributes {
    pub kind: FeatureKind,
    /// The least depth below chart datum, if it is known. It is negative where the ground dries.
    pub depth: Option<Metres>,
    /// The name as the file or the mission gives it. It is not yet safe to print.
    pub name: Option<String>,
}

impl Attributes {
    /// Whether a vessel that needs `safe_depth` must avoid the feature. An unknown depth counts as too shallow. A
    /// buoy is never a hazard.
    pub fn is_hazard(&self, safe_depth: Metres) -> bool {
        self.kind != FeatureKind::Buoy && self.depth.is_none_or(|depth| depth < safe_depth)
    }
}

impl From<FeatureKind> for Attributes {
    fn from(kind: FeatureKind) -> Self {
        Self { kind, ..Self::default() }
    }
}

impl fmt::Display for Attributes {
    /// The name comes last, so that it is the part that is cut off in a narrow pane.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind.name())?;
        match self.depth {
            Some(depth) if depth < 0.0 => write!(f, ", dries {:.1} m", -depth)?,
            Some(depth) => write!(f, ", least depth {depth:.1} m")?,
            None if self.kind.has_depth() => f.write_str(", depth unknown")?,
            None => {}
        }
        if let Some(name) = &self.name {
            write!(f, ": {name}")?;
        }
        Ok(())
    }
}
