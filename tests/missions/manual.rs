//! Tests of the README and `docs/`: every TOML example runs, and no link is broken.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use toml::Table;

use crate::harness::{Scratch, in_parallel, json, mission};

/// The first line of an example that is a file of key bindings, and not a mission.
const KEYS_FILE_HEADER: &str = "# keys.toml";

/// One Markdown file of the manual.
struct Page {
    path: PathBuf,
    /// The text outside code blocks.
    prose: String,
    /// The content of each TOML code block.
    examples: Vec<String>,
}

impl Page {
    fn read(path: &Path) -> Self {
        let mut page = Self { path: path.into(), prose: String::new(), examples: Vec::new() };
        let text = fs::read_to_string(path).unwrap();
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            let Some(language) = line.trim_start().strip_prefix("```") else {
                page.prose.extend([line, "\n"]);
                continue;
            };
            let block = lines.by_ref().map(str::trim_start).take_while(|line| *line != "```");
            let block = String::from_iter(block.flat_map(|line| [line, "\n"]));
            if language == "toml" {
                page.examples.push(block);
            }
        }
        page
    }

    /// The link anchors that GitHub makes from the headings.
    fn anchors(&self) -> impl Iterator<Item = String> {
        self.prose.lines().filter(|line| line.starts_with('#')).map(|heading| {
            let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
            words.chars().filter(|c| c.is_alphanumeric() || "-_".contains(*c)).collect()
        })
    }

    fn relative_links(&self) -> impl Iterator<Item = &str> {
        let links = self.prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        links.filter(|link| !link.contains("://"))
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The README, CONTRIBUTING, then every page of `docs/`.
fn pages() -> Vec<Page> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    [root().join("README.md"), root().join("CONTRIBUTING.md")]
        .into_iter()
        .chain(docs)
        .map(|path| Page::read(&path))
        .collect()
}

/// The first example in `page` whose chart the user must download.
pub fn example_on_a_fetched_chart(page: &str) -> String {
    let needs_download = |example: &String| downloaded_chart_path(&example.parse().unwrap()).is_some();
    Page::read(&root().join(page)).examples.into_iter().find(needs_download).unwrap()
}

