//! Converts each row of a CSV table to observations.

use super::categories::{parse_nav_status, parse_ship_type};
use super::cells::{RowCells, is_blank, parse_coordinate, parse_grouped_integer, parse_number};
use super::columns::CsvColumns;
use crate::formats::tracks::dates::{DateParser, Timestamp, compact_time};
use crate::formats::tracks::decoder::{DecodeCounts, ObservationSink};
use crate::formats::tracks::fix::checked_lat_lon;
use crate::formats::tracks::time::DAY;
use crate::formats::tracks::{
    DateOrder, GeoFix, GeoRoute, Observation, RejectReason, TimeBasis, UtcTime, VesselId,
};
use crate::geometry::{KNOT, LatLon, MetresPerSecond, Seconds};
use crate::vessel::{VesselInfo, normalise_name};

/// Some NOAA files hold the 12-bit AIS course as a signed number. A negative course is too small by this much.
const COURSE_WRAP_DEG: f64 = 409.6;
/// In AIS data, this speed or more means "not available".
const AIS_SPEED_NOT_AVAILABLE: MetresPerSecond = 102.25 * KNOT;
const MAX_SPEED: MetresPerSecond = 600.0 * KNOT;
/// A spreadsheet writes a date as a count of days from 1900. This range covers the years 1980 to 2100.
const SERIAL_DAYS: std::ops::Range<f64> = 29_221.0..73_051.0;
/// The spreadsheet day number of 1 January 1970.
const SERIAL_OF_1970: f64 = 25_569.0;
/// A larger step in the time of day means that midnight has passed. A smaller one may come from unsorted rows.
const MIDNIGHT_JUMP: Seconds = 0.75 * DAY;

/// Parses the rows of one table.
pub struct RowParser {
    pub columns: CsvColumns,
    dates: DateParser,
    /// The basis of the first time that was read. A row whose time has another basis is rejected.
    time_basis: TimeBasis,
    last_time: Option<UtcTime>,
    /// The first `id` that was taken to be a row number.
    first_row_number: Option<String>,
    /// Whether `first_row_number` has appeared again, which suggests that `id` identifies vessels.
    row_number_repeats: bool,
    /// The positions of a table that has no times.
    untimed: GeoRoute,
}

impl RowParser {
    pub fn new(columns: CsvColumns, order: Option<DateOrder>) -> Self {
        // The Danish Maritime Authority puts the day first.
        let dates = DateParser::new(order.or(columns.mobile_type.map(|_| DateOrder::Dmy)));
        Self {
            columns,
            dates,
            time_basis: TimeBasis::default(),
            last_time: None,
            first_row_number: None,
            row_number_repeats: false,
            untimed: GeoRoute::default(),
        }
    }

    /// Reads one row, and counts it as a record or a reject. An empty row is not counted.
    pub fn read(
        &mut self,
        cells: &RowCells,
        line: u64,
        counts: &mut DecodeCounts,
        sink: &mut impl ObservationSink,
    ) {
        match self.parse_row(cells, line, sink) {
            Ok(()) => {
                counts.records += 1;
                counts.buffered_positions = self.untimed.points.len();
            }
            Err(_) if cells.all().all(str::is_empty) => {}
            Err(reason) => {
                // Concatenated files repeat the header.
                let is_header = reason == RejectReason::BadPosition
                    && !cells.all().any(|cell| parse_number(cell).is_some())
                    && CsvColumns::from_header(cells).is_some();
                counts.rejects.add(if is_header { RejectReason::NotARecord } else { reason }, line);
            }
        }
    }

    /// Passes to `sink` the positions of a table that has no times, and returns what was learnt about its dates.
    pub fn finish(self, warnings: &mut Vec<String>, sink: &mut impl ObservationSink) -> DateParser {
        if !self.untimed.points.is_empty() {
            warnings.push(self.untimed.observe_as_own_track(sink));
        }
        if self.row_number_repeats {
            let warning = "every row is taken as own ship's; if `id` tells vessels apart, name it vessel_id";
            warnings.push(warning.into());
        }
        self.dates
    }

