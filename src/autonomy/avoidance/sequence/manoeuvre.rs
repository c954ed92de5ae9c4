//! A manoeuvre: a short sequence of orders, after which own ship returns to her route or station.

use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};
use crate::vessel::ContactId;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Steering {
    /// Make for the route or the station, as if nothing were in the way.
    Route,
    /// Run parallel to the route or the station, this far to starboard of it.
    Offset(Metres),
    /// Hold this course over the ground.
    Course(Angle),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pace {
    /// The speed that the route or the station needs.
    Route,
    /// This speed over the ground. It is only a limit, unless the steering is a course.
    Speed(MetresPerSecond),
    /// Close to a safe distance astern of this contact, and then match her speed.
    Behind(ContactId),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Order {
    pub steering: Steering,
    pub pace: Pace,
}

impl Order {
    /// The order that ends every manoeuvre.
    pub const RESUME: Self = Self { steering: Steering::Route, pace: Pace::Route };
    pub const STOP: Self = Self { steering: Steering::Route, pace: Pace::Speed(0.0) };
}

/// An order, and the mission time at which it ends. An order to follow a contact or to wait may have no end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Step {
    pub order: Order,
    pub until: Seconds,
}

/// The steps that are still to be made. With none, own ship is returning to her route or station.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Manoeuvre {
    pub steps: Vec<Step>,
}

impl Manoeuvre {
    /// The order that is in force.
    pub fn order(&self) -> Order {
        self.steps.first().map_or(Order::RESUME, |step| step.order)
    }

    pub fn ends_with_stop(&self) -> bool {
        self.steps.last().is_some_and(|step| step.order == Order::STOP)
    }

    pub fn drop_finished_steps(&mut self, now: Seconds) {
        self.steps.retain(|step| step.until > now);
    }

    /// The mission time at which the last step ends.
    pub fn end_time(&self, now: Seconds) -> Seconds {
        self.steps.last().map_or(now, |step| step.until)
    }

    /// This manoeuvre with the duration of one step multiplied by `factor`. A factor of zero removes the step.
    pub fn with_step_scaled(&self, index: usize, factor: f64, now: Seconds) -> Self {
        let start = index.checked_sub(1).map_or(now, |previous| self.steps[previous].until);
        let mut steps = self.steps.clone();
        if factor == 0.0 {
            steps.remove(index);
        }
        let change = (factor - 1.0) * (self.steps[index].until - start);
        if change.is_finite() {
            for step in &mut steps[index..] {
                step.until += change;
            }
        }
        Self { steps }
    }
}
