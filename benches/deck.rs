//! The time of a deck's step as the deck grows, beside `dodgy_2d`'s on the same crowds, in one run.
//!
//! Ours comes from `run --json`. The peer is given each moment of that run's track file.

use std::borrow::Cow;
use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use dodgy_2d::{Agent, AvoidanceOptions, Vec2};
use serde::Deserialize;
use serde_json::Value;

/// Short enough that most of the smallest crowd are still under way at its middle.
const DURATION_S: u32 = 15;
/// These are as the deck's own crew have them.
const NEIGHBOUR_RANGE: f32 = 4.5;
const MOST_NEIGHBOURS: usize = 10;
const RADIUS: f32 = 0.25;
const TOP_SPEED: f32 = 1.5;

#[derive(Deserialize)]
struct Row {
    t_s: f32,
    deck_x_m: f32,
    deck_y_m: f32,
    heading_deg: f32,
    speed_mps: f32,
    state: String,
}

impl Row {
    fn ahead(&self) -> Vec2 {
        Vec2::from_angle(self.heading_deg.to_radians())
    }

    fn disc(&self) -> Agent {
        Agent {
            position: Vec2::new(self.deck_x_m, self.deck_y_m),
            velocity: self.ahead() * self.speed_mps,
            radius: RADIUS,
            avoidance_responsibility: 1.0,
        }
    }
}

/// Runs a square deck in `folder`, and gives our median and slowest step in ms.
fn our_times(folder: &Path, side: f32, vehicles: usize, crew: usize) -> [f64; 2] {
    let mission = format!(
        "duration_s = {DURATION_S}\n[deck]\noutline = [[0, 0], [{side}, 0], [{side}, {side}], [0, {side}]]\n\
         random = {{ aircraft = {0}, tractors = {0}, crew = {crew}, range_m = 100, room_m = 0.5 }}",
        vehicles / 2
    );
    fs::write(folder.join("deck.toml"), mission).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_consort"))
        .current_dir(folder)
        .args(["run", "deck.toml", "--json", "--no-log", "--track", "track.csv"])
        .output()
        .unwrap();
    let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
    ["p50", "max"].map(|figure| summary["deck"]["step_ms"][figure].as_f64().unwrap())
}

/// The peer leaves the search for neighbours to its user. This one keeps the discs in square cells.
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
        near.iter().take(MOST_NEIGHBOURS).map(|&(_, other)| Cow::Borrowed(&discs[other])).collect()
    }
}

/// The peer's time for one moment: its per-agent function alone, and with the search.
fn peer_step(moment: &[Row], cells: &mut Cells) -> [Duration; 2] {
    let options = AvoidanceOptions { obstacle_margin: 0.0, time_horizon: 2.0, obstacle_time_horizon: 1.0 };
    let discs: Vec<Agent> = moment.iter().map(Row::disc).collect();
    let is_under_way = |&agent: &usize| !["arrived", "stuck"].contains(&moment[agent].state.as_str());
    let wishes: Vec<(usize, Vec2)> = (0..moment.len())
        .filter(is_under_way)
        .map(|agent| (agent, moment[agent].ahead() * TOP_SPEED))
        .collect();

    let began = Instant::now();
    cells.fill(&discs);
    let neighbours: Vec<_> = wishes.iter().map(|&(agent, _)| cells.neighbours(&discs, agent)).collect();
    let found = Instant::now();
    for (&(agent, wish), near) in wishes.iter().zip(&neighbours) {
        black_box(discs[agent].compute_avoiding_velocity(near, &[], wish, TOP_SPEED, 0.1, &options));
    }
    [found.elapsed(), began.elapsed()]
}

/// Medians of [`peer_step`] over the track in `folder`, in ms.
fn peer_times(folder: &Path, side: f32) -> [f64; 2] {
    let mut track = csv::Reader::from_path(folder.join("track.csv")).unwrap();
    let rows: Vec<Row> = track.deserialize().map(Result::unwrap).collect();
    let mut cells = Cells::new(side);
    let mut steps: Vec<_> =
        rows.chunk_by(|a, b| a.t_s == b.t_s).map(|moment| peer_step(moment, &mut cells)).collect();
    [0, 1].map(|column| {
        steps.sort_by_key(|step| step[column]);
        steps[steps.len() / 2][column].as_secs_f64() * 1000.0
    })
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    println!("Medians over the first {DURATION_S} s, in ms.\n");
    println!(
        "| Deck | Agents | Step | Slowest step | Peer's function | With its search |\n{}|",
        "|---".repeat(6)
    );
    for (label, area_each, vehicle_percent) in
        [("Crew", 10, 0), ("Crew", 100, 0), ("Half vehicles", 1050, 50)]
    {
        for agents in [100, 1000, 10_000] {
            let (side, vehicles) = (((agents * area_each) as f32).sqrt(), agents * vehicle_percent / 100);
            let [step, slowest] = our_times(folder.path(), side, vehicles, agents - vehicles);
            // The peer knows only discs.
            let peer = (vehicles == 0).then(|| peer_times(folder.path(), side));
            let peer =
                peer.map_or("|".into(), |[alone, with_search]| format!("{alone:.3} | {with_search:.3}"));
            println!("| {label}, {area_each} m² each | {agents} | {step:.3} | {slowest:.1} | {peer} |");
        }
    }
}