    fn parse_row(
        &mut self,
        cells: &RowCells,
        line: u64,
        sink: &mut impl ObservationSink,
    ) -> Result<(), RejectReason> {
        let place = self.place(cells)?;
        let mobile_type = cells.text(self.columns.mobile_type);
        if !mobile_type.is_empty()
            && !["Class A", "Class B"].iter().any(|class| class.eq_ignore_ascii_case(mobile_type))
        {
            return Err(RejectReason::NotAShip);
        }
        if !self.columns.has_times() {
            self.untimed.points.push(place);
            return Ok(());
        }
        let id = self.identity(cells)?;
        let mut fix = self.untimed_fix(cells, place)?;
        let is_first_time = self.last_time.is_none();
        fix.time = self.time(cells, line)?;
        if is_first_time {
            sink.observe(Observation::ClockChanged { basis: self.time_basis, shift: 0.0 });
        }
        let Some(id) = id else {
            sink.observe(Observation::Own(fix));
            return Ok(());
        };
        if sink.needs_info(&id) {
            sink.observe(Observation::Info(id.clone(), self.info(cells)));
        }
        sink.observe(Observation::Report(id, fix));
        Ok(())
    }

    fn info(&self, cells: &RowCells) -> VesselInfo {
        let text = |column| Some(cells.text(column)).filter(|text| !is_blank(text)).unwrap_or_default();
        let size = |column| Some(text(column)).filter(|text| !text.is_empty()).and_then(parse_number);
        let CsvColumns { name, destination, length, beam, dimensions, ship_type, .. } = self.columns;
        let mut info = VesselInfo {
            destination: Some(text(destination).into()),
            length: size(length),
            beam: size(beam),
            ship_type: parse_ship_type(text(ship_type)),
            ..VesselInfo::named(text(name))
        }
        .checked();
        let distances = dimensions.map(|columns| columns.map(|column| size(Some(column))));
        if let Some([Some(bow), Some(stern), Some(port), Some(starboard)]) = distances {
            info.update(VesselInfo::default().with_dimensions(bow, stern, port, starboard).checked());
        }
        info
    }

    fn place(&self, cells: &RowCells) -> Result<LatLon, RejectReason> {
        let CsvColumns { lat, lon, north_south, east_west, deck_x, .. } = self.columns;
        let degrees = |column, hemisphere_column, hemispheres| match (
            cells.text(Some(column)),
            cells.text(hemisphere_column),
        ) {
            (text, "") => parse_coordinate(text, hemispheres),
            (text, letter) => parse_coordinate(&format!("{text} {letter}"), hemispheres),
        };
        match degrees(lat, north_south, ['N', 'S']).zip(degrees(lon, east_west, ['E', 'W'])) {
            // AIS uses these values for "not available".
            Some((91.0, _) | (_, 181.0)) => Err(RejectReason::NoPosition),
            Some((lat, lon)) => checked_lat_lon(lat, lon).ok_or(RejectReason::BadPosition),
            None if !cells.text(deck_x).is_empty() => Err(RejectReason::NotARecord),
            None if cells.all().len() <= lat.max(lon) => Err(RejectReason::CutShort),
            None if is_blank(cells.text(Some(lat))) && is_blank(cells.text(Some(lon))) => {
                Err(RejectReason::NoPosition)
            }
            None => Err(RejectReason::BadPosition),
        }
    }

    /// Returns the vessel that the row belongs to, or `None` for own ship.
    fn identity(&mut self, cells: &RowCells) -> Result<Option<VesselId>, RejectReason> {
        let CsvColumns { mmsi, id, name, deck_x, .. } = self.columns;
        if !is_blank(cells.text(mmsi)) {
            return Ok(Some(VesselId::Mmsi(
                parse_grouped_integer(cells.text(mmsi)).ok_or(RejectReason::BadIdentity)?,
            )));
        }
        let id = cells.text(id);
        let name = cells.text(name);
        // In a user's spreadsheet, a short number in the `id` column is a row number.
        let is_row_number = deck_x.is_none() && id.len() < 7 && id.bytes().all(|byte| byte.is_ascii_digit());
        if is_row_number && name.is_empty() && !id.is_empty() {
            match &self.first_row_number {
                Some(first) => self.row_number_repeats |= first == id,
                None => self.first_row_number = Some(id.into()),
            }
        }
        match if name.is_empty() && !is_row_number { id } else { name } {
            "" if mmsi.is_some() => Err(RejectReason::BadIdentity),
            "" => Ok(None),
            name if name.eq_ignore_ascii_case("own") => Ok(None),
            name => Ok(Some(match name.parse() {
                Ok(mmsi) if name.len() == 9 => VesselId::Mmsi(mmsi),
                // A leading apostrophe only stops a spreadsheet from reading the name as a formula.
                _ => VesselId::Name(normalise_name(name.strip_prefix('\'').unwrap_or(name)).into()),
            })),
        }
    }

