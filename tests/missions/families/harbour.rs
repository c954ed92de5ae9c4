//! The Harbour family: own ship takes a real ship's place for ten minutes. The witness is the real master.

use chrono::DateTime;
use glam::DVec2;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::helmsman::{Sighting, true_position};
use super::real_tracks::{AisReport, Log, logs};
use super::ships::Ship;
use super::{failures, sail_case};
use crate::coast::{Coast, unit};
use crate::handling::swing_deg;
use crate::harness::{Scratch, in_parallel, seeds};

const PASSAGE_TIME: f64 = 600.0;

struct Passage {
    mmsi: u32,
    /// The mission, without its traffic.
    mission: String,
    duration: f64,
    swing_deg: f64,
    /// The master's least distance to another ship's reported position.
    least_distance: f64,
}

/// `None` if the draw is not a passage that the chart allows.
fn draw(rng: &mut ChaCha8Rng, log: &Log) -> Option<Passage> {
    let (&mmsi, ship) = log.ships.iter().nth(rng.random_range(0..log.ships.len()))?;
    let first = *ship.reports.choose(rng)?;
    let later = &ship.reports[ship.reports.partition_point(|report| report.time < first.time)..];
    let reports = &later[..=later.iter().position(|report| report.time >= first.time + PASSAGE_TIME)?];
    let last = reports[reports.len() - 1];
    let has_gap = reports.windows(2).any(|pair| pair[1].time - pair[0].time > 200.0);
    if ship.length < 10.0 || has_gap || reports.iter().any(|report| report.speed < 2.0) {
        return None;
    }

    let land = log.land.as_ref()?;
    let top_speed = reports.iter().map(|report| report.speed).fold(0.0, f64::max);
    let coast = Coast::read(land, (first.lon, first.lat), top_speed * (last.time - first.time) + 2500.0);
    let sighting = |report: &AisReport| Sighting {
        time: report.time - first.time,
        position: coast.project(report.lon, report.lat),
        velocity: unit(report.course_deg) * report.speed,
    };
    let track = Vec::from_iter(reports.iter().map(sighting));
    let clearance = (1.5 * ship.length).min(150.0);
    if coast.is_land(track[0].position)
        || !track.windows(2).all(|leg| coast.clears(leg[0].position, leg[1].position, clearance))
    {
        return None;
    }

    let duration = last.time - first.time;
    let mut least_distance = f64::INFINITY;
    for (_, other) in log.ships.iter().filter(|(other, _)| **other != mmsi) {
        let is_near_in_time =
            |report: &&AisReport| (first.time - 400.0..last.time + 400.0).contains(&report.time);
        let sightings = Vec::from_iter(other.reports.iter().filter(is_near_in_time).map(sighting));
        let [earliest, .., latest] = &sightings[..] else { continue };
        for time in (0..duration as u32)
            .step_by(2)
            .map(f64::from)
            .filter(|time| (earliest.time..latest.time).contains(time))
        {
            let distance = true_position(&sightings, time).distance(true_position(&track, time));
            // A ship that is alongside another is part of a tow, and is not on a passage of her own.
            if distance < (ship.length + other.length) / 2.0 {
                return None;
            }
            least_distance = least_distance.min(distance);
        }
    }

    let corners = track.iter().map(|sighting| sighting.position);
    let (west, south) = coast.locate(corners.clone().fold(DVec2::MAX, DVec2::min) - 1500.0);
    let (east, north) = coast.locate(corners.fold(DVec2::MIN, DVec2::max) + 1500.0);
    let mission = format!(
        "duration_s = {}\nstart_time = {}\nchart = {{ file = {land:?}, bounds = [{west}, {south}, {east}, {north}] }}\n\
         transit.waypoints = [{{ lat = {}, lon = {} }}]\n{}own.position = {{ lat = {}, lon = {} }}\n\
         own.heading_deg = {}\nown.clearance_m = {clearance}\n",
        2.0 * duration,
        DateTime::from_timestamp(first.time as i64, 0)?.format("%Y-%m-%dT%H:%M:%SZ"),
        last.lat,
        last.lon,
        Ship::typical(ship.length, top_speed).keys(),
        first.lat,
        first.lon,
        first.course_deg % 360.0,
    );
    Some(Passage {
        mmsi,
        mission,
        duration,
        swing_deg: swing_deg(reports.iter().map(|report| report.course_deg)),
        least_distance,
    })
}

fn assert_pilots_as_the_master_did(family: &str, extra: &str) {
    let logs = logs();
    let results = in_parallel(seeds(0..20), |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        // New York has many more ships under way than San Francisco.
        let log = &logs[usize::from(seed % 4 == 3)];
        let passage = (0..100_000).find_map(|_| draw(&mut rng, log)).expect("the log has no fair passage");
        let scratch = Scratch::new();
        let traffic = super::kept_file(family, &format!("{seed}.traffic")).unwrap_or(scratch.path("traffic"));
        std::fs::write(&traffic, log.text_without(passage.mmsi)).unwrap();
        let sailed =
            sail_case(family, seed, &format!("{}traffic.file = {traffic:?}\n{extra}", passage.mission));
        let distance = sailed.summary["least_contact_distance_m"].as_f64().unwrap_or(f64::INFINITY);
        let checks = [
            (format!("ended with {}", sailed.summary["reason"]), sailed.summary["outcome"] == "success"),
            (
                format!("took {:.2} times as long", sailed.duration() / passage.duration),
                sailed.duration() <= 1.25 * passage.duration,
            ),
            (
                format!("swung {:.0} deg, the master {:.0}", sailed.swing_deg(), passage.swing_deg),
                sailed.swing_deg() <= passage.swing_deg + 90.0,
            ),
            (
                format!("passed at {distance:.0} m, the master at {:.0}", passage.least_distance),
                distance >= (passage.least_distance / 2.0).min(100.0),
            ),
        ];
        (
            failures(seed, &checks),
            sailed.summary["outcome"] == "collision" || sailed.summary["outcome"] == "grounding",
        )
    });
    let faults = Vec::from_iter(results.iter().filter_map(|result| result.0.clone()));
    println!("{family}: {} of {} fail\n{}", faults.len(), results.len(), faults.join("\n"));
    assert!(20 * faults.len() <= results.len() && !results.iter().any(|result| result.1));
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn harbour_passages_are_made_as_the_real_masters_made_them() {
    assert_pilots_as_the_master_did("harbour", "");
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn harbour_passages_are_made_with_a_wrong_model() {
    assert_pilots_as_the_master_did("harbour-model-error", "own.model_error = 0.3\n");
}
