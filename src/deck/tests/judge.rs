//! Judges a run from poses alone, with the `geo` crate and the published figures in place of the deck's own.

use geo::{BoundingRect, Contains, Intersects, Polygon};

use crate::deck::event::DeckEvent;
use crate::deck::simulation::Deck;
use crate::deck::{AgentSpec, Scenario, TICK};
use crate::geometry::Point;
use crate::vessel::flight_deck::{AgentKind, AgentState, coordinates};

const SLACK: f64 = 1e-6;
/// Turning is also judged between the rows that a track file would have.
const TICKS_PER_ROW: usize = 5;

/// Forward, to starboard, and the heading in radians.
type Sample = [f64; 3];

pub struct Verdict {
    pub deck: Deck,
    pub events: Vec<DeckEvent>,
    /// For each agent, a sample for each tick that it was on deck.
    pub tracks: Vec<Vec<Sample>>,
    /// Overlaps, and limits exceeded.
    pub breaches: Vec<String>,
    /// Those who did not visit each goal in turn and end at the last.
    pub absent: Vec<String>,
}

impl Verdict {
    #[track_caller]
    pub fn assert_clean(&self) {
        assert_eq!((&self.breaches, &self.absent), (&vec![], &vec![]));
        assert_eq!(self.deck.metrics().success, 1.0);
    }
}

pub fn run(scenario: &Scenario, seconds: f64) -> Verdict {
    assert_eq!(scenario.faults(), []);
    let (mut deck, mut events, mut tracks) =
        (Deck::new(scenario), Vec::new(), vec![Vec::new(); scenario.agents.len()]);
    for _ in 0..(seconds / TICK) as usize {
        for (track, agent) in
            tracks.iter_mut().zip(deck.agents()).filter(|(_, agent)| *agent.state != AgentState::Left)
        {
            let [x, y] = coordinates(agent.pose.position);
            track.push([x, y, agent.pose.heading.radians()]);
        }
        if deck.is_settled() {
            break;
        }
        events.extend(deck.step());
    }
    let agents = || scenario.agents.iter().zip(&tracks);
    let motion = agents().filter_map(|(spec, track)| Some(format!("{} {}", spec.name, excess(spec, track)?)));
    let breaches = first_contact(scenario, &tracks).into_iter().chain(motion).collect();
    let absent = agents()
        .filter(|(spec, track)| !has_arrived(spec, track))
        .map(|(spec, _)| spec.name.to_string())
        .collect();
    Verdict { deck, events, tracks, breaches, absent }
}

fn polygon(corners: impl IntoIterator<Item = [f64; 2]>) -> Polygon {
    Polygon::new(corners.into_iter().collect(), vec![])
}

pub fn footprint(spec: &AgentSpec, [x, y, heading]: Sample) -> Polygon {
    let (l, w, (sin, cos)) = (spec.shape.length / 2.0, spec.shape.width / 2.0, heading.sin_cos());
    let corners = match spec.kind {
        AgentKind::Aircraft => vec![[l, 0.0], [0.0, w], [-l, w], [-l, -w], [0.0, -w]],
        _ => vec![[l, w], [-l, w], [-l, -w], [l, -w]],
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

fn first_contact(scenario: &Scenario, tracks: &[Vec<Sample>]) -> Option<String> {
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

fn excess(spec: &AgentSpec, track: &[Sample]) -> Option<String> {
    let (top_speed, least_radius) = match spec.kind {
        AgentKind::Aircraft => (2.0, Some(6.0)),
        AgentKind::Tractor => (2.0, Some(3.35)),
        AgentKind::Crew => (1.5, None),
    };
    let mut last_speed = 0.0;
    for (tick, pair) in track.windows(2).enumerate() {
        let ([x, y, heading], [next_x, next_y, next_heading]) = (pair[0], pair[1]);
        let (dx, dy, turned) = (next_x - x, next_y - y, turn(heading, next_heading));
        let (sin, cos) = (heading + turned / 2.0).sin_cos();
        let (speed, drift) = ((dx * cos + dy * sin) / TICK, (dy * cos - dx * sin) / TICK);
        let [row_x, row_y, row_heading] = track[(tick + TICKS_PER_ROW).min(track.len() - 1)];
        // An arc of the least radius has the shortest chord for its turn.
        let is_tight =
            |radius: f64, chord: f64, turned: f64| chord < 2.0 * radius * (turned.abs() / 2.0).sin() - SLACK;
        let limits = [
            ("speed", dx.hypot(dy) / TICK > top_speed + SLACK),
            ("turn rate", least_radius.is_some() && turned.abs() / TICK > 0.5 + SLACK),
            ("acceleration", least_radius.is_some() && (speed - last_speed).abs() / TICK > 1.01),
            ("grip", least_radius.is_some() && drift.abs() > 0.04),
            ("turning radius", least_radius.is_some_and(|radius| is_tight(radius, dx.hypot(dy), turned))),
            (
                "turning radius between rows",
                least_radius.is_some_and(|radius| {
                    is_tight(radius, (row_x - x).hypot(row_y - y), turn(heading, row_heading))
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

fn has_arrived(spec: &AgentSpec, track: &[Sample]) -> bool {
    let is_at = |goal: &crate::deck::Goal, &[x, y, heading]: &Sample| {
        let [goal_x, goal_y] = coordinates(goal.position);
        (x - goal_x).hypot(y - goal_y) <= 1.0
            && goal.heading.is_none_or(|wanted| turn(heading, wanted.radians()).abs() < 0.09)
    };
    let mut samples = track.iter();
    spec.goals.iter().all(|goal| samples.any(|sample| is_at(goal, sample)))
        && spec.goals.last().zip(track.last()).is_none_or(|(goal, sample)| is_at(goal, sample))
}
