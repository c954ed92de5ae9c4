//! Sections 3.2 to 3.4 of Huang et al., and its comparison with pure pursuit.

use std::path::Path;

use consort::probe::{Plan, Sea};
use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::run::{Run, headless};
use crate::stats::{length, mean, median, milliseconds, saving, table};

pub const SCENARIOS: [&str; 3] = ["paper-1", "paper-2", "paper-3"];
const SAMPLES: usize = 31;
/// The number of seeded intercepts. They are tried too, because the paper's scenarios have only one or two turns.
const SEEDED: usize = 100;
const SEEDED_SAMPLES: usize = 3;

/// A variant's figures for one intercept. Times are in milliseconds.
#[derive(Clone, Copy)]
struct Figures {
    routing: f64,
    refining: f64,
    rounds: f64,
    length: f64,
    eta: f64,
}

/// Measures each variant of the planner in turn, with `settings`. `None` if any of them finds no plan.
fn compare<const N: usize>(
    mission: &str,
    settings: &[&str],
    variants: [&[&str]; N],
    samples: usize,
) -> Option<[Figures; N]> {
    let seas = variants.map(|variant| Sea::load(Path::new(mission), &[settings, variant].concat()).unwrap());
    let round = |_| seas.iter().map(Sea::plan).collect::<Option<Vec<Plan>>>();
    let rounds = (0..samples).map(round).collect::<Option<Vec<_>>>()?;
    Some(std::array::from_fn(|variant| {
        let (plans, first) = (|| rounds.iter().map(|round| &round[variant]), &rounds[0][variant]);
        Figures {
            routing: median(plans().map(|plan| milliseconds(plan.routing))),
            refining: median(plans().map(|plan| milliseconds(plan.refining))),
            rounds: first.rounds as f64,
            length: length(&first.route),
            eta: first.eta,
        }
    }))
}

/// The means over seeded intercepts on the paper's chart that have land in their way.
fn compare_seeded<const N: usize>(settings: &[&str], variants: [&[&str]; N]) -> [Figures; N] {
    let (sea, mut rng) = (Sea::load(Path::new(SCENARIOS[0]), &[]).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let corner = sea.centre(sea.cells().free.len() - 1);
    let cases = std::iter::repeat_with(|| {
        let [own, target] =
            [(); 2].map(|()| corner * DVec2::from([(); 2].map(|()| rng.random_range(0.1..0.9))));
        if !sea.is_clear(own, own, 300.0)
            || !sea.is_clear(target, target, 600.0)
            || sea.is_clear(own, target, 100.0)
        {
            return None;
        }
        let position = |at: DVec2| format!("position={{ east_m = {}, north_m = {} }}", at.x, at.y);
        let case = [
            format!("own.{}", position(own)),
            format!("own.heading_deg={}", rng.random_range(0..360)),
            format!("target.{}", position(target)),
            format!("target.course_deg={}", rng.random_range(0..360)),
            format!("target.speed_mps={}", rng.random_range(5.14..12.35)),
        ];
        compare(
            SCENARIOS[0],
            &[settings, &case.each_ref().map(String::as_str)].concat(),
            variants,
            SEEDED_SAMPLES,
        )
    });
    let cases = Vec::from_iter(cases.flatten().take(SEEDED));
    std::array::from_fn(|variant| {
        let mean = |figure: fn(&Figures) -> f64| mean(cases.iter().map(|case| figure(&case[variant])));
        Figures {
            routing: mean(|it| it.routing),
            refining: mean(|it| it.refining),
            rounds: mean(|it| it.rounds),
            length: mean(|it| it.length),
            eta: mean(|it| it.eta),
        }
    })
}

/// Calls `row` with the name, the published figure and our figures, for each scenario and for the seeded intercepts.
fn each_case<const N: usize>(
    settings: &[&str],
    variants: [&[&str]; N],
    published: [&str; 3],
    row: impl Fn(&str, &str, [Figures; N]),
) {
    for (mission, published) in SCENARIOS.into_iter().zip(published) {
        row(mission, published, compare(mission, settings, variants, SAMPLES).unwrap());
    }
    row(&format!("{SEEDED} seeded"), "", compare_seeded(settings, variants));
}

/// Compares the methods of iteration. All of them simplify their routes in the same way.
pub fn iteration() {
    println!("\nLess time than FR by; in brackets, rounds and how much longer the route is than FR's.");
    table("Mission | FR, ms | RRSIP | Paper's RRSIP | `resumed` | `resumed` and bracketed: the default");
    let variants = [
        &["profile=paper", "planner.iteration=fresh"][..],
        &["profile=paper"],
        &["profile=paper", "planner.iteration=resumed"],
        &["planner.search=simplified"],
    ];
    each_case(
        &["station.bearing_deg=120"],
        variants,
        ["67.0%", "59.2%", "33.9%"],
        |name, published, [fresh, others @ ..]| {
            let [rrsip, resumed, default] = others.map(|ours| {
                let (less, longer) =
                    (saving(ours.routing, fresh.routing), -saving(ours.length, fresh.length));
                format!("{less:.0}% ({:.1}, {longer:+.1}%)", ours.rounds)
            });
            println!(
                "| {name} | {:.2} ({:.1}) | {rrsip} | {published} | {resumed} | {default} |",
                fresh.routing, fresh.rounds
            );
        },
    );
}

pub fn refinement() {
    for profile in ["paper", "default"] {
        table(&format!(
            "`{profile}` | Local, ms | Whole route | Local ÷ whole | Paper | Arrives sooner by, s"
        ));
        let variants = [&["planner.refine=local"][..], &["planner.refine=whole"]];
        each_case(
            &[&format!("profile={profile}")],
            variants,
            ["0.24", "0.23", "0.28"],
            |name, published, [local, whole]| {
                let (share, sooner) = (local.refining / whole.refining, whole.eta - local.eta);
                println!(
                    "| {name} | {:.2} | {:.2} | {share:.2} | {published} | {sooner:.1} |",
                    local.refining, whole.refining
                );
            },
        );
    }
}

/// Measures the time to station, and the replans for a zigzagging target.
pub fn pursuit() {
    table("Time to station, s | T* | Default | `profile=paper` | Pure pursuit | Default is sooner by");
    for (mission, earliest) in [("paper-1", "707"), ("paper-2", "558"), ("paper-3", "382"), ("zigzag", "")] {
        let [default, paper, pursuit] = ["profile=default", "profile=paper", "planner.aim=pursuit"]
            .map(|variant| Run::of(&mut headless(mission, &[variant])).figure("/time_to_station_s"));
        println!(
            "| {mission} | {earliest} | {default:.0} | {paper:.0} | {pursuit:.0} | {:.0} s, {:.1}% |",
            pursuit - default,
            saving(default, pursuit)
        );
    }
    table("zigzag | Replans | Plan, ms: median | Slowest");
    for profile in ["default", "paper"] {
        let run = Run::of(&mut headless("zigzag", &[&format!("profile={profile}")]));
        println!(
            "| `{profile}` | {} | {:.1} | {:.1} |",
            run.json["replans"],
            run.figure("/plan_ms/p50"),
            run.figure("/plan_ms/max")
        );
    }
    println!("| Paper, on an i7-12700H | 3 | 2,700 (mean) | |");
}
