//! The table of directive verbs. Parsing, completion, the help and the manual all use it.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::words::{Result, SyntaxError, Words};
use super::{DeckCommand, Directive, Fault, KeyOverride, NewObject, SimCommand, ValueChange};
use crate::geometry::{Angle, KNOT, Point};
use crate::text;
use crate::tick::MAX_DURATION;
use crate::vessel::flight_deck;

/// The mission keys that `set` can change while a mission runs. An entry that ends in `.` is a prefix.
const SETTABLE_KEYS: &[&str] = &[
    "profile",
    "own.speed_mps",
    "own.speed_kn",
    "own.clearance_m",
    "station.",
    "transit.arrive_m",
    "planner.",
    "avoidance.",
    "sensor.",
    "current.",
];

/// One kind of directive: its syntax, its help text and its parser.
pub struct Verb {
    /// The name, which is one or two words.
    pub name: &'static str,
    pub arguments: &'static str,
    pub description: &'static str,
    parse: fn(&mut Words) -> Result<SimCommand>,
}

const fn verb(
    name: &'static str,
    arguments: &'static str,
    description: &'static str,
    parse: fn(&mut Words) -> Result<SimCommand>,
) -> Verb {
    Verb { name, arguments, description, parse }
}

pub const VERBS: &[Verb] = &[
    verb("steer", "NAME COURSE [SPEED]", "COURSE: 090, or +30 for a turn", |words| {
        let name = words.next("a name")?;
        let course = words.course_change()?;
        Ok(SimCommand::Steer {
            name,
            course,
            speed: words.optional(Words::speed_change)?.unwrap_or(ValueChange::NONE),
        })
    }),
    verb("speed", "NAME SPEED", "SPEED: 12 or -2 knots, or 6mps", |words| {
        Ok(SimCommand::Steer {
            name: words.next("a name")?,
            course: ValueChange::NONE,
            speed: words.speed_change()?,
        })
    }),
    verb("abort", "", "come to a safe stop", |_| Ok(SimCommand::Abort)),
    verb("auto", "", "end manual steering or an abort", |_| Ok(SimCommand::Auto)),
    verb("replan", "", "make a new plan now", |_| Ok(SimCommand::Replan)),
    verb("target", "NAME", "choose another target", |words| words.next("a name").map(SimCommand::Target)),
    verb("station", "RANGE BEARING", "metres, degrees from target's bow", |words| {
        let range = KeyOverride::new("station.range_m", words.number("a range", 1.0..=100_000.0)?);
        Ok(SimCommand::Set(vec![
            range,
            KeyOverride::new("station.bearing_deg", words.number("a bearing", -360.0..=360.0)?),
        ]))
    }),
    verb("set", "KEY=VALUE", "change a mission key", set),
    verb("add rock", "PLACE [RADIUS]", "PLACE: cursor, ahead, or E,N metres", |words| {
        let place = words.place()?;
        Ok(SimCommand::Add(NewObject::Rock(radius(words, 25.0)?), place))
    }),
    verb("add vessel", "PLACE [COURSE SPEED]", "by default it heads for own ship", |words| {
        let place = words.place()?;
        let course_deg = words.optional(|words| words.number("a course", 0.0..=360.0))?;
        Ok(SimCommand::Add(
            NewObject::Vessel { course_deg, speed: words.optional(Words::speed)?.unwrap_or(8.0 * KNOT) },
            place,
        ))
    }),
    verb("add waypoint", "PLACE", "insert the next waypoint", |words| {
        Ok(SimCommand::Add(NewObject::Waypoint, words.place()?))
    }),
    verb("add keep-out", "PLACE [RADIUS]", "add a circle that routes go round", |words| {
        let place = words.place()?;
        Ok(SimCommand::Add(NewObject::KeepOut(radius(words, 200.0)?), place))
    }),
    verb("move", "NAME PLACE", "NAME: a name, WP2, or cursor", |words| {
        Ok(SimCommand::Move(words.next("a name")?, words.place()?))
    }),
    verb("remove", "NAME", "remove a contact, area or waypoint", |words| {
        words.next("a name").map(SimCommand::Remove)
    }),
    verb("send", "AGENT X,Y", "send an agent to X,Y, or cursor", |words| {
        Ok(SimCommand::Deck(DeckCommand::Send(words.next("an agent")?, deck_point(words)?)))
    }),
    verb("halt", "AGENT", "stop an agent until it is sent on", |words| {
        Ok(SimCommand::Deck(DeckCommand::Halt(words.next("an agent")?)))
    }),
    verb("block", "X,Y [SIZE]", "put a barrier on deck", |words| {
        let at = deck_point(words)?;
        Ok(SimCommand::Deck(DeckCommand::Block(
            at,
            words.optional(|words| words.number("a size", 0.5..=50.0))?.unwrap_or(6.0),
        )))
    }),
    verb("fault position-lost", "", "no fix; add 'for 30' to any fault", |words| {
        with_duration(words, Fault::PositionLost)
    }),
    verb("fault position-jump", "[METRES]", "shift own fix to the east", |words| {
        let distance = number_or(words, "a distance", -10_000.0..=10_000.0, 200.0)?;
        with_duration(words, Fault::PositionJump(distance))
    }),
    verb("fault compass", "[DEGREES]", "the compass reads too high", |words| {
        let bias = number_or(words, "a bias", -45.0..=45.0, 10.0)?;
        with_duration(words, Fault::Compass(Angle::from_degrees(bias)))
    }),
    verb("fault target-lost", "", "the target's reports stop", |words| {
        with_duration(words, Fault::TargetLost)
    }),
    verb("fault noise", "[METRES]", "add noise to reported positions", |words| {
        let noise = number_or(words, "a noise", 0.0..=1000.0, 15.0)?;
        with_duration(words, Fault::Noise(noise))
    }),
    verb("fault rudder-jam", "[DEGREES]", "jam where it is, or at this angle", |words| {
        let angle = words.optional(|words| words.number("an angle", -60.0..=60.0))?;
        with_duration(words, Fault::RudderJam(angle.map(Angle::from_degrees)))
    }),
    verb("fault rudder-slow", "[SHARE]", "leave this share of its rate", |words| {
        let share = number_or(words, "a share", 0.05..=1.0, 0.2)?;
        with_duration(words, Fault::RudderSlow(share))
    }),
    verb("fault thrust-lost", "", "the engine gives no thrust", |words| {
        with_duration(words, Fault::ThrustLost)
    }),
    verb("fault current", "SET DRIFT", "SET in degrees, DRIFT in knots", |words| {
        let current = Fault::Current { set_deg: words.number("a set", 0.0..=360.0)?, drift: words.speed()? };
        with_duration(words, current)
    }),
    verb("fault slow-planner", "[SECONDS]", "each plan takes this long", |words| {
        let latency = number_or(words, "a time", 1.0..=600.0, 10.0)?;
        with_duration(words, Fault::SlowPlanner(latency))
    }),
    verb("mend", "", "end every fault", |_| Ok(SimCommand::ClearFaults)),
];

