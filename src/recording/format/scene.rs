//! What stays the same throughout a mission.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Flaw;
use crate::chart::{self, Attributes, Contents, FeatureKind};
use crate::geometry::{Frame, GeoBounds, LatLon, Point, Segment};
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{DeckHost, DeckLayout, MarkingKind};
use crate::view;
use crate::view::{DeckView, Snapshot};

/// Exact metres east and north of the origin; on a deck, to starboard and forward.
type Points = Vec<[f64; 2]>;

/// The chart and the deck.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Scene {
    name: String,
    sea: Option<Sea>,
    deck: Option<Deck>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Sea {
    /// The centre of the azimuthal equidistant plane, on WGS84, in which all positions are given.
    origin_lat: f64,
    origin_lon: f64,
    chart: Option<Chart>,
    has_recorded_tracks: bool,
    waypoints: Points,
    trail_spacing_m: f64,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Chart {
    /// West, south, east and north, in degrees.
    bounds: [f64; 4],
    outline: Shape,
    hazards: Vec<Object>,
    /// Deep water, deep wrecks and buoys, which are only shown.
    #[serde(default)]
    harmless: Vec<Object>,
    /// The least depth that is no hazard.
    #[serde(default)]
    safe_depth_m: f64,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Object {
    #[serde(flatten)]
    shape: Shape,
    #[serde(default)]
    kind: FeatureKind,
    /// The least depth, negative where it dries. Absent if it has none or none is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth_m: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name: Option<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Shape {
    lines: Vec<Points>,
    /// Whether the lines are rings that enclose it, by the even-odd rule.
    filled: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Deck {
    host: Option<DeckHost>,
    outline: Points,
    obstacles: Vec<Points>,
    markings: Vec<Marking>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Marking {
    feature: MarkingKind,
    label: String,
    points: Points,
}

/// A scene that has been read.
#[derive(Clone)]
pub struct Setting {
    pub name: String,
    pub sea: Option<Arc<view::Scene>>,
    /// With nobody on it.
    pub deck: Option<DeckView>,
}

impl From<&Snapshot> for Scene {
    fn from(snapshot: &Snapshot) -> Self {
        Self {
            name: snapshot.name.clone(),
            sea: snapshot.voyage.as_ref().map(|voyage| Sea::new(&voyage.scene)),
            deck: snapshot.deck.as_ref().map(Deck::new),
        }
    }
}

impl Scene {
    pub fn setting(self) -> Result<Setting, Flaw> {
        let sea = self.sea.map(Sea::scene).transpose()?.map(Arc::new);
        let deck = self.deck.map(Deck::view).transpose()?;
        if sea.is_none() && deck.is_none() {
            return Err("the scene has neither sea nor deck");
        }
        Ok(Setting { name: self.name, sea, deck })
    }
}

impl Sea {
    fn new(scene: &view::Scene) -> Self {
        let chart = scene.chart.as_ref().map(|chart| {
            let GeoBounds { west, south, east, north } = chart.bounds();
            Chart {
                bounds: [west, south, east, north],
                outline: Shape::new(chart.outline()),
                hazards: chart.hazards().iter().map(Object::new).collect(),
                harmless: chart.harmless().iter().map(Object::new).collect(),
                safe_depth_m: chart.safe_depth(),
            }
        });
        Self {
            origin_lat: scene.frame.origin().lat,
            origin_lon: scene.frame.origin().lon,
            chart,
            has_recorded_tracks: scene.has_recorded_tracks,
            waypoints: pairs(&scene.waypoints),
            trail_spacing_m: scene.trail_spacing,
        }
    }

    fn scene(self) -> Result<view::Scene, Flaw> {
        let frame = Frame::about(LatLon { lat: self.origin_lat, lon: self.origin_lon });
        let chart = self.chart.map(|Chart { bounds, outline, hazards, harmless, safe_depth_m }| {
            let bounds = GeoBounds::new(bounds).ok_or("the chart covers no area")?;
            let in_plane =
                |objects: Vec<Object>| objects.into_iter().map(Object::in_plane).collect::<Result<_, _>>();
            let contents = Contents {
                hazards: in_plane(hazards)?,
                harmless: in_plane(harmless)?,
                safe_depth: safe_depth_m,
            };
            Ok(Arc::new(chart::Chart::of_shapes(frame, bounds, outline.in_plane()?, contents)))
        });
        Ok(view::Scene {
            frame,
            chart: chart.transpose()?,
            has_recorded_tracks: self.has_recorded_tracks,
            waypoints: points(&self.waypoints).into(),
            trail_spacing: self.trail_spacing_m,
        })
    }
}

impl Object {
    fn new(chart::ChartObject { shape, attributes: nature }: &chart::ChartObject) -> Self {
        Self { shape: Shape::new(shape), kind: nature.kind, depth_m: nature.depth, name: nature.name.clone() }
    }

    fn in_plane(self) -> Result<chart::ChartObject, Flaw> {
        let nature = Attributes { kind: self.kind, depth: self.depth_m, name: self.name };
        Ok(chart::ChartObject { shape: self.shape.in_plane()?, attributes: nature })
    }
}

impl Shape {
    fn new(shape: &chart::Shape) -> Self {
        Self { lines: shape.lines().iter().map(|line| pairs(line)).collect(), filled: shape.filled }
    }

    fn in_plane(&self) -> Result<chart::Shape, Flaw> {
        let ends = self.lines.iter().flat_map(|line| line.windows(2));
        let edges: Vec<_> = ends.map(|ends| Segment::new(ends[0].into(), ends[1].into())).collect();
        if edges.is_empty() { Err("a shape has no edges") } else { Ok(chart::Shape::new(edges, self.filled)) }
    }
}

impl Deck {
    fn new(DeckView { layout, host, .. }: &DeckView) -> Self {
        let markings = layout.markings.iter().map(|flight_deck::Marking { feature, label, points }| {
            Marking { feature: *feature, label: label.clone(), points: pairs(points) }
        });
        Self {
            host: *host,
            outline: pairs(&layout.outline),
            obstacles: layout.obstacles.iter().map(|obstacle| pairs(obstacle)).collect(),
            markings: markings.collect(),
        }
    }

    fn view(self) -> Result<DeckView, Flaw> {
        if self.obstacles.iter().chain([&self.outline]).any(|ring| ring.len() < 3) {
            return Err("an area of the deck has fewer than three corners");
        }
        let markings = (self.markings.into_iter()).map(|marking| flight_deck::Marking {
            feature: marking.feature,
            label: marking.label,
            points: points(&marking.points),
        });
        let layout = DeckLayout {
            outline: points(&self.outline),
            obstacles: self.obstacles.iter().map(points).collect(),
            markings: markings.collect(),
        };
        Ok(DeckView { layout: Arc::new(layout), host: self.host, agents: Vec::new(), routes: Vec::new() })
    }
}

fn pairs(points: &[Point]) -> Points {
    points.iter().map(Point::to_array).collect()
}

fn points(pairs: &Points) -> Vec<Point> {
    pairs.iter().map(|&pair| pair.into()).collect()
}
