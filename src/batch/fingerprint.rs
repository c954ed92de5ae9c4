//! The checksum with which `merge` checks that all parts of a campaign ran the same mission.

use crc32fast::Hasher;

use crate::chart::Shape;
use crate::formats::tracks::UtcTime;
use crate::mission::MissionSource;

/// Version 0.1.0 hashed these bytes after the text of a mission that names no file. They are still hashed, so that
/// the fingerprints of such missions do not change.
const COMPATIBILITY_SUFFIX: &str = "Extracts { chart: None, tracks: {}, origin: None }";

/// A CRC-32 of the mission's text, and of what was read from its chart and its track files.
pub fn fingerprint(source: &MissionSource) -> String {
    let mut hasher = Hasher::new();
    hasher.update(source.text.as_bytes());
    hasher.update(COMPATIBILITY_SUFFIX.as_bytes());
    if let Some(chart) = &source.extracts.chart {
        let origin = chart.frame().origin();
        add_numbers(&mut hasher, [origin.lat, origin.lon].map(Some));
        add_shape(&mut hasher, chart.outline());
        for object in chart.objects() {
            add_shape(&mut hasher, &object.shape);
            add_numbers(&mut hasher, [object.attributes.depth]);
            hasher.update(object.attributes.kind.name().as_bytes());
        }
    }
    for (key, extract) in &source.extracts.tracks {
        hasher.update(key.as_bytes());
        for vessel in &extract.tracks {
            hasher.update(vessel.id.to_string().as_bytes());
            hasher.update(vessel.info.name.as_bytes());
            add_numbers(&mut hasher, [vessel.info.length, vessel.info.beam]);
            add_numbers(
                &mut hasher,
                [vessel.info.antenna.map(|at| at.x), vessel.info.antenna.map(|at| at.y)],
            );
            for fix in vessel.track.fixes() {
                add_numbers(
                    &mut hasher,
                    [fix.time.since(UtcTime::ZERO), fix.place.lat, fix.place.lon].map(Some),
                );
                add_numbers(
                    &mut hasher,
                    [
                        fix.direction_deg(),
                        fix.speed,
                        fix.true_heading_deg,
                        fix.status.map(|status| status.ais_code().into()),
                    ],
                );
            }
        }
    }
    format!("{:08x}", hasher.finalize())
}

fn add_shape(hasher: &mut Hasher, shape: &Shape) {
    hasher.update(&[shape.filled.into()]);
    for edge in &shape.edges {
        add_numbers(hasher, [edge.from.x, edge.from.y, edge.to.x, edge.to.y].map(Some));
    }
}

fn add_numbers(hasher: &mut Hasher, numbers: impl IntoIterator<Item = Option<f64>>) {
    for number in numbers {
        hasher.update(&number.unwrap_or(f64::INFINITY).to_le_bytes());
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::mission::load;

    fn source(name: &str) -> MissionSource {
        load(name.as_ref(), &[]).unwrap().source
    }

    #[test]
    fn a_mission_that_names_no_file_keeps_its_released_fingerprint() {
        let text = "own = { position = { east_m = 0, north_m = 0 } }\ntransit = { waypoints = [{ east_m = 0, north_m = 100 }] }\n";
        assert_eq!(fingerprint(&MissionSource { text: text.into(), ..source("imazu-01") }), "4ab1150a");
    }

    #[test]
    fn a_change_to_the_chart_or_to_a_track_changes_the_fingerprint() {
        let original = source("new-york");
        assert_eq!(fingerprint(&original), fingerprint(&source("new-york")));

        let mut other_chart = original.clone();
        other_chart.extracts.chart = source("demo").extracts.chart;
        assert_ne!(fingerprint(&original), fingerprint(&other_chart));

        let mut shorter = original.clone();
        let target = &mut shorter.extracts.tracks.get_mut("target.track").unwrap().tracks[0];
        let first = target.first_fix();
        *target = Arc::new(target.copy_for_mission(|fix| *fix != first).unwrap());
        assert_ne!(fingerprint(&original), fingerprint(&shorter));
    }
}
