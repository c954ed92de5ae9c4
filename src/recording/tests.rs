//! Tests on new recordings, and on a stored recording in format version 1.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::{NamedTempFile, TempDir};

use super::channel::{Channel, ChannelSpec};
use super::{OutputRecord, RecordedSource, Recorder, Recording, RecordingCursor, RecordingError};
use crate::mission;
use crate::replay::{VerifyOutcome, verify};
use crate::runtime::Run;
use crate::session::{LogTo, OutputFiles};
use crate::tick::Tick;
use crate::view::directive::KeyOverride;
use crate::view::{LogTopic, Snapshot};

fn v1_fixture() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1.mcap")
}

/// Runs a bundled mission for `seconds`. Returns its recording, and the last snapshot of the run itself.
fn record(name: &str, seconds: u32) -> (Recording, Snapshot) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("r.mcap");
    let limit = format!("duration_s={seconds}").parse::<KeyOverride>().unwrap();
    let mission = mission::load(name.as_ref(), &[limit]).unwrap();
    let files = OutputFiles::open(&mission, LogTo::File(&path), None).unwrap();
    let mut run = Run::start(mission, None, files, None).unwrap();
    let ended = run.snapshots.wait_for(|snapshot| snapshot.ending.is_some());
    let last = Snapshot::clone(
        &tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(ended).unwrap(),
    );
    run.finish().unwrap();
    (Recording::open(&path).unwrap(), last)
}

/// Copies `recording`, passing each record through `edit`. A record is dropped if `edit` returns false.
fn edited(recording: &Recording, mut edit: impl FnMut(&mut OutputRecord) -> bool) -> Recording {
    let file = NamedTempFile::new().unwrap();
    let RecordedSource { source, started } = recording.source().unwrap();
    let mut recorder = Recorder::new(file.reopen().unwrap(), &source, started);
    let mut steps = recording.steps().map(Result::unwrap).peekable();
    for state in recording.states().map(Result::unwrap) {
        let due: Vec<_> = std::iter::from_fn(|| steps.next_if(|step| step.tick <= state.tick)).collect();
        for mut record in
            due.into_iter().map(OutputRecord::Step).chain([OutputRecord::State(Box::new(state))])
        {
            if edit(&mut record) { recorder.add(&record) } else { recorder.note_dropped_records() }
        }
    }
    recorder.finish().unwrap();
    Recording::open(file.path()).unwrap()
}

/// Splits a snapshot's debug text into words and numbers. The chart's index is left out, as its order is arbitrary.
fn debug_words(snapshot: &Snapshot) -> Vec<String> {
    let mut voyage = snapshot.voyage.clone().unwrap();
    // A recording does not store the true turn rates.
    for vessel in &mut voyage.truth {
        vessel.motion.turn_rate = Default::default();
    }
    let chart = voyage.scene.chart.as_ref().map(|chart| (chart.frame(), chart.outline(), chart.hazards()));
    let text = format!(
        "{:?}",
        (
            (chart, &voyage.own, voyage.phase, voyage.station, voyage.eta, &voyage.plan, voyage.replans),
            (&voyage.vessels, &voyage.truth, &voyage.avoidance, &voyage.transitions),
            (
                &snapshot.name,
                snapshot.tick,
                &snapshot.ending,
                &snapshot.deck,
                &snapshot.alarms,
                &snapshot.log
            ),
        )
    );
    text.split([' ', ',', '(', ')', '[', ']']).map(String::from).collect()
}

fn assert_snapshots_match(replayed: &Snapshot, original: &Snapshot, tolerance: f64) {
    let replayed = debug_words(replayed);
    let original = debug_words(original);
    for (index, (actual, expected)) in replayed.iter().zip(&original).enumerate() {
        let numbers = actual.parse::<f64>().ok().zip(expected.parse::<f64>().ok());
        let is_near = numbers.is_some_and(|(actual, expected)| (actual - expected).abs() <= tolerance);
        assert!(
            actual == expected || is_near,
            "found {actual}, expected {expected}, after {}",
            original[index.saturating_sub(30)..index].join(" ")
        );
    }
    assert_eq!(replayed.len(), original.len());
}

#[test]
fn schemas_are_as_approved() {
    // A change here must leave every released recording readable.
    let mut schemas = String::new();
    for channel in Channel::ALL {
        // These two channels have the same schemas as `State` and `OwnFix`.
        if channel != Channel::KeyState && channel != Channel::TargetFix {
            let ChannelSpec { topic, schema_name, schema } = channel.spec();
            schemas += &format!("{}\n", serde_json::json!([topic, schema_name, schema]));
        }
    }
    insta::assert_snapshot!(schemas);
}

#[test]
fn a_replay_shows_what_the_mission_showed() {
    // At 120 s the mission ends on a key state, which stores the complete trails.
    for name in ["demo", "fleet"] {
        let (recording, last) = record(name, 120);
        assert_snapshots_match(&RecordingCursor::new(recording).at(last.tick).unwrap(), &last, 0.051);
    }
}

#[test]
fn seeking_gives_the_same_snapshot_as_playing_in_order() {
    let (recording, _) = record("demo", 150);
    let mut sequential = RecordingCursor::new(recording.clone());
    let played: Vec<_> = (0..=300).map(|state| sequential.at(Tick(5 * state)).unwrap()).collect();
    let mut random_access = RecordingCursor::new(recording);
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..25 {
        let tick = rng.random_range(0..1600);
        assert_snapshots_match(
            &random_access.at(Tick(tick)).unwrap(),
            &played[(tick as usize / 5).min(300)],
            0.0,
        );
    }
}

