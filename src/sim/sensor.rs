//! Simulates own ship's sensors: the compass, the satellite fix, and the AIS and radar reports of other vessels.

use std::collections::BTreeMap;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::geometry::{Angle, Metres, Point, Seconds, Vector};
use crate::mission::{Movement, RandomStream, SensorKind, SensorSettings, SimulatedVessel, Voyage};
use crate::tick::Tick;
use crate::vessel::{ContactId, DynamicState, Fix, Outline, Report, Uncertainty, radius_subtending};

/// The time over which the error of own ship's satellite fix changes.
const FIX_CORRELATION_TIME: Seconds = 30.0;

/// The sensors' settings, their random noise, and their state for each vessel.
#[derive(Debug)]
pub struct Sensors {
    pub settings: SensorSettings,
    rng: ChaCha8Rng,
    /// The present error of own ship's fix, in standard deviations.
    fix_error: Vector,
    coverages: BTreeMap<ContactId, Coverage>,
}

/// The sensors' state for one vessel.
#[derive(Debug)]
struct Coverage {
    /// How far beyond the sensor's nominal range this vessel is detected. It may be negative.
    extra_range: Metres,
    /// The number of the vessel's recorded fixes whose time has passed.
    delivered: usize,
}

impl Sensors {
    pub fn new(voyage: &Voyage, seed: u64) -> Self {
        let settings = voyage.sensor;
        let mut rng = RandomStream::Sensors.rng(seed);
        let mut coverages = BTreeMap::new();
        for (id, _) in voyage.simulated_vessels() {
            let spread = settings.range_spread * rng.random_range(-1.0..=1.0);
            let extra_range = if id == ContactId::Target { f64::INFINITY } else { spread };
            coverages.insert(id, Coverage { extra_range, delivered: 0 });
        }
        Self { settings, rng, fix_error: Vector::ZERO, coverages }
    }

    /// Starts to report an object that an operator has added. If `is_always_known`, it is reported at any range.
    pub fn add_coverage(&mut self, id: ContactId, is_always_known: bool) {
        self.coverages.insert(
            id,
            Coverage { extra_range: if is_always_known { f64::INFINITY } else { 0.0 }, delivered: 0 },
        );
    }

    /// Delivers the recorded fixes for `id` again from the first, because a different vessel has taken the id.
    pub fn restart_track(&mut self, id: ContactId) {
        self.coverages.entry(id).and_modify(|coverage| coverage.delivered = 0);
    }

    /// Adds the noise of the compass and of the satellite fix to own ship's true state. Call it once in each tick.
    pub fn measure_own_ship(&mut self, truth: &DynamicState) -> DynamicState {
        if self.settings.own_position_noise > 0.0 {
            // This is a first-order Gauss-Markov process with a standard deviation of 1.
            let memory = libm::exp(-Tick::LENGTH / FIX_CORRELATION_TIME);
            let noise = Vector::new(self.noise(), self.noise());
            self.fix_error = self.fix_error * memory + noise * (1.0 - memory * memory).sqrt();
        }
        DynamicState {
            position: truth.position + self.fix_error * self.settings.own_position_noise,
            heading: truth.heading + self.settings.compass_noise * self.noise(),
            ..*truth
        }
    }

