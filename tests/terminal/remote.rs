//! A served mission and its consoles.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::time::Duration;

use rustix::process::Signal;

use crate::folder::WorkFolder;
use crate::pty::{CONSORT, Session};
use crate::{EXIT_LIMIT, SHORT_WAIT};

const HELLO: &[u8] = b"{\"hello\":{\"protocol\":1,\"is_read_only\":false}}\n";

#[test]
fn one_console_has_control_and_can_hand_it_over_and_stop_the_mission() {
    let folder = WorkFolder::new();
    let mut server = folder.serve(&["chase.toml", "--log", "r.mcap"]);
    assert_eq!(fs::metadata(folder.path("socket")).unwrap().permissions().mode() & 0o777, 0o600);
    let [mut first, mut second] = [(); 2].map(|()| folder.attach(&[]).open());
    first.expect("#1 IN CONTROL +1");
    second.press(" ");
    second.expect("does not have control");
    first.press(" ");
    second.expect("PAUSED · #2 watching #1");

    second.press("m");
    first.expect("Console #2 asks for control");
    first.press("m");
    second.expect("#2 IN CONTROL");
    first.press("q");
    first.expect("detached from Chase");
    assert_eq!(first.exit_within(EXIT_LIMIT), 0);

    second.press("Xn ");
    second.read_until("running", |session| !session.shows("PAUSED"));
    second.press("Xy");
    second.expect("ENDED: aborted");
    assert_eq!(server.exit_status(), Some(1));
    assert!(!Path::new(&folder.path("socket")).exists());
    folder.assert_whole("r.mcap");
    assert!(folder.exported("r.mcap", "r.log").contains("console 2 has control"));
}

#[test]
fn a_late_console_sees_what_an_early_one_does_and_shares_its_acknowledgements() {
    let folder = WorkFolder::new();
    let fault = "event=[{ at_s = 130, command = 'fault position-lost' }]";
    let _server = folder.serve(&["fleet", "--speed", "32", "--no-log", "--set", fault]);
    let mut early = folder.attach(&[]).open();
    early.expect("[a] acknowledge");
    early.press(" ");
    early.expect("PAUSED");
    let [mut late, mut onlooker] =
        [[].as_slice(), &["--read-only"]].map(|options| folder.attach(options).open());
    late.expect("!! ALARM");
    onlooker.press("a");
    onlooker.expect("is read-only");
    late.press("a");
    early.expect("acknowledged: ");
    onlooker.read_until("quiet", |session| !session.shows("!! ALARM"));

    let rows = |session: &Session, first, count| {
        session
            .screen()
            .rows(0, 78.try_into().unwrap())
            .skip(first)
            .take(count)
            .map(|row| row.trim_end().to_string())
            .collect::<String>()
    };
    let [early_log, late_log] = [&mut early, &mut late].map(|session| {
        session.expect("acknowledged: ");
        session.press("\x1b[5~\x1b[5~");
        session.expect("6 newer below");
        session.read_for(SHORT_WAIT);
        rows(session, 33, 6)
    });
    assert_eq!(early_log, late_log);
    let with_trails = rows(&late, 1, 30);
    assert!(with_trails.contains('█'));
    late.press("5");
    late.read_until("the trails to go", |session| rows(session, 1, 30) != with_trails);
}

#[test]
fn a_console_says_when_its_picture_is_stale_and_comes_back_by_itself() {
    let folder = WorkFolder::new();
    let mut server = folder.serve(&["chase.toml", "--no-log"]);
    let mut console = folder.attach(&[]).open();
    server.signal(Signal::STOP);
    console.expect("STALE for 00:0");
    console.press(" ");
    server.signal(Signal::CONT);
    console.expect("1× · #1 IN CONTROL");

    server.signal(Signal::KILL);
    server.exit_status();
    console.expect("Reconnecting");
    let _server = folder.serve(&["deck-lane", "--no-log"]);
    console.read_until("the new mission", |session| session.shows("arrived") && session.shows("IN CONTROL"));
}

#[test]
fn clients_that_stop_reading_or_send_rubbish_disturb_nobody() {
    let folder = WorkFolder::new();
    let crowd = "scatter=[{kind='fishing', count=300, corners=[{east_m=5000, north_m=0}, {east_m=9000, north_m=4000}]}]";
    let mut server = folder.serve(&[
        "chase.toml",
        "--speed",
        "32",
        "--log",
        "r.mcap",
        "--set",
        crowd,
        "--set",
        "sensor.interval_s=2",
    ]);
    let mut console = folder.attach(&[]).open();
    let client = |sent: &[u8]| {
        let mut stream = UnixStream::connect(folder.path("socket")).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        stream.write_all(sent).ok();
        stream
    };
    let _deaf =
        [client(HELLO), client(b""), client(&[HELLO, &b"{\"command\":\"stop\"}\n".repeat(1000)].concat())];
    for rubbish in
        [b"\xff\x00\x1b[2J\n".as_slice(), &[b'['; 100_000], &[HELLO, b"{\"command\":7}\n"].concat()]
    {
        let closed = client(rubbish).read_to_end(&mut Vec::new());
        assert!(closed.map_or_else(|error| error.kind() == std::io::ErrorKind::ConnectionReset, |_| true));
    }
    // By then the sockets of the clients that do not read have long been full.
    console.read_until("four minutes of the mission", |session| session.seconds() > 240);
    assert!(console.shows("#1 IN CONTROL"));
    server.signal(Signal::TERM);
    assert_eq!(server.exit_status(), Some(1));
    folder.assert_whole("r.mcap");
}

#[test]
fn a_socket_in_use_and_other_files_are_left_alone() {
    let folder = WorkFolder::new();
    let refusal = |arguments: &[&str]| {
        let output = folder.command(CONSORT, arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(refusal(&["attach", "--socket", "socket"]).contains("no mission is served there"));
    let server = folder.serve(&["chase.toml", "--no-log"]);
    server.signal(Signal::HUP);
    assert!(refusal(&["serve", "chase.toml", "--socket", "socket"]).contains("already served"));
    assert!(refusal(&["serve", "chase.toml", "--socket", "chase.toml"]).contains("not a socket"));
    assert!(!Path::new(&folder.path("logs")).exists());
    folder.attach(&[]).open().expect("IN CONTROL");
}
