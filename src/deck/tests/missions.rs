//! Runs the bundled deck missions and seeded random decks.

use super::judge::{self, CheckedRun};
use crate::deck::metrics::DeckMetrics;
use crate::deck::{DeckMethod, DeckScenario};
use crate::mission::deck::parse;
use crate::vessel::flight_deck::{AgentKind, AgentState};

const RANDOM: &str = include_str!("../../../missions/deck-random.toml");
const NIMITZ: &str = include_str!("../../../missions/deck-nimitz.toml");
const OBSTACLES: &str = include_str!("../../../missions/deck-paper-obstacles.toml");
const TRAP: &str = include_str!("../../../missions/deck-paper-trap.toml");
const TURNS: &str = include_str!("../../../missions/deck-paper-turns.toml");

fn run(text: &str, seed: u64) -> CheckedRun {
    let (scenario, warnings) = parse(text, seed).unwrap();
    assert_eq!(warnings, [""; 0]);
    judge::run(&scenario, 900.0)
}

fn metrics(text: &str, method: DeckMethod) -> DeckMetrics {
    judge::run(&DeckScenario { method, ..parse(text, 1).unwrap().0 }, 900.0).deck.metrics()
}

/// Set `CONSORT_TEST_SEEDS=5000..6000`, for example, to run other seeds.
#[test]
fn on_two_hundred_seeded_decks_all_arrive_within_their_limits() {
    let seeds = std::env::var("CONSORT_TEST_SEEDS").unwrap_or("0..200".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let mut failures = Vec::new();
    let mut times = Vec::new();
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let CheckedRun { deck, violations, not_arrived, .. } = run(RANDOM, seed);
        match deck.metrics().finish_time {
            Some(time) if violations.is_empty() && not_arrived.is_empty() => times.push(time),
            _ => failures.push((seed, violations, not_arrived)),
        }
    }
    times.sort_by(f64::total_cmp);
    println!(
        "{} finish; median {:.0?} s, slowest {:.0?} s",
        times.len(),
        times.get(times.len() / 2),
        times.last()
    );
    assert_eq!(failures, []);
}

#[test]
fn the_launch_cycle_sends_off_every_aircraft() {
    let checked = run(NIMITZ, 1);
    checked.assert_clean();
    let count = |kind, state| {
        checked.deck.agents().filter(|agent| agent.kind == kind && *agent.state == state).count()
    };
    assert_eq!(
        [
            count(AgentKind::Aircraft, AgentState::Left),
            count(AgentKind::Tractor, AgentState::Arrived),
            count(AgentKind::Crew, AgentState::Arrived)
        ],
        [12, 6, 40]
    );
}

#[test]
fn exact_head_on_meetings_are_resolved() {
    run(include_str!("../../../missions/deck-head-on.toml"), 1).assert_clean();
}

#[test]
fn agents_swap_across_a_circle() {
    run(include_str!("../../../missions/deck-circle.toml"), 1).assert_clean();
}

#[test]
fn two_aircraft_take_turns_in_a_lane_for_one() {
    let checked = run(include_str!("../../../missions/deck-lane.toml"), 1);
    checked.assert_clean();
    assert!(checked.events.iter().any(|event| event.to_string() == "301 moves aside for 302"));
}

#[test]
fn a_seed_gives_the_same_run_every_time() {
    let [first, again, other] = [7, 7, 8].map(|seed| run(RANDOM, seed));
    assert!(first.tracks == again.tracks && first.events == again.events);
    assert_ne!(first.tracks[0][0], other.tracks[0][0]);
}

#[test]
fn the_published_method_keeps_its_limits_even_where_it_deadlocks() {
    for seed in 0..5 {
        let scenario = DeckScenario { method: DeckMethod::SaKg, ..parse(RANDOM, seed).unwrap().0 };
        assert_eq!(judge::run(&scenario, 200.0).violations, [""; 0], "seed {seed}");
    }
}

#[test]
fn the_baselines_rank_as_in_the_paper() {
    let [obstacles, trap, turns] = [OBSTACLES, TRAP, TURNS].map(|text| {
        run(text, 1).assert_clean();
        DeckMethod::NAMED.map(|(_, method)| metrics(text, method))
    });
    let [_, sa_kg, sa, grown, plain, ..] = obstacles;
    assert!(plain.success_rate < sa.success_rate && sa_kg.success_rate == 1.0);
    assert!(sa.path_length < grown.path_length && sa.turning < grown.turning && sa.turning < plain.turning);
    assert!(grown.safety_degree <= sa.safety_degree && sa.safety_degree < plain.safety_degree);
    let [_, sa_kg, .., gamma, orca] = trap;
    assert!(gamma.success_rate < sa_kg.success_rate && orca.success_rate < sa_kg.success_rate);
    let [_, sa_kg, .., gamma, orca] = turns;
    assert!(sa_kg.turning < gamma.turning && sa_kg.turning < orca.turning);
}
