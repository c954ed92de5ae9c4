//! Plays a recording or a track file, with pause, speed, reverse and seek.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::geometry::Seconds;
use crate::recording::{Recording, RecordingCursor, RecordingError};
use crate::tick::Tick;
use crate::view::{
    Feed, FeedMode, FeedRequest, LogFilter, Playback, Seek, SeekDirection, SessionCommand, Snapshot,
    TargetChoice, Timeline, faster, slower,
};

/// How long a notice is shown. It hides the list of keys in the footer, so it must not stay.
const NOTICE_DURATION: Duration = Duration::from_secs(5);

/// A recording or a track file, which can give the snapshot at any time.
pub trait ReplaySource {
    fn timeline(&self) -> Timeline;

    /// The latest snapshot at or before `tick`.
    fn at(&mut self, tick: Tick) -> Result<Snapshot, RecordingError>;

    /// The tick at which playback starts.
    fn start_tick(&self) -> Tick {
        Tick::default()
    }

    /// The date and time of a tick by the file's own clock, if it has one.
    fn clock_label(&self, _: Tick) -> Option<String> {
        None
    }

    /// Makes another vessel the target. Returns a notice that tells the operator the result.
    fn choose_target(&mut self, _: &TargetChoice, _: Tick) -> Option<String> {
        None
    }
}

impl ReplaySource for RecordingCursor {
    fn timeline(&self) -> Timeline {
        let defect = self.recording.incomplete_reason();
        Timeline {
            end: self.recording.end,
            log: self.recording.log.clone(),
            is_complete: defect.is_none(),
            is_track_file: false,
            clock: None,
            notice: defect.map(|cause| format!("This recording is incomplete: {cause}")),
        }
    }

    fn at(&mut self, tick: Tick) -> Result<Snapshot, RecordingError> {
        self.at(tick)
    }
}

/// A [`Feed`] that plays a [`ReplaySource`] against the wall clock.
pub struct Player<S> {
    pub source: S,
    timeline: Timeline,
    /// The playback time. The snapshot shown is the latest at or before it.
    position: Seconds,
    paused: bool,
    speed: f64,
    direction: SeekDirection,
    /// When `position` was last brought up to date.
    moved_at: Instant,
    /// When the current notice, if there is one, first appeared.
    notice_since: Instant,
    shown: Arc<Snapshot>,
}

impl<S: ReplaySource> Player<S> {
    pub fn new(mut source: S, speed: f64) -> Result<Self, RecordingError> {
        let mut player = Self {
            shown: Arc::new(source.at(source.start_tick())?),
            timeline: source.timeline(),
            position: source.start_tick().time(),
            source,
            paused: false,
            speed,
            direction: SeekDirection::Later,
            moved_at: Instant::now(),
            notice_since: Instant::now(),
        };
        player.refresh();
        Ok(player)
    }

    /// Pauses, and shows a notice that says why a request failed.
    pub fn pause_with_notice(&mut self, notice: String) {
        self.timeline.notice = Some(notice);
        self.paused = true;
        self.notice_since = Instant::now();
        self.refresh();
    }

    /// The playback speed, which is negative in reverse.
    fn signed_speed(&self) -> f64 {
        if self.direction == SeekDirection::Later { self.speed } else { -self.speed }
    }

    /// The time at which playback stops in the current direction.
    fn stop_time(&self) -> Seconds {
        if self.direction == SeekDirection::Later { self.timeline.end.time() } else { 0.0 }
    }

    fn go_to(&mut self, position: Seconds) {
        self.position = position.clamp(0.0, self.timeline.end.time());
    }

    fn step(&mut self, seconds: Seconds) {
        self.paused = true;
        self.go_to(self.position + seconds);
    }

    fn handle_command(&mut self, command: SessionCommand) {
        match command {
            SessionCommand::TogglePause => {
                self.paused = !self.paused;
                if !self.paused && self.position == self.stop_time() {
                    self.position = 0.0;
                    self.direction = SeekDirection::Later;
                }
            }
            SessionCommand::Step => self.step(1.0),
            SessionCommand::Faster => self.speed = faster(self.speed),
            SessionCommand::Slower => self.speed = slower(self.speed),
            _ => {}
        }
    }

