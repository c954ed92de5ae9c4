//! Tests the real program against what terminals do: resizing, signals, dropped links and blocked output.
//!
//! A panic cannot be caused from outside, so its test is with the code, in `src/console/terminal`.

#![cfg(target_os = "linux")]

#[path = "../missions/ais.rs"]
mod ais;
mod autopilot;
mod folder;
mod live;
mod nmea;
mod operator;
mod pty;
mod remote;
mod replay;
mod ssh;

use std::thread;
use std::time::{Duration, Instant};

use rustix::process::Signal;
use vt100::Color;

use self::pty::{Launch, Session};

const EXIT_LIMIT: Duration = Duration::from_secs(2);
const SHORT_WAIT: Duration = Duration::from_millis(300);

/// Exit statuses.
const FAILED: u32 = 1;
const BAD_INPUT: u32 = 2;

/// Fields of `/proc/PID/stat`.
const STATE: usize = 3;
const CPU_TICKS: [usize; 2] = [14, 15];
const RESIDENT_PAGES: usize = 24;

fn chase() -> Launch {
    Launch::run("chase.toml", &[])
}

fn paused(launch: Launch) -> Session {
    let mut session = launch.open();
    session.press(" ");
    session.expect("PAUSED");
    session
}

fn count(session: &Session, field: usize) -> u64 {
    session.stat(field).parse().unwrap()
}

fn has_ended(session: &Session) -> bool {
    session.log().lines().last().is_some_and(|line| line.contains("mission ended"))
}

fn assert_aborts_in_time(session: &mut Session) {
    assert_eq!(session.exit_within(EXIT_LIMIT), FAILED);
    assert!(has_ended(session), "{}", session.log());
}

/// The summary is visible only if it was printed after the program left the alternate screen.
fn assert_restores_terminal(session: &mut Session) {
    session.read_until("the summary", |session| session.is_restored() && session.shows("log: mission.log"));
    assert_aborts_in_time(session);
}

/// Shows every kind of pane and layer, then quits.
fn tour(launch: Launch) -> Session {
    let mut session = launch.open();
    session.press("14c?");
    session.expect("blocked headings");
    session.press("q");
    assert_restores_terminal(&mut session);
    session
}

/// Returns every parameter of every SGR (text style) escape sequence in the output.
fn style_codes(session: &Session) -> Vec<u32> {
    let output = String::from_utf8_lossy(&session.output);
    let requests = output.split("\x1b[").filter_map(|sequence| {
        let end = sequence.find(char::is_alphabetic)?;
        sequence[end..].starts_with('m').then(|| &sequence[..end])
    });
    requests.flat_map(|codes| codes.split(';')).map(|code| code.parse().unwrap()).collect()
}

#[test]
fn enter_in_the_menu_starts_the_demo() {
    let mut session = Launch::new(&[]).open();
    session.expect("> demo");
    session.press("jk\r");
    session.expect("Plane guard · SIM · T+");
}

#[test]
fn the_menu_can_be_left() {
    let mut session = Launch::new(&[]).open();
    session.press("q");
    session.read_until("the terminal", Session::is_restored);
    assert_eq!(session.exit_within(EXIT_LIMIT), 0);
}

#[test]
fn keys_pause_step_and_change_speed() {
    let mut session = paused(chase());
    session.read_for(SHORT_WAIT);
    let before = session.seconds();
    session.press("..>>>");
    session.expect(&format!("T+00:{:02} · 8× · PAUSED", before + 2));
    session.press(" ");
    session.read_until("running", |session| !session.shows("PAUSED"));
}

#[test]
fn an_alarm_is_acknowledged_while_paused_and_stays_so() {
    // The escort keeps pace with own ship inside the warning zone, so the risk exists from the start and does not grow.
    let escort = "contact=[{ name = 'escort', position = { east_m = 900, north_m = 0 }, course_deg = 0, speed_mps = 12 }]";
    let options = ["--speed", "4", "--set", escort, "--set", "avoidance.margins_m=[1, 5000, 1]"];
    let mut session = Launch::run("chase.toml", &options).open();
    session.expect("!!  escort: ");
    session.press(" ");
    session.expect("PAUSED");
    session.expect("[a] acknowledge");
    session.press("a");
    session.expect("ack escort: ");
    session.press("a..........");
    session.read_for(SHORT_WAIT);
    assert!(session.shows("ack escort: ") && !session.shows("!!  escort"));
    session.press("q");
    assert_restores_terminal(&mut session);
    let log = session.log();
    assert_eq!(
        ["ALARM   escort: ", "acknowledged: escort: "].map(|line| log.matches(line).count()),
        [1, 1],
        "{log}"
    );
}

