//! The rules of the road, judged from the track file.

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::coast::unit;
use crate::harness::{
    MissionRun, NAUTICAL_MILE, Row, Scratch, bundled, in_parallel, mission, real_data, signed,
};

/// The rows of own ship and one contact, up to their closest approach. Own ship starts heading north.
struct Passing<'a>(Vec<(&'a Row, &'a Row)>);

impl<'a> Passing<'a> {
    fn of(sailed: &'a MissionRun, other: &'a str) -> Self {
        let mut pairs: Vec<_> = sailed.of("own").zip(sailed.of(other)).collect();
        let range = |index: &usize| pairs[*index].0.position().distance(pairs[*index].1.position());
        let closest = (0..pairs.len()).min_by(|a, b| range(a).total_cmp(&range(b))).unwrap();
        pairs.truncate(closest + 1);
        Self(pairs)
    }

    /// Own ship's distance ahead of the contact, and to starboard of the contact.
    fn offset_from_contact((own, other): (&Row, &Row)) -> DVec2 {
        let offset = own.position() - other.position();
        DVec2::new(offset.dot(unit(other.heading_deg)), offset.dot(unit(other.heading_deg + 90.0)))
    }

    /// How far own ship has turned to starboard in all, at each row.
    fn turns(&self) -> impl Iterator<Item = f64> {
        self.0.windows(2).scan(0.0, |turned, rows| {
            *turned += signed(rows[1].0.heading_deg - rows[0].0.heading_deg);
            Some(*turned)
        })
    }

    /// Returns the share of the initial range that was left at own ship's first turn, and whether it was to starboard.
    fn first_turn(&self) -> (f64, bool) {
        let (index, turn) = self.turns().enumerate().find(|(_, turn)| turn.abs() > 5.0).unwrap();
        (
            Self::offset_from_contact(self.0[index]).length() / Self::offset_from_contact(self.0[0]).length(),
            turn > 0.0,
        )
    }

    /// Rule 17(c): whether own ship goes to port of her first course while the other is on her port side.
    fn turns_to_port_for_contact(&self) -> bool {
        let is_to_port = |(own, other): &(&Row, &Row)| {
            (other.position() - own.position()).dot(unit(own.heading_deg + 90.0)) < 0.0
        };
        self.turns().zip(&self.0[1..]).any(|(turn, rows)| turn < -5.0 && is_to_port(rows))
    }

    fn is_lawful(&self, encounter: &str, sailed: &MissionRun) -> bool {
        let (left, to_starboard) = self.first_turn();
        let is_bold = self.turns().any(|turn| turn.abs() >= 28.0);
        let whole: Vec<DVec2> =
            sailed.of("own").zip(sailed.of(&self.0[0].1.id)).map(Self::offset_from_contact).collect();
        let crosses_ahead = whole.windows(2).any(|ends| ends[0].y * ends[1].y < 0.0 && ends[0].x > 0.0);
        match encounter {
            "HO" => to_starboard && is_bold && left > 0.45 && whole[self.0.len() - 1].y < 0.0,
            "CR-GW" => to_starboard && is_bold && left > 0.45 && !crosses_ahead,
            "OT-GW" => is_bold && left > 0.45,
            "CR-SO" => left < 0.9 && to_starboard && !self.turns_to_port_for_contact(),
            "OT-SO" => left < 0.95,
            _ => panic!("no such encounter as {encounter}"),
        }
    }
}

