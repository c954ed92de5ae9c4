//! Splits a CSV line into cells, and parses the numbers and coordinates in them.

use csv_core::{ReadRecordResult, ReaderBuilder};

/// Splits lines at one delimiter, with standard CSV quoting. It reuses its buffers from line to line.
pub struct CellSplitter {
    delimiter: u8,
    quoting_parser: csv_core::Reader,
    /// The text of the last line that had quotes, with the quoting removed.
    unquoted: Vec<u8>,
    /// The start and end of each cell, as byte offsets.
    spans: Vec<(usize, usize)>,
    /// The end of each cell in `unquoted`, as written by `quoting_parser`.
    ends: Vec<usize>,
}

/// The cells of one row.
pub struct RowCells<'a> {
    text: &'a str,
    spans: &'a [(usize, usize)],
}

impl CellSplitter {
    pub fn new(delimiter: u8) -> Self {
        let quoting_parser =
            ReaderBuilder::new().delimiter(delimiter).terminator(csv_core::Terminator::Any(0)).build();
        Self { delimiter, quoting_parser, unquoted: Vec::new(), spans: Vec::new(), ends: Vec::new() }
    }

    pub fn count_delimiters(&self, line: &str) -> usize {
        line.bytes().filter(|&byte| byte == self.delimiter).count()
    }

    /// Returns `None` if a quoted cell is still open at the end of the line.
    pub fn split<'a>(&'a mut self, line: &'a str) -> Option<RowCells<'a>> {
        if memchr::memchr(b'"', line.as_bytes()).is_none() {
            return Some(self.split_ignoring_quotes(line));
        }
        self.quoting_parser.reset();
        self.unquoted.resize(line.len() + 1, 0);
        self.ends.resize(line.len() + 2, 0);
        let (_, _, length, cells) =
            self.quoting_parser.read_record(line.as_bytes(), &mut self.unquoted, &mut self.ends);
        let (result, _, _, last) =
            self.quoting_parser.read_record(&[0], &mut self.unquoted[length..], &mut self.ends[cells..]);
        let ends = &self.ends[..cells + last];
        self.spans.clear();
        self.spans.extend([0].iter().chain(ends).copied().zip(ends.iter().copied()));
        let text = str::from_utf8(&self.unquoted[..length]).ok()?;
        (result == ReadRecordResult::Record).then_some(RowCells { text, spans: &self.spans })
    }

    /// Splits `line` at every delimiter, treating a quote as an ordinary character.
    pub fn split_ignoring_quotes<'a>(&'a mut self, line: &'a str) -> RowCells<'a> {
        self.spans.clear();
        let mut start = 0;
        for (end, byte) in line.bytes().enumerate() {
            if byte == self.delimiter {
                self.spans.push((start, end));
                start = end + 1;
            }
        }
        self.spans.push((start, line.len()));
        RowCells { text: line, spans: &self.spans }
    }
}

impl<'a> RowCells<'a> {
    /// The trimmed text of a cell. It is empty if the table or the row has no such column.
    pub fn text(&self, column: Option<usize>) -> &'a str {
        let cell = || self.spans.get(column?).and_then(|&(start, end)| self.text.get(start..end));
        cell().unwrap_or_default().trim_matches(|c: char| c == '"' || c.is_whitespace())
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = &'a str> {
        (0..self.spans.len()).map(|column| self.text(Some(column)))
    }
}

