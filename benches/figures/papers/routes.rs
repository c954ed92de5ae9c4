//! Section 3.1 of Huang et al.: the length and turns of routes among random obstacles.
//!
//! The paper's map is not published. Its four pairs of cells are tried on many maps, at several densities.

use std::fs;
use std::path::Path;

use consort::probe::{Cells, GridSearch, Sea};
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use super::jump_points;
use crate::stats::{length, mean, saving, table, timed};

const MAPS: u64 = 10;
const CELL: f64 = 94.0;
const SIZE: [f64; 2] = [260.0, 190.0];
/// The start and goal cells of the paper's Table 4.
const ENDS: [[[f64; 2]; 2]; 4] = [
    [[43.0, 106.0], [145.0, 122.0]],
    [[61.0, 45.0], [152.0, 157.0]],
    [[150.0, 35.0], [200.0, 140.0]],
    [[60.0, 168.0], [229.0, 67.0]],
];
/// Measured from the centre of a blocked cell, which the paper treats as a point. The next cell stays free.
const CLEARANCE: f64 = 60.0;
/// A margin round each block, in cells, so that a block of one cell has some area.
const BLOCK_MARGIN: f64 = 0.005;
/// The length of a degree of longitude and of latitude at the equator.
const METRES_PER_DEGREE: DVec2 = DVec2::new(111_319.491, 110_574.276);
/// The percentage of the cells that are blocked, and the longest side of a block.
const CLUTTERS: [(u8, u8); 4] = [(5, 1), (10, 1), (10, 3), (20, 12)];
/// Each method, with the means of Table 5 against plain A*: percent shorter, percent fewer turns, and the ratio of time.
const METHODS: [(&str, Option<[f64; 3]>); 4] = [
    ("Jump points", Some([1.45, 26.4, 1.0])),
    ("Greedy pruning", Some([3.85, 81.5, 1.02])),
    ("`simplified`", Some([5.58, 82.3, 1.08])),
    ("`taut`", None),
];

/// Returns GeoJSON with blocks of cells. No block touches another block or the end of a route.
fn chart(seed: u64, (percent, longest): (u8, u8)) -> String {
    let (mut rng, mut area) = (ChaCha8Rng::seed_from_u64(seed), 0.0);
    let mut taken = Vec::from_iter(ENDS.as_flattened().iter().map(|&end| [DVec2::from(end); 2]));
    let mut blocks = Vec::new();
    while area < f64::from(percent) / 100.0 * SIZE[0] * SIZE[1] {
        let first = DVec2::from(SIZE.map(|side| rng.random_range(0.0..side).floor()));
        let last = first + DVec2::from(SIZE.map(|_| f64::from(rng.random_range(0..longest))));
        if taken.iter().all(|&[min, max]| (first - max).max(min - last).max_element() > 1.0) {
            let (min, max) = (first + 0.5 - BLOCK_MARGIN, last + 0.5 + BLOCK_MARGIN);
            let ring = [min, min.with_x(max.x), max, max.with_x(min.x), min].map(degrees);
            blocks.push(json!({ "type": "Feature", "properties": {}, "geometry": { "type": "Polygon", "coordinates": [ring] } }));
            taken.push([first, last]);
            area += (last - first + 1.0).element_product();
        }
    }
    json!({ "type": "FeatureCollection", "features": blocks }).to_string()
}

fn degrees(cells: DVec2) -> [f64; 2] {
    (cells * CELL / METRES_PER_DEGREE).to_array()
}

fn mission() -> String {
    let [east, north] = degrees(SIZE.into());
    let [start, goal] = ENDS[0].map(|[x, y]| format!("{{ east_m = {}, north_m = {} }}", x * CELL, y * CELL));
    format!(
        "chart = {{ file = 'blocks.geojson', bounds = [0, 0, {east}, {north}], cell_m = {CELL} }}
        own = {{ model = 'boat', position = {start}, clearance_m = {CLEARANCE} }}
        transit.waypoints = [{goal}]"
    )
}

