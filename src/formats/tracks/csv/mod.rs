//! Decodes tables of positions: NOAA's, the Danish Maritime Authority's, consort's own and users' spreadsheets.
//!
//! The text is split into lines first, so that an unmatched quote damages one row and not the rest of the file.

mod categories;
mod cells;
mod columns;
mod rows;

use std::borrow::Cow;

use cells::CellSplitter;
pub use cells::parse_number;
use columns::CsvColumns;
use rows::RowParser;

use super::decoder::{DecodeCounts, DecodeSummary, ObservationSink};
use super::lines::LineSplitter;
use super::{DateOrder, DecodeOptions, Decoder, RejectReason, TrackError};
use crate::text;

/// The number of lines that are searched for the header. A spreadsheet may have a title and notes above it.
pub const HEADER_WITHIN_LINES: usize = 100;
const MAX_ROW_BYTES: usize = 64 * 1024;
const DELIMITERS: [u8; 4] = *b",;\t|";

/// Whether `line` names a latitude column and a longitude column.
pub fn is_header(line: &[u8]) -> bool {
    line.len() <= MAX_ROW_BYTES && parse_header(&text::decode_line(line)).is_some()
}

/// Tries each delimiter, and takes the one that gives a header with the most columns.
fn parse_header(line: &str) -> Option<(CellSplitter, CsvColumns)> {
    let delimiters = DELIMITERS.into_iter().filter(|&delimiter| line.contains(char::from(delimiter)));
    let headers = delimiters.filter_map(|delimiter| {
        let mut splitter = CellSplitter::new(delimiter);
        let columns = CsvColumns::from_header(&splitter.split(line)?)?;
        Some((splitter, columns))
    });
    headers.max_by_key(|(_, columns)| columns.count)
}

/// The [`Decoder`] for CSV.
pub struct CsvDecoder {
    lines: LineSplitter,
    parser: LineParser,
}

impl CsvDecoder {
    pub fn new(options: DecodeOptions) -> Self {
        let parser = LineParser { date_order: options.date_order, ..LineParser::default() };
        Self { lines: LineSplitter::new(MAX_ROW_BYTES), parser }
    }
}

impl Decoder for CsvDecoder {
    fn decode(&mut self, bytes: &[u8], sink: &mut impl ObservationSink) {
        self.lines.feed(bytes, |number, line| self.parser.read_line(number, line, sink));
    }

    fn finish(mut self, sink: &mut impl ObservationSink) -> Result<DecodeSummary, TrackError> {
        self.lines.flush(|number, line| self.parser.read_line(number, line, sink));
        self.parser.finish(sink)
    }

    fn counts(&self) -> &DecodeCounts {
        &self.parser.counts
    }
}

/// Looks for the header, and passes the lines after it to a [`CsvTable`].
#[derive(Default)]
struct LineParser {
    date_order: Option<DateOrder>,
    /// `None` until the header has been found.
    table: Option<CsvTable>,
    first_non_utf8_line: Option<u64>,
    counts: DecodeCounts,
}

impl LineParser {
    fn read_line(&mut self, number: u64, line: Result<&[u8], RejectReason>, sink: &mut impl ObservationSink) {
        let line = match line {
            Ok(line) => text::decode_line(line),
            Err(reason) => return self.counts.rejects.add(reason, number),
        };
        if let Cow::Owned(_) = line {
            self.first_non_utf8_line.get_or_insert(number);
        }
        if let Some(table) = &mut self.table {
            table.read_line(&line, number, &mut self.counts, sink);
        } else if let Some((splitter, columns)) = parse_header(&line) {
            let rows = RowParser::new(columns, self.date_order);
            self.table = Some(CsvTable { header_line: number, splitter, rows, open_row: None });
        } else {
            self.counts.rejects.add(RejectReason::NotARecord, number);
        }
    }

    fn finish(mut self, sink: &mut impl ObservationSink) -> Result<DecodeSummary, TrackError> {
        let mut table = self.table.ok_or(TrackError::UnknownFormat)?;
        if table.rows.columns.mmsi.is_some() && !table.rows.columns.has_times() {
            return Err(TrackError::NoTimeColumn(table.header_line));
        }
        table.close_open_row(&mut self.counts, sink);

        let mut warnings = Vec::new();
        if table.rows.columns.has_unitless_speed {
            let line = table.header_line;
            warnings.push(format!(
                "line {line}: `speed` has no unit and is not read; name it speed_kn or speed_mps"
            ));
        }
        if let Some(line) = self.first_non_utf8_line {
            warnings.push(format!(
                "line {line}: not UTF-8, so read as Windows-1252; if names look wrong, give --encoding"
            ));
        }
        let dates = table.rows.finish(&mut warnings, sink);
        Ok(DecodeSummary { counts: self.counts, warnings, dates })
    }
}

/// Joins the lines below the header into rows. A quoted cell can contain a line break.
struct CsvTable {
    header_line: u64,
    splitter: CellSplitter,
    rows: RowParser,
    open_row: Option<OpenRow>,
}

/// A row that ends inside a quoted cell, and so may continue on the next line.
struct OpenRow {
    text: String,
    first_line: u64,
}

impl CsvTable {
    fn read_line(
        &mut self,
        line: &str,
        number: u64,
        counts: &mut DecodeCounts,
        sink: &mut impl ObservationSink,
    ) {
        if let Some(open) = &self.open_row {
            let is_whole_row = self.splitter.count_delimiters(line) + 1 >= self.rows.columns.count;
            let closes_quote = line.matches('"').count() % 2 == 1;
            if (is_whole_row && !closes_quote) || open.text.len() + line.len() > MAX_ROW_BYTES {
                self.close_open_row(counts, sink);
            }
        }
        let joined =
            self.open_row.take().map(|open| OpenRow { text: format!("{} {line}", open.text), ..open });
        let (text, first_line) = joined.as_ref().map_or((line, number), |row| (&row.text, row.first_line));
        match self.splitter.split(text) {
            Some(cells) => self.rows.read(&cells, first_line, counts, sink),
            None => self.open_row = Some(OpenRow { text: text.into(), first_line }),
        }
    }

    /// Reads the open row as it is, treating its unmatched quote as an ordinary character.
    fn close_open_row(&mut self, counts: &mut DecodeCounts, sink: &mut impl ObservationSink) {
        if let Some(OpenRow { text, first_line }) = self.open_row.take() {
            self.rows.read(&self.splitter.split_ignoring_quotes(&text), first_line, counts, sink);
        }
    }
}
