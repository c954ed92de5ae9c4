//! The `[[scatter]]` tables: rocks and vessels drawn from the mission's seed.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::document::{Item, Result};
use super::places::position;
use super::vessels::MAX_CONTACTS;
use super::{Movement, RandomStream, SimulatedVessel, Voyage};
use crate::autonomy::Objective;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Polyline, Seconds, Vector};
use crate::vessel::{Kinematics, MAX_SPEED, VesselInfo};

const KEYS: &[&str] = &[
    "kind",
    "count",
    "corners",
    "min_radius_m",
    "max_radius_m",
    "min_speed_mps",
    "max_speed_mps",
    "start_gap_m",
];
pub const MAX_TABLES: usize = 100;
/// Between hulls. With the paper's zones of 25 m, a safe boundary is 60 m from the start and 20 m from a waypoint.
const START_GAP: Metres = 85.0;
const WAYPOINT_GAP: Metres = 45.0;
/// Where along own ship's first leg a crossing vessel meets her.
const MEETING: RangeInclusive<f64> = 0.2..=0.85;
const FISHING_LEG: RangeInclusive<Seconds> = 60.0..=300.0;
/// After this many legs a fishing boat holds her course.
const MAX_LEGS: usize = 200;
/// How often a body or a leg is drawn again before its place is given up as too crowded.
const TRIES: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Rock,
    Crossing,
    Fishing,
}

struct Scatter<'a> {
    voyage: &'a Voyage,
    duration: Seconds,
    kind: Kind,
    /// The south-west and north-east corners; for crossing vessels, the ends of the leg that they cross.
    area: [Point; 2],
    radii: RangeInclusive<Metres>,
    speeds: RangeInclusive<MetresPerSecond>,
    start_gap: Metres,
}

/// Adds what the tables ask for to the mission's contacts.
pub fn add(root: &Item, voyage: &mut Voyage, seed: u64, duration: Seconds) -> Result<()> {
    let mut rng = RandomStream::Scatter.rng(seed);
    for table in root.list_at("scatter", MAX_TABLES)? {
        let table = table.table(KEYS)?;
        let count = table.require("count")?;
        let wanted: usize = count.whole()?;
        if wanted > MAX_CONTACTS.saturating_sub(voyage.contacts.len()) {
            return Err(count.error(format!("a mission may have {MAX_CONTACTS} contacts in all")));
        }
        let scatter = Scatter::read(&table, voyage, duration)?;
        let noun = ["rock", "vessel", "fisher"][scatter.kind as usize];
        let taken: HashSet<&str> = voyage.contacts.iter().map(|body| &*body.info.name).collect();
        let names =
            (1..).map(|number| format!("{noun} {number}")).filter(|name| !taken.contains(name.as_str()));
        let draw = |name: String| {
            let (radius, movement) = (0..TRIES).find_map(|_| scatter.draw(&mut rng)).ok_or_else(|| {
                table.error("there is no room for them clear of land, own ship and her waypoints")
            })?;
            Ok(SimulatedVessel { info: VesselInfo::named(name).into(), radius, half_length: 0.0, movement })
        };
        let bodies: Vec<SimulatedVessel> = names.take(wanted).map(draw).collect::<Result<_>>()?;
        voyage.contacts.extend(bodies);
    }
    Ok(())
}

