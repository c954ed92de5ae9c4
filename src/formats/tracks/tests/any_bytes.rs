//! No bytes make a reader panic or give a track that is not one. Each case comes from its seed.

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
const OTHERS: [&str; 4] = [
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

fn spoilt(text: &str, chance: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..chance.random_range(1..6) {
        let start = chance.random_range(0..=bytes.len());
        let end = (start + chance.random_range(0..3)).min(bytes.len());
        let noise = [chance.random()];
        let splice = if chance.random() { &noise } else { SPLICES.choose(chance).unwrap().as_bytes() };
        bytes.splice(start..end, splice.iter().copied());
    }
    bytes
}

/// With right checksums, so that the damage gets past them.
fn resealed(log: &[u8]) -> Vec<u8> {
    let reseal = |line: &str| {
        let (before, rest) = line.split_once(['$', '!'])?;
        Some(before.to_owned() + &sentence(rest.split('*').next()?))
    };
    String::from_utf8_lossy(log).lines().filter_map(reseal).collect::<String>().into_bytes()
}

#[test]
fn spoilt_files_give_sound_tracks_or_an_error() {
    let logs = LOGS.map(|name| quirk(&format!("{name}.nmea")));
    let mut fixes_read = 0;
    for seed in 0..CASES {
        let chance = &mut ChaCha8Rng::seed_from_u64(seed);
        let log = spoilt(logs.choose(chance).unwrap(), chance);
        let mut packed = gzip(&log);
        let index = chance.random_range(0..packed.len());
        packed[index] = chance.random();
        let noise = (0..chance.random_range(0..200)).map(|_| chance.random()).collect();
        for bytes in [spoilt(OTHERS.choose(chance).unwrap(), chance), resealed(&log), log, packed, noise] {
            let dialect = Dialect { checksum_is_optional: chance.random(), ..Dialect::default() };
            let Ok(tracks) = try_read(bytes, &ReadOptions { dialect, ..ReadOptions::default() }) else {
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
    assert!(fixes_read > CASES, "the cases are too spoilt to reach the readers");
}

#[test]
fn the_decoder_gives_the_same_however_the_bytes_are_cut() {
    let logs = LOGS.map(|name| quirk(&format!("{name}.nmea"))).concat();
    for seed in 0..CASES / 10 {
        let chance = &mut ChaCha8Rng::seed_from_u64(seed);
        let bytes = spoilt(&logs, chance);
        assert_eq!(decode(bytes.chunks(chance.random_range(1..100))), decode([&bytes[..]]), "seed {seed}");
    }
}
