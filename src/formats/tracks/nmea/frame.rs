//! Finds the sentences on a line, checks them, and reads the time stamps round them.

use crate::formats::tracks::RejectReason;
use crate::formats::tracks::dates::{Dates, Stamp, unix_time};

/// A sentence and its surroundings.
pub struct Frame<'a> {
    pub before: &'a [u8],
    /// From the address to the last field.
    pub body: &'a str,
    pub after: &'a [u8],
    pub is_checked: bool,
}

/// The first sentence of `line`. It is the last to start before a checksum, since a start means that the one
/// before was cut.
pub fn first(line: &[u8]) -> Result<Frame<'_>, RejectReason> {
    let opening = memchr::memchr2(b'$', b'!', line).ok_or(RejectReason::NoSentence)?;
    let end = memchr::memchr(b'*', &line[opening..]).map_or(line.len(), |length| opening + length);
    let start = memchr::memrchr2(b'$', b'!', &line[..end]).unwrap_or(opening);
    let body = &line[start + 1..end];
    let is_checked = end < line.len();
    if is_checked {
        let digit = |offset| line.get(end + offset).and_then(|&byte: &u8| char::from(byte).to_digit(16));
        let (high, low) = digit(1).zip(digit(2)).ok_or(RejectReason::CutShort)?;
        if u32::from(body.iter().fold(0, |sum, byte| sum ^ byte)) != high * 16 + low {
            return Err(RejectReason::WrongChecksum);
        }
    } else if !is_address(body) {
        return Err(RejectReason::NoSentence);
    }
    Ok(Frame {
        before: &line[..start],
        body: str::from_utf8(body).map_err(|_| RejectReason::BadField)?.trim_ascii_end(),
        after: line.get(end + 3..).unwrap_or_default(),
        is_checked,
    })
}

/// Whether `text` starts with a talker, a sentence's name and a comma.
pub fn is_address(text: &[u8]) -> bool {
    let length = text.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    (4..=8).contains(&length) && text.get(length) == Some(&b',') && text[length - 1].is_ascii_alphabetic()
}

impl Frame<'_> {
    pub fn is_last(&self) -> bool {
        memchr::memchr2(b'$', b'!', self.after).is_none()
    }

    /// The time that a receiver or a logger put beside the sentence.
    pub fn stamp(&self, dates: &mut Dates, line: u64) -> Option<Stamp> {
        if self.before.is_empty() && self.after.is_empty() {
            return None;
        }
        let text = |bytes| str::from_utf8(bytes).unwrap_or_default();
        let (leading, tags) = text(self.before).split_once('\\').unwrap_or((text(self.before), ""));
        // What is left of a cut sentence is no stamp.
        let leading = leading.split(['$', '!']).next().unwrap_or_default();
        let tagged = tags.split(['\\', ',', '*']).find_map(|tag| unix_time(tag.strip_prefix("c:")?));
        let trailing = if self.is_last() { text(self.after) } else { "" };
        (tagged.map(Stamp::Dated))
            .or_else(|| stamp_among(trailing.rsplit([',', ';', '\t']), dates, line))
            .or_else(|| stamp_among(leading.split([',', ';', '\t', '|']), dates, line))
    }
}

/// Loggers add stations, signal strengths and ports to their stamps, and may give date and time apart.
fn stamp_among<'a>(fields: impl Iterator<Item = &'a str>, dates: &mut Dates, line: u64) -> Option<Stamp> {
    let (mut date, mut of_day) = (None, None);
    for field in fields {
        let field = field.trim_matches([' ', '"', '[', ']', '(', ')', '<', '>', ':', '-']);
        // The whole field, and then less and less of it.
        let ends = [field.len()].into_iter().chain(field.rmatch_indices([' ', ']', ')']).map(|(end, _)| end));
        match ends.filter(|&end| end >= 8).find_map(|end| dates.read(&field[..end], line)) {
            Some(Stamp::Dated(time))
                if field.len() <= 10 && time.of_day() == 0.0 && unix_time(field).is_none() =>
            {
                date = Some(time);
            }
            Some(Stamp::OfDay(seconds)) => of_day = Some(seconds),
            Some(dated) => return Some(dated),
            None => {}
        }
    }
    of_day.map(|seconds| date.map_or(Stamp::OfDay(seconds), |date| Stamp::Dated(date.after(seconds))))
}
