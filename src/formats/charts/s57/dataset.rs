//! The records of an S-57 cell, and the changes that its updates make to them.
//!
//! The ENC product specification fixes every field's binary layout, so those layouts are written out here.

use std::collections::BTreeMap;

use serde::Serialize;

use super::iso8211::{self, Record, text};
use crate::formats::charts::ChartError;
use crate::formats::charts::bytes::Bytes;

/// What an update does to a record, or to some rows of one.
const INSERT: u8 = 1;
const DELETE: u8 = 2;
const MODIFY: u8 = 3;
/// In an update, the value that removes an attribute.
const NO_VALUE: &str = "\x7f";

type Result<T> = std::result::Result<T, ChartError>;

/// A record's kind and its number among those of that kind.
pub type Name = (u8, u32);

/// Which cell a file holds, and in what state. The names of the fields are those of `inspect --json`.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Edition {
    pub name: String,
    pub edition: u32,
    /// The last update that it includes.
    pub update: u32,
    /// As `YYYY-MM-DD`.
    pub issued: String,
    /// The second number of its scale, such as 25,000.
    pub scale: u32,
}

#[derive(Debug, Clone, Copy)]
pub struct Pointer {
    pub to: Name,
    pub is_reversed: bool,
    pub is_hole: bool,
}

/// A node, or an edge between the two nodes that it points to.
#[derive(Debug, Default)]
pub struct Vector {
    pub ends: Vec<Pointer>,
    /// Latitude and longitude, in the cell's units.
    pub coordinates: Vec<[i32; 2]>,
}

#[derive(Debug, Default)]
pub struct Object {
    pub class: u16,
    /// 1 for a point, 2 for a line and 3 for an area.
    pub primitive: u8,
    pub attributes: BTreeMap<u16, String>,
    pub parts: Vec<Pointer>,
}

#[derive(Debug, Default)]
pub struct Dataset {
    pub edition: Edition,
    pub units_per_degree: u32,
    pub vectors: BTreeMap<Name, Vector>,
    pub objects: BTreeMap<Name, Object>,
}

/// A file, read as far as its first record of data.
pub struct File<'a> {
    pub edition: Edition,
    pub is_update: bool,
    /// How many vectors and objects it says it has.
    records: u64,
    rest: Bytes<'a>,
}

impl<'a> File<'a> {
    pub fn new(content: &'a [u8]) -> Result<Self> {
        let mut rest = Bytes { rest: content, at: 0 };
        if !iso8211::has_leader(content) {
            return Err(if looks_random(content) {
                ChartError::Encrypted
            } else {
                rest.damaged("it does not begin as an S-57 cell does")
            });
        }
        let layout = Record::read(&mut rest)?.field("DSID").map_or(&[][..], |field| field.rest);
        let has = |part: &[u8]| layout.windows(part.len()).any(|window| window == part);
        if !(has(b"EXPP") && has(b"b11")) {
            return Err(ChartError::Unsupported("it is ISO 8211 of some other kind than a binary S-57 cell"));
        }
        let record = Record::read(&mut rest)?;
        let (mut identity, mut structure) = (record.field("DSID").zip(record.field("DSSI")))
            .ok_or_else(|| rest.damaged("it does not say which cell it is"))?;
        identity.take(5)?;
        let [purpose, _usage] = identity.array()?;
        let name = text(&mut identity)?;
        let mut number = || {
            text(&mut identity)?.trim().parse().map_err(|_| identity.damaged("its edition is not a number"))
        };
        let (edition, update) = (number()?, number()?);
        identity.take(8)?;
        let issued =
            [text(&mut identity.take(4)?)?, text(&mut identity.take(2)?)?, text(&mut identity.take(2)?)?]
                .join("-");
        structure.take(3)?;
        Ok(Self {
            edition: Edition {
                name: name.split('.').next().unwrap_or_default().into(),
                edition,
                update,
                issued,
                scale: 0,
            },
            is_update: purpose == 2,
            records: structure.rows(|count| count.u32().map(u64::from))?.iter().sum(),
            rest,
        })
    }
}

/// Ciphertext has some 160 values among its first 256 bytes, and text or a cell has far fewer.
fn looks_random(content: &[u8]) -> bool {
    let start = &content[..content.len().min(256)];
    start.len() >= 32 && 2 * (0..=u8::MAX).filter(|value| start.contains(value)).count() > start.len()
}

