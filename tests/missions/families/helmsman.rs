//! A simple helmsman, who shows that a follow can be made and how much turning it needs.

use glam::DVec2;

use crate::coast::unit;
use crate::harness::signed;

/// A ship's report on the plane, at a time from the start of the case.
#[derive(Clone, Copy)]
pub struct Sighting {
    pub time: f64,
    pub position: DVec2,
    pub velocity: DVec2,
}

/// What the helmsman's vessel can do.
#[derive(Clone, Copy)]
pub struct Craft {
    pub length: f64,
    pub top_speed: f64,
    pub turn_radius: f64,
}

/// The helmsman's vessel at one moment, with the true range of the ship.
pub struct Sample {
    pub position: DVec2,
    pub heading_deg: f64,
    pub range: f64,
}

/// The ship's position at `time`, between the two reports round it.
pub fn true_position(ship: &[Sighting], time: f64) -> DVec2 {
    let next = ship.partition_point(|report| report.time <= time).clamp(1, ship.len() - 1);
    let [from, to] = [ship[next - 1], ship[next]];
    from.position.lerp(to.position, (time - from.time) / (to.time - from.time))
}

/// Steers for the ship's dead-reckoned position, and keeps `range` with the throttle. The helmsman starts on station
/// at top speed, as own ship does. There is a sample for each second.
pub fn follow(ship: &[Sighting], craft: Craft, range: f64, duration: u32) -> Vec<Sample> {
    let direction = |vector: DVec2| vector.x.atan2(vector.y).to_degrees();
    let mut heading_deg = direction(ship[0].velocity);
    let mut position = ship[0].position - unit(heading_deg) * range;
    let mut speed = craft.top_speed;
    let step = |time: f64| {
        let last = ship[ship.partition_point(|report| report.time <= time) - 1];
        let to_ship = last.position + last.velocity * (time - last.time) - position;
        let most = (speed / craft.turn_radius).to_degrees();
        heading_deg += (signed(direction(to_ship) - heading_deg) / 4.0).clamp(-most, most);
        let wanted = (last.velocity.length() + (to_ship.length() - range) / 20.0).clamp(0.0, craft.top_speed);
        speed += (wanted - speed).clamp(-1.5, 1.5);
        position += unit(heading_deg) * speed;
        Sample { position, heading_deg, range: position.distance(true_position(ship, time + 1.0)) }
    };
    (0..duration).map(f64::from).map(step).collect()
}
