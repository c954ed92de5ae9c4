//! A page for a report: the chart with tracks and numbered events, the deck, and the list of those events.

mod sheet;

use std::cmp::Reverse;
use std::io::{self, Write};

use self::sheet::{MARGIN, Plot, Sheet, WIDTH};
use super::history::{Body, History, Track};
use super::xml_text;
use crate::chart::ChartObject;
use crate::geometry::{Point, Rect, Vector};
use crate::text;
use crate::tick::Tick;
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::AgentKind;
use crate::view::{DeckView, LogEntry, LogTopic, VoyageView};

/// More would bury the tracks. Alarms come first, then replans, then transitions.
const MOST_EVENTS: usize = 30;
/// Among more vessels than this, only those in the listed events are named.
const MOST_NAMES: usize = 15;
const LONGEST_LINE: usize = 130;
const LONGEST_NAME: usize = 24;
/// The minutes between marks on the tracks: the least of these that makes no more than so many.
const MARK_EVERY: [u64; 9] = [1, 2, 5, 10, 15, 30, 60, 360, 1440];
const MOST_MARKS: u64 = 12;

/// The colours stay distinct for those who confuse red and green, and the lines differ in grey too.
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

pub fn write(history: &History, out: &mut impl Write) -> io::Result<()> {
    let mut sheet = Sheet::default();
    heading(&mut sheet, history);
    let events = chosen_events(history);
    history.last.voyage.iter().for_each(|voyage| chart(&mut sheet, history, voyage, &events));
    history.last.deck.iter().for_each(|deck| flight_deck(&mut sheet, deck, &history.agents));
    list(&mut sheet, &events, history.log.iter().filter(|entry| rank(entry).is_some()).count());

    let height = sheet.bottom + MARGIN;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}">"#
    )?;
    writeln!(out, "<title>{}</title><style>{STYLE}</style>", xml_text(&history.last.name))?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    writeln!(out, "{}</svg>", sheet.body)
}

fn heading(sheet: &mut Sheet, History { last, started, shortcoming, .. }: &History) {
    sheet.bottom = 44.0;
    sheet.text(Point::new(MARGIN, 38.0), "heading", &shortened(&last.name, LONGEST_LINE / 2));
    let (run, length) = (started.format("%Y-%m-%d %H:%M UTC"), text::clock(last.time()));
    let outcome = last
        .ending
        .iter()
        .map(|ending| format!("Outcome: {}; {}.", ending.outcome.name().replace('_', " "), ending.reason));
    let warning = shortcoming.iter().map(|cause| format!("The recording is incomplete: {cause}."));
    for line in [format!("Run at {run}; mission time {length}.")].into_iter().chain(outcome).chain(warning) {
        let at = sheet.next_line();
        sheet.text(at, "", &shortened(&line, LONGEST_LINE));
    }
}

fn rank(entry: &LogEntry) -> Option<usize> {
    [LogTopic::Alarm, LogTopic::Replan, LogTopic::Transition].iter().position(|&topic| topic == entry.topic)
}

/// In order of time.
fn chosen_events(history: &History) -> Vec<&LogEntry> {
    let mut ranked: Vec<_> =
        history.log.iter().enumerate().filter_map(|(index, entry)| Some((rank(entry)?, index))).collect();
    ranked.sort_unstable();
    ranked.truncate(MOST_EVENTS);
    ranked.sort_unstable_by_key(|&(_, index)| index);
    ranked.into_iter().map(|(_, index)| &*history.log[index]).collect()
}

