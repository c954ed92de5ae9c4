//! Bad missions get exit status 2 and a message that names the place and the cause.

use crate::harness::{Scratch, mission};

const GOOD: &str =
    "[own]\nposition = { east_m = 0, north_m = 0 }\n[transit]\nwaypoints = [{ east_m = 900, north_m = 0 }]\n";

#[track_caller]
fn assert_refused(scratch: &Scratch, args: &[&str], message: &str) {
    let output = scratch.consort(args);
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains(message), "{said}");
    assert!(!said.contains('\x1b') && output.stdout.is_empty());
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn a_fault_in_the_file_is_given_with_its_line() {
    for (text, message) in [
        (
            GOOD.replace("[own]", "[own]\nheadng_deg = 3"),
            "m.toml:2: own.headng_deg: unknown key; did you mean heading_deg?",
        ),
        (GOOD.replace("900", "'far'"), "m.toml:4: transit.waypoints.0.east_m: expected a number"),
        (GOOD.replace("[transit]", "[transit"), "m.toml:3: not valid TOML"),
        (
            GOOD.replace("[own]", "[own]\nspeed_kn = 9\nspeed_mps = 4"),
            "m.toml:2: own.speed_kn: give speed_mps or speed_kn",
        ),
        (format!("\"\\u001b[2J\" = 1\n{GOOD}"), "?[2J: unknown key"),
        (format!("chart.file = 'none.geojson'\n{GOOD}"), "m.toml:1: chart.file: none.geojson: No such file"),
        (String::new(), "own is missing"),
    ] {
        assert_refused(&mission(text), &["check", "m.toml"], message);
    }
}

#[test]
fn a_bad_setting_is_refused_by_every_command() {
    for (setting, message) in [
        ("own.position={ lat = 30.72, lon = 122.78 }", "own.position: own ship starts on land"),
        ("own.position.lon=122.9", "starts off the chart"),
        ("own.speed_mps=nan", "own.speed_mps: expected a number"),
        ("sensor.interval_s=-1", "sensor.interval_s: expected a number"),
        ("sensor.kind=sonar", "expected \"ais\" or \"radar\""),
        ("target.beam_m=30", "target.beam_m: a hull needs length_m too"),
        ("own.beam_m=60", "own.beam_m: expected a number"),
        ("own.model_error=1", "own.model_error: expected a number"),
        ("scatter=[{ kind = 'rock', count = 99999 }]", "10000 contacts in all"),
        ("scatter=[{ kind = 'crossing', count = 1 }]", "need a [transit]"),
        (
            "scatter=[{ kind = 'rock', count = 1, corners = [{ lat = 30.72, lon = 122.78 }, { lat = 30.72, lon = 122.78 }] }]",
            "no room for them",
        ),
        ("duration_s=-1", "duration_s: expected a number"),
        ("own.model=sloop", "expected \"kinematic\" or \"patrol\""),
        ("chart.cell_m=0.5", "chart.cell_m: cells of 0.5 m are too fine"),
        ("chart.bounds=[-180, -90, 180, 90]", "give smaller chart.bounds"),
        ("station.range_m=20", "station.range_m: too close"),
        ("name.first=x", "--set name.first"),
    ] {
        for command in [&["check"][..], &["plan", "--json"], &["run", "--headless"]] {
            assert_refused(&Scratch::new(), &[command, &["paper-1", "--set", setting]].concat(), message);
        }
    }
}

#[test]
fn nothing_is_scattered_among_contacts_and_traffic_that_are_already_too_many() {
    let contacts = "[[contact]]\nposition = { east_m = 0, north_m = 900 }\n".repeat(10_000);
    let text =
        format!("traffic.file = 'a.csv'\nscatter = [{{ kind = 'crossing', count = 1 }}]\n{GOOD}{contacts}");
    let scratch = mission(text).with("a.csv", "mmsi,time,lat,lon\n235000001,2024-06-15T12:00:00,50,-4\n");
    assert_refused(&scratch, &["check", "m.toml"], "10000 contacts in all");
}

#[test]
fn links_that_would_mislead_are_refused_before_any_is_opened() {
    for (options, message) in [
        (&["--autopilot", "serial:absent", "--speed", "0.5"][..], "--speed may not be below 1"),
        (&["--emit", "serial:absent"], "it sends a simulated own ship; set own.live = false"),
    ] {
        let watch = ["run", "--headless", "--no-log", "--source", "serial:absent"];
        assert_refused(&Scratch::new(), &[&watch, options].concat(), message);
    }
}

#[test]
fn a_track_file_spoils_neither_the_mission_nor_its_recording() {
    let (scratch, run) = (mission(GOOD), ["run", "m.toml", "--headless"]);
    assert_refused(
        &scratch,
        &[&run[..], &["--no-log", "--track", "./m.toml"]].concat(),
        "it is the mission itself",
    );
    assert_refused(
        &scratch,
        &[&run[..], &["--log", "r", "--track", "./r"]].concat(),
        "both --log and --track",
    );
}

#[test]
fn a_bad_chart_or_track_is_named() {
    let chart = |text| mission(format!("chart.file = 'c.geojson'\n{GOOD}")).with("c.geojson", text);
    assert_refused(&chart("{\"type\": \n"), &["check", "m.toml"], "c.geojson: not GeoJSON");
    assert_refused(
        &chart(r#"{"type":"Point","coordinates":[500000,6000000]}"#),
        &["check", "m.toml"],
        "export the chart in WGS84",
    );
    assert_refused(
        &Scratch::new(),
        &["check", "new-york", "--set", "target.track.mmsi=5"],
        "vessel 5 has no position report",
    );
    assert_refused(&Scratch::new(), &["check", "nowhere"], "the bundled missions are demo");
    assert_refused(&Scratch::new(), &["check", "dmeo"], "did you mean the bundled mission demo?");
    assert_refused(&Scratch::new().with("m.toml", "seed = 1"), &["inspect", "m.toml"], "use `consort check`");
}

#[test]
fn a_mission_saved_on_windows_runs_like_a_clean_one() {
    let (crlf, clean) = (GOOD.replace('\n', "\r\n"), mission(GOOD).sail("m.toml", &[]).rows);
    let marked = format!("\u{feff}{crlf}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    for saved in
        [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), marked.clone().into_bytes(), crlf.into_bytes()]
    {
        assert!(mission(saved).sail("m.toml", &[]).assert_outcome("success").rows == clean);
    }
}

#[test]
fn no_output_replaces_a_track_file_that_the_mission_reads() {
    let reports = "mmsi,time,lat,lon\n366000001,2024-01-01T00:00:00,40.0,-70.0\n366000001,2024-01-01T00:01:00,40.002,-70.0\n";
    let text = "own.position = { lat = 39.99, lon = -70.0 }\nstation.range_m = 400\ntarget.track = { file = 'ais.csv', mmsi = 366000001 }";
    let scratch = Scratch::new().with("ais.csv", reports).with("m.toml", text);
    let run = ["run", "m.toml", "--headless", "--no-log", "--track", "./ais.csv"];
    assert_refused(&scratch, &run, "the mission reads its tracks from it");
    assert_eq!(std::fs::read_to_string(scratch.path("ais.csv")).unwrap(), reports);
}
