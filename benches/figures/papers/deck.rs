//! The experiments of Sun and Li. Their scenes are not published, so only the ranking of the methods can be compared.

use crate::run::{Run, headless};
use crate::stats::table;

/// Each metric's heading, its key in the summary, the factor that it is multiplied by, and its decimal places.
const METRICS: [(&str, &str, f64, usize); 5] = [
    ("Length, m", "path_length_m", 1.0, 1),
    ("Turning, °", "turning_deg", 1.0, 1),
    ("Turning points", "turning_points", 1.0, 2),
    ("Success, %", "success_rate", 100.0, 0),
    ("Safety degree", "safety_degree", 1.0, 2),
];
const METHODS: [&str; 7] = ["coordinated", "sa-kg", "sa", "astar-grown", "astar", "gamma", "orca"];
/// A method, and the paper's value for each of [`METRICS`].
type Published = (&'static str, [&'static str; 5]);
const SCENES: [(&str, &[Published]); 3] = [
    (
        "deck-paper-obstacles",
        &[
            ("sa-kg", ["128.61", "106.82", "3.50", "100", "1.51"]),
            ("sa", ["131.33", "71.15", "2.25", "100", "0.53"]),
            ("astar-grown", ["144.02", "551.25", "11.25", "75", "0.00"]),
            ("astar", ["136.29", "607.50", "12.50", "25", "254.55"]),
        ],
    ),
    (
        "deck-paper-trap",
        &[
            ("sa-kg", ["", "", "", "100", ""]),
            ("gamma", ["", "", "", "44", ""]),
            ("orca", ["", "", "", "44", ""]),
        ],
    ),
    (
        "deck-paper-turns",
        &[
            ("sa-kg", ["", "90.1", "16.67", "", ""]),
            ("gamma", ["", "116.6", "3.00", "", ""]),
            ("orca", ["", "148.6", "2.33", "", ""]),
        ],
    ),
];

pub fn scenes() {
    println!("\nThe paper's figures are in brackets.");
    for (mission, published) in SCENES {
        table(&format!("{mission} | {}", METRICS.map(|metric| metric.0).join(" | ")));
        for method in METHODS {
            let theirs =
                published.iter().find(|(name, _)| *name == method).map_or([""; 5], |&(_, figures)| figures);
            let run = Run::of(&mut headless(mission, &[&format!("deck.method={method}")]));
            let cells = METRICS.iter().zip(theirs).map(|(&(_, key, factor, places), theirs)| {
                let ours = format!("{:.places$}", factor * run.figure(&format!("/deck/{key}")));
                if theirs.is_empty() { ours } else { format!("{ours} ({theirs})") }
            });
            println!("| `{method}` | {} |", Vec::from_iter(cells).join(" | "));
        }
    }
}

/// Measures the speed of the crew member in the turning scene, who starts with 185,450 J already spent.
pub fn fatigue() {
    let (_, rows) = Run::tracked(&mut headless("deck-paper-turns", &["deck.method=sa-kg"]));
    let speeds = Vec::from_iter(
        rows.iter().filter(|row| row.id == "crew-1" && row.speed_mps > 0.0).map(|row| row.speed_mps),
    );
    let [first, last] =
        [&speeds[..10], &speeds[speeds.len() - 10..]].map(|part| part.iter().copied().fold(0.0, f64::max));
    table("A tired crew member's speed, m/s | At first | At last");
    println!("| Ours | {first:.2} | {last:.2} |\n| Paper | About 1 | 0.75 |");
}
