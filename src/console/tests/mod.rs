//! Tests that press keys and then check the whole screen, drawn from the fixture.

mod chart;
mod command_line;
mod deck;
mod feed_modes;

use ratatui::backend::TestBackend;

use super::action::StateChange;
use super::effect::Effect;
use super::screen::Screen;
use super::state::{CameraMode, ConsoleState};
use super::terminal::{Key, Window};
use super::theme::Theme;
use super::{dispatch, fixture, panes};
use crate::geometry::Point;
use crate::vessel::{ContactId, Cpa, Role, Zone};
use crate::view::{AlarmView, Ending, Outcome, SeekDirection, Snapshot, VesselView, VoyageView};

const UNICODE: Theme = Theme { unicode: true, colour: true };
const ASCII: Theme = Theme { unicode: false, colour: true };

fn render(window: Window, theme: Theme, draw: impl FnOnce(&mut Screen)) -> String {
    let mut terminal =
        ratatui::Terminal::new(TestBackend::new(window.area.width, window.area.height)).unwrap();
    terminal.draw(|frame| draw(&mut Screen::new(frame.buffer_mut(), theme))).unwrap();
    // The backend cannot print a screen without columns.
    if window.area.is_empty() { String::new() } else { terminal.backend().to_string() }
}

fn keys(typed: &str) -> impl Iterator<Item = Key> {
    typed.chars().map(|c| match c {
        '\t' => Key::Tab,
        '\r' => Key::Enter,
        '\x08' => Key::Backspace,
        c => Key::Char(c),
    })
}

fn state_after(snapshot: &Snapshot, window: Window, typed: &str) -> ConsoleState {
    let mut state = ConsoleState::new(snapshot, window);
    for key in keys(typed) {
        assert_eq!(dispatch::press(key, snapshot, &mut state), Effect::Redraw, "{key:?}");
        state.update(snapshot, window);
    }
    state
}

/// The effect of the last key of `typed`.
fn effect(snapshot: &Snapshot, typed: &str) -> Effect {
    let mut state = ConsoleState::new(snapshot, Window::new(80, 24));
    keys(typed).map(|key| dispatch::press(key, snapshot, &mut state)).last().unwrap()
}

fn screen(snapshot: &Snapshot, (columns, rows): (u16, u16), theme: Theme, typed: &str) -> String {
    let window = Window::new(columns, rows);
    let state = state_after(snapshot, window, typed);
    render(window, theme, |screen| panes::draw(screen, snapshot, &state))
}

#[test]
fn screens_are_as_approved() {
    let snapshot = fixture::snapshot();
    for (theme, characters) in [(UNICODE, "unicode"), (ASCII, "ascii")] {
        for (name, size, typed) in [
            ("80x24", (80, 24), ""),
            ("120x40", (120, 40), ""),
            ("help", (80, 24), "?"),
            ("contacts_and_cursor", (80, 24), "\tchhk"),
            ("every_layer", (120, 40), "14--"),
        ] {
            let screen = screen(&snapshot, size, theme, typed);
            assert!(theme.unicode || screen.is_ascii());
            insta::assert_snapshot!(format!("{name}_{characters}"), screen);
        }
    }
}

fn with_vessels(vessels: Vec<VesselView>) -> Snapshot {
    Snapshot { voyage: Some(VoyageView { vessels, ..fixture::voyage() }), ..fixture::snapshot() }
}

fn voyage(snapshot: &mut Snapshot) -> &mut VoyageView {
    snapshot.voyage.as_mut().unwrap()
}

fn alarmed() -> Snapshot {
    let alarms = vec![
        fixture::alarm("fisher: CPA 60 m in 00:41 (warning)", false),
        AlarmView { is_over: true, ..fixture::alarm("no safe heading: taking the least bad", true) },
    ];
    Snapshot { alarms, ..fixture::snapshot() }
}

#[test]
fn alarms_are_as_approved() {
    insta::assert_snapshot!("alarms", screen(&alarmed(), (80, 24), ASCII, ""));
}