/// Whether `text` is one of the common ways to write "no value".
pub fn is_blank(text: &str) -> bool {
    ["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "unknown", "\\n"]
        .iter()
        .any(|blank| blank.eq_ignore_ascii_case(text))
}

/// Parses a finite number, with a decimal point or a decimal comma.
pub fn parse_number(text: &str) -> Option<f64> {
    let normalised = || {
        let text = text.trim().trim_start_matches(['\'', '=', '"']).trim_end_matches('°');
        let text: String = text.chars().filter(|c| !c.is_whitespace()).map(to_ascii_equivalent).collect();
        text.strip_suffix('-').map_or_else(|| text.parse(), |magnitude| format!("-{magnitude}").parse()).ok()
    };
    text.parse().ok().or_else(normalised).filter(|number: &f64| number.is_finite())
}

/// Converts a decimal comma, a Unicode minus sign or a full-width character to the form that Rust parses.
fn to_ascii_equivalent(c: char) -> char {
    const FULL_WIDTH_OFFSET: u32 = 0xfee0;
    match c {
        ',' | '，' => '.',
        '−' | '–' => '-',
        '！'..='～' => char::from_u32(u32::from(c) - FULL_WIDTH_OFFSET).unwrap_or(c),
        _ => c,
    }
}

/// Parses an integer whose digits may be grouped, as in `366,939,790` or `366939790.0`.
pub fn parse_grouped_integer(text: &str) -> Option<u32> {
    let ungrouped = || {
        let groups: Vec<_> = text.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}']).collect();
        groups[1..].iter().all(|group| group.len() == 3).then(|| groups.concat().parse().ok())?
    };
    // A spreadsheet may round an MMSI to 3.67E+08, which does not identify a ship.
    let is_exact = || !text.contains(['e', 'E']) || text.bytes().filter(u8::is_ascii_digit).count() >= 11;
    let plain = || parse_number(text).filter(|n| n.fract() == 0.0 && (0.0..2e9).contains(n) && is_exact());
    text.parse().ok().or_else(|| plain().map(|number| number as u32)).or_else(ungrouped)
}

/// Parses degrees, with optional minutes and seconds, and with a sign or a hemisphere letter.
///
/// `positive` and `negative` are the two hemisphere letters, such as `N` and `S`.
pub fn parse_coordinate(text: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    if let Some(degrees) = parse_number(text).filter(|_| !text.contains(' ')) {
        return Some(degrees);
    }
    let text = text.to_ascii_uppercase().replace('−', "-");
    let (text, letter) =
        match (text.strip_prefix([positive, negative]), text.strip_suffix([positive, negative])) {
            (Some(rest), None) => (rest, text.chars().next()),
            (None, Some(rest)) => (rest, text.chars().next_back()),
            _ => (text.as_str(), None),
        };
    let is_negative = letter == Some(negative) || text.trim_start().starts_with('-');
    if text.trim_end().ends_with('-') {
        return None;
    }
    let separators = ['°', 'º', '\'', '′', '’', '"', '″', '”', ':', '-', ' ', '\u{a0}'];
    let parts: Vec<_> =
        text.split(separators).filter(|part| !part.is_empty()).map(parse_number).collect::<Option<_>>()?;
    let magnitude = match parts[..] {
        [degrees] => degrees,
        [degrees, minutes] if degrees.fract() == 0.0 && minutes < 60.0 => degrees + minutes / 60.0,
        [degrees, minutes, seconds]
            if degrees.fract() + minutes.fract() == 0.0 && minutes.max(seconds) < 60.0 =>
        {
            degrees + minutes / 60.0 + seconds / 3600.0
        }
        _ => return None,
    };
    Some(if is_negative { -magnitude } else { magnitude })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_coordinate() {
        for text in [
            "-4.51",
            "−4,51",
            "4.51-",
            "－４．５１",
            "4.51 W",
            "w4.51°",
            "004° 30.6' W",
            "4°30′36″W",
            "-4 30,6",
            "4-30.6W",
        ] {
            assert!((parse_coordinate(text, ['E', 'W']).unwrap() + 4.51).abs() < 1e-12, "{text}");
        }
        for text in ["4.51 N", "4 75.0 W", "4.5 30", "inf", "W", ""] {
            assert_eq!(parse_coordinate(text, ['E', 'W']), None, "{text}");
        }
    }

    #[test]
    fn an_mmsi_may_be_grouped_but_not_rounded() {
        for text in ["366939790", "366939790.0", "366,939,790", "366 939 790", "3.66939790E+08"] {
            assert_eq!(parse_grouped_integer(text), Some(366_939_790), "{text}");
        }
        assert_eq!(parse_grouped_integer("3.67E+08"), None);
    }
}
