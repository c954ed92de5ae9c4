//! Counts and measures the features of a chart file or folder. It stores no features, so the chart may be of any
//! size.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use super::context::ReadContext;
use super::{CellEdition, ChartError, ChartFormat, files};
use crate::chart::FeatureKind;
use crate::chart::feature::{Feature, Geometry};
use crate::geometry::{GeoBounds, LatLon, Metres};

/// The description of a chart file or folder that `consort inspect` prints.
#[derive(Debug)]
pub struct ChartSummary {
    pub format: ChartFormat,
    pub bounds: Option<GeoBounds>,
    /// The number of features that are a hazard at any draught.
    pub hazards: usize,
    pub kinds: BTreeMap<FeatureKind, FeatureCounts>,
    /// The number of features in each S-57 object class, including the classes that consort does not use.
    pub classes: BTreeMap<String, usize>,
    pub cells: Vec<CellEdition>,
    pub warnings: Vec<String>,
}

/// The totals for the features of one kind. The field names appear in `inspect --json`.
#[derive(Debug, Default, Serialize)]
pub struct FeatureCounts {
    pub points: usize,
    pub lines: usize,
    pub areas: usize,
    pub area_km2: f64,
    pub least_depth_m: Option<Metres>,
}

impl ChartSummary {
    /// Reads and summarises the file or folder at `path`.
    pub fn of(path: &Path) -> Result<Self, ChartError> {
        let mut kinds = BTreeMap::<FeatureKind, FeatureCounts>::new();
        let mut outermost = Vec::new();
        let mut hazards = 0;
        let mut count = |feature: Feature| {
            kinds.entry(feature.attributes.kind).or_default().add(&feature);
            hazards += usize::from(feature.attributes.is_hazard(f64::MIN_POSITIVE));
            outermost.extend(feature.geometry.positions());
            outermost = extremes(&outermost);
            Ok(())
        };
        let mut context = ReadContext::new(None, &mut count);
        files::read(path, &mut context)?;
        let metadata = context.metadata;
        Ok(Self {
            format: metadata.format,
            bounds: metadata.declared_bounds().or_else(|| GeoBounds::around(&outermost)),
            hazards,
            kinds,
            classes: metadata.classes,
            cells: metadata.cells,
            warnings: metadata.warnings,
        })
    }
}

impl FeatureCounts {
    fn add(&mut self, Feature { geometry, attributes }: &Feature) {
        match geometry {
            Geometry::Line(line) if line.len() == 1 => self.points += 1,
            Geometry::Line(_) => self.lines += 1,
            Geometry::Area(area) => {
                self.areas += area.shells.len();
                self.area_km2 += area.square_metres() / 1e6;
            }
        }
        if let Some(depth) = attributes.depth {
            self.least_depth_m = Some(self.least_depth_m.map_or(depth, |least| least.min(depth)));
        }
    }
}

/// The positions that determine the bounding box of `positions`, whether or not it crosses the antimeridian.
fn extremes(positions: &[LatLon]) -> Vec<LatLon> {
    let measures: [fn(&LatLon) -> f64; 3] =
        [|position| position.lat, |position| position.lon, |position| position.lon.rem_euclid(360.0)];
    let ends = measures.into_iter().flat_map(|measure| {
        let order = |a: &&LatLon, b: &&LatLon| measure(a).total_cmp(&measure(b));
        [positions.iter().min_by(order), positions.iter().max_by(order)]
    });
    ends.flatten().copied().collect()
}
