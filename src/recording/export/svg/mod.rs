//! Exports an SVG page for a report: the chart with tracks and numbered events, the deck, and a list of the events.

mod page;
mod plot;

use std::cmp::Reverse;
use std::io::{self, Write};

use self::page::{MARGIN, SvgPage, WIDTH};
use self::plot::Plot;
use super::history::{MissionHistory, SimplifiedTrack, TrackKind};
use super::xml::escape_xml;
use crate::chart::{Chart, ChartObject};
use crate::geometry::{Frame, Point, Rect, Vector};
use crate::text;
use crate::tick::Tick;
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::AgentKind;
use crate::view::{DeckView, LogEntry, LogTopic, VoyageView};

/// The most events that are marked and listed. More would hide the tracks.
const MAX_EVENTS: usize = 30;
/// With more vessels than this, a contact is labelled only if a listed event mentions it.
const MAX_LABELLED_VESSELS: usize = 15;
const MAX_LINE_CHARS: usize = 130;
const MAX_NAME_CHARS: usize = 24;
/// The possible intervals between time marks. The shortest that gives at most `MAX_TIME_MARKS` is used.
const TIME_MARK_MINUTES: [u64; 9] = [1, 2, 5, 10, 15, 30, 60, 360, 1440];
const MAX_TIME_MARKS: u64 = 12;
const MINUTES_PER_WEEK: u64 = 10_080;

/// A reader with red-green colour blindness can tell these colours apart, and the lines also differ when printed in
/// grey.
const STYLE: &str = "text{font:13px sans-serif;fill:#222}.heading{font-size:20px;font-weight:bold}\
.label{font-size:12px;paint-order:stroke;stroke:#fff;stroke-opacity:.7;stroke-width:3px}.faint{fill:#555}\
path{fill:none;stroke-linejoin:round;stroke-linecap:round}.rule{fill:none;stroke:#222}\
.water,path.water{fill:#eef6fb}.unknown{fill:#ddd}\
path.land{fill:#e6d9ae;fill-rule:evenodd;stroke:#8a7b4f}path.reef{stroke:#8a7b4f;stroke-width:2}\
path.shallow{fill:#b5d7ee;fill-rule:evenodd;stroke:#9cc3de;stroke-width:.5}\
path.forbidden{fill:#d55e00;fill-opacity:.15;fill-rule:evenodd;stroke:#d55e00;stroke-dasharray:6 3}\
path.deck{fill:#f1f1f1;stroke:#222}path.marking{stroke:#bbb}\
path.own,path.aircraft{stroke:#0060a8;stroke-width:2.2}circle.own,text.own,circle.aircraft{fill:#0060a8}\
path.target,path.tractor{stroke:#b0307e;stroke-width:2;stroke-dasharray:7 4}circle.target,text.target,circle.tractor{fill:#b0307e}\
path.contact,path.crew{stroke:#666}circle.contact,text.contact,circle.crew{fill:#555}\
circle.start{fill:#fff;stroke:#222}circle.waypoint{fill:none;stroke:#222;stroke-dasharray:2 2}\
circle.alarm{fill:#d55e00;stroke:#fff}text.alarm{fill:#b84a00;font-weight:bold}\
circle.replan{fill:#009e73;stroke:#fff}circle.transition{fill:#222;stroke:#fff}";

pub fn write(history: &MissionHistory, out: &mut impl Write) -> io::Result<()> {
    let mut page = SvgPage::default();
    draw_heading(&mut page, history);
    let events = select_events(history);
    if let Some(voyage) = &history.last.voyage {
        draw_voyage(&mut page, history, voyage, &events);
    }
    if let Some(deck) = &history.last.deck {
        draw_deck(&mut page, deck, &history.agents);
    }
    draw_event_list(&mut page, &events, history.log.iter().filter(|entry| priority(entry).is_some()).count());

    let height = page.bottom + MARGIN;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}">"#
    )?;
    writeln!(out, "<title>{}</title><style>{STYLE}</style>", escape_xml(&history.last.name))?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    writeln!(out, "{}</svg>", page.body)
}

