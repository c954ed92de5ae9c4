//! Missions whose traffic, target or own ship come from a track file.

use geo::{Distance, Geodesic, Point};

use crate::harness::{MissionRun, Scratch, mission, real_data};

/// Own ship heads north at 10 kn for ten minutes, towards MEETER. ANCHORED lies a mile to the east.
fn meeting() -> String {
    let rows = (0..=60).map(|count| {
        let (time, run) =
            (format!("2024-06-15T12:{:02}:{}0", count / 6, count % 6), f64::from(count) / 2160.0);
        format!(
            "{time},own,{},-4,10,0\n{time},MEETER,{},-4.0002,10,180\n{time},ANCHORED,50.02,-3.974,0,0\n",
            50.0 + run,
            50.04 - run
        )
    });
    String::from_iter(["time,name,lat,lon,sog,cog\n".into()].into_iter().chain(rows))
}

#[test]
fn a_real_ship_that_lies_alongside_one_vessel_is_still_measured_from_the_rest() {
    let rows = "time,lat,lon\n2024-06-15T12:00:00,50,-4\n2024-06-15T12:00:05,50,-4\n";
    let contact =
        |east| format!("[[contact]]\nposition = {{ east_m = {east}, north_m = 0 }}\nradius_m = 30\n");
    let scratch =
        mission(format!("own.track.file = 'a.csv'\n{}{}", contact(20), contact(10))).with("a.csv", rows);
    assert_eq!(scratch.summary("m.toml", &[])["least_contact_distance_m"], 10.0);
}

#[test]
fn a_recorded_own_ship_keeps_to_her_track_and_is_advised() {
    let scratch = mission("own.track.file = 'a.csv'\ntraffic.file = 'a.csv'").with("a.csv", meeting());
    let sailed = scratch.sail("m.toml", &[]);
    sailed.assert_outcome("success");
    assert_eq!(sailed.summary["sim_time_s"], 600.0);
    assert!(
        sailed.of("own").all(|row| (row.lon + 4.0).abs() < 1e-7) && sailed.least_distance_to("MEETER") < 20.0
    );
    for line in ["risk of collision with MEETER: head-on", "to starboard", "ALARM   MEETER: CPA"] {
        assert!(sailed.log.contains(line), "{}", sailed.log);
    }
    assert!(!sailed.log.contains("ANCHORED"));
    // The recorded ship does not steer for this goal. Even so, a new plan must not be made every second.
    let elsewhere = scratch.sail("m.toml", &["transit.waypoints=[{lat=50.0, lon=-4.1}]"]);
    assert!(
        (5..=60).contains(&elsewhere.assert_outcome("timeout").summary["replans"].as_u64().unwrap()),
        "{}",
        elsewhere.log
    );
    scratch.consort(&["run", "m.toml", "--headless", "--log", "r.mcap"]);
    assert!(scratch.consort(&["verify", "r.mcap"]).status.success());
}

#[test]
fn a_simulated_own_ship_avoids_the_traffic_from_the_start_time_on() {
    let text = "start_time = 2024-06-15T12:02:00Z\ntraffic.file = 'a.csv'\n\
                own = { model = 'boat', position = { lat = 50.0, lon = -4.0 } }\n\
                transit.waypoints = [{ lat = 50.035, lon = -4.0 }]";
    let sailed = mission(text).with("a.csv", meeting()).sail("m.toml", &[]);
    sailed.assert_outcome("success");
    assert!((sailed.of("MEETER").next().unwrap().lat - (50.04 - 12.0 / 2160.0)).abs() < 1e-6);
    assert!(
        sailed.least_distance_to("MEETER") > 60.0 && sailed.log.contains("MEETER blocks"),
        "{}",
        sailed.log
    );
}

#[test]
fn links_that_make_no_sense_are_refused_by_name() {
    for (options, cause) in [
        (["--autopilot", "udp://:9"].as_slice(), "autopilot: it may steer only by own ship's live position"),
        (&["--source", "listen://:9"], "live.sources.0: listen:// is for outputs"),
        (&["--source", "10110"], "expected tcp://HOST:PORT"),
        (&["--set", "own.live=true"], "needs a source"),
        (&["--set", "target={mmsi=1}"], "target.mmsi: it names a live vessel"),
        (
            &["--source", "udp://:9", "--autopilot", "udp://:9", "--set", "autopilot.bearings='magnetic'"],
            "variation_deg",
        ),
    ] {
        let refusal = Scratch::new().refusal(&[&["run", "paper-1", "--headless"], options].concat());
        assert!(refusal.contains(cause), "{refusal}");
    }
}

/// The 10th, 50th and 90th percentiles of the distance between `follower` and the target, from `since` on.
fn spread(sailed: &MissionRun, follower: &str, since: f64) -> [f64; 3] {
    let target: Vec<_> = sailed.of("target").collect();
    let range = |row: &crate::harness::Row| {
        let target = target[(2.0 * row.t_s) as usize];
        Geodesic.distance(Point::new(row.lon, row.lat), Point::new(target.lon, target.lat))
    };
    let mut ranges: Vec<_> = sailed.of(follower).filter(|row| row.t_s >= since).map(range).collect();
    ranges.sort_by(f64::total_cmp);
    [1, 5, 9].map(|tenths| ranges[ranges.len() * tenths / 10])
}

#[test]
#[ignore = "needs the real data"]
fn an_escort_keeps_station_astern_of_a_real_ship_through_her_turns() {
    let [log, land] = ["nmea/san-francisco-2008.nmea", "land/san-francisco.geojson"]
        .map(|file| real_data(&format!("tracks/{file}")));
    let text = format!(
        "chart.file = {land:?}\nown = {{ model = 'boat', position = {{ lat = 37.822, lon = -122.48 }}, clearance_m = 50 }}\n\
         target = {{ radius_m = 25, track = {{ file = {log:?}, mmsi = 367134000 }} }}\nstation = {{ range_m = 150, bearing_deg = 180 }}"
    );
    let scratch = mission(text);
    let escorted = scratch.sail("m.toml", &[]);
    let since = escorted.assert_outcome("success").summary["time_to_station_s"].as_f64().unwrap();
    let ours = spread(&escorted, "own", since);

    // The real tug holds this station, so the tug is measured in a run in which the tug is own ship.
    let watched = scratch
        .sail("m.toml", &[&format!("own={{ track.file = {log:?} }}"), &format!("traffic.file={log:?}")]);
    assert!(watched.summary["warnings"].to_string().contains("on the chart's land"));
    let tug = spread(&watched, "DELTA DEANNA", since);
    println!(
        "on station from {since} s, for {} of {} s",
        escorted.summary["time_on_station_s"], escorted.summary["sim_time_s"]
    );
    println!("metres astern, 10th, 50th and 90th percentiles: escort {ours:.0?}, tug {tug:.0?}");
    assert!(since < 300.0 && ours[0] > 130.0 && ours[2] < 170.0);
}
