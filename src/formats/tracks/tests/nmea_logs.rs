//! Tests of NMEA faults that the files in `tests/quirks` do not cover.

use super::*;

const A: VesselId = VesselId::Mmsi(235_000_001);
const REPORT: &str = "!AIVDM,1,1,,A,13P7@h@P1@Oed80LWjH3Q2l1P000,0*18";

fn rmc(talker: &str, time: &str, date: &str) -> String {
    sentence(&format!("{talker}RMC,{time},A,5000.0,N,00400.0,W,10.0,0.0,{date},2.0,W,A"))
}

#[test]
fn a_loggers_time_stamp_is_read_before_or_after_the_sentence() {
    for line in [
        "[2024-06-15 12:00:07] @",
        "1718452807000;N;@",
        "15/06/2024,12:00:07,@",
        "2024-06-15T14:00:07+02:00,NMEA0183,COM3,\"@\"",
        "2024-06-15 12:00:07 (UDP 10110) @",
        "@ 2024-06-15 12:00:07",
        "@,s28089,d-103,T39.44353985,x147521,r08TPHI1,1718452807",
    ] {
        assert_eq!(seconds(&fixes(&tracks(line.replace('@', REPORT)), A)), [7.0], "{line}");
    }
}

#[test]
fn a_date_that_changes_just_after_midnight_causes_no_jump() {
    let log = [rmc("GP", "235959", "150624"), rmc("GP", "000000", "150624"), rmc("GP", "000001", "160624")];
    assert_eq!(seconds(&own(&tracks(log.concat()))), [43_199.0, 43_200.0, 43_201.0]);
}

#[test]
fn a_second_clock_corrects_a_rollover_whichever_comes_first() {
    let [first, second] = ["120000", "120001"].map(|time| rmc("GP", time, "301004"));
    let zda = sentence("IIZDA,120000,15,06,2024,,");
    for log in [[&zda, &first, &second], [&first, &zda, &second]] {
        assert_eq!(seconds(&own(&tracks(log.map(String::as_str).concat()))), [0.0, 1.0]);
    }
}

#[test]
fn a_second_source_takes_over_when_the_first_falls_silent() {
    let spare = (1..=14).map(|second| rmc("II", &format!("1200{second:02}"), ""));
    let log: String = [rmc("GP", "120000", "150624")].into_iter().chain(spare).collect();
    assert_eq!(seconds(&own(&tracks(log))), [0.0, 12.0, 13.0, 14.0]);
}

#[test]
fn course_heading_and_turn_come_from_their_own_sentences() {
    let bodies = ["IIVTG,224.4,T,,M,5.8,N,,,D", "IIHDG,359.0,1.0,W,4.0,E", "TIROT,-30.0,A"];
    let log = tracks(bodies.map(sentence).concat() + &sentence("GPGLL,6005.071,N,02332.346,E,095559,A,D"));
    let [fix] = own(&log)[..] else { panic!("{log:?}") };
    assert_eq!((fix.true_course_deg, knots(&fix), fix.true_heading_deg), (Some(224.4), Some(5.8), Some(2.0)));
    assert_eq!(fix.turn_rate.unwrap().degrees(), -0.5);
    assert_eq!(fix.time.label(log.summary.time_basis).unwrap(), "09:55:59");
}

#[test]
fn a_log_with_no_clock_is_timed_by_the_seconds_in_its_reports() {
    let reports: String = quirk("first-fix-wrong.nmea").split_inclusive('\n').skip(3).step_by(2).collect();
    let log = tracks(&reports);
    let times: Vec<_> = fixes(&log, A).iter().map(|fix| fix.time.since(UtcTime::ZERO)).collect();
    assert_eq!((times, log.summary.time_basis), (vec![10.0, 20.0, 30.0, 40.0], TimeBasis::Estimated));

    let dated_late = reports + &rmc("GP", "120000", "150624");
    assert_eq!(seconds(&fixes(&tracks(&dated_late), A)), [-30.0, -20.0, -10.0, 0.0]);
    let filter = TrackFilter { from: Some(noon().after(-15.0)), ..TrackFilter::default() };
    let windowed = try_read(dated_late, &ReadOptions { filter, ..ReadOptions::default() }).unwrap();
    assert_eq!(seconds(&fixes(&windowed, A)), [-10.0, 0.0]);
}

#[test]
fn sentences_on_one_line_are_separated() {
    let log = tracks(format!("$GPRMC,1159{}{REPORT}", rmc("GP", "120000", "150624").trim_end()));
    assert_eq!((own(&log).len(), ids(&log)), (1, vec![A]));
    assert_eq!(as_tuples(log.summary.rejects.rejected()), [(RejectReason::CutShort, 1, 1)]);
}

#[test]
fn a_radar_number_that_is_used_again_is_another_vessel() {
    let plots = ["120000,T", "120002,T", "120004,L", "120006,T"];
    let log = tracks(plots.map(|plot| sentence(&format!("RATLL,07,5003.0,N,00357.0,W,,{plot},"))).concat());
    let lengths: Vec<_> = log.vessels.iter().map(|vessel| vessel.track.fixes().len()).collect();
    assert_eq!(lengths, [2, 1]);
}

#[test]
fn a_gzip_file_that_is_cut_gives_what_came_before() {
    let times = (0..3600).map(|second| format!("12{:02}{:02}", second / 60, second % 60));
    let compressed = gzip(times.map(|time| rmc("GP", &time, "150624")).collect::<String>().as_bytes());
    assert_eq!(own(&tracks(&compressed)).len(), 3600);
    let cut = tracks(&compressed[..compressed.len() / 2]);
    assert!((1000..3000).contains(&own(&cut).len()));
    assert!(cut.summary.warnings[0].contains("cut short"));
}
