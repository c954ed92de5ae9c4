//! Arms and disarms the autopilot output, and builds its steering sentences.

use crate::autonomy::engine::Advice;
use crate::formats::tracks::nmea::write;
use crate::formats::tracks::nmea::write::SteeringLeg;
use crate::geometry::{Frame, Seconds};
use crate::vessel::{DynamicState, FixState, OwnShipStatus};

/// The autopilot is disarmed if own ship has to hold its course for longer than this while it waits for a plan.
const MAX_PLANNING_WAIT: Seconds = 15.0;

/// What the engine wants own ship to do in this tick.
pub enum SteeringIntent {
    Steer(Advice),
    /// Hold the present course until a plan is ready.
    Wait(Advice),
    Arrived,
    /// There is no safe plan, for this reason.
    Unsafe(String),
}

/// The arming state of the autopilot output. Steering sentences are sent only while it is armed.
pub struct AutopilotSteering {
    /// The magnetic variation, east positive, if the autopilot needs magnetic bearings.
    variation_deg: Option<f64>,
    pub is_armed: bool,
    /// The reason for an automatic disarming. It is kept until the operator acknowledges it.
    pub disarm_reason: Option<String>,
    /// The reason why arming would be refused now.
    arming_blocker: Option<String>,
    waiting_since: Option<Seconds>,
}

impl AutopilotSteering {
    pub fn new(variation_deg: Option<f64>) -> Self {
        let arming_blocker = Some("own ship has no fix".into());
        Self { variation_deg, is_armed: false, disarm_reason: None, arming_blocker, waiting_since: None }
    }

    /// Arms the autopilot, or returns the reason why it cannot be armed. Only an operator's command may call this.
    pub fn arm(&mut self) -> Result<(), String> {
        if let Some(reason) = &self.arming_blocker {
            return Err(reason.clone());
        }
        self.is_armed = true;
        self.disarm_reason = None;
        Ok(())
    }

    /// Disarms the autopilot and raises the alarm, if it is armed.
    pub fn disarm_with_alarm(&mut self, reason: String) {
        if std::mem::take(&mut self.is_armed) {
            self.disarm_reason = Some(reason);
        }
    }

    /// Returns this tick's sentences if the autopilot is armed and it is safe to steer. If it is not safe, it disarms
    /// the autopilot. `link_fault` is the reason why the autopilot link is down, if it is.
    pub fn steer(
        &mut self,
        own: &OwnShipStatus,
        intent: SteeringIntent,
        link_fault: Option<String>,
        frame: &Frame,
        now: Seconds,
    ) -> Option<String> {
        self.waiting_since =
            matches!(intent, SteeringIntent::Wait(_)).then(|| self.waiting_since.unwrap_or(now));
        let advice = match (intent, link_fault) {
            _ if own.fix != FixState::Good => Err("own ship has no fix".into()),
            (_, Some(link_fault)) => Err(format!("the autopilot link is down: {link_fault}")),
            (SteeringIntent::Arrived, _) => Err("she has arrived".into()),
            (SteeringIntent::Unsafe(cause), _) => Err(format!("there is no safe plan: {cause}")),
            _ if self.waiting_since.is_some_and(|since| now - since > MAX_PLANNING_WAIT) => {
                Err("there is no safe plan: planning is taking too long".into())
            }
            (SteeringIntent::Steer(advice) | SteeringIntent::Wait(advice), None) => Ok(advice),
        };
        self.arming_blocker = advice.as_ref().err().cloned();
        if let Some(reason) = self.arming_blocker.clone() {
            self.disarm_with_alarm(reason);
        }
        advice
            .ok()
            .filter(|_| self.is_armed)
            .map(|advice| write::steering(leg(&own.state, advice, frame), self.variation_deg))
    }
}

fn leg(
    own: &DynamicState,
    Advice { course, range, line, cross_track_error, .. }: Advice,
    frame: &Frame,
) -> SteeringLeg {
    let aim = own.position + course.unit() * range;
    let [direction_deg, bearing_deg] =
        [line, course].map(|direction| frame.true_degrees(own.position, direction));
    let closing_speed = own.velocity().dot(course.unit());
    SteeringLeg {
        direction_deg,
        cross_track_error,
        aim: frame.unproject(aim),
        range,
        bearing_deg,
        closing_speed,
    }
}
