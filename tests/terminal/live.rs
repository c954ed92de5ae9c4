//! Live sources of each kind, and the simulator as one.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream, UdpSocket};
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use glam::DVec2;
use portable_pty::{PtySize, native_pty_system};
use rustix::process::Signal;

use crate::folder::{Daemon, WorkFolder, free_port};
use crate::pty::{CONSORT, Launch, Session};
use crate::{EXIT_LIMIT, FAILED, ais, nmea};

pub fn quirk(name: &str) -> String {
    format!("{}/tests/quirks/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn watch(source: &str, options: &[&str]) -> Session {
    Launch::new(&[&["run", "--source", source], options].concat()).open()
}

#[test]
fn a_tcp_source_is_awaited_read_in_any_pieces_and_found_again() {
    let (folder, port) = (WorkFolder::new(), free_port());
    let mut session = watch(&format!("tcp://:{port}"), &["--log", &folder.path("r.mcap")]);
    session.expect("! Connection refused");
    assert!(session.shows("LIVE · T+00:00") && session.shows("no position yet"));

    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).unwrap();
    let mut stream = listener.accept().unwrap().0;
    let pieces: Vec<String> =
        serde_json::from_str(&fs::read_to_string(quirk("tcp-chunks.json")).unwrap()).unwrap();
    for piece in pieces {
        stream.write_all(piece.as_bytes()).unwrap();
        session.read_for(Duration::from_millis(20));
    }
    for shown in ["50°00.00'N 004°00.00'W", "235000001", "235000002", "1 bad"] {
        session.expect(shown);
    }
    session.press(" ");
    session.expect("A live mission keeps real time");
    session.press(":restart\r");
    session.expect("A live mission cannot go back to its start");

    drop((stream, listener));
    session.expect("!! ALARM source tcp://");
    session.expect("!! NO FIX");
    let mut stream = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).unwrap().accept().unwrap().0;
    stream.write_all(nmea::rmc(30, 'A', DVec2::ZERO, 77.0, 3.0).as_bytes()).unwrap();
    session.expect("course 077°");
    session.press("q");
    assert_eq!(session.exit_within(EXIT_LIMIT), FAILED);
    folder.consort(&["verify", "r.mcap"]);
    assert!(folder.exported("r.mcap", "t.csv").contains(",235000002,50."));
}

#[test]
fn a_datagram_needs_no_last_line_end() {
    let port = free_port();
    let mut session = watch(&format!("udp://:{port}"), &["--no-log"]);
    session.expect("nothing yet");
    // With no address named it listens on loopback alone.
    assert!(fs::read_to_string("/proc/net/udp").unwrap().contains(&format!("0100007F:{port:04X}")));
    let sender = UdpSocket::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    sender.send_to(&fs::read(quirk("udp-datagram.nmea")).unwrap(), (Ipv4Addr::LOCALHOST, port)).unwrap();
    for shown in ["50°00.00'N", "235000001", "235000002", "0 bad"] {
        session.expect(shown);
    }
}

#[test]
fn a_pseudo_terminal_serves_as_a_serial_port_both_ways() {
    let port = native_pty_system().openpty(PtySize::default()).unwrap().master;
    let name = format!("serial:{}@38400", port.tty_name().unwrap().display());
    let (mut writer, reader) = (port.take_writer().unwrap(), port.try_clone_reader().unwrap());
    let east = "transit.waypoints=[{east_m=3000, north_m=0}]";
    let mut session = watch(
        &name,
        &[
            "--no-log",
            "--autopilot",
            &name,
            "--set",
            east,
            "--set",
            "autopilot.bearings='magnetic'",
            "--set",
            "autopilot.variation_deg=-10",
        ],
    );
    session.expect("nothing yet");
    std::thread::spawn(move || {
        for second in 0..40 {
            writer.write_all(nmea::rmc(second, 'A', DVec2::X * f64::from(second), 90.0, 4.0).as_bytes()).ok();
            std::thread::sleep(Duration::from_millis(250));
        }
    });
    session.expect("STEER 090°");
    session.press("ey");
    session.expect("AUTOPILOT ARMED");
    let order = BufReader::new(reader).lines().next().unwrap().unwrap();
    assert!(order.starts_with("$ECAPB,A,A,0.000,") && order.contains(",100.0,M,100.0,M,A*"), "{order}");
}

#[test]
fn one_consort_can_follow_a_ship_that_another_simulates() {
    let (folder, port) = (WorkFolder::new(), free_port());
    let emit = format!("listen://:{port}");
    let mut bench = folder
        .command(CONSORT, &["run", "paper-1", "--headless", "--no-log", "--emit", &emit, "--speed", "4"]);
    let _bench = Daemon::start(&mut bench, || TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_ok());
    let follow =
        ["--set", "target.mmsi=199000000", "--set", "station.range_m=400", "--set", "own.model='patrol'"];
    let mut server = folder.serve(
        &[&["--source", &format!("tcp://:{port}"), "--speed", "4", "--log", "r.mcap"], &follow[..]].concat(),
    );
    let mut session = folder.attach(&[]).open();
    for shown in ["LIVE", "30°42.", "STEER ", "TARGET"] {
        session.expect(shown);
    }
    session.press("Xy");
    session.expect("ENDED");
    session.expect("closed: the mission has ended");
    assert_eq!(server.exit_status(), Some(1));
    folder.consort(&["verify", "r.mcap"]);

    // The recording of a live mission can be taken over, and the new recording verifies too.
    let mut session =
        Launch::new(&["replay", &folder.path("r.mcap"), "--log", &folder.path("again.mcap")]).open();
    session.press("\x1b[F,,s");
    session.expect("taken over from a replay");
    session.expect("rudder ");
    session.press(":restart\r");
    session.expect("not restarted: that would open");
    session.press("q");
    assert_eq!(session.exit_within(EXIT_LIMIT), FAILED);
    folder.consort(&["verify", "again.mcap"]);
}

