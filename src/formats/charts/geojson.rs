//! Reads GeoJSON (RFC 7946). Every geometry is land, unless it has the S-57 class that GDAL exports.

use geojson::{GeoJson, GeometryValue, JsonObject, JsonValue, Position};

use super::catalogue::{self, Attribute};
use super::{ChartError, Reading, crs};
use crate::chart::feature::{self, Area, Feature, Geometry};
use crate::chart::{Attributes, FeatureKind};
use crate::geometry::{GeoBounds, LatLon};

pub fn read(text: &str, reading: &mut Reading) -> Result<(), ChartError> {
    // A lone feature's bbox is the extent of its shape, and says nothing of the water round it.
    let (bbox, members, features) = match serde_json::from_str(text).map_err(ChartError::Syntax)? {
        GeoJson::FeatureCollection(all) => (all.bbox, all.foreign_members, all.features),
        GeoJson::Feature(feature) => (None, feature.foreign_members.clone(), vec![feature]),
        GeoJson::Geometry(geometry) => (None, geometry.foreign_members.clone(), vec![geometry.into()]),
    };
    let system =
        members.as_ref().and_then(|members| members.get("crs")?.pointer("/properties/name")?.as_str());
    system.map(crs::check_name).transpose()?;
    for (index, geojson::Feature { geometry, properties, .. }) in features.into_iter().enumerate() {
        let mut parts = Vec::new();
        (geometry.iter().try_for_each(|geometry| collect(&geometry.value, &mut parts)))
            .map_err(|position| ChartError::NotWgs84 { feature: index + 1, position })?;
        add(parts, &properties.unwrap_or_default(), reading)?;
    }
    bbox.map_or(Ok(()), |bbox| reading.add_box(bounds(bbox)?))
}

fn add(parts: Vec<Geometry>, properties: &JsonObject, reading: &mut Reading) -> Result<(), ChartError> {
    let value = |name: &str| match properties.get(name)? {
        JsonValue::String(text) => Some(text.clone()),
        JsonValue::Number(number) => Some(number.to_string()),
        _ => None,
    };
    let class = value("OBJL").and_then(|code| code.parse().ok());
    class.into_iter().for_each(|class| reading.source.count(class));
    for geometry in parts {
        let nature = match class {
            Some(class) => {
                catalogue::nature(class, matches!(geometry, Geometry::Area(_)), |Attribute(_, name)| {
                    value(name)
                })
            }
            None => Some(Attributes { name: value("name"), ..FeatureKind::Land.into() }),
        };
        let Some(nature) = nature else { continue };
        // An export may lack any layer, so a gap between its depth areas is not taken to be water.
        if let (Geometry::Area(area), Some(_)) = (&geometry, class)
            && matches!(
                nature.kind,
                FeatureKind::Land
                    | FeatureKind::DepthArea
                    | FeatureKind::DredgedArea
                    | FeatureKind::Unsurveyed
            )
        {
            reading.source.coverage.add(area);
            reading.source.is_coverage_known |= nature.kind != FeatureKind::Land;
        }
        (reading.take)(Feature { geometry, attributes: nature })?;
    }
    Ok(())
}

fn bounds(bbox: Vec<f64>) -> Result<GeoBounds, ChartError> {
    let bounds = match bbox[..] {
        [west, south, east, north] | [west, south, _, east, north, _] => {
            GeoBounds::new([west, south, east, north])
        }
        _ => None,
    };
    bounds.ok_or(ChartError::BadBbox(bbox))
}

/// Adds the parts of `geometry` to `parts`, or gives the first position that is not in degrees.
fn collect(geometry: &GeometryValue, parts: &mut Vec<Geometry>) -> Result<(), Vec<f64>> {
    let line = |positions: &[Position]| positions.iter().map(place).collect::<Result<Vec<_>, _>>();
    let lines = |lines: &[Vec<Position>]| lines.iter().map(|each| line(each)).collect::<Result<Vec<_>, _>>();
    let area = |rings| lines(rings).map(|rings| Geometry::Area(Area::of_polygon(rings)));
    match geometry {
        GeometryValue::Point { coordinates } => parts.push(Geometry::Line(vec![place(coordinates)?])),
        GeometryValue::LineString { coordinates } => parts.push(Geometry::Line(line(coordinates)?)),
        GeometryValue::Polygon { coordinates } => parts.push(area(coordinates)?),
        GeometryValue::MultiPoint { coordinates } => {
            parts.extend(line(coordinates)?.into_iter().map(|rock| Geometry::Line(vec![rock])));
        }
        GeometryValue::MultiLineString { coordinates } => {
            parts.extend(lines(coordinates)?.into_iter().map(Geometry::Line));
        }
        GeometryValue::MultiPolygon { coordinates } => {
            for rings in coordinates {
                parts.push(area(rings)?);
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|part| collect(&part.value, parts))?;
        }
    }
    Ok(())
}

fn place(position: &Position) -> Result<LatLon, Vec<f64>> {
    let place = if let [lon, lat, ..] = *position.as_slice() { feature::place(lon, lat) } else { None };
    place.ok_or_else(|| position.as_slice().to_vec())
}
