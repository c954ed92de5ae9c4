//! The time of a step as the deck grows, beside `dodgy_2d`'s per-agent function. Nothing is asserted of the times.

use std::borrow::Cow;
use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::deck::event::State;
use crate::deck::simulation::Deck;
use crate::deck::{Kind, Scenario};
use crate::geometry::{Buckets, Rect};
use crate::mission::deck::parse;

/// Medians begin this many ticks after nearly all have their first route.
const WARM_UP: usize = 30;
const SAMPLES: usize = 101;
/// As the deck's own crew do.
const NEIGHBOUR_RANGE: f64 = 4.5;
const MOST_NEIGHBOURS: usize = 10;

fn square_deck(agents: usize, square_metres_each: f64, vehicle_share: f64) -> Scenario {
    let (side, vehicles) =
        ((agents as f64 * square_metres_each).sqrt(), (agents as f64 * vehicle_share / 2.0) as usize);
    let text = format!(
        "[deck]\noutline = [[0, 0], [{side}, 0], [{side}, {side}], [0, {side}]]\n\
         random = {{ aircraft = {vehicles}, tractors = {vehicles}, crew = {}, range_m = 100, room_m = 0.5 }}",
        agents - 2 * vehicles
    );
    parse(&text, 1).unwrap().0
}

/// The peer's time for the deck's present state: finding neighbours, and its per-agent function alone.
fn peer_times(deck: &Deck, area: Rect) -> [Duration; 2] {
    let views: Vec<_> = deck.agents().collect();
    let single = |vector: glam::DVec2| vector.as_vec2().to_array().into();
    let discs: Vec<_> = (views.iter())
        .map(|view| dodgy_2d::Agent {
            position: single(view.pose.position),
            velocity: single(view.pose.heading.unit() * view.speed),
            radius: 0.25,
            avoidance_responsibility: 1.0,
        })
        .collect();
    let began = Instant::now();
    let mut index = Buckets::new(area, NEIGHBOUR_RANGE);
    index.fill(&views.iter().map(|view| Rect::at(view.pose.position)).enumerate().collect::<Vec<_>>());
    let neighbours =
        views.iter().enumerate().filter(|(_, view)| view.state.is_under_way()).map(|(agent, view)| {
            let mut near = Vec::new();
            index.visit(Rect::at(view.pose.position).grown(NEIGHBOUR_RANGE), |other| {
                let distance = views[other].pose.position.distance(view.pose.position);
                near.extend((other != agent && distance < NEIGHBOUR_RANGE).then_some((distance, other)));
            });
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            (
                agent,
                near.iter().take(MOST_NEIGHBOURS).map(|&(_, other)| Cow::Borrowed(&discs[other])).collect(),
            )
        });
    let neighbours: Vec<(usize, Vec<_>)> = neighbours.collect();
    let (found, options) = (
        Instant::now(),
        dodgy_2d::AvoidanceOptions { obstacle_margin: 0.0, time_horizon: 2.0, obstacle_time_horizon: 1.0 },
    );
    for (agent, near) in &neighbours {
        let preferred =
            single((views[*agent].goals[0].position - views[*agent].pose.position).clamp_length_max(1.5));
        black_box(discs[*agent].compute_avoiding_velocity(near, &[], preferred, 1.5, 0.1, &options));
    }
    [found - began, found.elapsed()]
}

#[test]
#[ignore = "a benchmark"]
fn step_times() {
    println!(
        "| Deck | Agents | Under way | Step, ms | Slowest, ms | Ticks to first routes | Peer, ms | Peer with search, ms |"
    );
    for (label, square_metres_each, vehicle_share) in
        [("crew", 10.0, 0.0), ("crew", 100.0, 0.0), ("mixed", 1050.0, 0.5)]
    {
        for agents in [100, 1000, 10_000] {
            let scenario = square_deck(agents, square_metres_each, vehicle_share);
            let mut deck = Deck::new(&scenario);
            let are_discs = scenario.agents.iter().all(|spec| spec.kind == Kind::Crew);
            let mut planning = Vec::new();
            while deck
                .agents()
                .filter(|agent| matches!(agent.state, State::Scheduled | State::Planning))
                .count()
                > agents / 20
            {
                let began = Instant::now();
                deck.step();
                planning.push(began.elapsed());
            }
            let rounds: Vec<[Duration; 3]> = (0..WARM_UP + SAMPLES)
                .map(|_| {
                    let began = Instant::now();
                    black_box(deck.step());
                    let ours = began.elapsed();
                    let [search, choice] = if are_discs {
                        peer_times(&deck, scenario.layout.bounds())
                    } else {
                        [Duration::ZERO; 2]
                    };
                    [ours, choice, search + choice]
                })
                .collect();
            let milliseconds = |time: Duration| time.as_secs_f64() * 1000.0;
            let [ours, peer, with_search] = [0, 1, 2].map(|column| {
                let mut times: Vec<_> = rounds[WARM_UP..].iter().map(|round| round[column]).collect();
                times.sort();
                milliseconds(times[SAMPLES / 2])
            });
            let slowest = milliseconds(
                rounds.iter().map(|round| round[0]).chain(planning.iter().copied()).max().unwrap(),
            );
            let peers = if are_discs { format!("{peer:.3} | {with_search:.3}") } else { "|".into() };
            let under_way = deck.agents().filter(|agent| agent.state.is_under_way()).count();
            println!(
                "| {label}, {square_metres_each} m² each | {agents} | {under_way} | {ours:.3} | {slowest:.1} | {} | {peers} |",
                planning.len()
            );
        }
    }
}
