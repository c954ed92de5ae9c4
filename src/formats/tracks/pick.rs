//! Reads one vessel of a file.

use std::io::{Read, Seek};

use super::{
    Dialect, ReadOptions, TrackError, TrackFilter, TrackSummary, VesselId, VesselTrack, read, survey,
};

#[derive(Debug, Clone, PartialEq)]
pub enum VesselSelector {
    /// The file's only vessel or, if it has none, own ship.
    Only,
    Mmsi(u32),
    /// In any letter case. `own` is own ship, and `radar 5` a radar target.
    Name(String),
}

/// The vessel, and the summary of the file with her alone kept.
pub fn read_one(
    mut file: impl Read + Seek,
    pick: &VesselSelector,
    dialect: Dialect,
) -> Result<(VesselTrack, TrackSummary), TrackError> {
    let mut options = ReadOptions { dialect, filter: TrackFilter::default() };
    let id = match pick {
        VesselSelector::Mmsi(mmsi) => VesselId::Mmsi(*mmsi),
        // A name may come long after her first position, so the file is read twice.
        VesselSelector::Only | VesselSelector::Name(_) => {
            let id = identify(&survey(&mut file, &options, |_| {})?, pick)?;
            file.rewind()?;
            id
        }
    };
    options.filter.vessel = Some(id.clone());
    let tracks = read(file, &options, |_| {})?;
    let own = tracks.own.filter(|own| own.id == id || id == VesselId::own());
    match own.or(tracks.vessels.into_iter().next()) {
        Some(vessel) => Ok((vessel, tracks.summary)),
        None => Err(match (tracks.summary.unreadable(), pick) {
            (Some(count), _) => TrackError::Unreadable(count),
            (None, VesselSelector::Only) => TrackError::NoPosition,
            (None, _) => TrackError::NoSuchVessel(id),
        }),
    }
}

fn identify(summary: &TrackSummary, pick: &VesselSelector) -> Result<VesselId, TrackError> {
    let VesselSelector::Name(name) = pick else {
        return match &summary.kept[..] {
            [] => Ok(VesselId::own()),
            [only] => Ok(only.id.clone()),
            many => Err(TrackError::ManyVessels(many.len())),
        };
    };
    let wanted = name.trim().to_lowercase();
    let is_wanted = |name: &str| name.to_lowercase() == wanted;
    let named: Vec<_> = (summary.kept.iter())
        .filter(|ship| is_wanted(&ship.id.to_string()) || ship.info.known_name().is_some_and(is_wanted))
        .collect();
    match named[..] {
        _ if wanted == "own" => Ok(VesselId::own()),
        [] => Ok(VesselId::Name(name.as_str().into())),
        [only] => Ok(only.id.clone()),
        [first, ..] => {
            Err(TrackError::SharedName { name: name.clone(), count: named.len(), example: first.id.clone() })
        }
    }
}