#[test]
#[ignore = "needs Debian's gpsd and gpsd-clients, and the real data"]
fn gpsd_fed_by_gpsfake_gives_own_ship_and_the_traffic() {
    let (folder, port) = (WorkFolder::new(), free_port());
    let log = Path::new(&std::env::var_os("CONSORT_TEST_DATA").unwrap())
        .join("tracks/nmea/san-francisco-2008.nmea");
    let start = String::from_iter(fs::read_to_string(log).unwrap().split_inclusive('\n').take(6000));
    fs::write(folder.path("start.nmea"), start).unwrap();
    let mut gpsfake = folder.command(
        "/usr/bin/python3",
        &["/usr/bin/gpsfake", "-1", "-q", "-c", "0.005", "-P", &port.to_string(), "start.nmea"],
    );
    let mut gpsfake = Daemon::start(&mut gpsfake, || TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_ok());
    let mut session = watch(&format!("gpsd://:{port}"), &["--log", &folder.path("r.mcap")]);
    session.expect("37°48.");
    session.read_until("the traffic", |session| session.seconds() >= 8);
    session.expect(" 0 bad");
    session.press("q");
    assert_eq!(session.exit_within(EXIT_LIMIT), FAILED);
    // An interrupt makes gpsfake stop its gpsd.
    gpsfake.signal(Signal::INT);
    gpsfake.exit_status();
    folder.consort(&["verify", "r.mcap"]);
    assert!(folder.exported("r.mcap", "t.geojson").matches("\"contact\"").count() > 20);
}

#[test]
#[ignore = "needs Python with the packages of .ci/requirements.txt"]
fn pynmea2_and_pyais_read_what_is_emitted() {
    let (folder, listener) = (WorkFolder::new(), TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap());
    let emit = format!("tcp://{}", listener.local_addr().unwrap());
    let name = "contact.0.name='Tromsø*,$!\\ fisher with a long name'";
    let arguments = [
        "run",
        "demo",
        "--json",
        "--no-log",
        "--track",
        "t.csv",
        "--speed",
        "20",
        "--set",
        "duration_s=70",
        "--set",
        name,
        "--emit",
        &emit,
    ];
    let mut run =
        folder.command(CONSORT, &arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    std::io::copy(
        &mut listener.accept().unwrap().0,
        &mut fs::File::create(folder.path("emitted.nmea")).unwrap(),
    )
    .unwrap();
    run.wait().unwrap();
    fs::write(folder.path("steering.nmea"), crate::autopilot::some_orders()).unwrap();
    let check = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/terminal/live.py");
    assert!(folder.command("python3", &[check]).status().unwrap().success());
}

#[test]
fn a_live_ship_whose_antenna_is_aft_is_passed_clear_of_her_real_bow() {
    let port = free_port();
    let mission = format!(
        "live.sources = ['udp://:{port}']
        own = {{ live = false, model = 'kinematic', speed_mps = 30, position = {{ lat = 49.997, lon = -3.9966 }} }}
        transit.waypoints = [{{ lat = 50.002, lon = -3.9966 }}]"
    );
    let folder = WorkFolder::new();
    fs::write(folder.path("m.toml"), mission).unwrap();
    let mut session = Launch::new(&["run", &folder.path("m.toml"), "--log", &folder.path("r.mcap")]).open();
    session.expect("nothing yet");
    // The size comes after the position, and the next position is three minutes away.
    let sender = UdpSocket::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    sender.send_to(ais::anchored_tanker(Some(90)).as_bytes(), (Ipv4Addr::LOCALHOST, port)).unwrap();
    session.expect("tanker");
    // One wait is not long enough for the whole passage.
    session.expect("T+00:25");
    session.expect("ARRIVED");
    session.press("q");
    session.exit_within(EXIT_LIMIT);
    folder.consort(&["verify", "r.mcap"]);

    // The straight course runs 244 m east of the antenna, and the bow is at 270 m.
    let track = folder.exported("r.mcap", "t.csv");
    let own = track.lines().map(|line| Vec::from_iter(line.split(','))).filter(|row| row[1] == "own");
    let places = own.map(|row| [row[2], row[3]].map(|degrees| degrees.parse::<f64>().unwrap()));
    let [north, east] = nmea::place(DVec2::new(285.0, 25.0));
    let abreast = Vec::from_iter(places.filter(|[lat, _]| (lat - 50.0).abs() < north - 50.0));
    assert!(!abreast.is_empty() && abreast.iter().all(|&[_, lon]| lon > east), "{abreast:?}");
}
