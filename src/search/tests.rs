//! Checks the searches against another crate, brute force and published path lengths.

use std::fs;
use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::geometry::{Cell, Grid, Point};

const SIDE: usize = 40;

fn length(grid: &Grid, cells: &[Cell]) -> f64 {
    let step = |pair: &[Cell]| {
        grid.moves(pair[0], |_, _| true).find(|step| step.to == pair[1]).expect("a legal move").length
    };
    cells.windows(2).map(step).sum()
}

/// The shortest length according to the `pathfinding` crate, with the movement rules written independently of
/// `Grid`.
fn peer_length(free: &[bool], from: usize, to: usize) -> Option<f64> {
    let side = SIDE as i32;
    let open =
        |x: i32, y: i32| (0..side).contains(&x) && (0..side).contains(&y) && free[(y * side + x) as usize];
    let successors = |&(x, y): &(i32, i32)| {
        let steps = (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| (dx, dy)));
        let legal = steps.filter(move |&(dx, dy)| open(x + dx, y + dy) && open(x + dx, y) && open(x, y + dy));
        legal.map(move |(dx, dy)| ((x + dx, y + dy), (f64::from(dx).hypot(dy.into()) * 1e9) as u64))
    };
    let [from, to] = [from, to].map(|index| (index as i32 % side, index as i32 / side));
    pathfinding::prelude::dijkstra(&from, successors, |&at| at == to).map(|(_, cost)| cost as f64 / 1e9)
}

#[test]
fn a_resumed_search_is_as_short_as_a_fresh_one_and_rrsip_is_not_always() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    let mut forward = AStar::default();
    let mut rrsip_longer = 0;
    for _ in 0..60 {
        let free: Vec<bool> = (0..SIDE * SIDE).map(|_| rng.random_bool(0.75)).collect();
        let grid = Grid::new((SIDE, SIDE), |cell| free[cell.index()], Vec::new(), Vec::new());
        let mut free_cells =
            std::iter::repeat_with(|| rng.random_range(0..free.len())).filter(|&index| free[index]);
        let start = free_cells.next().unwrap();
        let mut reverse = ReverseSearch::default();
        forward.restart(&grid, Cell::new(start));
        for goal in free_cells.take(6) {
            let published = reverse.path_to(&grid, &forward, Cell::new(start), Cell::new(goal));
            let resumed = forward.path_to(&grid, Cell::new(goal));
            match (peer_length(&free, start, goal), resumed, published) {
                (Some(shortest), Some(resumed), Some(published)) => {
                    assert!((length(&grid, &resumed) - shortest).abs() < 1e-6);
                    assert_eq!((published.first(), published.last()), (resumed.first(), resumed.last()));
                    rrsip_longer += usize::from(length(&grid, &published) > shortest + 1e-6);
                }
                (None, None, None) => {}
                disagreement => panic!("{disagreement:?}"),
            }
        }
    }
    assert!(rrsip_longer > 0);
}

#[test]
fn simplification_finds_the_shortest_of_all_safe_subsets() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for _ in 0..200 {
        let points: Vec<Point> = (0..9).map(|x| Point::new(x.into(), rng.random_range(0.0..5.0))).collect();
        let safe: Vec<bool> = (0..81).map(|_| rng.random_bool(0.4)).collect();
        let is_safe = |later: Point, earlier: Point| safe[later.x as usize * 9 + earlier.x as usize];
        let measure = |path: &[Point]| -> f64 {
            let leg = |leg: &[Point]| {
                if leg[1].x - leg[0].x == 1.0 || is_safe(leg[1], leg[0]) {
                    leg[0].distance(leg[1])
                } else {
                    f64::INFINITY
                }
            };
            path.windows(2).map(leg).sum()
        };
        let subset = |inner: usize| {
            (0..9)
                .filter(|bit| (inner << 1 | 0x101) >> bit & 1 == 1)
                .map(|bit| points[bit])
                .collect::<Vec<_>>()
        };
        let shortest = (0..128).map(|inner| measure(&subset(inner))).fold(f64::INFINITY, f64::min);
        assert!((measure(&simplify(&points, is_safe)) - shortest).abs() < 1e-5);
    }
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn every_moving_ai_problem_has_its_published_length() {
    let folder =
        Path::new(&std::env::var_os("CONSORT_TEST_DATA").expect("set CONSORT_TEST_DATA")).join("movingai");
    let mut search = AStar::default();
    let mut solved = 0;
    for name in ["Berlin_0_256", "Boston_0_512", "Shanghai_0_1024", "den520d", "random512-20-0"] {
        let map = fs::read_to_string(folder.join(format!("{name}.map"))).unwrap();
        let rows: Vec<&[u8]> = map.lines().skip(4).map(str::as_bytes).collect();
        let columns = rows[0].len();
        let cells = rows.concat();
        let grid = Grid::new(
            (columns, cells.len() / columns),
            |cell| cells[cell.index()] == b'.',
            Vec::new(),
            Vec::new(),
        );
        for problem in fs::read_to_string(folder.join(format!("{name}.map.scen"))).unwrap().lines().skip(1) {
            let fields: Vec<f64> =
                problem.split_whitespace().skip(4).map(|field| field.parse().unwrap()).collect();
            let [x0, y0, x1, y1, published] = fields[..] else { continue };
            let cell = |x: f64, y: f64| Cell::new(y as usize * columns + x as usize);
            search.restart(&grid, cell(x0, y0));
            let found = length(&grid, &search.path_to(&grid, cell(x1, y1)).unwrap());
            assert!((found - published).abs() <= 1e-5 * published, "{problem}: {found}");
            solved += 1;
        }
    }
    assert_eq!(solved, 9168);
}
