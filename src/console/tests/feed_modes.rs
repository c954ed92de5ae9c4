//! Tests of replays and attached consoles.

use super::{ASCII, UNICODE, effect, screen};
use crate::console::effect::{Effect, Exit};
use crate::console::fixture;
use crate::tick::Tick;
use crate::view::{
    Attachment, ControlClaim, ControlStatus, FeedMode, FeedRequest, LogFilter, LogTopic, Seek, SeekDirection,
    SessionCommand, Snapshot,
};

const IN_CONTROL: ControlStatus =
    ControlStatus { number: 2, is_read_only: false, consoles: 3, controller: Some(2), claim: None };
const WATCHING: ControlStatus = ControlStatus { controller: Some(1), ..IN_CONTROL };

fn attached(control: ControlStatus, silent_for: Option<u64>) -> Snapshot {
    Snapshot { mode: FeedMode::Attached(Attachment { control, silent_for }), ..fixture::snapshot() }
}

#[test]
fn screens_are_as_approved() {
    insta::assert_snapshot!("replay", screen(&fixture::replay(), (80, 24), UNICODE, ""));
    insta::assert_snapshot!("replay_search", screen(&fixture::replay(), (80, 24), ASCII, "/FISHER\r"));
    insta::assert_snapshot!("replay_help", screen(&fixture::replay(), (80, 24), ASCII, "?"));
}

#[test]
fn the_help_turns_its_pages_and_then_closes() {
    let shown = ["?", "??", "???"].map(|typed| screen(&fixture::replay(), (80, 24), ASCII, typed));
    assert_eq!(shown.each_ref().map(|screen| screen.contains("take over: simulate")), [true, false, false]);
    assert_eq!(shown.each_ref().map(|screen| screen.contains("search the log")), [false, true, false]);
}

#[test]
fn keys_move_about_a_replay() {
    let seek = |seek| Effect::Send(FeedRequest::Seek(seek));
    let replay = fixture::replay();
    assert_eq!(effect(&replay, "g1:3q\x080\r"), seek(Seek::To(Tick(900))));
    let filter = LogFilter { topic: Some(LogTopic::Alarm), words: "渔".into() };
    assert_eq!(effect(&replay, "v/渔\rN"), seek(Seek::Entry(filter, SeekDirection::Earlier)));
    assert_eq!(effect(&replay, "s"), Effect::Leave(Exit::TakeOver(replay.tick)));
    assert!(screen(&replay, (80, 24), ASCII, "gnoon\r").contains("noon is not a time"));
    assert_eq!(effect(&fixture::snapshot(), "s"), Effect::Nothing);
}

#[test]
fn the_log_can_be_filtered_by_topic() {
    let screen = screen(&fixture::snapshot(), (80, 24), ASCII, "\tvvv");
    assert!(screen.contains("only replan entries") && screen.contains("target turned"), "{screen}");
    assert!(!screen.contains("buffer set"), "{screen}");
}

#[test]
fn stopping_needs_control_a_fresh_picture_and_a_yes() {
    let stops = |snapshot, typed| {
        effect(&snapshot, typed) == Effect::Send(FeedRequest::Command(SessionCommand::Stop))
    };
    assert!(stops(attached(IN_CONTROL, None), "Xy"));
    assert!(!stops(attached(IN_CONTROL, None), "X\r") && !stops(attached(IN_CONTROL, None), "Xny"));
    assert!(!stops(attached(WATCHING, None), "Xy") && !stops(attached(IN_CONTROL, Some(3)), "Xy"));
}

#[test]
fn an_attached_console_shows_who_has_control() {
    let claim = Some(ControlClaim { by: 3, seconds_left: 12 });
    for (snapshot, typed, shown) in [
        (attached(IN_CONTROL, None), "", ["#2 IN CONTROL +2", "X stop"]),
        (attached(WATCHING, None), " ", ["#2 watching #1", "does not have control"]),
        (
            attached(ControlStatus { is_read_only: true, ..WATCHING }, None),
            "a",
            ["#2 read-only", "is read-only"],
        ),
        (attached(ControlStatus { claim, ..IN_CONTROL }, None), "", ["#3 asks for control", "in 12 s"]),
        (attached(IN_CONTROL, Some(67)), "", ["STALE for 01:07", "Reconnecting"]),
    ] {
        let screen = screen(&snapshot, (80, 24), ASCII, typed);
        assert!(shown.iter().all(|text| screen.contains(text)), "{screen}");
    }
}
