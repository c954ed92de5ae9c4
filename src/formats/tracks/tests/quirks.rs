//! Each file of `tests/quirks` gives the result that its README states.

use super::*;
use crate::geometry::{Angle, Frame, NAUTICAL_MILE};
use crate::vessel::{Cpa, Kinematics};

const A: VesselId = VesselId::Mmsi(235_000_001);
const B: VesselId = VesselId::Mmsi(235_000_002);
const C: VesselId = VesselId::Mmsi(235_000_003);
const D: VesselId = VesselId::Mmsi(235_000_004);

fn log(name: &str) -> LoadedTracks {
    tracks(quirk(&format!("{name}.nmea")))
}

/// The static data of each vessel in a file, as "MMSI name for destination".
fn voyages(name: &str) -> Vec<String> {
    let describe = |observation| match observation {
        Observation::Info(id, info) => {
            Some(format!("{id} {} for {}", info.known_name()?, info.destination.as_ref()?))
        }
        _ => None,
    };
    decode_nmea([quirk(name).as_bytes()]).0.into_iter().filter_map(describe).collect()
}

/// Checks the range and the CPA distance in NM, and the minutes to CPA. The other vessel is first dead-reckoned to
/// own ship's time.
#[track_caller]
fn assert_approach(own: &GeoFix, other: &GeoFix, [range, closest, minutes]: [f64; 3]) {
    let frame = Frame::about(own.place);
    let [own, other] = [own, other].map(|fix| {
        let time = fix.time.since(own.time);
        let course = Angle::from_degrees(fix.true_course_deg.unwrap());
        Kinematics::straight(time, frame.project(fix.place), course, fix.speed.unwrap()).at(0.0)
    });
    let cpa = Cpa::new(other.position, other.velocity() - own.velocity());
    assert!((other.position.length() / NAUTICAL_MILE - range).abs() <= 0.02, "{other:?}");
    assert!((cpa.distance / NAUTICAL_MILE - closest).abs() <= 0.02, "{cpa:?}");
    assert!((cpa.time - 60.0 * minutes).abs() <= 10.0, "{cpa:?}");
}

#[test]
fn midnight() {
    let times: Vec<_> = own(&log("midnight")).iter().map(|fix| fix.time.to_string()).collect();
    let expected =
        ["2024-12-31T23:59:58Z", "2024-12-31T23:59:59Z", "2025-01-01T00:00:00Z", "2025-01-01T00:00:01Z"];
    assert_eq!(times, expected);
}

#[test]
fn week_rollover() {
    let stamped = log("week-rollover");
    assert_eq!(seconds(&own(&stamped)), [0.0, 1.0, 2.0]);
    assert!(stamped.summary.warnings[0].contains("rollover"));

    let alone: String = quirk("week-rollover.nmea").split_inclusive('\n').map(|line| &line[17..]).collect();
    let alone = tracks(alone);
    assert_eq!(own(&alone)[0].time.to_string(), "2004-10-30T12:00:00Z");
    assert!(alone.summary.warnings.is_empty());
}

#[test]
fn time_stamps() {
    let log = log("time-stamps");
    let firsts: Vec<_> = log.vessels.iter().map(|vessel| vessel.track.first().unwrap()).collect();
    assert_eq!(ids(&log), [1, 2, 3, 5, 6, 7].map(|last| VesselId::Mmsi(235_000_000 + last)));
    assert_eq!(seconds(&firsts), [0.0, 1.5, 2.0, 4.25, 5.0, 6.0]);
    assert!(matches!(&voyages("time-stamps.nmea")[..], [only] if only.starts_with("235000004 DELTA")));
}

#[test]
fn multipart_interleaved() {
    let expected = ["235000001 ALPHA for NORTH QUAY", "235000002 BRAVO for SOUTH QUAY"];
    assert_eq!(voyages("multipart-interleaved.nmea"), expected);
    assert_eq!(ids(&log("multipart-interleaved")), [C]);
}

#[test]
fn multipart_lost_part() {
    assert_eq!(voyages("multipart-lost-part.nmea"), ["235000002 BRAVO for SOUTH QUAY"]);
    assert_eq!(
        as_tuples(log("multipart-lost-part").summary.rejects.skipped()),
        [(RejectReason::IncompleteMessage, 2, 1)]
    );
}

#[test]
fn not_available() {
    let log = log("not-available");
    let [a, b, c, d] = [A, B, C, D].map(|id| *fixes(&log, id).last().unwrap());
    let motion = |fix: GeoFix| (knots(&fix), fix.true_course_deg, fix.true_heading_deg);
    assert_eq!(motion(a), (Some(8.0), Some(90.0), None));
    assert_eq!(motion(b), (None, None, None));
    assert_at(&c, 50.04, -4.0);
    assert_eq!(motion(d), (Some(0.0), Some(0.0), Some(0.0)));
}

