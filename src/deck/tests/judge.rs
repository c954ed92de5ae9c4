//! Checks a run from its poses alone. It uses the `geo` crate and the published limits, so that it is
//! independent of the deck's own geometry and settings.

use geo::{BoundingRect, Contains, Intersects, Polygon};

use crate::deck::event::DeckEvent;
use crate::deck::simulation::DeckSimulation;
use crate::deck::{AgentSpec, DeckScenario};
use crate::geometry::Point;
use crate::tick::Tick;
use crate::vessel::flight_deck::{AgentKind, AgentState, coordinates};

const TOLERANCE: f64 = 1e-6;
/// Turning is also judged between the rows that a track file would have.
const TICKS_PER_ROW: usize = 5;

/// An agent's pose in one tick.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PoseSample {
    /// Metres forward of the stern.
    pub x: f64,
    /// Metres to starboard of the centreline.
    pub y: f64,
    /// Radians clockwise from the bow.
    pub heading: f64,
}

/// A finished run, and what the checks found.
pub struct CheckedRun {
    pub deck: DeckSimulation,
    pub events: Vec<DeckEvent>,
    /// For each agent, a sample for each tick that it was on deck.
    pub tracks: Vec<Vec<PoseSample>>,
    /// A description of the first contact, and of the first limit that each agent exceeded.
    pub violations: Vec<String>,
    /// The names of the agents that did not visit each goal in turn and end at the last.
    pub not_arrived: Vec<String>,
}

impl CheckedRun {
    #[track_caller]
    pub fn assert_clean(&self) {
        assert_eq!((&self.violations, &self.not_arrived), (&vec![], &vec![]));
        assert_eq!(self.deck.metrics().success_rate, 1.0);
    }
}

/// Runs `scenario` for at most `seconds`, and checks its tracks.
pub fn run(scenario: &DeckScenario, seconds: f64) -> CheckedRun {
    assert_eq!(scenario.invalid_starts(), []);
    let mut deck = DeckSimulation::new(scenario);
    let mut events = Vec::new();
    let mut tracks = vec![Vec::new(); scenario.agents.len()];
    for _ in 0..(seconds / Tick::LENGTH) as usize {
        for (track, agent) in
            tracks.iter_mut().zip(deck.agents()).filter(|(_, agent)| *agent.state != AgentState::Left)
        {
            let [x, y] = coordinates(agent.pose.position);
            track.push(PoseSample { x, y, heading: agent.pose.heading.radians() });
        }
        if deck.is_settled() {
            break;
        }
        events.extend(deck.step());
    }
    let agents = || scenario.agents.iter().zip(&tracks);
    let motion =
        agents().filter_map(|(spec, track)| Some(format!("{} {}", spec.name, exceeded_limit(spec, track)?)));
    let violations = first_contact(scenario, &tracks).into_iter().chain(motion).collect();
    let not_arrived = agents()
        .filter(|(spec, track)| !has_arrived(spec, track))
        .map(|(spec, _)| spec.name.to_string())
        .collect();
    CheckedRun { deck, events, tracks, violations, not_arrived }
}

fn polygon(corners: impl IntoIterator<Item = [f64; 2]>) -> Polygon {
    Polygon::new(corners.into_iter().collect(), vec![])
}

pub fn footprint(spec: &AgentSpec, PoseSample { x, y, heading }: PoseSample) -> Polygon {
    let half_length = spec.shape.length / 2.0;
    let half_width = spec.shape.width / 2.0;
    let (sin, cos) = heading.sin_cos();
    let corners = match spec.kind {
        AgentKind::Aircraft => vec![
            [half_length, 0.0],
            [0.0, half_width],
            [-half_length, half_width],
            [-half_length, -half_width],
            [0.0, -half_width],
        ],
        _ => vec![
            [half_length, half_width],
            [-half_length, half_width],
            [-half_length, -half_width],
            [half_length, -half_width],
        ],
    };
    polygon(
        corners
            .into_iter()
            .map(|[ahead, aside]| [x + ahead * cos - aside * sin, y + ahead * sin + aside * cos]),
    )
}

pub fn ring(corners: &[Point]) -> Polygon {
    polygon(corners.iter().map(|&corner| coordinates(corner)))
}

