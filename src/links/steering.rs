//! Whether the autopilot may be told anything, and what.

use crate::autonomy::engine::Advice;
use crate::formats::tracks::nmea::write;
use crate::formats::tracks::nmea::write::Leg;
use crate::geometry::{Frame, Seconds};
use crate::vessel::{DynamicState, FixState, OwnShipStatus};

/// She may hold her course for this long while a plan is made.
const LONGEST_PLANNING: Seconds = 15.0;

/// What the engine would have own ship do.
pub enum SteeringIntent {
    Steer(Advice),
    /// Hold her course until a plan comes.
    Wait(Advice),
    Arrived,
    /// With why there is no safe plan.
    Unsafe(String),
}

pub struct Steering {
    variation_deg: Option<f64>,
    pub is_armed: bool,
    /// Why it disarmed itself, until the operator has acknowledged that.
    pub disarmed_by: Option<String>,
    /// Why it could not be armed now.
    obstacle: Option<String>,
    waiting_since: Option<Seconds>,
}

impl Steering {
    pub fn new(variation_deg: Option<f64>) -> Self {
        let obstacle = Some("own ship has no fix".into());
        Self { variation_deg, is_armed: false, disarmed_by: None, obstacle, waiting_since: None }
    }

    /// Only an operator's command comes here.
    pub fn arm(&mut self) -> Result<(), String> {
        self.obstacle.clone().map_or(Ok(()), Err)?;
        (self.is_armed, self.disarmed_by) = (true, None);
        Ok(())
    }

    /// Disarms it, if it is armed, in a way that raises the alarm.
    pub fn stand_down(&mut self, reason: String) {
        if std::mem::take(&mut self.is_armed) {
            self.disarmed_by = Some(reason);
        }
    }

    /// The sentences for this tick, if it is armed and may stay so. `trouble` is that of the link to the pilot.
    pub fn steer(
        &mut self,
        own: &OwnShipStatus,
        intent: SteeringIntent,
        trouble: Option<String>,
        frame: &Frame,
        now: Seconds,
    ) -> Option<String> {
        self.waiting_since =
            matches!(intent, SteeringIntent::Wait(_)).then(|| self.waiting_since.unwrap_or(now));
        let advice = match (intent, trouble) {
            _ if own.fix != FixState::Good => Err("own ship has no fix".into()),
            (_, Some(trouble)) => Err(format!("the link to it is down: {trouble}")),
            (SteeringIntent::Arrived, _) => Err("she has arrived".into()),
            (SteeringIntent::Unsafe(cause), _) => Err(format!("there is no safe plan: {cause}")),
            _ if self.waiting_since.is_some_and(|since| now - since > LONGEST_PLANNING) => {
                Err("there is no safe plan: none has come".into())
            }
            (SteeringIntent::Steer(advice) | SteeringIntent::Wait(advice), None) => Ok(advice),
        };
        self.obstacle = advice.as_ref().err().cloned();
        self.obstacle.clone().into_iter().for_each(|obstacle| self.stand_down(obstacle));
        advice
            .ok()
            .filter(|_| self.is_armed)
            .map(|advice| write::steering(leg(&own.state, advice, frame), self.variation_deg))
    }
}

fn leg(own: &DynamicState, Advice { course, range, line, off_track, .. }: Advice, frame: &Frame) -> Leg {
    let aim = own.position + course.unit() * range;
    let [direction_deg, bearing_deg] =
        [line, course].map(|direction| frame.true_degrees(own.position, direction));
    let closing = own.velocity().dot(course.unit());
    Leg { direction_deg, off_track, aim: frame.locate(aim), range, bearing_deg, speed: closing }
}
