//! The recent past that displays show. Each part is bounded, so memory stays flat.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use super::{LayerTiming, LogEntry};
use crate::geometry::{Metres, Point};
use crate::traffic::ContactId;

const ENTRIES: usize = 200;
const TIMINGS: usize = 1000;
const RECENT_TIMINGS: usize = 32;
const TRAIL_POINTS: usize = 2000;

/// Of a voyage.
#[derive(Debug, Default)]
pub struct History {
    pub transitions: Entries,
    pub own_trail: Trail,
    pub trails: BTreeMap<ContactId, Trail>,
    pub chart: Timings,
    pub search: Timings,
    pub iterate: Timings,
    pub refine: Timings,
    pub plan: Timings,
    pub avoid: Timings,
}

#[derive(Debug, Default)]
pub struct Entries(VecDeque<Arc<LogEntry>>);

impl Entries {
    pub fn push(&mut self, entry: Arc<LogEntry>) {
        push_bounded(&mut self.0, entry, ENTRIES);
    }

    pub fn to_vec(&self) -> Vec<Arc<LogEntry>> {
        self.0.iter().cloned().collect()
    }
}

#[derive(Debug, Default)]
pub struct Trail(pub Arc<Vec<Point>>);

impl Trail {
    pub fn extend(&mut self, position: Point, spacing: Metres) {
        if self.0.last().is_none_or(|last| last.distance(position) >= spacing) {
            let points = Arc::make_mut(&mut self.0);
            if points.len() >= TRAIL_POINTS {
                points.drain(..TRAIL_POINTS / 10);
            }
            points.push(position);
        }
    }
}

#[derive(Debug, Default)]
pub struct Timings {
    latest: VecDeque<Duration>,
    pub longest: Duration,
}

impl Timings {
    pub fn push(&mut self, time: Duration) {
        self.longest = self.longest.max(time);
        push_bounded(&mut self.latest, time, TIMINGS);
    }

    pub fn percentile(&self, percent: usize) -> Duration {
        let mut times = Vec::from(self.latest.clone());
        let rank = times.len() * percent / 100;
        if rank < times.len() { *times.select_nth_unstable(rank).1 } else { Duration::ZERO }
    }

    pub fn view(&self, layer: &'static str) -> LayerTiming {
        let recent = self.latest.range(self.latest.len().saturating_sub(RECENT_TIMINGS)..).copied().collect();
        LayerTiming { layer, p50: self.percentile(50), p99: self.percentile(99), recent }
    }
}

fn push_bounded<T>(queue: &mut VecDeque<T>, item: T, most: usize) {
    if queue.len() == most {
        queue.pop_front();
    }
    queue.push_back(item);
}
