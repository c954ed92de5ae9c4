//! Reads GeoJSON (RFC 7946). Every geometry in the file is a hazard.

use geojson::{GeoJson, Geometry, GeometryValue, Position};

use super::{ChartError, Feature, Survey};
use crate::geometry::{GeoBounds, LatLon};

pub fn read_geojson(text: &str) -> Result<Survey, ChartError> {
    // A lone feature's bbox is the extent of its shape, and says nothing of the water round it.
    let (bbox, geometries) = match serde_json::from_str(text)? {
        GeoJson::FeatureCollection(all) => (all.bbox, all.features.into_iter().map(|f| f.geometry).collect()),
        GeoJson::Feature(feature) => (None, vec![feature.geometry]),
        GeoJson::Geometry(geometry) => (None, vec![Some(geometry)]),
    };
    let mut features = Vec::new();
    for (index, geometry) in geometries.iter().enumerate() {
        if let Some(geometry) = geometry {
            collect(geometry, &mut features)
                .map_err(|position| ChartError::NotWgs84 { feature: index + 1, position })?;
        }
    }
    Ok(Survey { features, coverage: bbox.map(coverage).transpose()? })
}

fn coverage(bbox: Vec<f64>) -> Result<GeoBounds, ChartError> {
    let bounds = match bbox[..] {
        [west, south, east, north] | [west, south, _, east, north, _] => {
            GeoBounds::new([west, south, east, north])
        }
        _ => None,
    };
    bounds.ok_or(ChartError::BadBbox(bbox))
}

/// Adds the hazards of `geometry` to `features`, or gives the first position that is not in degrees.
fn collect(geometry: &Geometry, features: &mut Vec<Feature>) -> Result<(), Vec<f64>> {
    let line = |positions: &[Position]| positions.iter().map(place).collect::<Result<Vec<_>, _>>();
    let area = |rings: &[Vec<Position>]| rings.iter().map(|ring| line(ring)).collect::<Result<_, _>>();
    match &geometry.value {
        GeometryValue::Point { coordinates } => features.push(Feature::Line(vec![place(coordinates)?])),
        GeometryValue::LineString { coordinates } => features.push(Feature::Line(line(coordinates)?)),
        GeometryValue::Polygon { coordinates } => features.push(Feature::Area(area(coordinates)?)),
        GeometryValue::MultiPoint { coordinates } => {
            features.extend(line(coordinates)?.into_iter().map(|rock| Feature::Line(vec![rock])));
        }
        GeometryValue::MultiLineString { coordinates } => {
            let lines: Vec<_> = area(coordinates)?;
            features.extend(lines.into_iter().map(Feature::Line));
        }
        GeometryValue::MultiPolygon { coordinates } => {
            for rings in coordinates {
                features.push(Feature::Area(area(rings)?));
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|part| collect(part, features))?;
        }
    }
    Ok(())
}

fn place(position: &Position) -> Result<LatLon, Vec<f64>> {
    match *position.as_slice() {
        // Charts of the Pacific often run their longitudes on past 180.
        [lon, lat, ..] if lon.abs() <= 360.0 && lat.abs() <= 90.0 => Ok(LatLon { lat, lon }),
        _ => Err(position.as_slice().to_vec()),
    }
}
