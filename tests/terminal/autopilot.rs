//! Steers a mock vessel that receives nothing from consort except APB sentences.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use glam::DVec2;
use serde_json::json;

use crate::folder::{WorkFolder, free_port};
use crate::nmea::{self, place};
use crate::pty::{Launch, Session};
use crate::{EXIT_LIMIT, SHORT_WAIT};

/// The mock vessel's time runs this many times faster than real time.
const TIME_FACTOR: u32 = 3;
const SPEED: f64 = 8.0;
const ISLAND: (DVec2, f64) = (DVec2::new(10.0, 450.0), 100.0);
const WAYPOINT: DVec2 = DVec2::new(0.0, 800.0);

#[derive(Default)]
struct MockVessel {
    track: Vec<DVec2>,
    has_lost_fix: bool,
    heading_to_steer: Option<f64>,
    heard: Vec<String>,
}

/// Starts a mock vessel that heads north at the island. Her autopilot is slow, and her model is not one of consort's.
fn vessel() -> (Arc<Mutex<MockVessel>>, [String; 2]) {
    let [instruments, pilot] = [(); 2].map(|()| TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap());
    let addresses =
        [&instruments, &pilot].map(|listener| format!("tcp://{}", listener.local_addr().unwrap()));
    let aboard = Arc::<Mutex<MockVessel>>::default();
    let (sailing, listening) = (aboard.clone(), aboard.clone());
    thread::spawn(move || {
        for line in BufReader::new(pilot.accept().unwrap().0).lines().map_while(Result::ok) {
            let mut aboard = listening.lock().unwrap();
            aboard.heading_to_steer = nmea::heading_to_steer(&line).or(aboard.heading_to_steer);
            aboard.heard.push(line);
        }
    });
    thread::spawn(move || {
        let (mut stream, began) = (instruments.accept().unwrap().0, Instant::now());
        let (mut position, mut heading, mut turn_rate) = (DVec2::ZERO, 0.0_f64, 0.0);
        for second in 0..300 {
            thread::sleep((Duration::from_secs(second.into()) / TIME_FACTOR).saturating_sub(began.elapsed()));
            let mut aboard = sailing.lock().unwrap();
            let error =
                (aboard.heading_to_steer.unwrap_or(heading) - heading + 180.0).rem_euclid(360.0) - 180.0;
            turn_rate += ((0.25 * error).clamp(-8.0, 8.0) - turn_rate) / 2.0;
            heading += turn_rate;
            position += SPEED * DVec2::from(heading.to_radians().sin_cos());
            aboard.track.push(position);
            let status = if aboard.has_lost_fix { 'V' } else { 'A' };
            if stream.write_all(nmea::rmc(second, status, position, heading, SPEED).as_bytes()).is_err() {
                return;
            }
        }
    });
    (aboard, addresses)
}

fn passage(folder: &WorkFolder, [source, pilot]: &[String; 2]) -> Session {
    let lon_lat = |position| place(position).into_iter().rev().collect::<Vec<_>>();
    let shore = (0..=24).map(|corner| {
        lon_lat(ISLAND.0 + ISLAND.1 * DVec2::from_angle(f64::from(corner % 24 * 15).to_radians()))
    });
    let bbox = [lon_lat(DVec2::splat(-900.0)), lon_lat(DVec2::splat(1500.0))].concat();
    let island = json!({ "type": "Polygon", "coordinates": [Vec::from_iter(shore)] });
    let chart = json!({ "type": "FeatureCollection", "bbox": bbox, "features": [{ "type": "Feature", "properties": {}, "geometry": island }] });
    fs::write(folder.path("island.geojson"), chart.to_string()).unwrap();
    let [lat, lon] = place(WAYPOINT);
    let mission = format!(
        "chart.file = 'island.geojson'\nown = {{ model = 'kinematic', speed_mps = {SPEED} }}\n\
         transit.waypoints = [{{ lat = {lat}, lon = {lon} }}]"
    );
    fs::write(folder.path("m.toml"), mission).unwrap();
    let (mission, log, haste) = (folder.path("m.toml"), folder.path("r.mcap"), TIME_FACTOR.to_string());
    let mut session = Launch::new(&[
        "run",
        &mission,
        "--source",
        source,
        "--autopilot",
        pilot,
        "--speed",
        &haste,
        "--log",
        &log,
    ])
    .open();
    session.expect("STEER ");
    session
}

