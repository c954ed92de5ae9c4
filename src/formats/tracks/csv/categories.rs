//! Reads a ship's type and navigational status from a cell. NOAA gives their AIS codes, and the Danish Maritime
//! Authority gives words.

use super::cells::parse_number;
use crate::vessel::{NavStatus, ShipType};

/// How the words for each type begin.
const SHIP_TYPES: [(&str, ShipType); 14] = [
    ("fishing", ShipType::Fishing),
    ("towing", ShipType::Towing),
    ("dredg", ShipType::Dredger),
    ("diving", ShipType::Diving),
    ("military", ShipType::Military),
    ("sailing", ShipType::Sailing),
    ("pleasure", ShipType::Pleasure),
    ("hsc", ShipType::HighSpeed),
    ("pilot", ShipType::Pilot),
    ("sar", ShipType::Rescue),
    ("tug", ShipType::Tug),
    ("passenger", ShipType::Passenger),
    ("cargo", ShipType::Cargo),
    ("tanker", ShipType::Tanker),
];
/// How the words for each status begin.
const STATUSES: [(&str, NavStatus); 10] = [
    ("under way using engine", NavStatus::Power),
    ("at anchor", NavStatus::Anchored),
    ("anchored", NavStatus::Anchored),
    ("not under command", NavStatus::NotUnderCommand),
    ("restricted", NavStatus::Restricted),
    ("constrained", NavStatus::Constrained),
    ("moored", NavStatus::Moored),
    ("aground", NavStatus::Aground),
    ("engaged in fishing", NavStatus::Fishing),
    ("under way sailing", NavStatus::Sailing),
];

pub fn parse_ship_type(text: &str) -> Option<ShipType> {
    parse(text, ShipType::from_ais_code, &SHIP_TYPES)
}

pub fn parse_nav_status(text: &str) -> Option<NavStatus> {
    parse(text, NavStatus::from_ais_code, &STATUSES)
}

fn parse<T: Copy>(text: &str, from_code: fn(u8) -> Option<T>, words: &[(&str, T)]) -> Option<T> {
    if text.bytes().next()?.is_ascii_digit() {
        return from_code(parse_number(text).filter(|code| code.fract() == 0.0)? as u8);
    }
    let begins_with =
        |word: &str| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    words.iter().find(|(word, _)| begins_with(word)).map(|&(_, value)| value)
}
