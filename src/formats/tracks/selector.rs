//! Reads the track of one vessel from a file.

use std::io::{Read, Seek};

use super::{
    DecodeOptions, ReadOptions, TrackError, TrackFilter, TrackSummary, VesselId, VesselTrack, read,
    read_summary,
};

/// The user's choice of one vessel in a track file.
#[derive(Debug, Clone, PartialEq)]
pub enum VesselSelector {
    /// The file's only vessel or, if it has none, own ship.
    Only,
    Mmsi(u32),
    /// A name, in any letter case. `own` selects own ship, and `radar 5` selects a radar target.
    Name(String),
}

/// Returns the selected vessel's track, and the summary of the file with only that vessel kept.
pub fn read_one(
    mut file: impl Read + Seek,
    selector: &VesselSelector,
    decode_options: DecodeOptions,
) -> Result<(VesselTrack, TrackSummary), TrackError> {
    let mut options = ReadOptions { decoding: decode_options, filter: TrackFilter::default() };
    let id = match selector {
        VesselSelector::Mmsi(mmsi) => VesselId::Mmsi(*mmsi),
        // A vessel's name may come long after its first position, so the file is read twice.
        VesselSelector::Only | VesselSelector::Name(_) => {
            let id = identify(&read_summary(&mut file, &options, |_| {})?, selector)?;
            file.rewind()?;
            id
        }
    };
    options.filter.vessel = Some(id.clone());
    let tracks = read(file, &options, |_| {})?;
    let own = tracks.own.filter(|own| own.id == id || id == VesselId::own());
    match own.or(tracks.vessels.into_iter().next()) {
        Some(vessel) => Ok((vessel, tracks.summary)),
        None => Err(match (tracks.summary.fault_if_unreadable(), selector) {
            (Some(count), _) => TrackError::Unreadable(count),
            (None, VesselSelector::Only) => TrackError::NoPosition,
            (None, _) => TrackError::NoSuchVessel(id),
        }),
    }
}

/// Finds the identity of the vessel that is selected by name, or as the only one.
fn identify(summary: &TrackSummary, selector: &VesselSelector) -> Result<VesselId, TrackError> {
    let VesselSelector::Name(name) = selector else {
        return match &summary.kept_vessels[..] {
            [] => Ok(VesselId::own()),
            [only] => Ok(only.id.clone()),
            many => Err(TrackError::ManyVessels(many.len())),
        };
    };
    let lower_case = name.trim().to_lowercase();
    let matches_name = |name: &str| name.to_lowercase() == lower_case;
    let matching: Vec<_> = (summary.kept_vessels.iter())
        .filter(|ship| matches_name(&ship.id.to_string()) || ship.info.known_name().is_some_and(matches_name))
        .collect();
    match matching[..] {
        _ if lower_case == "own" => Ok(VesselId::own()),
        [] => Ok(VesselId::Name(name.as_str().into())),
        [only] => Ok(only.id.clone()),
        [first, ..] => Err(TrackError::SharedName {
            name: name.clone(),
            count: matching.len(),
            example: first.id.clone(),
        }),
    }
}
