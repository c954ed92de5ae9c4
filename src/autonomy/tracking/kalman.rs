//! A Kalman filter for position and velocity. It inflates its covariance when the innovations show a manoeuvre.

use glam::{DMat2, DVec2};

use crate::geometry::{Angle, MetresPerSecond, Point, Seconds, Vector};
use crate::vessel::Uncertainty;

/// The rate at which the variance of a steady vessel's velocity grows, in m²/s³. It gives 0.25 m/s after a minute.
const PROCESS_NOISE: f64 = 0.001;
/// The standard deviation of the velocity after a first report that gives only a position.
const INITIAL_VELOCITY_SIGMA: MetresPerSecond = 15.0;
/// The minimum standard deviation of a measurement, which keeps the gains finite for exact reports.
const MIN_SIGMA: f64 = 1e-4;
/// The factor by which the sum of earlier innovations decays at each report.
const INNOVATION_DECAY: f64 = 0.8;
/// A sum of innovations of more than this many standard deviations is a manoeuvre. Noise alone reaches it once in
/// 300,000 reports.
const MANOEUVRE_SIGMAS: f64 = 5.0;

/// The part of the state that a measurement observes. Its value is the index into the state and the covariance.
#[derive(Clone, Copy)]
enum Component {
    Position,
    Velocity,
}

/// The estimate of one vessel's position and velocity, with its covariance.
#[derive(Debug, Clone)]
pub struct KalmanFilter {
    /// The position and the velocity, indexed by [`Component`].
    state: [Vector; 2],
    /// The covariance of position and velocity along one axis. Errors east and north are assumed equal, so one
    /// matrix serves both.
    covariance: DMat2,
    /// A decaying sum of the normalised innovations of each [`Component`].
    innovation_sums: [Vector; 2],
}

impl KalmanFilter {
    pub fn new(position: Point, velocity: Option<Vector>, uncertainty: Uncertainty) -> Self {
        let velocity_sigma = velocity.map_or(INITIAL_VELOCITY_SIGMA, |_| uncertainty.velocity);
        Self {
            state: [position, velocity.unwrap_or_default()],
            covariance: DMat2::from_diagonal(DVec2::new(
                variance(uncertainty.position),
                variance(velocity_sigma),
            )),
            innovation_sums: [Vector::ZERO; 2],
        }
    }

    pub fn position(&self) -> Point {
        self.state[Component::Position as usize]
    }

    pub fn velocity(&self) -> Vector {
        self.state[Component::Velocity as usize]
    }

    pub fn uncertainty(&self) -> Uncertainty {
        let DVec2 { x, y } = self.covariance.diagonal().max(DVec2::ZERO);
        Uncertainty { position: x.sqrt(), velocity: y.sqrt() }
    }

    /// Advances the estimate by `step`, at a constant speed and `turn_rate`.
    pub fn predict(&mut self, step: Seconds, turn_rate: Angle) {
        let half_turn = (turn_rate * (step / 2.0)).unit();
        let turned = |vector: Vector| vector * half_turn.y - vector.perp() * half_turn.x;
        let midway = turned(self.velocity());
        self.state = [self.position() + midway * step, turned(midway)];
        let transition = DMat2::from_cols_array(&[1.0, 0.0, step, 1.0]);
        let cross = step * step / 2.0;
        let process_noise =
            DMat2::from_cols_array(&[step * step * step / 3.0, cross, cross, step]) * PROCESS_NOISE;
        self.covariance = transition * self.covariance * transition.transpose() + process_noise;
    }

    pub fn update(&mut self, position: Point, velocity: Option<Vector>, uncertainty: Uncertainty) {
        self.measure(Component::Position, position, variance(uncertainty.position));
        if let Some(velocity) = velocity {
            self.measure(Component::Velocity, velocity, variance(uncertainty.velocity));
        }
    }

    /// The update step for one measurement. If it shows a manoeuvre, the covariance is inflated first, so that the
    /// estimate follows quickly.
    fn measure(&mut self, component: Component, value: Vector, measurement_variance: f64) {
        let index = component as usize;
        let innovation = value - self.state[index];
        let innovation_variance = self.covariance.col(index)[index] + measurement_variance;
        self.innovation_sums[index] =
            self.innovation_sums[index] * INNOVATION_DECAY + innovation / innovation_variance.sqrt();
        if self.innovation_sums[index].length_squared() * (1.0 - INNOVATION_DECAY * INNOVATION_DECAY)
            > MANOEUVRE_SIGMAS * MANOEUVRE_SIGMAS
        {
            let squared_innovation = innovation.length_squared();
            self.covariance += DMat2::from_diagonal(match component {
                Component::Position => {
                    DVec2::new(squared_innovation, (self.velocity().length_squared() / 4.0).max(1.0))
                }
                Component::Velocity => DVec2::new(0.0, squared_innovation.max(1.0)),
            });
            self.innovation_sums[index] = Vector::ZERO;
        }
        let column = self.covariance.col(index);
        let gain = column / (column[index] + measurement_variance);
        self.state = [0, 1].map(|row| self.state[row] + innovation * gain[row]);
        self.covariance -= DMat2::from_cols(gain * column.x, gain * column.y);
    }
}

fn variance(sigma: f64) -> f64 {
    sigma.max(MIN_SIGMA).powi(2)
}
