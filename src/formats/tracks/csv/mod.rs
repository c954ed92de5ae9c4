//! Tables of positions: NOAA's, the Danish Maritime Authority's, consort's own and users' sheets.
//!
//! They are read line by line, so that a stray quote spoils one row and not the rest of the file.

mod cells;
mod columns;
mod rows;

use std::borrow::Cow;

use cells::Splitter;
pub use cells::number;
use columns::Columns;
use rows::Rows;

use super::collector::Collector;
use super::dates::Dates;
use super::input::Input;
use super::lines::Lines;
use super::{DateOrder, RejectReason, TrackError};
use crate::text;

/// Spreadsheets may put a title and notes above the header.
pub const HEADER_WITHIN_LINES: usize = 100;
const MAX_ROW_BYTES: usize = 64 * 1024;
const DELIMITERS: [u8; 4] = *b",;\t|";

pub fn is_header(line: &[u8]) -> bool {
    line.len() <= MAX_ROW_BYTES && header(&text::decode_line(line)).is_some()
}

fn header(line: &str) -> Option<(Splitter, Columns)> {
    let found = DELIMITERS.into_iter().filter(|&delimiter| line.contains(char::from(delimiter))).filter_map(
        |delimiter| {
            let mut splitter = Splitter::new(delimiter);
            let columns = Columns::of(&splitter.split(line)?)?;
            Some((splitter, columns))
        },
    );
    found.max_by_key(|(_, columns)| columns.count)
}

pub fn read(input: Input, order: Option<DateOrder>, collector: &mut Collector) -> Result<Dates, TrackError> {
    let mut lines = Lines::of_at_most(MAX_ROW_BYTES);
    let mut table: Option<Table> = None;
    let mut first_legacy_line = None;
    let mut take = |number, line: Result<&[u8], RejectReason>, collector: &mut Collector| {
        let line = line.map(text::decode_line);
        if let Ok(Cow::Owned(_)) = line {
            first_legacy_line.get_or_insert(number);
        }
        match (line, &mut table) {
            (Err(reason), _) => collector.summary.tally.add(reason, number),
            (Ok(line), Some(table)) => table.line(&line, number, collector),
            (Ok(line), None) => table = Table::under(&line, number, order, collector),
        }
    };
    input.chunks(|chunk| {
        lines.feed(chunk, |number, line| take(number, line, collector));
        collector.check_room()
    })?;
    lines.flush(|number, line| take(number, line, collector));

    let mut table = table.ok_or(TrackError::UnknownFormat)?;
    if table.rows.columns.mmsi.is_some() && !table.rows.columns.has_times() {
        return Err(TrackError::NoTimeColumn(table.header_line));
    }
    table.close_open_row(collector);
    collector.summary.warnings.extend(first_legacy_line.map(|line| {
        format!("line {line}: not UTF-8, so read as Windows-1252; if names look wrong, give --encoding")
    }));
    Ok(table.rows.finish(collector))
}

struct Table {
    header_line: u64,
    splitter: Splitter,
    rows: Rows,
    /// A row whose quoted cell may run on into the next line, and the line on which it starts.
    open_row: Option<(String, u64)>,
}

impl Table {
    fn under(line: &str, number: u64, order: Option<DateOrder>, collector: &mut Collector) -> Option<Self> {
        let Some((splitter, columns)) = header(line) else {
            collector.summary.tally.add(RejectReason::NotARecord, number);
            return None;
        };
        if columns.vague_speed.is_some() {
            let warning =
                format!("line {number}: `speed` has no unit and is not read; name it speed_kn or speed_mps");
            collector.summary.warnings.push(warning);
        }
        Some(Self { header_line: number, splitter, rows: Rows::new(columns, order), open_row: None })
    }

    fn line(&mut self, line: &str, number: u64, collector: &mut Collector) {
        if let Some((start, _)) = &self.open_row {
            let is_whole_row = self.splitter.count_delimiters(line) + 1 >= self.rows.columns.count;
            let closes_quote = line.matches('"').count() % 2 == 1;
            if (is_whole_row && !closes_quote) || start.len() + line.len() > MAX_ROW_BYTES {
                self.close_open_row(collector);
            }
        }
        let joined = self.open_row.take().map(|(start, number)| (format!("{start} {line}"), number));
        let (line, number) = joined.as_ref().map_or((line, number), |(line, number)| (line, *number));
        match self.splitter.split(line) {
            Some(cells) => self.rows.read(&cells, number, collector),
            None => self.open_row = Some((line.into(), number)),
        }
    }

    /// The quote was a stray one.
    fn close_open_row(&mut self, collector: &mut Collector) {
        if let Some((line, number)) = self.open_row.take() {
            self.rows.read(&self.splitter.split_plainly(&line), number, collector);
        }
    }
}
