//! Recordings that the runtime has just made, and the one kept from version 1.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::{NamedTempFile, TempDir};

use super::channel::Channel;
use super::{Record, Recorder, Recording, RecordingCursor, RecordingError};
use crate::mission;
use crate::replay::{Verdict, verify};
use crate::runtime::Run;
use crate::session::{LogTo, OutputFiles};
use crate::tick::Tick;
use crate::view::directive::Override;
use crate::view::{LogTopic, Snapshot};

fn kept() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1.mcap")
}

/// The recording, and the last snapshot as the mission itself gave it.
fn record(name: &str, seconds: u32) -> (Recording, Snapshot) {
    let folder = TempDir::new().unwrap();
    let (path, limit) =
        (folder.path().join("r.mcap"), format!("duration_s={seconds}").parse::<Override>().unwrap());
    let mission = mission::load(name.as_ref(), &[limit]).unwrap();
    let records = OutputFiles::open(&mission, LogTo::File(&path), None).unwrap();
    let mut run = Run::start(mission, None, records, None).unwrap();
    let ended = run.snapshots.wait_for(|snapshot| snapshot.ending.is_some());
    let last = Snapshot::clone(
        &tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(ended).unwrap(),
    );
    run.finish().unwrap();
    (Recording::open(&path).unwrap(), last)
}

/// A copy of `recording` with each record that `edit` lets through, as it leaves it.
fn edited(recording: &Recording, mut edit: impl FnMut(&mut Record) -> bool) -> Recording {
    let (file, (dossier, started)) = (NamedTempFile::new().unwrap(), recording.dossier().unwrap());
    let (mut recorder, mut steps) = (
        Recorder::new(file.reopen().unwrap(), &dossier, started),
        recording.steps().map(Result::unwrap).peekable(),
    );
    for state in recording.states().map(Result::unwrap) {
        let due: Vec<_> = std::iter::from_fn(|| steps.next_if(|step| step.tick <= state.tick)).collect();
        for mut record in due.into_iter().map(Record::Step).chain([Record::State(Box::new(state))]) {
            if edit(&mut record) { recorder.take(&record) } else { recorder.miss() }
        }
    }
    recorder.finish().unwrap();
    Recording::open(file.path()).unwrap()
}

