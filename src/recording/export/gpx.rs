//! GPX 1.1: a track for each vessel, and a waypoint for each event.

use std::io::Write;

use super::history::History;
use super::{ExportError, xml_text};
use crate::geometry::{LatLon, Point};

pub fn write(history: &History, out: &mut impl Write) -> Result<(), ExportError> {
    let frame = history.frame()?;
    let place = |position: Point| {
        let LatLon { lat, lon } = frame.locate(position);
        format!(r#"lat="{lat:.7}" lon="{lon:.7}""#)
    };
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<gpx version="1.1" creator="consort" xmlns="http://www.topografix.com/GPX/1/1">"#)?;
    writeln!(out, "<metadata><name>{}</name></metadata>", xml_text(&history.last.name))?;
    for (entry, position) in history.events() {
        let (place, time, name, topic) =
            (place(position), history.utc(entry.tick), xml_text(&entry.text), entry.topic.name());
        writeln!(out, "<wpt {place}><time>{time}</time><name>{name}</name><type>{topic}</type></wpt>")?;
    }
    for track in &history.vessels {
        writeln!(
            out,
            "<trk><name>{}</name><type>{}</type><trkseg>",
            xml_text(&track.name),
            track.body.name()
        )?;
        for &(tick, position) in &track.points {
            writeln!(out, "<trkpt {}><time>{}</time></trkpt>", place(position), history.utc(tick))?;
        }
        writeln!(out, "</trkseg></trk>")?;
    }
    Ok(writeln!(out, "</gpx>")?)
}