#[test]
fn verifying_names_the_first_tick_and_value_that_differ() {
    let (recording, _) = record("demo", 20);
    let finding = |edit: &dyn Fn(&mut OutputRecord)| {
        let edit_and_keep = |record: &mut OutputRecord| {
            edit(record);
            true
        };
        match verify(&edited(&recording, edit_and_keep)).unwrap() {
            VerifyOutcome::Same(until) => format!("same until {}", until.0),
            VerifyOutcome::Damaged(_, damage) => damage.to_string(),
            VerifyOutcome::Differs(difference) => difference.to_string(),
        }
    };
    assert_eq!(finding(&|_| {}), "same until 200");
    let own_ship_moved = finding(&|record| match record {
        OutputRecord::Step(step) if step.tick >= Tick(123) => step.own.as_mut().unwrap().position.y += 0.001,
        _ => {}
    });
    assert!(own_ship_moved.starts_with("tick 123 (T+00:12): rudder_rad was "), "{own_ship_moved}");
    let agent_moved = finding(&|record| match record {
        OutputRecord::State(state) if state.tick >= Tick(50) => {
            state.deck.as_mut().unwrap().agents[0].pose.position.y += 0.002
        }
        _ => {}
    });
    assert!(agent_moved.starts_with("tick 50 (T+00:05): x_m of 301 was "), "{agent_moved}");
    let agent_added = finding(&|record| {
        if let OutputRecord::State(state) = record {
            state.deck.as_mut().unwrap().agents.extend_from_within(..1)
        }
    });
    assert!(agent_added.starts_with("tick 0 (T+00:00): the number of agents was "), "{agent_added}");
}

#[test]
fn a_gap_is_reported_and_the_states_after_it_still_play() {
    let (recording, last) = record("transit", 60);
    let is_kept = |tick: Tick| !(201..=400).contains(&tick.0);
    let with_gap = edited(&recording, |record| match record {
        OutputRecord::Step(step) => is_kept(step.tick),
        OutputRecord::State(state) => is_kept(state.tick),
        _ => true,
    });
    assert_eq!(with_gap.incomplete_reason().unwrap(), "nothing could be recorded from 00:20 to 00:40");
    assert!(matches!(verify(&with_gap).unwrap(), VerifyOutcome::Same(Tick(201))));
    let mut cursor = RecordingCursor::new(with_gap);
    assert_eq!(cursor.at(Tick(300)).unwrap().tick, Tick(200));
    let position = |snapshot: Snapshot| snapshot.voyage.unwrap().own.position;
    assert!(position(cursor.at(last.tick).unwrap()).distance(position(last)) < 0.001);
}

#[test]
fn a_file_truncated_at_any_byte_plays_up_to_the_cut() {
    let file = NamedTempFile::new().unwrap();
    let whole = Recording::open(&v1_fixture()).unwrap();
    let length = fs::copy(v1_fixture(), file.path()).unwrap();
    let writer = File::options().write(true).open(file.path()).unwrap();
    let mut ends = vec![whole.end];
    // The file is cut at every byte near its start and its end, and at every 37th byte between them.
    for cut in (1..length).rev().filter(|cut| cut % 37 == 0 || *cut < 200 || length - cut < 400) {
        writer.set_len(cut).unwrap();
        match Recording::open(file.path()) {
            Err(RecordingError::CutAtStart) => ends.push(Tick(0)),
            opened => {
                let recording = opened.unwrap();
                assert!(
                    recording.incomplete_reason().is_some() && recording.end <= ends[ends.len() - 1],
                    "{cut}"
                );
                if ends.last() != Some(&recording.end) {
                    let [part, all] = [&recording, &whole]
                        .map(|either| RecordingCursor::new(either.clone()).at(recording.end).unwrap());
                    assert_snapshots_match(&part, &all, 0.0);
                    assert!(verify(&recording).is_ok(), "{cut}");
                }
                ends.push(recording.end);
            }
        }
    }
    assert_eq!((ends[1], ends[ends.len() - 1]), (whole.end, Tick(0)));
    assert!(ends.windows(2).all(|pair| pair[0].0 - pair[1].0 <= 50), "one cut lost more than five seconds");
}

#[test]
fn damage_never_causes_a_panic_or_a_wrong_position() {
    let bytes = fs::read(v1_fixture()).unwrap();
    let file = NamedTempFile::new().unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let position = |state: Snapshot| (state.tick, state.voyage.unwrap().own.position);
    let true_track: Vec<_> =
        Recording::open(&v1_fixture()).unwrap().states().map(|state| position(state.unwrap())).collect();
    let mut noticed = 0;
    for _ in 0..300 {
        let mut damaged = bytes.clone();
        let start = rng.random_range(0..bytes.len() - 8);
        damaged[start..start + rng.random_range(1..=8)].fill_with(|| rng.random());
        fs::write(file.path(), damaged).unwrap();
        let Ok(recording) = Recording::open(file.path()) else { continue };
        let (states, errors): (Vec<_>, Vec<_>) = recording.states().partition(Result::is_ok);
        assert!(
            states.into_iter().all(|state| true_track.contains(&position(state.unwrap()))),
            "at byte {start}"
        );
        let has_gap = recording.log.iter().any(|entry| entry.topic == LogTopic::Gap);
        noticed += usize::from(has_gap || !errors.is_empty() || recording.steps().any(|step| step.is_err()));
    }
    assert!(noticed > 50, "{noticed}");
}
