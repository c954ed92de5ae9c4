//! Seeded damage to chart files of every format: a cut file gets an error, and no file a panic.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::cell::{Cell, DRVAL1, MODIFY, UWTROC};
use crate::charts::rectangle;
use crate::harness::{Scratch, in_parallel, real_data};
use crate::{enc, shapefiles};

/// Runs `command` once for each seed, with the last of `files` damaged differently each time.
fn damage(files: &[(&str, Vec<u8>)], command: &[&str], seeds: u64) {
    let (name, sound) = files.last().unwrap();
    let with = |content: &[u8]| {
        let scratch =
            files.iter().fold(Scratch::new(), |scratch, (name, content)| scratch.with(name, content));
        scratch.with(name, content).consort(command)
    };
    assert!(with(sound).status.success());
    in_parallel(0..seeds, |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut content = sound.clone();
        let at = rng.random_range(0..content.len());
        let end = content.len().min(at + rng.random_range(1..9));
        match seed % 5 {
            0 => content.truncate(at),
            1 => content[at] ^= 1 << rng.random_range(0..8),
            2 => content[at..end].fill_with(|| rng.random()),
            3 => content[at..end].fill([0, 0x7f, 0xff, b'9'][rng.random_range(0..4)]),
            _ => drop(content.drain(at..end)),
        }
        let output = with(&content);
        let allowed: &[i32] = if seed % 5 == 0 { &[2] } else { &[0, 2] };
        assert!(
            output.status.code().is_some_and(|code| allowed.contains(&code)),
            "{name}, seed {seed}: {output:?}"
        );
        assert!(![output.stdout, output.stderr].concat().contains(&0x1b));
    });
}

#[test]
fn damaged_charts_are_refused_without_a_panic() {
    let on = |file| {
        (
            "m.toml",
            enc::EASTWARD
                .replace("TEST.000", file)
                .replace("20 }", "200, bounds = [0, 0, 0.04, 0.04] }")
                .into(),
        )
    };
    let check = ["check", "m.toml"];
    let (cell, bank) = enc::harbour();
    let mut update = Cell::update(1);
    update.set(bank, &[(DRVAL1, "1")]);
    update.reshape(bank, MODIFY, 1, Some([1700.0, 2500.0]));
    update.point(UWTROC, &[], [3000.0, 500.0]);
    let [base, neighbour] = ["TEST.000", "A.000"].map(|name| (name, cell.bytes()));
    damage(&[on("TEST.000"), base.clone()], &check, 500);
    damage(&[on("."), base.clone(), neighbour], &check, 200);
    damage(&[on("TEST.000"), base, ("TEST.001", update.bytes())], &check, 200);
    damage(&[on("land.shp"), ("land.shp", shapefiles::atoll())], &check, 200);
    damage(&[("land.shp", shapefiles::atoll())], &["inspect", "land.shp"], 100);
    damage(&[on("c.json"), ("c.json", rectangle([1e3; 2], [2e3; 2]).to_string().into())], &check, 100);
}

#[test]
fn a_cell_that_is_cut_between_two_records_is_refused() {
    let whole = enc::harbour().0.bytes();
    let length = |at: usize| str::from_utf8(&whole[at..at + 5]).unwrap().parse::<usize>().unwrap();
    let ends =
        std::iter::successors(Some(length(0)), |&at| Some(at + length(at)).filter(|&end| end < whole.len()));
    for end in ends {
        let said = Scratch::new().with("TEST.000", &whole[..end]).refusal(&["inspect", "TEST.000"]);
        assert!(said.contains(&format!("cut short at byte {end}")), "{said}");
    }
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn damaged_noaa_cells_are_refused_without_a_panic() {
    let names = ["US5WA22M.000", "US5WA22M.001", "US5WA22M.002", "US5WA22M.003", "US5WA22M.004"];
    let files =
        names.map(|name| (name, std::fs::read(real_data(&format!("charts/enc/US5WA22M/{name}"))).unwrap()));
    for used in [1, 5] {
        damage(&files[..used], &["inspect", names[0]], 30);
    }
}
