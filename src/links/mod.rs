//! A mission's live sources and outputs. They run on their own thread, so the mission never waits for them.
//!
//! `source` reads and decodes each source, and `ingest` turns its observations into the engine's inputs. `steering`
//! and `emission` build the sentences that `output` sends.

mod alarm;
mod connect;
mod emission;
mod ingest;
mod output;
mod own_ship;
mod source;
mod status;
mod steering;

use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{io, thread};

use chrono::Utc;
use rustix::time::{ClockId, clock_gettime};
use tokio::sync::{mpsc, oneshot};

pub use self::alarm::LinkAlarm;
pub use self::emission::Emission;
use self::ingest::LiveIngest;
pub use self::ingest::{LiveInputs, is_live};
use self::output::OutputLink;
use self::source::ObservationBatch;
use self::status::LinkStatus;
use self::steering::AutopilotSteering;
pub use self::steering::SteeringIntent;
use crate::formats::tracks::{DecodeOptions, Observation, UtcTime};
use crate::geometry::{Frame, LatLon, Seconds};
use crate::mission::Voyage;
use crate::tick::Tick;
use crate::vessel::OwnShipStatus;
use crate::view::{LinkRole, LinkView};

/// The length of the queue from the sources to the mission. Each batch comes from up to 4 kB. If more arrives in
/// one tick, a stream has to wait and a UDP source loses datagrams.
const MAX_QUEUED_BATCHES: usize = 256;
/// The most observations that are kept while the mission waits for its first position.
const MAX_EARLY_OBSERVATIONS: usize = 256;
/// A stall is a time in which the mission does not run, as when the process is suspended. After a longer stall than
/// this, the queued data is too old to use.
const MAX_STALL: Seconds = 3.0;
/// Once traffic has been received, the mission waits this long for own ship's fix and then starts without it.
const OWN_FIX_TIMEOUT: Duration = Duration::from_secs(3);
/// The most seconds of emitted sentences that can wait for a slow client.
const EMIT_BACKLOG: usize = 64;
const MAX_EMIT_CLIENTS: usize = 16;

struct AutopilotLink {
    output: OutputLink,
    steering: AutopilotSteering,
}

/// The running sources and outputs of a mission. Dropping this closes them.
pub struct OpenLinks {
    sources: Vec<Arc<LinkStatus>>,
    batches: mpsc::Receiver<ObservationBatch>,
    /// The observations that arrived before the mission's first tick, each with the index of its source.
    early_observations: Vec<(usize, Observation)>,
    /// The time at which the first position of another vessel arrived.
    first_traffic_at: Option<Instant>,
    /// The [`uptime`] at which the queue was last read.
    last_poll: Seconds,
    /// The length of the mission's last stall. The caller takes it to log it.
    pub unlogged_stall: Option<Seconds>,
    ingest: LiveIngest,
    autopilot: Option<AutopilotLink>,
    emit: Option<OutputLink>,
    /// The UTC time that emitted sentences give to mission time zero.
    epoch: UtcTime,
    /// The links' thread ends when this is dropped.
    _running: oneshot::Sender<()>,
}

impl OpenLinks {
    /// Starts the links' thread. Each link then connects, and reconnects, in the background.
    pub fn open(voyage: &Voyage) -> io::Result<Self> {
        let links = &voyage.links;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let (sender, batches) = mpsc::channel(MAX_QUEUED_BATCHES);
        let options = DecodeOptions {
            checksum_is_optional: links.checksum_is_optional,
            fix_must_be_measured: links.autopilot.is_some(),
            ..DecodeOptions::default()
        };
        let mut sources = Vec::new();
        for (index, endpoint) in links.sources.iter().enumerate() {
            let status = Arc::new(LinkStatus::new(endpoint.clone()));
            runtime.spawn(source::run(index, status.clone(), options, sender.clone()));
            sources.push(status);
        }
        // The backlog is 1, so that an order is never sent once there is a newer one. Only 1 client is accepted,
        // because a second would hide the loss of the autopilot.
        let autopilot = links.autopilot.as_ref().map(|autopilot| AutopilotLink {
            output: OutputLink::spawn(&runtime, &autopilot.to, 1, 1),
            steering: AutopilotSteering::new(autopilot.variation_deg),
        });
        let emit = links
            .emit
            .as_ref()
            .map(|endpoint| OutputLink::spawn(&runtime, endpoint, EMIT_BACKLOG, MAX_EMIT_CLIENTS));
        let (running, stopped) = oneshot::channel();
        let opened = Self {
            sources,
            batches,
            early_observations: Vec::new(),
            first_traffic_at: None,
            last_poll: uptime(),
            unlogged_stall: None,
            ingest: LiveIngest::new(voyage),
            autopilot,
            emit,
            epoch: UtcTime::from_datetime(Utc::now()),
            _running: running,
        };
        thread::Builder::new().name("links".into()).spawn(move || runtime.block_on(stopped))?;
        Ok(opened)
    }

