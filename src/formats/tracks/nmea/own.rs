//! Own ship's fixes, from one source at a time, with her heading and rate of turn.

use super::clock::LATENESS;
use super::fields::Fields;
use crate::formats::tracks::{GeoFix, Observation, RejectReason, UtcTime};
use crate::geometry::{Angle, MetresPerSecond, Seconds};

/// A source that has been silent for longer than this gives way to another.
const SILENCE: Seconds = 10.0;
/// A heading or a course is put with a fix for this long.
const FRESH: Seconds = 10.0;
const MAX_SOURCES: usize = 16;

/// From the least trusted to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// The transponder's report, which has no time of its own.
    Ais,
    /// Often an instrument that repeats a receiver, late and rounded.
    Undated,
    Dated,
}

#[derive(Debug)]
struct Source {
    talker: [u8; 2],
    rank: Rank,
    /// By its own clock, when it first spoke after the source that is followed last did.
    waiting_since: Option<UtcTime>,
}

#[derive(Debug, Clone, Copy)]
struct Heard<T>(Option<(UtcTime, T)>);

impl<T> Default for Heard<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Copy> Heard<T> {
    fn hear(&mut self, now: UtcTime, value: Option<T>) {
        self.0 = value.map(|value| (now, value)).or(self.0);
    }

    fn at(&self, now: UtcTime) -> Option<T> {
        self.0.filter(|(time, _)| now.since(*time).abs() <= FRESH).map(|(_, value)| value)
    }

    fn shift(&mut self, by: Seconds) {
        self.0 = self.0.map(|(time, value)| (time.after(by), value));
    }
}

#[derive(Debug, Default)]
pub struct OwnShip {
    pub mmsi: Option<u32>,
    sources: Vec<Source>,
    followed: Option<usize>,
    /// `None` while there is no fix.
    last: Option<GeoFix>,
    /// The sentences that have given the last fix. One that comes again begins another, though the time stands.
    cycle: Vec<[u8; 3]>,
    course: Heard<f64>,
    speed: Heard<MetresPerSecond>,
    gyro: Heard<f64>,
    compass: Heard<f64>,
    turn_rate: Heard<Angle>,
    variation_deg: Option<f64>,
}

impl OwnShip {
    /// Whether a position from `talker` is to be used, which it is if that source is followed or now takes over.
    pub fn admits(&mut self, talker: [u8; 2], rank: Rank, time: UtcTime) -> bool {
        let known = self.sources.iter().position(|source| source.talker == talker);
        if known.is_none() && self.sources.len() == MAX_SOURCES {
            return false;
        }
        let index = known.unwrap_or_else(|| {
            self.sources.push(Source { talker, rank, waiting_since: None });
            self.sources.len() - 1
        });
        let to_beat = self.followed.filter(|&other| other != index).map(|other| self.sources[other].rank);
        let source = &mut self.sources[index];
        source.rank = source.rank.max(rank);
        let has_waited = time.since(*source.waiting_since.get_or_insert(time)) > SILENCE;
        // A receiver changes its talker with the satellites that it uses.
        let carries_on = known.is_none() && self.last.is_some_and(|last| time > last.time);
        let is_admitted = to_beat
            .is_none_or(|other| has_waited || source.rank > other || (source.rank == other && carries_on));
        if is_admitted {
            self.followed = Some(index);
            self.sources.iter_mut().for_each(|source| source.waiting_since = None);
        }
        is_admitted
    }

