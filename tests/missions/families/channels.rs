//! The Bend, Straight channel and Closed channel families. The witness is the same ship, sent on waypoints.

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::ships::{SHIPS, Ship};
use super::{Check, assert_all_hold, position, positions, sail_case};
use crate::coast::unit;
use crate::harness::{MissionRun, Row, in_parallel, mission, seeds};

/// A channel that runs east from the origin, and then turns by `bend_deg` round an arc of `radius`.
struct Channel {
    width: f64,
    reach: f64,
    bend_deg: f64,
    radius: f64,
}

impl Channel {
    /// The line that is `share` of the half-width to starboard of the middle, and `beyond` longer at each end.
    fn line(&self, share: f64, beyond: f64) -> Vec<DVec2> {
        let offset = share * self.width / 2.0;
        let side = self.bend_deg.signum();
        let corner = DVec2::X * self.reach;
        let mut points = vec![DVec2::new(-beyond, -offset)];
        let mut end = corner;
        if self.radius == 0.0 {
            points.push(
                corner
                    + unit(180.0 + self.bend_deg / 2.0) * offset / (self.bend_deg / 2.0).to_radians().cos(),
            );
        } else {
            let centre = corner - DVec2::Y * side * self.radius;
            let abeam = |step: u8| unit(180.0 + self.bend_deg * f64::from(step) / 6.0);
            points.extend((0..=6).map(|step| centre + abeam(step) * (offset - side * self.radius)));
            end = centre - abeam(6) * side * self.radius;
        }
        points.push(
            end + unit(90.0 + self.bend_deg) * (self.reach + beyond) + unit(180.0 + self.bend_deg) * offset,
        );
        points
    }

    /// The mission's keys for `ship` to pass through, without her waypoints.
    fn keys(&self, ship: &Ship, start: DVec2, extra: &str) -> String {
        let beyond = 4.0 * ship.length;
        let banks = self.line(1.0, beyond).into_iter().chain(self.line(-1.0, beyond).into_iter().rev());
        format!(
            "duration_s = {:.0}\n{}own.position = {}\nown.heading_deg = 90\nown.clearance_m = {}\n\
             transit.arrive_m = {}\noperating_area.corners = {}\n{extra}",
            10.0 * self.reach / ship.speed,
            ship.keys(),
            position(start),
            ship.length / 2.0,
            ship.length,
            positions(banks),
        )
    }

    /// How far `point` is to starboard of the middle.
    fn offset(&self, point: DVec2) -> f64 {
        let offsets = self
            .line(0.0, self.reach)
            .windows(2)
            .map(|leg| {
                let along =
                    ((point - leg[0]).dot(leg[1] - leg[0]) / leg[0].distance_squared(leg[1])).clamp(0.0, 1.0);
                point
                    .distance(leg[0].lerp(leg[1], along))
                    .copysign((point - leg[0]).perp_dot(leg[1] - leg[0]))
            })
            .collect::<Vec<_>>();
        offsets.into_iter().min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap()
    }
}

fn contact(route: &[DVec2], speed: f64, length: f64) -> String {
    format!(
        "[[contact]]\nname = 'other'\nposition = {}\nroute = {}\nspeed_mps = {speed}\nlength_m = {length}\nbeam_m = {}\n",
        position(route[0]),
        positions(route[1..].iter().copied()),
        length / 6.0
    )
}

/// The witness's run, if she arrives without a round turn.
fn witness(keys: &str, waypoints: &[DVec2]) -> Option<MissionRun> {
    let text = format!(
        "avoidance.colregs = false\ntransit.waypoints = {}\n{keys}",
        positions(waypoints.iter().copied())
    );
    Some(mission(text).sail("m.toml", &[]))
        .filter(|run| run.summary["outcome"] == "success" && run.summary["round_turns"] == 0)
}

fn arrival_checks(sailed: &MissionRun, time_limit: f64) -> Vec<Check> {
    vec![
        (format!("ended with {}", sailed.summary["reason"]), sailed.summary["outcome"] == "success"),
        ("made a round turn".into(), sailed.summary["round_turns"] == 0 && !sailed.turning().has_round_turn),
        (format!("took {:.0} s of {time_limit:.0}", sailed.duration()), sailed.duration() <= time_limit),
    ]
}

fn closest_rows(sailed: &MissionRun) -> (&Row, &Row) {
    let range = |(own, other): &(&Row, &Row)| own.position().distance(other.position());
    sailed.of("own").zip(sailed.of("other")).min_by(|a, b| range(a).total_cmp(&range(b))).unwrap()
}

