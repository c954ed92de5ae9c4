//! The time of one step of a deck's crew, compared with `dodgy_2d`. The peer is given each moment of our track file.

use std::borrow::Cow;
use std::hint::black_box;

use dodgy_2d::{Agent, AvoidanceOptions, Vec2};

use crate::growth::deck::Square;
use crate::run::{Row, Run};
use crate::stats::{median, table, timed};

const CREW: usize = 1000;
const ROUNDS: usize = 7;
/// These four values are those of consort's own crew.
const NEIGHBOUR_RANGE: f32 = 4.5;
const MAX_NEIGHBOURS: usize = 10;
const RADIUS: f32 = 0.25;
const TOP_SPEED: f32 = 1.5;

fn ahead(row: &Row) -> Vec2 {
    Vec2::from_angle(row.heading_deg.to_radians() as f32)
}

fn disc(row: &Row) -> Agent {
    Agent {
        position: row.position().as_vec2().to_array().into(),
        velocity: ahead(row) * row.speed_mps as f32,
        radius: RADIUS,
        avoidance_responsibility: 1.0,
    }
}

/// A grid of square cells for finding neighbours, which the peer leaves to its user.
struct Cells {
    per_side: usize,
    members: Vec<Vec<usize>>,
}

impl Cells {
    /// There is a ring of empty cells round the deck.
    fn new(side: f32) -> Self {
        let per_side = (side / NEIGHBOUR_RANGE) as usize + 3;
        Self { per_side, members: vec![Vec::new(); per_side * per_side] }
    }

    fn index(&self, disc: &Agent) -> usize {
        let cell = disc.position / NEIGHBOUR_RANGE + 1.0;
        cell.y as usize * self.per_side + cell.x as usize
    }

    fn fill(&mut self, discs: &[Agent]) {
        self.members.iter_mut().for_each(Vec::clear);
        for (member, disc) in discs.iter().enumerate() {
            let index = self.index(disc);
            self.members[index].push(member);
        }
    }

    fn neighbours<'a>(&self, discs: &'a [Agent], agent: usize) -> Vec<Cow<'a, Agent>> {
        let home = self.index(&discs[agent]);
        let rows = [home - self.per_side, home, home + self.per_side];
        let mut near: Vec<(f32, usize)> = (rows.into_iter())
            .flat_map(|middle| self.members[middle - 1..=middle + 1].iter().flatten())
            .map(|&other| (discs[other].position.distance(discs[agent].position), other))
            .filter(|&(distance, other)| other != agent && distance < NEIGHBOUR_RANGE)
            .collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        near.iter().take(MAX_NEIGHBOURS).map(|&(_, other)| Cow::Borrowed(&discs[other])).collect()
    }
}

/// Returns the peer's milliseconds for one moment: for its whole step, and for its per-agent function alone.
fn peer_step(moment: &[Row], cells: &mut Cells) -> [f64; 2] {
    let options = AvoidanceOptions { obstacle_margin: 0.0, time_horizon: 2.0, obstacle_time_horizon: 1.0 };
    let discs = Vec::from_iter(moment.iter().map(disc));
    let is_under_way = |&agent: &usize| !["arrived", "stuck"].contains(&moment[agent].state.as_str());
    let wishes = Vec::from_iter(
        (0..moment.len()).filter(is_under_way).map(|agent| (agent, ahead(&moment[agent]) * TOP_SPEED)),
    );
    let (neighbours, searching) = timed(|| {
        cells.fill(&discs);
        Vec::from_iter(wishes.iter().map(|&(agent, _)| cells.neighbours(&discs, agent)))
    });
    let ((), avoiding) = timed(|| {
        for (&(agent, wish), near) in wishes.iter().zip(&neighbours) {
            black_box(discs[agent].compute_avoiding_velocity(near, &[], wish, TOP_SPEED, 0.1, &options));
        }
    });
    [searching + avoiding, avoiding]
}

pub fn beside_dodgy() {
    table(
        "1,000 crew, m² each | Our step, ms | `dodgy_2d` | Ours ÷ its | Without its search for neighbours | Ours ÷ that",
    );
    for area_each in [10, 100] {
        let square = Square::new(area_each, 0, CREW);
        let mut cells = Cells::new(square.side as f32);
        let rounds = Vec::from_iter((0..ROUNDS).map(|_| {
            let (run, rows) = Run::tracked(&mut square.command());
            let steps = Vec::from_iter(
                rows.chunk_by(|a, b| a.t_s == b.t_s).map(|moment| peer_step(moment, &mut cells)),
            );
            let [whole, alone] = [0, 1].map(|column| median(steps.iter().map(|step| step[column])));
            [run.figure("/deck/step_ms/p50"), whole, alone]
        }));
        let [ours, whole, alone] = [0, 1, 2].map(|column| median(rounds.iter().map(|round| round[column])));
        println!(
            "| {area_each} | {ours:.2} | {whole:.2} | {:.1} | {alone:.3} | {:.1} |",
            ours / whole,
            ours / alone
        );
    }
}