/// Own ship's breaches of the rules towards the vessel `id`. Her role is judged from the first rows of the track.
fn breaches(sailed: &MissionRun, id: &str) -> Vec<String> {
    let passing = Passing::of(sailed, id);
    let (own, other) = passing.0[0];
    let bearing_of =
        |offset: DVec2, from: &Row| signed(offset.x.atan2(offset.y).to_degrees() - from.heading_deg);
    let bearing = bearing_of(other.position() - own.position(), own);
    let aspect = bearing_of(own.position() - other.position(), other);
    let whole = Vec::from_iter(sailed.of("own").zip(sailed.of(id)).map(Passing::offset_from_contact));
    let crosses_bow =
        whole.windows(2).any(|ends| ends[0].y * ends[1].y < 0.0 && (0.0..NAUTICAL_MILE).contains(&ends[0].x));
    let is_bold = passing.turns().any(|turn| turn.abs() >= 30.0)
        || passing.0.iter().any(|(row, _)| row.speed_mps <= own.speed_mps / 2.0);
    let begins_to_port = passing.turns().find(|turn| turn.abs() > 5.0).is_some_and(|turn| turn < 0.0);
    let gives_way = [(!is_bold, "made no bold action"), (crosses_bow, "crossed her bow within 1 NM")];
    let faults = match (bearing, aspect) {
        _ if aspect.abs() > 112.5 => gives_way.to_vec(),
        _ if bearing.abs() > 112.5 => Vec::new(),
        (-6.0..6.0, -6.0..6.0) => vec![
            (!is_bold, "made no bold action"),
            (begins_to_port, "turned to port when head-on"),
            (whole[passing.0.len() - 1].y > 0.0, "passed starboard to starboard"),
        ],
        (0.0.., _) => gives_way.to_vec(),
        _ => vec![(passing.turns_to_port_for_contact(), "turned to port for a vessel on her port side")],
    };
    faults.into_iter().filter(|fault| fault.0).map(|fault| format!("{} ({id})", fault.1)).collect()
}

/// Checks the outcome, the passing distance, and the rules towards every vessel.
fn assert_lawful(name: &str, sailed: &MissionRun, distance: f64, single: Option<&str>) {
    assert_passed(name, sailed, distance, single);
    let others = sailed.rows.iter().take_while(|row| row.t_s == 0.0).skip(1);
    let breaches = Vec::from_iter(others.flat_map(|other| breaches(sailed, &other.id)));
    assert!(breaches.is_empty(), "{name}: {breaches:?}\n{}", sailed.log);
}

fn assert_passed(name: &str, sailed: &MissionRun, distance: f64, single: Option<&str>) {
    assert_eq!(sailed.summary["outcome"], "success", "{name}\n{}", sailed.log);
    assert!(sailed.least_distance() >= distance, "{name}\n{}", sailed.log);
    assert!(
        single.is_none_or(|kind| Passing::of(sailed, &sailed.rows[1].id).is_lawful(kind, sailed)),
        "{name}\n{}",
        sailed.log
    );
}

/// Sails the 22 cases with `setting`, and returns each one's time lost and round turns.
fn sail_imazu(setting: &str) -> Vec<(f64, u64)> {
    let free_time = Scratch::new().sail("imazu-01", &["contact=[]"]).duration();
    in_parallel(1..=22, |case: usize| {
        let name = format!("imazu-{case:02}");
        let single = ["HO", "CR-GW", "OT-GW", "CR-SO"].get(case - 1).copied();
        let sailed = Scratch::new().sail(&name, &[setting, &format!("seed={case}")]);
        assert_lawful(&name, &sailed, 0.5 * NAUTICAL_MILE, single);
        (sailed.duration() - free_time, sailed.summary["round_turns"].as_u64().unwrap())
    })
}

#[test]
fn every_imazu_case_is_passed_lawfully_at_half_a_mile_with_little_delay() {
    for setting in ["own.model_error=0", "own.model_error=0.3"] {
        let results = sail_imazu(setting);
        let time_lost = results.iter().map(|result| result.0).sum::<f64>() / 22.0;
        let round_turns: u64 = results.iter().map(|result| result.1).sum();
        println!("Imazu, {setting}: a mean of {time_lost:.0} s lost, and {round_turns} round turns");
        assert!(time_lost <= 320.0 && round_turns <= 4);
    }
}

#[test]
#[ignore = "needs CONSORT_TEST_DATA"]
fn every_dnv_situation_is_passed_at_a_quarter_of_a_mile() {
    in_parallel((1..=55).step_by(2), |number| {
        let file = real_data(&format!("encounters/dnv/traffic_situation_{number:02}.json"));
        let scratch = Scratch::new();
        assert!(scratch.consort(&["import", file.to_str().unwrap(), "--to", "m.toml"]).status.success());
        let situation: serde_json::Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        let title = situation["title"].as_str().unwrap();
        let single = (!title.contains(',')).then_some(title);
        for error in ["own.model_error=0", "own.model_error=0.3"] {
            let sailed = scratch.sail("m.toml", &[error, &format!("seed={number}")]);
            assert_lawful(&format!("{number}: {title}, {error}"), &sailed, 0.25 * NAUTICAL_MILE, single);
        }
    });
}