#[test]
fn no_link_is_broken_and_the_readme_links_to_every_page() {
    let pages = pages();
    let mut broken = Vec::new();
    for page in &pages {
        for link in page.relative_links() {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let path = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            if !path.exists() || !(anchor.is_empty() || Page::read(&path).anchors().any(|a| a == anchor)) {
                broken.push(format!("{}: {link}", page.path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
    for page in &pages[1..] {
        assert!(pages[0].relative_links().any(|link| root().join(link) == page.path), "{:?}", page.path);
    }
}

#[test]
fn every_source_file_that_a_page_names_exists() {
    let mut missing = Vec::new();
    let mut named = 0;
    for page in pages() {
        for path in
            page.prose.split('`').filter(|code| code.starts_with("src/") || code.starts_with("tests/"))
        {
            named += 1;
            if !root().join(path).exists() {
                missing.push(format!("{}: {path}", page.path.display()));
            }
        }
    }
    assert!(named > 0 && missing.is_empty(), "{missing:#?}");
}

#[test]
fn every_toml_example_runs() {
    let examples = Vec::from_iter(pages().into_iter().flat_map(|page| page.examples));
    assert!(examples.iter().any(|example| example.starts_with(KEYS_FILE_HEADER)) && examples.len() > 1);
    in_parallel(examples.iter(), |example| {
        if example.starts_with(KEYS_FILE_HEADER) {
            open_the_console_with(example)
        } else {
            run_mission(example)
        }
    });
}

/// Checks that the mission passes with no warning. Open water replaces a downloaded chart, and local sockets replace
/// live links.
fn run_mission(example: &str) {
    let table: Table = example.parse().unwrap_or_else(|error| panic!("{example}\n{error}"));
    let mut scratch = mission(example);
    if let Some(chart) = downloaded_chart_path(&table) {
        let open_water = r#"{ "type": "FeatureCollection", "bbox": [-180, -90, 180, 90], "features": [] }"#;
        scratch = scratch.with(chart, open_water);
    }
    if ["live", "autopilot", "emit"].iter().any(|links| table.contains_key(*links)) {
        return run_on_loopback(&scratch, &table);
    }
    let summary = scratch.summary("m.toml", &[]);
    assert!(
        summary["passed"] == true && summary["warnings"] == serde_json::json!([]),
        "{example}\n{summary:#}"
    );
}

fn downloaded_chart_path(mission: &Table) -> Option<&str> {
    mission.get("chart")?.get("file")?.as_str().filter(|file| !file.starts_with("bundled:"))
}

/// Checks a mission that has links as it is written, and then runs it briefly with the links moved to loopback
/// sockets of this test. The source reports own ship near the first waypoint.
fn run_on_loopback(scratch: &Scratch, table: &Table) {
    let checked = scratch.consort(&["check", "m.toml"]);
    assert!(checked.status.success(), "{table}\n{checked:?}");

    let instruments = TcpListener::bind("127.0.0.1:0").unwrap();
    let outputs = TcpListener::bind("127.0.0.1:0").unwrap();
    let [from, to] = [&instruments, &outputs].map(|end| format!("tcp://{}", end.local_addr().unwrap()));
    let mut run = scratch.command(&["run", "m.toml", "--json", "--no-log", "--source", &from]);
    run.args(["--speed", "20", "--set", "duration_s=10"]);
    for output in ["autopilot", "emit"].into_iter().filter(|output| table.contains_key(*output)) {
        run.args([&format!("--{output}"), &to]);
    }
    let [lat, lon] = ["lat", "lon"].map(|key| table["transit"]["waypoints"][0][key].as_float().unwrap());
    thread::spawn(move || {
        let (mut link, _) = instruments.accept().unwrap();
        for second in 0..3600 {
            if link.write_all(rmc_sentence(second, lat + 0.01, lon).as_bytes()).is_err() {
                break;
            }
            thread::sleep(Duration::from_millis(50));
        }
    });
    let summary = json(&run.output().unwrap());
    let has_planned = summary["plan_ms"]["max"].as_f64().unwrap() > 0.0;
    assert!(summary["outcome"] == "timeout" && has_planned, "{table}\n{summary:#}");
}

/// An RMC sentence of a ship that is stopped.
fn rmc_sentence(second: u32, lat: f64, lon: f64) -> String {
    let minutes = |degrees: f64| degrees.abs().trunc() * 100.0 + degrees.abs().fract() * 60.0;
    let north = if lat < 0.0 { 'S' } else { 'N' };
    let east = if lon < 0.0 { 'W' } else { 'E' };
    let position = format!("{:09.4},{north},{:010.4},{east}", minutes(lat), minutes(lon));
    let body = format!("GPRMC,12{:02}{:02},A,{position},0.0,180.0,150624,,", second / 60, second % 60);
    format!("${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

/// Checks that the console accepts these key bindings. Its menu opens only if it does.
fn open_the_console_with(keys: &str) {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("consort")).unwrap();
    let scratch = scratch.with("consort/keys.toml", keys);
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_consort"));
    command.env("XDG_CONFIG_HOME", scratch.path(""));
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);
    let mut keyboard = pty.master.take_writer().unwrap();
    let mut screen = pty.master.try_clone_reader().unwrap();
    let mut shown = Vec::new();
    while !String::from_utf8_lossy(&shown).contains("choose") {
        let mut bytes = [0; 4096];
        let count = screen.read(&mut bytes).unwrap();
        assert!(count > 0, "{keys}\n{}", String::from_utf8_lossy(&shown));
        shown.extend(&bytes[..count]);
    }
    keyboard.write_all(b"q").unwrap();
    screen.read_to_end(&mut shown).unwrap();
    assert!(child.wait().unwrap().success());
}
