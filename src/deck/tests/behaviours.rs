//! Small decks that each test one behaviour.

use geo::{Distance, HausdorffDistance};

use super::judge::{self, CheckedRun, PoseSample};
use crate::deck::event::Importance;
use crate::deck::simulation::DeckSimulation;
use crate::mission::deck::parse;
use crate::tick::Tick;
use crate::vessel::flight_deck::{AgentState, coordinates};

const OPEN: &str = "outline = [[0, -30], [200, -30], [200, 30], [0, 30]]";

fn deck(layout: &str, agents: &[&str]) -> String {
    format!("[deck]\n{layout}\nagent = [{{ {} }}]", agents.join(" }, { "))
}

fn run(layout: &str, agents: &[&str]) -> CheckedRun {
    judge::run(&parse(&deck(layout, agents), 1).unwrap().0, 900.0)
}

/// A layout of two open areas, joined from x = 60 to 140 by a lane of this `width`.
fn lane(width: f64) -> String {
    let side = |sign: f64| {
        format!("[[60, {0}], [140, {0}], [140, {1}], [60, {1}]]", sign * width / 2.0, sign * 30.0)
    };
    format!("{OPEN}\nobstacles = [{}, {}]", side(-1.0), side(1.0))
}

#[test]
fn a_tired_crew_member_slows_from_0_99_to_0_75() {
    let checked = run(OPEN, &["kind = 'crew', start = [5, 0], goal = [195, 0], energy_j = 185450"]);
    checked.assert_clean();
    let steps =
        checked.tracks[0].windows(2).map(|pair| (100.0 * (pair[1].x - pair[0].x) / Tick::LENGTH).round());
    let mut speeds: Vec<f64> = steps.collect();
    speeds.dedup();
    assert_eq!(speeds[..2], [99.0, 75.0]);
    assert!(checked.deck.agents().all(|agent| agent.fatigue.unwrap().speed_factor() == 0.5));
}

#[test]
fn start_times_dwells_and_final_headings_are_kept() {
    for kind in ["aircraft", "tractor", "crew"] {
        let orders =
            "start_s = 12, goals = [{ at = [80, 10], dwell_s = 20 }, [50, -10]], goal_heading_deg = 90";
        let checked = run(OPEN, &[&format!("kind = '{kind}', start = [20, 0], {orders}")]);
        checked.assert_clean();
        let rests =
            checked.tracks[0].chunk_by(|a, b| a == b).map(|rest| (rest.len() as f64 * Tick::LENGTH).floor());
        assert_eq!(rests.filter(|&seconds| seconds > 3.0).collect::<Vec<_>>(), [12.0, 20.0], "{kind}");
    }
}

#[test]
fn a_route_keeps_the_safe_radius_where_there_is_room() {
    let layout = format!("{OPEN}\nobstacles = [[[90, -8], [110, -8], [110, 8], [90, 8]]]\nmethod = 'sa'");
    for (kind, radius) in [("aircraft", 7.0), ("tractor", 4.0), ("crew", 0.25)] {
        let scenario =
            parse(&deck(&layout, &[&format!("kind = '{kind}', start = [20, 0], goal = [180, 0]")]), 1)
                .unwrap()
                .0;
        let mut deck = DeckSimulation::new(&scenario);
        let block = judge::ring(&scenario.layout.obstacles[0]);
        deck.step();
        let route: geo::LineString = deck.agents().flat_map(|agent| agent.route()).map(coordinates).collect();
        assert!((radius..radius + 3.0).contains(&geo::Euclidean.distance(&route, &block)), "{kind}");
        assert!(route.0.len() <= 5, "{kind} has {route:?}");
    }
}

#[test]
fn a_snapshot_gives_the_speed_footprint_and_route_of_a_reversing_aircraft() {
    let scenario = parse(&deck(OPEN, &["kind = 'aircraft', start = [50, 0], goal = [42, 0]"]), 1).unwrap().0;
    let mut deck = DeckSimulation::new(&scenario);
    for _ in 0..40 {
        deck.step();
    }
    let view = deck.agents().next().unwrap();
    let [x, y] = coordinates(view.pose.position);
    assert!((view.speed + 1.0).abs() < 1e-9 && view.state.name() == "moving");
    assert!(
        judge::ring(view.shape.at(view.pose).corners())
            .hausdorff_distance(&judge::footprint(&scenario.agents[0], PoseSample { x, y, heading: 0.0 }))
            < 1e-9
    );
    assert!(view.route().last().unwrap().distance(view.goals[0].position) < 1e-9);
}