/// Runs own ship north for twice `meeting` seconds, with a contact on a collision course of the given kind.
fn encounter(
    kind: &str,
    (model, speed, radius, meeting): (&str, f64, f64, f64),
    rng: &mut ChaCha8Rng,
) -> String {
    let (course, ratio) = match kind {
        "HO" => (175.0..185.0, 0.6..1.5),
        "CR-GW" => (215.0..310.0, 0.8..1.5),
        "CR-SO" => (50.0..145.0, 0.8..1.5),
        "OT-GW" => (-10.0..10.0, 0.3..0.6),
        _ => (-10.0..10.0, 1.5..1.9),
    };
    let (course, her_speed) = (rng.random_range(course), speed * rng.random_range(ratio));
    let DVec2 { x, y } = (DVec2::Y * speed - unit(course) * her_speed) * meeting;
    format!(
        "own = {{ model = {model}, speed_mps = {speed}, position = {{ east_m = 0, north_m = 0 }} }}
        transit.waypoints = [{{ east_m = 0, north_m = {} }}]
        contact = [{{ position = {{ east_m = {x}, north_m = {y} }}, course_deg = {course}, speed_mps = {her_speed}, radius_m = {radius} }}]",
        2.0 * speed * meeting
    )
}

#[test]
fn craft_of_every_size_pass_lawfully_at_a_distance_that_suits_them() {
    let tiny =
        "{ length_m = 2, top_speed_mps = 2, gain_per_s = 0.6, time_constant_s = 1, rudder_rate_deg_s = 60 }";
    let sizes = [
        ((tiny, 2.0, 1.0, 90.0), 6.0..60.0),
        (("'boat'", 6.0, 4.0, 120.0), 30.0..200.0),
        (("'patrol'", 15.0, 25.0, 200.0), 180.0..900.0),
        (("'cargo'", 6.0, 80.0, 1500.0), 926.0..3700.0),
    ];
    let kinds = ["HO", "CR-GW", "CR-SO", "OT-GW", "OT-SO"];
    in_parallel(0..40, |seed: usize| {
        let (kind, (ship, distances)) = (kinds[seed % 5], &sizes[seed % 4]);
        let text = encounter(kind, *ship, &mut ChaCha8Rng::seed_from_u64(seed as u64));
        let sailed = mission(&text).sail("m.toml", &[]);
        assert_passed(&format!("{kind}\n{text}"), &sailed, distances.start, Some(kind));
        assert!(sailed.least_distance() < distances.end, "{text}");
    });
}

#[test]
fn a_role_is_kept_until_the_contact_is_past_and_the_summary_scores_it() {
    for (case, role) in [("01", "head-on"), ("02", "give way"), ("03", "overtaking"), ("04", "stand on")] {
        let sailed = Scratch::new().sail(&format!("imazu-{case}"), &[]);
        let classed: Vec<&str> =
            sailed.log.lines().filter(|line| line.contains("risk of collision")).collect();
        assert!(classed.len() == 1 && classed[0].ends_with(role), "{}", sailed.log);
        assert_eq!(sailed.log.matches("altering").count(), 1, "{}", sailed.log);
        let encounter = &sailed.summary["encounters"][0];
        assert_eq!(encounter["role"], role);
        assert!((encounter["least_distance_m"].as_f64().unwrap() - sailed.least_distance()).abs() < 1.0);
        assert!(encounter["rule_score"].as_f64().unwrap() > 0.99, "{encounter}");
    }
}

#[test]
fn without_the_rules_a_head_on_ship_is_passed_on_the_nearer_side_and_scores_less() {
    let sail = |rules| Scratch::new().sail("imazu-01", &["contact.0.position.east_m=150", rules]);
    let [with, without] =
        ["avoidance.colregs=true", "avoidance.colregs=false"].map(|rules| sail(rules).summary);
    let [with, without] = [&with["encounters"][0], &without["encounters"][0]];
    assert_eq!([&with["side"], &without["side"]], ["port", "starboard"]);
    assert!(with["rule_score"].as_f64().unwrap() > 0.9 && without["rule_score"].as_f64().unwrap() < 0.3);
}

