//! `consort inspect` for a chart.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use anyhow::Context;
use serde::Serialize;

use crate::chart::FeatureKind;
use crate::cli::output::{print_report, print_warnings};
use crate::formats::charts::{CellEdition, ChartFormat, ChartSummary, FeatureCounts, is_binary_chart};
use crate::text;

/// The output of `consort inspect` for a chart. Scripts rely on the field names in its JSON.
#[derive(Serialize)]
struct InspectChartReport {
    kind: &'static str,
    format: &'static str,
    /// West, south, east and north, in degrees.
    bounds: Option<[f64; 4]>,
    land_area_km2: f64,
    depth_area_km2: f64,
    hazards: usize,
    contents: BTreeMap<FeatureKind, FeatureCounts>,
    /// The number of features in all S-57 classes, including the classes that consort does not use.
    feature_total: usize,
    feature_counts: BTreeMap<String, usize>,
    cells: Vec<CellEdition>,
    warnings: Vec<String>,
}

/// Whether `path` is a chart or a folder of charts. `head` is the first bytes of the file.
pub fn is_chart(path: &Path, head: Vec<u8>) -> bool {
    path.is_dir() || is_binary_chart(path, &head) || is_geojson(&text::decode(head))
}

/// A gpsd log also starts with a brace, so a file with NMEA sentences is not treated as GeoJSON.
fn is_geojson(head: &str) -> bool {
    head.trim_start().starts_with('{') && !head.lines().any(|line| line.starts_with(['$', '!']))
}

pub fn inspect(path: &Path, json: bool) -> anyhow::Result<()> {
    let ChartSummary { format, bounds, hazards, kinds, classes, cells, warnings } =
        ChartSummary::of(path).with_context(|| path.display().to_string())?;
    print_warnings(&warnings);
    let area = |kind| kinds.get(&kind).map_or(0.0, |counts| counts.area_km2);
    let report = InspectChartReport {
        kind: "chart",
        format: match format {
            ChartFormat::GeoJson => "GeoJSON",
            ChartFormat::Shapefile => "shapefile",
            ChartFormat::S57 => "S-57",
        },
        bounds: bounds.map(|bounds| bounds.sides()),
        land_area_km2: area(FeatureKind::Land),
        depth_area_km2: area(FeatureKind::DepthArea),
        hazards,
        contents: kinds,
        feature_total: classes.values().sum(),
        feature_counts: classes,
        cells,
        warnings,
    };
    print_report(&report, json)
}

impl fmt::Display for InspectChartReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "format    {} chart", self.format)?;
        if let Some(bounds) = self.bounds {
            writeln!(f, "bounds    {bounds:.4?}")?;
        }
        for CellEdition { name, edition, update, issued, scale } in &self.cells {
            let cell = format!("{name}, 1:{scale}, edition {edition}, update {update}, issued {issued}");
            writeln!(f, "cell      {}", text::printable(&cell))?;
        }
        if self.feature_total > 0 {
            writeln!(f, "features  {} in {} classes", self.feature_total, self.feature_counts.len())?;
        }
        writeln!(f, "\n                 points   lines   areas         km2  least depth")?;
        for (kind, FeatureCounts { points, lines, areas, area_km2, least_depth_m }) in &self.contents {
            let depth = least_depth_m.map(|depth| format!("{depth:11.1} m")).unwrap_or_default();
            writeln!(f, "{:<15}{points:8}{lines:8}{areas:8}{area_km2:12.2}{depth}", kind.name())?;
        }
        Ok(())
    }
}
