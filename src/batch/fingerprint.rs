//! The checksum by which `merge` knows that the parts of a campaign ran the same mission.

use crc32fast::Hasher;

use crate::chart::Shape;
use crate::formats::tracks::UtcTime;
use crate::mission::MissionSource;

/// Version 0.1.0 summed these bytes after the text of a mission that names no file. They are kept, so that the
/// fingerprints of such missions stay the same.
const AFTER_TEXT: &str = "Extracts { chart: None, tracks: {}, origin: None }";

/// A CRC-32 of the mission's text, and of what was read from its chart and its track files.
pub fn fingerprint(source: &MissionSource) -> String {
    let mut sum = Hasher::new();
    sum.update(source.text.as_bytes());
    sum.update(AFTER_TEXT.as_bytes());
    if let Some(chart) = &source.extracts.chart {
        let origin = chart.frame().origin();
        add_numbers(&mut sum, [origin.lat, origin.lon].map(Some));
        add_shape(&mut sum, chart.outline());
        for object in chart.objects() {
            add_shape(&mut sum, &object.shape);
            add_numbers(&mut sum, [object.attributes.depth]);
            sum.update(object.attributes.kind.name().as_bytes());
        }
    }
    for (key, extract) in &source.extracts.tracks {
        sum.update(key.as_bytes());
        for vessel in &extract.tracks {
            sum.update(vessel.id.to_string().as_bytes());
            sum.update(vessel.info.name.as_bytes());
            add_numbers(&mut sum, [vessel.info.length]);
            for fix in vessel.track.fixes() {
                add_numbers(
                    &mut sum,
                    [fix.time.since(UtcTime::ZERO), fix.place.lat, fix.place.lon].map(Some),
                );
                add_numbers(&mut sum, [fix.direction_deg(), fix.speed]);
            }
        }
    }
    format!("{:08x}", sum.finalize())
}

fn add_shape(sum: &mut Hasher, shape: &Shape) {
    sum.update(&[shape.filled.into()]);
    for edge in &shape.edges {
        add_numbers(sum, [edge.from.x, edge.from.y, edge.to.x, edge.to.y].map(Some));
    }
}

fn add_numbers(sum: &mut Hasher, numbers: impl IntoIterator<Item = Option<f64>>) {
    for number in numbers {
        sum.update(&number.unwrap_or(f64::INFINITY).to_le_bytes());
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::mission::load;

    fn source(name: &str, settings: &[&str]) -> MissionSource {
        let overrides = Vec::from_iter(settings.iter().map(|setting| setting.parse().unwrap()));
        load(name.as_ref(), &overrides).unwrap().source
    }

    #[test]
    fn a_mission_that_names_no_file_keeps_its_released_fingerprint() {
        let text = "own = { position = { east_m = 0, north_m = 0 } }\ntransit = { waypoints = [{ east_m = 0, north_m = 100 }] }\n";
        assert_eq!(fingerprint(&MissionSource { text: text.into(), ..source("imazu-01", &[]) }), "4ab1150a");
    }

    #[test]
    fn a_change_to_the_chart_or_to_a_track_changes_the_fingerprint() {
        let original = source("new-york", &[]);
        assert_eq!(fingerprint(&original), fingerprint(&source("new-york", &[])));

        let mut other_chart = original.clone();
        other_chart.extracts.chart = source("demo", &[]).extracts.chart;
        assert_ne!(fingerprint(&original), fingerprint(&other_chart));

        let mut shorter = original.clone();
        let target = &mut shorter.extracts.tracks.get_mut("target.track").unwrap().tracks[0];
        let first = target.first_fix();
        *target = Arc::new(target.extract(|fix| *fix != first).unwrap());
        assert_ne!(fingerprint(&original), fingerprint(&shorter));
    }
}