/// A ship comes the other way on her own side. Returns `None` if the witness cannot pass through.
fn meet(family: &str, seed: u64, rng: &mut ChaCha8Rng, is_bent: bool, extra: &str) -> Option<Vec<Check>> {
    let ship = &SHIPS[seed as usize % SHIPS.len()];
    let width = ship.length * rng.random_range(3.0..6.0);
    let bend_deg =
        if is_bent { rng.random_range(30.0..60.0) * if rng.random() { 1.0 } else { -1.0 } } else { 0.0 };
    let radius = if is_bent && rng.random() { width * rng.random_range(0.55..2.0) } else { 0.0 };
    let channel = Channel { width, reach: ship.length * rng.random_range(16.0..24.0), bend_deg, radius };
    let lane = channel.line(0.5, 0.0);
    let keys = channel.keys(ship, lane[0], extra);
    let turning_points = [lane[1], lane[lane.len() - 2], lane[lane.len() - 1]];
    let witness = witness(&keys, if radius > 0.0 { &turning_points } else { &turning_points[1..] })?;

    let mut route = channel.line(-rng.random_range(0.4..0.6), rng.random_range(0.0..3.0) * ship.length);
    route.reverse();
    let other =
        contact(&route, ship.speed * rng.random_range(0.7..1.25), ship.length * rng.random_range(0.7..1.4));
    let sailed = sail_case(
        family,
        seed,
        &format!("transit.waypoints = {}\n{keys}{other}", positions([lane[lane.len() - 1]])),
    );
    let (own, other) = closest_rows(&sailed);
    let offset = other.position() - own.position();
    let least_offset =
        sailed.of("own").map(|row| channel.offset(row.position())).fold(f64::INFINITY, f64::min);
    let least_speed = sailed.of("own").map(|row| row.speed_mps).fold(f64::INFINITY, f64::min);
    let mut checks = arrival_checks(&sailed, 1.15 * witness.duration());
    checks.extend([
        ("passed starboard to starboard".into(), offset.dot(unit(own.heading_deg + 90.0)) < 0.0),
        (format!("passed at {:.2} of the width", offset.length() / width), offset.length() >= 0.3 * width),
        (format!("went {:.0} m over the middle", -least_offset), least_offset > 0.0),
        (format!("slowed to {least_speed:.1} m/s"), least_speed > 0.6 * ship.speed),
        ("raised an alarm".into(), !sailed.log.contains("ALARM")),
    ]);
    Some(checks)
}

/// A ship goes the same way in own ship's lane: slowly ahead of her, or quickly from astern on the other side of the
/// middle. The witness follows the first, and holds on for the second.
fn share_a_lane(
    family: &str,
    seed: u64,
    rng: &mut ChaCha8Rng,
    is_ahead: bool,
    extra: &str,
) -> Option<Vec<Check>> {
    let ship = &SHIPS[seed as usize % SHIPS.len()];
    let width = ship.length * rng.random_range(if is_ahead { 1.6..6.0 } else { 3.0..6.0 });
    let channel = Channel { width, reach: 20.0 * ship.length, bend_deg: 0.0, radius: 0.0 };
    let lane = channel.line(if width > 3.0 * ship.length { 0.5 } else { 0.0 }, 0.0);
    let goal = lane[lane.len() - 1];
    let keys = channel.keys(ship, lane[0], extra);
    let (start, speed) = match is_ahead {
        true => (
            lane[0] + DVec2::X * ship.length * rng.random_range(7.0..12.0),
            ship.speed * rng.random_range(0.35..0.65),
        ),
        false => (
            DVec2::new(-3.9 * ship.length, width * rng.random_range(-0.05..0.25)),
            ship.speed * rng.random_range(1.3..1.8),
        ),
    };
    let free_time = witness(&keys, &[goal])?.duration();
    let following_time = (goal.x + 4.0 * ship.length - start.x) / speed;
    let length = ship.length * rng.random_range(0.7..1.4);
    let other = contact(&[start, start + DVec2::X * 100.0 * ship.length], speed, length);
    let sailed =
        sail_case(family, seed, &format!("transit.waypoints = {}\n{keys}{other}", positions([goal])));
    let gap = sailed.summary["least_hull_gap_m"].as_f64().unwrap();
    let least_speed = sailed.of("own").map(|row| row.speed_mps).fold(f64::INFINITY, f64::min);
    let mut checks =
        arrival_checks(&sailed, 1.15 * if is_ahead { following_time.max(free_time) } else { free_time });
    checks.extend([
        (format!("came within {:.2} lengths", gap / ship.length), gap >= 0.4 * ship.length),
        (format!("slowed to {least_speed:.1} m/s"), least_speed > 0.5 * speed.min(ship.speed)),
        (format!("swung {:.0} deg", sailed.swing_deg()), sailed.swing_deg() < 100.0),
    ]);
    Some(checks)
}

