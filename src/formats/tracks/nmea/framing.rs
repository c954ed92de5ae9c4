//! Finds the sentences on a line, verifies their checksums, and reads the time stamps beside them.

use crate::formats::tracks::RejectReason;
use crate::formats::tracks::dates::{DateParser, Timestamp, unix_time};

/// One sentence, with the text that comes before and after it on its line.
pub struct FramedSentence<'a> {
    pub before: &'a [u8],
    /// The text from the address to the last field, without the `$` or `!` and the checksum.
    pub body: &'a str,
    pub after: &'a [u8],
    pub has_checksum: bool,
}

/// Finds the first complete sentence of `line`. If several sentences start before the first checksum, the last of
/// them is taken, because the others were cut short.
pub fn first_sentence(line: &[u8]) -> Result<FramedSentence<'_>, RejectReason> {
    let opening = memchr::memchr2(b'$', b'!', line).ok_or(RejectReason::NoSentence)?;
    let end = memchr::memchr(b'*', &line[opening..]).map_or(line.len(), |length| opening + length);
    let start = memchr::memrchr2(b'$', b'!', &line[..end]).unwrap_or(opening);
    let body = &line[start + 1..end];
    let has_checksum = end < line.len();
    if has_checksum {
        let digit = |offset| line.get(end + offset).and_then(|&byte: &u8| char::from(byte).to_digit(16));
        let (high, low) = digit(1).zip(digit(2)).ok_or(RejectReason::CutShort)?;
        if u32::from(body.iter().fold(0, |sum, byte| sum ^ byte)) != high * 16 + low {
            return Err(RejectReason::WrongChecksum);
        }
    } else if !is_address(body) {
        return Err(RejectReason::NoSentence);
    }
    Ok(FramedSentence {
        before: &line[..start],
        body: str::from_utf8(body).map_err(|_| RejectReason::BadField)?.trim_ascii_end(),
        after: line.get(end + 3..).unwrap_or_default(),
        has_checksum,
    })
}

/// The offset in `line` of the first `$` or `!` that is followed by an address.
pub fn sentence_start(line: &[u8]) -> Option<usize> {
    memchr::memchr2_iter(b'$', b'!', line).find(|&start| is_address(&line[start + 1..]))
}

/// Whether `text` starts with a talker, a sentence's name and a comma.
fn is_address(text: &[u8]) -> bool {
    let length = text.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    (4..=8).contains(&length) && text.get(length) == Some(&b',') && text[length - 1].is_ascii_alphabetic()
}

impl FramedSentence<'_> {
    /// Whether this is the last sentence on its line.
    pub fn is_last(&self) -> bool {
        memchr::memchr2(b'$', b'!', self.after).is_none()
    }

    /// The time that a receiver or a logger wrote beside the sentence: in a tag block, or else after it, or else
    /// before it.
    pub fn timestamp(&self, dates: &mut DateParser, line: u64) -> Option<Timestamp> {
        if self.before.is_empty() && self.after.is_empty() {
            return None;
        }
        let text = |bytes| str::from_utf8(bytes).unwrap_or_default();
        let (leading, tags) = text(self.before).split_once('\\').unwrap_or((text(self.before), ""));
        // The remains of a cut sentence must not be read as a time stamp.
        let leading = leading.split(['$', '!']).next().unwrap_or_default();
        let tagged = tags.split(['\\', ',', '*']).find_map(|tag| unix_time(tag.strip_prefix("c:")?));
        let trailing = if self.is_last() { text(self.after) } else { "" };
        (tagged.map(Timestamp::Dated))
            .or_else(|| find_timestamp(trailing.rsplit([',', ';', '\t']), dates, line))
            .or_else(|| find_timestamp(leading.split([',', ';', '\t', '|']), dates, line))
    }
}

/// Finds a time stamp among a logger's other fields, such as station, signal strength and port. The date and the time
/// may be separate fields.
fn find_timestamp<'a>(
    fields: impl Iterator<Item = &'a str>,
    dates: &mut DateParser,
    line: u64,
) -> Option<Timestamp> {
    let mut date = None;
    let mut of_day = None;
    for field in fields {
        let field = field.trim_matches([' ', '"', '[', ']', '(', ')', '<', '>', ':', '-']);
        // Try the whole field first, and then shorter and shorter prefixes of it.
        let ends = [field.len()].into_iter().chain(field.rmatch_indices([' ', ']', ')']).map(|(end, _)| end));
        match ends.filter(|&end| end >= 8).find_map(|end| dates.read(&field[..end], line)) {
            Some(Timestamp::Dated(time))
                if field.len() <= 10 && time.seconds_of_day() == 0.0 && unix_time(field).is_none() =>
            {
                date = Some(time);
            }
            Some(Timestamp::OfDay(seconds)) => of_day = Some(seconds),
            Some(dated) => return Some(dated),
            None => {}
        }
    }
    of_day.map(|seconds| date.map_or(Timestamp::OfDay(seconds), |date| Timestamp::Dated(date.after(seconds))))
}
