//! Tests of reading CSV files, in the forms that programs and people save them.

use super::*;
use crate::geometry::GeoBounds;
use crate::vessel::VesselInfo;

const CLEAN: &str = "MMSI,BaseDateTime,LAT,LON,SOG,COG,VesselName,Length\n\
    257000001,2024-06-15T12:00:00,69.5,18.25,10.5,349.0,TROMSØ,30\n\
    257000001,2024-06-15T12:01:00,69.501,18.25,102.3,360.0,TROMSØ,30\n";
const SHIP: VesselId = VesselId::Mmsi(257_000_001);

#[test]
fn a_table_gives_the_same_vessel_however_it_is_saved() {
    let clean = tracks(CLEAN);
    let [first, second] = fixes(&clean, SHIP)[..] else { panic!("{clean:?}") };
    assert_eq!((first.time, knots(&first), first.true_course_deg), (noon(), Some(10.5), Some(349.0)));
    assert_eq!((second.speed, second.true_course_deg), (None, None));
    assert_eq!(clean.vessels[0].info, VesselInfo { length: Some(30.0), ..VesselInfo::named("TROMSØ") });

    let lines: Vec<_> = CLEAN.lines().collect();
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let texts = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace(',', ";").replace('.', ",").replace('\n', "\r\n"),
        CLEAN.replace(',', "\t").replace('\n', "\r"),
        CLEAN.replace(',', " , "),
        format!("Ships seen, June\n\n,,\n{}\n{}\n,,,\n{}", lines[0].to_lowercase(), lines[2], lines[1]),
        CLEAN.replace("2024-06-15T", "15.06.2024 ").replace("349.0", "-60.6"),
        CLEAN.replace("BaseDateTime", "Date,Time (UTC)").replace("2024-06-15T", "15 Jun 2024,"),
        CLEAN.replace("69.5,18.25", "69° 30' N,\"18°15'00\"\"E\""),
        CLEAN.replace("MMSI", "Note,MMSI").replace("\n257", "\n\"two\nlines, or \"\"so\"\"\",257"),
        CLEAN.replace("Length", "Length,Note").replace(",30", ",30,\"stray").replacen(
            "\"stray\n2",
            "ok\n2",
            1,
        ),
        format!("{CLEAN}{CLEAN}"),
    ];
    let others = [
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
        gzip(&utf16(CLEAN, u16::to_le_bytes)),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(others) {
        let saved = tracks(&bytes);
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!(saved.vessels, clean.vessels, "{text}");
        assert_eq!(as_tuples(saved.summary.rejects.rejected()), [], "{text}");
    }
}

#[test]
fn a_legacy_code_page_gives_a_warning_unless_it_is_named() {
    let sheet = CLEAN.replace("TROMSØ", "Заря");
    let (bytes, encoding, _) = encoding_rs::WINDOWS_1251.encode(&sheet);
    assert!(tracks(&bytes).summary.warnings[0].contains("--encoding"));
    let decode_options = DecodeOptions { encoding: Some(encoding), ..DecodeOptions::default() };
    let named =
        try_read(&bytes, &ReadOptions { decoding: decode_options, ..ReadOptions::default() }).unwrap();
    assert_eq!((named.vessels, named.summary.warnings), (tracks(sheet).vessels, vec![]));
}

#[test]
fn short_ids_are_row_numbers_and_a_repeated_one_gives_a_warning() {
    let sheet = |header: &str, [a, b, c]: [u32; 3]| {
        tracks(format!("{header},time,lat,lon\n{a},12:00,50,-4\n{b},12:01,50,-4\n{c},12:02,50,-4"))
    };
    let counted = sheet("id", [1, 2, 3]);
    assert_eq!((own(&counted).len(), counted.summary.warnings.len()), (3, 0));
    assert!(sheet("id", [1, 2, 1]).summary.warnings[0].contains("vessel_id"));
    assert_eq!(sheet("vessel_id", [1, 2, 1]).vessels.len(), 2);
}

#[test]
fn bad_rows_are_counted_and_an_unmatched_quote_damages_no_other_row() {
    let rows = [
        "time,lat,lon,note",
        "2024-06-15 12:00:00,50,-4,\"stray",
        "2024-06-15 12:00:01,50,-4,",
        "2024-06-15 12:00:02,5o,-4,",
        "2024-06-15 12:00:03,95,-4,",
        "soon,50,-4,",
        "2024-06-15 12:00:05,50",
        "2024-06-15 12:00:06,91,181,",
    ];
    let sheet = tracks(rows.join("\n"));
    assert_eq!(seconds(&own(&sheet)), [0.0, 1.0]);
    let expected =
        [(RejectReason::CutShort, 1, 7), (RejectReason::BadPosition, 2, 4), (RejectReason::BadTime, 1, 6)];
    assert_eq!(as_tuples(sheet.summary.rejects.rejected()), expected);
    assert_eq!(as_tuples(sheet.summary.rejects.skipped()), [(RejectReason::NoPosition, 1, 8)]);
}

