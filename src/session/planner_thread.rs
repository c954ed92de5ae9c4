//! Runs the route planner on its own thread, so that planning never stalls a tick.

use std::sync::LazyLock;
use std::time::{Duration, Instant};
use std::{io, thread};

use tokio::sync::mpsc;

use crate::autonomy::AutonomySettings;
use crate::autonomy::route::{Pipeline, PlanOutcome, PlanRequest, RoutePlanner};

/// The queues to and from the planner. The engine has at most one request outstanding, so neither overflows.
pub struct PlannerThread {
    requests: mpsc::Sender<PlanRequest>,
    pub outcomes: mpsc::Receiver<PlanOutcome>,
}

impl PlannerThread {
    /// Starts the thread. It ends when this value is dropped.
    pub fn spawn(autonomy: &AutonomySettings) -> io::Result<Self> {
        let mut planner = new_planner(autonomy);
        let (requests, mut request_receiver) = mpsc::channel::<PlanRequest>(1);
        let (outcome_sender, outcomes) = mpsc::channel(1);
        thread::Builder::new().name("planner".into()).spawn(move || {
            while let Some(request) = request_receiver.blocking_recv() {
                outcome_sender.blocking_send(planner.plan(&request)).ok();
            }
        })?;
        Ok(Self { requests, outcomes })
    }

    /// Sends a request without waiting. If the thread has died, the caller finds out when it reads `outcomes`.
    pub fn request(&self, request: PlanRequest) {
        self.requests.try_send(request).ok();
    }
}

/// Makes the route planner that the mission's profile selects, with a real clock for its timings.
pub fn new_planner(autonomy: &AutonomySettings) -> Box<dyn RoutePlanner> {
    fn clock() -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }
    autonomy.profile.route_planner(Pipeline::new(
        autonomy.waters.clone(),
        autonomy.vessel,
        autonomy.route,
        clock,
    ))
}
