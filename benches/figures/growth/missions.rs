//! The time of a tick in whole missions. The summary's percentiles cover the last 1,000 ticks, so no run is longer.

use std::process::Command;

use super::deck::Square;
use crate::run::{Run, consort, headless};
use crate::stats::{median, table};

const DURATION_S: usize = 100;
const SAMPLES: usize = 5;
/// The seconds between the target's turns. A plan takes effect after 1 s, so the planner is almost always busy.
const BETWEEN_TURNS: usize = 2;

fn on_one_core(command: &Command) -> Command {
    let mut pinned = Command::new("taskset");
    pinned.args(["--cpu-list", "0"]).arg(command.get_program()).args(command.get_args());
    pinned
}

/// Times the demo while its target swerves. The planner's thread shares one core with the ticks.
pub fn replanning() {
    let swerves = (1..DURATION_S / BETWEEN_TURNS).map(|turn| {
        format!("{{ at_s = {}, command = 'steer target {}' }}", turn * BETWEEN_TURNS, [330, 20][turn % 2])
    });
    let settings =
        [format!("duration_s={DURATION_S}"), format!("event=[{}]", Vec::from_iter(swerves).join(", "))];
    table("Speed | Replans | Plan, ms: median | Slowest | Tick, ms: median | 99th percentile | Slowest");
    for speed in ["1", "20"] {
        let run = Run::of(
            on_one_core(&headless("demo", &settings.each_ref().map(String::as_str))).args(["--speed", speed]),
        );
        let [plan, slowest_plan, tick, p99, slowest] =
            ["/plan_ms/p50", "/plan_ms/max", "/tick_ms/p50", "/tick_ms/p99", "/tick_ms/max"]
                .map(|pointer| run.figure(pointer));
        println!(
            "| {speed} × | {} | {plan:.1} | {slowest_plan:.0} | {tick:.3} | {p99:.2} | {slowest:.1} |",
            run.json["replans"]
        );
    }
}

/// Times the mission `fleet` with a deck, as its grid, its boats and its agents each grow tenfold.
pub fn tenfold() {
    table(
        "Mission | Chart, ms | Plan | Tick: median | 99th percentile | Slowest | Whole run | × usual | Peak MB",
    );
    let mut usual = None;
    for (name, [cells, boats, agents]) in [
        ("51,000 cells, 50 contacts, 100 agents", [1, 1, 1]),
        ("10 × the cells", [10, 1, 1]),
        ("100 × the cells", [100, 1, 1]),
        ("10 × the contacts", [1, 10, 1]),
        ("10 × the agents", [1, 1, 10]),
        ("10 × all three", [10, 10, 10]),
    ] {
        let settings = [
            format!("duration_s={DURATION_S}"),
            format!("chart.cell_m={}", 94.0 / (cells as f64).sqrt()),
            format!("scatter.0.count={}", 50 * boats),
            Square::new(300, 12 * agents, 88 * agents).setting,
        ];
        let settings = settings.each_ref().map(String::as_str);
        let runs = Vec::from_iter((0..SAMPLES).map(|_| Run::of(&mut headless("fleet", &settings))));
        assert!(
            runs.iter().all(|run| run.figure("/sim_time_s") == DURATION_S as f64),
            "{}",
            runs[0].json["reason"]
        );
        let chart = median((0..SAMPLES).map(|_| {
            Run::of(&mut consort(&["plan", "fleet", "--json"], &settings)).figure("/timing_ms/chart")
        }));
        let [plan, tick, p99, slowest] = ["/plan_ms/p50", "/tick_ms/p50", "/tick_ms/p99", "/tick_ms/max"]
            .map(|pointer| median(runs.iter().map(|run| run.figure(pointer))));
        let (whole, memory) =
            (median(runs.iter().map(|run| 1e3 * run.seconds)), median(runs.iter().map(|run| run.peak_mb)));
        println!(
            "| {name} | {chart:.0} | {plan:.1} | {tick:.2} | {p99:.2} | {slowest:.1} | {whole:.0} | {:.1} | {memory:.0} |",
            whole / *usual.get_or_insert(whole)
        );
    }
}