#[test]
fn day_and_month_are_settled_by_the_file_or_the_user_and_never_guessed() {
    let ambiguous = "time,lat,lon\n06/07/2024 12:00,50,-4\n";
    let first_day = |tracks: LoadedTracks| own(&tracks)[0].time.to_string()[..10].to_owned();
    let error = try_read(ambiguous, &ReadOptions::default()).unwrap_err().to_string();
    assert!(["line 2", "`06/07/2024`", "--date-order"].iter().all(|part| error.contains(part)), "{error}");

    assert_eq!(first_day(tracks(format!("{ambiguous}06/13/2024 12:00,50,-4"))), "2024-06-07");
    assert_eq!(first_day(tracks(format!("{ambiguous}13/07/2024 12:00,50,-4"))), "2024-07-06");
    let decode_options = DecodeOptions { date_order: Some(DateOrder::Mdy), ..DecodeOptions::default() };
    assert_eq!(
        first_day(
            try_read(ambiguous, &ReadOptions { decoding: decode_options, ..ReadOptions::default() }).unwrap()
        ),
        "2024-06-07"
    );
}

#[test]
fn a_sheet_without_dates_or_times_still_has_a_time_line() {
    for (sheet, basis, apart) in [
        ("time,lat,lon\n23:59:30,50,-4\n00:00:30,50.001,-4", TimeBasis::TimeOfDay, 60.0),
        ("time,lat,lon\n0,50,-4\n30000,50.001,-4", TimeBasis::Elapsed, 30_000.0),
        ("time,lat,lon\n45458.5,50,-4\n45458.75,50.001,-4", TimeBasis::Dated, 21_600.0),
        ("name,lat,lon\nquay,50,-4\nbuoy,50.1,-4", TimeBasis::Estimated, 3604.0),
    ] {
        let sheet = tracks(sheet);
        let [first, second] = own(&sheet)[..] else { panic!("{sheet:?}") };
        assert_eq!((sheet.summary.time_basis, second.time.since(first.time).round()), (basis, apart));
    }
}

#[test]
fn consorts_own_track_has_own_ship_and_named_vessels_but_no_deck_agents() {
    let sheet = tracks(
        "t_s,id,lat,lon,east_m,north_m,deck_x_m,deck_y_m,heading_deg,speed_mps,state\n\
        0.5,own,30.7,122.7,1,2,,,270.000,5.144,S0\n\
        0.5,\"'=a,b\",30.8,122.6,3,4,,,10.000,0.000,\n\
        0.5,301,,,,,40.0,20.0,0.000,1.000,moving\n",
    );
    let [fix] = own(&sheet)[..] else { panic!("{sheet:?}") };
    assert_eq!(
        (fix.time.since(UtcTime::ZERO), fix.true_course_deg, knots(&fix)),
        (0.5, Some(270.0), Some(10.0))
    );
    assert_eq!(ids(&sheet), [VesselId::Name("=a,b".into())]);
    assert_eq!(as_tuples(sheet.summary.rejects.rejected()), []);
}

#[test]
fn the_filter_sets_what_is_kept_and_not_what_is_counted() {
    for (filter, kept) in [
        (
            TrackFilter { area: GeoBounds::new([18.0, 69.5005, 19.0, 70.0]), ..TrackFilter::default() },
            vec![60.0],
        ),
        (TrackFilter { from: Some(noon().after(1.0)), ..TrackFilter::default() }, vec![60.0]),
        (TrackFilter { until: Some(noon()), ..TrackFilter::default() }, vec![0.0]),
        (TrackFilter { vessel: Some(VesselId::Mmsi(7)), ..TrackFilter::default() }, vec![]),
    ] {
        let sheet = try_read(CLEAN, &ReadOptions { filter, ..ReadOptions::default() }).unwrap();
        let fixes: Vec<_> = sheet.vessels.iter().flat_map(|vessel| vessel.track.fixes()).collect();
        assert_eq!((seconds(&fixes), sheet.summary.reports.count), (kept, 2));
    }
}