    /// The row's fix, with its time not yet set.
    fn untimed_fix(&self, cells: &RowCells, place: LatLon) -> Result<GeoFix, RejectReason> {
        let value = |column| match cells.text(column) {
            text if is_blank(text) => Ok(None),
            text => parse_number(text).map(Some).ok_or(RejectReason::BadField),
        };
        let CsvColumns { mmsi, speed, course, heading, deck_x, .. } = self.columns;
        let (wrap, max_speed) =
            if mmsi.is_some() { (COURSE_WRAP_DEG, AIS_SPEED_NOT_AVAILABLE) } else { (360.0, MAX_SPEED) };
        let heading = value(heading)?.filter(|heading| (0.0..360.0).contains(heading));
        let course = value(course)?.map(|course| if course < 0.0 { course + wrap } else { course });
        let speed = value(speed.map(|(column, _)| column))?.zip(speed).map(|(speed, (_, unit))| speed * unit);
        Ok(GeoFix {
            // Consort's own track files have one column for both course and heading.
            true_course_deg: course.filter(|course| (0.0..359.999).contains(course)).or(deck_x.and(heading)),
            speed: speed.filter(|speed| (0.0..max_speed).contains(speed)),
            true_heading_deg: heading,
            status: parse_nav_status(cells.text(self.columns.status)),
            ..GeoFix::position_only(UtcTime::ZERO, place)
        })
    }

    /// Parses the row's time. The first valid time sets the table's time basis.
    fn time(&mut self, cells: &RowCells, line: u64) -> Result<UtcTime, RejectReason> {
        let (time, basis) = match (self.timestamp(cells, line), self.last_time) {
            (Some(Timestamp::Dated(time)), _) => (time, TimeBasis::Dated),
            (Some(Timestamp::OfDay(seconds)), None) => (UtcTime::ZERO.after(seconds), TimeBasis::TimeOfDay),
            // A spreadsheet may give the date only in the rows where it changes.
            (Some(Timestamp::OfDay(seconds)), Some(last)) => {
                let step = seconds - last.seconds_of_day();
                let time = if step.abs() > MIDNIGHT_JUMP {
                    last.nearest_with_time_of_day(seconds)
                } else {
                    last.after(step)
                };
                (time, self.time_basis)
            }
            (None, _) => {
                let text = cells.text(self.columns.elapsed.or(self.columns.time));
                let may_be_elapsed = self.columns.elapsed.is_some() || self.columns.mmsi.is_none();
                let seconds = parse_number(text).filter(|seconds| may_be_elapsed && seconds.abs() < 1e8);
                (UtcTime::ZERO.after(seconds.ok_or(RejectReason::BadTime)?), TimeBasis::Elapsed)
            }
        };
        if self.last_time.is_some() && basis != self.time_basis {
            return Err(RejectReason::BadTime);
        }
        self.last_time = Some(time);
        self.time_basis = basis;
        Ok(time)
    }

    /// Parses the date and time columns. Returns `None` if they are unreadable or hold elapsed seconds.
    fn timestamp(&mut self, cells: &RowCells, line: u64) -> Option<Timestamp> {
        let mut read = |text: &str| self.dates.read(text, line);
        let spreadsheet_date = |text| {
            let days = parse_number(text).filter(|days| SERIAL_DAYS.contains(days))?;
            Some(Timestamp::Dated(UtcTime::ZERO.after(((days - SERIAL_OF_1970) * DAY).round())))
        };
        let is_elapsed_time =
            self.columns.date.is_none() && self.last_time.is_some_and(|last| last.since(UtcTime::ZERO) < 1e8);
        match (cells.text(self.columns.date), cells.text(self.columns.time)) {
            ("", "") => Some(cells.text(self.columns.elapsed)).filter(|text| text.len() >= 10).and_then(read),
            (text, "") if self.columns.time.is_none() => read(text).or_else(|| spreadsheet_date(text)),
            ("", text) => read(text).or_else(|| spreadsheet_date(text).filter(|_| !is_elapsed_time)),
            (date, time) => {
                let of_day = compact_time(time).or(parse_number(time)
                    .filter(|days| (0.0..1.0).contains(days))
                    .map(|days| (days * DAY).round()));
                match (
                    of_day.map(Timestamp::OfDay).or_else(|| read(time))?,
                    read(date).or_else(|| spreadsheet_date(date)),
                ) {
                    (Timestamp::Dated(time), _) => Some(Timestamp::Dated(time)),
                    (Timestamp::OfDay(seconds), Some(Timestamp::Dated(day))) => {
                        Some(Timestamp::Dated(day.after(seconds - day.seconds_of_day())))
                    }
                    _ => None,
                }
            }
        }
    }
}