#[test]
fn a_stand_on_ship_does_nothing_if_the_other_gives_way() {
    let gives_way = "contact=[{ speed_kn = 12, radius_m = 80, position = { east_m = -11112, north_m = 0 }, route = [
        { east_m = -7000, north_m = 0 }, { east_m = -4000, north_m = -4000 }, { east_m = 9000, north_m = -4000 }] }]";
    let sailed = Scratch::new().sail("imazu-04", &[gives_way]);
    assert!(
        sailed.assert_outcome("success").log.contains("stand on") && !sailed.log.contains("S4"),
        "{}",
        sailed.log
    );
}

#[test]
fn a_pass_that_needs_no_action_is_no_encounter() {
    let sailed = Scratch::new().sail("imazu-01", &["contact.0.position.east_m=-1250"]);
    assert!(!sailed.log.contains("S4") && sailed.summary["encounters"].as_array().unwrap().is_empty());
}

#[test]
fn rule_scores_do_not_depend_on_the_planners_settings() {
    // The operator makes the same passing each time, so the score must be the same.
    let steer = "event=[{ at_s = 0, command = 'steer own +0' }, { at_s = 900, command = 'steer own +35' }]";
    let scores =
        ["avoidance={}", "avoidance.colregs=false", "avoidance.margins_m=[10, 20, 20]"].map(|setting| {
            let summary = Scratch::new().summary("imazu-01", &[steer, setting, "duration_s=2200"]);
            summary["encounters"][0]["rule_score"].as_f64().unwrap()
        });
    assert_eq!(scores, [1.0; 3]);
}

/// The time of own ship's first detour.
fn first_action(sailed: &MissionRun) -> f64 {
    sailed.of("own").find(|row| row.state == "S4").map_or(f64::INFINITY, |row| row.t_s)
}

#[test]
fn own_ship_gives_way_to_a_vessel_with_precedence_on_her_port_side() {
    let stands_on_until = first_action(&Scratch::new().sail("imazu-04", &["contact.0.status='power'"]));
    for status in ["sailing", "fishing", "restricted", "constrained", "not_under_command"] {
        let sailed = Scratch::new().sail("imazu-04", &[&format!("contact.0.status='{status}'")]);
        assert_passed(status, &sailed, 0.5 * NAUTICAL_MILE, None);
        assert!(
            first_action(&sailed) < 0.6 * stands_on_until && sailed.log.contains("Rule 18"),
            "{}",
            sailed.log
        );
        let encounter = &sailed.summary["encounters"][0];
        assert!(encounter["role"] == "give way" && encounter["rule_score"] == 1.0, "{encounter}");
    }
}

#[test]
fn a_vessel_with_precedence_is_given_way_to_when_she_is_head_on() {
    let sailed = Scratch::new().sail("imazu-01", &["contact.0.status='not_under_command'"]);
    assert_passed("head-on", &sailed, 0.5 * NAUTICAL_MILE, None);
    assert!(
        sailed.log.contains("Rule 18") && sailed.summary["encounters"][0]["role"] == "give way",
        "{}",
        sailed.log
    );
}

#[test]
fn a_sailing_vessel_that_overtakes_must_keep_clear() {
    let overtaker = "contact=[{ status = 'sailing', position = { east_m = 0, north_m = -15000 }, course_deg = 0, speed_kn = 18 }]";
    assert!(
        Scratch::new().sail("imazu-01", &[overtaker]).assert_outcome("success").log.contains(": overtaken")
    );
}

