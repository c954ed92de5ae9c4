//! The own ships of the families that pilot a passage.

pub struct Ship {
    /// A built-in model. Without one, the ship has a typical model for her length.
    model: Option<&'static str>,
    pub length: f64,
    pub speed: f64,
}

pub const SHIPS: [Ship; 5] = [
    Ship { model: Some("boat"), length: 8.45, speed: 4.0 },
    Ship::typical(20.0, 5.0),
    Ship { model: Some("patrol"), length: 51.5, speed: 6.2 },
    Ship::typical(94.0, 7.0),
    Ship { model: Some("cargo"), length: 161.0, speed: 6.2 },
];

impl Ship {
    pub const fn typical(length: f64, speed: f64) -> Self {
        Self { model: None, length, speed }
    }

    /// The mission's keys for the ship's model and speed. A typical model turns in about four lengths.
    pub fn keys(&self) -> String {
        let Self { length, speed, .. } = *self;
        let time = length / speed;
        let typical = || {
            format!(
                "{{ length_m = {length}, top_speed_mps = {speed}, gain_per_s = {}, time_constant_s = {}, cubic_s2 = {}, \
                 max_rudder_deg = 35, rudder_rate_deg_s = 15 }}",
                1.333 / time,
                1.2 * time,
                (4.727 * time * time).min(5000.0)
            )
        };
        format!(
            "own.model = {}\nown.speed_mps = {speed}\n",
            self.model.map_or_else(typical, |name| format!("'{name}'"))
        )
    }
}