#[test]
fn long_range_27() {
    let log = log("long-range-27");
    let [a] = &fixes(&log, A)[..] else { panic!("{log:?}") };
    let [b] = &fixes(&log, B)[..] else { panic!("{log:?}") };
    assert_at(a, -34.10083, -56.20083);
    assert_at(b, -34.5, -56.5);
    assert_eq!((b.speed, b.true_course_deg, b.is_long_range), (None, None, true));
}

#[test]
fn not_vessels() {
    let kinds: Vec<_> =
        ids(&log("not-vessels")).into_iter().map(|id| (id.is_ship(), id.is_beacon(), id)).collect();
    assert_eq!(kinds, [(true, false, A), (false, true, VesselId::Mmsi(970_010_001))]);
}

#[test]
fn talker_ids() {
    let log = log("talker-ids");
    assert_eq!(seconds(&own(&log)), [0.0, 1.0, 2.0, 3.0]);
    assert_eq!(ids(&log), [A, B, C, D]);
}

#[test]
fn checksums() {
    let strict = log("checksums");
    assert_eq!(seconds(&own(&strict)), [0.0, 1.0, 5.0]);
    assert_eq!(
        as_tuples(strict.summary.rejects.rejected()),
        [(RejectReason::WrongChecksum, 1, 3), (RejectReason::NoChecksum, 2, 4)]
    );

    let decode_options = DecodeOptions { checksum_is_optional: true, ..DecodeOptions::default() };
    let lenient = try_read(
        quirk("checksums.nmea"),
        &ReadOptions { decoding: decode_options, ..ReadOptions::default() },
    )
    .unwrap();
    assert_eq!(seconds(&own(&lenient)), [0.0, 1.0, 3.0, 5.0]);
    assert_eq!(
        as_tuples(lenient.summary.rejects.rejected()),
        [(RejectReason::WrongChecksum, 1, 3), (RejectReason::CutShort, 1, 5)]
    );
}

#[test]
fn bad_field_good_checksum() {
    let log = log("bad-field-good-checksum");
    assert_eq!(seconds(&own(&log)), [0.0, 4.0]);
    assert_eq!(as_tuples(log.summary.rejects.rejected()), [(RejectReason::BadPosition, 3, 2)]);
}

#[test]
fn fix_lost() {
    let own = own(&log("fix-lost"));
    assert_eq!(seconds(&own), [0.0, 1.0, 6.0]);
    assert_eq!((own[1].speed, own[1].true_course_deg), (None, None));
    let (observations, _) = decode_nmea([quirk("fix-lost.nmea").as_bytes()]);
    assert!(matches!(
        observations[..],
        [.., Observation::Own(_), Observation::OwnFixLost, Observation::Own(_)]
    ));
}

#[test]
fn two_position_sources() {
    let own = own(&log("two-position-sources"));
    assert_eq!(seconds(&own), [2.0, 3.0, 4.0, 5.0]);
    assert!(own.iter().all(|fix| fix.place.lon == -4.0));
}

#[test]
fn own_ship_echo() {
    let lines: Vec<_> = quirk("own-ship-echo.nmea").split_inclusive('\n').map(String::from).collect();
    for order in [[0, 1, 2, 3, 4], [0, 2, 1, 3, 4]] {
        let log = tracks(order.map(|index| lines[index].as_str()).concat());
        assert_eq!(log.own.as_ref().unwrap().id, VesselId::Mmsi(235_000_099));
        assert_eq!(ids(&log), [VesselId::Mmsi(0), A]);
    }
}

#[test]
fn duplicate_mmsi() {
    let log = log("duplicate-mmsi");
    assert_eq!(ids(&log), [A, A]);
    for vessel in &log.vessels {
        let fixes: Vec<_> = vessel.track.fixes().collect();
        assert_eq!(seconds(&fixes), [0.0, 10.0, 20.0]);
        assert!(fixes.iter().all(|fix| fix.place.lon == fixes[0].place.lon));
    }
    assert!(log.summary.warnings[0].starts_with("positions of 235000001 jump"));
}

#[test]
fn first_fix_wrong() {
    let log = log("first-fix-wrong");
    assert_eq!(ids(&log), [A]);
    assert_eq!(seconds(&fixes(&log, A)), [10.0, 20.0, 30.0, 40.0]);
    assert!((fixes(&log, A)[3].place.lat - 50.0519).abs() < 1e-4);
}

/// This checks only the times. The tracker decides whether a contact is lost.
#[test]
fn stale_targets_are_aged_by_the_logs_time() {
    let log = log("stale-targets");
    assert_eq!(seconds(&fixes(&log, A)), [0.0]);
    assert_eq!(seconds(&fixes(&log, B)), [0.0, 180.0, 360.0, 540.0, 720.0]);
}

