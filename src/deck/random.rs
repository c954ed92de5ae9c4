//! Decks made from a seed: blocks, starts and goals at random.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::scenario::{AgentSpec, Goal, Scenario};
use super::walls::Walls;
use crate::geometry::{Angle, Convex, Metres, Point, Pose, Rect};
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{AgentKind, DeckLayout, rectangle};

const BLOCK_LENGTHS: std::ops::Range<Metres> = 8.0..30.0;
const BLOCK_WIDTHS: std::ops::Range<Metres> = 6.0..20.0;
/// Blocks are this far apart, so that an aircraft can always get by.
const BLOCK_SPACING: Metres = 14.0;
const TRIES: usize = 2000;

/// What to add to a scenario.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scatter {
    pub blocks: usize,
    /// In the order of [`AgentKind::ALL`].
    pub agents: [usize; 3],
    /// Kept between the circle round each start and the walls and other starts, and likewise for goals.
    pub room: Metres,
    /// How far a goal may be from its start, along and across the deck.
    pub range: Metres,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("there is no room for {0}; ask for fewer, or make the deck larger")]
pub struct NoRoom(String);

impl Scatter {
    /// Adds to `scenario`, leaving room for the agents that it has. The new ones are named as `crew-1` is.
    pub fn over(&self, scenario: &mut Scenario, seed: u64) -> Result<(), NoRoom> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let [mut starts, mut goals] = [Circles::default(), Circles::default()];
        for spec in &scenario.agents {
            starts.add(spec.start.position, spec.shape.outer_radius());
            let ends = spec.goals.iter().map(|goal| goal.position);
            ends.chain(spec.goals.is_empty().then_some(spec.start.position))
                .for_each(|end| goals.add(end, spec.shape.outer_radius()));
        }
        for number in 1..=self.blocks {
            let block = block(&scenario.layout, [&starts, &goals], &mut rng);
            scenario.layout.obstacles.push(block.ok_or_else(|| NoRoom(format!("block {number}")))?);
        }
        let (layout, walls) = (&scenario.layout, Walls::new(&scenario.layout));
        let kinds = AgentKind::ALL.into_iter().zip(self.agents);
        for (kind, number) in kinds.flat_map(|(kind, count)| (1..=count).map(move |number| (kind, number))) {
            let heading = Angle::from_degrees(rng.random_range(0.0..360.0));
            let mut spec = AgentSpec::new(
                &format!("{}-{number}", kind.name()),
                kind,
                Pose { position: Point::ZERO, heading },
            );
            let (radius, reach) = (spec.shape.outer_radius(), spec.shape.outer_radius() + self.room);
            let mut place = |taken: &mut Circles, area: Rect| {
                let is_free = |&place: &Point| {
                    taken.is_clear(&Convex::point(place), reach)
                        && walls.gap(&Convex::point(place), reach) >= reach
                        && layout.is_on_deck(place)
                        && !layout.is_in_obstacle(place)
                };
                let found = (0..TRIES).map(|_| anywhere(area, &mut rng)).find(is_free);
                found.inspect(|&place| taken.add(place, radius)).ok_or_else(|| NoRoom(spec.name.to_string()))
            };
            let (deck, start) = (layout.bounds(), place(&mut starts, layout.bounds())?);
            let around =
                Rect { min: deck.min.max(start - self.range), max: deck.max.min(start + self.range) };
            spec.goals = vec![Goal::at(place(&mut goals, around)?)];
            spec.start.position = start;
            scenario.agents.push(spec);
        }
        Ok(())
    }
}

fn anywhere(area: Rect, rng: &mut ChaCha8Rng) -> Point {
    area.min + area.size() * Point::new(rng.random(), rng.random())
}

fn block(layout: &DeckLayout, taken: [&Circles; 2], rng: &mut ChaCha8Rng) -> Option<Vec<Point>> {
    let walls = Walls::new(layout);
    (0..TRIES).find_map(|_| {
        let [aft, port] = flight_deck::coordinates(anywhere(layout.bounds(), rng));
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

/// The ground that starts, or goals, have taken.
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

    fn is_clear(&self, shape: &Convex, room: Metres) -> bool {
        let area = shape.bounds().grown(room + self.largest);
        let mut near = self.centres.locate_in_envelope(AABB::from_corners(area.min.into(), area.max.into()));
        near.all(|circle| {
            shape.gap(&Convex::point((*circle.geom()).into()), room + circle.data) >= room + circle.data
        })
    }
}