#[test]
fn a_sounding_alarm_shows_with_its_key_at_every_size_over_every_pane() {
    for size in [(40, 3), (80, 24), (120, 40), (500, 200)] {
        for typed in ["", "\t", "\t\t", "?"] {
            let screen = screen(&alarmed(), size, UNICODE, typed);
            assert!(screen.contains("!! ALARM fisher") && screen.contains("[a] acknowledge"), "{screen}");
        }
    }
}

#[test]
fn a_thousand_alarms_take_no_more_room_than_a_few() {
    for is_acknowledged in [false, true] {
        let alarms = vec![fixture::alarm(&"long ".repeat(50), is_acknowledged); 1000];
        let screen = screen(&Snapshot { alarms, ..fixture::snapshot() }, (80, 24), ASCII, "");
        assert!(screen.contains("and 998 more"), "{screen}");
        assert_eq!(screen.contains("+999 more  [a] acknowledge"), !is_acknowledged, "{screen}");
    }
}

#[test]
fn a_long_name_is_cut_to_show_the_role_and_zone_in_the_narrowest_list() {
    let vessel = VesselView {
        cpa_zone: Zone::Obstacle,
        cpa: Cpa { distance: 1400.0, time: 41.0 },
        role: Some(Role::Overtaking),
        ..fixture::vessel("Queen of the Southern Seas", 0.0, 0.0, 90.0, 5.0)
    };
    let screen = screen(&with_vessels(vec![vessel; 12]), (80, 24), ASCII, "\t");
    assert!(screen.contains("!Queen of t~ overtaking collision") && screen.contains("5/12"), "{screen}");
}

#[test]
fn the_menu_scrolls_to_the_selected_mission() {
    let missions: Vec<_> = (1..=30)
        .map(|n| panes::menu::MenuEntry {
            name: format!("mission-{n}"),
            description: format!("Description {n}"),
        })
        .collect();
    let menu = |columns, rows, selected| {
        render(Window::new(columns, rows), ASCII, |screen| panes::menu::draw(screen, &missions, selected))
    };
    for (selected, shown) in [
        (0, ["1 of 30", "> mission-1   Description 1", "13 more below"]),
        (14, ["6 more above", "> mission-15", "7 more below"]),
        (29, ["30 of 30", "13 more above", "> mission-30  Description 30"]),
    ] {
        let menu = menu(80, 24, selected);
        assert!(shown.iter().all(|text| menu.contains(text)), "{menu}");
    }
    assert!((0..5).all(|side| !menu(side, side, 29).contains("mission")));
}

#[test]
fn every_size_is_drawn_or_said_to_be_too_small() {
    let snapshot = fixture::snapshot();
    for columns in [0, 1, 2, 40, 79, 80, 81, 500] {
        for rows in [0, 1, 23, 24, 35, 36, 200] {
            let screen = screen(&snapshot, (columns, rows), UNICODE, "c\t?");
            assert_eq!(screen.contains("SIM"), columns >= 80 && rows >= 24);
            assert_eq!(screen.contains("too small"), columns >= 40 && rows > 0 && !screen.contains("SIM"));
        }
    }
}

#[test]
fn zoom_stops_at_its_limits() {
    let snapshot = fixture::snapshot();
    assert!(screen(&snapshot, (80, 24), ASCII, &"+".repeat(99)).contains("+ 2 m "));
    assert!(screen(&snapshot, (80, 24), ASCII, &"-".repeat(99)).contains("+ 200 NM "));
}

#[test]
fn the_camera_keeps_still_until_its_subject_nears_the_edge() {
    let window = Window::new(120, 40);
    for (typed, mode) in [("", CameraMode::Encounter), ("f", CameraMode::FollowOwnShip)] {
        let mut snapshot = fixture::snapshot();
        let mut state = state_after(&snapshot, window, typed);
        let before = state.camera.projection;
        voyage(&mut snapshot).own.position.x += 100.0;
        state.update(&snapshot, window);
        assert_eq!((state.camera.projection, state.camera.mode), (before, mode));

        voyage(&mut snapshot).own.position.x += 20_000.0;
        state.update(&snapshot, window);
        assert!(state.camera.projection.position(voyage(&mut snapshot).own.position).is_some());
    }
}

