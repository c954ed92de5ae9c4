//! Tests of the `:` command line.

use super::{ASCII, effect, screen};
use crate::console::effect::Effect;
use crate::console::fixture;
use crate::geometry::Point;
use crate::vessel::flight_deck;
use crate::view::{Ending, FeedRequest, OperatorRequest, Outcome, Snapshot};

#[test]
fn on_deck_the_cursor_is_the_middle_of_the_view() {
    let snapshot = Snapshot { voyage: None, ..fixture::joint() };
    let blocked = |typed: &str| {
        let Effect::Send(FeedRequest::Operator(OperatorRequest::Directive(line))) =
            effect(&snapshot, &format!("{typed}:block cursor\r"))
        else {
            panic!("nothing was sent")
        };
        let (x, y) = line.strip_prefix("block ").unwrap().split_once(',').unwrap();
        Point::new(x.parse().unwrap(), y.parse().unwrap())
    };
    let middle =
        Point::from(flight_deck::coordinates(snapshot.deck.as_ref().unwrap().layout.bounds().centre()));
    // The scale bar's row puts the view half a row to starboard.
    assert!((blocked("").x - middle.x).abs() < 0.1 && blocked("").distance(middle) < 10.0, "{}", blocked(""));
    assert!(blocked("lj").cmpgt(blocked("")).all(), "right is forward, and down is to starboard");
}

#[test]
fn every_verb_is_offered_on_the_narrowest_screen() {
    let screen = screen(&fixture::snapshot(), (80, 24), ASCII, ":");
    assert!(screen.contains("steer speed") && screen.contains("save restart"), "{screen}");
}

#[test]
fn a_line_that_is_not_understood_says_what_to_do() {
    for (typed, shown) in [(":help\r", "no such command (? lists"), (":restart now\r", "Nothing follows")] {
        let screen = screen(&fixture::snapshot(), (80, 24), ASCII, typed);
        assert!(screen.contains(shown), "{screen}");
    }
}

#[test]
fn after_the_end_the_command_line_works_and_pausing_does_not() {
    let ended = Snapshot { ending: Some(Ending::new(Outcome::Success, "done")), ..fixture::snapshot() };
    let footer = screen(&ended, (80, 24), ASCII, "");
    assert!(footer.contains(": command") && !footer.contains("space pause"), "{footer}");
    assert!(screen(&ended, (80, 24), ASCII, " ").contains("The mission has ended"));
    assert_eq!(
        effect(&ended, ":save a.toml\r"),
        Effect::Send(FeedRequest::Operator(OperatorRequest::Save("a.toml".into())))
    );
}
