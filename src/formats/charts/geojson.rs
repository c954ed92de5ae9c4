//! Reads GeoJSON (RFC 7946). Every geometry is land, unless it has an S-57 object class, as in GDAL's export of a
//! cell.

use geojson::{GeoJson, GeometryValue, JsonObject, JsonValue, Position};

use super::catalogue::{self, S57Attribute};
use super::context::ReadContext;
use super::{ChartError, crs};
use crate::chart::feature::{self, Area, Feature, Geometry};
use crate::chart::{Attributes, FeatureKind};
use crate::geometry::{GeoBounds, LatLon};

/// Parses `text`, and passes its features to `context`.
pub fn read(text: &str, context: &mut ReadContext) -> Result<(), ChartError> {
    // Only a collection's bbox gives the chart's bounds. A single feature's bbox is just the extent of its shape.
    let (bbox, members, features) = match serde_json::from_str(text).map_err(ChartError::Syntax)? {
        GeoJson::FeatureCollection(all) => (all.bbox, all.foreign_members, all.features),
        GeoJson::Feature(feature) => (None, feature.foreign_members.clone(), vec![feature]),
        GeoJson::Geometry(geometry) => (None, geometry.foreign_members.clone(), vec![geometry.into()]),
    };
    let crs_name =
        members.as_ref().and_then(|members| members.get("crs")?.pointer("/properties/name")?.as_str());
    if let Some(crs_name) = crs_name {
        crs::check_name(crs_name)?;
    }
    for (index, geojson::Feature { geometry, properties, .. }) in features.into_iter().enumerate() {
        let mut parts = Vec::new();
        if let Some(geometry) = geometry {
            collect_parts(&geometry.value, &mut parts)
                .map_err(|position| ChartError::NotWgs84 { feature: index + 1, position })?;
        }
        add_feature(parts, &properties.unwrap_or_default(), context)?;
    }
    if let Some(bbox) = bbox {
        context.add_file_bounds(parse_bbox(bbox)?)?;
    }
    Ok(())
}

/// Classifies the parts of one GeoJSON feature by its properties, and passes them to `context`.
fn add_feature(
    parts: Vec<Geometry>,
    properties: &JsonObject,
    context: &mut ReadContext,
) -> Result<(), ChartError> {
    let value = |name: &str| match properties.get(name)? {
        JsonValue::String(text) => Some(text.clone()),
        JsonValue::Number(number) => Some(number.to_string()),
        _ => None,
    };
    let class = value("OBJL").and_then(|code| code.parse().ok());
    if let Some(class) = class {
        context.metadata.count_class(class);
    }
    for geometry in parts {
        let attributes = match class {
            Some(class) => {
                let is_area = matches!(geometry, Geometry::Area(_));
                catalogue::classify(class, is_area, |attribute: S57Attribute| value(attribute.acronym))
            }
            None => Some(Attributes { name: value("name"), ..FeatureKind::Land.into() }),
        };
        let Some(attributes) = attributes else { continue };
        // An export may lack some layers, so only these areas count as covered. A gap between them is not assumed
        // to be water.
        if let (Geometry::Area(area), Some(_)) = (&geometry, class)
            && matches!(
                attributes.kind,
                FeatureKind::Land
                    | FeatureKind::DepthArea
                    | FeatureKind::DredgedArea
                    | FeatureKind::Unsurveyed
            )
        {
            context.metadata.coverage.add(area);
            context.metadata.is_coverage_known |= attributes.kind != FeatureKind::Land;
        }
        (context.on_feature)(Feature { geometry, attributes })?;
    }
    Ok(())
}

fn parse_bbox(bbox: Vec<f64>) -> Result<GeoBounds, ChartError> {
    let bounds = match bbox[..] {
        [west, south, east, north] | [west, south, _, east, north, _] => {
            GeoBounds::new([west, south, east, north])
        }
        _ => None,
    };
    bounds.ok_or(ChartError::BadBbox(bbox))
}

/// Adds the parts of `geometry` to `parts`. The error is the first position that is not in degrees.
fn collect_parts(geometry: &GeometryValue, parts: &mut Vec<Geometry>) -> Result<(), Vec<f64>> {
    let line = |positions: &[Position]| positions.iter().map(lat_lon).collect::<Result<Vec<_>, _>>();
    let lines = |lines: &[Vec<Position>]| {
        lines.iter().map(|positions| line(positions)).collect::<Result<Vec<_>, _>>()
    };
    let area = |rings| lines(rings).map(|rings| Geometry::Area(Area::from_polygon(rings)));
    match geometry {
        GeometryValue::Point { coordinates } => parts.push(Geometry::Line(vec![lat_lon(coordinates)?])),
        GeometryValue::LineString { coordinates } => parts.push(Geometry::Line(line(coordinates)?)),
        GeometryValue::Polygon { coordinates } => parts.push(area(coordinates)?),
        GeometryValue::MultiPoint { coordinates } => {
            parts.extend(line(coordinates)?.into_iter().map(|point| Geometry::Line(vec![point])));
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
            for part in geometries {
                collect_parts(&part.value, parts)?;
            }
        }
    }
    Ok(())
}

fn lat_lon(position: &Position) -> Result<LatLon, Vec<f64>> {
    let lat_lon =
        if let [lon, lat, ..] = *position.as_slice() { feature::checked_position(lon, lat) } else { None };
    lat_lon.ok_or_else(|| position.as_slice().to_vec())
}
