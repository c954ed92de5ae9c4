//! Recording in the console, replaying, and taking over.

use std::time::Duration;

use crate::folder::WorkFolder;
use crate::live::quirk;
use crate::pty::{Launch, Session};
use crate::{EXIT_LIMIT, FAILED};

const VERSION_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1.mcap");

fn replay(recording: &str, options: &[&str]) -> Session {
    let mut session = Launch::new(&[&["replay", recording], options].concat()).open();
    session.press(" g0\r");
    session.expect("REPLAY · T+00:00 · 1× · PAUSED");
    session
}

fn fast_forward_to_success(session: &mut Session) {
    session.press(&">".repeat(12));
    session.expect("ENDED: success");
    session.press("q");
    assert_eq!(session.exit_within(EXIT_LIMIT), 0);
}

#[test]
fn a_mission_with_operator_commands_verifies() {
    let folder = WorkFolder::new();
    let mut session = Launch::new(&["run", "fleet", "--speed", "16", "--log", &folder.path("r.mcap")]).open();
    session.press(" ...> ");
    session.expect("[a] acknowledge");
    session.press("a<<<<<");
    session.expect("· 1×");
    session.read_for(Duration::from_millis(700));
    session.press("q");
    assert_eq!(session.exit_within(EXIT_LIMIT), FAILED);
    assert_eq!(folder.assert_whole("r.mcap")["commands"], 13);
    assert!(folder.exported("r.mcap", "r.log").contains("acknowledged: "));
}

#[test]
fn keys_move_through_a_recording_as_through_a_video() {
    let folder = WorkFolder::new();
    folder.consort(&["run", "zigzag", "--headless", "--log", "r.mcap"]);
    let log = folder.exported("r.mcap", "r.log");
    let time_of = |line: &str| line.split_whitespace().next().unwrap().parse::<f64>().unwrap();
    let replans: Vec<_> = log.lines().filter(|line| line.contains("replan:")).map(time_of).collect();
    let mut session = replay(&folder.path("r.mcap"), &[]);
    let shown = |time: f64| ((2.0 * time).ceil() / 2.0) as u32;
    for (keys, seconds) in [
        ("g2:05\r", 125),
        ("..,", 126),
        ("(", 66),
        ("\x1b[Hpp", shown(replans[1])),
        ("P", shown(replans[0])),
        // The last state is the one recorded at the end of the mission.
        ("/MISSION ended\rn", time_of(log.lines().last().unwrap()) as u32),
    ] {
        session.press(keys);
        session.expect(&format!("T+{:02}:{:02} ·", seconds / 60, seconds % 60));
    }
    session.expect("ENDED: success");
    session.press("n");
    session.expect("There is no later match");
    session.press(&format!("{}r", ">".repeat(12)));
    session.expect("T+00:00 · 1000× REVERSE · PAUSED");
    session.press(&format!("{}rq", "<".repeat(15)));
    assert_eq!(session.exit_within(EXIT_LIMIT), 0);
}

#[test]
fn taking_over_and_changing_nothing_repeats_the_mission() {
    let folder = WorkFolder::new();
    folder.consort(&["run", "field", "--headless", "--seed", "4", "--log", "r.mcap"]);
    let mut session = replay(&folder.path("r.mcap"), &["--log", &folder.path("again.mcap")]);
    session.press("g100\rs");
    session.expect("01:40 taken over from a replay");
    session.expect("· SIM · T+01:4");
    fast_forward_to_success(&mut session);
    folder.assert_whole("again.mcap");
    assert!(folder.exported("again.mcap", "again.csv") == folder.exported("r.mcap", "r.csv"));
}

#[test]
fn the_recording_kept_from_version_1_plays_and_can_be_taken_over() {
    let mut session = replay(VERSION_1, &["--no-log"]);
    session.press("ww");
    session.expect("!!  渔船 <7>: CPA 25 m in 00:04");
    session.press("\x1b[F");
    session.expect("ENDED: aborted");
    session.press("s");
    session.expect("taken over from a replay");
}

#[test]
fn a_track_file_plays_and_any_ship_in_it_can_be_followed() {
    let (folder, tracks) =
        (WorkFolder::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/missions/tracks/doris-moran.csv"));
    let chart = concat!(env!("CARGO_MANIFEST_DIR"), "/missions/charts/new-york.geojson");
    let mut session =
        Launch::new(&["replay", tracks, "--chart", chart, "--log", &folder.path("r.mcap")]).open();
    session.press(" g20:00\r");
    session.expect("REPLAY 2020-06-30 00:20:06Z · T+20:00");
    session.press("unobody\r");
    session.expect("No vessel is called nobody");
    session.press("udoris\rs");
    session.expect("Following DORIS MORAN · SIM, recorded tracks");
    fast_forward_to_success(&mut session);
    folder.assert_whole("r.mcap");
}

#[test]
fn a_log_lists_its_contacts_and_stays_open_when_it_cannot_be_taken_over() {
    let mut session = Launch::new(&["replay", &quirk("cpa-edge-cases.nmea")]).smallest().open();
    for row in ["2.0 NM 000°     0 m 12:0", "1.0 NM 090°  1.0 NM     -", "opening"] {
        session.expect(row);
    }
    session.press("s");
    session.expect("Choose a target first");
    session.press("\rs");
    session.expect("is not heard again");
}

#[test]
fn a_full_disk_raises_an_alarm_and_the_mission_goes_on() {
    let mut session = Launch::new(&["run", "chase.toml", "--speed", "8", "--log", "/dev/full"]).open();
    session.expect("!! ALARM cannot write /dev/full");
    let raised = session.seconds();
    session.read_until("the mission to go on", |session| session.seconds() > raised + 8);
}

#[test]
fn low_bandwidth_keeps_to_a_kilobyte_a_second_at_any_speed() {
    let mut session = Launch::run("demo", &["--low-bandwidth", "--speed", "32"]).smallest().open();
    let bytes = session.read_for(Duration::from_secs(10));
    assert!(bytes <= 10_000 && session.seconds() > 30, "{bytes} bytes by {} s", session.seconds());
}
