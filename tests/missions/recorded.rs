//! A mission's `track`, from files of each kind.

use geo::{Distance, Geodesic, Point};

use crate::harness::{Scratch, mission, real_data};

const OWN_AND_STATION: &str = "own.position = { lat = 49.99, lon = -4.0 }\nstation = { range_m = 400, bearing_deg = 180 }\nduration_s = 20\n";

fn following(keys: &str, content: impl AsRef<[u8]>) -> Scratch {
    mission(format!("{OWN_AND_STATION}target.track = {{ file = 'f'{keys} }}")).with("f", content)
}

fn quirk(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/quirks/{name}.nmea", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

const TWO_BOATS: &str = "time;boat;lat;lon\n01/02/2024 12:00:00;Ærø;50,1;-4\n01/02/2024 12:00:00;Fanø;50,2;-4\n\
    01/02/2024 12:00:20;Ærø;50,101;-4\n01/02/2024 12:00:20;Fanø;50,201;-4\n";

#[test]
fn the_target_is_where_the_file_puts_her_after_twenty_seconds() {
    let gpx = "<gpx><trk><trkpt lat='50' lon='-4'><time>2024-06-15T12:00:00Z</time></trkpt>\
        <trkpt lat='50.002' lon='-4'><time>2024-06-15T12:00:40Z</time></trkpt></trk></gpx>";
    for (keys, content, lat, lon) in [
        ("", gpx.into(), 50.001, -4.0),
        (", name = 'ÆRØ', date_order = 'dmy'", TWO_BOATS.into(), 50.101, -4.0),
        (", name = 'own'", quirk("duplicate-mmsi"), 50.000_93, -4.0),
        (", mmsi = 235000001", quirk("duplicate-mmsi"), 50.050_93, -3.95),
        ("", quirk("first-fix-wrong"), 50.051_39, -3.95),
    ] {
        let sailed = following(keys, content).sail("m.toml", &[]);
        let last = sailed.of("target").last().unwrap();
        assert!(
            Geodesic.distance(Point::new(last.lon, last.lat), Point::new(lon, lat)) < 2.0,
            "{keys}: {last:?}"
        );
    }
}

#[test]
fn a_track_that_cannot_be_told_is_refused_with_the_key_that_tells_it() {
    for (keys, cause) in [
        (", name = 'Ærø'", "date_order"),
        (", date_order = 'mdy'", "it has 2 vessels; give the mmsi or name"),
        (", date_order = 'mdy', name = 'Rømø'", "vessel Rømø has no position report"),
        (", mmsi = 1, name = 'Ærø'", "not both"),
        (", encoding = 'runes'", "code page"),
    ] {
        let output = following(keys, TWO_BOATS).consort(&["check", "m.toml"]);
        assert_eq!(output.status.code(), Some(2), "{keys}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}

#[test]
fn a_contact_from_another_time_is_warned_of() {
    let scratch = following("", quirk("first-fix-wrong")).with("g", quirk("midnight"));
    let summary = scratch.summary("m.toml", &["contact=[{ name = 'late', track = { file = 'g' } }]"]);
    assert!(summary["warnings"].to_string().contains("late: her track is of another time"), "{summary}");
}

#[test]
fn damaged_lines_are_warned_of() {
    let summary = following("", quirk("checksums")).summary("m.toml", &[]);
    assert_eq!(summary["warnings"][0], "f: wrong checksum: lines rejected: 1, the first being line 3");
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn a_ship_is_found_by_her_name_in_a_real_log() {
    let log = std::fs::read(real_data("tracks/nmea/san-francisco-2008.nmea")).unwrap();
    let sail =
        |keys| following(keys, &log).sail("m.toml", &["own.position={ lat = 37.8, lon = -122.52 }"]).rows;
    assert_eq!(sail(", name = 'Overseas Los Angeles'"), sail(", mmsi = 367134000"));
}
