//! The records of an S-57 cell, and the changes that its updates make to them.
//!
//! The ENC product specification fixes the binary layout of every field, so the layouts are written into this code
//! and not read from the file.

use std::collections::BTreeMap;

use super::iso8211::{self, Iso8211Record, text};
use crate::formats::charts::bytes::ByteReader;
use crate::formats::charts::{CellEdition, ChartError};

// These three instructions say what an update does to a record, or to some of its rows.
const INSERT: u8 = 1;
const DELETE: u8 = 2;
const MODIFY: u8 = 3;
/// The value with which an update removes an attribute.
const NO_VALUE: &str = "\x7f";

type Result<T> = std::result::Result<T, ChartError>;

/// The key of a record, which S-57 calls its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RecordId {
    /// The kind of record (RCNM), such as a feature, a node or an edge.
    pub kind: u8,
    /// The record's number among those of its kind (RCID).
    pub number: u32,
}

/// A reference to a vector record: from a feature to its node or edge, or from an edge to one of its ends.
#[derive(Debug, Clone, Copy)]
pub struct VectorPointer {
    pub to: RecordId,
    pub is_reversed: bool,
    pub is_hole: bool,
}

/// A node, or an edge between two nodes.
#[derive(Debug, Default)]
pub struct VectorRecord {
    /// The start and end nodes of an edge.
    pub ends: Vec<VectorPointer>,
    /// Latitude and longitude, in the cell's units: a node's position, or an edge's points between its ends.
    pub coordinates: Vec<[i32; 2]>,
}

/// A feature as the cell stores it, with references in place of coordinates.
#[derive(Debug, Default)]
pub struct FeatureRecord {
    /// The code of its object class.
    pub class: u16,
    /// The kind of geometry: 1 for a point, 2 for a line and 3 for an area.
    pub primitive: u8,
    /// The text of each attribute, by its code.
    pub attributes: BTreeMap<u16, String>,
    /// The nodes or edges that form its geometry.
    pub parts: Vec<VectorPointer>,
}

/// All the records of one cell, with the updates that have been applied so far.
#[derive(Debug, Default)]
pub struct Dataset {
    pub edition: CellEdition,
    pub units_per_degree: u32,
    pub vectors: BTreeMap<RecordId, VectorRecord>,
    pub features: BTreeMap<RecordId, FeatureRecord>,
}

/// A base cell or an update file, of which only the identification has been read.
pub struct CellFile<'a> {
    pub edition: CellEdition,
    pub is_update: bool,
    /// The number of vector and feature records that the file declares.
    record_count: u64,
    /// The records that follow the identification.
    rest: ByteReader<'a>,
}

impl<'a> CellFile<'a> {
    pub fn new(content: &'a [u8]) -> Result<Self> {
        let mut rest = ByteReader { rest: content, offset: 0 };
        if !iso8211::has_leader(content) {
            return Err(if looks_random(content) {
                ChartError::Encrypted
            } else {
                rest.damaged("it does not begin as an S-57 cell does")
            });
        }
        let layout = Iso8211Record::read(&mut rest)?.field("DSID").map_or(&[][..], |field| field.rest);
        let has = |part: &[u8]| layout.windows(part.len()).any(|window| window == part);
        if !(has(b"EXPP") && has(b"b11")) {
            return Err(ChartError::Unsupported("it is ISO 8211 of some other kind than a binary S-57 cell"));
        }
        let record = Iso8211Record::read(&mut rest)?;
        let (mut identity, mut structure) = record
            .field("DSID")
            .zip(record.field("DSSI"))
            .ok_or_else(|| rest.damaged("it does not say which cell it is"))?;
        identity.take(5)?;
        let [purpose, _usage] = identity.array()?;
        let name = text(&mut identity)?;
        let mut number = || {
            text(&mut identity)?.trim().parse().map_err(|_| identity.damaged("its edition is not a number"))
        };
        let edition = number()?;
        let update = number()?;
        identity.take(8)?;
        let issued =
            [text(&mut identity.take(4)?)?, text(&mut identity.take(2)?)?, text(&mut identity.take(2)?)?]
                .join("-");
        structure.take(3)?;
        Ok(Self {
            edition: CellEdition {
                name: name.split('.').next().unwrap_or_default().into(),
                edition,
                update,
                issued,
                scale: 0,
            },
            is_update: purpose == 2,
            record_count: structure.rows(|count| count.u32().map(u64::from))?.iter().sum(),
            rest,
        })
    }
}

/// Whether `content` seems to be encrypted. Ciphertext has about 160 different values in its first 256 bytes, and
/// text or a cell has far fewer.
fn looks_random(content: &[u8]) -> bool {
    let start = &content[..content.len().min(256)];
    start.len() >= 32 && 2 * (0..=u8::MAX).filter(|value| start.contains(value)).count() > start.len()
}

impl Dataset {
    /// Adds the records of a base cell, or applies its next update.
    pub fn apply(&mut self, CellFile { edition, record_count, mut rest, .. }: CellFile) -> Result<()> {
        self.edition = CellEdition { scale: self.edition.scale, ..edition };
        let mut found = 0;
        // Some cells are padded to the end of a block.
        while !rest.rest.iter().all(|byte| matches!(byte, 0 | b' ' | b'^' | b'\r' | b'\n')) {
            let record = Iso8211Record::read(&mut rest)?;
            if let Some(identity) = record.field("VRID") {
                self.apply_vector(identity, &record)?;
                found += 1;
            } else if let Some(identity) = record.field("FRID") {
                self.apply_feature(identity, &record)?;
                found += 1;
            } else if let Some(parameters) = record.field("DSPM") {
                self.read_parameters(parameters)?;
            }
        }
        if found < record_count || self.units_per_degree == 0 {
            return Err(rest.damaged("it has fewer records than it says"));
        }
        Ok(())
    }

