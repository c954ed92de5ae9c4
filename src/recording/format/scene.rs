//! The message that stores what does not change during a mission: the chart, the waypoints and the deck's layout.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::DecodeError;
use crate::chart::{Attributes, Chart, ChartContents, ChartObject, FeatureKind, Shape};
use crate::geometry::{Frame, GeoBounds, LatLon, Point, Segment};
use crate::vessel::flight_deck::{DeckHost, DeckLayout, Marking, MarkingKind};
use crate::view::{DeckView, Snapshot, VoyageScene};

/// Points in metres east and north of the origin, not rounded. On a deck the axes are starboard and forward.
type StoredPoints = Vec<[f64; 2]>;

/// The parts of the mission that do not change: the chart and the deck's layout.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Scene")]
pub struct SceneMessage {
    /// The mission's name.
    name: String,
    sea: Option<StoredSea>,
    deck: Option<StoredDeckLayout>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredSea {
    /// The latitude of the origin. All positions are on an azimuthal equidistant plane about it, on WGS84.
    origin_lat: f64,
    origin_lon: f64,
    chart: Option<StoredChart>,
    has_recorded_tracks: bool,
    waypoints: StoredPoints,
    trail_spacing_m: f64,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredChart {
    /// West, south, east and north, in degrees.
    bounds: [f64; 4],
    outline: StoredShape,
    hazards: Vec<StoredObject>,
    /// The objects that are drawn but are not hazards: deep water, deep wrecks and buoys.
    #[serde(default)]
    harmless: Vec<StoredObject>,
    /// The least depth that is not a hazard.
    #[serde(default)]
    safe_depth_m: f64,
}

/// A chart object.
#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredObject {
    #[serde(flatten)]
    shape: StoredShape,
    #[serde(default)]
    kind: FeatureKind,
    /// The least depth, negative for a drying height. Absent if the object has no known depth.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth_m: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name: Option<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredShape {
    lines: Vec<StoredPoints>,
    /// Whether the lines are rings that enclose an area, by the even-odd rule.
    filled: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredDeckLayout {
    host: Option<DeckHost>,
    outline: StoredPoints,
    obstacles: Vec<StoredPoints>,
    markings: Vec<StoredMarking>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredMarking {
    feature: MarkingKind,
    label: String,
    points: StoredPoints,
}

/// A scene message, decoded into the types that displays use.
#[derive(Clone)]
pub struct DecodedScene {
    pub name: String,
    pub sea: Option<Arc<VoyageScene>>,
    /// The deck with no agents on it.
    pub empty_deck: Option<DeckView>,
}

impl From<&Snapshot> for SceneMessage {
    fn from(snapshot: &Snapshot) -> Self {
        Self {
            name: snapshot.name.clone(),
            sea: snapshot.voyage.as_ref().map(|voyage| StoredSea::new(&voyage.scene)),
            deck: snapshot.deck.as_ref().map(StoredDeckLayout::new),
        }
    }
}

impl SceneMessage {
    pub fn decode(self) -> Result<DecodedScene, DecodeError> {
        let sea = self.sea.map(StoredSea::decode).transpose()?.map(Arc::new);
        let empty_deck = self.deck.map(StoredDeckLayout::decode).transpose()?;
        if sea.is_none() && empty_deck.is_none() {
            return Err("the scene has neither sea nor deck");
        }
        Ok(DecodedScene { name: self.name, sea, empty_deck })
    }
}

impl StoredSea {
    fn new(scene: &VoyageScene) -> Self {
        Self {
            origin_lat: scene.frame.origin().lat,
            origin_lon: scene.frame.origin().lon,
            chart: scene.chart.as_deref().map(StoredChart::new),
            has_recorded_tracks: scene.has_recorded_tracks,
            waypoints: encode_points(&scene.waypoints),
            trail_spacing_m: scene.trail_spacing,
        }
    }

    fn decode(self) -> Result<VoyageScene, DecodeError> {
        let frame = Frame::about(LatLon { lat: self.origin_lat, lon: self.origin_lon });
        let chart = self.chart.map(|chart| chart.decode(frame)).transpose()?;
        Ok(VoyageScene {
            frame,
            chart: chart.map(Arc::new),
            has_recorded_tracks: self.has_recorded_tracks,
            waypoints: decode_points(&self.waypoints).into(),
            trail_spacing: self.trail_spacing_m,
        })
    }
}

impl StoredChart {
    fn new(chart: &Chart) -> Self {
        let GeoBounds { west, south, east, north } = chart.bounds();
        Self {
            bounds: [west, south, east, north],
            outline: StoredShape::new(chart.outline()),
            hazards: chart.hazards().iter().map(StoredObject::new).collect(),
            harmless: chart.non_hazards().iter().map(StoredObject::new).collect(),
            safe_depth_m: chart.safe_depth(),
        }
    }

    fn decode(self, frame: Frame) -> Result<Chart, DecodeError> {
        let bounds = GeoBounds::new(self.bounds).ok_or("the chart covers no area")?;
        let contents = ChartContents {
            hazards: self.hazards.into_iter().map(StoredObject::decode).collect::<Result<_, _>>()?,
            non_hazards: self.harmless.into_iter().map(StoredObject::decode).collect::<Result<_, _>>()?,
            safe_depth: self.safe_depth_m,
        };
        Ok(Chart::from_shapes(frame, bounds, self.outline.decode()?, contents))
    }
}

impl StoredObject {
    fn new(ChartObject { shape, attributes }: &ChartObject) -> Self {
        Self {
            shape: StoredShape::new(shape),
            kind: attributes.kind,
            depth_m: attributes.depth,
            name: attributes.name.clone(),
        }
    }

    fn decode(self) -> Result<ChartObject, DecodeError> {
        let attributes = Attributes { kind: self.kind, depth: self.depth_m, name: self.name };
        Ok(ChartObject { shape: self.shape.decode()?, attributes })
    }
}

impl StoredShape {
    fn new(shape: &Shape) -> Self {
        Self { lines: shape.lines().iter().map(|line| encode_points(line)).collect(), filled: shape.filled }
    }

    fn decode(&self) -> Result<Shape, DecodeError> {
        let ends = self.lines.iter().flat_map(|line| line.windows(2));
        let edges: Vec<_> = ends.map(|ends| Segment::new(ends[0].into(), ends[1].into())).collect();
        if edges.is_empty() { Err("a shape has no edges") } else { Ok(Shape::new(edges, self.filled)) }
    }
}

impl StoredDeckLayout {
    fn new(DeckView { layout, host, .. }: &DeckView) -> Self {
        let markings = layout.markings.iter().map(|Marking { kind: feature, label, points }| StoredMarking {
            feature: *feature,
            label: label.clone(),
            points: encode_points(points),
        });
        Self {
            host: *host,
            outline: encode_points(&layout.outline),
            obstacles: layout.obstacles.iter().map(|obstacle| encode_points(obstacle)).collect(),
            markings: markings.collect(),
        }
    }

    fn decode(self) -> Result<DeckView, DecodeError> {
        if self.obstacles.iter().chain([&self.outline]).any(|ring| ring.len() < 3) {
            return Err("an area of the deck has fewer than three corners");
        }
        let markings = self.markings.into_iter().map(|marking| Marking {
            kind: marking.feature,
            label: marking.label,
            points: decode_points(&marking.points),
        });
        let layout = DeckLayout {
            outline: decode_points(&self.outline),
            obstacles: self.obstacles.iter().map(decode_points).collect(),
            markings: markings.collect(),
        };
        Ok(DeckView { layout: Arc::new(layout), host: self.host, agents: Vec::new(), routes: Vec::new() })
    }
}

fn encode_points(points: &[Point]) -> StoredPoints {
    points.iter().map(Point::to_array).collect()
}

fn decode_points(pairs: &StoredPoints) -> Vec<Point> {
    pairs.iter().map(|&pair| pair.into()).collect()
}