#[test]
fn the_outcome_stays_on_screen() {
    let mut session = Launch::run("chase.toml", &["--speed", "100", "--set", "duration_s=5"]).open();
    session.expect("ENDED: timeout");
    session.press("?");
    session.expect("blocked headings");
    session.press("q");
    assert_restores_terminal(&mut session);
}

#[test]
fn a_dropped_link_ends_the_mission_with_or_without_sighup() {
    for sighup in [true, false] {
        for mut session in [chase().controlling(sighup).open(), paused(chase().controlling(sighup))] {
            session.drop_link();
            assert_aborts_in_time(&mut session);
        }
    }
}

#[test]
fn quitting_restores_the_terminal_before_the_summary() {
    for key in ["q", "\x03"] {
        let mut session = chase().open();
        assert!(!session.is_restored());
        session.press(key);
        assert_restores_terminal(&mut session);
    }
}

#[test]
fn a_signal_restores_the_terminal_before_the_summary() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let mut session = chase().open();
        session.signal(signal);
        assert_restores_terminal(&mut session);
    }
}

#[test]
fn an_error_is_printed_on_a_restored_terminal_without_its_control_characters() {
    let mut session = Launch::run("no\x1b[2Jsuch.toml", &[]).start();
    session.expect("no?[2Jsuch.toml");
    assert_eq!(session.exit_within(EXIT_LIMIT), BAD_INPUT);
    assert!(session.is_restored());
}

#[test]
fn suspending_restores_the_terminal_and_resuming_takes_it_again() {
    let mut session = paused(chase());
    let by_key: fn(&mut Session) = |session| session.press("\x1a");
    for suspend in [by_key, |session| session.signal(Signal::TSTP)] {
        suspend(&mut session);
        session.read_until("the stop", |session| session.is_restored() && session.stat(STATE) == "T");
        session.signal(Signal::CONT);
        session.expect("q quit");
        assert!(session.screen().alternate_screen() && session.shows("PAUSED"));
    }
    session.press("q");
    assert_restores_terminal(&mut session);
}

#[test]
fn the_mission_goes_on_while_the_terminal_does_not_read() {
    let mut session = paused(Launch::run("chase.toml", &["--speed", "50", "--set", "duration_s=150"]));
    session.resize(500, 200);
    session.read_for(SHORT_WAIT);
    session.fill_output_buffer();
    let (start, pages) = (Instant::now(), count(&session, RESIDENT_PAGES));
    session.press(" ");
    while !has_ended(&session) {
        assert!(start.elapsed() < Duration::from_secs(10), "3 s of mission are being held up");
        // Each Ctrl-L asks for a whole frame.
        session.press("\x0c");
        thread::sleep(Duration::from_millis(20));
    }
    // This allows for two frames' buffers, which take 10 MB at this size, but not for a queue of frames.
    assert!(count(&session, RESIDENT_PAGES) < pages + 4000);

    session.resize(120, 40);
    let before = session.output.len();
    session.expect("ENDED");
    let drawn = session.output[before..].iter().filter(|&&byte| byte != 0).count();
    assert!(drawn < 100_000, "{drawn} bytes of old frames were kept");
}

#[test]
fn a_terminal_that_does_not_read_cannot_prevent_leaving() {
    let fill_output_buffer: fn(&mut Session) = Session::fill_output_buffer;
    let terminate: fn(&mut Session) = |session| session.signal(Signal::TERM);
    for stall in [fill_output_buffer, |session| session.hold_output()] {
        for leave in [terminate, |session| session.press("q")] {
            let mut session = chase().open();
            stall(&mut session);
            session.press("\x0c");
            thread::sleep(SHORT_WAIT);
            leave(&mut session);
            assert_aborts_in_time(&mut session);
        }
    }
}

#[test]
fn any_size_and_fast_resizing_are_survived() {
    let mut session = Launch::run("demo", &[]).open();
    session.press("c?");
    for (columns, rows) in [(0, 0), (1, 1), (500, 200), (0, 50), (200, 0), (80, 24)] {
        session.resize(columns, rows);
        session.read_for(SHORT_WAIT / 2);
    }
    for step in 0..200 {
        session.resize(step * 37 % 501, step * 13 % 201);
        session.read_for(Duration::from_millis(1));
    }
    session.resize(79, 24);
    session.expect("too small: 79x24, needs 80x24");
    session.resize(80, 24);
    session.press("\x1b");
    session.expect("[State] Contacts");
    session.press("q");
    assert_restores_terminal(&mut session);
}

#[test]
fn a_plain_terminal_gets_only_ascii() {
    let demo = |options: &[&str]| {
        Launch::run("demo", &[options, &["--set", "target.name=辽宁", "--set", "name=嵊泗"]].concat())
    };
    assert!(!tour(demo(&[])).output.is_ascii());
    for launch in [demo(&["--ascii"]), demo(&[]).env("TERM", "linux"), demo(&[]).env("LC_ALL", "C")] {
        assert!(tour(launch).output.is_ascii());
    }
}

