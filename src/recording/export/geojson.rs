//! Exports GeoJSON: a line for each vessel, and a point for each event.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::error::ExportError;
use super::history::{MissionHistory, SimplifiedTrack};
use crate::geometry::{Frame, Point};

pub fn write(history: &MissionHistory, out: &mut impl Write) -> Result<(), ExportError> {
    let frame = history.frame()?;
    let tracks = history.vessels.iter().map(|track| {
        let times: Vec<_> = track.points.iter().map(|point| point.tick.time()).collect();
        feature(
            line(track, frame),
            json!({ "kind": track.kind.name(), "name": track.name, "times_s": times }),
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

/// The geometry of a track. It is split where it crosses the antimeridian, as RFC 7946 recommends.
/// A line needs two positions, so a part with only one repeats it.
fn line(track: &SimplifiedTrack, frame: Frame) -> Value {
    let places: Vec<_> = track.positions().map(|position| coordinates(position, frame)).collect();
    let parts = places.chunk_by(|[from, _], [to, _]| (to - from).abs() < 180.0);
    let parts: Vec<_> = parts.map(|part| part.repeat(if part.len() == 1 { 2 } else { 1 })).collect();
    match &parts[..] {
        [whole] => json!({ "type": "LineString", "coordinates": whole }),
        _ => json!({ "type": "MultiLineString", "coordinates": parts }),
    }
}

/// The longitude and the latitude, in GeoJSON's order, to seven decimals.
fn coordinates(position: Point, frame: Frame) -> [f64; 2] {
    let place = frame.unproject(position);
    [place.lon, place.lat].map(|degrees| (degrees * 1e7).round() / 1e7)
}