    /// The origin for a mission that gives none: own ship's position or, after [`OWN_FIX_TIMEOUT`], another
    /// vessel's. The observations that arrive meanwhile are kept for the first tick.
    pub fn first_position(&mut self) -> Option<LatLon> {
        let received = self.poll_sources();
        let early = &mut self.early_observations;
        early.extend(received);
        let own = early.iter().rev().find_map(|(_, observation)| match observation {
            Observation::Own(fix) => Some(fix.place),
            _ => None,
        });
        let other = early.iter().rev().find_map(|(_, observation)| match observation {
            Observation::Report(_, fix) => Some(fix.place),
            _ => None,
        });
        if other.is_none() && own.is_none() {
            early.drain(..early.len().saturating_sub(MAX_EARLY_OBSERVATIONS));
        }
        own.or(other
            .filter(|_| self.first_traffic_at.get_or_insert_with(Instant::now).elapsed() >= OWN_FIX_TIMEOUT))
    }

    /// Returns the engine's inputs from everything that the sources have sent since the last tick.
    pub fn receive(&mut self, tick: Tick, frame: &Frame) -> LiveInputs {
        let observations =
            std::mem::take(&mut self.early_observations).into_iter().chain(self.poll_sources());
        self.ingest.step(observations, tick, frame)
    }

    /// Sends a simulated mission to the `[emit]` link, once a second. `emission` is only called then.
    pub fn emit<'a>(&self, frame: &Frame, tick: Tick, emission: impl FnOnce() -> Emission<'a>) {
        if let Some(output) = &self.emit
            && is_whole_second(tick)
        {
            output.send(emission::sentences(&emission(), frame, tick, self.epoch));
        }
    }

    /// Checks that the autopilot may stay armed and, once a second, sends it steering sentences.
    pub fn steer(&mut self, own: &OwnShipStatus, intent: SteeringIntent, frame: &Frame, tick: Tick) {
        if let Some(AutopilotLink { output, steering }) = &mut self.autopilot
            && let Some(sentences) =
                steering.steer(own, intent, output.status.down_reason(), frame, tick.time())
            && is_whole_second(tick)
        {
            output.send(sentences);
        }
    }

    /// The autopilot's arming state, if the mission has an autopilot.
    pub fn steering(&mut self) -> Option<&mut AutopilotSteering> {
        self.autopilot.as_mut().map(|autopilot| &mut autopilot.steering)
    }

    /// Whether the autopilot has disarmed itself, and the operator has not yet acknowledged that.
    pub fn has_disarmed(&self) -> bool {
        self.disarm_alarm().is_some()
    }

    pub fn alarm_causes(&self) -> impl Iterator<Item = LinkAlarm> {
        let down = self
            .sources
            .iter()
            .enumerate()
            .filter_map(|(index, status)| Some(LinkAlarm::Source(index, status.fault(Instant::now())?)));
        down.chain(self.disarm_alarm()).chain(self.ingest.is_full.then_some(LinkAlarm::TooManyContacts))
    }

    pub fn view(&self) -> Vec<LinkView> {
        let sources = self.sources.iter().map(|status| status.view(LinkRole::Source));
        let autopilot = self.autopilot.iter().map(|AutopilotLink { output, steering }| {
            output.status.view(LinkRole::Autopilot { is_armed: steering.is_armed })
        });
        sources
            .chain(autopilot)
            .chain(self.emit.iter().map(|output| output.status.view(LinkRole::Emit)))
            .collect()
    }

    /// The view to show after the mission has ended, in which every link is closed.
    pub fn closed_view(&self) -> Vec<LinkView> {
        let closed = |link| LinkView { error: Some("closed: the mission has ended".into()), rate: 0, ..link };
        self.view().into_iter().map(closed).collect()
    }

    /// The warnings for the run's summary: each source that never sent a sentence, and an unacknowledged disarming.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let disarmed = self.disarm_alarm().map(|cause| cause.to_string());
        self.sources.iter().filter_map(|status| status.no_data_warning()).chain(disarmed)
    }

    fn disarm_alarm(&self) -> Option<LinkAlarm> {
        self.autopilot.as_ref()?.steering.disarm_reason.clone().map(LinkAlarm::Disarmed)
    }

    /// Empties the queue, and detects a stall of the mission. Each observation has the index of its source.
    fn poll_sources(&mut self) -> Vec<(usize, Observation)> {
        let mut received = Vec::new();
        for _ in 0..MAX_QUEUED_BATCHES {
            let Ok(ObservationBatch { source, observations }) = self.batches.try_recv() else { break };
            received.extend(observations.into_iter().map(|observation| (source, observation)));
        }
        let now = uptime();
        let stall = now - std::mem::replace(&mut self.last_poll, now);
        if stall > MAX_STALL {
            self.ingest.discard_after_stall(stall);
            self.unlogged_stall = (!self.sources.is_empty()).then_some(stall);
        }
        received
    }
}

fn is_whole_second(tick: Tick) -> bool {
    tick.0.is_multiple_of(Tick::PER_SECOND)
}

/// The time since the computer started. On Linux it includes time asleep, which an `Instant` does not.
fn uptime() -> Seconds {
    #[cfg(target_os = "linux")]
    let now = clock_gettime(ClockId::Boottime);
    #[cfg(not(target_os = "linux"))]
    let now = clock_gettime(ClockId::Monotonic);
    now.tv_sec as Seconds + now.tv_nsec as Seconds / 1e9
}
