//! Reads an ESRI shapefile, in which every shape is land.
//!
//! Each record begins with its bounding box, so a record outside the requested bounds is skipped without being
//! read. That makes a worldwide file fast to read, and the `shapefile` crate cannot do it.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use super::bytes::ByteReader;
use super::context::ReadContext;
use super::{ChartError, ChartFormat, crs};
use crate::chart::FeatureKind;
use crate::chart::feature::{self, Area, Feature, Geometry, signed_area};
use crate::geometry::LatLon;
use crate::text;

/// The first four bytes of every shapefile.
pub const SIGNATURE: [u8; 4] = 9994_u32.to_be_bytes();
const HEADER_BYTES: u64 = 100;
/// The size of a shape's type and bounding box.
const SHAPE_HEAD_BYTES: u64 = 36;
const MAX_RECORD_MB: u64 = 500;

type Result<T> = std::result::Result<T, ChartError>;

#[derive(Clone, Copy, PartialEq)]
enum ShapeType {
    Null,
    Point,
    MultiPoint,
    Polyline,
    Polygon,
}

/// Reads the `.shp` file at `path`, and passes its shapes to `context`.
pub fn read(path: &Path, context: &mut ReadContext) -> Result<()> {
    if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("shx")) {
        return Err(ChartError::Unsupported("it is the index of a shapefile and not its .shp"));
    }
    context.metadata.format = ChartFormat::Shapefile;
    match ["prj", "PRJ"].map(|end| path.with_extension(end)).into_iter().find(|prj| prj.is_file()) {
        Some(prj) => {
            crs::check_wkt(&text::read(&prj, 1).map_err(|error| ChartError::Io(error).in_file(&prj))?)?
        }
        None => context
            .metadata
            .warnings
            .push("there is no .prj file, so it is taken to be in WGS84 degrees".into()),
    }
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let mut file = BufReader::new(file);
    let mut buffer = Vec::new();
    let mut header = read_into(&mut file, &mut buffer, 0, HEADER_BYTES)?;
    header.take(24)?;
    if read_length(&mut header)? > length {
        return Err(ChartError::Damaged {
            offset: length,
            fault: "the file is shorter than its header says",
        });
    }
    let mut offset = HEADER_BYTES;
    for number in 1.. {
        if offset >= length {
            break;
        }
        buffer.clear();
        let mut head = read_into(&mut file, &mut buffer, offset, 8)?;
        head.take(4)?;
        let size = read_length(&mut head)?;
        if size > length - head.offset {
            return Err(head.damaged("a record is longer than the rest of the file"));
        }
        offset = head.offset;
        buffer.clear();
        let head_size = size.min(SHAPE_HEAD_BYTES);
        if !is_in_bounds(read_into(&mut file, &mut buffer, offset, head_size)?, number, context)? {
            file.seek_relative((size - head_size) as i64)?;
        } else if size > MAX_RECORD_MB * 1_000_000 {
            return Err(ChartError::TooLarge(MAX_RECORD_MB));
        } else {
            for geometry in read_shape(read_into(&mut file, &mut buffer, offset, size - head_size)?, number)?
            {
                (context.on_feature)(Feature { geometry, attributes: FeatureKind::Land.into() })?;
            }
        }
        offset += size;
    }
    Ok(())
}

/// Appends up to `count` bytes of `file` to `buffer`, and returns a reader over the whole buffer. `offset` is the
/// position in the file of the buffer's first byte.
fn read_into<'a>(
    file: &mut impl Read,
    buffer: &'a mut Vec<u8>,
    offset: u64,
    count: u64,
) -> Result<ByteReader<'a>> {
    file.take(count).read_to_end(buffer)?;
    Ok(ByteReader { rest: buffer, offset })
}

/// Reads a big-endian length in 16-bit words, and returns it in bytes.
fn read_length(bytes: &mut ByteReader) -> Result<u64> {
    Ok(2 * u64::from(u32::from_be_bytes(bytes.array()?)))
}

fn read_shape_type(record: &mut ByteReader) -> Result<ShapeType> {
    // Types above 10 add heights or measures. Those come after the coordinates, and are not read.
    match record.u32()? {
        0 => Ok(ShapeType::Null),
        1 | 11 | 21 => Ok(ShapeType::Point),
        3 | 13 | 23 => Ok(ShapeType::Polyline),
        5 | 15 | 25 => Ok(ShapeType::Polygon),
        8 | 18 | 28 => Ok(ShapeType::MultiPoint),
        31 => Err(ChartError::Unsupported("its shapes are multipatches")),
        _ => Err(record.damaged("a shape is of no known type")),
    }
}

/// Whether a record has a shape that may overlap the requested bounds. `head` is the start of the record.
fn is_in_bounds(mut head: ByteReader, number: usize, context: &ReadContext) -> Result<bool> {
    let shape_type = read_shape_type(&mut head)?;
    if shape_type == ShapeType::Null {
        return Ok(false);
    }
    let south_west = read_position(&mut head, number)?;
    let north_east =
        if shape_type == ShapeType::Point { south_west } else { read_position(&mut head, number)? };
    Ok(context.bounds.is_none_or(|bounds| bounds.intersects(south_west, north_east)))
}

fn read_shape(mut record: ByteReader, number: usize) -> Result<Vec<Geometry>> {
    let shape_type = read_shape_type(&mut record)?;
    if shape_type == ShapeType::Point {
        return Ok(vec![Geometry::Line(vec![read_position(&mut record, number)?])]);
    }
    record.take(32)?;
    let parts = if shape_type == ShapeType::MultiPoint { 0 } else { record.u32()? as usize };
    let points = record.u32()? as usize;
    let index = record.take(parts.saturating_mul(4))?;
    let starts = index.rows(|row| Ok(row.u32()? as usize))?;
    let positions = record.take(points.saturating_mul(16))?.rows(|row| read_position(row, number))?;
    if shape_type == ShapeType::MultiPoint {
        return Ok(positions.into_iter().map(|position| Geometry::Line(vec![position])).collect());
    }
    let ends = starts.iter().skip(1).chain([&points]);
    let lines = starts.iter().zip(ends).map(|(&start, &end)| positions.get(start..end).map(<[_]>::to_vec));
    let lines =
        lines.collect::<Option<Vec<_>>>().ok_or_else(|| index.damaged("a shape's parts are out of order"))?;
    if shape_type == ShapeType::Polyline {
        return Ok(lines.into_iter().map(Geometry::Line).collect());
    }
    // Outer rings should run clockwise, but some programs reverse every ring. So the sign of the total area decides
    // which direction is outer.
    let total_area = lines.iter().map(|ring| signed_area(ring)).sum::<f64>();
    let mut area = Area::default();
    for ring in lines {
        let is_hole = signed_area(&ring) * total_area < 0.0;
        area.add(ring, is_hole);
    }
    Ok(vec![Geometry::Area(area)])
}

fn read_position(bytes: &mut ByteReader, feature: usize) -> Result<LatLon> {
    let x = bytes.f64()?;
    let y = bytes.f64()?;
    feature::checked_position(x, y).ok_or_else(|| ChartError::NotWgs84 { feature, position: vec![x, y] })
}
