//! The demo's speed compared with real time, and its use of one core.

use std::time::Duration;

use crate::pty::Launch;
use crate::run::{Run, consort, core_percent, headless, resident_mb};
use crate::stats::{median, table};

const SAMPLES: usize = 9;
const WATCHED: Duration = Duration::from_secs(60);

pub fn beside_real_time() {
    let folder = tempfile::tempdir().unwrap();
    table("The demo | Figure");
    for (name, mut command) in [
        ("Headless, and recorded", consort(&["run", "demo", "--json"], &[])),
        ("Headless, with `--no-log`", headless("demo", &[])),
    ] {
        let runs = (0..SAMPLES).map(|_| Run::of(command.current_dir(&folder)));
        println!(
            "| {name} | {:.0} × real time |",
            median(runs.map(|run| run.figure("/sim_time_s") / run.seconds))
        );
    }
    let mut session = Launch::new(&["run", "demo"]).open();
    let percent = core_percent(&mut session, |session| _ = session.read_for(WATCHED));
    println!(
        "| In the console at 120 × 40, recorded, for its first {} s | {percent:.1}% of a core, {:.0} MB |",
        WATCHED.as_secs(),
        resident_mb(&session)
    );
}
