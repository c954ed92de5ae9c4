//! The rules of the road, judged from the track file.

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::coast::unit;
use crate::harness::{MissionRun, NAUTICAL_MILE, Row, Scratch, in_parallel, mission, real_data, signed};

/// The rows of own ship and one contact, up to their closest approach. Own ship starts heading north.
struct Passing<'a>(Vec<(&'a Row, &'a Row)>);

impl<'a> Passing<'a> {
    fn of(sailed: &'a MissionRun) -> Self {
        let other = &sailed.rows[1].id;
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

fn assert_passed(name: &str, sailed: &MissionRun, distance: f64, single: Option<&str>) {
    assert_eq!(sailed.summary["outcome"], "success", "{name}\n{}", sailed.log);
    assert!(sailed.least_distance() >= distance, "{name}\n{}", sailed.log);
    assert!(single.is_none_or(|kind| Passing::of(sailed).is_lawful(kind, sailed)), "{name}\n{}", sailed.log);
}

#[test]
fn every_imazu_case_is_passed_at_half_a_mile() {
    in_parallel(1..=22, |case: usize| {
        let name = format!("imazu-{case:02}");
        let single = ["HO", "CR-GW", "OT-GW", "CR-SO"].get(case - 1).copied();
        assert_passed(&name, &Scratch::new().sail(&name, &[]), 0.5 * NAUTICAL_MILE, single);
    });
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
        assert_passed(
            &format!("{number}: {title}"),
            &scratch.sail("m.toml", &[]),
            0.25 * NAUTICAL_MILE,
            single,
        );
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
        assert!(encounter["rule_score"].as_f64().unwrap() > 0.5, "{encounter}");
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
