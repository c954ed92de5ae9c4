//! A line's cells, and the numbers and coordinates in them.

use csv_core::{ReadRecordResult, ReaderBuilder};

/// Splits lines at one delimiter, with the usual quoting.
pub struct Splitter {
    delimiter: u8,
    quoted: csv_core::Reader,
    unquoted: Vec<u8>,
    /// Where each cell starts and ends.
    spans: Vec<(usize, usize)>,
    ends: Vec<usize>,
}

pub struct Cells<'a> {
    text: &'a str,
    spans: &'a [(usize, usize)],
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        let quoted =
            ReaderBuilder::new().delimiter(delimiter).terminator(csv_core::Terminator::Any(0)).build();
        Self { delimiter, quoted, unquoted: Vec::new(), spans: Vec::new(), ends: Vec::new() }
    }

    pub fn count_delimiters(&self, line: &str) -> usize {
        line.bytes().filter(|&byte| byte == self.delimiter).count()
    }

    /// `None` if a quoted cell is still open at the end of the line.
    pub fn split<'a>(&'a mut self, line: &'a str) -> Option<Cells<'a>> {
        if memchr::memchr(b'"', line.as_bytes()).is_none() {
            return Some(self.split_plainly(line));
        }
        self.quoted.reset();
        self.unquoted.resize(line.len() + 1, 0);
        self.ends.resize(line.len() + 2, 0);
        let (_, _, length, cells) =
            self.quoted.read_record(line.as_bytes(), &mut self.unquoted, &mut self.ends);
        let (result, _, _, last) =
            self.quoted.read_record(&[0], &mut self.unquoted[length..], &mut self.ends[cells..]);
        let ends = &self.ends[..cells + last];
        self.spans.clear();
        self.spans.extend([0].iter().chain(ends).copied().zip(ends.iter().copied()));
        let text = str::from_utf8(&self.unquoted[..length]).ok()?;
        (result == ReadRecordResult::Record).then_some(Cells { text, spans: &self.spans })
    }

    /// Takes quotes as any other character.
    pub fn split_plainly<'a>(&'a mut self, line: &'a str) -> Cells<'a> {
        self.spans.clear();
        let mut start = 0;
        for (end, byte) in line.bytes().enumerate() {
            if byte == self.delimiter {
                self.spans.push((start, end));
                start = end + 1;
            }
        }
        self.spans.push((start, line.len()));
        Cells { text: line, spans: &self.spans }
    }
}

impl<'a> Cells<'a> {
    /// Empty if there is no such cell.
    pub fn text(&self, column: Option<usize>) -> &'a str {
        let cell = || self.spans.get(column?).and_then(|&(start, end)| self.text.get(start..end));
        cell().unwrap_or_default().trim_matches(|c: char| c == '"' || c.is_whitespace())
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = &'a str> {
        (0..self.spans.len()).map(|column| self.text(Some(column)))
    }
}

/// Whether `text` is how some program writes that there is no value.
pub fn is_blank(text: &str) -> bool {
    ["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "unknown", "\\n"]
        .iter()
        .any(|blank| blank.eq_ignore_ascii_case(text))
}

/// A finite number, with a decimal point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    let respelt = || {
        let text = text.trim().trim_start_matches(['\'', '=', '"']).trim_end_matches('°');
        let text: String = text.chars().filter(|c| !c.is_whitespace()).map(in_ascii).collect();
        text.strip_suffix('-').map_or_else(|| text.parse(), |size| format!("-{size}").parse()).ok()
    };
    text.parse().ok().or_else(respelt).filter(|number: &f64| number.is_finite())
}

/// The character that Rust expects in a number where other writing has `c`.
fn in_ascii(c: char) -> char {
    const FULL_WIDTH_OFFSET: u32 = 0xfee0;
    match c {
        ',' | '，' => '.',
        '−' | '–' => '-',
        '！'..='～' => char::from_u32(u32::from(c) - FULL_WIDTH_OFFSET).unwrap_or(c),
        _ => c,
    }
}

/// A whole number, however its digits are grouped, as in `366,939,790` or `366939790.0`.
pub fn grouped_whole(text: &str) -> Option<u32> {
    let ungrouped = || {
        let groups: Vec<_> = text.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}']).collect();
        groups[1..].iter().all(|group| group.len() == 3).then(|| groups.concat().parse().ok())?
    };
    // A spreadsheet's 3.67E+08 has lost the digits that tell one ship from another.
    let is_exact = || !text.contains(['e', 'E']) || text.bytes().filter(u8::is_ascii_digit).count() >= 11;
    let plain = || number(text).filter(|n| n.fract() == 0.0 && (0.0..2e9).contains(n) && is_exact());
    text.parse().ok().or_else(|| plain().map(|number| number as u32)).or_else(ungrouped)
}

/// Degrees, perhaps with minutes and seconds, and with a sign or one of the `hemispheres`: positive, negative.
pub fn coordinate(text: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    if let Some(degrees) = number(text).filter(|_| !text.contains(' ')) {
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
    let marks = ['°', 'º', '\'', '′', '’', '"', '″', '”', ':', '-', ' ', '\u{a0}'];
    let parts: Vec<_> =
        text.split(marks).filter(|part| !part.is_empty()).map(number).collect::<Option<_>>()?;
    let size = match parts[..] {
        [degrees] => degrees,
        [degrees, minutes] if degrees.fract() == 0.0 && minutes < 60.0 => degrees + minutes / 60.0,
        [degrees, minutes, seconds]
            if degrees.fract() + minutes.fract() == 0.0 && minutes.max(seconds) < 60.0 =>
        {
            degrees + minutes / 60.0 + seconds / 3600.0
        }
        _ => return None,
    };
    Some(if is_negative { -size } else { size })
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
            assert!((coordinate(text, ['E', 'W']).unwrap() + 4.51).abs() < 1e-12, "{text}");
        }
        for text in ["4.51 N", "4 75.0 W", "4.5 30", "inf", "W", ""] {
            assert_eq!(coordinate(text, ['E', 'W']), None, "{text}");
        }
    }

    #[test]
    fn an_mmsi_may_be_grouped_but_not_rounded() {
        for text in ["366939790", "366939790.0", "366,939,790", "366 939 790", "3.66939790E+08"] {
            assert_eq!(grouped_whole(text), Some(366_939_790), "{text}");
        }
        assert_eq!(grouped_whole("3.67E+08"), None);
    }
}
