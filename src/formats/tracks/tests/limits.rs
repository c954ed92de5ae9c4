//! The stated limits hold.

use super::*;
use crate::formats::tracks::collector::{Collector, MAX_FIXES, MAX_VESSELS};
use crate::geometry::LatLon;

const FIRST_PART: &str = "53P7@h@0000000000004i0P4000000000000001600000000003SlU28";

#[test]
fn an_endless_line_is_one_reject_and_the_next_is_read() {
    let (noise, log) = ([b'x'; nmea::MAX_LINE_BYTES], format!("\n{}", quirk("udp-datagram.nmea")));
    let (seen, tally) = decode([&noise[..]; 1000].into_iter().chain([log.as_bytes()]));
    assert_eq!(listed(tally.rejected()), [(RejectReason::TooLong, 1, 1)]);
    assert_eq!(seen, decode([log.as_bytes()]).0);
}

#[test]
fn the_oldest_unfinished_message_gives_way_to_the_sixty_fifth() {
    for (opened, finished) in [(64, 1), (65, 0)] {
        let starts: String =
            (0..opened).map(|id| sentence(&format!("AIVDM,2,1,{id},A,{FIRST_PART},0"))).collect();
        let (seen, _) = decode([starts.as_bytes(), sentence("AIVDM,2,2,0,A,4E@F@0000000000,2").as_bytes()]);
        assert_eq!(seen.len(), finished);
    }
}

#[test]
fn vessels_beyond_the_limit_are_left_out_with_a_warning() {
    let mut collector = Collector::new(&TrackFilter::default(), false);
    let fix = GeoFix::bare(noon(), LatLon { lat: 50.0, lon: -4.0 });
    (0..MAX_VESSELS as u32 + 3)
        .for_each(|mmsi| collector.take(Observation::Report(VesselId::Mmsi(mmsi), fix)));
    let summary = collector.finish().unwrap().summary;
    assert_eq!(summary.kept.len(), MAX_VESSELS);
    assert!(summary.warnings[0].ends_with("left out: 3"));
}

#[test]
fn one_fix_too_many_is_refused_with_the_options_that_keep_fewer() {
    let mut collector = Collector::new(&TrackFilter::default(), true);
    collector.reserve(MAX_FIXES);
    assert!(collector.check_room().is_ok());
    collector.take(Observation::Own(GeoFix::bare(noon(), LatLon { lat: 50.0, lon: -4.0 })));
    assert!(collector.finish().unwrap_err().to_string().contains("--area, --from and --until"));
}
