//! Counts and areas of a whole chart file or folder. No feature is kept, so it may be of any extent.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use super::{ChartError, ChartFormat, Edition, Reading};
use crate::chart::FeatureKind;
use crate::chart::feature::{Feature, Geometry};
use crate::geometry::{GeoBounds, LatLon, Metres};

#[derive(Debug)]
pub struct ChartSummary {
    pub format: ChartFormat,
    pub bounds: Option<GeoBounds>,
    /// The features that are a hazard to every vessel, however shallow her draught.
    pub hazards: usize,
    pub kinds: BTreeMap<FeatureKind, FeatureCounts>,
    /// How many features each S-57 object class has, whether consort uses it or not.
    pub classes: BTreeMap<String, usize>,
    pub cells: Vec<Edition>,
    pub warnings: Vec<String>,
}

/// The features of one kind. The names of the fields are those of `inspect --json`.
#[derive(Debug, Default, Serialize)]
pub struct FeatureCounts {
    pub points: usize,
    pub lines: usize,
    pub areas: usize,
    pub area_km2: f64,
    pub least_depth_m: Option<Metres>,
}

impl ChartSummary {
    pub fn of(path: &Path) -> Result<Self, ChartError> {
        let mut kinds = BTreeMap::<FeatureKind, FeatureCounts>::new();
        let (mut outermost, mut hazards) = (Vec::new(), 0);
        let mut count = |feature: Feature| {
            kinds.entry(feature.attributes.kind).or_default().add(&feature);
            hazards += usize::from(feature.attributes.is_hazard(f64::MIN_POSITIVE));
            outermost.extend(feature.geometry.places());
            outermost = extremes(&outermost);
            Ok(())
        };
        let mut reading = Reading::new(None, &mut count);
        super::any(path, &mut reading)?;
        let source = reading.source;
        Ok(Self {
            format: source.format,
            bounds: source.limits().or_else(|| GeoBounds::around(&outermost)),
            hazards,
            kinds,
            classes: source.classes,
            cells: source.cells,
            warnings: source.warnings,
        })
    }
}

impl FeatureCounts {
    fn add(&mut self, Feature { geometry, attributes: nature }: &Feature) {
        match geometry {
            Geometry::Line(line) if line.len() == 1 => self.points += 1,
            Geometry::Line(_) => self.lines += 1,
            Geometry::Area(area) => {
                self.areas += area.shells.len();
                self.area_km2 += area.square_metres() / 1e6;
            }
        }
        self.least_depth_m = self.least_depth_m.into_iter().chain(nature.depth).reduce(f64::min);
    }
}

/// Those of `places` that decide the box round them, whichever side of the globe it is taken on.
fn extremes(places: &[LatLon]) -> Vec<LatLon> {
    let measures: [fn(&LatLon) -> f64; 3] =
        [|place| place.lat, |place| place.lon, |place| place.lon.rem_euclid(360.0)];
    let ends = measures.into_iter().flat_map(|measure| {
        let order = |a: &&LatLon, b: &&LatLon| measure(a).total_cmp(&measure(b));
        [places.iter().min_by(order), places.iter().max_by(order)]
    });
    ends.flatten().copied().collect()
}