fn first_contact(scenario: &DeckScenario, tracks: &[Vec<PoseSample>]) -> Option<String> {
    let boxed = |shape: Polygon| (shape.bounding_rect().unwrap(), shape);
    let touch =
        |a: &(geo::Rect, Polygon), b: &(geo::Rect, Polygon)| a.0.intersects(&b.0) && a.1.intersects(&b.1);
    let outline = ring(&scenario.layout.outline);
    let obstacles: Vec<_> = scenario.layout.obstacles.iter().map(|corners| boxed(ring(corners))).collect();
    let mut shapes = vec![None; tracks.len()];
    for tick in 0..tracks.iter().map(Vec::len).max()? {
        let has_moved = |index: &usize| tick == 0 || tracks[*index].get(tick) != tracks[*index].get(tick - 1);
        let moved: Vec<usize> = (0..tracks.len()).filter(has_moved).collect();
        for &index in &moved {
            shapes[index] =
                tracks[index].get(tick).map(|&sample| boxed(footprint(&scenario.agents[index], sample)));
        }
        for index in moved {
            let Some(shape) = &shapes[index] else { continue };
            let crosses =
                |edge: geo::Line| edge.bounding_rect().intersects(&shape.0) && edge.intersects(&shape.1);
            let is_off = outline.exterior().lines().any(crosses) || !outline.contains(&shape.1.exterior()[0]);
            let mut others =
                shapes.iter().enumerate().filter(|&(other, _)| other != index).flat_map(|(_, shape)| shape);
            if is_off
                || obstacles.iter().any(|obstacle| touch(shape, obstacle))
                || others.any(|other| touch(shape, other))
            {
                return Some(format!("{} touches something in tick {tick}", scenario.agents[index].name));
            }
        }
    }
    None
}

fn turn(from: f64, to: f64) -> f64 {
    (to - from).sin().atan2((to - from).cos())
}

/// Describes the first limit of motion that the track exceeds, if any.
fn exceeded_limit(spec: &AgentSpec, track: &[PoseSample]) -> Option<String> {
    let (top_speed, min_radius) = match spec.kind {
        AgentKind::Aircraft => (2.0, Some(6.0)),
        AgentKind::Tractor => (2.0, Some(3.35)),
        AgentKind::Crew => (1.5, None),
    };
    let mut last_speed = 0.0;
    for (tick, pair) in track.windows(2).enumerate() {
        let PoseSample { x, y, heading } = pair[0];
        let next = pair[1];
        let dx = next.x - x;
        let dy = next.y - y;
        let turned = turn(heading, next.heading);
        let (sin, cos) = (heading + turned / 2.0).sin_cos();
        let speed = (dx * cos + dy * sin) / Tick::LENGTH;
        let drift = (dy * cos - dx * sin) / Tick::LENGTH;
        let next_row = track[(tick + TICKS_PER_ROW).min(track.len() - 1)];
        // For a given turn, an arc of the minimum radius has the shortest allowed chord.
        let is_tight = |radius: f64, chord: f64, turned: f64| {
            chord < 2.0 * radius * (turned.abs() / 2.0).sin() - TOLERANCE
        };
        let limits = [
            ("speed", dx.hypot(dy) / Tick::LENGTH > top_speed + TOLERANCE),
            ("turn rate", min_radius.is_some() && turned.abs() / Tick::LENGTH > 0.5 + TOLERANCE),
            ("acceleration", min_radius.is_some() && (speed - last_speed).abs() / Tick::LENGTH > 1.01),
            ("sideways slip", min_radius.is_some() && drift.abs() > 0.04),
            ("turning radius", min_radius.is_some_and(|radius| is_tight(radius, dx.hypot(dy), turned))),
            (
                "turning radius between rows",
                min_radius.is_some_and(|radius| {
                    is_tight(radius, (next_row.x - x).hypot(next_row.y - y), turn(heading, next_row.heading))
                }),
            ),
        ];
        if let Some((limit, _)) = limits.iter().find(|(_, is_exceeded)| *is_exceeded) {
            return Some(format!("exceeds its {limit} in tick {tick}"));
        }
        last_speed = speed;
    }
    None
}

fn has_arrived(spec: &AgentSpec, track: &[PoseSample]) -> bool {
    let is_at = |goal: &crate::deck::AgentGoal, &PoseSample { x, y, heading }: &PoseSample| {
        let [goal_x, goal_y] = coordinates(goal.position);
        (x - goal_x).hypot(y - goal_y) <= 1.0
            && goal.heading.is_none_or(|required| turn(heading, required.radians()).abs() < 0.09)
    };
    let mut samples = track.iter();
    spec.goals.iter().all(|goal| samples.any(|sample| is_at(goal, sample)))
        && spec.goals.last().zip(track.last()).is_none_or(|(goal, sample)| is_at(goal, sample))
}
