//! `consort batch` and `consort merge`.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};

use crate::expectations::PASSAGE;
use crate::harness::{Scratch, json, mission};

/// The seed puts a second rock up to 280 m from the track, and so decides whether a run passes.
fn seed_dependent_mission() -> String {
    format!(
        "{PASSAGE}[[scatter]]\nkind = 'rock'\ncount = 1\nmax_radius_m = 5\n\
         corners = [{{ east_m = 80, north_m = 300 }}, {{ east_m = 280, north_m = 300 }}]\n\
         [expect]\nmin_contact_distance_m = 180\n"
    )
}

impl Scratch {
    /// Runs a command line as a user would type it, with this `consort` on the path.
    fn shell(&self, line: &str) -> Output {
        let folder = Path::new(env!("CARGO_BIN_EXE_consort")).parent().unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        Command::new("sh").args(["-c", line]).env("PATH", path).current_dir(self.path("")).output().unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }
}

#[test]
fn rates_and_worst_seeds_are_those_of_single_runs_whatever_the_threads() {
    let scratch = mission(seed_dependent_mission());
    let batch = |jobs| scratch.consort(&["batch", "m.toml", "--seeds", "1..12", "--json", "--jobs", jobs]);
    let output = batch("1");
    assert_eq!((output.status.code(), &output.stdout), (Some(1), &batch("5").stdout));
    assert!(!scratch.path("logs").exists());

    let mut singles =
        Vec::from_iter((1..=12).map(|seed| scratch.summary("m.toml", &[&format!("seed={seed}")])));
    let nearest = |run: &Value| run["least_contact_distance_m"].as_f64().unwrap();
    singles.sort_by(|a, b| nearest(a).total_cmp(&nearest(b)));
    let (case, passes) =
        (&json(&output)["cases"][0], singles.iter().filter(|run| nearest(run) >= 180.0).count());
    assert!((1..12).contains(&passes));
    assert_eq!((&case["passed"]["count"], &case["passed"]["of"]), (&json!(passes), &json!(12)));
    assert_eq!(case["outcomes"]["success"]["count"], 12);
    assert_eq!(case["figures"]["least_contact_distance_m"]["max"], nearest(&singles[11]));
    assert!((0..5).all(|rank| case["worst"][rank]["seed"] == singles[rank]["seed"]));
}

#[test]
fn sweeps_make_every_combination_for_every_mission() {
    let scratch = mission(PASSAGE).with("n.toml", format!("seed = 8\n{PASSAGE}"));
    let output = scratch
        .shell("consort batch m.toml n.toml --json --sweep own.speed_mps=6,12 --sweep duration_s=70,200");
    let report = json(&output);
    let runs = Vec::from_iter(report["cases"].as_array().unwrap().iter().map(|case| &case["runs"][0]));
    let outcomes = Vec::from_iter(runs.iter().map(|run| run["outcome"].as_str().unwrap()));
    assert_eq!(outcomes, ["timeout", "success", "success", "success"].repeat(2));
    assert_eq!((&runs[3]["seed"], &runs[4]["seed"]), (&json!(1), &json!(8)));
    assert!(scratch.consort(&["batch", "m.toml", "n.toml"]).status.success());
}

#[test]
fn awkward_names_stay_text_in_the_terminal_the_shell_and_the_xml() {
    const FILE: &str = "it's <a> $HOME & \"b\".toml";
    let scratch = Scratch::new().with(FILE, PASSAGE);
    let rammer = r#"contact.0={ name = "]]><x>\u001b[2J'$x", position = { east_m = 0, north_m = 5 } }"#;
    let args = ["batch", FILE, "--seeds", "3..4", "--set", rammer, "--junit", "j.xml"];
    let text = String::from_utf8(scratch.consort(&args).stdout).unwrap();
    assert!(!text.contains('\x1b') && text.ends_with("0 of 2 runs passed\n"), "{text}");

    let xml = scratch.read("j.xml");
    let xml = roxmltree::Document::parse(&xml).unwrap();
    assert_eq!(["tests", "failures"].map(|count| xml.root_element().attribute(count)), [Some("2"); 2]);
    let failure = xml.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert_eq!(failure.attribute("message"), Some("own ship collided with ]]><x>?[2J'$x"));
    let command = failure.text().unwrap();
    assert!(text.contains(command));
    let again = json(&scratch.shell(&format!("{command} --json --no-log")));
    assert_eq!(
        (&again["seed"], &again["reason"]),
        (&json!(3), &json!("own ship collided with ]]><x>\x1b[2J'$x"))
    );
}

