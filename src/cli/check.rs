//! `consort check`

use super::{Source, Status, say, warn};
use crate::mission::Objective;
use crate::text;

pub fn execute(source: &Source) -> anyhow::Result<Status> {
    let mission = source.load()?;
    warn(&mission.warnings);
    let kind = match mission.autonomy.objective {
        Objective::Station(_) => "intercept",
        Objective::Transit { .. } => "transit",
    };
    say(format!(
        "{}: a valid {kind} mission; contacts: {}\n",
        text::printable(&mission.name),
        mission.contacts.len()
    ));
    if let Some(raster) = mission.autonomy.waters.raster() {
        let (chart, lattice) = (&raster.chart, raster.lattice);
        let (hazards, bounds) = (chart.hazards().len(), chart.bounds());
        say(format!(
            "  chart: {hazards} hazards in {bounds}; {} x {} cells of {:.0} m\n",
            lattice.columns, lattice.rows, lattice.cell
        ));
    }
    Ok(Status::Success)
}
