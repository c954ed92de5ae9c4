//! Detects a steady turn, and distinguishes it from noise and from a single alteration of course.

use std::collections::VecDeque;

use crate::geometry::{Angle, Seconds};

/// A turn must show in three consecutive spans of one of these lengths. The longer spans find slow turns, and turns
/// made in steps.
const SPANS: [Seconds; 3] = [5.0, 15.0, 45.0];
/// How long course samples are kept. The rate of turn is a mean over at most this time.
const HISTORY: Seconds = 300.0;
/// If a turn pauses before it has lasted this many spans, the vessel may be turning in steps, and a longer span is
/// tried.
const CONFIRMED_AFTER_SPANS: f64 = 5.0;
/// The rate of turn is revised only when the mean rate differs from it by this share, or when the turn has lasted
/// twice as long as at the last revision. Each revision may cause a replan.
const REVISION_SHARE: f64 = 0.1;
/// A change between two samples of more than this, plus [`MAX_TURN_PER_SECOND`] for each second between them, is an
/// alteration of course and not part of a turn.
const MAX_COURSE_STEP: Angle = Angle::from_degrees(10.0);
const MAX_TURN_PER_SECOND: Angle = Angle::from_degrees(3.0);
const MIN_SAMPLE_INTERVAL: Seconds = 1.0;
/// The change of course in a span must exceed this, and also three standard deviations of the course.
const MIN_COURSE_CHANGE: Angle = Angle::from_degrees(0.5);
/// Rates within this factor of each other belong to the same turn.
const MAX_RATE_RATIO: f64 = 3.0;

#[derive(Debug, Clone, Copy)]
struct CourseSample {
    time: Seconds,
    /// The course, unwrapped so that it counts whole circles.
    course: Angle,
}

impl CourseSample {
    fn rate_since(self, earlier: Self) -> f64 {
        (self.course - earlier.course).radians() / (self.time - earlier.time)
    }
}

#[derive(Debug, Clone, Copy)]
struct Turn {
    /// The index in [`SPANS`] of the span in which the turn was found.
    span_index: usize,
    since: Seconds,
    /// The rate of turn, in rad/s.
    rate: f64,
    /// The time at which the rate was last revised.
    revised_at: Seconds,
}

/// Estimates one vessel's rate of turn from the history of its course.
#[derive(Debug, Clone, Default)]
pub struct TurnDetector {
    /// The recent samples, oldest first.
    courses: VecDeque<CourseSample>,
    turn: Option<Turn>,
    /// The index of the shortest span to try. Shorter spans have failed, because the vessel turns in longer steps.
    shortest_span: usize,
}

impl TurnDetector {
    /// The turn per second, positive to starboard. It is zero unless the vessel is in a steady turn.
    pub fn rate(&self) -> Angle {
        Angle::from_radians(self.turn.map_or(0.0, |turn| turn.rate))
    }

    /// The time at which the present steady turn began, if there is one.
    pub fn since(&self) -> Option<Seconds> {
        self.turn.map(|turn| turn.since)
    }

    /// Adds an estimate of the course, whose standard deviation is `course_sigma`.
    pub fn add_course(&mut self, time: Seconds, course: Angle, course_sigma: Angle) {
        let course = match self.courses.back() {
            Some(last) if time - last.time < MIN_SAMPLE_INTERVAL - 1e-6 => return,
            Some(last)
                if last.course.abs_diff(course)
                    < MAX_COURSE_STEP + MAX_TURN_PER_SECOND * (time - last.time) =>
            {
                last.course + last.course.turn_to(course)
            }
            _ => {
                *self = Self::default();
                course
            }
        };
        let now = CourseSample { time, course };
        self.courses.push_back(now);
        while self.courses.len() > 4 && time - self.courses[1].time > HISTORY {
            self.courses.pop_front();
        }
        let Some(Turn { span_index, since, rate, revised_at }) = self.turn else {
            let min_change = MIN_COURSE_CHANGE.radians().max(3.0 * course_sigma.radians());
            let find = |span_index: usize| {
                let since = self.turning_since(now, SPANS[span_index], min_change)?;
                Some(Turn { span_index, since: since.time, rate: now.rate_since(since), revised_at: time })
            };
            self.turn = (self.shortest_span..SPANS.len()).find_map(find);
            return;
        };
        if self
            .sample_before(now, SPANS[span_index])
            .is_some_and(|then| rates_agree(now.rate_since(then), rate))
        {
            let mean =
                now.rate_since(self.courses[self.courses.partition_point(|sample| sample.time < since)]);
            if (mean / rate - 1.0).abs() > REVISION_SHARE || time - since > 2.0 * (revised_at - since) {
                self.turn = Some(Turn { span_index, since, rate: mean, revised_at: time });
            }
            return;
        }
        if time - since < CONFIRMED_AFTER_SPANS * SPANS[span_index] && span_index + 1 < SPANS.len() {
            self.turn = None;
            self.shortest_span = span_index + 1;
        } else {
            // The history is cleared, so that a longer span does not find the turn that has just ended.
            *self = Self::default();
        }
    }

    /// Checks for a steady turn in the last three spans. Returns the start of the second span, because the turn may
    /// have begun during the first.
    fn turning_since(&self, now: CourseSample, span: Seconds, min_change: f64) -> Option<CourseSample> {
        let earlier = |later: CourseSample| {
            self.sample_before(later, span)
                .filter(|then| (later.course - then.course).radians().abs() > min_change)
        };
        let third = earlier(now)?;
        let second = earlier(third)?;
        let first_rate = second.rate_since(earlier(second)?);
        let second_rate = third.rate_since(second);
        let third_rate = now.rate_since(third);
        let is_steady = rates_agree(first_rate, second_rate)
            && rates_agree(second_rate, third_rate)
            && rates_agree(first_rate, third_rate);
        is_steady.then_some(second)
    }

    /// The newest sample that is at least `span` older than `later`.
    fn sample_before(&self, later: CourseSample, span: Seconds) -> Option<CourseSample> {
        let count = self.courses.partition_point(|sample| sample.time <= later.time - span + 1e-6);
        Some(self.courses[count.checked_sub(1)?])
    }
}

fn rates_agree(rate: f64, other: f64) -> bool {
    (1.0 / MAX_RATE_RATIO..=MAX_RATE_RATIO).contains(&(rate / other))
}
