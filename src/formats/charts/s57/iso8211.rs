//! ISO/IEC 8211, the container of S-57: records, each a directory of tagged fields.

use crate::formats::charts::ChartError;
use crate::formats::charts::bytes::Bytes;

const LEADER_BYTES: usize = 24;
const FIELD_END: u8 = 0x1e;
const UNIT_END: u8 = 0x1f;

type Result<T> = std::result::Result<T, ChartError>;

pub struct Record<'a> {
    /// Each with its tag, and without its terminator.
    fields: Vec<(&'a [u8], Bytes<'a>)>,
}

/// Whether `start` is that of a record which describes a file's fields, as the first must.
pub fn has_leader(start: &[u8]) -> bool {
    start.len() > 6 && start[..6].iter().all(u8::is_ascii_digit) && start[6] == b'L'
}

impl<'a> Record<'a> {
    /// Takes one record from the front of `file`.
    pub fn read(file: &mut Bytes<'a>) -> Result<Self> {
        // The record's own length is passed over: it is zero in one of more than 99,999 bytes.
        let mut leader = file.take(LEADER_BYTES)?;
        leader.take(12)?;
        let directory_bytes = digits(&mut leader, 5)?.saturating_sub(LEADER_BYTES);
        leader.take(3)?;
        let (length_digits, place_digits) = (digits(&mut leader, 1)?, digits(&mut leader, 1)?);
        leader.take(1)?;
        let tag_bytes = digits(&mut leader, 1)?;
        let entries = terminated(file.take(directory_bytes)?)?.rows(|entry| {
            Ok((entry.take(tag_bytes)?.rest, digits(entry, length_digits)?, digits(entry, place_digits)?))
        })?;
        let area = file.take(entries.iter().map(|&(_, length, place)| place + length).max().unwrap_or(0))?;
        let field = |(tag, length, place): (&'a [u8], usize, usize)| {
            let mut rest = area;
            rest.take(place)?;
            let field = rest.take(length)?;
            // National text may be in UCS-2, terminator and all. It is not read.
            Ok((tag, if tag == b"NATF" { field } else { terminated(field)? }))
        };
        Ok(Self { fields: entries.into_iter().map(field).collect::<Result<_>>()? })
    }

    pub fn field(&self, tag: &str) -> Option<Bytes<'a>> {
        self.fields.iter().find(|(known, _)| *known == tag.as_bytes()).map(|&(_, field)| field)
    }

    /// The rows of every field with `tag`: a long list may be spread over several.
    pub fn rows<T>(&self, tag: &str, row: impl Fn(&mut Bytes<'a>) -> Result<T>) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        for (_, field) in self.fields.iter().filter(|(known, _)| *known == tag.as_bytes()) {
            rows.extend(field.rows(&row)?);
        }
        Ok(rows)
    }
}

/// Takes text of no fixed length, in Latin-1.
pub fn text(field: &mut Bytes) -> Result<String> {
    let length = field.rest.iter().position(|&byte| byte == UNIT_END).unwrap_or(field.rest.len());
    let text = field.take(length)?.rest.iter().copied().map(char::from).collect();
    field.take(field.rest.len().min(1))?;
    Ok(text)
}

fn digits(bytes: &mut Bytes, count: usize) -> Result<usize> {
    let digits = bytes.take(count)?;
    let number = str::from_utf8(digits.rest).ok().and_then(|text| text.trim().parse().ok());
    number.ok_or_else(|| digits.damaged("a length is not a number"))
}

fn terminated(field: Bytes) -> Result<Bytes> {
    let rest =
        field.rest.strip_suffix(&[FIELD_END]).ok_or_else(|| field.damaged("a field has no terminator"))?;
    Ok(Bytes { rest, ..field })
}
