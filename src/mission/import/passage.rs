//! What an imported file comes to, and its text as a mission.

use std::fmt::{self, Formatter};

use super::handling::similar_ship;
use crate::geometry::{KNOT, LatLon, Metres, MetresPerSecond};
use crate::text;

/// Own ship's passage through other traffic. It displays as a mission file.
pub struct Passage {
    pub name: String,
    pub description: Option<String>,
    pub own: Ship,
    pub contacts: Vec<Ship>,
    /// What was dropped or assumed.
    pub warnings: Vec<String>,
}

pub struct Ship {
    pub name: Option<String>,
    pub length: Metres,
    pub start: LatLon,
    pub true_heading_deg: Option<f64>,
    /// What she steers if she has no route.
    pub true_course_deg: Option<f64>,
    pub speed: MetresPerSecond,
    /// The waypoints after her start.
    pub route: Vec<LatLon>,
}

impl fmt::Display for Passage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        comment(f, self.description.as_deref().unwrap_or("An imported transit"))?;
        for warning in &self.warnings {
            comment(f, &format!("Import warning: {warning}"))?;
        }
        writeln!(f, "name = {}", quoted(&self.name))?;
        own_ship(f, &self.own)?;
        if self.contacts.iter().any(|ship| !ship.route.is_empty()) {
            writeln!(f, "\n# A contact holds her last course after her last waypoint.")?;
        }
        self.contacts.iter().try_for_each(|ship| contact(f, ship))
    }
}

fn own_ship(f: &mut Formatter<'_>, ship: &Ship) -> fmt::Result {
    writeln!(f)?;
    if let Some(name) = &ship.name {
        comment(f, name)?;
    }
    writeln!(f, "[own]\nposition = {}", position(ship.start))?;
    if let Some(heading) = ship.true_heading_deg.or(ship.true_course_deg) {
        writeln!(f, "heading_deg = {heading}")?;
    }
    writeln!(f, "speed_kn = {}", figure(ship.speed / KNOT))?;
    writeln!(f, "radius_m = {}", figure(ship.length / 2.0))?;

    let model = similar_ship(ship.length, ship.speed);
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
        writeln!(f, "{key} = {}", figure(value))?;
    }
    writeln!(f, "\n[transit]\nwaypoints = {}", positions(&ship.route))
}

fn contact(f: &mut Formatter<'_>, ship: &Ship) -> fmt::Result {
    writeln!(f, "\n[[contact]]")?;
    if let Some(name) = &ship.name {
        writeln!(f, "name = {}", quoted(name))?;
    }
    writeln!(f, "position = {}", position(ship.start))?;
    if !ship.route.is_empty() {
        writeln!(f, "route = {}", positions(&ship.route))?;
    } else if let Some(course) = ship.true_course_deg {
        writeln!(f, "course_deg = {course}")?;
    }
    writeln!(f, "speed_kn = {}", figure(ship.speed / KNOT))?;
    writeln!(f, "radius_m = {}", figure(ship.length / 2.0))
}

fn comment(f: &mut Formatter<'_>, words: &str) -> fmt::Result {
    writeln!(f, "# {}", text::printable(words))
}

fn quoted(words: &str) -> toml::Value {
    text::printable(words).as_ref().into()
}

fn figure(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

/// To about a millimetre.
fn position(place: LatLon) -> String {
    let [lat, lon] = [place.lat, place.lon].map(|degrees| (degrees * 1e8).round() / 1e8);
    format!("{{ lat = {lat}, lon = {lon} }}")
}

fn positions(places: &[LatLon]) -> String {
    match places {
        [only] => format!("[{}]", position(*only)),
        _ => {
            format!("[\n{}]", places.iter().map(|&at| format!("    {},\n", position(at))).collect::<String>())
        }
    }
}
