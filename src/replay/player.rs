//! Plays a recording or a track file, as one plays a video.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::geometry::Seconds;
use crate::recording::{Recording, RecordingCursor, RecordingError};
use crate::tick::Tick;
use crate::view::{
    Command, Feed, FeedMode, LogFilter, Playback, Request, Seek, SeekDirection, Snapshot, TargetChoice,
    Timeline, faster, slower,
};

/// A notice takes the place of the keys in the footer, so it does not stay.
const NOTICE_LASTS: Duration = Duration::from_secs(5);

/// What a player plays.
pub trait ReplaySource {
    fn timeline(&self) -> Timeline;

    /// The last state that is not later than `tick`.
    fn at(&mut self, tick: Tick) -> Result<Snapshot, RecordingError>;

    /// Where playing begins.
    fn opening(&self) -> Tick {
        Tick::default()
    }

    /// The moment as the footage's own clock has it.
    fn clock(&self, _: Tick) -> Option<String> {
        None
    }

    /// Makes another vessel the target, and says what came of it.
    fn choose(&mut self, _: &TargetChoice, _: Tick) -> Option<String> {
        None
    }
}

impl ReplaySource for RecordingCursor {
    fn timeline(&self) -> Timeline {
        let shortcoming = self.recording.shortcoming();
        Timeline {
            end: self.recording.end,
            log: self.recording.log.clone(),
            is_complete: shortcoming.is_none(),
            is_of_tracks: false,
            clock: None,
            notice: shortcoming.map(|cause| format!("This recording is incomplete: {cause}")),
        }
    }

    fn at(&mut self, tick: Tick) -> Result<Snapshot, RecordingError> {
        self.at(tick)
    }
}

pub struct Player<F> {
    pub footage: F,
    timeline: Timeline,
    /// The picture is the last state that is not later.
    position: Seconds,
    paused: bool,
    speed: f64,
    way: SeekDirection,
    moved_at: Instant,
    asked_at: Instant,
    shown: Arc<Snapshot>,
}

impl<F: ReplaySource> Player<F> {
    pub fn new(mut footage: F, speed: f64) -> Result<Self, RecordingError> {
        let mut player = Self {
            shown: Arc::new(footage.at(footage.opening())?),
            timeline: footage.timeline(),
            position: footage.opening().time(),
            footage,
            paused: false,
            speed,
            way: SeekDirection::Later,
            moved_at: Instant::now(),
            asked_at: Instant::now(),
        };
        player.show();
        Ok(player)
    }

    /// Pauses, and says why something was not done.
    pub fn refuse(&mut self, notice: String) {
        (self.timeline.notice, self.paused, self.asked_at) = (Some(notice), true, Instant::now());
        self.show();
    }

    fn velocity(&self) -> f64 {
        if self.way == SeekDirection::Later { self.speed } else { -self.speed }
    }

    /// Where playing on would end.
    fn limit(&self) -> Seconds {
        if self.way == SeekDirection::Later { self.timeline.end.time() } else { 0.0 }
    }

    fn go_to(&mut self, position: Seconds) {
        self.position = position.clamp(0.0, self.timeline.end.time());
    }

    fn step(&mut self, seconds: Seconds) {
        self.paused = true;
        self.go_to(self.position + seconds);
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::TogglePause => {
                self.paused ^= true;
                if !self.paused && self.position == self.limit() {
                    (self.position, self.way) = (0.0, SeekDirection::Later);
                }
            }
            Command::Step => self.step(1.0),
            Command::Faster => self.speed = faster(self.speed),
            Command::Slower => self.speed = slower(self.speed),
            _ => {}
        }
    }

    fn seek(&mut self, seek: Seek) {
        match seek {
            Seek::To(tick) => self.go_to(tick.time()),
            Seek::By(seconds) => self.go_to(self.position + f64::from(seconds)),
            Seek::StepBack => self.step(-1.0),
            Seek::Reverse => {
                self.way = if self.way == SeekDirection::Later {
                    SeekDirection::Earlier
                } else {
                    SeekDirection::Later
                };
                self.paused = false;
            }
            Seek::Target(choice) => {
                let notice = self.footage.choose(&choice, self.shown.tick);
                self.timeline = Timeline { notice, ..self.footage.timeline() };
            }
            Seek::Entry(sieve, way) => match self.nearest(&sieve, way) {
                Some(tick) => (self.position, self.paused) = (tick.time(), true),
                None => {
                    let which = if way == SeekDirection::Later { "later" } else { "earlier" };
                    let what =
                        sieve.topic.filter(|_| sieve.words.is_empty()).map_or("match", |topic| topic.name());
                    self.timeline.notice = Some(format!("There is no {which} {what}"));
                }
            },
        }
    }

    /// Of the states that are the first to show an entry which passes, the nearest other than the one shown.
    fn nearest(&self, sieve: &LogFilter, way: SeekDirection) -> Option<Tick> {
        let passing = self.timeline.log.iter().filter(|entry| sieve.passes(entry));
        let mut states = passing.map(|entry| {
            Tick(entry.tick.0.next_multiple_of(Recording::TICKS_PER_STATE)).min(self.timeline.end)
        });
        match way {
            SeekDirection::Later => states.find(|&state| state > Tick::at(self.position)),
            SeekDirection::Earlier => states.rfind(|&state| state < self.shown.tick),
        }
    }

    /// Damage leaves the last good picture, and says so.
    fn show(&mut self) {
        let recorded = self.footage.at(Tick::at(self.position)).unwrap_or_else(|error| {
            self.timeline.notice = Some(format!("This part of the recording cannot be shown: {error}"));
            Snapshot::clone(&self.shown)
        });
        self.timeline.clock = self.footage.clock(recorded.tick);
        let playback = Playback { paused: self.paused, speed: Some(self.velocity()) };
        self.shown =
            Arc::new(Snapshot { playback, mode: FeedMode::Replay(self.timeline.clone()), ..recorded });
    }
}

impl<F: ReplaySource> Feed for Player<F> {
    fn latest(&mut self) -> Option<Arc<Snapshot>> {
        let elapsed = std::mem::replace(&mut self.moved_at, Instant::now()).elapsed();
        if !self.paused {
            let state = |position| Tick::at(position).0 / Recording::TICKS_PER_STATE;
            let before = state(self.position);
            self.go_to(self.position + elapsed.as_secs_f64() * self.velocity());
            self.paused = self.position == self.limit();
            if self.paused || state(self.position) != before {
                self.show();
            }
        }
        if self.timeline.notice.is_some() && self.asked_at.elapsed() > NOTICE_LASTS {
            (self.timeline.notice, self.asked_at) = (None, Instant::now());
            self.show();
        }
        Some(self.shown.clone())
    }

    fn send(&mut self, request: Request) {
        self.timeline.notice = None;
        match request {
            Request::Command(command) => self.obey(command),
            Request::Seek(seek) => self.seek(seek),
            Request::Operator(_) | Request::Control(_) => {}
        }
        (self.moved_at, self.asked_at) = (Instant::now(), Instant::now());
        self.show();
    }
}
