//! A mission's sources and outputs. They work on a thread of their own, and the mission never waits for them.

mod alarm;
mod emission;
mod gauge;
mod hearing;
mod outlet;
mod own_ship;
mod source;
mod steering;
mod wire;

use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{io, thread};

use chrono::Utc;
use rustix::time::{ClockId, clock_gettime};
use tokio::sync::{broadcast, mpsc, oneshot};

pub use self::alarm::LinkAlarm;
pub use self::emission::Emission;
use self::gauge::LinkStatus;
use self::hearing::LiveIngest;
pub use self::hearing::{LiveInputs, is_live};
use self::steering::Steering;
pub use self::steering::SteeringIntent;
use crate::formats::tracks::{Dialect, Observation, UtcTime};
use crate::geometry::{Frame, LatLon, Seconds};
use crate::mission::{Endpoint, Voyage};
use crate::tick::Tick;
use crate::vessel::OwnShipStatus;
use crate::view::{LinkRole, LinkView};

/// Reads of up to 4 kB each. A source that sends more in a tick is left to wait, or to lose datagrams.
const QUEUED_READS: usize = 256;
/// After a longer hold-up, as when the process is suspended, what has waited is too old to use.
const LONGEST_HOLD_UP: Seconds = 3.0;
/// How long own ship's fix is awaited once traffic has been heard, before the mission starts without it.
const OWN_FIX_AWAITED: Duration = Duration::from_secs(3);
const MOST_LISTENERS: usize = 16;

struct Outlet {
    gauge: Arc<LinkStatus>,
    sentences: broadcast::Sender<Arc<str>>,
}

impl Outlet {
    fn send(&self, sentences: String) {
        self.sentences.send(sentences.into()).ok();
    }
}

pub struct OpenLinks {
    sources: Vec<Arc<LinkStatus>>,
    /// With the index of their source.
    reads: mpsc::Receiver<(usize, Vec<Observation>)>,
    /// What came before the mission's first tick, and when the first position did.
    early: (Vec<(usize, Observation)>, Option<Instant>),
    /// By `uptime`.
    last_heard: Seconds,
    /// How long the mission has been held up, until that has been logged.
    pub held_up: Option<Seconds>,
    hearing: LiveIngest,
    autopilot: Option<(Outlet, Steering)>,
    emit: Option<Outlet>,
    /// The mission's start, by the clock that is emitted.
    epoch: UtcTime,
    /// The thread ends when this is dropped.
    _running: oneshot::Sender<()>,
}

impl OpenLinks {
    pub fn open(voyage: &Voyage) -> io::Result<Self> {
        let (links, runtime) =
            (&voyage.links, tokio::runtime::Builder::new_current_thread().enable_all().build()?);
        let (sender, reads) = mpsc::channel(QUEUED_READS);
        let dialect = Dialect {
            checksum_is_optional: links.checksum_is_optional,
            fix_must_be_measured: links.autopilot.is_some(),
            ..Dialect::default()
        };
        let source = |(index, endpoint): (usize, &Endpoint)| {
            let gauge = Arc::new(LinkStatus::new(endpoint.clone()));
            runtime.spawn(source::read(index, gauge.clone(), dialect, sender.clone()));
            gauge
        };
        let outlet = |endpoint: &Endpoint, backlog, most_listeners| {
            let outlet = Outlet {
                gauge: Arc::new(LinkStatus::new(endpoint.clone())),
                sentences: broadcast::Sender::new(backlog),
            };
            runtime.spawn(outlet::write(outlet.gauge.clone(), outlet.sentences.clone(), most_listeners));
            outlet
        };
        let (running, stopped) = oneshot::channel();
        let opened = Self {
            sources: links.sources.iter().enumerate().map(source).collect(),
            reads,
            early: Default::default(),
            last_heard: uptime(),
            held_up: None,
            hearing: LiveIngest::new(voyage),
            // An order that has been overtaken by the next is never sent. A second client would hide the loss of the pilot.
            autopilot: links
                .autopilot
                .as_ref()
                .map(|pilot| (outlet(&pilot.to, 1, 1), Steering::new(pilot.variation_deg))),
            emit: links.emit.as_ref().map(|endpoint| outlet(endpoint, 64, MOST_LISTENERS)),
            epoch: UtcTime::of(Utc::now()),
            _running: running,
        };
        thread::Builder::new().name("links".into()).spawn(move || runtime.block_on(stopped))?;
        Ok(opened)
    }

