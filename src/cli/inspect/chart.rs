//! The summary of a chart.

use std::fmt;
use std::path::Path;

use anyhow::Context;
use serde::Serialize;

use crate::chart::{MAX_CHART_MB, read_geojson};
use crate::cli::report;
use crate::text;

#[derive(Serialize)]
struct Report {
    kind: &'static str,
    bounds: Option<[f64; 4]>,
    land_area_km2: f64,
    hazards: usize,
}

/// A log of gpsd's also starts with a brace, and may have NMEA below.
pub fn is_chart(head: &str) -> bool {
    head.trim_start().starts_with('{') && !head.lines().any(|line| line.starts_with(['$', '!']))
}

pub fn inspect(path: &Path, json: bool) -> anyhow::Result<()> {
    let name = || path.display().to_string();
    let survey = read_geojson(&text::read(path, MAX_CHART_MB).with_context(name)?).with_context(name)?;
    let summary = Report {
        kind: "chart",
        bounds: survey.bounds().map(|bounds| bounds.sides()),
        land_area_km2: survey.land_area_m2() / 1e6,
        hazards: survey.features.len(),
    };
    report(&summary, json)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "A GeoJSON chart; hazards: {}", self.hazards)?;
        if let Some(bounds) = self.bounds {
            writeln!(f, "  bounds  {bounds:.4?}")?;
        }
        writeln!(f, "  land    {:.2} km2", self.land_area_km2)
    }
}
