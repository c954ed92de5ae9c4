//! Adds random obstacles, starts and goals to a scenario, from a seed.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::scenario::{AgentGoal, AgentSpec, DeckScenario};
use super::walls::Walls;
use crate::geometry::{Angle, Convex, Metres, Point, Pose, Rect};
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{AgentKind, DeckLayout, rectangle};

const BLOCK_LENGTHS: std::ops::Range<Metres> = 8.0..30.0;
const BLOCK_WIDTHS: std::ops::Range<Metres> = 6.0..20.0;
/// The minimum gap between a new block and other obstacles. It is wide enough for an aircraft to pass.
const BLOCK_SPACING: Metres = 14.0;
/// How many random positions are tried for each block, start or goal.
const MAX_TRIES: usize = 2000;

/// How many obstacles and agents to add to a scenario at random, and how to space them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RandomPlacement {
    /// The number of rectangular obstacles.
    pub blocks: usize,
    pub aircraft: usize,
    pub tractors: usize,
    pub crew: usize,
    /// The minimum gap from an agent's outer circle at its start to walls and other starts. The same gap
    /// applies to goals.
    pub clearance: Metres,
    /// How far a goal may be from its start, along and across the deck.
    pub goal_range: Metres,
}

/// The error when no free position is found. It names the block or agent.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("there is no room for {0}; ask for fewer, or make the deck larger")]
pub struct NoRoom(String);

impl RandomPlacement {
    /// Adds the blocks and agents, clear of the scenario's existing agents. New agents have names such as
    /// `crew-1`.
    pub fn add_to(&self, scenario: &mut DeckScenario, seed: u64) -> Result<(), NoRoom> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut starts = Circles::default();
        let mut goals = Circles::default();
        for spec in &scenario.agents {
            starts.add(spec.start.position, spec.shape.outer_radius());
            for goal in &spec.goals {
                goals.add(goal.position, spec.shape.outer_radius());
            }
            if spec.goals.is_empty() {
                goals.add(spec.start.position, spec.shape.outer_radius());
            }
        }
        for number in 1..=self.blocks {
            let block = random_block(&scenario.layout, [&starts, &goals], &mut rng);
            scenario.layout.obstacles.push(block.ok_or_else(|| NoRoom(format!("block {number}")))?);
        }
        let layout = &scenario.layout;
        let walls = Walls::new(&scenario.layout);
        let kinds = [
            (AgentKind::Aircraft, self.aircraft),
            (AgentKind::Tractor, self.tractors),
            (AgentKind::Crew, self.crew),
        ]
        .into_iter();
        for (kind, number) in kinds.flat_map(|(kind, count)| (1..=count).map(move |number| (kind, number))) {
            let heading = Angle::from_degrees(rng.random_range(0.0..360.0));
            let mut spec = AgentSpec::new(
                &format!("{}-{number}", kind.name()),
                kind,
                Pose { position: Point::ZERO, heading },
            );
            let radius = spec.shape.outer_radius();
            let reach = spec.shape.outer_radius() + self.clearance;
            let mut place = |taken: &mut Circles, area: Rect| {
                let is_free = |&place: &Point| {
                    taken.is_clear(&Convex::point(place), reach)
                        && walls.gap(&Convex::point(place), reach) >= reach
                        && layout.is_on_deck(place)
                        && !layout.is_in_obstacle(place)
                };
                let found = (0..MAX_TRIES).map(|_| random_point(area, &mut rng)).find(is_free);
                found.inspect(|&place| taken.add(place, radius)).ok_or_else(|| NoRoom(spec.name.to_string()))
            };
            let deck = layout.bounds();
            let start = place(&mut starts, layout.bounds())?;
            let around = Rect {
                min: deck.min.max(start - self.goal_range),
                max: deck.max.min(start + self.goal_range),
            };
            spec.goals = vec![AgentGoal::at(place(&mut goals, around)?)];
            spec.start.position = start;
            scenario.agents.push(spec);
        }
        Ok(())
    }
}

fn random_point(area: Rect, rng: &mut ChaCha8Rng) -> Point {
    area.min + area.size() * Point::new(rng.random(), rng.random())
}

fn random_block(layout: &DeckLayout, taken: [&Circles; 2], rng: &mut ChaCha8Rng) -> Option<Vec<Point>> {
    let walls = Walls::new(layout);
    (0..MAX_TRIES).find_map(|_| {
        let [aft, port] = flight_deck::coordinates(random_point(layout.bounds(), rng));
        let corners = rectangle(
            [aft, port],
            [aft + rng.random_range(BLOCK_LENGTHS), port + rng.random_range(BLOCK_WIDTHS)],
        );
        let shape = Convex::new(&[corners[3], corners[2], corners[1], corners[0]]);
        let mut is_clear = layout.is_on_deck(corners[0]) && !layout.is_in_obstacle(corners[0]);
        walls.visit(shape.bounds().grown(BLOCK_SPACING), |wall| {
            let spacing = if wall.is_deck_edge { f64::EPSILON } else { BLOCK_SPACING };
            is_clear &= wall.line.gap(&shape, spacing) >= spacing;
        });
        (is_clear && taken.iter().all(|circles| circles.is_clear(&shape, 1.0))).then_some(corners)
    })
}

/// The circles that the starts, or the goals, already occupy.
#[derive(Default)]
struct Circles {
    centres: RTree<GeomWithData<[f64; 2], Metres>>,
    largest: Metres,
}

impl Circles {
    fn add(&mut self, centre: Point, radius: Metres) {
        self.centres.insert(GeomWithData::new(centre.into(), radius));
        self.largest = self.largest.max(radius);
    }

    fn is_clear(&self, shape: &Convex, clearance: Metres) -> bool {
        let area = shape.bounds().grown(clearance + self.largest);
        let mut near = self.centres.locate_in_envelope(AABB::from_corners(area.min.into(), area.max.into()));
        near.all(|circle| {
            shape.gap(&Convex::point((*circle.geom()).into()), clearance + circle.data)
                >= clearance + circle.data
        })
    }
}
