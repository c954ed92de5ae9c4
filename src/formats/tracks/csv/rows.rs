//! What each row of a table means.

use super::cells::{Cells, coordinate, grouped_whole, is_blank, number};
use super::columns::Columns;
use crate::formats::tracks::collector::Collector;
use crate::formats::tracks::dates::{Dates, Stamp, compact_time};
use crate::formats::tracks::fix::on_globe;
use crate::formats::tracks::time::DAY;
use crate::formats::tracks::{
    DateOrder, GeoFix, Observation, RejectReason, Route, TimeBasis, UtcTime, VesselId,
};
use crate::geometry::{KNOT, LatLon, MetresPerSecond, Seconds};
use crate::vessel::{VesselInfo, tidied};

/// Some of NOAA's files hold the 12-bit course as a signed number, which is this much too small.
const COURSE_WRAP_DEG: f64 = 409.6;
/// From here up, AIS means "not available".
const NO_AIS_SPEED: MetresPerSecond = 102.25 * KNOT;
const TOP_SPEED: MetresPerSecond = 600.0 * KNOT;
/// A spreadsheet counts days from 1900. These are those of 1980 to 2100, and that of 1970.
const SERIAL_DAYS: std::ops::Range<f64> = 29_221.0..73_051.0;
const SERIAL_OF_1970: f64 = 25_569.0;
/// A time of day that is further than this from the last has crossed midnight. Less may be unsorted rows.
const MIDNIGHT_JUMP: Seconds = 0.75 * DAY;

pub struct Rows {
    pub columns: Columns,
    pub dates: Dates,
    last_time: Option<UtcTime>,
    /// The first number under `id` that was taken to count rows, and how often it has come.
    first_row_number: Option<(String, u64)>,
    /// The positions of a table that has no times.
    untimed: Route,
}

impl Rows {
    pub fn new(columns: Columns, order: Option<DateOrder>) -> Self {
        // The Danish Maritime Authority puts the day first.
        let dates = Dates::new(order.or(columns.mobile.map(|_| DateOrder::Dmy)));
        Self { columns, dates, last_time: None, first_row_number: None, untimed: Route::default() }
    }

    pub fn read(&mut self, cells: &Cells, line: u64, collector: &mut Collector) {
        match self.record(cells, line, collector) {
            Ok(()) => collector.summary.records += 1,
            Err(_) if cells.all().all(str::is_empty) => {}
            Err(reason) => {
                // Files that were joined end to end have the header again.
                let is_header =
                    reason == RejectReason::BadPosition && !cells.all().any(|cell| number(cell).is_some());
                let is_header = is_header && Columns::of(cells).is_some();
                collector.summary.tally.add(if is_header { RejectReason::NotARecord } else { reason }, line);
            }
        }
    }

    pub fn finish(self, collector: &mut Collector) -> Dates {
        if !self.untimed.points.is_empty() {
            collector.take_untimed(&self.untimed);
        }
        if self.first_row_number.is_some_and(|(_, times)| times > 1) {
            let warning = "every row is taken as own ship's; if `id` tells vessels apart, name it vessel_id";
            collector.summary.warnings.push(warning.into());
        }
        self.dates
    }

    fn record(&mut self, cells: &Cells, line: u64, collector: &mut Collector) -> Result<(), RejectReason> {
        let place = self.place(cells)?;
        let mobile = cells.text(self.columns.mobile);
        if !mobile.is_empty()
            && !["Class A", "Class B"].iter().any(|class| class.eq_ignore_ascii_case(mobile))
        {
            return Err(RejectReason::NotAShip);
        }
        if !self.columns.has_times() {
            collector.reserve(1);
            self.untimed.points.push(place);
            return Ok(());
        }
        let id = self.identity(cells)?;
        let fix = self.motion(cells, place)?;
        let fix = GeoFix { time: self.time(cells, line, &mut collector.summary.basis)?, ..fix };
        let Some(id) = id else {
            collector.take(Observation::Own(fix));
            return Ok(());
        };
        if collector.lacks_particulars(&id) {
            let text = |column| Some(cells.text(column)).filter(|text| !is_blank(text)).unwrap_or_default();
            let size = |column| Some(text(column)).filter(|text| !text.is_empty()).and_then(number);
            let Columns { name, destination, length, beam, .. } = self.columns;
            let particulars = VesselInfo {
                destination: Some(text(destination).into()),
                length: size(length),
                beam: size(beam),
                ..VesselInfo::named(text(name))
            }
            .checked();
            collector.take(Observation::Info(id.clone(), particulars));
        }
        collector.take(Observation::Report(id, fix));
        Ok(())
    }

    fn place(&self, cells: &Cells) -> Result<LatLon, RejectReason> {
        let Columns { lat, lon, north_south, east_west, deck, .. } = self.columns;
        let degrees = |column, side, hemispheres| match (cells.text(Some(column)), cells.text(side)) {
            (text, "") => coordinate(text, hemispheres),
            (text, side) => coordinate(&format!("{text} {side}"), hemispheres),
        };
        match degrees(lat, north_south, ['N', 'S']).zip(degrees(lon, east_west, ['E', 'W'])) {
            Some((91.0, _) | (_, 181.0)) => Err(RejectReason::NoPosition),
            Some((lat, lon)) => on_globe(lat, lon).ok_or(RejectReason::BadPosition),
            None if !cells.text(deck).is_empty() => Err(RejectReason::NotARecord),
            None if cells.all().len() <= lat.max(lon) => Err(RejectReason::CutShort),
            None if is_blank(cells.text(Some(lat))) && is_blank(cells.text(Some(lon))) => {
                Err(RejectReason::NoPosition)
            }
            None => Err(RejectReason::BadPosition),
        }
    }