#[test]
fn antimeridian() {
    let log = log("antimeridian");
    let own = own(&log);
    let other = fixes(&log, A);
    assert_approach(&own[0], &other[0], [3.45, 0.0, 10.3]);
    assert_approach(&own[2], &other[2], [2.11, 0.0, 6.3]);
    assert!((Frame::about(own[0].place).project(own[2].place).length() / NAUTICAL_MILE - 0.67).abs() < 0.02);
    let [west, _, east, _] = log.summary.own.bounds().unwrap();
    assert!(west > 179.9 && east < -179.9);
}

#[test]
fn cpa_old_report() {
    let log = log("cpa-old-report");
    assert_approach(&own(&log)[2], &fixes(&log, A)[0], [2.36, 0.0, 10.0]);
}

#[test]
fn cpa_edge_cases() {
    let log = log("cpa-edge-cases");
    for (id, expected) in
        [(A, [2.0, 0.0, 12.0]), (B, [1.0, 1.0, 0.0]), (C, [1.0, 1.0, 0.0]), (D, [2.09, 0.0, 12.0])]
    {
        assert_approach(&own(&log)[0], &fixes(&log, id)[0], expected);
    }
}

#[test]
fn radar_ttm() {
    let log = log("radar-ttm");
    for (number, lat, lon, speed) in [
        (1, 50.0333, -4.0, Some(5.0)),
        (2, 50.0, -3.9483, Some(10.0)),
        (3, 49.9667, -4.0, Some(10.0)),
        (4, 50.0, -4.0259, Some(0.0)),
        (5, 50.05, -3.95, None),
    ] {
        let [fix] = fixes(&log, VesselId::Radar(number))[..] else { panic!("{log:?}") };
        assert_at(&fix, lat, lon);
        assert_eq!(knots(&fix), speed);
    }
    let (observations, _) = decode_nmea([quirk("radar-ttm.nmea").as_bytes()]);
    assert_eq!(observations.last(), Some(&Observation::Lost(VesselId::Radar(1), noon().after(3.0))));
}

#[test]
fn udp_datagram() {
    let log = log("udp-datagram");
    assert!(matches!(own(&log)[..], [GeoFix { true_heading_deg: Some(2.0), .. }]));
    assert_eq!(ids(&log), [A, B]);
}

#[test]
fn the_end_of_a_datagram_ends_a_line_only_after_a_checksum() {
    let line = sentence("GPRMC,120000,A,5000.0,N,00400.0,W,10.0,0.0,150624,,,A");
    let mut decoder = NmeaDecoder::new(DecodeOptions::default());
    let mut observations = Vec::new();
    let (start, end) = line.trim_end().as_bytes().split_at(20);
    for (datagram, records) in [(start, 0), (end, 1)] {
        decoder.decode(datagram, &mut observations);
        decoder.end_datagram(datagram, &mut observations);
        assert_eq!(decoder.counts().records, records);
    }
    assert!(matches!(observations[..], [.., Observation::Own(_)]), "{observations:?}");
    assert_eq!(as_tuples(decoder.counts().rejects.rejected()), []);
}

#[test]
fn tcp_chunks() {
    let chunks: Vec<String> = serde_json::from_str(&quirk("tcp-chunks.json")).unwrap();
    let (observations, rejects) = decode_nmea(chunks.iter().map(String::as_bytes));
    use Observation::{ClockChanged, Own, Report};
    assert!(
        matches!(observations[..], [ClockChanged { .. }, Own(_), Report(A, _), Own(_), Report(B, _)]),
        "{observations:?}"
    );
    assert_eq!(as_tuples(rejects.rejected()), [(RejectReason::NoSentence, 1, 1)]);
}

#[test]
fn an_unmeasured_position_is_rejected_when_the_fix_must_be_measured() {
    let gga = |quality| {
        (
            format!("$GPGGA,120000,5000.0,N,00400.0,W,{quality},08,1.0,0,M,0,M,,\n"),
            !(6..=8).contains(&quality),
        )
    };
    let rmc =
        |mode| (format!("$GPRMC,120000,A,5000.0,N,00400.0,W,5,0,150624,,,{mode}\n"), "AD".contains(mode));
    for (line, is_measured) in (1..=9).map(gga).chain("ADEMS".chars().map(rmc)) {
        for fix_must_be_measured in [false, true] {
            let decode_options = DecodeOptions {
                checksum_is_optional: true,
                fix_must_be_measured,
                ..DecodeOptions::default()
            };
            let (observations, _) = decode_with(NmeaDecoder::new(decode_options), [line.as_bytes()]).unwrap();
            let has_fix = observations.iter().any(|observation| matches!(observation, Observation::Own(_)));
            assert_eq!(has_fix, is_measured || !fix_must_be_measured, "{line}");
        }
    }
}
