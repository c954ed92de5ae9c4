//! Measures the figures of `docs/performance.md`, and prints each case in a Markdown table.
//!
//! `cargo bench -- peers` runs the parts whose names begin with `peers`. With no name, all parts run.

mod growth;
mod papers;
mod peers;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/terminal/pty.rs"]
mod pty;
mod recordings;
mod rules;
mod run;
mod stats;

use std::process::ExitCode;

const PARTS: &[(&str, fn())] = &[
    ("peers/grid", peers::grid::moving_ai),
    ("peers/coasts", peers::coasts::beside_polyanya),
    ("peers/plan", peers::grid::whole_plan),
    ("peers/deck", peers::deck::beside_dodgy),
    ("peers/ais", peers::ais::beside_pyais),
    ("peers/demo", peers::demo::beside_real_time),
    ("papers/routes", papers::routes::on_cluttered_grids),
    ("papers/iteration", papers::intercept::iteration),
    ("papers/refinement", papers::intercept::refinement),
    ("papers/pursuit", papers::intercept::pursuit),
    ("papers/avoidance", papers::avoidance::trial),
    ("papers/deck", papers::deck::scenes),
    ("papers/fatigue", papers::deck::fatigue),
    ("rules", rules::encounters),
    ("growth/replanning", growth::missions::replanning),
    ("growth/tenfold", growth::missions::tenfold),
    ("growth/avoidance", growth::avoidance::decisions),
    ("growth/deck", growth::deck::steps),
    ("growth/charts", growth::charts::real_charts),
    ("growth/crowds", growth::crowds::keys),
    ("growth/csv", growth::csv::gigabyte),
    ("recordings/size", recordings::size),
    ("recordings/seek", recordings::seek),
    ("recordings/memory", recordings::memory),
    ("recordings/bandwidth", recordings::bandwidth),
];

fn main() -> ExitCode {
    let asked = Vec::from_iter(std::env::args().skip(1).filter(|argument| !argument.starts_with('-')));
    if let Some(unknown) = asked.iter().find(|&asked| !PARTS.iter().any(|(name, _)| name.starts_with(asked)))
    {
        let names = Vec::from_iter(PARTS.iter().map(|&(name, _)| name));
        eprintln!("no part begins with {unknown}; they are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    for (name, part) in PARTS {
        if asked.is_empty() || asked.iter().any(|asked| name.starts_with(asked)) {
            println!("\n## {name}");
            part();
        }
    }
    ExitCode::SUCCESS
}
