//! Exports GPX 1.1: a track for each vessel, and a waypoint for each event.

use std::io::Write;

use super::error::ExportError;
use super::history::{MissionHistory, TrackPoint};
use super::xml::escape_xml;
use crate::geometry::{LatLon, Point};

pub fn write(history: &MissionHistory, out: &mut impl Write) -> Result<(), ExportError> {
    let frame = history.frame()?;
    let place = |position: Point| {
        let LatLon { lat, lon } = frame.unproject(position);
        format!(r#"lat="{lat:.7}" lon="{lon:.7}""#)
    };
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<gpx version="1.1" creator="consort" xmlns="http://www.topografix.com/GPX/1/1">"#)?;
    writeln!(out, "<metadata><name>{}</name></metadata>", escape_xml(&history.last.name))?;
    for (entry, position) in history.events() {
        let place = place(position);
        let time = history.utc(entry.tick);
        let name = escape_xml(&entry.text);
        let topic = entry.topic.name();
        writeln!(out, "<wpt {place}><time>{time}</time><name>{name}</name><type>{topic}</type></wpt>")?;
    }
    for track in &history.vessels {
        writeln!(
            out,
            "<trk><name>{}</name><type>{}</type><trkseg>",
            escape_xml(&track.name),
            track.kind.name()
        )?;
        for &TrackPoint { tick, position } in &track.points {
            writeln!(out, "<trkpt {}><time>{}</time></trkpt>", place(position), history.utc(tick))?;
        }
        writeln!(out, "</trkseg></trk>")?;
    }
    Ok(writeln!(out, "</gpx>")?)
}
