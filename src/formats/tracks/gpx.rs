//! Reads GPX tracks and routes as a stream. A bad point is counted, and a truncated file is read up to the cut.
//!
//! This is not a [`Decoder`](super::Decoder), for two reasons. `quick-xml` pulls bytes from a reader and cannot
//! resume in the middle of a tag, so it cannot be given bytes that are cut anywhere. GPX also has routes, which are
//! not observations. No live source sends GPX.

use std::io::{self, BufRead, BufReader, Read};

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::collector::TrackCollector;
use super::csv::parse_number;
use super::dates::{DateParser, Timestamp};
use super::decoder::ObservationSink;
use super::fix::checked_lat_lon;
use super::{
    DateOrder, GeoFix, GeoRoute, Observation, RejectReason, TimeBasis, TrackError, UtcTime, VesselId,
};
use crate::geometry::{KNOT, LatLon};
use crate::vessel::normalise_name;

/// The size limit of one XML tag or text.
const MAX_EVENT_BYTES: u64 = 1 << 20;
const MAX_DEPTH: usize = 100;
/// The size limit of an element's text. No name, time or number is longer.
const MAX_TEXT_BYTES: usize = 1024;
/// An empty route takes about as much memory as this many fixes.
const ROUTE_SIZE_IN_FIXES: usize = 8;

/// Reads a GPX file into `collector`, and returns what was learnt about the order of day and month.
pub fn read(
    stream: impl Read,
    order: Option<DateOrder>,
    collector: &mut TrackCollector,
) -> Result<DateParser, TrackError> {
    let mut xml = Reader::from_reader(LineCounter { stream: BufReader::new(stream), line: 1 }.take(0));
    let config = xml.config_mut();
    config.expand_empty_elements = true;
    config.allow_dangling_amp = true;
    config.check_end_names = false;
    let mut parser = GpxParser { dates: DateParser::new(order), ..GpxParser::default() };
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        xml.get_mut().set_limit(MAX_EVENT_BYTES);
        let line = xml.get_ref().get_ref().line;
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) if parser.depth < MAX_DEPTH => parser.open_element(&tag, line),
            Ok(Event::End(tag)) => parser.close_element(tag.local_name().into_inner(), collector),
            Ok(Event::Text(text)) => parser.append_text(&text),
            Ok(Event::CData(text)) => parser.append_text(&text),
            Ok(Event::GeneralRef(name)) => {
                parser.append_text(&unescape(&format!("&{};", &*name)).unwrap_or_default())
            }
            Ok(Event::Eof) if parser.depth == 0 => break,
            Err(quick_xml::Error::Io(error)) => return Err(io::Error::new(error.kind(), error).into()),
            Ok(Event::Start(_) | Event::Eof) | Err(_) => {
                collector.summary.rejects.add(RejectReason::BadXml, line);
                collector.summary.warnings.push(format!("line {line}: the XML breaks off; no more is read"));
                break;
            }
            Ok(_) => {}
        }
        collector.check_limit(0)?;
    }
    Ok(parser.finish(collector))
}

/// The state that is kept between XML events.
#[derive(Default)]
struct GpxParser {
    dates: DateParser,
    depth: usize,
    /// The text of the current element.
    text: String,
    /// The depth of the current `<trk>` or `<rte>` element.
    list_depth: usize,
    /// The name of the current `<trk>` or `<rte>` element.
    list_name: Option<String>,
    track_count: usize,
    /// The vessel of the current track. Its first timed point decides this.
    owner: Option<TrackOwner>,
    route: Option<GeoRoute>,
    point: Option<GpxPoint>,
    /// The track points that have no time.
    untimed: GeoRoute,
    first_untimed_line: u64,
}

enum TrackOwner {
    OwnShip,
    Other(VesselId),
}

/// A `<trkpt>` or `<rtept>` element.
struct GpxPoint {
    line: u64,
    place: Option<LatLon>,
    time: Result<Option<UtcTime>, RejectReason>,
    speed: Option<f64>,
    course: Option<f64>,
}

impl GpxParser {
    fn open_element(&mut self, tag: &BytesStart, line: u64) {
        self.depth += 1;
        self.text.clear();
        match tag.local_name().into_inner().to_ascii_lowercase().as_str() {
            name @ ("trk" | "rte") => {
                self.list_depth = self.depth;
                self.list_name = None;
                self.owner = None;
                self.track_count += usize::from(name == "trk");
                self.route = (name == "rte").then(GeoRoute::default);
            }
            "trkpt" | "rtept" => {
                let degrees = |name: &str| {
                    let mut attributes = tag.attributes().flatten();
                    parse_number(
                        &attributes.find(|found| found.key.into_inner().eq_ignore_ascii_case(name))?.value,
                    )
                };
                let place =
                    degrees("lat").zip(degrees("lon")).and_then(|(lat, lon)| checked_lat_lon(lat, lon));
                self.point = Some(GpxPoint { line, place, time: Ok(None), speed: None, course: None });
            }
            _ => {}
        }
    }

