//! Tests of how the quirks of real data appear to the operator in a replay.

use std::fs::File;
use std::io::Cursor;

use super::*;
use crate::formats::tracks;
use crate::geometry::{KNOT, NAUTICAL_MILE};
use crate::view::LogTopic;

fn open_quirk(name: &str) -> TrackReplay {
    let file = File::open(format!("{}/tests/quirks/{name}.nmea", env!("CARGO_MANIFEST_DIR"))).unwrap();
    TrackReplay::new(name.into(), tracks::read(file, &Default::default(), |_| {}).unwrap(), None).unwrap()
}

fn at(replay: &mut TrackReplay, seconds: f64) -> VoyageView {
    replay.at(Tick::at(seconds)).unwrap().voyage.unwrap()
}

/// The vessel that the quirk files call A, B, C or D. Their MMSIs end in 1 to 4.
fn ship(voyage: &VoyageView, letter: char) -> &VesselView {
    let mmsi = format!("23500000{}", letter as u8 - b'A' + 1);
    voyage.vessels.iter().find(|vessel| *vessel.info.name == mmsi).unwrap()
}

fn assert_cpa(vessel: &VesselView, miles: f64, minutes: f64) {
    assert!(
        (vessel.cpa.distance / NAUTICAL_MILE - miles).abs() < 0.02
            && (vessel.cpa.time - 60.0 * minutes).abs() < 10.0,
        "{vessel:?}"
    );
}

#[test]
fn closest_approaches_are_those_of_the_present_moment() {
    assert_cpa(ship(&at(&mut open_quirk("cpa-old-report"), 120.0), 'A'), 0.0, 10.0);
    assert_cpa(ship(&at(&mut open_quirk("antimeridian"), 0.0), 'A'), 0.0, 10.3);
    let voyage = at(&mut open_quirk("cpa-edge-cases"), 0.0);
    assert_cpa(ship(&voyage, 'A'), 0.0, 12.0);
    assert_cpa(ship(&voyage, 'D'), 0.0, 12.0);
    assert!((ship(&voyage, 'B').cpa.distance / NAUTICAL_MILE - 1.0).abs() < 0.02);
    assert!(ship(&voyage, 'C').cpa.time == 0.0 && alarm_cause(ship(&voyage, 'C')).is_none());
}

#[test]
fn a_silent_ship_is_lost_and_one_at_anchor_is_not() {
    let mut replay = open_quirk("stale-targets");
    let voyage = at(&mut replay, 720.0);
    assert_eq!((ship(&voyage, 'A').status, ship(&voyage, 'A').report_age), (TrackStatus::Lost, 720.0));
    assert!(
        (0..=720).all(|second| ship(&at(&mut replay, second.into()), 'B').status == TrackStatus::Tracked)
    );
}

#[test]
fn an_unknown_course_or_speed_is_not_treated_as_zero() {
    let voyage = at(&mut open_quirk("not-available"), 60.0);
    assert_eq!(
        ['B', 'D'].map(|letter| ship(&voyage, letter).status),
        [TrackStatus::PositionOnly, TrackStatus::Tracked]
    );

    let mut replay = open_quirk("fix-lost");
    let own = [0.0, 1.0, 2.0, 5.0, 6.0].map(|second| at(&mut replay, second).own.real.unwrap());
    assert_eq!(own.each_ref().map(|own| own.fix == FixState::Good), [true, true, false, false, true]);
    assert!(own[0].is_motion_known && !own[1].is_motion_known);
}

#[test]
fn only_ships_and_beacons_are_shown() {
    let names = |name| {
        Vec::from_iter(
            at(&mut open_quirk(name), 60.0).vessels.iter().map(|vessel| vessel.info.name.to_string()),
        )
    };
    assert_eq!(names("not-vessels"), ["235000001", "DISTRESS BEACON 970010001"]);
    assert_eq!(names("own-ship-echo"), ["unidentified", "235000001"]);
    assert!(
        open_quirk("not-vessels")
            .log
            .iter()
            .any(|entry| entry.topic == LogTopic::Alarm && entry.text.contains("BEACON"))
    );

    let radar = at(&mut open_quirk("radar-ttm"), 60.0).vessels;
    assert_eq!(
        Vec::from_iter(radar.iter().map(|target| target.status == TrackStatus::Lost)),
        [true, false, false, false, false]
    );
}

