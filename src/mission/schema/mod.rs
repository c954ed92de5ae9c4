//! The JSON Schema of a mission file, for editors. The tests hold it to what the reader accepts.
//!
//! A range here is the widest that the key can have. The reader may narrow it by other keys. Likewise a key
//! is marked as required only if nothing else can stand for it: neither another table nor an option such as `--source`.

mod parts;
#[cfg(test)]
mod tests;

use serde_json::Value;

use self::parts::{Key, choice, either, flag, list, number, requiring, requiring_one_of, table, text, whole};
use super::document::DEGREES;
use super::vessels::MAX_WAYPOINTS;
use super::{MAX_CONTACTS, deck, expect, links, scatter, waters};
use crate::deck::Method;
use crate::formats::tracks::DateOrder;
use crate::geometry::MAX_REACH;
use crate::tick::MAX_DURATION;
use crate::vessel::MAX_SPEED;
use crate::vessel::flight_deck::AgentKind;

pub fn document() -> Value {
    let mut schema = table([
        ("name", "Shown in the console and the log", text()),
        ("duration_s", "The longest that the mission may last", number(0.1..=MAX_DURATION)),
        ("seed", "Draws scattered contacts and sensor noise", whole(i64::MAX as u64)),
        ("profile", "\"paper\" selects the published methods", choice(&["default", "paper"])),
        ("start_time", "When recorded tracks are joined, as 2024-06-15T12:00:00Z", text()),
        ("chart", "Without it, the water is open", chart()),
        ("keep_out", "Areas that own ship may not enter", list(0..=waters::MAX_AREAS, keep_out())),
        ("operating_area", "Own ship must stay within it", area([])),
        ("own", "Own ship", own()),
        ("target", "The ship to take station on", target()),
        ("station", "Where to keep, relative to the target", station()),
        ("transit", "A passage, in place of a target and a station", transit()),
        ("contact", "Other vessels, and rocks", list(0..=MAX_CONTACTS, contact())),
        ("scatter", "Contacts drawn from the seed", list(0..=scatter::MAX_TABLES, scatter())),
        ("traffic", "Every vessel in a track file, as contacts", traffic()),
        ("current", "The same everywhere; without it, the water is still", current()),
        ("sensor", "Without it, everything is known exactly", sensor()),
        ("avoidance", "How contacts are avoided", avoidance()),
        ("planner", "The planner's baselines", planner()),
        ("live", "Sources of NMEA 0183", live()),
        ("autopilot", "A real autopilot, which the operator must arm", autopilot()),
        ("emit", "The simulated world, as NMEA and AIS", table([("to", OUTPUT, text())])),
        ("deck", "A flight deck; it may be the mission's only part", flight_deck()),
        ("event", "Commands that are given at set times", list(0..=super::MAX_EVENTS, event())),
        ("expect", "What must be so of a run for it to pass", expectations()),
    ]);
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = "consort mission".into();
    schema
}

const OUTPUT: &str = "tcp://HOST:PORT, udp://[HOST]:PORT, listen://[HOST]:PORT or serial:PATH[@BAUD]";

fn degrees() -> Value {
    number(DEGREES)
}

fn bounds() -> Value {
    list(4..=4, degrees())
}

fn mmsi() -> Value {
    whole(u32::MAX.into())
}

fn position() -> Value {
    let keys = table([
        ("lat", "Degrees north", number(-90.0..=90.0)),
        ("lon", "Degrees east", number(-180.0..=360.0)),
        ("east_m", "From the chart's south-west corner", number(-MAX_REACH..=MAX_REACH)),
        ("north_m", "From the chart's south-west corner", number(-MAX_REACH..=MAX_REACH)),
    ]);
    requiring_one_of([&["lat", "lon"], &["east_m", "north_m"]], keys)
}

fn chart() -> Value {
    let keys = table([
        ("file", "Relative to the mission file", text()),
        ("bounds", "West, south, east and north, in degrees", bounds()),
        ("cell_m", "The grid's cell", number(0.1..=10_000.0)),
    ]);
    requiring(&["file"], keys)
}

