//! The bundled Imazu cases are the published ones.

use serde::Deserialize;

use crate::harness::{NAUTICAL_MILE, Scratch, real_data};

#[derive(Debug, Deserialize)]
struct Published {
    case: u32,
    ship: String,
    north_nm: f64,
    east_nm: f64,
    heading_deg: f64,
    speed_kn: f64,
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn every_ship_starts_as_the_published_table_says() {
    let mut table = csv::Reader::from_path(real_data("encounters/imazu.csv")).unwrap();
    let ships: Vec<Published> = table.deserialize().map(Result::unwrap).collect();
    for case in 1..=22 {
        let sailed = Scratch::new().sail(&format!("imazu-{case:02}"), &["duration_s=1"]);
        let starts: Vec<_> = sailed.rows.iter().filter(|row| row.t_s == 0.0).collect();
        let published: Vec<_> = ships.iter().filter(|ship| ship.case == case).collect();
        assert_eq!(starts.len(), published.len(), "case {case}");
        for (row, ship) in starts.into_iter().zip(published) {
            let off = (row.east_m - ship.east_nm * NAUTICAL_MILE)
                .hypot(row.north_m - ship.north_nm * NAUTICAL_MILE);
            assert!(
                row.id == ship.ship
                    && off < 1.0
                    && (row.heading_deg - ship.heading_deg).abs() < 0.01
                    && (row.speed_mps * 3600.0 / NAUTICAL_MILE - ship.speed_kn).abs() < 0.01,
                "{row:?} is not {ship:?}"
            );
        }
    }
}
