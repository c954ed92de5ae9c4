//! The time and memory that it takes to read a 1 GB CSV.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::run::{Run, consort};
use crate::stats::table;

const CSV_BYTES: usize = 1_000_000_000;
/// About the number of vessels in one day of NOAA's AIS archive.
const CSV_VESSELS: u64 = 15_000;

/// Writes ships that each report once a minute, in NOAA's format. Returns the number of rows.
fn write_csv(path: &Path) -> u64 {
    let mut file = BufWriter::new(File::create(path).unwrap());
    let header = "MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading,VesselName,IMO,CallSign,VesselType,Status,Length,Width,\
        Draft,Cargo,TransceiverClass";
    writeln!(file, "{header}").unwrap();
    let (mut bytes, mut rows) = (0, 0);
    while bytes < CSV_BYTES {
        let (ship, minute) = (rows % CSV_VESSELS, rows / CSV_VESSELS);
        let time = format!("2023-01-11T{:02}:{:02}:{:02}", minute / 60, minute % 60, ship % 60);
        let (lat, lon) = (25.0 + minute as f64 / 360.0, -130.0 + ship as f64 * 0.004);
        let mmsi = 366_000_000 + ship;
        let row = format!(
            "{mmsi},{time},{lat:.5},{lon:.5},10.0,0.0,0.0,SHIP {ship},IMO9307839,WDI9818,70,0,208,30,8.0,70,A\n"
        );
        file.write_all(row.as_bytes()).unwrap();
        (bytes, rows) = (bytes + row.len(), rows + 1);
    }
    file.flush().unwrap();
    rows
}

pub fn gigabyte() {
    // Not the system's folder for temporary files, which may be in memory.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let rows = write_csv(&folder.path().join("day.csv"));
    let text = "own.position = { lat = 25.0, lon = -130.1 }\nstation = { range_m = 400, bearing_deg = 180 }\n\
        target.track = { file = 'day.csv', mmsi = 366000000 }";
    fs::write(folder.path().join("follow.toml"), text).unwrap();
    let run = |arguments: &[&str]| Run::of(consort(arguments, &[]).current_dir(&folder));
    let (inspected, checked) = (run(&["inspect", "--json", "day.csv"]), run(&["check", "follow.toml"]));
    assert_eq!(inspected.json["position_reports"], rows);
    table(&format!("On 1 GB, {rows} rows and {CSV_VESSELS} vessels | Time | Peak memory"));
    for (label, run) in [("`inspect`", inspected), ("`check`, following one ship", checked)] {
        println!("| {label} | {:.1} s | {:.0} MB |", run.seconds, run.peak_mb);
    }
}