fn area<const N: usize>(more: [Key; N]) -> Value {
    let keys = [
        ("corners", "In order round it", list(3..=waters::MAX_CORNERS, position())),
        ("position", "The centre of a circle, in place of corners", position()),
        ("radius_m", "Of the circle", number(1.0..=200_000.0)),
    ];
    requiring_one_of([&["corners"], &["position", "radius_m"]], table(keys.into_iter().chain(more)))
}

fn keep_out() -> Value {
    area([("name", "What the area is called", text())])
}

fn own() -> Value {
    let models = choice(&["kinematic", "patrol", "boat", "cargo"]);
    table([
        ("model", "How she manoeuvres: a name, or a table of figures", either(models, model())),
        ("position", "At the start", position()),
        ("heading_deg", "At the start, from true north", degrees()),
        ("speed_mps", "At the start, and the most she will use", number(0.2..=60.0)),
        ("radius_m", "Vessels nearer than the sum of their radii have collided", number(0.1..=1000.0)),
        ("clearance_m", "From her centre to land", number(1.0..=10_000.0)),
        ("draft_m", "For charts that have depths", number(0.0..=50.0)),
        ("under_keel_m", "The water that she wants beyond her draught", number(0.0..=50.0)),
        ("track", "She follows this, and is only advised", track()),
        ("live", "Whether her position comes from the sources", flag()),
        ("mmsi", "By which the sources know her", mmsi()),
    ])
}

fn model() -> Value {
    let keys = table([
        ("length_m", "Overall", number(1.0..=500.0)),
        ("top_speed_mps", "At full thrust", number(0.2..=60.0)),
        ("gain_per_s", "Nomoto's K", number(0.005..=10.0)),
        ("time_constant_s", "Nomoto's T", number(0.5..=600.0)),
        ("cubic_s2", "Norrbin's cubic term", number(0.0..=5000.0)),
        ("max_rudder_deg", "To either side", number(5.0..=60.0)),
        ("rudder_rate_deg_s", "How fast the rudder moves", number(0.5..=90.0)),
        ("acceleration_mps2", "How fast she gathers way", number(0.001..=10.0)),
    ]);
    requiring(&["length_m", "top_speed_mps", "gain_per_s", "time_constant_s"], keys)
}

fn vessel_keys() -> impl Iterator<Item = Key> {
    [
        ("name", "Shown in the console, the log and the track file", text()),
        ("position", "At the start", position()),
        ("course_deg", "From true north", degrees()),
        ("speed_mps", "Over the ground", number(0.0..=MAX_SPEED)),
        ("turn_rate_deg_s", "A steady turn, positive to starboard", number(-20.0..=20.0)),
        ("route", "Waypoints, in place of a course", list(1..=MAX_WAYPOINTS, position())),
        ("track", "Her reports, in place of position, course and speed", track()),
        ("radius_m", "Vessels nearer than the sum of their radii have collided", number(0.0..=10_000.0)),
        ("length_m", "Makes a contact, but not the target, a long obstacle", number(0.0..=20_000.0)),
    ]
    .into_iter()
}

fn contact() -> Value {
    table(vessel_keys())
}

fn target() -> Value {
    table(vessel_keys().chain([("mmsi", "A live vessel, heard from the sources", mmsi())]))
}

fn track_file(keys: [Key; 2]) -> Value {
    let date_orders = choice(&DateOrder::NAMES.map(|(name, _)| name));
    let keys = table(keys.into_iter().chain([
        ("file", "NMEA, CSV or GPX, relative to the mission file", text()),
        ("date_order", "How to read a date such as 01/02/2024", date_orders),
        ("encoding", "The code page of a file that is not Unicode", text()),
        ("allow_no_checksum", "Accept whole sentences that have no checksum", flag()),
    ]));
    requiring(&["file"], keys)
}

fn track() -> Value {
    track_file([("mmsi", "Which vessel in the file", mmsi()), ("name", "In place of mmsi", text())])
}

fn traffic() -> Value {
    track_file([
        ("area", "Only within west, south, east and north, in degrees", bounds()),
        ("until", "Only up to this time", text()),
    ])
}

