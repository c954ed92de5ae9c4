//! The Follow family: 15 minutes astern of a real ship, from her AIS reports.

use chrono::DateTime;
use geo::{Bearing, Destination, Distance, Geodesic, Point};
use glam::DVec2;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::helmsman::{self, Craft, Sighting};
use super::real_tracks::{AisReport, Log, Ship, logs};
use super::{LAUNCH, assert_only_known, failures, sail_case};
use crate::coast::{Coast, unit};
use crate::handling::{Turning, percentile};
use crate::harness::{MissionRun, in_parallel, seeds};

const DURATION: u32 = 900;
const CLEARANCE: f64 = 30.0;
/// Each own ship's `model`, with what the helmsman may assume of her.
const CRAFT: [(&str, Craft); 3] = [
    ("'boat'", Craft { length: 8.45, top_speed: 9.67, turn_radius: 35.0 }),
    (LAUNCH, Craft { length: 20.0, top_speed: 14.0, turn_radius: 47.0 }),
    ("'patrol'", Craft { length: 51.5, top_speed: 13.0, turn_radius: 150.0 }),
];
/// The known failures of seeds 0 to 1199 with an exact model. Each is in range for less than 90% of the run.
const KNOWN_OUT_OF_RANGE: [u64; 6] = [74, 357, 724, 981, 992, 1062];
/// The known failure of seeds 0 to 239 and 2000 to 2199 in traffic.
const KNOWN_COLLISIONS: [u64; 1] = [2034];

struct Case {
    mission: String,
    /// The key that adds the rest of the log's ships.
    traffic: String,
    range: f64,
    helmsman_turning: f64,
    /// Whether the helmsman, who takes no notice of the other ships, happens to touch none.
    is_helmsman_clear_of_traffic: bool,
}

struct TrafficResult {
    /// The collision or grounding, with whether it is a known one.
    accident: Option<(String, bool)>,
    has_round_turn: bool,
    least_gap: f64,
    in_range: f64,
    is_helmsman_clear: bool,
}

fn ranges(sailed: &MissionRun) -> impl Iterator<Item = f64> {
    sailed.of("own").zip(sailed.of("target")).map(|(own, target)| own.position().distance(target.position()))
}

/// The share of `ranges` that are within half of the `ordered` one.
fn share_in_range(ranges: impl Iterator<Item = f64>, ordered: f64) -> f64 {
    let within = Vec::from_iter(ranges.map(|range| (range - ordered).abs() <= ordered / 2.0));
    within.iter().filter(|&&within| within).count() as f64 / within.len() as f64
}