/// Returns the first steering sentences that the mock vessel receives on her way round the island.
pub fn some_orders() -> String {
    let (folder, (aboard, addresses)) = (WorkFolder::new(), vessel());
    let mut session = passage(&folder, &addresses);
    session.press("ey");
    session.read_until("orders", |_| aboard.lock().unwrap().heard.len() >= 45);
    aboard.lock().unwrap().heard[..45].join("\n")
}

#[test]
fn a_vessel_that_hears_only_apb_sails_round_an_island() {
    let (folder, (aboard, addresses)) = (WorkFolder::new(), vessel());
    let mut session = passage(&folder, &addresses);
    session.press("ey");
    session.expect("AUTOPILOT ARMED");
    for time in ["T+00:45", "T+01:30", "ENDED"] {
        session.read_until(time, |session| session.shows(time) || session.shows("ENDED"));
    }
    assert!(session.shows("ENDED: success"), "{}", folder.exported("r.mcap", "r.log"));
    session.expect("!! ALARM AUTOPILOT DISARMED, take the helm: she has arrived");
    session.press("q");
    assert_eq!(session.exit_within(EXIT_LIMIT), 0);

    let aboard = aboard.lock().unwrap();
    let least =
        |to: DVec2| aboard.track.iter().map(|position| position.distance(to)).fold(f64::MAX, f64::min);
    println!(
        "nearest to the shore: {:.0} m; to the waypoint: {:.0} m",
        least(ISLAND.0) - ISLAND.1,
        least(WAYPOINT)
    );
    assert!(least(ISLAND.0) > ISLAND.1 + 25.0 && least(WAYPOINT) < 55.0);
    assert!(aboard.heard.len() <= 3 * aboard.track.len(), "more than one order a second");
    folder.consort(&["verify", "r.mcap"]);
}

#[test]
fn nothing_is_sent_until_it_is_armed_nor_after_the_fix_is_lost() {
    let (folder, (aboard, addresses)) = (WorkFolder::new(), vessel());
    let mut session = passage(&folder, &addresses);
    let heard = || aboard.lock().unwrap().heard.len();
    session.press("en");
    session.read_for(3 * SHORT_WAIT);
    assert_eq!(heard(), 0);
    session.press("ey");
    session.read_until("an order", |_| heard() > 0);

    aboard.lock().unwrap().has_lost_fix = true;
    session.expect("!! ALARM AUTOPILOT DISARMED, take the helm: own ship has no fix");
    session.press("ey");
    session.expect("autopilot not armed: own ship has no fix");
    let before = heard();
    aboard.lock().unwrap().has_lost_fix = false;
    session.expect("STEER ");
    session.read_for(5 * SHORT_WAIT);
    assert_eq!(heard(), before);
    assert!(!session.shows("AUTOPILOT ARMED") && session.shows("!! ALARM AUTOPILOT DISARMED"));
}

#[test]
fn the_autopilot_cannot_be_armed_without_a_safe_plan() {
    let (_aboard, [source, pilot]) = vessel();
    let mut session = Launch::new(&["run", "--source", &source, "--autopilot", &pilot, "--no-log"]).open();
    session.expect("course 000°  15.6 kn");
    session.press("ey");
    session.expect("not armed: there is no safe plan: the mission has no goal");
}

#[test]
fn one_key_cannot_quit_a_console_whose_autopilot_is_armed() {
    let (folder, (_aboard, addresses)) = (WorkFolder::new(), vessel());
    let mut session = passage(&folder, &addresses);
    session.press("ey");
    session.expect("AUTOPILOT ARMED");
    session.press("\x1a");
    session.expect("Not suspended: the autopilot is armed");
    session.press("q");
    session.expect("y quits");
    session.press("y");
    session.expect("warning: AUTOPILOT DISARMED");
    assert_eq!(session.exit_within(EXIT_LIMIT), crate::FAILED);
}

#[test]
fn a_second_client_cannot_hide_the_loss_of_the_pilot() {
    let port = free_port();
    let [source, pilot] = [format!("udp://:{}", free_port()), format!("listen://:{port}")];
    let mut session = Launch::new(&["run", "--source", &source, "--autopilot", &pilot, "--no-log"]).open();
    session.expect("nobody has connected");
    let [first, mut second] = [(); 2].map(|()| TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap());
    second.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
    assert_eq!(second.read(&mut [0]).unwrap(), 0);
    session.read_until("the pilot", |session| !session.shows("nobody has connected"));
    drop(first);
    session.expect("nobody has connected");
}