    fn seek(&mut self, seek: Seek) {
        match seek {
            Seek::To(tick) => self.go_to(tick.time()),
            Seek::By(seconds) => self.go_to(self.position + f64::from(seconds)),
            Seek::StepBack => self.step(-1.0),
            Seek::Reverse => {
                self.direction = if self.direction == SeekDirection::Later {
                    SeekDirection::Earlier
                } else {
                    SeekDirection::Later
                };
                self.paused = false;
            }
            Seek::Target(choice) => {
                let notice = self.source.choose_target(&choice, self.shown.tick);
                self.timeline = Timeline { notice, ..self.source.timeline() };
            }
            Seek::Entry(filter, direction) => match self.find_entry(&filter, direction) {
                Some(tick) => {
                    self.position = tick.time();
                    self.paused = true;
                }
                None => {
                    let which = if direction == SeekDirection::Later { "later" } else { "earlier" };
                    let what = filter
                        .topic
                        .filter(|_| filter.words.is_empty())
                        .map_or("match", |topic| topic.name());
                    self.timeline.notice = Some(format!("There is no {which} {what}"));
                }
            },
        }
    }

    /// Finds the nearest matching log entry in `direction`, and returns the tick of the first snapshot that
    /// shows it. The snapshot that is already shown does not count.
    fn find_entry(&self, filter: &LogFilter, direction: SeekDirection) -> Option<Tick> {
        let matching = self.timeline.log.iter().filter(|entry| filter.matches(entry));
        let mut snapshot_ticks = matching.map(|entry| {
            Tick(entry.tick.0.next_multiple_of(Recording::TICKS_PER_STATE)).min(self.timeline.end)
        });
        match direction {
            SeekDirection::Later => {
                snapshot_ticks.find(|&snapshot_tick| snapshot_tick > Tick::at(self.position))
            }
            SeekDirection::Earlier => snapshot_ticks.rfind(|&snapshot_tick| snapshot_tick < self.shown.tick),
        }
    }

    /// Loads the snapshot at `position`. If that part of the file is damaged, the old one stays, with a notice.
    fn refresh(&mut self) {
        let recorded = self.source.at(Tick::at(self.position)).unwrap_or_else(|error| {
            self.timeline.notice = Some(format!("This part of the recording cannot be shown: {error}"));
            Snapshot::clone(&self.shown)
        });
        self.timeline.clock = self.source.clock_label(recorded.tick);
        let playback = Playback { paused: self.paused, speed: Some(self.signed_speed()) };
        self.shown =
            Arc::new(Snapshot { playback, mode: FeedMode::Replay(self.timeline.clone()), ..recorded });
    }
}

impl<S: ReplaySource> Feed for Player<S> {
    fn latest(&mut self) -> Option<Arc<Snapshot>> {
        let elapsed = std::mem::replace(&mut self.moved_at, Instant::now()).elapsed();
        if !self.paused {
            let snapshot_index = |position| Tick::at(position).0 / Recording::TICKS_PER_STATE;
            let before = snapshot_index(self.position);
            self.go_to(self.position + elapsed.as_secs_f64() * self.signed_speed());
            self.paused = self.position == self.stop_time();
            if self.paused || snapshot_index(self.position) != before {
                self.refresh();
            }
        }
        if self.timeline.notice.is_some() && self.notice_since.elapsed() > NOTICE_DURATION {
            self.timeline.notice = None;
            self.notice_since = Instant::now();
            self.refresh();
        }
        Some(self.shown.clone())
    }

    fn send(&mut self, request: FeedRequest) {
        self.timeline.notice = None;
        match request {
            FeedRequest::Command(command) => self.handle_command(command),
            FeedRequest::Seek(seek) => self.seek(seek),
            FeedRequest::Operator(_) | FeedRequest::Control(_) => {}
        }
        self.moved_at = Instant::now();
        self.notice_since = Instant::now();
        self.refresh();
    }
}