/// `None` if the draw is not a follow that the helmsman can make.
fn draw(rng: &mut ChaCha8Rng, log: &Log) -> Option<Case> {
    let (mmsi, ship) = log.ships.iter().nth(rng.random_range(0..log.ships.len()))?;
    let first = *ship.reports.choose(rng)?;
    let (model, craft) = *CRAFT.choose(rng)?;
    let range = rng.random_range(150.0..400.0);
    let land = log.land.as_ref().filter(|_| rng.random());

    let centre = Point::new(first.lon, first.lat);
    let sighting = |report: &AisReport| {
        let place = Point::new(report.lon, report.lat);
        Sighting {
            time: report.time - first.time,
            position: unit(Geodesic.bearing(centre, place)) * Geodesic.distance(centre, place),
            velocity: unit(report.course_deg) * report.speed,
        }
    };
    let later = &ship.reports[ship.reports.partition_point(|report| report.time < first.time)..];
    let count = later.iter().position(|report| report.time > first.time + f64::from(DURATION))?;
    let touching = ship.reach.max(12.0) + craft.length / 2.0;
    let has_gap = later[..=count].windows(2).any(|pair| pair[1].time - pair[0].time > 300.0);
    if first.speed < 1.5 || has_gap || range < 1.2 * touching {
        return None;
    }
    let reports = Vec::from_iter(later[..=count].iter().map(sighting));
    let track = helmsman::follow(&reports, craft, range, DURATION);
    let turning = Turning::of(track.iter().map(|sample| sample.heading_deg), 1.0);
    if turning.has_round_turn
        || track.iter().any(|sample| sample.range <= touching)
        || share_in_range(track.iter().map(|sample| sample.range), range) < 0.9
    {
        return None;
    }
    let is_on_start = |other: &[AisReport], reach: f64| {
        let near_start = other.iter().filter(|report| (report.time - first.time).abs() < 400.0);
        let other = Vec::from_iter(near_start.map(sighting));
        other.len() > 1 && helmsman::true_position(&other, 0.0).distance(track[0].position) < reach + 100.0
    };
    if log.ships.iter().any(|(other, ship)| other != mmsi && is_on_start(&ship.reports, ship.reach)) {
        return None;
    }

    let passes_clear = |other: &Ship| {
        let reports = Vec::from_iter(other.reports.iter().map(sighting));
        let gap = other.reach.max(12.0) + craft.length / 2.0;
        let is_present = |time: f64| {
            reports.len() > 1 && (reports[0].time..reports[reports.len() - 1].time).contains(&time)
        };
        let mut samples = (1..).map(f64::from).zip(&track).filter(|&(time, _)| is_present(time));
        samples.all(|(time, sample)| helmsman::true_position(&reports, time).distance(sample.position) > gap)
    };

    let mut chart = String::new();
    if let Some(land) = land {
        let extent =
            track.iter().map(|sample| sample.position.abs().max_element()).fold(0.0, f64::max) + 2500.0;
        let coast = Coast::read(land, centre.x_y(), extent);
        let is_afloat = track.windows(2).all(|leg| coast.clears(leg[0].position, leg[1].position, CLEARANCE));
        let corners = track.iter().map(|sample| sample.position);
        let (west, south) = coast.locate(corners.clone().fold(DVec2::MAX, DVec2::min) - 2500.0);
        let (east, north) = coast.locate(corners.fold(DVec2::MIN, DVec2::max) + 2500.0);
        chart = format!("chart = {{ file = {land:?}, bounds = [{west}, {south}, {east}, {north}] }}\n");
        if !is_afloat || coast.is_land(track[0].position) {
            return None;
        }
    }
    let (lon, lat) = Geodesic.destination(centre, first.course_deg + 180.0, range).x_y();
    let start = DateTime::from_timestamp(first.time as i64, 0)?.format("%Y-%m-%dT%H:%M:%SZ");
    let Log { file, .. } = log;
    let mission = format!(
        "duration_s = {DURATION}\nstart_time = {start}\n{chart}\
         target.track = {{ file = {file:?}, mmsi = {mmsi} }}\nstation.range_m = {range:.0}\n\
         own.model = {model}\nown.position = {{ lat = {lat}, lon = {lon} }}\nown.heading_deg = {}\n\
         own.speed_mps = {}\nown.clearance_m = {CLEARANCE}\n",
        first.course_deg, craft.top_speed
    );
    Some(Case {
        mission,
        traffic: format!("traffic.file = {file:?}\n"),
        range,
        helmsman_turning: turning.total_deg,
        is_helmsman_clear_of_traffic: log
            .ships
            .iter()
            .all(|(other, ship)| other == mmsi || passes_clear(ship)),
    })
}

/// Runs each seed's case with the keys that `extra` gives, and returns what `judge` makes of it.
fn sail_family<R: Send>(
    family: &str,
    extra: impl Fn(&Case) -> &str + Sync,
    judge: impl Fn(u64, &Case, &MissionRun) -> R + Sync,
) -> Vec<R> {
    let logs = logs();
    in_parallel(seeds(0..24), |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        // Half of the cases are from New York, which has the most ships and the sparsest reports.
        let log = &logs[[0, 1, 0, 2, 0, 1, 0, 3][seed as usize % 8]];
        let case = (0..1_000_000).find_map(|_| draw(&mut rng, log)).expect("the log has no fair case");
        judge(seed, &case, &sail_case(family, seed, &format!("{}{}", case.mission, extra(&case))))
    })
}

