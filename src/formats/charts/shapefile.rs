//! Reads an ESRI shapefile, in which every shape is land.
//!
//! Each record begins with its box, so one outside the bounds is passed over unread. That is what makes a
//! worldwide file quick, and the `shapefile` crate cannot do it.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use super::bytes::Bytes;
use super::{ChartError, ChartFormat, Reading, crs};
use crate::chart::FeatureKind;
use crate::chart::feature::{self, Area, Feature, Geometry, square_degrees};
use crate::geometry::LatLon;
use crate::text;

pub const SIGNATURE: [u8; 4] = 9994_u32.to_be_bytes();
const HEADER_BYTES: u64 = 100;
/// A shape's type and its box.
const SHAPE_HEAD_BYTES: u64 = 36;
const MAX_RECORD_MB: u64 = 500;

type Result<T> = std::result::Result<T, ChartError>;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Null,
    Point,
    Points,
    Lines,
    Polygon,
}

pub fn read(path: &Path, reading: &mut Reading) -> Result<()> {
    if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("shx")) {
        return Err(ChartError::Unsupported("it is the index of a shapefile and not its .shp"));
    }
    reading.source.format = ChartFormat::Shapefile;
    match ["prj", "PRJ"].map(|end| path.with_extension(end)).into_iter().find(|prj| prj.is_file()) {
        Some(prj) => {
            crs::check_wkt(&text::read(&prj, 1).map_err(|error| ChartError::Io(error).within(&prj))?)?
        }
        None => reading
            .source
            .warnings
            .push("there is no .prj file, so it is taken to be in WGS84 degrees".into()),
    }
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let mut file = BufReader::new(file);
    let mut buffer = Vec::new();
    let mut header = fill(&mut file, &mut buffer, 0, HEADER_BYTES)?;
    header.take(24)?;
    if word_count(&mut header)? > length {
        return Err(ChartError::Damaged { at: length, fault: "the file is shorter than its header says" });
    }
    let mut at = HEADER_BYTES;
    for number in 1.. {
        if at >= length {
            break;
        }
        buffer.clear();
        let mut head = fill(&mut file, &mut buffer, at, 8)?;
        head.take(4)?;
        let size = word_count(&mut head)?;
        if size > length - head.at {
            return Err(head.damaged("a record is longer than the rest of the file"));
        }
        at = head.at;
        buffer.clear();
        let first = size.min(SHAPE_HEAD_BYTES);
        if !is_wanted(fill(&mut file, &mut buffer, at, first)?, number, reading)? {
            file.seek_relative((size - first) as i64)?;
        } else if size > MAX_RECORD_MB * 1_000_000 {
            return Err(ChartError::TooLarge(MAX_RECORD_MB));
        } else {
            for geometry in shape(fill(&mut file, &mut buffer, at, size - first)?, number)? {
                (reading.take)(Feature { geometry, attributes: FeatureKind::Land.into() })?;
            }
        }
        at += size;
    }
    Ok(())
}

/// Adds up to `count` bytes to `buffer`, which began at `at` in the file, and gives all of it.
fn fill<'a>(file: &mut impl Read, buffer: &'a mut Vec<u8>, at: u64, count: u64) -> Result<Bytes<'a>> {
    file.take(count).read_to_end(buffer)?;
    Ok(Bytes { rest: buffer, at })
}

/// In bytes, a length that is given in 16-bit words.
fn word_count(bytes: &mut Bytes) -> Result<u64> {
    Ok(2 * u64::from(u32::from_be_bytes(bytes.array()?)))
}

fn shape_type(record: &mut Bytes) -> Result<Type> {
    // The tens tell of heights and measures, which follow all that is read here.
    match record.u32()? {
        0 => Ok(Type::Null),
        1 | 11 | 21 => Ok(Type::Point),
        3 | 13 | 23 => Ok(Type::Lines),
        5 | 15 | 25 => Ok(Type::Polygon),
        8 | 18 | 28 => Ok(Type::Points),
        31 => Err(ChartError::Unsupported("its shapes are multipatches")),
        _ => Err(record.damaged("a shape is of no known type")),
    }
}

fn is_wanted(mut head: Bytes, number: usize, reading: &Reading) -> Result<bool> {
    let shape_type = shape_type(&mut head)?;
    if shape_type == Type::Null {
        return Ok(false);
    }
    let south_west = place(&mut head, number)?;
    let north_east = if shape_type == Type::Point { south_west } else { place(&mut head, number)? };
    Ok(reading.bounds.is_none_or(|bounds| bounds.meets(south_west, north_east)))
}

fn shape(mut record: Bytes, number: usize) -> Result<Vec<Geometry>> {
    let shape_type = shape_type(&mut record)?;
    if shape_type == Type::Point {
        return Ok(vec![Geometry::Line(vec![place(&mut record, number)?])]);
    }
    record.take(32)?;
    let parts = if shape_type == Type::Points { 0 } else { record.u32()? as usize };
    let points = record.u32()? as usize;
    let index = record.take(parts.saturating_mul(4))?;
    let starts = index.rows(|row| Ok(row.u32()? as usize))?;
    let places = record.take(points.saturating_mul(16))?.rows(|row| place(row, number))?;
    if shape_type == Type::Points {
        return Ok(places.into_iter().map(|place| Geometry::Line(vec![place])).collect());
    }
    let ends = starts.iter().skip(1).chain([&points]);
    let lines = starts.iter().zip(ends).map(|(&start, &end)| places.get(start..end).map(<[_]>::to_vec));
    let lines =
        lines.collect::<Option<Vec<_>>>().ok_or_else(|| index.damaged("a shape's parts are out of order"))?;
    if shape_type == Type::Lines {
        return Ok(lines.into_iter().map(Geometry::Line).collect());
    }
    // Outer rings should run clockwise, but some programs write every ring the other way round.
    let outward = lines.iter().map(|ring| square_degrees(ring)).sum::<f64>();
    let mut area = Area::default();
    for ring in lines {
        let is_hole = square_degrees(&ring) * outward < 0.0;
        area.add(ring, is_hole);
    }
    Ok(vec![Geometry::Area(area)])
}

fn place(bytes: &mut Bytes, feature: usize) -> Result<LatLon> {
    let (x, y) = (bytes.f64()?, bytes.f64()?);
    feature::place(x, y).ok_or_else(|| ChartError::NotWgs84 { feature, position: vec![x, y] })
}
