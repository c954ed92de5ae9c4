//! Randomly damaged files must never cause a panic or an invalid track. Each case is made from its seed.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

const CASES: u64 = 3000;
const LOGS: [&str; 7] = [
    "time-stamps",
    "radar-ttm",
    "midnight",
    "own-ship-echo",
    "long-range-27",
    "not-vessels",
    "week-rollover",
];
const CSV_AND_GPX: [&str; 4] = [
    "MMSI,BaseDateTime,LAT,LON,SOG,COG,VesselName\n7,2024-06-15T12:00:00+01:00,50.5,-4.5,1,2,\"a,b\"\n\
    7,20240615T120100Z,50.5,-4.5,1,2,c\n",
    "Date;Time;Lat;Long;speed_kn\n06/13/24;1:02:03 PM;50°30'N;4 30,5 W;3,5\n13 Jun 2024;130204;50,5;-4,5;\n",
    "t_s,id,lat,lon,deck_x_m,heading_deg\n0.5,own,1,2,,3\n1.0,x,1,2,,3\n",
    "<?xml version='1.0' encoding='utf-8'?><gpx><rte><name>a&amp;b</name><rtept lat='1' lon='2'/><rtept lat='2' \
    lon='2'/></rte><trk><trkpt lat='1' lon='2'><time>2024-06-15T12:00:00Z</time></trkpt></trk></gpx>",
];
const SPLICES: [&str; 22] = [
    "",
    ",",
    "\"",
    "\n",
    "\r",
    "\0",
    "-",
    ".",
    ":",
    "*",
    "$",
    "\\",
    "<",
    ">",
    "&",
    "é",
    "年",
    " ",
    "1e308",
    "NaN",
    "99999999999999999999",
    "0",
];

fn damaged(text: &str, rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.random_range(1..6) {
        let start = rng.random_range(0..=bytes.len());
        let end = (start + rng.random_range(0..3)).min(bytes.len());
        let noise = [rng.random()];
        let splice = if rng.random() { &noise } else { SPLICES.choose(rng).unwrap().as_bytes() };
        bytes.splice(start..end, splice.iter().copied());
    }
    bytes
}

/// Recomputes the checksums, so that the damage reaches the code behind the checksum test.
fn with_new_checksums(log: &[u8]) -> Vec<u8> {
    let fix_checksum = |line: &str| {
        let (before, rest) = line.split_once(['$', '!'])?;
        Some(before.to_owned() + &sentence(rest.split('*').next()?))
    };
    String::from_utf8_lossy(log).lines().filter_map(fix_checksum).collect::<String>().into_bytes()
}

#[test]
fn damaged_files_give_valid_tracks_or_an_error() {
    let logs = LOGS.map(|name| quirk(&format!("{name}.nmea")));
    let mut fixes_read = 0;
    for seed in 0..CASES {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let log = damaged(logs.choose(rng).unwrap(), rng);
        let mut compressed = gzip(&log);
        let index = rng.random_range(0..compressed.len());
        compressed[index] = rng.random();
        let noise = (0..rng.random_range(0..200)).map(|_| rng.random()).collect();
        for bytes in
            [damaged(CSV_AND_GPX.choose(rng).unwrap(), rng), with_new_checksums(&log), log, compressed, noise]
        {
            let decode_options =
                DecodeOptions { checksum_is_optional: rng.random(), ..DecodeOptions::default() };
            let Ok(tracks) =
                try_read(bytes, &ReadOptions { decoding: decode_options, ..ReadOptions::default() })
            else {
                continue;
            };
            for vessel in tracks.vessels.iter().chain(&tracks.own) {
                let fixes: Vec<_> = vessel.track.fixes().collect();
                assert!(!fixes.is_empty() && fixes.is_sorted_by(|a, b| a.time < b.time), "seed {seed}");
                assert!(
                    fixes.iter().all(|fix| fix.place.lat.abs() <= 90.0 && fix.place.lon.abs() <= 180.0),
                    "seed {seed}"
                );
                fixes_read += fixes.len() as u64;
            }
        }
    }
    assert!(fixes_read > CASES, "the cases are too damaged to reach the readers");
}

#[test]
fn the_csv_decoder_gives_the_same_however_the_bytes_are_cut() {
    let mut observation_count = 0;
    for seed in 0..CASES / 10 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let bytes = damaged(CSV_AND_GPX[..3].choose(rng).unwrap(), rng);
        let [cut, whole] = [rng.random_range(1..100), usize::MAX]
            .map(|size| decode_with(csv::CsvDecoder::new(DecodeOptions::default()), bytes.chunks(size)).ok());
        assert_eq!(cut, whole, "seed {seed}");
        observation_count += whole.map_or(0, |(observations, _)| observations.len());
    }
    assert!(observation_count > 0, "the cases are too damaged to reach the decoder");
}

#[test]
fn the_nmea_decoder_gives_the_same_however_the_bytes_are_cut() {
    let logs = LOGS.map(|name| quirk(&format!("{name}.nmea"))).concat();
    for seed in 0..CASES / 10 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let bytes = damaged(&logs, rng);
        assert_eq!(
            decode_nmea(bytes.chunks(rng.random_range(1..100))),
            decode_nmea([&bytes[..]]),
            "seed {seed}"
        );
    }
}