fn station() -> Value {
    let keys = table([
        ("range_m", "From the target", number(1.0..=100_000.0)),
        ("bearing_deg", "Clockwise from the target's bow", degrees()),
        ("tolerance_m", "On station is within this of the point", number(0.1..=100_000.0)),
        ("keep_off_m", "No path passes nearer the target", number(0.0..=100_000.0)),
        ("hold_s", "Succeed after this long on station without a break", number(0.0..=MAX_DURATION)),
    ]);
    requiring(&["range_m"], keys)
}

fn transit() -> Value {
    let keys = table([
        ("waypoints", "Reached in order", list(1..=MAX_WAYPOINTS, position())),
        ("arrive_m", "A waypoint is reached within this", number(1.0..=100_000.0)),
    ]);
    requiring(&["waypoints"], keys)
}

fn scatter() -> Value {
    let keys = table([
        ("kind", "How they move", choice(&["rock", "crossing", "fishing"])),
        ("count", "How many", whole(MAX_CONTACTS as u64)),
        ("corners", "Of the area that rocks and fishing boats keep to", list(2..=2, position())),
        ("min_radius_m", "Of the smallest", number(0.0..=10_000.0)),
        ("max_radius_m", "Of the largest", number(0.0..=10_000.0)),
        ("min_speed_mps", "Of the slowest", number(0.1..=MAX_SPEED)),
        ("max_speed_mps", "Of the fastest", number(0.1..=MAX_SPEED)),
        ("start_gap_m", "None starts nearer own ship's hull", number(0.0..=100_000.0)),
    ]);
    requiring(&["kind", "count"], keys)
}

fn current() -> Value {
    let keys = table([
        ("set_deg", "Where it flows towards; by default drawn from the seed", degrees()),
        ("drift_mps", "How fast it flows", number(0.0..=10.0)),
    ]);
    requiring(&["drift_mps"], keys)
}

fn event() -> Value {
    let keys = table([
        ("at_s", "Mission time", number(0.0..=MAX_DURATION)),
        ("command", "As it would be typed after : in the console", text()),
    ]);
    requiring(&["at_s", "command"], keys)
}

fn sensor() -> Value {
    table([
        ("kind", "What it reports of a contact", choice(&["ais", "radar"])),
        ("range_m", "To a contact's edge", number(0.0..=1e6)),
        ("range_spread_m", "Each contact's range is up to this much more or less", number(0.0..=1e6)),
        ("interval_s", "Between reports", number(0.0..=300.0)),
        ("position_noise_m", "A standard deviation; for radar, in range", number(0.0..=1000.0)),
        ("bearing_noise_deg", "A standard deviation, for radar", number(0.0..=30.0)),
        ("course_noise_deg", "A standard deviation, for AIS", number(0.0..=30.0)),
        ("speed_noise_mps", "A standard deviation, for AIS", number(0.0..=10.0)),
        ("compass_noise_deg", "A standard deviation, in own ship's heading", number(0.0..=30.0)),
    ])
}

fn avoidance() -> Value {
    table([
        ("colregs", "Keep the rules of the road", flag()),
        ("margins_m", "Widths of the forbidden, warning and safe zones", list(3..=3, number(0.0..=10_000.0))),
        ("hold_speed", "Avoid by steering alone", flag()),
    ])
}

fn planner() -> Value {
    table([
        ("search", "How the grid's path is shortened", choice(&["taut", "simplified", "plain"])),
        ("iteration", "How the rendezvous is sought again", choice(&["resumed", "rrsip", "fresh"])),
        ("refine", "How much of the route is made steerable", choice(&["local", "whole"])),
        ("aim", "At where the station will be, or where it is", choice(&["intercept", "pursuit"])),
        ("window_m", "Searched either side of a turning point", number(1.0..=100_000.0)),
    ])
}

fn live() -> Value {
    let forms = "Each is tcp://HOST:PORT, udp://[HOST]:PORT, gpsd://[HOST][:PORT] or serial:PATH[@BAUD]";
    table([
        ("sources", forms, list(1..=links::MAX_SOURCES, text())),
        ("allow_no_checksum", "Accept whole sentences that have no checksum", flag()),
    ])
}