    /// Takes a fix that [`Self::admits`] has let in.
    pub fn fix(&mut self, sentence: [u8; 3], fix: GeoFix) -> Result<Observation, RejectReason> {
        if self.last.is_some_and(|last| fix.time < last.time && last.time.since(fix.time) <= LATENESS) {
            return Err(RejectReason::SecondSource);
        }
        let earlier = self.last.filter(|last| last.time == fix.time && !self.cycle.contains(&sentence));
        if earlier.is_none() {
            self.cycle.clear();
        }
        self.cycle.push(sentence);
        if matches!(&sentence, b"RMC" | b"VDO") {
            // These would give a course and speed if there were any.
            (self.course, self.speed) = Default::default();
            self.course.hear(fix.time, fix.true_course_deg);
            self.speed.hear(fix.time, fix.speed);
        }
        let fix = self.completed(GeoFix { place: earlier.unwrap_or(fix).place, ..fix }, fix.time);
        self.last = Some(fix);
        Ok(if earlier.is_some() { Observation::OwnAmended(fix) } else { Observation::Own(fix) })
    }

    /// Hears that `talker` has no fix.
    pub fn lose_fix(&mut self, talker: [u8; 2]) -> Option<Observation> {
        self.followed.take_if(|&mut index| self.sources[index].talker == talker)?;
        self.last.take().map(|_| Observation::OwnFixLost)
    }

    pub fn has_spoken(&self) -> bool {
        !self.sources.is_empty()
    }

    pub fn hear_variation(&mut self, easterly_deg: Option<f64>) {
        self.variation_deg = easterly_deg.or(self.variation_deg);
    }

    /// Reads VTG, HDT, HDG or ROT, and amends the last fix if it lacked what they give.
    pub fn motion(
        &mut self,
        sentence: [u8; 3],
        fields: &Fields,
        now: UtcTime,
    ) -> Result<Option<Observation>, RejectReason> {
        match &sentence {
            b"VTG" if fields.letter(9) == Some('N') => {}
            b"VTG" => {
                // Before NMEA 2.0 the numbers had no letters between them.
                let (course, speed) =
                    (fields.degrees(1)?, fields.knots(if fields.count == 4 { 3 } else { 5 })?);
                self.course.hear(now, course);
                self.speed.hear(now, speed);
            }
            b"HDT" => self.gyro.hear(now, fields.degrees(1)?),
            b"HDG" => {
                let (reading, deviation) = (fields.degrees(1)?, fields.easterly(2)?.unwrap_or(0.0));
                self.hear_variation(fields.easterly(4)?);
                let heading = reading.zip(self.variation_deg).map(|(reading, variation)| reading + variation);
                self.compass.hear(now, heading.map(|heading| (heading + deviation).rem_euclid(360.0)));
            }
            _ => {
                let a_minute = fields.number(1, -3000.0..=3000.0)?.filter(|_| fields.letter(2) != Some('V'));
                self.turn_rate.hear(now, a_minute.map(|degrees| Angle::from_degrees(degrees / 60.0)));
            }
        }
        let amended = self.at(now).filter(|fix| Some(*fix) != self.last);
        self.last = amended.or(self.last);
        Ok(amended.map(Observation::OwnAmended))
    }

    /// The last fix, if it is fresh.
    pub fn at(&self, now: UtcTime) -> Option<GeoFix> {
        self.last.filter(|last| now.since(last.time).abs() <= FRESH).map(|last| self.completed(last, now))
    }

    pub fn heading_deg(&self, now: UtcTime) -> Option<f64> {
        self.gyro.at(now).or(self.compass.at(now))
    }

    pub fn shift(&mut self, by: Seconds) {
        self.last = self.last.map(|last| GeoFix { time: last.time.after(by), ..last });
        for heard in [&mut self.course, &mut self.speed, &mut self.gyro, &mut self.compass] {
            heard.shift(by);
        }
        self.turn_rate.shift(by);
        self.sources.iter_mut().for_each(|source| source.waiting_since = None);
    }

    fn completed(&self, fix: GeoFix, now: UtcTime) -> GeoFix {
        GeoFix {
            true_course_deg: fix.true_course_deg.or(self.course.at(now)),
            speed: fix.speed.or(self.speed.at(now)),
            true_heading_deg: fix.true_heading_deg.or(self.heading_deg(now)),
            turn_rate: fix.turn_rate.or(self.turn_rate.at(now)),
            ..fix
        }
    }
}