impl Dataset {
    /// Takes in a base cell, or the next of its updates.
    pub fn apply(&mut self, File { edition, records, mut rest, .. }: File) -> Result<()> {
        self.edition = Edition { scale: self.edition.scale, ..edition };
        let mut found = 0;
        // Some cells are padded to the end of a block.
        while !rest.rest.iter().all(|byte| matches!(byte, 0 | b' ' | b'^' | b'\r' | b'\n')) {
            let record = Record::read(&mut rest)?;
            if let Some(identity) = record.field("VRID") {
                self.vector(identity, &record)?;
                found += 1;
            } else if let Some(identity) = record.field("FRID") {
                self.object(identity, &record)?;
                found += 1;
            } else if let Some(parameters) = record.field("DSPM") {
                self.parameters(parameters)?;
            }
        }
        if found < records || self.units_per_degree == 0 {
            return Err(rest.damaged("it has fewer records than it says"));
        }
        Ok(())
    }

    fn parameters(&mut self, mut field: Bytes) -> Result<()> {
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

    fn vector(&mut self, mut identity: Bytes, record: &Record) -> Result<()> {
        let name = name(&mut identity)?;
        let Some(vector) = subject(&mut self.vectors, name, identity)? else { return Ok(()) };
        let mut coordinates = record.rows("SG2D", |row| Ok([row.i32()?, row.i32()?]))?;
        coordinates.extend(
            record
                .rows("SG3D", |row| Ok([row.i32()?, row.i32()?, row.i32()?]))?
                .iter()
                .map(|&[y, x, _]| [y, x]),
        );
        splice(&mut vector.coordinates, record.field("SGCC"), coordinates)?;
        splice(&mut vector.ends, record.field("VRPC"), record.rows("VRPT", |row| pointer(row, 2))?)
    }

    fn object(&mut self, mut identity: Bytes, record: &Record) -> Result<()> {
        let name = name(&mut identity)?;
        let ([primitive, _group], class) = (identity.array()?, identity.u16()?);
        let Some(object) = subject(&mut self.objects, name, identity)? else { return Ok(()) };
        if object.class == 0 {
            (object.class, object.primitive) = (class, primitive);
        }
        for (code, value) in record.rows("ATTF", |row| Ok((row.u16()?, text(row)?)))? {
            // An empty value is one that is not known.
            if value.is_empty() || value == NO_VALUE {
                object.attributes.remove(&code);
            } else {
                object.attributes.insert(code, value);
            }
        }
        splice(&mut object.parts, record.field("FSPC"), record.rows("FSPT", |row| pointer(row, 1))?)
    }
}

fn name(field: &mut Bytes) -> Result<Name> {
    Ok((field.u8()?, field.u32()?))
}

/// The last `unused` bytes of the row are of no concern.
fn pointer(row: &mut Bytes, unused: usize) -> Result<Pointer> {
    let (to, [orientation, usage]) = (name(row)?, row.array()?);
    row.take(unused)?;
    Ok(Pointer { to, is_reversed: orientation == 2, is_hole: usage == 2 })
}

/// Obeys the version and instruction that end a record's `identity`, and gives what the rest of it is to change.
fn subject<'a, T: Default>(
    records: &'a mut BTreeMap<Name, T>,
    name: Name,
    mut identity: Bytes,
) -> Result<Option<&'a mut T>> {
    let (_version, instruction) = (identity.u16()?, identity.u8()?);
    let absent = || identity.damaged("it changes a record that the cell does not have");
    match instruction {
        INSERT => Ok(Some(records.entry(name).insert_entry(T::default()).into_mut())),
        DELETE => records.remove(&name).map(|_| None).ok_or_else(absent),
        MODIFY => records.get_mut(&name).map(Some).ok_or_else(absent),
        _ => Err(identity.damaged("a record is neither inserted, deleted nor modified")),
    }
}

/// Changes `rows` as `control` says. With no control, any `new` rows are the whole list.
fn splice<T>(rows: &mut Vec<T>, control: Option<Bytes>, new: Vec<T>) -> Result<()> {
    let Some(mut control) = control else {
        if !new.is_empty() {
            *rows = new;
        }
        return Ok(());
    };
    let instruction = control.u8()?;
    let (first, count) = (usize::from(control.u16()?).saturating_sub(1), usize::from(control.u16()?));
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
