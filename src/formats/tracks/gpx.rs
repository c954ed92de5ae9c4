//! GPX tracks and routes, streamed. A bad point is counted, and a file that breaks off gives what came before.

use std::io::{self, BufRead, BufReader, Read};

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::collector::Collector;
use super::csv::number;
use super::dates::{Dates, Stamp};
use super::fix::on_globe;
use super::{DateOrder, GeoFix, Observation, RejectReason, Route, TimeBasis, TrackError, UtcTime, VesselId};
use crate::geometry::{KNOT, LatLon};
use crate::vessel::tidied;

/// The most that one tag or text may take.
const MAX_EVENT_BYTES: u64 = 1 << 20;
const MAX_DEPTH: usize = 100;
/// Longer text is no name, time or number.
const MAX_TEXT_BYTES: usize = 1024;
/// A route takes about as much memory as so many fixes.
const ROUTE_IN_FIXES: usize = 8;

pub fn read(
    stream: impl Read,
    order: Option<DateOrder>,
    collector: &mut Collector,
) -> Result<Dates, TrackError> {
    let mut xml = Reader::from_reader(LineCounter { stream: BufReader::new(stream), line: 1 }.take(0));
    let config = xml.config_mut();
    (config.expand_empty_elements, config.allow_dangling_amp, config.check_end_names) = (true, true, false);
    let mut document = Document { dates: Dates::new(order), ..Document::default() };
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        xml.get_mut().set_limit(MAX_EVENT_BYTES);
        let line = xml.get_ref().get_ref().line;
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) if document.depth < MAX_DEPTH => document.open(&tag, line),
            Ok(Event::End(tag)) => document.close(tag.local_name().into_inner(), collector),
            Ok(Event::Text(text)) => document.hear(&text),
            Ok(Event::CData(text)) => document.hear(&text),
            Ok(Event::GeneralRef(name)) => {
                document.hear(&unescape(&format!("&{};", &*name)).unwrap_or_default())
            }
            Ok(Event::Eof) if document.depth == 0 => break,
            Err(quick_xml::Error::Io(error)) => return Err(io::Error::new(error.kind(), error).into()),
            Ok(Event::Start(_) | Event::Eof) | Err(_) => {
                collector.summary.tally.add(RejectReason::BadXml, line);
                collector.summary.warnings.push(format!("line {line}: the XML breaks off; no more is read"));
                break;
            }
            Ok(_) => {}
        }
        collector.check_room()?;
    }
    Ok(document.finish(collector))
}

#[derive(Default)]
struct Document {
    dates: Dates,
    depth: usize,
    text: String,
    /// The depth of the open track or route, and its name.
    list_depth: usize,
    list_name: Option<String>,
    tracks: usize,
    /// Whose the open track is, once its first point has shown; `Some(None)` is own ship.
    owner: Option<Option<VesselId>>,
    route: Option<Route>,
    point: Option<Point>,
    /// Track points without times, and the line of the first.
    untimed: Route,
    first_untimed_line: u64,
}

struct Point {
    line: u64,
    place: Option<LatLon>,
    time: Result<Option<UtcTime>, RejectReason>,
    speed: Option<f64>,
    course: Option<f64>,
}

impl Document {
    fn open(&mut self, tag: &BytesStart, line: u64) {
        self.depth += 1;
        self.text.clear();
        match tag.local_name().into_inner().to_ascii_lowercase().as_str() {
            name @ ("trk" | "rte") => {
                (self.list_depth, self.list_name, self.owner) = (self.depth, None, None);
                self.tracks += usize::from(name == "trk");
                self.route = (name == "rte").then(Route::default);
            }
            "trkpt" | "rtept" => {
                let degrees = |name: &str| {
                    let mut attributes = tag.attributes().flatten();
                    number(&attributes.find(|found| found.key.into_inner().eq_ignore_ascii_case(name))?.value)
                };
                let place = degrees("lat").zip(degrees("lon")).and_then(|(lat, lon)| on_globe(lat, lon));
                self.point = Some(Point { line, place, time: Ok(None), speed: None, course: None });
            }
            _ => {}
        }
    }

