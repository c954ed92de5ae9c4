//! A Kalman filter for position and velocity, which lets go of its past when a vessel manoeuvres.

use glam::{DMat2, DVec2};

use crate::geometry::{Angle, MetresPerSecond, Point, Seconds, Vector};
use crate::vessel::Uncertainty;

/// How fast the variance of a steady vessel's velocity grows, in m²/s³: by 0.25 m/s in a minute.
const WANDER: f64 = 0.001;
/// The doubt in the velocity of a vessel that has only been seen once.
const UNKNOWN_VELOCITY: MetresPerSecond = 15.0;
/// Even an exact report gets this doubt, which keeps the gains finite.
const LEAST_DOUBT: f64 = 1e-4;
/// The share of earlier surprises that each report carries on.
const MEMORY: f64 = 0.8;
/// Noise alone adds up to this many standard deviations once in 300,000 reports.
const MANOEUVRE: f64 = 5.0;

/// What is measured, as an index into the state.
#[derive(Clone, Copy)]
enum Part {
    Position,
    Velocity,
}

#[derive(Debug, Clone)]
pub struct Filter {
    state: [Vector; 2],
    /// Errors are taken to be alike east and north, so one matrix serves both.
    covariance: DMat2,
    /// Fading sums of the innovations, in standard deviations.
    surprise: [Vector; 2],
}

impl Filter {
    pub fn new(position: Point, velocity: Option<Vector>, doubt: Uncertainty) -> Self {
        let of_velocity = velocity.map_or(UNKNOWN_VELOCITY, |_| doubt.velocity);
        Self {
            state: [position, velocity.unwrap_or_default()],
            covariance: DMat2::from_diagonal(DVec2::new(variance(doubt.position), variance(of_velocity))),
            surprise: [Vector::ZERO; 2],
        }
    }

    pub fn position(&self) -> Point {
        self.state[Part::Position as usize]
    }

    pub fn velocity(&self) -> Vector {
        self.state[Part::Velocity as usize]
    }

    pub fn doubt(&self) -> Uncertainty {
        let DVec2 { x, y } = self.covariance.diagonal().max(DVec2::ZERO);
        Uncertainty { position: x.sqrt(), velocity: y.sqrt() }
    }

    pub fn predict(&mut self, step: Seconds, turn_rate: Angle) {
        let half_turn = (turn_rate * (step / 2.0)).unit();
        let turned = |vector: Vector| vector * half_turn.y - vector.perp() * half_turn.x;
        let midway = turned(self.velocity());
        self.state = [self.position() + midway * step, turned(midway)];
        let motion = DMat2::from_cols_array(&[1.0, 0.0, step, 1.0]);
        let cross = step * step / 2.0;
        let wander = DMat2::from_cols_array(&[step * step * step / 3.0, cross, cross, step]) * WANDER;
        self.covariance = motion * self.covariance * motion.transpose() + wander;
    }

    pub fn update(&mut self, position: Point, velocity: Option<Vector>, doubt: Uncertainty) {
        self.measure(Part::Position, position, variance(doubt.position));
        if let Some(velocity) = velocity {
            self.measure(Part::Velocity, velocity, variance(doubt.velocity));
        }
    }

    fn measure(&mut self, part: Part, value: Vector, noise: f64) {
        let index = part as usize;
        let innovation = value - self.state[index];
        let expected = self.covariance.col(index)[index] + noise;
        self.surprise[index] = self.surprise[index] * MEMORY + innovation / expected.sqrt();
        if self.surprise[index].length_squared() * (1.0 - MEMORY * MEMORY) > MANOEUVRE * MANOEUVRE {
            let jump = innovation.length_squared();
            self.covariance += DMat2::from_diagonal(match part {
                Part::Position => DVec2::new(jump, (self.velocity().length_squared() / 4.0).max(1.0)),
                Part::Velocity => DVec2::new(0.0, jump.max(1.0)),
            });
            self.surprise[index] = Vector::ZERO;
        }
        let column = self.covariance.col(index);
        let gain = column / (column[index] + noise);
        self.state = [0, 1].map(|row| self.state[row] + innovation * gain[row]);
        self.covariance -= DMat2::from_cols(gain * column.x, gain * column.y);
    }
}

fn variance(doubt: f64) -> f64 {
    doubt.max(LEAST_DOUBT).powi(2)
}