    fn append_text(&mut self, text: &str) {
        if self.text.len() + text.len() <= MAX_TEXT_BYTES {
            self.text += text;
        }
    }

    fn close_element(&mut self, name: &str, collector: &mut TrackCollector) {
        let text = self.text.trim();
        match (name.to_ascii_lowercase().as_str(), &mut self.point, &mut self.route) {
            ("time", Some(point), _) if !text.is_empty() => {
                point.time = match self.dates.read(text, point.line) {
                    Some(Timestamp::Dated(time)) => Ok(Some(time)),
                    _ => Err(RejectReason::BadTime),
                };
            }
            ("speed", Some(point), _) => {
                point.speed = parse_number(text).filter(|speed| (0.0..300.0).contains(speed))
            }
            ("course", Some(point), _) => {
                point.course = parse_number(text).filter(|course| (0.0..360.0).contains(course))
            }
            ("name", None, _) if self.depth == self.list_depth + 1 && !text.is_empty() => {
                self.list_name = Some(normalise_name(text));
            }
            // This element is an extension by OpenCPN.
            ("planned_speed", None, Some(route)) => {
                route.planned_speed =
                    parse_number(text).filter(|knots| (0.5..100.0).contains(knots)).map(|knots| knots * KNOT);
            }
            ("trkpt" | "rtept", ..) => {
                if let Some(point) = self.point.take() {
                    match self.add_point(&point, collector) {
                        Ok(()) => collector.summary.records += 1,
                        Err(reason) => collector.summary.rejects.add(reason, point.line),
                    }
                }
            }
            ("rte", ..) => self.end_route(collector),
            _ => {}
        }
        self.depth = self.depth.saturating_sub(1);
    }

    fn add_point(&mut self, point: &GpxPoint, collector: &mut TrackCollector) -> Result<(), RejectReason> {
        let place = point.place.ok_or(RejectReason::BadPosition)?;
        if let Some(route) = &mut self.route {
            collector.summary.route_points.add(point.time.unwrap_or(None), place);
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
        collector.summary.time_basis = TimeBasis::Dated;
        // Consecutive tracks belong to own ship. A track that overlaps them in time belongs to another vessel.
        let owner = self.owner.get_or_insert_with(|| {
            let overlaps =
                collector.summary.own.times.is_some_and(|[first, last]| (first..last).contains(&time));
            let name = self.list_name.clone().unwrap_or_else(|| format!("track {}", self.track_count));
            if overlaps { TrackOwner::Other(VesselId::Name(name.into())) } else { TrackOwner::OwnShip }
        });
        let fix = GeoFix {
            speed: point.speed,
            true_course_deg: point.course,
            ..GeoFix::position_only(time, place)
        };
        collector.observe(match owner {
            TrackOwner::OwnShip => Observation::Own(fix),
            TrackOwner::Other(id) => Observation::Report(id.clone(), fix),
        });
        Ok(())
    }

    fn end_route(&mut self, collector: &mut TrackCollector) {
        if let Some(route) = self.route.take().filter(|route| !route.points.is_empty()) {
            collector.reserve(ROUTE_SIZE_IN_FIXES);
            collector.summary.routes.push(GeoRoute { name: self.list_name.take(), ..route });
        }
    }

    /// If no track point has a time, own ship follows the untimed points, or else the first route. Otherwise the
    /// untimed points are rejected.
    fn finish(mut self, collector: &mut TrackCollector) -> DateParser {
        self.end_route(collector);
        let untimed = self.untimed.points.len() as u64;
        match (collector.summary.own.count, untimed) {
            (0, 0) => {
                if let Some(route) = collector.summary.routes.first().cloned() {
                    collector.add_synthetic_own_fixes(route.fixes());
                }
            }
            (0, _) => {
                collector.release(self.untimed.points.len());
                let warning = self.untimed.observe_as_own_track(collector);
                collector.summary.warnings.push(warning);
            }
            (_, 0) => {}
            _ => {
                collector.summary.records -= untimed;
                collector.summary.rejects.add_many(RejectReason::BadTime, self.first_untimed_line, untimed);
            }
        }
        self.dates
    }
}

/// A reader that counts lines, for use in messages.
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