fn draw_heading(page: &mut SvgPage, history: &MissionHistory) {
    let last = &history.last;
    page.bottom = 44.0;
    page.text(Point::new(MARGIN, 38.0), "heading", &truncated(&last.name, MAX_LINE_CHARS / 2));
    let started = history.started.format("%Y-%m-%d %H:%M UTC");
    let mut lines = vec![format!("Run at {started}; mission time {}.", text::clock(last.time()))];
    if let Some(ending) = &last.ending {
        lines.push(format!("Outcome: {}; {}.", ending.outcome.name().replace('_', " "), ending.reason));
    }
    if let Some(reason) = &history.incomplete_reason {
        lines.push(format!("The recording is incomplete: {reason}."));
    }
    for line in lines {
        let at = page.next_line();
        page.text(at, "", &truncated(&line, MAX_LINE_CHARS));
    }
}

/// The priority of an entry, where 0 is the highest. An entry with `None` is never shown.
fn priority(entry: &LogEntry) -> Option<usize> {
    [LogTopic::Alarm, LogTopic::Replan, LogTopic::Transition].iter().position(|&topic| topic == entry.topic)
}

/// The `MAX_EVENTS` entries with the highest priority, in order of time.
fn select_events(history: &MissionHistory) -> Vec<&LogEntry> {
    let mut ranked: Vec<_> =
        history.log.iter().enumerate().filter_map(|(index, entry)| Some((priority(entry)?, index))).collect();
    ranked.sort_unstable();
    ranked.truncate(MAX_EVENTS);
    ranked.sort_unstable_by_key(|&(_, index)| index);
    ranked.into_iter().map(|(_, index)| &*history.log[index]).collect()
}

fn draw_voyage(page: &mut SvgPage, history: &MissionHistory, voyage: &VoyageView, events: &[&LogEntry]) {
    let scene = &voyage.scene;
    let own_and_target: Vec<_> =
        history.vessels.iter().filter(|track| track.kind != TrackKind::Contact).collect();
    // The plot is fitted to the contacts only if there is no track of own ship or the target.
    let fitted =
        history.vessels.iter().filter(|track| track.kind != TrackKind::Contact || own_and_target.is_empty());
    let area = Rect::around(
        fitted
            .flat_map(SimplifiedTrack::positions)
            .chain(voyage.waypoints.iter().copied())
            .chain([voyage.own.position]),
    );
    let plot = Plot::begin(page, area, 700.0);

    page.add(plot.rect_element(if scene.chart.is_some() { "unknown" } else { "water" }));
    if let Some(chart) = &scene.chart {
        draw_chart(page, &plot, chart);
    }
    for (index, &waypoint) in voyage.waypoints.iter().enumerate() {
        page.dot(plot.to_page(waypoint), 7.0, "waypoint", &format!("waypoint {}", index + 1));
    }
    for track in history.vessels.iter().rev() {
        draw_track(page, &plot, track, |point| point);
    }

    // A label is left out if earlier labels leave no room for it, so the most important labels come first.
    for track in &own_and_target {
        label_track(page, &plot, track, |point| point);
    }
    draw_event_marks(page, &plot, history, events);
    for track in &own_and_target {
        draw_time_marks(page, &plot, track, history.last.tick);
    }
    let needs_label = |track: &SimplifiedTrack| {
        history.vessels.len() <= MAX_LABELLED_VESSELS
            || events.iter().any(|entry| mentions(entry, &track.name))
    };
    for track in history.vessels.iter().filter(|track| track.kind == TrackKind::Contact && needs_label(track))
    {
        label_track(page, &plot, track, |point| point);
    }

    let centre = area.min.midpoint(area.max);
    draw_north_arrow(page, &plot, scene.frame, centre);
    plot.end(page);

    let place = scene.frame.unproject(centre);
    draw_legend(
        page,
        &history.vessels,
        &format!("Centre: latitude {:.4}°, longitude {:.4}°. Not for navigation.", place.lat, place.lon),
    );
}

