//! Tests of reading GPX files.

use super::*;

fn track(name: &str, seconds: &[u32]) -> String {
    let point =
        |second| format!("<trkpt lat=\"50\" lon=\"-4\"><time>2024-06-15T12:00:{second:02}Z</time></trkpt>\n");
    format!(
        "<trk><name>{name}</name><trkseg>\n{}</trkseg></trk>",
        seconds.iter().map(point).collect::<String>()
    )
}

#[test]
fn consecutive_tracks_are_own_ships_and_an_overlapping_track_is_another_vessel() {
    let lists = [track("out", &[0, 10]), track("home", &[20, 30]), track("Tom &amp; Jø", &[5, 15])].concat();
    let document = format!("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><gpx>{lists}</gpx>");
    let gpx = tracks(encoding_rs::WINDOWS_1252.encode(&document).0);
    assert_eq!(seconds(&own(&gpx)), [0.0, 10.0, 20.0, 30.0]);
    assert_eq!(seconds(&fixes(&gpx, VesselId::Name("Tom & Jø".into()))), [5.0, 15.0]);
}

#[test]
fn a_bad_point_is_counted_and_a_cut_file_gives_what_came_before() {
    let whole = format!("<gpx>{}", track("", &[0, 1, 2, 3, 4]));
    let damaged = whole.replacen("lat=\"50\"", "lat=\"x\"", 1).replace("00:01Z", "00:99Z");
    let gpx = tracks(&damaged[..damaged.len() - 50]);
    assert_eq!(seconds(&own(&gpx)), [2.0, 3.0]);
    let expected =
        [(RejectReason::BadPosition, 1, 2), (RejectReason::BadTime, 1, 3), (RejectReason::BadXml, 1, 6)];
    assert_eq!(as_tuples(gpx.summary.rejects.rejected()), expected);
}

#[test]
fn a_route_is_sailed_at_its_planned_speed_and_not_as_it_was_drawn() {
    let gpx = tracks(
        "<gpx><rte><name>north</name><extensions><opencpn:planned_speed>12</opencpn:planned_speed></extensions>\
        <rtept lat='45' lon='0'><name>001</name><time>2024-06-15T12:00:00Z</time></rtept>\
        <rtept lat='45.1' lon='0'><time>2024-06-15T12:00:02Z</time></rtept></rte></gpx>",
    );
    assert_eq!(gpx.summary.routes[0].name.as_deref(), Some("north"));
    let [start, end] = own(&gpx)[..] else { panic!("{gpx:?}") };
    assert_eq!(end.time.since(start.time).round(), 1800.0);
}
