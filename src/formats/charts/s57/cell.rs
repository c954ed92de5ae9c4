//! From a cell's records to its features: nodes and edges are joined into points, lines and rings.

use std::collections::VecDeque;

use super::dataset::{Dataset, Edition, Name, Object, Pointer, Vector};
use crate::chart::feature::{self, Area, Feature, Geometry};
use crate::formats::charts::catalogue::{Attribute, COVERAGE_CATEGORY, COVERAGE_CLASS};
use crate::formats::charts::survey::MAX_POINTS;
use crate::formats::charts::{ChartError, catalogue};
use crate::geometry::{GeoBounds, LatLon};

const POINT: u8 = 1;
const LINE: u8 = 2;
const AREA: u8 = 3;
const COVERED: &str = "1";

/// What is wrong with a feature.
type Fault = &'static str;

pub struct Cell {
    pub edition: Edition,
    /// Those of the whole sheet, of which the coverage may be a small part.
    pub limits: GeoBounds,
    pub coverage: Vec<Area>,
    pub features: Vec<Feature>,
    /// Of every object, used or not.
    pub classes: Vec<u16>,
}

impl Cell {
    pub fn new(dataset: Dataset) -> Result<Self, ChartError> {
        let mut builder = Builder { dataset: &dataset, points: 0 };
        let (mut features, mut coverage, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        for (&(_, id), object) in &dataset.objects {
            let value = |Attribute(code, _)| object.attributes.get(&code).cloned();
            let nature = catalogue::nature(object.class, object.primitive == AREA, value);
            if nature.is_none() && object.class != COVERAGE_CLASS {
                continue;
            }
            let damaged =
                |fault| ChartError::BadFeature { class: catalogue::acronym(object.class), id, fault };
            for geometry in builder.geometry(object).map_err(damaged)? {
                match (&nature, geometry) {
                    (Some(nature), geometry) => {
                        features.push(Feature { geometry, attributes: nature.clone() })
                    }
                    (None, Geometry::Area(area)) => {
                        corners.extend(area.bounds().iter().flat_map(GeoBounds::corners));
                        coverage
                            .extend((value(COVERAGE_CATEGORY).as_deref() == Some(COVERED)).then_some(area));
                    }
                    (None, Geometry::Line(_)) => return Err(damaged("is not an area")),
                }
            }
        }
        let limits = (GeoBounds::around(&corners).filter(|_| !coverage.is_empty()))
            .ok_or(ChartError::Unsupported("it is a cell that does not say what it covers (M_COVR)"))?;
        let classes = dataset.objects.values().map(|object| object.class).collect();
        Ok(Self { edition: dataset.edition, limits, coverage, features, classes })
    }
}

struct Builder<'a> {
    dataset: &'a Dataset,
    /// So far. Edges are shared, so a small file could otherwise make any number.
    points: usize,
}

impl<'a> Builder<'a> {
    fn geometry(&mut self, object: &Object) -> Result<Vec<Geometry>, Fault> {
        match object.primitive {
            POINT => object.parts.iter().map(|part| Ok(Geometry::Line(vec![self.node(part.to)?]))).collect(),
            LINE => {
                Ok(self.chains(&object.parts)?.into_iter().map(|(line, _)| Geometry::Line(line)).collect())
            }
            AREA => {
                let mut area = Area::default();
                for (ring, is_hole) in self.chains(&object.parts)? {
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

    /// The edges joined end to end, and whether each chain is a hole. They are seldom out of order.
    fn chains(&mut self, parts: &[Pointer]) -> Result<Vec<(Vec<LatLon>, bool)>, Fault> {
        let edges = parts.iter().map(|part| Ok((self.edge(part)?, part.is_hole)));
        let mut edges = edges.collect::<Result<VecDeque<_>, Fault>>()?;
        let mut chains = Vec::new();
        while let Some((mut chain, is_hole)) = edges.pop_front() {
            while chain.first() != chain.last() {
                let onward = edges.iter().position(|(edge, _)| edge.first() == chain.last());
                let next = onward.or_else(|| edges.iter().position(|(edge, _)| edge.last() == chain.last()));
                let Some((mut edge, _)) = next.and_then(|index| edges.remove(index)) else { break };
                if onward.is_none() {
                    edge.reverse();
                }
                chain.extend(&edge[1..]);
            }
            chains.push((chain, is_hole));
        }
        Ok(chains)
    }

    fn edge(&mut self, part: &Pointer) -> Result<Vec<LatLon>, Fault> {
        let Vector { ends, coordinates } = self.vector(part.to)?;
        let [start, end] = ends[..] else { return Err("has an edge without two ends") };
        self.points += coordinates.len() + 2;
        if self.points > MAX_POINTS {
            return Err("has more points than any cell could");
        }
        let between = coordinates.iter().map(|&coordinates| self.place(coordinates));
        let places = [self.node(start.to)].into_iter().chain(between).chain([self.node(end.to)]);
        if part.is_reversed { places.rev().collect() } else { places.collect() }
    }

    fn node(&self, name: Name) -> Result<LatLon, Fault> {
        self.place(*self.vector(name)?.coordinates.first().ok_or("has a node without a position")?)
    }

    fn vector(&self, name: Name) -> Result<&'a Vector, Fault> {
        self.dataset.vectors.get(&name).ok_or("is made of a node or an edge that the cell does not have")
    }

    fn place(&self, coordinates: [i32; 2]) -> Result<LatLon, Fault> {
        let [lat, lon] = coordinates.map(|units| f64::from(units) / f64::from(self.dataset.units_per_degree));
        feature::place(lon, lat).ok_or("has a position that is not on the globe")
    }
}