fn draw_chart(page: &mut SvgPage, plot: &Plot, chart: &Chart) {
    let on_page = |line: Vec<Point>| line.into_iter().map(|point| plot.to_page(point));
    page.path("water", chart.outline().lines().into_iter().map(on_page));
    let mut hazards: Vec<_> =
        chart.hazards().iter().filter(|hazard| plot.shows(hazard.shape.extent())).collect();
    hazards.sort_by_key(|hazard| Reverse((hazard.shape.filled, hazard.attributes.kind)));
    for ChartObject { shape, attributes } in hazards {
        let class = match attributes.kind {
            _ if !shape.filled => "reef",
            kind if kind.is_dry() => "land",
            kind if kind.is_restriction() => "forbidden",
            _ => "shallow",
        };
        page.path(class, shape.lines().into_iter().map(on_page));
    }
}

/// Marks the events on own ship's track. Consecutive events that are close together share one mark.
fn draw_event_marks(page: &mut SvgPage, plot: &Plot, history: &MissionHistory, events: &[&LogEntry]) {
    let mut next_number = 1;
    for group in events.chunk_by(|a, b| share_a_mark(history, plot, a, b)) {
        let first = next_number;
        next_number += group.len();
        let last = next_number - 1;
        let Some(position) = history.own_at(group[0].tick) else { continue };
        let Some(entry) = group.iter().min_by_key(|entry| priority(entry)) else { continue };
        page.dot(plot.to_page(position), 4.5, entry.topic.name(), &entry.text);
        let numbers = if first == last { format!("{first}") } else { format!("{first}–{last}") };
        page.label(plot.to_page(position), plot.bounds, entry.topic.name(), &numbers);
    }
}

/// Marks the mission time at regular intervals along a track. `end` is the mission's last tick.
fn draw_time_marks(page: &mut SvgPage, plot: &Plot, track: &SimplifiedTrack, end: Tick) {
    let minutes = TIME_MARK_MINUTES
        .into_iter()
        .find(|minutes| end.time() <= (60 * minutes * MAX_TIME_MARKS) as f64)
        .unwrap_or(MINUTES_PER_WEEK);
    let interval = 60 * minutes * Tick::PER_SECOND;
    for tick in (1..=end.0 / interval).map(|count| Tick(count * interval)) {
        let Some(at) = track.at(tick).map(|position| plot.to_page(position)) else { continue };
        page.dot(at, 2.5, track.kind.name(), &text::clock(tick.time()));
        page.label(at, plot.bounds, track.kind.name(), &text::clock(tick.time()));
    }
}

/// Draws an arrow that shows the direction of true north at `centre`.
fn draw_north_arrow(page: &mut SvgPage, plot: &Plot, frame: Frame, centre: Point) {
    let tip = Point::new(plot.bounds.max.x - 24.0, plot.bounds.min.y + 30.0);
    let north = frame.direction(centre, 0.0).unit() * Vector::new(1.0, -1.0);
    let barb = |side: f64| tip - north * 9.0 + north.perp() * side;
    page.path("rule", [vec![tip - north * 30.0, tip], vec![barb(-4.0), tip, barb(4.0)]]);
    page.text(tip + Vector::new(-5.0, -6.0), "", "N");
}

/// Whether the entry's text has `name` with no letter or digit after it, so that `ship 1` does not match `ship 12`.
fn mentions(entry: &LogEntry, name: &str) -> bool {
    entry
        .text
        .match_indices(name)
        .any(|(at, _)| !entry.text[at + name.len()..].starts_with(char::is_alphanumeric))
}

/// Whether two events fall in the same 24-pixel square of the page.
fn share_a_mark(history: &MissionHistory, plot: &Plot, first: &LogEntry, second: &LogEntry) -> bool {
    let cell =
        |entry: &LogEntry| history.own_at(entry.tick).map(|position| (plot.to_page(position) / 24.0).floor());
    cell(first) == cell(second)
}

