//! What own ship's sensors make of the truth.

use std::collections::BTreeMap;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::geometry::{Angle, Metres, Point, Vector};
use crate::mission::{Movement, RandomStream, Sensor, SensorKind, SimulatedVessel, Voyage};
use crate::tick::Tick;
use crate::vessel::{
    ContactId, DynamicState, Fix, Kinematics, Outline, Report, Uncertainty, radius_subtending,
};

#[derive(Debug)]
pub struct Sensors {
    pub sensor: Sensor,
    rng: ChaCha8Rng,
    coverages: BTreeMap<ContactId, Coverage>,
}

#[derive(Debug)]
struct Coverage {
    /// Beyond the sensor's range.
    further: Metres,
    /// How many of her recorded reports have had their time.
    delivered: usize,
}

impl Sensors {
    pub fn new(voyage: &Voyage, seed: u64) -> Self {
        let (sensor, mut rng) = (voyage.sensor, RandomStream::Sensors.rng(seed));
        let coverage = |(id, _)| {
            let further = sensor.range_spread * rng.random_range(-1.0..=1.0);
            (
                id,
                Coverage {
                    further: if id == ContactId::Target { f64::INFINITY } else { further },
                    delivered: 0,
                },
            )
        };
        Self { coverages: voyage.simulated_vessels().map(coverage).collect(), sensor, rng }
    }

    pub fn cover(&mut self, id: ContactId, is_always_known: bool) {
        self.coverages.insert(
            id,
            Coverage { further: if is_always_known { f64::INFINITY } else { 0.0 }, delivered: 0 },
        );
    }

    /// Another vessel has the id, and her recorded reports are to be given again.
    pub fn rewind(&mut self, id: ContactId) {
        self.coverages.entry(id).and_modify(|coverage| coverage.delivered = 0);
    }

    pub fn own_ship(&mut self, truth: &DynamicState) -> DynamicState {
        DynamicState { heading: truth.heading + self.sensor.compass_noise * self.noise(), ..*truth }
    }

    /// The reports that reach own ship, at `own`, in this tick.
    pub fn reports(
        &mut self,
        bodies: &[(ContactId, SimulatedVessel)],
        own: Point,
        tick: Tick,
    ) -> Vec<Report> {
        let now = tick.time();
        let is_due = tick.0.is_multiple_of(((self.sensor.interval / Tick::LENGTH).round() as u64).max(1));
        let mut reports = Vec::new();
        for &(id, ref body) in bodies {
            let Some(coverage) = self.coverages.get_mut(&id) else { continue };
            let range = self.sensor.range + coverage.further;
            let in_range = |report: &Report| {
                report.outline.nearest(report.fix.position, own).distance(own) - body.radius <= range
            };
            if let Movement::Track(points) = &body.movement {
                let due = points.partition_point(|point| point.time <= now);
                let recorded = points[std::mem::replace(&mut coverage.delivered, due)..due].iter();
                reports.extend(
                    recorded.map(|&point| report(id, body, point, Uncertainty::AIS)).filter(in_range),
                );
            } else if is_due {
                let Kinematics { position, course, speed, .. } = body.movement.at(now);
                let truth = Fix { time: now, position, course: Some(course), speed: Some(speed) };
                let exact = Some(report(id, body, truth, Uncertainty::default())).filter(in_range);
                reports.extend(exact.map(|exact| match self.sensor.kind {
                    SensorKind::Radar if id != ContactId::Target => self.by_radar(exact, own),
                    _ => self.by_ais(exact),
                }));
            }
        }
        reports.into_iter().map(Report::rounded).collect()
    }

    fn by_ais(&mut self, exact: Report) -> Report {
        let Sensor { position_noise, course_noise, speed_noise, .. } = self.sensor;
        let across = exact.fix.speed.unwrap_or_default() * course_noise.radians();
        Report {
            fix: Fix {
                time: exact.fix.time,
                position: exact.fix.position + Vector::new(self.noise(), self.noise()) * position_noise,
                course: exact.fix.course.map(|course| course + course_noise * self.noise()),
                speed: exact.fix.speed.map(|speed| speed + speed_noise * self.noise()),
            },
            uncertainty: Uncertainty { position: position_noise, velocity: speed_noise.max(across) },
            ..exact
        }
    }

    /// The nearest part of her as a circle, from the range to its edge and the bearings of its two sides.
    fn by_radar(&mut self, exact: Report, own: Point) -> Report {
        let Sensor { position_noise, bearing_noise, .. } = self.sensor;
        let Outline { radius, half_length } = exact.outline;
        let offset = exact.outline.nearest(exact.fix.position, own) - own;
        let half_angle = Angle::from_radians(libm::asin((radius / offset.length().max(1e-3)).min(1.0)));
        let [left, right] = [-half_angle, half_angle].map(|side| side + bearing_noise * self.noise());
        let range = (offset.length() - radius + position_noise * self.noise()).max(0.0);
        let radius = radius_subtending(range, right - left);
        let seen = (Angle::of(offset) + (left + right) * 0.5).unit() * (range + radius);
        // The nearer she is, the more an error in range is magnified in her radius.
        let magnified = offset.length() / (offset.length() - exact.outline.radius).max(1.0);
        let position = (position_noise * magnified).max(offset.length() * bearing_noise.radians());
        Report {
            fix: Fix { position: exact.fix.position + seen - offset, course: None, speed: None, ..exact.fix },
            outline: Outline { radius, half_length },
            uncertainty: Uncertainty { position, ..exact.uncertainty },
            ..exact
        }
    }

    fn noise(&mut self) -> f64 {
        self.rng.sample(StandardNormal)
    }
}

fn report(id: ContactId, body: &SimulatedVessel, fix: Fix, uncertainty: Uncertainty) -> Report {
    let outline = body.outline(fix.course.unwrap_or_default());
    Report { id, info: body.info.clone(), outline, fix, uncertainty }
}