#[test]
fn the_fit_closes_in_on_an_encounter_until_it_is_well_over() {
    let window = Window::new(120, 40);
    let mut snapshot = with_vessels(Vec::new());
    voyage(&mut snapshot).avoidance.buffer = None;
    let mut state = state_after(&snapshot, window, "");
    let whole = state.camera.projection;
    let mut with_cpa = |cpa, cpa_zone| {
        voyage(&mut snapshot).vessels = vec![VesselView {
            cpa: Cpa { distance: cpa, time: 60.0 },
            cpa_zone,
            ..fixture::vessel("a", 7000.0, 3000.0, 0.0, 0.0)
        }];
        state.update(&snapshot, window);
        (state.camera.mode, state.camera.projection.scale < whole.scale / 2.0)
    };
    assert_eq!(with_cpa(140.0, Zone::Clear), (CameraMode::Fit, false));
    assert_eq!(with_cpa(120.0, Zone::Safe), (CameraMode::Encounter, true));
    assert_eq!(with_cpa(140.0, Zone::Clear), (CameraMode::Encounter, true));
    assert_eq!(with_cpa(300.0, Zone::Clear), (CameraMode::Fit, false));
}

#[test]
fn labels_in_a_crowd_are_whole_or_absent() {
    let mut snapshot = fixture::snapshot();
    voyage(&mut snapshot).vessels.extend((0..12).map(|i| {
        let at = Point::new(f64::from(i % 4), f64::from(i / 4)) * 100.0 + Point::new(6200.0, 2600.0);
        fixture::vessel("{crowd}", at.x, at.y, 90.0, 2.0)
    }));
    let screen = screen(&snapshot, (80, 24), UNICODE, "");
    let whole = screen.matches("{crowd}").count();
    assert!(whole >= 2, "{screen}");
    assert_eq!([screen.matches('{').count(), screen.matches('}').count()], [whole; 2], "{screen}");
}

#[test]
fn the_outcome_and_its_reason_are_shown() {
    let ending = Some(Ending::new(Outcome::NoRoute, "the station is on land"));
    let screen = screen(&Snapshot { ending, ..fixture::snapshot() }, (80, 24), ASCII, "");
    assert!(screen.contains("ENDED: no route") && screen.contains("the station is on land"), "{screen}");
}

#[test]
fn a_scrolled_log_keeps_its_place_as_entries_come_and_go() {
    let mut snapshot = fixture::snapshot();
    let mut state = state_after(&snapshot, Window::new(80, 24), "");
    state.apply(StateChange::ScrollLog(SeekDirection::Earlier), &snapshot);
    snapshot.log.rotate_left(1);
    let (log, end) = state.log.entries(&snapshot);
    assert_eq!(log[end - 1].tick.time(), 369.0);
    state.apply(StateChange::ScrollLog(SeekDirection::Later), &snapshot);
    assert_eq!(state.log.entries(&snapshot).1, snapshot.log.len());
}

#[test]
fn vessels_are_ranked_by_the_zone_of_a_cpa_within_their_own_horizon() {
    let voyage = fixture::voyage();
    let closing = |name, cpa_zone, tcpa| VesselView {
        cpa_zone,
        cpa: Cpa { distance: 1400.0, time: tcpa },
        ..VesselView::example(name)
    };
    let vessels = vec![
        VesselView::example("far"),
        fixture::vessel("near", voyage.own.position.x, voyage.own.position.y, 0.0, 0.0),
        closing("distant", Zone::Obstacle, 690.0),
        VesselView { id: ContactId::Target, ..VesselView::example("target") },
        VesselView { role: Some(Role::StandOn), ..VesselView::example("met") },
        closing("later", Zone::Warning, 90.0),
        closing("sooner", Zone::Warning, 30.0),
        VesselView { horizon: 900.0, ..closing("tanker", Zone::Obstacle, 690.0) },
    ];
    let voyage = VoyageView { vessels, ..voyage };
    let names: Vec<&str> = voyage.vessels_by_risk().iter().map(|vessel| &*vessel.info.name).collect();
    assert_eq!(names, ["tanker", "sooner", "later", "met", "target", "distant", "near", "far"]);
}