fn autopilot() -> Value {
    table([
        ("to", OUTPUT, text()),
        ("bearings", "What the pilot steers by", choice(&["true", "magnetic"])),
        ("variation_deg", "East positive, for magnetic bearings", number(-90.0..=90.0)),
    ])
}

fn deck_point() -> Value {
    list(2..=2, number(-deck::MAX_REACH..=deck::MAX_REACH))
}

fn flight_deck() -> Value {
    let polygon = || list(3..=deck::MAX_CORNERS, deck_point());
    table([
        ("on", "The ship that carries it", choice(&["own", "target"])),
        ("layout", "A built-in deck", choice(&["nimitz"])),
        ("outline", "Corners, in metres forward from the stern and to starboard", polygon()),
        ("obstacles", "Polygons", list(0..=deck::MAX_OBSTACLES, polygon())),
        ("method", "How agents are routed and kept apart", choice(&Method::NAMED.map(|(name, _)| name))),
        ("cell_m", "The grid's cell", number(0.5..=20.0)),
        ("agent", "Aircraft, tractors and crew", list(0..=deck::MAX_AGENTS, agent())),
        ("random", "Blocks and agents drawn from the seed", random_deck()),
    ])
}

fn agent() -> Value {
    let goal = || {
        let stop = table([
            ("at", "Forward and to starboard", deck_point()),
            ("heading_deg", "On arrival, from the bow", degrees()),
            ("dwell_s", "How long to stand there", number(0.0..=deck::MAX_WAIT)),
        ]);
        either(deck_point(), requiring(&["at"], stop))
    };
    let keys = table([
        ("name", "Shown in the console, the log and the track file", text()),
        ("kind", "Sets its size and how it moves", choice(&AgentKind::ALL.map(AgentKind::name))),
        ("start", "Metres forward from the stern and to starboard", deck_point()),
        ("heading_deg", "At the start, from the bow", degrees()),
        ("start_s", "When it sets off", number(0.0..=deck::MAX_WAIT)),
        ("goal", "Where it goes", goal()),
        ("goals", "Several, in order", list(0..=deck::MAX_GOALS, goal())),
        ("goal_heading_deg", "At its last goal", degrees()),
        ("leaves", "It leaves the deck from its last goal", flag()),
        ("length_m", "Of its footprint", number(0.2..=60.0)),
        ("width_m", "Of its footprint", number(0.2..=60.0)),
        ("safe_radius_m", "What its route tries to keep from obstacles", number(0.1..=60.0)),
        ("speed_mps", "The most it will use", number(0.1..=10.0)),
        ("turning_radius_m", "Of a vehicle", number(1.0..=50.0)),
        ("turn_rate_deg_s", "Of a vehicle", number(2.0..=180.0)),
        ("acceleration_mps2", "Of a vehicle", number(0.2..=5.0)),
        ("mass_kg", "Of a crew member", number(30.0..=200.0)),
        ("load_kg", "What a crew member carries", number(0.0..=150.0)),
        ("energy_j", "What a crew member has spent already", number(0.0..=1e8)),
    ]);
    requiring(&["kind", "start"], keys)
}

fn random_deck() -> Value {
    let agents = || whole(deck::MAX_AGENTS as u64);
    table([
        ("blocks", "How many", whole(deck::MAX_OBSTACLES as u64)),
        ("aircraft", "How many", agents()),
        ("tractors", "How many", agents()),
        ("crew", "How many", agents()),
        ("room_m", "Left round each start and goal", number(0.01..=50.0)),
        ("range_m", "The farthest that a goal is from its start", number(1.0..=2.0 * deck::MAX_REACH)),
    ])
}

fn expectations() -> Value {
    let states = || list(0..=expect::STATES.len(), choice(expect::STATES));
    let figures = expect::Figure::ALL.map(|figure| (figure.key(), figure.meaning(), number(figure.range())));
    table(figures.into_iter().chain([
        ("outcome", "How the mission must end; by default in success", choice(expect::OUTCOMES)),
        ("states", "Avoidance states and phases that must each occur", states()),
        ("forbidden_states", "Avoidance states and phases that must not occur", states()),
        (
            "only_as_written",
            "Set this table aside if an operator, or --set, changes more than the seed",
            flag(),
        ),
    ]))
}
