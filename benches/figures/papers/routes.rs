//! Section 3.1 of Huang et al.: the length and turns of routes among random obstacles.
//!
//! The paper's map is not published. Its four pairs of cells are tried on many maps, at several densities.

use std::fs;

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
/// Table 4, in cells.
const ENDS: [[[f64; 2]; 2]; 4] = [
    [[43.0, 106.0], [145.0, 122.0]],
    [[61.0, 45.0], [152.0, 157.0]],
    [[150.0, 35.0], [200.0, 140.0]],
    [[60.0, 168.0], [229.0, 67.0]],
];
/// The paper keeps own ship's radius from obstacles.
const CLEARANCE: f64 = 26.0;
/// At the equator, east and north.
const METRES_PER_DEGREE: DVec2 = DVec2::new(111_319.491, 110_574.276);
/// A name, the share of the map that is covered before overlaps, and the longest side of a block in cells.
const CLUTTERS: [(&str, f64, u8); 3] =
    [("5%, in blocks up to 3 cells", 0.05, 3), ("15%, up to 3", 0.15, 3), ("20%, up to 12", 0.2, 12)];
/// Each with the means of Table 5: percent shorter than plain A*, percent fewer turns, and times its time.
const METHODS: [(&str, Option<[f64; 3]>); 5] = [
    ("Plain A*", Some([0.0, 0.0, 1.0])),
    ("Jump points", Some([1.45, 26.4, 1.0])),
    ("Greedy pruning", Some([3.85, 81.5, 1.02])),
    ("`simplified`", Some([5.58, 82.3, 1.08])),
    ("`taut`", None),
];

/// GeoJSON of blocks of whole cells, none of which is near an end of a route.
fn chart(seed: u64, cover: f64, longest: u8) -> String {
    let (mut rng, mut blocks, mut area) = (ChaCha8Rng::seed_from_u64(seed), Vec::new(), 0.0);
    while area < cover * SIZE[0] * SIZE[1] {
        let min = DVec2::from(SIZE.map(|side| rng.random_range(0.0..side).floor()));
        let size = DVec2::from(SIZE.map(|_| f64::from(rng.random_range(1..=longest))));
        let max = min + size;
        if ENDS
            .as_flattened()
            .iter()
            .map(|&end| DVec2::from(end))
            .all(|end| end.clamp(min, max).distance(end) > 3.0)
        {
            let ring = [min, min.with_x(max.x), max, max.with_x(min.x), min].map(degrees);
            blocks.push(json!({ "type": "Feature", "properties": {}, "geometry": { "type": "Polygon", "coordinates": [ring] } }));
            area += size.element_product();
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

/// From each point kept, on to the furthest that is in sight.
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

/// One map, and what each method needs to search it.
struct Map {
    simplified: Sea,
    taut: Sea,
    cells: Cells,
    search: GridSearch,
}

impl Map {
    /// The length, turns and milliseconds of each of [`METHODS`], unless the ends are walled apart.
    fn routes(&mut self, ends: [[f64; 2]; 2]) -> Option<[[f64; 3]; 5]> {
        let sea = &self.simplified;
        let [from, to] = ends.map(|end| sea.cell_at((DVec2::from(end) + 0.5) * CELL));
        let centres = |cells: Vec<usize>| Vec::from_iter(cells.into_iter().map(|cell| sea.centre(cell)));
        let (start, goal) = (sea.centre(from), sea.centre(to));
        let routes = [
            timed(|| self.search.path(from, to).map(centres)),
            timed(|| jump_points::path(&self.cells, from, to).map(centres)),
            timed(|| self.search.path(from, to).map(|path| pruned(sea, &centres(path)))),
            timed(|| self.simplified.route(start, goal)),
            timed(|| self.taut.route(start, goal)),
        ];
        let figures = routes.map(|(route, time)| route.map(|route| [length(&route), turns(&route), time]));
        assert!((figures[0]?[0] - figures[1]?[0]).abs() < 0.01, "both give shortest paths");
        Vec::from_iter(figures.into_iter().flatten()).try_into().ok()
    }
}

pub fn on_cluttered_grids() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("blocks.toml");
    fs::write(&file, mission()).unwrap();
    let trials = CLUTTERS.map(|(_, cover, longest)| {
        Vec::from_iter((0..MAPS).flat_map(|seed| {
            fs::write(folder.path().join("blocks.geojson"), chart(seed, cover, longest)).unwrap();
            let [simplified, taut] = ["planner.search=simplified", "planner.search=taut"]
                .map(|search| Sea::load(&file, &[search]).unwrap());
            let cells = simplified.cells();
            let mut map = Map { search: GridSearch::new(&cells), cells, simplified, taut };
            // The first round only warms the arrays.
            [(); 2].map(|()| ENDS.map(|ends| map.routes(ends)))[1].into_iter().flatten()
        }))
    });
    println!("\nBeside plain A*: shorter by, fewer turns by, and times its time.");
    let columns =
        CLUTTERS.iter().zip(&trials).map(|((name, ..), trials)| format!("{name}: {} routes", trials.len()));
    table(&format!("Method | {} | Paper", Vec::from_iter(columns).join(" | ")));
    let cell = |[shorter, fewer, slower]: [f64; 3]| format!("{:.2}%, {fewer:.0}%, {slower:.1} ×", shorter);
    for (method, (name, published)) in METHODS.into_iter().enumerate().skip(1) {
        let ours = trials.each_ref().map(|trials| {
            let saved = |figure: usize| {
                mean(trials.iter().map(|trial| saving(trial[method][figure], trial[0][figure])))
            };
            let time = |method: usize| mean(trials.iter().map(|trial| trial[method][2]));
            cell([saved(0), saved(1), time(method) / time(0)])
        });
        println!("| {name} | {} | {} |", ours.join(" | "), published.map(cell).unwrap_or_default());
    }
}