#[test]
fn no_color_keeps_bold_and_reverse() {
    let mut session = Launch::run("demo", &[]).env("NO_COLOR", "1").open();
    session.expect("[S1]");
    assert!(session.cells().any(vt100::Cell::bold) && session.cells().any(vt100::Cell::inverse));
    assert!(style_codes(&session).iter().all(|&code| code < 10));
}

#[test]
fn colours_suit_sixteen_colour_terminals_and_light_backgrounds() {
    const RED_GREEN_MAGENTA_CYAN: [u32; 4] = [31, 32, 35, 36];
    let session = Launch::run("demo", &[]).env("TERM", "xterm").open();
    assert!(session.cells().any(|cell| cell.fgcolor() != Color::Default));
    assert!(style_codes(&session).iter().all(|code| *code < 10 || RED_GREEN_MAGENTA_CYAN.contains(code)));
}

#[test]
fn key_releases_do_nothing() {
    let mut session = paused(chase());
    // The releases of q, space and the up arrow.
    session.press("\x1b[113;1:3u\x1b[32;1:3u\x1b[1;1:3A\t");
    session.expect("[Contacts]");
    session.read_for(SHORT_WAIT);
    assert!(session.shows("PAUSED") && !session.shows(" free "));
}

#[test]
fn an_arrow_key_in_pieces_is_an_arrow_key() {
    let mut session = paused(chase());
    for piece in ["\x1b", "[", "A"] {
        session.read_for(SHORT_WAIT);
        session.press(piece);
    }
    session.expect(" free ");
    assert!(session.shows("1× · PAUSED"));
}

#[test]
fn wide_names_keep_the_columns_straight() {
    let name = format!("target.name=e\u{301}🚢{}", "嵊泗".repeat(20));
    let mut session = paused(Launch::run("chase.toml", &["--set", &name]));
    session.expect("e\u{301}🚢嵊泗");
    session.read_for(SHORT_WAIT);
    let screen = session.screen();
    let row_with = |text| screen.rows(80, 40).position(|row| row.contains(text)).unwrap() as u16;
    let right_edge = |row| screen.contents_between(row, 117, row, 120);
    assert_eq!(right_edge(row_with("range")), "CPA");
    assert_eq!(right_edge(row_with("🚢")), " kn", "{}", screen.contents());
    assert!((1..30).all(|row| "│├".contains(screen.cell(row, 79).unwrap().contents())));
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    let options = ["--set", r#"name="a\u001b]0;b\u0007""#, "--set", r#"target.name="c\u009b2J\u0008""#];
    let session = tour(Launch::run("chase.toml", &options));
    let output = String::from_utf8(session.output.clone()).unwrap();
    assert!(output.contains("a?]0;b?") && output.contains("c?2J?"));
    assert!(!output.contains("\x1b]") && !output.contains(['\x07', '\x08', '\u{9b}']));
}

#[test]
fn nothing_is_drawn_while_nothing_changes() {
    let mut session = paused(Launch::run("demo", &[]));
    while session.read_for(SHORT_WAIT * 2) > 0 {}
    let ticks = |session: &Session| CPU_TICKS.map(|field| count(session, field)).iter().sum::<u64>();
    let before = ticks(&session);
    assert_eq!(session.read_for(Duration::from_secs(1)), 0);
    assert!(ticks(&session) - before <= 2, "a tick is a hundredth of a second");
}

#[test]
fn a_line_that_leaves_the_view_is_drawn_to_its_edge() {
    let mut session = Launch::run("chase.toml", &["--ascii"]).open();
    session.press("f+++++");
    session.read_until("the path to cross the top of the chart", |session| {
        let top_row = session.screen().contents_between(1, 0, 1, 79);
        session.shows("follow own") && top_row.contains('*')
    });
}

#[test]
fn real_time_takes_at_most_ten_kilobytes_a_second() {
    const PERIOD: Duration = Duration::from_secs(3);
    let measure = |keys| {
        let mut session = Launch::run("demo", &[]).open();
        session.press(keys);
        session.read_for(SHORT_WAIT * 2);
        let rate = session.read_for(PERIOD) as f64 / PERIOD.as_secs_f64();
        println!("{rate:.0} bytes a second after {keys:?}");
        assert!(rate > 0.0 && rate <= 10_000.0, "{rate}");
    };
    thread::scope(|scope| {
        scope.spawn(|| measure(""));
        // Close in with every layer on, the chart changes most.
        measure("14f++++++++++");
    });
}