#[test]
fn in_fog_nobody_stands_on_and_own_ship_turns_as_rule_19_says() {
    let stands_on_until = first_action(&Scratch::new().sail("imazu-04", &[]));
    let on_quarter = |east: f64, course: f64| {
        format!(
            "contact=[{{ position = {{ east_m = {east}, north_m = -16000 }}, course_deg = {course}, speed_mps = 9.04, radius_m = 80 }}]"
        )
    };
    // She turns to starboard for a vessel forward of the beam on either side, and away from one abaft it.
    for (case, contact, to_starboard) in [
        ("imazu-01", "seed=0".into(), true),
        ("imazu-02", "seed=0".into(), true),
        ("imazu-04", "seed=0".into(), true),
        ("imazu-01", on_quarter(-3000.0, 10.6), true),
        ("imazu-01", on_quarter(3000.0, 349.4), false),
    ] {
        let sailed = Scratch::new().sail(case, &["visibility_m=500", &contact]);
        assert_passed(case, &sailed, 0.5 * NAUTICAL_MILE, None);
        assert_eq!(Passing::of(&sailed, &sailed.rows[1].id).first_turn().1, to_starboard, "{}", sailed.log);
        assert!(
            first_action(&sailed) < 0.7 * stands_on_until && sailed.log.contains("Rule 19"),
            "{}",
            sailed.log
        );
    }
    let crossing = "contact=[{ position = { east_m = -11112, north_m = 0 }, course_deg = 90, speed_kn = 12, radius_m = 80 }]";
    let [clear, comes_in_sight] =
        ["seed=0", "visibility_m=13000"].map(|weather| Scratch::new().sail("imazu-04", &[crossing, weather]));
    assert!(
        comes_in_sight.log.contains("Rule 19") && first_action(&comes_in_sight) == first_action(&clear),
        "{}",
        comes_in_sight.log
    );
}

#[test]
fn a_contact_that_reacts_gives_way_and_returns_to_her_course() {
    let sailed = Scratch::new().sail("imazu-04", &["contact.0.reacts=true"]);
    assert_passed("gives way", &sailed, 0.5 * NAUTICAL_MILE, None);
    let turns =
        Vec::from_iter(sailed.of("ts1").map(|row| signed(row.heading_deg - sailed.rows[1].heading_deg)));
    assert!(
        turns.iter().any(|&turn| turn >= 29.9)
            && turns.iter().all(|&turn| turn > -0.1)
            && turns[turns.len() - 1].abs() < 0.1
    );
    assert!(sailed.turning().total_deg < 10.0, "{}", sailed.log);

    let stands_on = Scratch::new().sail("imazu-02", &["contact.0.reacts=true"]);
    assert!(stands_on.of("ts1").all(|row| row.heading_deg == stands_on.rows[1].heading_deg));
}

#[test]
fn every_imazu_case_is_passed_when_the_contacts_react() {
    in_parallel(1..=22, |case: usize| {
        let name = format!("imazu-{case:02}");
        let text = std::fs::read_to_string(bundled(&format!("{name}.toml"))).unwrap();
        let sailed =
            mission(text.replace("[[contact]]", "[[contact]]\nreacts = true")).sail("m.toml", &["expect={}"]);
        assert_passed(&name, &sailed, 0.5 * NAUTICAL_MILE, None);
        assert_eq!(sailed.summary["round_turns"], 0, "{name}");
    });
}

#[test]
fn a_ship_that_turns_the_wrong_way_is_still_avoided() {
    let cases = ["01", "02", "04"]
        .into_iter()
        .flat_map(|case| [(case, 1100, 30), (case, 1300, 45), (case, 1450, 60)]);
    in_parallel(cases, |(case, time, degrees)| {
        let event = format!("event=[{{ at_s = {time}, command = 'steer ts1 -{degrees}' }}]");
        let sailed = Scratch::new().sail(&format!("imazu-{case}"), &[&event]);
        assert_passed(&format!("{case} {event}"), &sailed, 0.25 * NAUTICAL_MILE, None);
    });
}

#[test]
fn keys_that_contradict_a_contacts_motion_are_refused() {
    for (setting, message) in [
        ("contact.0.status='anchored'", "an anchored vessel cannot be making way"),
        ("contact.0.status='asleep'", "not_under_command"),
        (
            "contact=[{ position = { east_m = 9, north_m = 9 }, turn_rate_deg_s = 1, reacts = true }]",
            "no track or turn_rate_deg_s",
        ),
    ] {
        assert!(
            Scratch::new().refusal(&["check", "imazu-01", "--set", setting]).contains(message),
            "{setting}"
        );
    }
}