#[test]
fn a_file_without_own_ship_is_seen_from_the_target_and_its_near_misses_are_alarms() {
    let rows = (0..=40).map(|minute| {
        let time = format!("2024-06-15T12:{minute:02}:00");
        let travelled_deg = f64::from(minute) / 360.0;
        format!(
            "235000001,{time},{},-4,NORTHBOUND\n235000002,{time},{},-4.0001,SOUTHBOUND\n",
            50.0 + travelled_deg,
            50.1 - 0.8 * travelled_deg
        )
    });
    let csv = String::from_iter(["mmsi,time,lat,lon,name\n".into()].into_iter().chain(rows));
    let tracks = tracks::read(Cursor::new(csv), &Default::default(), |_| {}).unwrap();
    let mut replay = TrackReplay::new("a.csv".into(), tracks, None).unwrap();
    let voyage = at(&mut replay, 300.0);
    assert_eq!(voyage.own.reference_name(), Some("NORTHBOUND"));
    assert!((voyage.own.speed / KNOT - 10.0).abs() < 0.1);
    assert_cpa(&voyage.vessels[0], 0.0, 15.0);
    let alarms = Vec::from_iter(
        replay.log.iter().filter(|entry| entry.topic == LogTopic::Alarm).map(|entry| entry.tick),
    );
    assert!(alarms.len() == 1 && (600.0..1170.0).contains(&alarms[0].time()), "{alarms:?}");
    assert_eq!(replay.at(alarms[0]).unwrap().alarms.len(), 1);

    replay.choose_target(&TargetChoice::Named("south".into()), Tick(0));
    assert_eq!(at(&mut replay, 300.0).own.reference_name(), Some("SOUTHBOUND"));
    let mission = replay.takeover_mission(Tick::at(300.0)).unwrap();
    assert_eq!(
        (&*mission.name, mission.duration, mission.voyage.unwrap().contacts.len()),
        ("Following SOUTHBOUND", 2100.0, 1)
    );
}

/// A track file of ships that sail north for ten minutes. Each is given as a name and a speed in knots.
fn northbound_ships(ships: &[(&str, f64)]) -> TrackReplay {
    let mut csv = String::from("mmsi,time,lat,lon,name\n");
    for minute in 0..=10 {
        for (lane, (name, knots)) in (1..).zip(ships) {
            let lat = 50.0 + f64::from(minute) * knots / 3600.0;
            csv += &format!("23500000{lane},2024-06-15T12:{minute:02}:00,{lat},-4.{lane},{name}\n");
        }
    }
    let tracks = tracks::read(Cursor::new(csv), &Default::default(), |_| {}).unwrap();
    TrackReplay::new("logs/a.csv".into(), tracks, None).unwrap()
}

#[test]
fn the_first_target_is_one_that_can_be_caught() {
    assert_eq!(
        at(&mut northbound_ships(&[("FERRY", 28.0), ("TUG", 8.0)]), 60.0).own.reference_name(),
        Some("TUG")
    );
}

#[test]
fn a_lone_ship_is_followed_without_a_warning() {
    assert_eq!(northbound_ships(&[("TUG", 8.0)]).takeover_mission(Tick::at(60.0)).unwrap().warnings, [""; 0]);
}

#[test]
fn a_saved_take_over_names_the_same_file_for_traffic_and_target() {
    let mission =
        northbound_ships(&[("FERRY", 28.0), ("TUG", 8.0)]).takeover_mission(Tick::at(60.0)).unwrap();
    let saved: toml::Table = mission.source.with_events(&[]).unwrap().parse().unwrap();
    assert_eq!(saved["traffic"]["file"], saved["target"]["track"]["file"]);
}
