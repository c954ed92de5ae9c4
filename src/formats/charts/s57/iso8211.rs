//! ISO/IEC 8211, the container format of S-57. A file is a sequence of records, and each record has tagged fields.

use crate::formats::charts::ChartError;
use crate::formats::charts::bytes::ByteReader;

const LEADER_BYTES: usize = 24;
const FIELD_END: u8 = 0x1e;
const UNIT_END: u8 = 0x1f;

type Result<T> = std::result::Result<T, ChartError>;

/// One ISO 8211 record.
pub struct Iso8211Record<'a> {
    /// The tag and the content of each field, without the field's terminator.
    fields: Vec<(&'a [u8], ByteReader<'a>)>,
}

/// Whether `start` is the leader of a data descriptive record, with which every ISO 8211 file begins.
pub fn has_leader(start: &[u8]) -> bool {
    start.len() > 6 && start[..6].iter().all(u8::is_ascii_digit) && start[6] == b'L'
}

impl<'a> Iso8211Record<'a> {
    /// Reads the next record from `file`.
    pub fn read(file: &mut ByteReader<'a>) -> Result<Self> {
        // The record length in the leader is ignored, because it is zero in a record of more than 99,999 bytes.
        let mut leader = file.take(LEADER_BYTES)?;
        leader.take(12)?;
        let directory_bytes = digits(&mut leader, 5)?.saturating_sub(LEADER_BYTES);
        leader.take(3)?;
        let length_digits = digits(&mut leader, 1)?;
        let position_digits = digits(&mut leader, 1)?;
        leader.take(1)?;
        let tag_bytes = digits(&mut leader, 1)?;
        let entries = strip_terminator(file.take(directory_bytes)?)?.rows(|entry| {
            Ok((entry.take(tag_bytes)?.rest, digits(entry, length_digits)?, digits(entry, position_digits)?))
        })?;
        let field_area =
            file.take(entries.iter().map(|&(_, length, position)| position + length).max().unwrap_or(0))?;
        let field = |(tag, length, position): (&'a [u8], usize, usize)| {
            let mut rest = field_area;
            rest.take(position)?;
            let field = rest.take(length)?;
            // National text (NATF) may be in UCS-2, and so may its terminator. The field is not used, so it is not
            // checked.
            Ok((tag, if tag == b"NATF" { field } else { strip_terminator(field)? }))
        };
        Ok(Self { fields: entries.into_iter().map(field).collect::<Result<_>>()? })
    }

    /// The first field with `tag`.
    pub fn field(&self, tag: &str) -> Option<ByteReader<'a>> {
        self.fields.iter().find(|(known, _)| *known == tag.as_bytes()).map(|&(_, field)| field)
    }

    /// The rows of every field with `tag`. A long list may be spread over several fields.
    pub fn rows<T>(&self, tag: &str, row: impl Fn(&mut ByteReader<'a>) -> Result<T>) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        for (_, field) in self.fields.iter().filter(|(known, _)| *known == tag.as_bytes()) {
            rows.extend(field.rows(&row)?);
        }
        Ok(rows)
    }
}

/// Reads Latin-1 text, up to a unit terminator or the end of the field.
pub fn text(field: &mut ByteReader) -> Result<String> {
    let length = field.rest.iter().position(|&byte| byte == UNIT_END).unwrap_or(field.rest.len());
    let text = field.take(length)?.rest.iter().copied().map(char::from).collect();
    field.take(field.rest.len().min(1))?;
    Ok(text)
}

/// Reads a number that is written as `count` ASCII digits.
fn digits(bytes: &mut ByteReader, count: usize) -> Result<usize> {
    let digits = bytes.take(count)?;
    let number = str::from_utf8(digits.rest).ok().and_then(|text| text.trim().parse().ok());
    number.ok_or_else(|| digits.damaged("a length is not a number"))
}

/// Checks that `field` ends with a field terminator, and removes it.
fn strip_terminator(field: ByteReader) -> Result<ByteReader> {
    let rest =
        field.rest.strip_suffix(&[FIELD_END]).ok_or_else(|| field.damaged("a field has no terminator"))?;
    Ok(ByteReader { rest, ..field })
}
