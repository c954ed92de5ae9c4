//! The result of an import, and how it is written as a mission file.

use std::fmt::{self, Formatter};

use super::handling::scaled_model;
use crate::geometry::{KNOT, LatLon, Metres, MetresPerSecond};
use crate::text;

/// Own ship's transit through other traffic. Its `Display` form is the text of a mission file.
pub struct ImportedTransit {
    pub name: String,
    pub description: Option<String>,
    pub own: ImportedShip,
    pub contacts: Vec<ImportedShip>,
    /// Warnings about what the import dropped or assumed.
    pub warnings: Vec<String>,
}

/// Own ship or a contact, as the imported file describes it.
pub struct ImportedShip {
    pub name: Option<String>,
    pub length: Metres,
    pub start: LatLon,
    pub true_heading_deg: Option<f64>,
    /// The course that the ship steers if it has no route.
    pub true_course_deg: Option<f64>,
    pub speed: MetresPerSecond,
    /// The waypoints after the start.
    pub route: Vec<LatLon>,
}

impl fmt::Display for ImportedTransit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_comment(f, self.description.as_deref().unwrap_or("An imported transit"))?;
        for warning in &self.warnings {
            write_comment(f, &format!("Import warning: {warning}"))?;
        }
        writeln!(f, "name = {}", quoted(&self.name))?;
        write_own_ship(f, &self.own)?;
        if self.contacts.iter().any(|ship| !ship.route.is_empty()) {
            writeln!(f, "\n# A contact holds her last course after her last waypoint.")?;
        }
        for ship in &self.contacts {
            write_contact(f, ship)?;
        }
        Ok(())
    }
}

fn write_own_ship(f: &mut Formatter<'_>, ship: &ImportedShip) -> fmt::Result {
    writeln!(f)?;
    if let Some(name) = &ship.name {
        write_comment(f, name)?;
    }
    writeln!(f, "[own]\nposition = {}", position_text(ship.start))?;
    if let Some(heading) = ship.true_heading_deg.or(ship.true_course_deg) {
        writeln!(f, "heading_deg = {heading}")?;
    }
    writeln!(f, "speed_kn = {}", rounded(ship.speed / KNOT))?;
    writeln!(f, "radius_m = {}", rounded(ship.length / 2.0))?;

    let model = scaled_model(ship.length, ship.speed);
    writeln!(
        f,
        "\n# Scaled from a published ship to this length. Put her own figures here if you have them."
    )?;
    writeln!(f, "[own.model]")?;
    for (key, value) in [
        ("length_m", model.length),
        ("top_speed_kn", model.top_speed / KNOT),
        ("gain_per_s", model.gain),
        ("time_constant_s", model.time_constant),
        ("cubic_s2", model.cubic),
        ("max_rudder_deg", model.max_rudder.degrees()),
        ("rudder_rate_deg_s", model.rudder_rate.degrees()),
        ("acceleration_mps2", model.acceleration),
    ] {
        writeln!(f, "{key} = {}", rounded(value))?;
    }
    writeln!(f, "\n[transit]\nwaypoints = {}", positions_text(&ship.route))
}

fn write_contact(f: &mut Formatter<'_>, ship: &ImportedShip) -> fmt::Result {
    writeln!(f, "\n[[contact]]")?;
    if let Some(name) = &ship.name {
        writeln!(f, "name = {}", quoted(name))?;
    }
    writeln!(f, "position = {}", position_text(ship.start))?;
    if !ship.route.is_empty() {
        writeln!(f, "route = {}", positions_text(&ship.route))?;
    } else if let Some(course) = ship.true_course_deg {
        writeln!(f, "course_deg = {course}")?;
    }
    writeln!(f, "speed_kn = {}", rounded(ship.speed / KNOT))?;
    writeln!(f, "radius_m = {}", rounded(ship.length / 2.0))
}

fn write_comment(f: &mut Formatter<'_>, line: &str) -> fmt::Result {
    writeln!(f, "# {}", text::printable(line))
}

fn quoted(name: &str) -> toml::Value {
    text::printable(name).as_ref().into()
}

/// Rounds to four decimal places.
fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

/// The TOML text of a position, rounded to about a millimetre.
fn position_text(place: LatLon) -> String {
    let [lat, lon] = [place.lat, place.lon].map(|degrees| (degrees * 1e8).round() / 1e8);
    format!("{{ lat = {lat}, lon = {lon} }}")
}

fn positions_text(places: &[LatLon]) -> String {
    match places {
        [only] => format!("[{}]", position_text(*only)),
        _ => {
            format!(
                "[\n{}]",
                places.iter().map(|&at| format!("    {},\n", position_text(at))).collect::<String>()
            )
        }
    }
}