/// Prunes a path greedily: from each point that is kept, it goes to the furthest point in sight.
fn pruned(sea: &Sea, path: &[DVec2]) -> Vec<DVec2> {
    let onward = |&kept: &usize| {
        (kept + 1..path.len())
            .rfind(|&next| next == kept + 1 || sea.is_clear(path[kept], path[next], CLEARANCE))
    };
    std::iter::successors(Some(0), onward).map(|index| path[index]).collect()
}

fn turns(line: &[DVec2]) -> f64 {
    line.windows(3).filter(|at| (at[1] - at[0]).angle_to(at[2] - at[1]).abs() > 1e-3).count() as f64
}

/// One map, in the form that each method needs.
struct Map {
    simplified: Sea,
    taut: Sea,
    cells: Cells,
    plain: GridSearch,
}

impl Map {
    fn load(mission: &Path) -> Self {
        let [simplified, taut] = ["simplified", "taut"]
            .map(|search| Sea::load(mission, &[&format!("planner.search={search}")]).unwrap());
        let cells = taut.cells();
        Self { simplified, taut, plain: GridSearch::new(&cells), cells }
    }

    /// The length, turns and milliseconds of plain A*, of each of [`METHODS`], and of the straight line.
    fn routes(&mut self, ends: [[f64; 2]; 2]) -> [[f64; 3]; 6] {
        let Self { simplified, taut, cells, plain } = self;
        let [from, to] = ends.map(|end| taut.cell_at((DVec2::from(end) + 0.5) * CELL));
        let (start, goal) = (taut.centre(from), taut.centre(to));
        let centres = |path: Option<Vec<usize>>| {
            Vec::from_iter(path.unwrap().into_iter().map(|cell| taut.centre(cell)))
        };
        let routes = [
            timed(|| centres(plain.path(from, to))),
            timed(|| centres(jump_points::path(cells, from, to))),
            timed(|| pruned(taut, &centres(plain.path(from, to)))),
            timed(|| simplified.route(start, goal).unwrap()),
            timed(|| taut.route(start, goal).unwrap()),
            (vec![start, goal], 0.0),
        ];
        routes.map(|(route, time)| [length(&route), turns(&route), time])
    }
}

pub fn on_cluttered_grids() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("blocks.toml");
    fs::write(&file, mission()).unwrap();
    let trials = CLUTTERS.map(|clutter| {
        Vec::from_iter((0..MAPS).flat_map(|seed| {
            fs::write(folder.path().join("blocks.geojson"), chart(seed, clutter)).unwrap();
            let mut map = Map::load(&file);
            // The first round only warms the arrays.
            [(); 2].map(|()| ENDS.map(|ends| map.routes(ends)))[1]
        }))
    });
    println!("\nBeside plain A*: shorter by, fewer turns by, and times its time.");
    let columns = CLUTTERS.map(|(percent, longest)| format!("{percent}% blocked, sides up to {longest}"));
    table(&format!("Method | {} | Paper", columns.join(" | ")));
    let plain =
        trials.each_ref().map(|trials| format!("{:.0} turns", mean(trials.iter().map(|trial| trial[0][1]))));
    println!("| Plain A* | {} | 44 turns |", plain.join(" | "));
    let cell = |[shorter, fewer, slower]: [f64; 3]| format!("{shorter:.1}%, {fewer:.0}%, {slower:.1} ×");
    for (method, (name, published)) in (1..).zip(METHODS) {
        let ours = trials.each_ref().map(|trials| {
            let saved = |figure: usize| {
                mean(trials.iter().map(|trial| saving(trial[method][figure], trial[0][figure])))
            };
            let time = |method: usize| mean(trials.iter().map(|trial| trial[method][2]));
            cell([saved(0), saved(1), time(method) / time(0)])
        });
        println!("| {name} | {} | {} |", ours.join(" | "), published.map(cell).unwrap_or_default());
    }
    let bounds = trials.each_ref().map(|trials| {
        format!("{:.1}%", mean(trials.iter().map(|[plain, .., straight]| saving(straight[0], plain[0]))))
    });
    println!("| The straight line, through the blocks | {} | |", bounds.join(" | "));
}
