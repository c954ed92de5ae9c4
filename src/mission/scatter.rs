//! The `[[scatter]]` tables: rocks and vessels that are placed at random, from the mission's seed.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::item::Item;
use super::keys::{Choice, KeyList, List, MissionKey, MissionTable, Number, Quota, key, list, number, table};
use super::positions::{POSITION, read_positions};
use super::vessels::{MAX_CONTACTS, RADII};
use super::{Movement, RandomStream, Result, SimulatedVessel, Voyage};
use crate::autonomy::Objective;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Polyline, Seconds, Vector};
use crate::vessel::Outline;
use crate::vessel::{Kinematics, MAX_CONTACT_SPEED, VesselInfo};

const MAX_TABLES: usize = 100;
/// The gap between own ship's hull at the start and a contact's. The paper's zones are 25 m wide in all, so own ship
/// starts at least 60 m outside them.
const DEFAULT_START_GAP: Metres = 85.0;
/// The gap between own ship's hull at a waypoint and a rock. It is 20 m more than the paper's zones.
const WAYPOINT_GAP: Metres = 45.0;
/// Where a crossing vessel meets own ship, as a fraction of own ship's first leg.
const MEETING_FRACTION: RangeInclusive<f64> = 0.2..=0.85;
const FISHING_LEG_TIME: RangeInclusive<Seconds> = 60.0..=300.0;
/// After this many legs a fishing boat holds its course.
const MAX_LEGS: usize = 200;
/// After this many random tries for one contact, the area is reported as too crowded.
const MAX_CONTACT_DRAWS: usize = 1000;
/// After this many random tries for one leg, the whole fishing boat is generated again.
const MAX_LEG_DRAWS: usize = 50;

pub const SCATTER: MissionKey<List<MissionTable>> = key(
    "scatter",
    list(0..=MAX_TABLES, table(KEYS)),
    "[Contacts that are drawn from the seed](#scattered-contacts)",
);
const KEYS: KeyList =
    &[&KIND, &COUNT, &CORNERS, &MIN_RADIUS, &MAX_RADIUS, &MIN_SPEED, &MAX_SPEED, &START_GAP];
const KIND: MissionKey<Choice<ScatterKind>> = key(
    "kind",
    Choice(&[
        ("rock", ScatterKind::Rock),
        ("crossing", ScatterKind::Crossing),
        ("fishing", ScatterKind::Fishing),
    ]),
    "How the contacts move",
)
.required();
const COUNT: MissionKey<Quota> = key(
    "count",
    Quota { max: MAX_CONTACTS },
    "The number of contacts to add. The limit is on the mission's total",
)
.required();
const CORNERS: MissionKey<List<MissionTable>> = key(
    "corners",
    list(2..=2, POSITION),
    "Opposite corners of the area that rocks and fishing boats stay in",
)
.required_unless("`kind` is `\"crossing\"`");
const MIN_RADIUS: MissionKey<Number> =
    key("min_radius_m", RADII, "The smallest radius").described_default("By `kind`");
const MAX_RADIUS: MissionKey<Number> =
    key("max_radius_m", RADII, "The largest radius").described_default("By `kind`");
const MIN_SPEED: MissionKey<Number> =
    key("min_speed_mps", SPEEDS, "The lowest speed").described_default("By `kind`");
const MAX_SPEED: MissionKey<Number> =
    key("max_speed_mps", SPEEDS, "The highest speed").described_default("By `kind`");
const START_GAP: MissionKey<Number> =
    key("start_gap_m", number(0.0..=100_000.0), "No contact starts nearer than this to own ship's hull")
        .default(DEFAULT_START_GAP);
const SPEEDS: Number = number(0.1..=MAX_CONTACT_SPEED);

#[derive(Clone, Copy, PartialEq, Eq)]
enum ScatterKind {
    Rock,
    Crossing,
    Fishing,
}

impl ScatterKind {
    /// The word with which the contacts' names begin.
    fn noun(self) -> &'static str {
        match self {
            Self::Rock => "rock",
            Self::Crossing => "vessel",
            Self::Fishing => "fisher",
        }
    }

    fn default_radii(self) -> RangeInclusive<Metres> {
        match self {
            Self::Rock => 5.0..=55.0,
            Self::Crossing => 4.0..=29.0,
            Self::Fishing => 6.0..=15.0,
        }
    }

    fn default_speeds(self) -> RangeInclusive<MetresPerSecond> {
        match self {
            Self::Rock => 0.0..=0.0,
            Self::Crossing => 1.0..=10.0,
            Self::Fishing => 1.0..=3.5,
        }
    }
}

/// Generates the random contacts of one `[[scatter]]` table.
struct ContactGenerator<'a> {
    voyage: &'a Voyage,
    duration: Seconds,
    kind: ScatterKind,
    /// The south-west and north-east corners. For crossing vessels, these are the ends of own ship's first leg.
    area: [Point; 2],
    radii: RangeInclusive<Metres>,
    speeds: RangeInclusive<MetresPerSecond>,
    start_gap: Metres,
}

