//! Builds a cell's features from its records, by joining nodes and edges into points, lines and rings.

use std::collections::VecDeque;

use super::dataset::{Dataset, FeatureRecord, RecordId, VectorPointer, VectorRecord};
use crate::chart::feature::{self, Area, Feature, Geometry};
use crate::formats::charts::catalogue::{COVERAGE_CATEGORY, COVERAGE_CLASS, S57Attribute};
use crate::formats::charts::context::MAX_POINTS;
use crate::formats::charts::{CellEdition, ChartError, catalogue};
use crate::geometry::{GeoBounds, LatLon};

const POINT: u8 = 1;
const LINE: u8 = 2;
const AREA: u8 = 3;
/// The value of CATCOV for an area in which the cell has data.
const COVERED: &str = "1";

/// What is wrong with a feature, as the end of an error message.
type FeatureProblem = &'static str;

/// One cell of an electronic navigational chart (ENC), with its updates applied and its geometry built.
pub struct EncCell {
    pub edition: CellEdition,
    /// The bounds of the whole cell. The coverage may be only a small part of them.
    pub bounds: GeoBounds,
    /// The areas in which the cell has data.
    pub coverage: Vec<Area>,
    pub features: Vec<Feature>,
    /// The object class of every feature record, including those that consort does not use.
    pub classes: Vec<u16>,
}

impl EncCell {
    pub fn new(dataset: Dataset) -> Result<Self, ChartError> {
        let mut builder = GeometryBuilder { dataset: &dataset, points: 0 };
        let mut features = Vec::new();
        let mut coverage = Vec::new();
        let mut corners = Vec::new();
        for (id, record) in &dataset.features {
            let value = |attribute: S57Attribute| record.attributes.get(&attribute.code).cloned();
            let attributes = catalogue::classify(record.class, record.primitive == AREA, value);
            if attributes.is_none() && record.class != COVERAGE_CLASS {
                continue;
            }
            let damaged = |fault| ChartError::BadFeature {
                class: catalogue::acronym(record.class),
                id: id.number,
                fault,
            };
            for geometry in builder.geometry(record).map_err(damaged)? {
                match (&attributes, geometry) {
                    (Some(attributes), geometry) => {
                        features.push(Feature { geometry, attributes: attributes.clone() })
                    }
                    (None, Geometry::Area(area)) => {
                        corners.extend(area.bounds().iter().flat_map(GeoBounds::corners));
                        if value(COVERAGE_CATEGORY).as_deref() == Some(COVERED) {
                            coverage.push(area);
                        }
                    }
                    (None, Geometry::Line(_)) => return Err(damaged("is not an area")),
                }
            }
        }
        let bounds = GeoBounds::around(&corners)
            .filter(|_| !coverage.is_empty())
            .ok_or(ChartError::Unsupported("it is a cell that does not say what it covers (M_COVR)"))?;
        let classes = dataset.features.values().map(|record| record.class).collect();
        Ok(Self { edition: dataset.edition, bounds, coverage, features, classes })
    }
}

/// One or more edges joined end to end.
struct Chain {
    positions: Vec<LatLon>,
    is_hole: bool,
}

/// Builds the geometry of features from a dataset's vector records.
struct GeometryBuilder<'a> {
    dataset: &'a Dataset,
    /// The number of points built so far. It is limited, because features share edges and so a small file could
    /// produce any number of points.
    points: usize,
}

impl<'a> GeometryBuilder<'a> {
    fn geometry(&mut self, record: &FeatureRecord) -> Result<Vec<Geometry>, FeatureProblem> {
        match record.primitive {
            POINT => record.parts.iter().map(|part| Ok(Geometry::Line(vec![self.node(part.to)?]))).collect(),
            LINE => Ok(self
                .chains(&record.parts)?
                .into_iter()
                .map(|chain| Geometry::Line(chain.positions))
                .collect()),
            AREA => {
                let mut area = Area::default();
                for Chain { positions: ring, is_hole } in self.chains(&record.parts)? {
                    if ring.first() != ring.last() {
                        return Err("has a boundary that does not close");
                    }
                    area.add(ring, is_hole);
                }
                Ok(vec![Geometry::Area(area)])
            }
            _ => Err("is neither a point, a line nor an area"),
        }
    }

    /// Joins the edges end to end into chains. The edges are usually in order already, so the search is short.
    fn chains(&mut self, parts: &[VectorPointer]) -> Result<Vec<Chain>, FeatureProblem> {
        let edges = parts.iter().map(|part| Ok(Chain { positions: self.edge(part)?, is_hole: part.is_hole }));
        let mut edges = edges.collect::<Result<VecDeque<_>, FeatureProblem>>()?;
        let mut chains = Vec::new();
        while let Some(mut chain) = edges.pop_front() {
            while chain.positions.first() != chain.positions.last() {
                let end = chain.positions.last();
                let forwards = edges.iter().position(|edge| edge.positions.first() == end);
                let next = forwards.or_else(|| edges.iter().position(|edge| edge.positions.last() == end));
                let Some(mut edge) = next.and_then(|index| edges.remove(index)) else { break };
                if forwards.is_none() {
                    edge.positions.reverse();
                }
                chain.positions.extend(&edge.positions[1..]);
            }
            chains.push(chain);
        }
        Ok(chains)
    }

    /// The positions along an edge, including its end nodes, in the direction that `part` gives.
    fn edge(&mut self, part: &VectorPointer) -> Result<Vec<LatLon>, FeatureProblem> {
        let VectorRecord { ends, coordinates } = self.vector(part.to)?;
        let [start, end] = ends[..] else { return Err("has an edge without two ends") };
        self.points += coordinates.len() + 2;
        if self.points > MAX_POINTS {
            return Err("has more points than any cell could");
        }
        let between = coordinates.iter().map(|&coordinates| self.position(coordinates));
        let positions = [self.node(start.to)].into_iter().chain(between).chain([self.node(end.to)]);
        if part.is_reversed { positions.rev().collect() } else { positions.collect() }
    }

    fn node(&self, id: RecordId) -> Result<LatLon, FeatureProblem> {
        self.position(*self.vector(id)?.coordinates.first().ok_or("has a node without a position")?)
    }

    fn vector(&self, id: RecordId) -> Result<&'a VectorRecord, FeatureProblem> {
        self.dataset.vectors.get(&id).ok_or("is made of a node or an edge that the cell does not have")
    }

    fn position(&self, coordinates: [i32; 2]) -> Result<LatLon, FeatureProblem> {
        let [lat, lon] = coordinates.map(|units| f64::from(units) / f64::from(self.dataset.units_per_degree));
        feature::checked_position(lon, lat).ok_or("has a position that is not on the globe")
    }
}