    /// `None` is own ship.
    fn identity(&mut self, cells: &Cells) -> Result<Option<VesselId>, RejectReason> {
        let Columns { mmsi, id, name, deck, .. } = self.columns;
        if !is_blank(cells.text(mmsi)) {
            return Ok(Some(VesselId::Mmsi(
                grouped_whole(cells.text(mmsi)).ok_or(RejectReason::BadIdentity)?,
            )));
        }
        let (id, name) = (cells.text(id), cells.text(name));
        // In a user's sheet, a short number under `id` counts the rows.
        let is_counter = deck.is_none() && id.len() < 7 && id.bytes().all(|byte| byte.is_ascii_digit());
        if is_counter && name.is_empty() && !id.is_empty() {
            let (first, times) = self.first_row_number.get_or_insert_with(|| (id.into(), 0));
            *times += u64::from(first == id);
        }
        match if name.is_empty() && !is_counter { id } else { name } {
            "" if mmsi.is_some() => Err(RejectReason::BadIdentity),
            "" => Ok(None),
            name if name.eq_ignore_ascii_case("own") => Ok(None),
            name => Ok(Some(match name.parse() {
                Ok(mmsi) if name.len() == 9 => VesselId::Mmsi(mmsi),
                // The apostrophe keeps a spreadsheet from taking the name for a formula.
                _ => VesselId::Name(tidied(name.strip_prefix('\'').unwrap_or(name)).into()),
            })),
        }
    }

    fn motion(&self, cells: &Cells, place: LatLon) -> Result<GeoFix, RejectReason> {
        let value = |column| match cells.text(column) {
            text if is_blank(text) => Ok(None),
            text => number(text).map(Some).ok_or(RejectReason::BadField),
        };
        let Columns { mmsi, speed, course, heading, deck, .. } = self.columns;
        let (wrap, top_speed) =
            if mmsi.is_some() { (COURSE_WRAP_DEG, NO_AIS_SPEED) } else { (360.0, TOP_SPEED) };
        let heading = value(heading)?.filter(|heading| (0.0..360.0).contains(heading));
        let course = value(course)?.map(|course| if course < 0.0 { course + wrap } else { course });
        let speed = value(speed.map(|(column, _)| column))?.zip(speed).map(|(speed, (_, unit))| speed * unit);
        Ok(GeoFix {
            // Consort's own tracks give one direction for both.
            true_course_deg: course.filter(|course| (0.0..359.999).contains(course)).or(deck.and(heading)),
            speed: speed.filter(|speed| (0.0..top_speed).contains(speed)),
            true_heading_deg: heading,
            ..GeoFix::bare(UtcTime::ZERO, place)
        })
    }

    /// The first time that is read sets the file's `basis`.
    fn time(&mut self, cells: &Cells, line: u64, basis: &mut TimeBasis) -> Result<UtcTime, RejectReason> {
        let (time, found) = match (self.stamp(cells, line), self.last_time) {
            (Some(Stamp::Dated(time)), _) => (time, TimeBasis::Dated),
            (Some(Stamp::OfDay(seconds)), None) => (UtcTime::ZERO.after(seconds), TimeBasis::TimeOfDay),
            // A sheet may give the date only where it changes.
            (Some(Stamp::OfDay(seconds)), Some(last)) => {
                let step = seconds - last.of_day();
                (if step.abs() > MIDNIGHT_JUMP { last.nearest_at(seconds) } else { last.after(step) }, *basis)
            }
            (None, _) => {
                let text = cells.text(self.columns.elapsed.or(self.columns.time));
                let may_count = self.columns.elapsed.is_some() || self.columns.mmsi.is_none();
                let seconds = number(text).filter(|seconds| may_count && seconds.abs() < 1e8);
                (UtcTime::ZERO.after(seconds.ok_or(RejectReason::BadTime)?), TimeBasis::Elapsed)
            }
        };
        if self.last_time.is_some() && found != *basis {
            return Err(RejectReason::BadTime);
        }
        (self.last_time, *basis) = (Some(time), found);
        Ok(time)
    }

    fn stamp(&mut self, cells: &Cells, line: u64) -> Option<Stamp> {
        let mut read = |text: &str| self.dates.read(text, line);
        let serial = |text| {
            let days = number(text).filter(|days| SERIAL_DAYS.contains(days))?;
            Some(Stamp::Dated(UtcTime::ZERO.after(((days - SERIAL_OF_1970) * DAY).round())))
        };
        let is_counting =
            self.columns.date.is_none() && self.last_time.is_some_and(|last| last.since(UtcTime::ZERO) < 1e8);
        match (cells.text(self.columns.date), cells.text(self.columns.time)) {
            ("", "") => Some(cells.text(self.columns.elapsed)).filter(|text| text.len() >= 10).and_then(read),
            (text, "") if self.columns.time.is_none() => read(text).or_else(|| serial(text)),
            ("", text) => read(text).or_else(|| serial(text).filter(|_| !is_counting)),
            (date, time) => {
                let of_day = compact_time(time).or(number(time)
                    .filter(|days| (0.0..1.0).contains(days))
                    .map(|days| (days * DAY).round()));
                match (of_day.map(Stamp::OfDay).or_else(|| read(time))?, read(date).or_else(|| serial(date)))
                {
                    (Stamp::Dated(time), _) => Some(Stamp::Dated(time)),
                    (Stamp::OfDay(seconds), Some(Stamp::Dated(day))) => {
                        Some(Stamp::Dated(day.after(seconds - day.of_day())))
                    }
                    _ => None,
                }
            }
        }
    }
}