/// Generates the contacts of every `[[scatter]]` table, and adds them to `voyage`.
pub fn add_contacts(root: &Item, voyage: &mut Voyage, seed: u64, duration: Seconds) -> Result<()> {
    let mut rng = RandomStream::Scatter.rng(seed);
    let too_many = format!("a mission may have {MAX_CONTACTS} contacts in all");
    for table in root.list(SCATTER)? {
        let table = table.checked()?;
        let count = table.quota(COUNT, voyage.contacts.len(), &too_many)?;
        let generator = ContactGenerator::read(&table, voyage, duration)?;
        let noun = generator.kind.noun();
        let taken: HashSet<&str> = voyage.contacts.iter().map(|contact| &*contact.info.name).collect();
        let names =
            (1..).map(|number| format!("{noun} {number}")).filter(|name| !taken.contains(name.as_str()));
        let draw = |name: String| {
            let (radius, movement) =
                (0..MAX_CONTACT_DRAWS).find_map(|_| generator.draw(&mut rng)).ok_or_else(|| {
                    table.error("there is no room for them clear of land, own ship and her waypoints")
                })?;
            Ok(SimulatedVessel::new(VesselInfo::named(name), Outline::disc(radius), movement))
        };
        let contacts: Vec<SimulatedVessel> = names.take(count).map(draw).collect::<Result<_>>()?;
        voyage.contacts.extend(contacts);
    }
    Ok(())
}

impl<'a> ContactGenerator<'a> {
    fn read(table: &Item, voyage: &'a Voyage, duration: Seconds) -> Result<Self> {
        let kind = table.value(KIND)?;
        let corners = table.get(CORNERS).map(|list| read_positions(&list, &voyage.frame)).transpose()?;
        let area = match (kind, &voyage.autonomy.objective, corners.as_deref()) {
            (ScatterKind::Crossing, Objective::Transit { waypoints, .. }, _) => {
                [voyage.start.position, waypoints[0]]
            }
            (ScatterKind::Crossing, ..) => {
                return Err(table.error("crossing vessels need a [transit] to cross"));
            }
            (_, _, Some(&[a, b])) => [a.min(b), a.max(b)],
            _ => return Err(table.missing(CORNERS)),
        };
        Ok(Self {
            voyage,
            duration,
            kind,
            area,
            radii: read_range(table, MIN_RADIUS, MAX_RADIUS, kind.default_radii())?,
            speeds: read_range(table, MIN_SPEED, MAX_SPEED, kind.default_speeds())?,
            start_gap: table.value(START_GAP)?,
        })
    }

    /// Chooses one contact's radius and movement at random. Returns `None` if there is no room for that contact.
    fn draw(&self, rng: &mut ChaCha8Rng) -> Option<(Metres, Movement)> {
        let Voyage { start, autonomy, .. } = self.voyage;
        let [from, to] = self.area;
        let radius = rng.random_range(self.radii.clone());
        let speed = rng.random_range(self.speeds.clone());
        let course = random_direction(rng);
        let position = if self.kind == ScatterKind::Crossing {
            let meeting = from.lerp(to, rng.random_range(MEETING_FRACTION));
            meeting - course.unit() * speed * meeting.distance(from) / autonomy.vessel.cruise_speed
        } else {
            from + (to - from) * Vector::new(rng.random(), rng.random())
        };
        let gap = |point: &Point| point.distance(position) - radius - autonomy.radius;
        if gap(&start.position) < self.start_gap || !autonomy.waters.is_clear(position, 2.0 * radius) {
            return None;
        }
        let movement = match (self.kind, &autonomy.objective) {
            (ScatterKind::Rock, Objective::Transit { waypoints, .. })
                if waypoints.iter().any(|waypoint| gap(waypoint) < WAYPOINT_GAP) =>
            {
                return None;
            }
            (ScatterKind::Rock, _) => Movement::Course(Kinematics::straight(0.0, position, Angle::ZERO, 0.0)),
            (ScatterKind::Crossing, _) => {
                Movement::Course(Kinematics::straight(0.0, position, course, speed))
            }
            (ScatterKind::Fishing, _) => {
                Movement::Route { line: self.draw_fishing_route(position, radius, speed, rng)?, speed }
            }
        };
        Some((radius, movement))
    }

    /// Adds legs in random directions until they last as long as the mission. They stay in the area and off the land.
    fn draw_fishing_route(
        &self,
        start: Point,
        radius: Metres,
        speed: MetresPerSecond,
        rng: &mut ChaCha8Rng,
    ) -> Option<Polyline> {
        let mut waypoints = Vec::new();
        let mut here = start;
        let mut time = 0.0;
        while time < self.duration && waypoints.len() < MAX_LEGS {
            let draw_waypoint = |_| {
                let leg = random_direction(rng).unit() * speed * rng.random_range(FISHING_LEG_TIME);
                let next = (here + leg).clamp(self.area[0], self.area[1]);
                (next.distance(here) > 1.0
                    && self.voyage.autonomy.waters.is_leg_clear(here, next, 2.0 * radius))
                .then_some(next)
            };
            let next = (0..MAX_LEG_DRAWS).find_map(draw_waypoint)?;
            time += next.distance(here) / speed;
            waypoints.push(next);
            here = next;
        }
        Some(Polyline::new(start, waypoints))
    }
}

/// Reads a range from two keys. An end that is not given comes from `default`, but never passes the other end.
fn read_range(
    table: &Item,
    min_key: MissionKey<Number>,
    max_key: MissionKey<Number>,
    default: RangeInclusive<f64>,
) -> Result<RangeInclusive<f64>> {
    let given_min = table.optional(min_key)?;
    let given_max = table.optional(max_key)?;
    let min = given_min.unwrap_or(default.start().min(given_max.unwrap_or(f64::INFINITY)));
    let max = given_max.unwrap_or(default.end().max(min));
    if min > max { Err(table.error("a min_ key is more than its max_ key")) } else { Ok(min..=max) }
}

fn random_direction(rng: &mut ChaCha8Rng) -> Angle {
    Angle::from_degrees(rng.random_range(0.0..360.0))
}
