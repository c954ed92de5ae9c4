//! GeoJSON: a line for each vessel, and a point for each event.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::ExportError;
use super::history::{History, Track};
use crate::geometry::{Frame, Point};

pub fn write(history: &History, out: &mut impl Write) -> Result<(), ExportError> {
    let frame = history.frame()?;
    let tracks = history.vessels.iter().map(|track| {
        let times: Vec<_> = track.points.iter().map(|(tick, _)| tick.time()).collect();
        feature(
            line(track, frame),
            json!({ "kind": track.body.name(), "name": track.name, "times_s": times }),
        )
    });
    let events = history.events().map(|(entry, position)| {
        let properties =
            json!({ "kind": "event", "topic": entry.topic, "text": entry.text, "t_s": entry.tick.time() });
        feature(json!({ "type": "Point", "coordinates": coordinates(position, frame) }), properties)
    });
    write!(out, r#"{{"type":"FeatureCollection","name":{},"features":["#, json!(history.last.name))?;
    for (index, feature) in tracks.chain(events).enumerate() {
        writeln!(out, "{}", if index == 0 { "" } else { "," })?;
        serde_json::to_writer(&mut *out, &feature).map_err(io::Error::from)?;
    }
    Ok(writeln!(out, "\n]}}")?)
}

fn feature(geometry: Value, properties: Value) -> Value {
    json!({ "type": "Feature", "geometry": geometry, "properties": properties })
}

/// Cut where it crosses the antimeridian, as RFC 7946 asks. A line needs two positions, so a lone one is doubled.
fn line(track: &Track, frame: Frame) -> Value {
    let places: Vec<_> = track.positions().map(|position| coordinates(position, frame)).collect();
    let parts = places.chunk_by(|[from, _], [to, _]| (to - from).abs() < 180.0);
    let parts: Vec<_> = parts.map(|part| part.repeat(if part.len() == 1 { 2 } else { 1 })).collect();
    match &parts[..] {
        [whole] => json!({ "type": "LineString", "coordinates": whole }),
        _ => json!({ "type": "MultiLineString", "coordinates": parts }),
    }
}

fn coordinates(position: Point, frame: Frame) -> [f64; 2] {
    let place = frame.locate(position);
    [place.lon, place.lat].map(|degrees| (degrees * 1e7).round() / 1e7)
}
