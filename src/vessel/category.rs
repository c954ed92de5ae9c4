//! What kind of vessel a contact is, and what she reports that she is doing.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The type of a ship, in the groups that AIS gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ShipType {
    Fishing,
    Towing,
    Dredger,
    Diving,
    Military,
    Sailing,
    Pleasure,
    HighSpeed,
    Pilot,
    Rescue,
    Tug,
    Passenger,
    Cargo,
    Tanker,
}

impl ShipType {
    /// Converts the AIS code for the type of ship and cargo. A code outside these groups gives `None`.
    pub fn from_ais_code(code: u8) -> Option<Self> {
        Some(match code {
            30 => Self::Fishing,
            31 | 32 => Self::Towing,
            33 => Self::Dredger,
            34 => Self::Diving,
            35 => Self::Military,
            36 => Self::Sailing,
            37 => Self::Pleasure,
            40..=49 => Self::HighSpeed,
            50 => Self::Pilot,
            51 => Self::Rescue,
            52 => Self::Tug,
            60..=69 => Self::Passenger,
            70..=79 => Self::Cargo,
            80..=89 => Self::Tanker,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Fishing => "fishing",
            Self::Towing => "towing",
            Self::Dredger => "dredger",
            Self::Diving => "diving",
            Self::Military => "military",
            Self::Sailing => "sailing",
            Self::Pleasure => "pleasure",
            Self::HighSpeed => "high-speed",
            Self::Pilot => "pilot",
            Self::Rescue => "rescue",
            Self::Tug => "tug",
            Self::Passenger => "passenger",
            Self::Cargo => "cargo",
            Self::Tanker => "tanker",
        }
    }
}

/// The navigational status that a vessel reports. Her crew sets it by hand, so it is often out of date.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum NavStatus {
    // The variants are in the order of their AIS codes, from 0.
    Power,
    Anchored,
    NotUnderCommand,
    Restricted,
    Constrained,
    Moored,
    Aground,
    Fishing,
    Sailing,
}

impl NavStatus {
    /// Converts an AIS code. The codes from 9 up are reserved, regional or undefined, and give `None`.
    pub fn from_ais_code(code: u8) -> Option<Self> {
        use NavStatus::*;
        [Power, Anchored, NotUnderCommand, Restricted, Constrained, Moored, Aground, Fishing, Sailing]
            .get(usize::from(code))
            .copied()
    }

    pub fn ais_code(self) -> u8 {
        self as u8
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Power => "under power",
            Self::Anchored => "anchored",
            Self::NotUnderCommand => "not under command",
            Self::Restricted => "restricted",
            Self::Constrained => "constrained",
            Self::Moored => "moored",
            Self::Aground => "aground",
            Self::Fishing => "fishing",
            Self::Sailing => "sailing",
        }
    }
}