    /// The reports that own ship, at the position `own`, receives in this tick.
    pub fn reports(
        &mut self,
        vessels: &[(ContactId, SimulatedVessel)],
        own: Point,
        tick: Tick,
    ) -> Vec<Report> {
        let now = tick.time();
        let is_due = tick.0.is_multiple_of(((self.settings.interval / Tick::LENGTH).round() as u64).max(1));
        let mut reports = Vec::new();
        for &(id, ref vessel) in vessels {
            let Some(coverage) = self.coverages.get_mut(&id) else { continue };
            let range = self.settings.range + coverage.extra_range;
            let in_range = |report: &Report| {
                report.outline.nearest(report.fix.position, own).distance(own) - report.outline.half_width()
                    <= range
            };
            if let Movement::Track(fixes) = &vessel.movement {
                let due = fixes.partition_point(|fix| fix.time <= now);
                let recorded = fixes[std::mem::replace(&mut coverage.delivered, due)..due].iter();
                reports
                    .extend(recorded.map(|&fix| report(id, vessel, fix, Uncertainty::AIS)).filter(in_range));
            } else if is_due {
                let motion = vessel.movement.at(now);
                let truth = Fix {
                    course: Some(motion.course),
                    speed: Some(motion.speed),
                    heading: Some(motion.heading()),
                    ..Fix::position_only(now, motion.position)
                };
                let exact = Some(report(id, vessel, truth, Uncertainty::default())).filter(in_range);
                reports.extend(exact.map(|exact| match self.settings.kind {
                    SensorKind::Radar if id != ContactId::Target => self.radar_report(exact, own),
                    _ => self.ais_report(exact),
                }));
            }
        }
        reports.into_iter().map(Report::rounded).collect()
    }

    /// Adds noise to the position, course and speed of an exact report.
    fn ais_report(&mut self, exact: Report) -> Report {
        let SensorSettings { position_noise, course_noise, speed_noise, .. } = self.settings;
        let cross_track_noise = exact.fix.speed.unwrap_or_default() * course_noise.radians();
        Report {
            fix: Fix {
                position: exact.fix.position + Vector::new(self.noise(), self.noise()) * position_noise,
                course: exact.fix.course.map(|course| course + course_noise * self.noise()),
                speed: exact.fix.speed.map(|speed| speed + speed_noise * self.noise()),
                ..exact.fix
            },
            uncertainty: Uncertainty {
                position: position_noise,
                velocity: speed_noise.max(cross_track_noise),
            },
            ..exact
        }
    }

    /// Measures the nearest part of a vessel as a circle, from noisy values of the range to its edge and the
    /// bearings of its two sides. A radar report has no course, speed or heading.
    fn radar_report(&mut self, exact: Report, own: Point) -> Report {
        let SensorSettings { position_noise, bearing_noise, .. } = self.settings;
        let radius = exact.outline.half_width();
        let offset = exact.outline.nearest(exact.fix.position, own) - own;
        let half_angle = Angle::from_radians(libm::asin((radius / offset.length().max(1e-3)).min(1.0)));
        let [left, right] = [-half_angle, half_angle].map(|side| side + bearing_noise * self.noise());
        let range = (offset.length() - radius + position_noise * self.noise()).max(0.0);
        let radius = radius_subtending(range, right - left);
        let measured_offset = (Angle::of(offset) + (left + right) * 0.5).unit() * (range + radius);
        // At short range, an error in the range causes a larger error in the radius.
        let magnification = offset.length() / (offset.length() - exact.outline.half_width()).max(1.0);
        let position = (position_noise * magnification).max(offset.length() * bearing_noise.radians());
        Report {
            // A lookout knows the status from the vessel's shapes or lights.
            fix: Fix {
                status: exact.fix.status,
                ..Fix::position_only(exact.fix.time, exact.fix.position + measured_offset - offset)
            },
            // The round ends of this shape cover the corners of a hull.
            outline: Outline { half_beam: 0.0, radius, ..exact.outline },
            uncertainty: Uncertainty { position, ..exact.uncertainty },
            ..exact
        }
    }

    /// Draws from the standard normal distribution.
    fn noise(&mut self) -> f64 {
        self.rng.sample(StandardNormal)
    }
}

fn report(id: ContactId, vessel: &SimulatedVessel, fix: Fix, uncertainty: Uncertainty) -> Report {
    let fix = Fix { status: vessel.status.or(fix.status), ..fix };
    Report { id, info: vessel.info.clone(), outline: fix.place(vessel.outline), fix, uncertainty }
}
