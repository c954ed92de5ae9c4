//! Reads and decodes users' text, makes it safe to print, and formats times and distances.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::geometry::{Metres, NAUTICAL_MILE, Seconds};

/// Reads a text file of at most `limit_mb` megabytes, in any encoding that [`decode`] supports.
pub fn read(path: &Path, limit_mb: u64) -> io::Result<String> {
    read_bytes(path, limit_mb).map(decode)
}

/// Reads a whole file or pipe. Returns an error if it is larger than `limit_mb` megabytes.
pub fn read_bytes(path: &Path, limit_mb: u64) -> io::Result<Vec<u8>> {
    let limit = limit_mb * 1_000_000;
    let too_large = || io::Error::other(format!("the file is larger than the limit of {limit_mb} MB"));
    let file = File::open(path)?;
    if file.metadata()?.len() > limit {
        return Err(too_large());
    }
    // A pipe has no length to check in advance, so the read itself is limited too.
    let mut bytes = Vec::new();
    if file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The start of the error message for a file that cannot be written.
pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// The warning for a file that lacks some of its data.
pub fn incomplete_warning(path: &Path, cause: String) -> String {
    format!("{} is incomplete: {cause}", path.display())
}

/// Decodes UTF-8 or UTF-16. Other bytes are read as Windows-1252, which may garble a name but never a number.
pub fn decode(bytes: Vec<u8>) -> String {
    match detect_encoding(&bytes) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_line(error.as_bytes()).into_owned()),
    }
}

/// Detects the encoding from a file's first bytes, by a byte-order mark or by the zero bytes of UTF-16.
pub fn detect_encoding(head: &[u8]) -> Option<&'static Encoding> {
    match (Encoding::for_bom(head), head) {
        (Some((encoding, _)), _) => Some(encoding),
        // A single zero byte is not enough in a longer file: a serial port's log may start with noise.
        (None, [1..=255, 0] | [1..=255, 0, _, 0, ..]) => Some(UTF_16LE),
        (None, [0, 1..=255] | [0, 1..=255, 0, ..]) => Some(UTF_16BE),
        (None, _) => None,
    }
}

/// The encoding with a name that the user gave, such as `windows-1251`.
pub fn encoding_named(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("expected the name of a code page, such as windows-1251, gbk, shift_jis or euc-kr")
}

/// Decodes UTF-8. Any bytes that are not valid UTF-8 are read as Windows-1252.
pub fn decode_line(bytes: &[u8]) -> Cow<'_, str> {
    let decode_chunk = |chunk: Utf8Chunk| {
        chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.utf8_chunks().map(decode_chunk).collect(), Cow::from)
}

/// Returns false for a character that would control a terminal, break a line or change the text's direction.
pub fn is_printable(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with `?` for each character that is not printable.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(is_printable) { text.into() } else { text.replace(|c| !is_printable(c), "?").into() }
}

/// Suggests a correction for a misspelt name. Each pair is the user's text and a known name. Returns the known name
/// of the most similar pair, if that pair is similar enough.
pub fn closest_match<'a>(pairs: impl Iterator<Item = (String, &'a str)>) -> Option<&'a str> {
    let similarities = pairs.map(|(given, known)| (strsim::jaro_winkler(&given, known), known));
    similarities
        .filter(|&(similarity, _)| similarity > 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, known)| known)
}

/// Formats a mission time as `mm:ss`, or as `h:mm:ss` from one hour on.
pub fn clock(time: Seconds) -> String {
    let seconds = time.max(0.0) as u64;
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, minutes, seconds) => format!("{minutes:02}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// Parses `mm:ss`, `h:mm:ss` or a number of seconds, with or without a leading `T+`.
pub fn parse_clock(text: &str) -> Option<Seconds> {
    let text = text.trim().trim_start_matches(['T', 't']).trim_start_matches('+');
    let mut parts = text.split(':').map(|part| part.parse().ok().filter(|part| (0.0..1e9).contains(part)));
    let time = parts.by_ref().take(3).try_fold(0.0, |time, part: Option<f64>| Some(60.0 * time + part?));
    time.filter(|_| parts.next().is_none())
}

/// Formats a distance in metres, or in nautical miles from one mile on.
pub fn distance(metres: Metres) -> String {
    if metres < NAUTICAL_MILE {
        format!("{metres:.0} m")
    } else {
        format!("{:.1} NM", metres / NAUTICAL_MILE)
    }
}

/// The largest number that is 1, 2 or 5 times a power of ten and does not exceed `max`. Scale bars use it.
pub fn round_number_at_most(max: f64) -> f64 {
    let decade = 10_f64.powf(max.log10().floor());
    [5.0, 2.0].map(|step| step * decade).into_iter().find(|&number| number <= max).unwrap_or(decade)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [
            "Tromsø".into(),
            "\u{feff}Tromsø".into(),
            b"Troms\xf8".to_vec(),
            utf16("\u{feff}Tromsø", u16::to_be_bytes),
            utf16("Tromsø", u16::to_le_bytes),
        ] {
            assert_eq!(decode(bytes), "Tromsø");
        }
    }

    #[test]
    fn times_are_read_as_they_are_shown() {
        assert_eq!(["90", "1:30", "T+01:30", " 0:01:30 "].map(parse_clock), [Some(90.0); 4]);
        assert_eq!(["", "-1", "1:", "nan", "1:2:3:4"].map(parse_clock), [None; 5]);
    }

    #[test]
    fn control_characters_are_replaced() {
        assert_eq!(printable("a\x1b[2J\u{9b}\n\u{202e}嵊泗"), "a?[2J???嵊泗");
    }
}