    /// Reads the scale and the units from the DSPM field.
    fn read_parameters(&mut self, mut field: ByteReader) -> Result<()> {
        field.take(5)?;
        let [datum, _heights, _soundings] = field.array()?;
        self.edition.scale = field.u32()?;
        let [depth_unit, _height_unit, _accuracy_unit, coordinate_unit] = field.array()?;
        self.units_per_degree = field.u32()?;
        match (datum, coordinate_unit, depth_unit) {
            (2, 1, 1) => Ok(()),
            (2, 1, _) => Err(ChartError::Unsupported("its depths are in some other unit than metres")),
            _ => Err(ChartError::Unsupported("its positions are in some other system than WGS84 degrees")),
        }
    }

    /// Inserts, deletes or modifies a vector record. `identity` is its VRID field.
    fn apply_vector(&mut self, mut identity: ByteReader, record: &Iso8211Record) -> Result<()> {
        let id = read_id(&mut identity)?;
        let Some(vector) = apply_instruction(&mut self.vectors, id, identity)? else { return Ok(()) };
        let mut coordinates = record.rows("SG2D", |row| Ok([row.i32()?, row.i32()?]))?;
        coordinates.extend(
            record
                .rows("SG3D", |row| Ok([row.i32()?, row.i32()?, row.i32()?]))?
                .iter()
                .map(|&[y, x, _]| [y, x]),
        );
        splice(&mut vector.coordinates, record.field("SGCC"), coordinates)?;
        splice(&mut vector.ends, record.field("VRPC"), record.rows("VRPT", |row| read_pointer(row, 2))?)
    }

    /// Inserts, deletes or modifies a feature record. `identity` is its FRID field.
    fn apply_feature(&mut self, mut identity: ByteReader, record: &Iso8211Record) -> Result<()> {
        let id = read_id(&mut identity)?;
        let [primitive, _group] = identity.array()?;
        let class = identity.u16()?;
        let Some(feature) = apply_instruction(&mut self.features, id, identity)? else { return Ok(()) };
        if feature.class == 0 {
            feature.class = class;
            feature.primitive = primitive;
        }
        for (code, value) in record.rows("ATTF", |row| Ok((row.u16()?, text(row)?)))? {
            // An empty value means that the attribute is unknown.
            if value.is_empty() || value == NO_VALUE {
                feature.attributes.remove(&code);
            } else {
                feature.attributes.insert(code, value);
            }
        }
        splice(&mut feature.parts, record.field("FSPC"), record.rows("FSPT", |row| read_pointer(row, 1))?)
    }
}

fn read_id(field: &mut ByteReader) -> Result<RecordId> {
    Ok(RecordId { kind: field.u8()?, number: field.u32()? })
}

/// Reads one pointer, and skips the `unused` bytes that follow it in the row.
fn read_pointer(row: &mut ByteReader, unused: usize) -> Result<VectorPointer> {
    let to = read_id(row)?;
    let [orientation, usage] = row.array()?;
    row.take(unused)?;
    Ok(VectorPointer { to, is_reversed: orientation == 2, is_hole: usage == 2 })
}

/// Reads the update instruction at the end of `identity`, and inserts, deletes or finds the record. Returns the
/// record that the remaining fields apply to, or `None` if it was deleted.
fn apply_instruction<'a, T: Default>(
    records: &'a mut BTreeMap<RecordId, T>,
    id: RecordId,
    mut identity: ByteReader,
) -> Result<Option<&'a mut T>> {
    let _version = identity.u16()?;
    let instruction = identity.u8()?;
    let absent = || identity.damaged("it changes a record that the cell does not have");
    match instruction {
        INSERT => Ok(Some(records.entry(id).insert_entry(T::default()).into_mut())),
        DELETE => records.remove(&id).map(|_| None).ok_or_else(absent),
        MODIFY => records.get_mut(&id).map(Some).ok_or_else(absent),
        _ => Err(identity.damaged("a record is neither inserted, deleted nor modified")),
    }
}

/// Inserts, deletes or replaces some of `rows`, as an update's `control` field says. Without a control field, `new`
/// replaces all the rows, unless it is empty.
fn splice<T>(rows: &mut Vec<T>, control: Option<ByteReader>, new: Vec<T>) -> Result<()> {
    let Some(mut control) = control else {
        if !new.is_empty() {
            *rows = new;
        }
        return Ok(());
    };
    let instruction = control.u8()?;
    let first = usize::from(control.u16()?).saturating_sub(1);
    let count = usize::from(control.u16()?);
    let (removed, added) = match instruction {
        INSERT => (0, count),
        DELETE => (count, 0),
        MODIFY => (count, count),
        _ => return Err(control.damaged("rows are neither inserted, deleted nor modified")),
    };
    if first + removed > rows.len() || new.len() < added {
        return Err(control.damaged("it changes rows that a record does not have"));
    }
    rows.splice(first..first + removed, new.into_iter().take(added));
    Ok(())
}