fn draw_deck(page: &mut SvgPage, deck: &DeckView, agents: &[SimplifiedTrack]) {
    let bow_to_the_right = |point: Point| {
        let [forward, starboard] = flight_deck::coordinates(point);
        Point::new(forward, -starboard)
    };
    let layout = &deck.layout;
    let plot = Plot::begin(page, Rect::around(layout.outline.iter().copied().map(bow_to_the_right)), 500.0);
    let ring = |ring: &Vec<Point>| {
        ring.iter()
            .chain(ring.first())
            .map(|&point| plot.to_page(bow_to_the_right(point)))
            .collect::<Vec<_>>()
    };
    page.path("deck", [ring(&layout.outline)]);
    page.path("marking", layout.markings.iter().map(|marking| ring(&marking.points)));
    page.path("land", layout.obstacles.iter().map(ring));
    for track in agents {
        draw_track(page, &plot, track, bow_to_the_right);
    }
    for kind in AgentKind::ALL {
        for track in agents.iter().filter(|track| track.kind == TrackKind::Agent(kind)) {
            label_track(page, &plot, track, bow_to_the_right);
        }
    }
    plot.end(page);
    draw_legend(page, agents, "The deck, bow to the right.");
}

/// `transform` converts the track's positions to the plot's plane.
fn draw_track(page: &mut SvgPage, plot: &Plot, track: &SimplifiedTrack, transform: impl Fn(Point) -> Point) {
    if !plot.shows(Rect::around(track.positions().map(&transform))) {
        return;
    }
    let on_page = || track.positions().map(|position| plot.to_page(transform(position)));
    page.path(track.kind.name(), [on_page()]);
    if let Some(start) = on_page().next() {
        page.dot(start, 3.0, "start", &track.name);
    }
    if let Some(end) = on_page().last() {
        page.dot(end, 4.0, track.kind.name(), &track.name);
    }
}

/// Writes the track's name beside its last visible point. If there is no room, up to four earlier points are tried.
fn label_track(page: &mut SvgPage, plot: &Plot, track: &SimplifiedTrack, transform: impl Fn(Point) -> Point) {
    let name = truncated(&track.name, MAX_NAME_CHARS);
    let on_page = track.points.iter().rev().map(|point| plot.to_page(transform(point.position)));
    for at in on_page.filter(|&at| plot.bounds.intersects(&Rect::at(at))).take(5) {
        if page.label(at, plot.bounds, track.kind.name(), &name) {
            break;
        }
    }
}

fn draw_legend(page: &mut SvgPage, tracks: &[SimplifiedTrack], remark: &str) {
    let mut at = page.next_line();
    let kinds = [TrackKind::Own, TrackKind::Target, TrackKind::Contact]
        .into_iter()
        .chain(AgentKind::ALL.map(TrackKind::Agent));
    for kind in kinds.filter(|&kind| tracks.iter().any(|track| track.kind == kind)) {
        let start = at + Vector::new(4.0, -4.0);
        let end = at + Vector::new(36.0, -4.0);
        page.path(kind.name(), [[start, end]]);
        page.dot(start, 3.0, "start", "start");
        page.dot(end, 4.0, kind.name(), "end");
        page.text(at + Vector::X * 46.0, "", kind.name());
        at.x += 115.0;
    }
    let at = page.next_line();
    page.text(at, "faint", &format!("Tracks start at the open circle. {remark}"));
}

fn draw_event_list(page: &mut SvgPage, events: &[&LogEntry], total_events: usize) {
    page.bottom += 10.0;
    for (entry, number) in events.iter().zip(1..) {
        let at = page.next_line();
        page.dot(at + Vector::new(4.0, -4.0), 4.5, entry.topic.name(), entry.topic.name());
        page.text(at + Vector::X * 16.0, entry.topic.name(), &format!("{number}"));
        page.text(at + Vector::X * 44.0, "", &text::clock(entry.tick.time()));
        page.text(at + Vector::X * 110.0, "", &truncated(&entry.text, MAX_LINE_CHARS - 15));
    }
    if total_events > events.len() {
        let at = page.next_line();
        page.text(
            at,
            "faint",
            &format!("{} more alarms, replans and transitions are in the log.", total_events - events.len()),
        );
    }
}

fn truncated(text: &str, max_chars: usize) -> String {
    text.char_indices().nth(max_chars).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