fn assert_follows_as_well_as_the_helmsman(family: &str, extra: &'static str) {
    let judge = |seed, case: &Case, sailed: &MissionRun| {
        let turning = sailed.turning();
        let in_range = share_in_range(ranges(sailed), case.range);
        let checks = [
            (
                format!("ended with {}", sailed.summary["reason"]),
                sailed.summary["sim_time_s"] == f64::from(DURATION),
            ),
            ("made a round turn".into(), !turning.has_round_turn),
            (format!("was in range for {:.0}%", 100.0 * in_range), in_range >= 0.9),
        ];
        let is_known = KNOWN_OUT_OF_RANGE.contains(&seed) && checks[..2].iter().all(|check| check.1);
        (turning.total_deg, case.helmsman_turning, failures(seed, &checks), is_known)
    };
    let results = sail_family(family, |_| extra, judge);
    let ours = percentile(results.iter().map(|result| result.0), 0.5);
    let helmsman = percentile(results.iter().map(|result| result.1), 0.5);
    let ratio = percentile(results.iter().map(|result| result.0 / result.1), 0.5);
    println!(
        "{family}: {} of {} fail; median turning {ours:.0} deg, the helmsman's {helmsman:.0}; median ratio {ratio:.2}",
        results.iter().filter(|result| result.2.is_some()).count(),
        results.len()
    );
    assert_only_known(results.into_iter().filter_map(|result| Some((result.2?, result.3))));
    assert!(ours <= 1.5 * helmsman && ratio <= 1.5);
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn real_ships_are_followed_as_well_as_a_helmsman_would() {
    assert_follows_as_well_as_the_helmsman("follow", "");
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn real_ships_are_followed_with_a_wrong_model() {
    assert_follows_as_well_as_the_helmsman("follow-model-error", "own.model_error = 0.3\n");
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn real_ships_are_followed_with_a_wrong_model_and_a_noisy_fix() {
    assert_follows_as_well_as_the_helmsman(
        "follow-noisy-fix",
        "own.model_error = 0.3\nsensor.own_position_noise_m = 3\n",
    );
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn real_ships_are_followed_through_their_traffic_without_an_accident() {
    let judge = |seed, case: &Case, sailed: &MissionRun| {
        let is_safe = sailed.summary["outcome"] != "collision" && sailed.summary["outcome"] != "grounding";
        let accident = format!("ended with {}", sailed.summary["reason"]);
        TrafficResult {
            accident: failures(seed, &[(accident, is_safe)])
                .map(|fault| (fault, KNOWN_COLLISIONS.contains(&seed))),
            has_round_turn: sailed.turning().has_round_turn,
            least_gap: sailed.summary["least_hull_gap_m"].as_f64().unwrap(),
            in_range: share_in_range(ranges(sailed), case.range),
            is_helmsman_clear: case.is_helmsman_clear_of_traffic,
        }
    };
    let results = sail_family("follow-traffic", |case| &case.traffic, judge);
    let count = |holds: fn(&TrafficResult) -> bool| results.iter().filter(|result| holds(result)).count();
    println!(
        "follow-traffic: {} of {} fail; {} come within 15 m of a hull, and {} within 30 m; {} have a round turn; \
         {} are in range for under 90% of the time; the helmsman touches a ship in {}",
        count(|result| result.accident.is_some()),
        results.len(),
        count(|result| result.least_gap < 15.0),
        count(|result| result.least_gap < 30.0),
        count(|result| result.has_round_turn),
        count(|result| result.in_range < 0.9),
        count(|result| !result.is_helmsman_clear),
    );
    assert_only_known(results.into_iter().filter_map(|result| result.accident));
}