    /// Where the mission is, once a source has said. What is heard meanwhile is kept for the first tick.
    pub fn first_place(&mut self) -> Option<LatLon> {
        let news = self.news();
        let (early, since) = &mut self.early;
        early.extend(news);
        let mut observations = early.iter().rev().map(|(_, observation)| observation);
        let own = observations
            .clone()
            .find_map(|news| if let Observation::Own(fix) = news { Some(fix.place) } else { None });
        let other = observations
            .find_map(|news| if let Observation::Report(_, fix) = news { Some(fix.place) } else { None });
        if other.is_none() && own.is_none() {
            early.drain(..early.len().saturating_sub(QUEUED_READS));
        }
        own.or(other.filter(|_| since.get_or_insert_with(Instant::now).elapsed() >= OWN_FIX_AWAITED))
    }

    pub fn hear(&mut self, tick: Tick, frame: &Frame) -> LiveInputs {
        let news = std::mem::take(&mut self.early.0).into_iter().chain(self.news());
        self.hearing.take(news, tick, frame)
    }

    /// Sends a simulated mission to the `[emit]` link, once a second. `emission` is only called then.
    pub fn emit<'a>(&self, frame: &Frame, tick: Tick, emission: impl FnOnce() -> Emission<'a>) {
        if let Some(outlet) = &self.emit
            && is_whole_second(tick)
        {
            outlet.send(emission::sentences(&emission(), frame, tick, self.epoch));
        }
    }

    /// Checks that the autopilot may stay armed and, once a second, sends it steering sentences.
    pub fn steer(&mut self, own: &OwnShipStatus, intent: SteeringIntent, frame: &Frame, tick: Tick) {
        if let Some((outlet, steering)) = &mut self.autopilot
            && let Some(sentences) = steering.steer(own, intent, outlet.gauge.trouble(), frame, tick.time())
            && is_whole_second(tick)
        {
            outlet.send(sentences);
        }
    }

    pub fn steering(&mut self) -> Option<&mut Steering> {
        self.autopilot.as_mut().map(|(_, steering)| steering)
    }

    pub fn has_disarmed(&self) -> bool {
        self.disarming().is_some()
    }

    pub fn alarm_causes(&self) -> impl Iterator<Item = LinkAlarm> {
        let down = self
            .sources
            .iter()
            .enumerate()
            .filter_map(|(index, gauge)| Some(LinkAlarm::Source(index, gauge.fault(Instant::now())?)));
        down.chain(self.disarming()).chain(self.hearing.is_full.then_some(LinkAlarm::TooManyContacts))
    }

    pub fn view(&self) -> Vec<LinkView> {
        let sources = self.sources.iter().map(|gauge| gauge.view(LinkRole::Source));
        let autopilot = self
            .autopilot
            .iter()
            .map(|(outlet, steering)| outlet.gauge.view(LinkRole::Autopilot { is_armed: steering.is_armed }));
        sources
            .chain(autopilot)
            .chain(self.emit.iter().map(|outlet| outlet.gauge.view(LinkRole::Emit)))
            .collect()
    }

    /// For when the mission has ended, so that no link seems to be still at work.
    pub fn last_view(&self) -> Vec<LinkView> {
        let closed =
            |link| LinkView { trouble: Some("closed: the mission has ended".into()), rate: 0, ..link };
        self.view().into_iter().map(closed).collect()
    }

    /// What is wrong with each source that has given nothing, and that nobody may have the helm.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let disarmed = self.disarming().map(|cause| cause.to_string());
        self.sources.iter().filter_map(|gauge| gauge.silence()).chain(disarmed)
    }

    fn disarming(&self) -> Option<LinkAlarm> {
        self.autopilot.as_ref()?.1.disarmed_by.clone().map(LinkAlarm::Disarmed)
    }

    fn news(&mut self) -> Vec<(usize, Observation)> {
        let reads = Vec::from_iter(std::iter::from_fn(|| self.reads.try_recv().ok()).take(QUEUED_READS));
        let now = uptime();
        let held_up = now - std::mem::replace(&mut self.last_heard, now);
        if held_up > LONGEST_HOLD_UP {
            self.hearing.distrust(held_up);
            self.held_up = (!self.sources.is_empty()).then_some(held_up);
        }
        reads
            .into_iter()
            .flat_map(|(source, read)| read.into_iter().map(move |news| (source, news)))
            .collect()
    }
}

fn is_whole_second(tick: Tick) -> bool {
    tick.0.is_multiple_of(Tick::PER_SECOND)
}

/// Unlike an `Instant`, this runs on while the computer sleeps.
fn uptime() -> Seconds {
    #[cfg(target_os = "linux")]
    let now = clock_gettime(ClockId::Boottime);
    #[cfg(not(target_os = "linux"))]
    let now = clock_gettime(ClockId::Monotonic);
    now.tv_sec as Seconds + now.tv_nsec as Seconds / 1e9
}
