//! `consort`, with no command.

use clap::CommandFactory;

use super::{Cli, Status, run, say};
use crate::console::{Console, Display};
use crate::mission::{self, BUNDLED};
use crate::runtime::Run;
use crate::session::{LogTo, OutputFiles};

/// Quick enough to show a whole intercept in about two minutes.
const SPEED: f64 = 8.0;

pub fn execute(display: Display) -> anyhow::Result<Status> {
    if !Console::is_available() {
        say(Cli::command().render_help());
        return Ok(Status::Success);
    }
    let offered: Vec<_> =
        BUNDLED.iter().map(|mission| (mission.name.into(), mission.description().into())).collect();
    let mut console = Console::open(display)?;
    let Some(choice) = console.choose(&offered)? else { return Ok(Status::Success) };
    let mission = mission::load(BUNDLED[choice].name.as_ref(), &[])?;
    let records = OutputFiles::open(&mission, LogTo::Folder, None)?;
    run::conclude(Run::start(mission, Some(SPEED), records, None)?, Some(console), false)
}