    fn hear(&mut self, text: &str) {
        if self.text.len() + text.len() <= MAX_TEXT_BYTES {
            self.text += text;
        }
    }

    fn close(&mut self, name: &str, collector: &mut Collector) {
        let text = self.text.trim();
        match (name.to_ascii_lowercase().as_str(), &mut self.point, &mut self.route) {
            ("time", Some(point), _) if !text.is_empty() => {
                point.time = match self.dates.read(text, point.line) {
                    Some(Stamp::Dated(time)) => Ok(Some(time)),
                    _ => Err(RejectReason::BadTime),
                };
            }
            ("speed", Some(point), _) => {
                point.speed = number(text).filter(|speed| (0.0..300.0).contains(speed))
            }
            ("course", Some(point), _) => {
                point.course = number(text).filter(|course| (0.0..360.0).contains(course))
            }
            ("name", None, _) if self.depth == self.list_depth + 1 && !text.is_empty() => {
                self.list_name = Some(tidied(text));
            }
            // OpenCPN's extension.
            ("planned_speed", None, Some(route)) => {
                route.planned_speed =
                    number(text).filter(|knots| (0.5..100.0).contains(knots)).map(|knots| knots * KNOT);
            }
            ("trkpt" | "rtept", ..) => {
                if let Some(point) = self.point.take() {
                    match self.add(&point, collector) {
                        Ok(()) => collector.summary.records += 1,
                        Err(reason) => collector.summary.tally.add(reason, point.line),
                    }
                }
            }
            ("rte", ..) => self.end_route(collector),
            _ => {}
        }
        self.depth = self.depth.saturating_sub(1);
    }

    fn add(&mut self, point: &Point, collector: &mut Collector) -> Result<(), RejectReason> {
        let place = point.place.ok_or(RejectReason::BadPosition)?;
        if let Some(route) = &mut self.route {
            collector.summary.drawn.add(point.time.unwrap_or(None), place);
            collector.reserve(1);
            route.points.push(place);
            return Ok(());
        }
        let Some(time) = point.time? else {
            if self.untimed.points.is_empty() {
                self.first_untimed_line = point.line;
            }
            collector.reserve(1);
            self.untimed.points.push(place);
            return Ok(());
        };
        collector.summary.basis = TimeBasis::Dated;
        // Tracks that follow one another are one boat's, and those at the same time are several boats'.
        let owner = self.owner.get_or_insert_with(|| {
            let overlaps =
                collector.summary.own.times.is_some_and(|[first, last]| (first..last).contains(&time));
            let name = self.list_name.clone().unwrap_or_else(|| format!("track {}", self.tracks));
            overlaps.then(|| VesselId::Name(name.into()))
        });
        let fix = GeoFix { speed: point.speed, true_course_deg: point.course, ..GeoFix::bare(time, place) };
        collector.take(owner.clone().map_or(Observation::Own(fix), |id| Observation::Report(id, fix)));
        Ok(())
    }

    fn end_route(&mut self, collector: &mut Collector) {
        if let Some(route) = self.route.take().filter(|route| !route.points.is_empty()) {
            collector.reserve(ROUTE_IN_FIXES);
            collector.summary.routes.push(Route { name: self.list_name.take(), ..route });
        }
    }

    fn finish(mut self, collector: &mut Collector) -> Dates {
        self.end_route(collector);
        let untimed = self.untimed.points.len() as u64;
        match (collector.summary.own.count, untimed) {
            (0, 0) => {
                if let Some(route) = collector.summary.routes.first().cloned() {
                    collector.suppose_own(route.sailed());
                }
            }
            (0, _) => collector.take_untimed(&self.untimed),
            (_, 0) => {}
            _ => {
                collector.summary.records -= untimed;
                collector.summary.tally.add_many(RejectReason::BadTime, self.first_untimed_line, untimed);
            }
        }
        self.dates
    }
}

struct LineCounter<R> {
    stream: BufReader<R>,
    line: u64,
}

impl<R: Read> Read for LineCounter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl<R: Read> BufRead for LineCounter<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.stream.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.line += self.stream.buffer().iter().take(length).filter(|&&byte| byte == b'\n').count() as u64;
        self.stream.consume(length);
    }
}