fn chart(sheet: &mut Sheet, history: &History, voyage: &VoyageView, events: &[&LogEntry]) {
    let scene = &voyage.scene;
    let principals = || history.vessels.iter().filter(|track| track.body != Body::Contact);
    let framed =
        history.vessels.iter().filter(|track| track.body != Body::Contact || principals().next().is_none());
    let subject = Rect::around(
        framed
            .flat_map(Track::positions)
            .chain(voyage.waypoints.iter().copied())
            .chain([voyage.own.position]),
    );
    let plot = Plot::begin(sheet, subject, 700.0);
    let located = |line: Vec<Point>| line.into_iter().map(|point| plot.locate(point));

    sheet.add(plot.outline(if scene.chart.is_some() { "unknown" } else { "water" }));
    if let Some(chart) = &scene.chart {
        sheet.path("water", chart.outline().lines().into_iter().map(located));
        let mut hazards: Vec<_> =
            chart.hazards().iter().filter(|hazard| plot.shows(hazard.shape.extent())).collect();
        hazards.sort_by_key(|hazard| Reverse((hazard.shape.filled, hazard.attributes.kind)));
        for ChartObject { shape, attributes: nature } in hazards {
            let class = match nature.kind {
                _ if !shape.filled => "reef",
                kind if kind.is_dry() => "land",
                kind if kind.is_forbidden() => "forbidden",
                _ => "shallow",
            };
            sheet.path(class, shape.lines().into_iter().map(located));
        }
    }
    for (index, &waypoint) in voyage.waypoints.iter().enumerate() {
        sheet.dot(plot.locate(waypoint), 7.0, "waypoint", &format!("waypoint {}", index + 1));
    }
    history.vessels.iter().rev().for_each(|track| draw_track(sheet, &plot, track, |point| point));
    principals().for_each(|track| name_track(sheet, &plot, track, |point| point));

    for together in
        events.iter().zip(1..).collect::<Vec<_>>().chunk_by(|a, b| are_together(history, &plot, a.0, b.0))
    {
        let Some((&(entry, _), position)) =
            together.iter().min_by_key(|(entry, _)| rank(entry)).zip(history.own_at(together[0].0.tick))
        else {
            continue;
        };
        let (first, last) = (together[0].1, together[together.len() - 1].1);
        sheet.dot(plot.locate(position), 4.5, entry.topic.name(), &entry.text);
        let numbers = if first == last { format!("{first}") } else { format!("{first}–{last}") };
        sheet.label(plot.locate(position), plot.frame, entry.topic.name(), &numbers);
    }
    let minutes = MARK_EVERY
        .into_iter()
        .find(|minutes| history.last.time() <= (60 * minutes * MOST_MARKS) as f64)
        .unwrap_or(10_080);
    let step = 60 * minutes * Tick::PER_SECOND;
    for track in principals() {
        for tick in (1..=history.last.tick.0 / step).map(|count| Tick(count * step)) {
            let Some(at) = track.at(tick).map(|position| plot.locate(position)) else { continue };
            sheet.dot(at, 2.5, track.body.name(), &text::clock(tick.time()));
            sheet.label(at, plot.frame, track.body.name(), &text::clock(tick.time()));
        }
    }
    let is_named = |track: &Track| {
        history.vessels.len() <= MOST_NAMES || events.iter().any(|entry| mentions(entry, &track.name))
    };
    for track in history.vessels.iter().filter(|track| track.body == Body::Contact && is_named(track)) {
        name_track(sheet, &plot, track, |point| point);
    }

    let (centre, tip) =
        (subject.min.midpoint(subject.max), Point::new(plot.frame.max.x - 24.0, plot.frame.min.y + 30.0));
    let north = scene.frame.direction(centre, 0.0).unit() * Vector::new(1.0, -1.0);
    let barb = |side: f64| tip - north * 9.0 + north.perp() * side;
    sheet.path("rule", [vec![tip - north * 30.0, tip], vec![barb(-4.0), tip, barb(4.0)]]);
    sheet.text(tip + Vector::new(-5.0, -6.0), "", "N");
    plot.end(sheet);

    let place = scene.frame.locate(centre);
    legend(
        sheet,
        &history.vessels,
        &format!("Centre: latitude {:.4}°, longitude {:.4}°. Not for navigation.", place.lat, place.lon),
    );
}

fn mentions(entry: &LogEntry, name: &str) -> bool {
    entry
        .text
        .match_indices(name)
        .any(|(at, _)| !entry.text[at + name.len()..].starts_with(char::is_alphanumeric))
}

/// Whether two events are so near on the page that one mark must serve both.
fn are_together(history: &History, plot: &Plot, first: &LogEntry, second: &LogEntry) -> bool {
    let cell =
        |entry: &LogEntry| history.own_at(entry.tick).map(|position| (plot.locate(position) / 24.0).floor());
    cell(first) == cell(second)
}

