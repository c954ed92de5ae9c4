//! Compares the fixes of real files with those from independent decoders. `tests/missions/inspect.rs` checks the
//! counts.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use super::*;

fn real(path: &str) -> Vec<u8> {
    let folder =
        std::env::var_os("CONSORT_TEST_DATA").expect("set CONSORT_TEST_DATA to the real data's folder");
    fs::read(PathBuf::from(folder).join("tracks").join(path)).unwrap()
}

fn matches_sample(fix: &GeoFix, sample: &Value, basis: TimeBasis) -> bool {
    let agrees = |value: Option<f64>, key: &str, tolerance: f64| {
        sample[key]
            .as_f64()
            .is_none_or(|expected| value.is_some_and(|value| (value - expected).abs() <= tolerance))
    };
    sample["time"].as_str().is_none_or(|time| fix.time.label(basis).unwrap() == time)
        && agrees(Some(fix.place.lat), "lat", 1e-5)
        && agrees(Some(fix.place.lon), "lon", 1e-5)
        && agrees(fix.speed.map(|speed| speed / KNOT), "sog", 0.01)
        && agrees(fix.true_course_deg, "cog", 0.01)
}

/// Only the first sample is checked. A later one may have the same time as an earlier fix, and is then dropped.
#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn the_first_report_of_every_ais_file_is_on_its_vessels_track() {
    let expected: Value = serde_json::from_slice(&real("expected.json")).unwrap();
    let mut checked = 0;
    for (file, expected) in expected["files"].as_object().unwrap() {
        let sample = &expected["ais"]["samples"][0];
        let Some(mmsi) = sample["mmsi"].as_u64() else { continue };
        let tracks = tracks(real(file));
        let vessel_fixes = fixes(&tracks, VesselId::Mmsi(mmsi as u32));
        assert!(
            vessel_fixes.iter().any(|fix| matches_sample(fix, sample, tracks.summary.time_basis)),
            "{file}: {:?}",
            vessel_fixes[0]
        );
        checked += 1;
    }
    assert_eq!(checked, 19);
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn a_ships_log_without_its_clock_keeps_its_duration() {
    for (file, tolerance) in [("baltic-2013", 0.01), ("san-francisco-2008", 0.01), ("ruegen-2013", 0.1)] {
        let log = String::from_utf8(real(&format!("nmea/{file}.nmea"))).unwrap();
        let bare: String = log.split_inclusive('\n').filter(|line| line.starts_with("!AIVDM")).collect();
        let [timed, estimated] = [log, bare].map(|log| {
            let [first, last] = tracks(log).summary.reports.times.unwrap();
            last.since(first)
        });
        assert!((estimated / timed - 1.0).abs() < tolerance, "{file}: {estimated} s for {timed} s");
    }
}