/// Its debug text, cut into words and numbers. The chart's index has no order worth comparing, and is left out.
fn words(snapshot: &Snapshot) -> Vec<String> {
    let mut voyage = snapshot.voyage.clone().unwrap();
    // Only their positions, courses and speeds are recorded.
    voyage.truth.iter_mut().for_each(|vessel| vessel.motion.turn_rate = Default::default());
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

fn assert_alike(replayed: &Snapshot, original: &Snapshot, tolerance: f64) {
    let (replayed, original) = (words(replayed), words(original));
    for (index, (is, was)) in replayed.iter().zip(&original).enumerate() {
        let is_near = is
            .parse::<f64>()
            .ok()
            .zip(was.parse::<f64>().ok())
            .is_some_and(|(is, was)| (is - was).abs() <= tolerance);
        assert!(
            is == was || is_near,
            "{is} was {was}, after {}",
            original[index.saturating_sub(30)..index].join(" ")
        );
    }
    assert_eq!(replayed.len(), original.len());
}

#[test]
fn schemas_are_as_approved() {
    // A change here must leave every released recording readable.
    let schemas = Channel::ALL
        .into_iter()
        .filter(|&channel| channel != Channel::KeyState && channel != Channel::TargetFix);
    insta::assert_snapshot!(String::from_iter(
        schemas.map(|channel| format!("{}\n", serde_json::json!(channel.description())))
    ));
}

#[test]
fn a_replay_shows_what_the_mission_showed() {
    // The mission ends on a key state, which has the trails whole.
    for name in ["demo", "fleet"] {
        let (recording, last) = record(name, 120);
        assert_alike(&RecordingCursor::new(recording).at(last.tick).unwrap(), &last, 0.051);
    }
}

#[test]
fn a_moment_is_the_same_however_it_is_reached() {
    let (recording, _) = record("demo", 150);
    let mut in_turn = RecordingCursor::new(recording.clone());
    let played: Vec<_> = (0..=300).map(|state| in_turn.at(Tick(5 * state)).unwrap()).collect();
    let (mut at_random, mut rng) = (RecordingCursor::new(recording), ChaCha8Rng::seed_from_u64(1));
    for _ in 0..25 {
        let tick = rng.random_range(0..1600);
        assert_alike(&at_random.at(Tick(tick)).unwrap(), &played[(tick as usize / 5).min(300)], 0.0);
    }
}

#[test]
fn verifying_names_the_first_tick_and_value_that_differ() {
    let (recording, _) = record("demo", 20);
    let finding = |edit: &dyn Fn(&mut Record)| {
        let let_through = |record: &mut Record| {
            edit(record);
            true
        };
        match verify(&edited(&recording, let_through)).unwrap() {
            Verdict::Same(until) => format!("same until {}", until.0),
            Verdict::Damaged(_, damage) => damage.to_string(),
            Verdict::Differs(difference) => difference.to_string(),
        }
    };
    assert_eq!(finding(&|_| {}), "same until 200");
    let pushed = finding(&|record| match record {
        Record::Step(step) if step.tick >= Tick(123) => step.own.as_mut().unwrap().position.y += 0.001,
        _ => {}
    });
    assert!(pushed.starts_with("tick 123 (T+00:12): rudder_rad was "), "{pushed}");
    let moved = finding(&|record| match record {
        Record::State(state) if state.tick >= Tick(50) => {
            state.deck.as_mut().unwrap().agents[0].pose.position.y += 0.002
        }
        _ => {}
    });
    assert!(moved.starts_with("tick 50 (T+00:05): x_m of 301 was "), "{moved}");
    let joined = finding(&|record| {
        if let Record::State(state) = record {
            state.deck.as_mut().unwrap().agents.extend_from_within(..1)
        }
    });
    assert!(joined.starts_with("tick 0 (T+00:00): the number of agents was "), "{joined}");
}

#[test]
fn a_gap_is_told_of_and_what_follows_it_still_plays() {
    let (recording, last) = record("transit", 60);
    let is_kept = |tick: Tick| !(201..=400).contains(&tick.0);
    let holed = edited(&recording, |record| match record {
        Record::Step(step) => is_kept(step.tick),
        Record::State(state) => is_kept(state.tick),
        _ => true,
    });
    assert_eq!(holed.shortcoming().unwrap(), "nothing could be recorded from 00:20 to 00:40");
    assert!(matches!(verify(&holed).unwrap(), Verdict::Same(Tick(201))));
    let mut reel = RecordingCursor::new(holed);
    assert_eq!(reel.at(Tick(300)).unwrap().tick, Tick(200));
    let position = |snapshot: Snapshot| snapshot.voyage.unwrap().own.position;
    assert!(position(reel.at(last.tick).unwrap()).distance(position(last)) < 0.001);
}

#[test]
fn a_file_cut_at_any_byte_gives_what_comes_before() {
    let (file, whole) = (NamedTempFile::new().unwrap(), Recording::open(&kept()).unwrap());
    let length = fs::copy(kept(), file.path()).unwrap();
    let (writer, mut ends) = (File::options().write(true).open(file.path()).unwrap(), vec![whole.end]);
    // Every byte near either end, and between them one in a prime number.
    for cut in (1..length).rev().filter(|cut| cut % 37 == 0 || *cut < 200 || length - cut < 400) {
        writer.set_len(cut).unwrap();
        match Recording::open(file.path()) {
            Err(RecordingError::CutAtStart) => ends.push(Tick(0)),
            opened => {
                let recording = opened.unwrap();
                assert!(recording.shortcoming().is_some() && recording.end <= ends[ends.len() - 1], "{cut}");
                if ends.last() != Some(&recording.end) {
                    let [part, all] = [&recording, &whole]
                        .map(|either| RecordingCursor::new(either.clone()).at(recording.end).unwrap());
                    assert_alike(&part, &all, 0.0);
                    assert!(verify(&recording).is_ok(), "{cut}");
                }
                ends.push(recording.end);
            }
        }
    }
    assert_eq!((ends[1], ends[ends.len() - 1]), (whole.end, Tick(0)));
    assert!(ends.windows(2).all(|pair| pair[0].0 - pair[1].0 <= 50), "more than five seconds went at once");
}

#[test]
fn no_damage_causes_a_panic_or_a_wrong_picture() {
    let (bytes, file, mut rng) =
        (fs::read(kept()).unwrap(), NamedTempFile::new().unwrap(), ChaCha8Rng::seed_from_u64(2));
    let position = |state: Snapshot| (state.tick, state.voyage.unwrap().own.position);
    let true_track: Vec<_> =
        Recording::open(&kept()).unwrap().states().map(|state| position(state.unwrap())).collect();
    let mut noticed = 0;
    for _ in 0..300 {
        let (mut spoilt, start) = (bytes.clone(), rng.random_range(0..bytes.len() - 8));
        spoilt[start..start + rng.random_range(1..=8)].fill_with(|| rng.random());
        fs::write(file.path(), spoilt).unwrap();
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
