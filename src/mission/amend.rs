//! Applies changes of settings to a mission that is running.

use std::sync::Arc;

use super::{Mission, MissionError, MissionSource, Result, waters};
use crate::autonomy::engine::Amendment;
use crate::chart::Chart;
use crate::geometry::Frame;

/// The source of a running mission, with every change of settings that has been accepted so far.
#[derive(Debug, Clone)]
pub struct AmendedSource(MissionSource);

impl AmendedSource {
    pub fn new(source: &MissionSource, frame: Frame) -> Self {
        let mut source = source.clone();
        source.extracts.origin = Some(frame.origin());
        Self(source)
    }

    /// Loads the mission with the amendment. An amendment that is refused changes nothing.
    pub fn amend(&mut self, Amendment { set, keep_outs }: &Amendment) -> Result<Mission> {
        let mut amended = self.0.clone();
        for change in set {
            amended.overrides.push(
                change.parse().map_err(|problem: &str| MissionError {
                    place: change.clone(),
                    problem: problem.into(),
                })?,
            );
        }
        // The keep-out areas go on a copy and are not kept, because each amendment lists all of them.
        let mut restricted = amended.clone();
        if let Some(chart) = restricted.extracts.chart.as_mut().filter(|_| !keep_outs.is_empty()) {
            let areas = keep_outs.iter().map(|area| waters::keep_out_circle(area.centre, area.radius));
            *chart = Arc::new(Chart::clone(chart).restricted(areas.collect(), None));
        }
        let mission = restricted.load_while_running()?;
        self.0 = amended;
        Ok(mission)
    }
}
