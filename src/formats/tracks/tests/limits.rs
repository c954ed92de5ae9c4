//! Tests of the limits that bound memory use.

use super::*;
use crate::formats::tracks::collector::{MAX_FIXES, MAX_VESSELS, TrackCollector};
use crate::formats::tracks::decoder::ObservationSink;
use crate::geometry::LatLon;

const FIRST_PART: &str = "53P7@h@0000000000004i0P4000000000000001600000000003SlU28";

#[test]
fn an_endless_line_is_one_reject_and_the_next_is_read() {
    let noise = [b'x'; nmea::MAX_LINE_BYTES];
    let log = format!("\n{}", quirk("udp-datagram.nmea"));
    let (observations, rejects) = decode_nmea([&noise[..]; 1000].into_iter().chain([log.as_bytes()]));
    assert_eq!(as_tuples(rejects.rejected()), [(RejectReason::TooLong, 1, 1)]);
    assert_eq!(observations, decode_nmea([log.as_bytes()]).0);
}

#[test]
fn the_sixty_fifth_incomplete_message_replaces_the_oldest() {
    for (opened, finished) in [(64, 1), (65, 0)] {
        let starts: String =
            (0..opened).map(|id| sentence(&format!("AIVDM,2,1,{id},A,{FIRST_PART},0"))).collect();
        let (observations, _) =
            decode_nmea([starts.as_bytes(), sentence("AIVDM,2,2,0,A,4E@F@0000000000,2").as_bytes()]);
        assert_eq!(observations.len(), finished);
    }
}

#[test]
fn vessels_beyond_the_limit_are_left_out_with_a_warning() {
    let mut collector = TrackCollector::new(&TrackFilter::default(), false);
    let fix = GeoFix::position_only(noon(), LatLon { lat: 50.0, lon: -4.0 });
    for mmsi in 0..MAX_VESSELS as u32 + 3 {
        collector.observe(Observation::Report(VesselId::Mmsi(mmsi), fix));
    }
    let summary = collector.finish().unwrap().summary;
    assert_eq!(summary.kept_vessels.len(), MAX_VESSELS);
    assert!(summary.warnings[0].ends_with("left out: 3"));
}

#[test]
fn positions_that_wait_for_the_end_of_a_table_are_declared() {
    let mut decoder = csv::CsvDecoder::new(DecodeOptions::default());
    let mut observations = Vec::new();
    decoder.decode(b"lat,lon\n50,-4\n51,-4\n", &mut observations);
    assert_eq!((decoder.counts().buffered_positions, observations.len()), (2, 0));
    decoder.finish(&mut observations).unwrap();
    assert_eq!(observations.len(), 2);
}

#[test]
fn one_fix_too_many_is_refused_with_the_options_that_keep_fewer() {
    let mut collector = TrackCollector::new(&TrackFilter::default(), true);
    collector.reserve(MAX_FIXES);
    assert!(collector.check_limit(0).is_ok());
    assert!(collector.check_limit(1).is_err());
    collector.observe(Observation::Own(GeoFix::position_only(noon(), LatLon { lat: 50.0, lon: -4.0 })));
    assert!(collector.finish().unwrap_err().to_string().contains("--area, --from and --until"));
}
