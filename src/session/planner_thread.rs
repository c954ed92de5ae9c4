//! The planner's thread.

use std::sync::LazyLock;
use std::time::{Duration, Instant};
use std::{io, thread};

use tokio::sync::mpsc;

use crate::autonomy::AutonomySettings;
use crate::autonomy::route::{Pipeline, PlanOutcome, PlanRequest, RoutePlanner};

/// The engine has at most one request outstanding, so neither queue ever fills.
pub struct PlannerThread {
    requests: mpsc::Sender<PlanRequest>,
    pub answers: mpsc::Receiver<PlanOutcome>,
}

impl PlannerThread {
    /// The thread ends when the worker is dropped.
    pub fn spawn(autonomy: &AutonomySettings) -> io::Result<Self> {
        let mut planner = planner(autonomy);
        let (requests, mut inbox) = mpsc::channel::<PlanRequest>(1);
        let (outbox, answers) = mpsc::channel(1);
        thread::Builder::new().name("planner".into()).spawn(move || {
            while let Some(request) = inbox.blocking_recv() {
                outbox.blocking_send(planner.plan(&request)).ok();
            }
        })?;
        Ok(Self { requests, answers })
    }

    /// If the thread has died, waiting for the answer says so.
    pub fn ask(&self, request: PlanRequest) {
        self.requests.try_send(request).ok();
    }
}

pub fn planner(autonomy: &AutonomySettings) -> Box<dyn RoutePlanner> {
    fn clock() -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }
    autonomy.profile.route_planner(Pipeline::new(
        autonomy.waters.clone(),
        autonomy.vessel,
        autonomy.planner,
        clock,
    ))
}