impl FromStr for Directive {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let given = Vec::from_iter(text.split_whitespace());
        let leading_words = |verb: &Verb| given[..verb.name.split(' ').count().min(given.len())].join(" ");
        let Some(verb) = VERBS.iter().find(|verb| leading_words(verb) == verb.name) else {
            let nearest = text::closest_match(VERBS.iter().map(|verb| (leading_words(verb), verb.name)));
            return Err(SyntaxError(
                nearest.map_or("no such command".into(), |name| {
                    format!("no such command; did you mean {name}?")
                }),
            ));
        };
        let mut words = Words::split(text)?;
        for word in verb.name.split(' ') {
            words.accept(word);
        }
        let command = (verb.parse)(&mut words).and_then(|command| words.finish().map(|()| command));
        Ok(Self {
            text: text.into(),
            command: command
                .map_err(|SyntaxError(problem)| SyntaxError(format!("{problem} ({})", verb.usage())))?,
        })
    }
}

impl Verb {
    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().into()
    }
}

fn set(words: &mut Words) -> Result<SimCommand> {
    let word = words.next("a key")?;
    let key = word.split('=').next().unwrap_or_default();
    if !SETTABLE_KEYS
        .iter()
        .any(|settable| key == *settable || (settable.ends_with('.') && key.starts_with(settable)))
    {
        return Err(SyntaxError(format!("{key} cannot change now; these can: {}", SETTABLE_KEYS.join(" "))));
    }
    word.parse()
        .map(|change| SimCommand::Set(vec![change]))
        .map_err(|problem: &str| SyntaxError(problem.into()))
}

/// Reads an optional number, and returns `default` if it is absent.
fn number_or(words: &mut Words, what: &str, range: RangeInclusive<f64>, default: f64) -> Result<f64> {
    Ok(words.optional(|words| words.number(what, range))?.unwrap_or(default))
}

fn radius(words: &mut Words, default: f64) -> Result<f64> {
    number_or(words, "a radius", 1.0..=10_000.0, default)
}

fn deck_point(words: &mut Words) -> Result<Point> {
    words.pair().map(|[forward, starboard]| flight_deck::point(forward, starboard))
}

/// Makes the command that injects `fault`, with the optional `for SECONDS` that follows.
fn with_duration(words: &mut Words, fault: Fault) -> Result<SimCommand> {
    let duration = words.accept("for").then(|| words.number("a duration", 0.1..=MAX_DURATION));
    Ok(SimCommand::Fault(fault, duration.transpose()?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::LatLon;
    use crate::view::directive::Place;

    fn command(text: &str) -> SimCommand {
        text.parse::<Directive>().unwrap().command
    }

    #[test]
    fn signs_units_quotes_and_places_are_read() {
        let SimCommand::Steer { name, course, speed } = command(" steer 'fisher 1'  -30 6mps") else {
            panic!()
        };
        assert_eq!((&*name, course, speed), ("fisher 1", ValueChange::By(-30.0), ValueChange::To(6.0)));
        let SimCommand::Add(object, place) = command("add rock 50.5S,4W") else { panic!() };
        assert_eq!(
            (object, place),
            (NewObject::Rock(25.0), Place::Degrees(LatLon { lat: -50.5, lon: -4.0 }))
        );
        assert!(matches!(
            command("fault rudder-jam for 30"),
            SimCommand::Fault(Fault::RudderJam(None), Some(30.0))
        ));
    }

    #[test]
    fn a_syntax_error_says_what_is_expected() {
        for (text, problem) in [
            ("", "no such command"),
            ("fault ruder-jam", "did you mean fault rudder-jam?"),
            ("steer own", "a course is missing (steer NAME COURSE [SPEED])"),
            ("steer own nan", "nan is not a course"),
            ("add rock 1e9,0", "1e9 is not a place"),
            ("replan now", "now is one word too many"),
            ("set own.model=cargo", "own.model cannot change now"),
            ("remove 'fisher", "not closed"),
        ] {
            let SyntaxError(message) = text.parse::<Directive>().unwrap_err();
            assert!(message.contains(problem), "{message}");
        }
    }
}