impl<'a> Scatter<'a> {
    fn read(table: &Item, voyage: &'a Voyage, duration: Seconds) -> Result<Self> {
        let kinds = [("rock", Kind::Rock), ("crossing", Kind::Crossing), ("fishing", Kind::Fishing)];
        let kind = table.require("kind")?.choice(&kinds)?;
        let (radii, speeds) = match kind {
            Kind::Rock => ([5.0, 55.0], [0.0, 0.0]),
            Kind::Crossing => ([4.0, 29.0], [1.0, 10.0]),
            Kind::Fishing => ([6.0, 15.0], [1.0, 3.5]),
        };
        let corners = |list: Item| {
            let corners = list.list(2..=2)?;
            let [a, b] = [position(&corners[0], &voyage.frame)?, position(&corners[1], &voyage.frame)?];
            Ok([a.min(b), a.max(b)])
        };
        let corners = table.get("corners").map(corners).transpose()?;
        let area = match (kind, &voyage.autonomy.objective) {
            (Kind::Crossing, Objective::Transit { waypoints, .. }) => [voyage.start.position, waypoints[0]],
            (Kind::Crossing, _) => return Err(table.error("crossing vessels need a [transit] to cross")),
            _ => corners.ok_or_else(|| table.error("corners is missing"))?,
        };
        let radius = |key| table.number_at(key, 0.0..=10_000.0);
        let speed = |stem| table.speed_at(stem, 0.1..=MAX_SPEED);
        let between = |least: Option<f64>, most: Option<f64>, [usual_least, usual_most]: [f64; 2]| {
            let least = least.unwrap_or(usual_least.min(most.unwrap_or(f64::INFINITY)));
            let range = least..=most.unwrap_or(usual_most.max(least));
            if range.is_empty() {
                Err(table.error("a min_ key is more than its max_ key"))
            } else {
                Ok(range)
            }
        };
        Ok(Self {
            voyage,
            duration,
            kind,
            area,
            radii: between(radius("min_radius_m")?, radius("max_radius_m")?, radii)?,
            speeds: between(speed("min_speed")?, speed("max_speed")?, speeds)?,
            start_gap: table.number_at("start_gap_m", 0.0..=100_000.0)?.unwrap_or(START_GAP),
        })
    }

    /// A body's radius and movement, unless what was drawn has no room.
    fn draw(&self, rng: &mut ChaCha8Rng) -> Option<(Metres, Movement)> {
        let Voyage { start, autonomy, .. } = self.voyage;
        let [from, to] = self.area;
        let (radius, speed) = (rng.random_range(self.radii.clone()), rng.random_range(self.speeds.clone()));
        let course = any_direction(rng);
        let position = if self.kind == Kind::Crossing {
            let meeting = from.lerp(to, rng.random_range(MEETING));
            meeting - course.unit() * speed * meeting.distance(from) / autonomy.vessel.cruise
        } else {
            from + (to - from) * Vector::new(rng.random(), rng.random())
        };
        let gap = |point: &Point| point.distance(position) - radius - autonomy.radius;
        if gap(&start.position) < self.start_gap || !autonomy.waters.is_clear(position, 2.0 * radius) {
            return None;
        }
        let movement = match (self.kind, &autonomy.objective) {
            (Kind::Rock, Objective::Transit { waypoints, .. })
                if waypoints.iter().any(|waypoint| gap(waypoint) < WAYPOINT_GAP) =>
            {
                return None;
            }
            (Kind::Rock, _) => Movement::Course(Kinematics::straight(0.0, position, Angle::ZERO, 0.0)),
            (Kind::Crossing, _) => Movement::Course(Kinematics::straight(0.0, position, course, speed)),
            (Kind::Fishing, _) => Movement::Route { line: self.wander(position, radius, speed, rng)?, speed },
        };
        Some((radius, movement))
    }

    /// Legs in any direction that stay in the area and off the land, for as long as the mission lasts.
    fn wander(
        &self,
        start: Point,
        radius: Metres,
        speed: MetresPerSecond,
        rng: &mut ChaCha8Rng,
    ) -> Option<Polyline> {
        let (mut turns, mut here, mut time) = (Vec::new(), start, 0.0);
        while time < self.duration && turns.len() < MAX_LEGS {
            let leg = |_| {
                let run = any_direction(rng).unit() * speed * rng.random_range(FISHING_LEG);
                let next = (here + run).clamp(self.area[0], self.area[1]);
                (next.distance(here) > 1.0
                    && self.voyage.autonomy.waters.is_leg_clear(here, next, 2.0 * radius))
                .then_some(next)
            };
            let next = (0..TRIES / 20).find_map(leg)?;
            time += next.distance(here) / speed;
            turns.push(next);
            here = next;
        }
        Some(Polyline::new(start, turns))
    }
}

fn any_direction(rng: &mut ChaCha8Rng) -> Angle {
    Angle::from_degrees(rng.random_range(0.0..360.0))
}