#[test]
fn what_cannot_be_run_is_refused_at_once() {
    let scratch = mission(PASSAGE);
    for (args, message) in [
        (["--seeds", "5..1"].as_slice(), "the first seed and the last"),
        (&["--seeds", "0..18446744073709551615"], "limit of 100000 runs"),
        (&["--jobs", "0"], "1..=1024"),
        (&["--sweep", "own.speed_mps=5,nan"], "own.speed_mps: expected a number"),
        (&["--sweep", "name=a", "--sweep", "name=b"], "name is swept twice"),
        (&["--set", "emit.to=serial:absent"], "cannot run a mission with [live]"),
        (&["--set", "live.sources=['serial:absent']"], "cannot run a mission with [live]"),
        (&["--seeds", "1..100000", "--junit", "none/j.xml"], "cannot write none/j.xml"),
        (&["absent.toml"], "absent.toml: No such file"),
    ] {
        let said = scratch.refusal(&[&["batch", "m.toml"], args].concat());
        assert!(said.contains(message), "{said}");
    }
}

#[test]
fn parts_merge_into_what_one_batch_gives_and_others_are_refused() {
    let scratch = mission(seed_dependent_mission());
    let batch = "consort batch m.toml --sweep own.speed_mps=6,9 --json --seeds";
    scratch.shell(&format!(
        "{batch} 1..7 --junit whole.xml >whole; {batch} 1..3 >a; {batch} 4 >b; {batch} 5..7 >c; head -c 99 c >cut
         consort batch m.toml --sweep own.speed_mps=6,8 --json --seeds 4 >slower
         echo 'max_time_s = 500' >>m.toml; {batch} 4 >edited"
    ));
    let merged = scratch.consort(&["merge", "c", "a", "b", "--json", "--junit", "merged.xml"]);
    assert_eq!(
        (merged.status.code(), String::from_utf8(merged.stdout).unwrap()),
        (Some(1), scratch.read("whole"))
    );
    assert_eq!(scratch.read("merged.xml"), scratch.read("whole.xml"));

    let gappy = String::from_utf8(scratch.consort(&["merge", "a", "c"]).stderr).unwrap();
    assert!(gappy.contains("seeds are missing, the first being 4"), "{gappy}");
    for (part, message) in [
        ("whole", "both have seed 1"),
        ("slower", "own.speed_mps=8"),
        ("edited", "was not the same"),
        ("cut", "cut: it is not the whole output"),
    ] {
        let said = scratch.refusal(&["merge", "a", part]);
        assert!(said.contains(message), "{said}");
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_a_campaign() {
    let merged = mission(seed_dependent_mission()).shell(
        "parallel 'consort batch m.toml --seeds {} --jobs 1 --json > part-{#}.json' ::: 1..5 6..10 11..15
         consort merge part-*.json --json",
    );
    let whole = mission(seed_dependent_mission()).consort(&["batch", "m.toml", "--seeds", "1..15", "--json"]);
    assert_eq!(json(&merged), json(&whole));
}

#[test]
fn a_seed_that_makes_no_mission_fails_alone() {
    // Only the last 0.2 m of this line is far enough from own ship for a rock, and some seeds never find it.
    let tight = "scatter=[{ kind = 'rock', count = 1, min_radius_m = 5, max_radius_m = 5, \
                 corners = [{ east_m = 0, north_m = 0 }, { east_m = 100.2, north_m = 0 }] }]";
    let args = ["batch", "m.toml", "--seeds", "1..30", "--json", "--set", "own.radius_m=10", "--set", tight];
    let report = json(&mission(PASSAGE).consort(&args));
    let case = &report["cases"][0];
    assert!(case["worst"][0]["reason"].as_str().unwrap().contains("there is no room for them"), "{case}");
    assert!(case["passed"]["count"].as_u64().unwrap() > 15 && case["passed"]["of"] == 30);
}