#[test]
fn one_stuck_agent_is_named_and_does_not_stop_the_rest() {
    let checked = run(
        &lane(6.0),
        &[
            "name = 'wide', kind = 'aircraft', start = [50, 0], goal = [175, 0]",
            "kind = 'tractor', start = [190, 10], goal = [10, 10]",
            "kind = 'crew', start = [5, 5], goal = [190, -5]",
        ],
    );
    assert_eq!((checked.violations, checked.not_arrived), (vec![], vec!["wide".into()]));
    let alarms = checked.events.iter().filter(|event| event.importance() == Importance::Alarm);
    assert!(alarms.map(ToString::to_string).eq(["wide cannot reach its goal: no route was found"]));
    assert!(checked.deck.is_settled() && checked.deck.metrics().finish_time.is_none());
}

#[test]
fn aircraft_that_meet_inside_a_lane_back_out_or_drive_past() {
    for [start, goal, other_start, other_goal] in [[80, 175, 120, 25], [30, 120, 170, 80], [75, 125, 125, 75]]
    {
        let east = format!("kind = 'aircraft', start = [{start}, 0], goal = [{goal}, 0]");
        let west = format!(
            "kind = 'aircraft', start = [{other_start}, 0], heading_deg = 180, goal = [{other_goal}, 0]"
        );
        run(&lane(10.5), &[&east, &west]).assert_clean();
    }
}

#[test]
fn a_lane_is_filled_from_its_far_end() {
    let dead_end =
        "outline = [[0, -30], [60, -30], [60, -6], [140, -6], [140, 6], [60, 6], [60, 30], [0, 30]]";
    run(
        dead_end,
        &[
            "kind = 'aircraft', start = [40, 0], goal = [75, 0]",
            "kind = 'aircraft', start = [15, 15], goal = [100, 0]",
            "kind = 'aircraft', start = [15, -15], goal = [125, 0]",
        ],
    )
    .assert_clean();
}

#[test]
fn aircraft_pass_in_a_concave_passage_with_room_for_two() {
    let horseshoe =
        "outline = [[0, 0], [150, 0], [150, 25], [25, 25], [25, 55], [150, 55], [150, 80], [0, 80]]";
    run(
        horseshoe,
        &[
            "kind = 'aircraft', start = [135, 12], goal = [135, 68]",
            "kind = 'aircraft', start = [110, 68], goal = [110, 12]",
        ],
    )
    .assert_clean();
}

#[test]
fn crew_take_turns_in_a_corridor_for_one() {
    run(
        &lane(0.7),
        &[
            "kind = 'crew', start = [50, 0], goal = [150, 3]",
            "kind = 'crew', start = [150, 0], goal = [50, 3]",
        ],
    )
    .assert_clean();
}

#[test]
fn agents_can_start_and_stop_within_centimetres_of_a_wall() {
    run(
        &format!("{OPEN}\nobstacles = [[[50, 0], [80, 0], [80, 10], [50, 10]]]"),
        &[
            "kind = 'aircraft', start = [20, -25.33], goal = [150, 25.3]",
            "kind = 'tractor', start = [60, -0.92], goal = [81, 5]",
            "kind = 'crew', start = [60, 10.19], heading_deg = 0, goal = [199.9, 29.9]",
        ],
    )
    .assert_clean();
}

#[test]
fn an_aircraft_wedged_across_a_passage_gets_out_with_short_moves() {
    run(&lane(20.2), &["kind = 'aircraft', start = [100, -0.55], heading_deg = 285, goal = [20, 0]"])
        .assert_clean();
}

#[test]
fn an_agent_without_a_goal_stays_still_and_others_go_round_it() {
    let checked = run(
        OPEN,
        &["kind = 'aircraft', start = [100, 0]", "kind = 'aircraft', start = [20, 0], goal = [180, 0]"],
    );
    checked.assert_clean();
    assert!(checked.tracks[0].iter().all(|&sample| sample == PoseSample { x: 100.0, y: 0.0, heading: 0.0 }));
    assert!(checked.deck.agents().all(|agent| *agent.state == AgentState::Arrived && agent.goals.is_empty()));
}

#[test]
fn under_a_baseline_a_vehicle_reaches_a_goal_inside_its_turning_circle() {
    for method in ["sa-kg", "gamma"] {
        run(
            &format!("{OPEN}\nmethod = '{method}'"),
            &["kind = 'aircraft', start = [100, 0], goal = [101, 4]"],
        )
        .assert_clean();
    }
}

#[test]
fn the_judge_detects_contact_and_exceeded_limits_without_avoidance() {
    let checked = run(
        &format!("{OPEN}\nmethod = 'sa'"),
        &[
            "name = 'a', kind = 'tractor', start = [20, 0], goal = [60, 0]",
            "name = 'b', kind = 'tractor', start = [60, 0], goal = [20, 0]",
        ],
    );
    assert!(
        checked.violations[0].starts_with("a touches")
            && checked.violations[2].starts_with("b exceeds its turn rate")
    );
    assert_eq!(checked.deck.metrics().success_rate, 0.0);
}
