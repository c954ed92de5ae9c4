//! `consort` with no command: offers a menu of the bundled missions.

use super::output::{ExitStatus, print_text};
use super::run;
use crate::console::{Console, DisplayOptions, MenuEntry};
use crate::mission::{self, BUNDLED_MISSIONS};
use crate::runtime::Run;
use crate::session::{LogTo, OutputFiles};

/// This speed shows a whole intercept in about two minutes.
const PLAYBACK_SPEED: f64 = 8.0;

/// Without a terminal, prints the help of `cli` in place of the menu.
pub fn execute(display: DisplayOptions, mut cli: clap::Command) -> anyhow::Result<ExitStatus> {
    if !Console::is_available() {
        print_text(cli.render_help());
        return Ok(ExitStatus::Success);
    }
    let offered: Vec<_> = BUNDLED_MISSIONS
        .iter()
        .map(|mission| MenuEntry { name: mission.name.into(), description: mission.description().into() })
        .collect();
    let mut console = Console::open(display)?;
    let Some(choice) = console.choose_mission(&offered)? else { return Ok(ExitStatus::Success) };
    let mission = mission::load(BUNDLED_MISSIONS[choice].name.as_ref(), &[])?;
    let files = OutputFiles::open(&mission, LogTo::Folder, None)?;
    run::run_to_end(Run::start(mission, Some(PLAYBACK_SPEED), files, None)?, Some(console), false)
}
