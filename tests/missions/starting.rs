//! Help with writing a mission: the starter, the schema and completions.

use std::process::Command;

use crate::harness::{Scratch, bundled, json, python};

#[test]
fn the_starter_meets_its_expectations_and_replaces_nothing_unasked() {
    let scratch = Scratch::new();
    assert!(scratch.consort(&["new"]).status.success());
    let summary = scratch.summary("mission.toml", &[]);
    assert!(summary["passed"] == true && summary["warnings"] == serde_json::json!([]), "{summary}");
    assert!(scratch.refusal(&["new", "mission.toml"]).contains("add --force"));
    assert!(scratch.consort(&["new", "mission.toml", "--force"]).status.success());
}

#[test]
fn bash_completes_commands_and_options() {
    let script = String::from_utf8(Scratch::new().consort(&["completions", "bash"]).stdout).unwrap();
    let scratch = Scratch::new().with("script", script);
    let typing =
        "COMP_WORDS=(consort batch --ju); COMP_CWORD=2; _consort consort --ju batch; echo $COMPREPLY";
    let mut bash = Command::new("bash");
    bash.args(["-c", &format!(". ./script; {typing}")]).current_dir(scratch.path(""));
    assert_eq!(bash.output().unwrap().stdout, b"--junit\n");
}

#[test]
#[ignore = "needs Python's jsonschema"]
fn a_validator_accepts_the_schema_and_every_bundled_mission_but_no_misspelt_key() {
    const JUDGE: &str = "
import json, pathlib, sys, tomllib, jsonschema
schema = json.load(open(sys.argv[1]))
jsonschema.Draft7Validator.check_schema(schema)
validator = jsonschema.Draft7Validator(schema)
missions = list(pathlib.Path(sys.argv[2]).glob('*.toml'))
for mission in missions:
    validator.validate(tomllib.loads(mission.read_text()))
assert len(missions) > 30 and not validator.is_valid({'own': {'sped_kn': 9}})
assert validator.is_valid({'current': {'drift_kn': 1}}) and not validator.is_valid({'current': {}})
";
    let scratch = Scratch::new().with("s.json", json(&Scratch::new().consort(&["schema"])).to_string());
    let output = python().args(["-c", JUDGE]).arg(scratch.path("s.json")).arg(bundled("")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
