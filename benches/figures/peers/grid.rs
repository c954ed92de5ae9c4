//! Grid search, compared with the A* of the `pathfinding` crate.

use std::f64::consts::SQRT_2;
use std::fs;
use std::path::Path;

use consort::probe::{Cells, GridSearch, Sea};

use crate::papers::intercept::SCENARIOS;
use crate::run::real_data;
use crate::stats::{mean, median, milliseconds, table, timed};

const MAPS: [&str; 5] = ["Berlin_0_256", "Boston_0_512", "Shanghai_0_1024", "den520d", "random512-20-0"];
/// Only every tenth problem is solved. The problems are listed by length, so the sample covers all lengths.
const EVERY: usize = 10;
const SAMPLES: usize = 101;

const MOVES: [(i16, i16); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
const STRAIGHT: u32 = 1_000_000;
const DIAGONAL: u32 = 1_414_214;

/// The peer, set up to be fast: small nodes, integer costs, no allocation for neighbours, and precomputed moves.
struct Peer {
    columns: usize,
    /// A bit for each of [`MOVES`].
    open: Vec<u8>,
}

impl Peer {
    fn new(cells: &Cells) -> Self {
        let open = (0..cells.free.len()).map(|cell| {
            let free = |east: i16, north: i16| is_free(cells, cell, (east.into(), north.into()));
            let is_open = |&(east, north): &(i16, i16)| free(east, north) && free(east, 0) && free(0, north);
            MOVES.iter().rfold(0, |bits, step| bits << 1 | u8::from(is_open(step)))
        });
        Self { columns: cells.columns, open: open.collect() }
    }

    /// In cells.
    fn length(&self, from: usize, to: usize) -> Option<f64> {
        let [from, to] = [from, to].map(|cell| ((cell % self.columns) as i16, (cell / self.columns) as i16));
        let successors = |&(x, y): &(i16, i16)| {
            let open = self.open[y as usize * self.columns + x as usize];
            let step = move |bit: usize| {
                ((x + MOVES[bit].0, y + MOVES[bit].1), if bit < 4 { STRAIGHT } else { DIAGONAL })
            };
            (0..MOVES.len()).filter(move |bit| open >> bit & 1 == 1).map(step)
        };
        let octile = |&(x, y): &(i16, i16)| {
            let [across, up] = [x.abs_diff(to.0), y.abs_diff(to.1)].map(u32::from);
            across.max(up) * STRAIGHT + across.min(up) * (DIAGONAL - STRAIGHT)
        };
        let (_, cost) = pathfinding::prelude::astar(&from, successors, octile, |&at| at == to)?;
        Some(f64::from(cost) / f64::from(STRAIGHT))
    }
}

/// Whether the cell at an offset east and north of `cell` is on the grid and free.
pub fn is_free(Cells { columns, free }: &Cells, cell: usize, (east, north): (isize, isize)) -> bool {
    let (column, row) =
        ((cell % columns).wrapping_add_signed(east), (cell / columns).wrapping_add_signed(north));
    column < *columns && row < free.len() / columns && free[row * columns + column]
}

fn read_map(path: &Path) -> Cells {
    let map = fs::read_to_string(path).unwrap();
    let rows = Vec::from_iter(map.lines().skip(4));
    Cells { columns: rows[0].len(), free: rows.concat().bytes().map(|cell| cell == b'.').collect() }
}

pub fn moving_ai() {
    let Some(folder) = real_data("movingai") else { return };
    table("Map | Problems | Ours, ms each | `pathfinding` | Times as fast");
    let row = |name: &str, times: &[[f64; 2]]| {
        let [ours, theirs] = [0, 1].map(|who| mean(times.iter().map(|pair| pair[who])));
        println!("| {name} | {} | {ours:.2} | {theirs:.2} | {:.1} |", times.len(), theirs / ours);
    };
    let mut all = Vec::new();
    for name in MAPS {
        let cells = read_map(&folder.join(format!("{name}.map")));
        let (mut search, peer) = (GridSearch::new(&cells), Peer::new(&cells));
        let problems = fs::read_to_string(folder.join(format!("{name}.map.scen"))).unwrap();
        let solve = |problem: &str| {
            let fields =
                Vec::from_iter(problem.split_whitespace().skip(4).map(|field| field.parse::<f64>().unwrap()));
            let [from, to] = [0, 2].map(|x| fields[x + 1] as usize * cells.columns + fields[x] as usize);
            let ((path, ours), (their_length, theirs)) =
                (timed(|| search.path(from, to)), timed(|| peer.length(from, to)));
            let step = |pair: &[usize]| {
                if [1, cells.columns].contains(&pair[0].abs_diff(pair[1])) { 1.0 } else { SQRT_2 }
            };
            for length in [path.unwrap().windows(2).map(step).sum(), their_length.unwrap()] {
                assert!((length - fields[4]).abs() <= 1e-5 * fields[4], "{problem}: {length}");
            }
            [ours, theirs]
        };
        let times = Vec::from_iter(
            problems.lines().skip(1).filter(|line| !line.is_empty()).step_by(EVERY).map(solve),
        );
        row(name, &times);
        all.extend(times);
    }
    row("All", &all);
}

/// Times a whole plan. The peer searches between the route's two ends, and along each diagonal of the chart.
pub fn whole_plan() {
    table(
        "Profile | Mission | Routing, ms | Refining | Plan | `pathfinding` corner to corner | Plan ÷ that | Between the route's ends | Plan ÷ that",
    );
    let cases = ["default", "paper"].map(|profile| SCENARIOS.map(|mission| (profile, mission)));
    for (profile, mission) in cases.concat() {
        let sea = Sea::load(Path::new(mission), &[&format!("profile={profile}")]).unwrap();
        let (cells, route) = (sea.cells(), sea.plan().unwrap().route);
        let peer = Peer::new(&cells);
        let (first, last) = (sea.centre(0), sea.centre(cells.free.len() - 1));
        let nearest_free = |point| {
            let distance = |&cell: &usize| sea.centre(cell).distance_squared(point).to_bits();
            (0..cells.free.len()).filter(|&cell| cells.free[cell]).min_by_key(distance).unwrap()
        };
        let searches =
            [[first, last], [first.with_x(last.x), last.with_x(first.x)], [route[0], route[route.len() - 1]]]
                .map(|ends| ends.map(nearest_free));
        let samples = Vec::from_iter((0..SAMPLES).map(|_| {
            let plan = sea.plan().unwrap();
            let [rising, falling, between] =
                searches.map(|[from, to]| timed(|| peer.length(from, to).unwrap()).1);
            let [routing, refining] = [plan.routing, plan.refining].map(milliseconds);
            [routing, refining, routing + refining, rising.midpoint(falling), between]
        }));
        let [routing, refining, plan, across, between] =
            std::array::from_fn(|column| median(samples.iter().map(|sample| sample[column])));
        println!(
            "| `{profile}` | {mission} | {routing:.2} | {refining:.2} | {plan:.2} | {across:.2} | {:.1} | {between:.3} | {:.0} |",
            plan / across,
            plan / between
        );
    }
}
