//! Seeded routes on real coasts with default settings, against the shortest that a visibility graph finds.

use std::path::Path;

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use crate::coast::{COASTS, Coast};
use crate::harness::{bundled, in_parallel, mission, real_data};

/// Half the side of the area that the visibility graph covers. The planner has the whole chart.
const REACH: f64 = 8000.0;
const GOALS_PER_START: usize = 4;
/// The two planes agree to within this share of a distance.
const PROJECTION_ERROR: f64 = 1e-4;

/// A model, and a clearance near its default.
type Vessel = (&'static str, f64);
const PATROL: Vessel = ("patrol", 100.0);
/// On the larger charts, the boat's clearance is less than a cell.
const BOAT: Vessel = ("boat", 17.0);

fn route(plan: &Value, coast: &Coast) -> Vec<DVec2> {
    let place = |point: &Value| coast.project(point["lon"].as_f64().unwrap(), point["lat"].as_f64().unwrap());
    plan["route"].as_array().unwrap().iter().map(place).collect()
}

/// Plans routes round land from one start, and returns the ratio of each length to the shortest possible.
fn ratios(chart: &Path, coast: &Coast, (model, clearance): Vessel, seed: u64) -> Vec<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut places =
        std::iter::repeat_with(|| DVec2::from([(); 2].map(|()| rng.random_range(-0.7..0.7) * REACH)))
            .filter(|&place| coast.clears(place, place, 3.0 * clearance) && !coast.is_land(place));
    let start = places.next().unwrap();
    let distances = coast.distances_from(start, clearance);
    let goals = places.take(300).filter(|&goal| !coast.clears(start, goal, clearance)).filter_map(|goal| {
        let shortest = coast.shortest(&distances, goal, clearance)?;
        // Otherwise a shorter way might lie outside the graph.
        (start.midpoint(goal).abs().max_element() + shortest / 2.0 < REACH).then_some((goal, shortest))
    });
    let ratio = |(goal, shortest): (DVec2, f64)| {
        let text = format!(
            "chart.file = {chart:?}
            own = {{ model = '{model}', position = {}, clearance_m = {clearance} }}
            transit.waypoints = [{}]",
            coast.position(start),
            coast.position(goal)
        );
        let plan = mission(&text).plan("m.toml", &[]);
        assert!(plan["no_route"].is_null(), "{}\n{text}", plan["no_route"]);
        let route = route(&plan, coast);
        assert!(route[0].distance(start) < 0.1 && route.last().unwrap().distance(goal) < 0.1, "{text}");
        let margin = (1.0 - PROJECTION_ERROR) * clearance;
        assert!(route.windows(2).all(|leg| coast.clears(leg[0], leg[1], margin)), "too near land:\n{text}");
        route.windows(2).map(|leg| leg[0].distance(leg[1])).sum::<f64>() / shortest
    };
    goals.take(GOALS_PER_START).map(ratio).collect()
}

fn assert_near_the_shortest(label: &str, mut ratios: Vec<f64>) {
    assert!(ratios.len() >= GOALS_PER_START, "{label}: too few routes");
    ratios.sort_by(f64::total_cmp);
    let excess = |share: f64| 100.0 * (ratios[(share * ratios.len() as f64).ceil() as usize - 1] - 1.0);
    let [median, ninetieth, worst] = [0.5, 0.9, 1.0].map(excess);
    println!("| {label} | {} | {median:.2}% | {ninetieth:.2}% | {worst:.2}% |", ratios.len());
    assert!(median < 1.0 && ninetieth < 3.0, "{label}: {ratios:?}");
}

#[test]
fn routes_among_the_shengsi_islands_are_near_the_shortest() {
    let chart = bundled("charts/shengsi.geojson");
    let coast = Coast::read(&chart, (122.72, 30.76), REACH);
    assert_near_the_shortest(
        "shengsi",
        (0..2).flat_map(|seed| ratios(&chart, &coast, PATROL, seed)).collect(),
    );
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn routes_on_real_coasts_are_near_the_shortest() {
    // The manual's figures use more starts than an ordinary test run has time for.
    let starts: u64 = std::env::var("CONSORT_TEST_STARTS").map_or(3, |count| count.parse().unwrap());
    for vessel in [PATROL, BOAT] {
        for (name, centre) in COASTS {
            let chart = real_data(&format!("charts/{name}.geojson"));
            let coast = Coast::read(&chart, centre, REACH);
            let ratios = in_parallel(0..starts, |seed| ratios(&chart, &coast, vessel, seed));
            assert_near_the_shortest(&format!("{name} | `{}`", vessel.0), ratios.concat());
        }
    }
}