/// An anchored ship blocks the shorter of two channels. The witness has her as a keep-out area.
fn find_the_other_channel(family: &str, seed: u64, rng: &mut ChaCha8Rng, extra: &str) -> Option<Vec<Check>> {
    let ship = &SHIPS[seed as usize % SHIPS.len()];
    let size = |lengths: std::ops::Range<f64>, rng: &mut ChaCha8Rng| ship.length * rng.random_range(lengths);
    let half_width = size(1.5..2.5, rng);
    let island = DVec2::new(size(10.0..20.0, rng), size(2.0..6.0, rng));
    let north = half_width + island.y + size(4.0..6.0, rng);
    let start = island.x + size(9.0..14.0, rng);
    let side = if rng.random() { 1.0 } else { -1.0 };
    let rectangle = |min: DVec2, max: DVec2| {
        positions(
            [min, DVec2::new(max.x, min.y), max, DVec2::new(min.x, max.y)]
                .map(|corner| corner * DVec2::new(1.0, side)),
        )
    };
    let basin = start + 6.0 * ship.length;
    let keys = format!(
        "duration_s = {:.0}\n{}own.position = {}\nown.heading_deg = 90\nown.clearance_m = {}\n\
         operating_area.corners = {}\n{extra}[[keep_out]]\ncorners = {}\n",
        8.0 * start / ship.speed,
        ship.keys(),
        position(DVec2::X * -start),
        0.6 * ship.length,
        rectangle(DVec2::new(-basin, -half_width), DVec2::new(basin, north)),
        rectangle(DVec2::new(-island.x, half_width), DVec2::new(island.x, half_width + island.y)),
    );
    let place = DVec2::X * island.x * rng.random_range(-0.7..0.7);
    let length = 2.0 * half_width * rng.random_range(0.8..0.95);
    let reach = DVec2::new(length / 6.0, length / 2.0);
    let goal = [DVec2::X * start];
    let witness = witness(
        &format!("{keys}[[keep_out]]\ncorners = {}\n", rectangle(place - reach, place + reach)),
        &goal,
    )?;
    let anchored = format!(
        "[[contact]]\nname = 'other'\nposition = {}\ncourse_deg = {}\nlength_m = {length}\nbeam_m = {}\n",
        position(place),
        rng.random_range(170.0..190.0),
        length / 6.0
    );
    let sailed =
        sail_case(family, seed, &format!("transit.waypoints = {}\n{keys}{anchored}", positions(goal)));
    Some(arrival_checks(&sailed, 1.2 * witness.duration()))
}

/// Runs the first feasible case of each seed, with an exact model and with a wrong one.
fn assert_family(family: &str, case: impl Fn(&str, u64, &mut ChaCha8Rng, &str) -> Option<Vec<Check>> + Sync) {
    let variants = [(family.to_string(), ""), (format!("{family}-model-error"), "own.model_error = 0.3\n")];
    assert_all_hold(variants.map(|(family, extra)| {
        let results = in_parallel(seeds(0..15), |seed| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            (
                seed,
                (0..20)
                    .find_map(|_| case(&family, seed, &mut rng, extra))
                    .expect("the seed has no feasible case"),
            )
        });
        (family, results)
    }));
}

#[test]
fn at_a_bend_own_ship_keeps_to_starboard_and_passes_without_an_alarm() {
    assert_family("bend", |family, seed, rng, extra| meet(family, seed, rng, true, extra));
}

#[test]
fn in_a_straight_channel_own_ship_meets_follows_and_is_overtaken_without_stopping() {
    assert_family("straight", |family, seed, rng, extra| match seed % 3 {
        0 => meet(family, seed, rng, false, extra),
        kind => share_a_lane(family, seed, rng, kind == 1, extra),
    });
}

#[test]
fn a_closed_channel_is_left_for_the_other_one() {
    assert_family("closed", find_the_other_channel);
}
