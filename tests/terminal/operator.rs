//! An operator at the keys.

use std::fs;
use std::process::{Command, Output};

use super::pty::{CONSORT, Launch, Session};
use super::{BAD_INPUT, EXIT_LIMIT, paused};

fn consort(session: &Session, arguments: &[&str]) -> Output {
    Command::new(CONSORT).current_dir(session.path("")).args(arguments).output().unwrap()
}

fn run_on(session: &mut Session, seconds: u32) {
    let until = session.seconds() + seconds;
    session.read_until("time to pass", |session| session.shows("T+") && session.seconds() >= until);
}

#[test]
fn a_saved_run_gives_the_same_track_headless_and_its_recording_verifies() {
    let arguments = ["run", "paper-1", "--speed", "8", "--track", "by-hand.csv", "--log", "r.mcap"];
    let mut session = Launch::new(&arguments).open();
    // The log shows only the operator's entries, so that none scrolls out of sight.
    session.press("vvvv");
    for (keys, answer) in [
        ("}", "operator: steer target +15"),
        ("V", "operator: add vessel ahead"),
        (":fault rudder-j\t10 for 20\r", "rudder jammed: safe stop"),
    ] {
        session.press(keys);
        session.expect(answer);
        run_on(&mut session, 5);
    }
    session.press(":save broke.toml\r");
    session.expect("saved broke.toml");
    session.press("q");
    session.read_until("the summary", |session| session.is_restored() && session.shows("r.mcap"));
    session.exit_within(EXIT_LIMIT);

    consort(&session, &["run", "broke.toml", "--headless", "--no-log", "--track", "again.csv"]);
    let read = |name| fs::read_to_string(session.path(name)).unwrap();
    let (by_hand, again) = (read("by-hand.csv"), read("again.csv"));
    // Quitting adds rows for the tick at which it happened.
    let last_time = by_hand.lines().last().unwrap().split_inclusive(',').next().unwrap();
    let rows = Vec::from_iter(by_hand.lines().take_while(|row| !row.starts_with(last_time)));
    assert!(rows.iter().any(|row| row.contains("vessel 1")));
    assert_eq!(rows, Vec::from_iter(again.lines().take(rows.len())));
    assert!(!read("broke.toml").contains("expect"));
    let verified = consort(&session, &["verify", "r.mcap"]);
    assert!(verified.status.success(), "{verified:?}");
}

#[test]
fn a_command_sets_aside_only_the_expectations_that_are_for_the_mission_as_written() {
    for (is_as_written, outcome) in
        [(true, "mission ended: success"), (false, "mission ended: expectation_failed")]
    {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("m.toml");
        let mission = format!(
            "own.position = {{ east_m = 0, north_m = 0 }}\ntransit.waypoints = [{{ east_m = 0, north_m = 900 }}]\n\
             expect = {{ only_as_written = {is_as_written}, max_time_s = 1 }}"
        );
        fs::write(&path, mission).unwrap();
        let mut session = Launch::run(path.to_str().unwrap(), &[]).open();
        session.press("R>>>>>>");
        session.expect(outcome);
        session.press(":save kept.toml\r");
        session.expect("saved kept.toml");
        assert_eq!(
            fs::read_to_string(session.path("kept.toml")).unwrap().contains("max_time_s"),
            !is_as_written
        );
    }
}

#[test]
fn a_breakpoint_pauses_at_a_transition_that_can_be_inspected_and_the_mission_restarts() {
    let mut session = paused(Launch::run("chase.toml", &["--speed", "32"]).smallest());
    session.press(":break transition >S4\r");
    session.expect("break on: transition >S4");
    session.press(":add rock ahead 400\r ");
    session.read_until("the break", |session| session.log().contains("S1>S4") && session.shows("PAUSED"));
    session.press("i");
    session.expect("B2 way clear: no, rock 1 blocks it");
    session.press("kkkkkkkkk");
    session.expect("trigger: the mission's start");
    session.press("i:restart\r");
    session.read_until("a new start", |session| !session.shows("PAUSED") && !session.shows("rock 1"));
}

#[test]
fn the_help_has_the_commands_on_the_smallest_screen() {
    let mut session = paused(Launch::run("chase.toml", &[]).smallest());
    for text in ["a command (later pages", "page 2", ":add keep-out PLACE", ":save FILE"] {
        session.press("?");
        session.expect(text);
    }
}

#[test]
fn a_users_keys_are_obeyed_and_a_clash_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("consort")).unwrap();
    let launch = |keys| {
        fs::write(folder.path().join("consort/keys.toml"), keys).unwrap();
        Launch::run("chase.toml", &[]).env("XDG_CONFIG_HOME", folder.path().to_str().unwrap())
    };
    let mut session = launch("ctrl-r = ':fault thrust-lost'").open();
    session.press("\x12");
    session.expect("operator: fault thrust-lost");
    let mut session = launch("z = 'space'").start();
    session.expect("clashes");
    assert_eq!(session.exit_within(EXIT_LIMIT), BAD_INPUT);
}
