//! Tests of the screens that show a deck.

use std::sync::Arc;

use super::{ASCII, UNICODE, screen};
use crate::console::fixture;
use crate::vessel::flight_deck::rectangle;
use crate::view::{AgentView, Snapshot};

fn deck_only() -> Snapshot {
    Snapshot { voyage: None, ..fixture::joint() }
}

#[test]
fn screens_are_as_approved() {
    for (theme, characters) in [(UNICODE, "unicode"), (ASCII, "ascii")] {
        for (name, snapshot, size, typed) in [
            ("alone", deck_only(), (80, 24), ""),
            ("in_full", fixture::joint(), (120, 40), "d"),
            ("on_the_chart", fixture::joint(), (120, 40), "ff+++++"),
            ("crew", deck_only(), (80, 24), "+++++++++++ff"),
        ] {
            let screen = screen(&snapshot, size, theme, typed);
            assert!(theme.unicode || screen.is_ascii());
            insta::assert_snapshot!(format!("{name}_{characters}"), screen);
        }
    }
}

#[test]
fn the_deck_key_works_only_with_both_a_deck_and_a_chart() {
    for (snapshot, typed, is_on_deck, has_hint) in [
        (fixture::joint(), "d", true, true),
        (fixture::joint(), "dd", false, true),
        (deck_only(), "d", true, false),
        (fixture::snapshot(), "d", false, false),
    ] {
        let screen = screen(&snapshot, (80, 24), ASCII, typed);
        assert_eq!(
            (screen.contains("Agents"), screen.contains("d deck")),
            (is_on_deck, has_hint),
            "{screen}"
        );
    }
}

#[test]
fn a_crowd_is_listed_in_pages_that_wrap_round() {
    let mut snapshot = deck_only();
    let agents = &mut snapshot.deck.as_mut().unwrap().agents;
    let walker = agents[4].clone();
    *agents = (1..=12).map(|n| AgentView { name: format!("hand-{n}").into(), ..walker.clone() }).collect();
    for (typed, shown) in
        [("", ["1 of 3", "hand-5 "]), ("\t\t", ["3 of 3", "hand-12"]), ("\t\t\t", ["1 of 3", "hand-1 "])]
    {
        let screen = screen(&snapshot, (80, 24), ASCII, typed);
        assert!(shown.iter().all(|text| screen.contains(text)), "{screen}");
    }
}

#[test]
fn every_size_is_drawn_even_with_no_agents() {
    let mut empty = fixture::joint();
    empty.deck.as_mut().unwrap().agents.clear();
    empty.deck.as_mut().unwrap().routes.clear();
    for snapshot in [fixture::joint(), empty] {
        for size in [(80, 24), (80, 36), (80, 200), (500, 24), (500, 200)] {
            for typed in ["", "d", "df+h\t?"] {
                assert!(screen(&snapshot, size, UNICODE, typed).contains("SIM"));
            }
        }
    }
}

#[test]
fn a_deck_that_is_few_columns_long_still_shows_its_agents() {
    let mut snapshot = deck_only();
    Arc::make_mut(&mut snapshot.deck.as_mut().unwrap().layout).outline =
        rectangle([0.0, -350.0], [700.0, 350.0]);
    let screen = screen(&snapshot, (80, 24), ASCII, "");
    assert!(screen.contains("!chains"), "{screen}");
}
