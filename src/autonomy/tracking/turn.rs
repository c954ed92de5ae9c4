//! Tells a steady turn from noise, and from one alteration of course that is over.

use std::collections::VecDeque;

use crate::geometry::{Angle, Seconds};

/// A turn must show in three spans running. The longer ones find slow turns, and those made in steps.
const SPANS: [Seconds; 3] = [5.0, 15.0, 45.0];
/// The rate is the mean over at most this long.
const REMEMBER: Seconds = 300.0;
/// A turn that pauses before it has lasted this many spans may only be between two steps.
const PROVED_AFTER: f64 = 5.0;
/// The rate stands until that mean is out by this share or rests on twice as long, since a revision may bring a replan.
const REVISED_BY: f64 = 0.1;
/// A greater change between two notes, by this much and so much a second, is an alteration and no part of a turn.
const LARGEST_STEP: Angle = Angle::from_degrees(10.0);
const FASTEST: Angle = Angle::from_degrees(3.0);
/// Courses are noted no more often than this.
const SPACING: Seconds = 1.0;
/// A span's change of course counts only if it is more than this, and than three times the doubt in the course.
const LEAST_CHANGE: Angle = Angle::from_degrees(0.5);
/// Rates within this factor of each other belong to the same turn.
const STEADY_WITHIN: f64 = 3.0;

#[derive(Debug, Clone, Copy)]
struct Noted {
    time: Seconds,
    /// Not wrapped, so that it counts whole circles.
    course: Angle,
}

impl Noted {
    fn rate_since(self, earlier: Self) -> f64 {
        (self.course - earlier.course).radians() / (self.time - earlier.time)
    }
}

#[derive(Debug, Clone, Copy)]
struct Turn {
    /// The index of the span in which it was found.
    span: usize,
    since: Seconds,
    /// In rad/s.
    rate: f64,
    /// When the rate was last worked out.
    revised: Seconds,
}

#[derive(Debug, Clone, Default)]
pub struct TurnWatch {
    /// Oldest first.
    courses: VecDeque<Noted>,
    turn: Option<Turn>,
    /// Spans before this index have proved shorter than the steps in which she turns.
    shortest_span: usize,
}

impl TurnWatch {
    /// Per second, positive to starboard; zero unless she is in a steady turn.
    pub fn rate(&self) -> Angle {
        Angle::from_radians(self.turn.map_or(0.0, |turn| turn.rate))
    }

    pub fn note(&mut self, time: Seconds, course: Angle, doubt: Angle) {
        let course = match self.courses.back() {
            Some(last) if time - last.time < SPACING - 1e-6 => return,
            Some(last) if last.course.apart(course) < LARGEST_STEP + FASTEST * (time - last.time) => {
                last.course + last.course.turn_to(course)
            }
            _ => {
                *self = Self::default();
                course
            }
        };
        let now = Noted { time, course };
        self.courses.push_back(now);
        while self.courses.len() > 4 && time - self.courses[1].time > REMEMBER {
            self.courses.pop_front();
        }
        let Some(Turn { span, since, rate, revised }) = self.turn else {
            let least = LEAST_CHANGE.radians().max(3.0 * doubt.radians());
            let find = |span: usize| {
                let since = self.turning_since(now, SPANS[span], least)?;
                Some(Turn { span, since: since.time, rate: now.rate_since(since), revised: time })
            };
            self.turn = (self.shortest_span..SPANS.len()).find_map(find);
            return;
        };
        if self.before(now, SPANS[span]).is_some_and(|then| agree(now.rate_since(then), rate)) {
            let mean = now.rate_since(self.courses[self.courses.partition_point(|noted| noted.time < since)]);
            if (mean / rate - 1.0).abs() > REVISED_BY || time - since > 2.0 * (revised - since) {
                self.turn = Some(Turn { span, since, rate: mean, revised: time });
            }
            return;
        }
        if time - since < PROVED_AFTER * SPANS[span] && span + 1 < SPANS.len() {
            (self.turn, self.shortest_span) = (None, span + 1);
        } else {
            // Or a longer span would find the turn that has just ended.
            *self = Self::default();
        }
    }

    /// The start of the second span, since the turn may have begun part of the way through the first.
    fn turning_since(&self, now: Noted, span: Seconds, least_change: f64) -> Option<Noted> {
        let earlier = |later: Noted| {
            self.before(later, span)
                .filter(|then| (later.course - then.course).radians().abs() > least_change)
        };
        let third = earlier(now)?;
        let second = earlier(third)?;
        let [a, b, c] =
            [second.rate_since(earlier(second)?), third.rate_since(second), now.rate_since(third)];
        (agree(a, b) && agree(b, c) && agree(a, c)).then_some(second)
    }

    fn before(&self, later: Noted, span: Seconds) -> Option<Noted> {
        let count = self.courses.partition_point(|noted| noted.time <= later.time - span + 1e-6);
        Some(self.courses[count.checked_sub(1)?])
    }
}

fn agree(rate: f64, other: f64) -> bool {
    (1.0 / STEADY_WITHIN..=STEADY_WITHIN).contains(&(rate / other))
}