fn flight_deck(sheet: &mut Sheet, deck: &DeckView, agents: &[Track]) {
    let bow_to_the_right = |point: Point| {
        let [forward, starboard] = flight_deck::coordinates(point);
        Point::new(forward, -starboard)
    };
    let layout = &deck.layout;
    let plot = Plot::begin(sheet, Rect::around(layout.outline.iter().copied().map(bow_to_the_right)), 500.0);
    let ring = |ring: &Vec<Point>| {
        ring.iter().chain(ring.first()).map(|&point| plot.locate(bow_to_the_right(point))).collect::<Vec<_>>()
    };
    sheet.path("deck", [ring(&layout.outline)]);
    sheet.path("marking", layout.markings.iter().map(|marking| ring(&marking.points)));
    sheet.path("land", layout.obstacles.iter().map(ring));
    agents.iter().for_each(|track| draw_track(sheet, &plot, track, bow_to_the_right));
    for track in AgentKind::ALL
        .iter()
        .flat_map(|&kind| agents.iter().filter(move |track| track.body == Body::Agent(kind)))
    {
        name_track(sheet, &plot, track, bow_to_the_right);
    }
    plot.end(sheet);
    legend(sheet, agents, "The deck, bow to the right.");
}

fn draw_track(sheet: &mut Sheet, plot: &Plot, track: &Track, turn: impl Fn(Point) -> Point) {
    if !plot.shows(Rect::around(track.positions().map(&turn))) {
        return;
    }
    let located = || track.positions().map(|position| plot.locate(turn(position)));
    sheet.path(track.body.name(), [located()]);
    located().take(1).for_each(|start| sheet.dot(start, 3.0, "start", &track.name));
    located().last().into_iter().for_each(|end| sheet.dot(end, 4.0, track.body.name(), &track.name));
}

/// At the latest point of hers that has room for it.
fn name_track(sheet: &mut Sheet, plot: &Plot, track: &Track, turn: impl Fn(Point) -> Point) {
    let name = shortened(&track.name, LONGEST_NAME);
    let located = track.points.iter().rev().map(|&(_, position)| plot.locate(turn(position)));
    let mut shown = located.filter(|&at| plot.frame.meets(&Rect::at(at))).take(5);
    shown.any(|at| sheet.label(at, plot.frame, track.body.name(), &name));
}

fn legend(sheet: &mut Sheet, tracks: &[Track], remark: &str) {
    let mut at = sheet.next_line();
    let bodies = [Body::Own, Body::Target, Body::Contact].into_iter().chain(AgentKind::ALL.map(Body::Agent));
    for body in bodies.filter(|&body| tracks.iter().any(|track| track.body == body)) {
        let [start, end] = [4.0, 36.0].map(|right| at + Vector::new(right, -4.0));
        sheet.path(body.name(), [[start, end]]);
        sheet.dot(start, 3.0, "start", "start");
        sheet.dot(end, 4.0, body.name(), "end");
        sheet.text(at + Vector::X * 46.0, "", body.name());
        at.x += 115.0;
    }
    let at = sheet.next_line();
    sheet.text(at, "faint", &format!("Tracks start at the open circle. {remark}"));
}

fn list(sheet: &mut Sheet, events: &[&LogEntry], count: usize) {
    sheet.bottom += 10.0;
    for (entry, number) in events.iter().zip(1..) {
        let at = sheet.next_line();
        sheet.dot(at + Vector::new(4.0, -4.0), 4.5, entry.topic.name(), entry.topic.name());
        sheet.text(at + Vector::X * 16.0, entry.topic.name(), &format!("{number}"));
        sheet.text(at + Vector::X * 44.0, "", &text::clock(entry.tick.time()));
        sheet.text(at + Vector::X * 110.0, "", &shortened(&entry.text, LONGEST_LINE - 15));
    }
    if count > events.len() {
        let at = sheet.next_line();
        sheet.text(
            at,
            "faint",
            &format!("{} more alarms, replans and transitions are in the log.", count - events.len()),
        );
    }
}

fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
