//! Builds own ship's fixes from one position source at a time, and adds the latest heading and motion to them.

use super::clock::MAX_LATENESS;
use super::fields::Fields;
use super::sentence::SentenceType;
use crate::formats::tracks::{GeoFix, Observation, RejectReason, UtcTime};
use crate::geometry::{Angle, MetresPerSecond, Seconds};

/// If the selected source is silent for longer than this, another source replaces it.
const SOURCE_TIMEOUT: Seconds = 10.0;
/// A fix, a heading or a course is combined with other data only up to this age.
const MAX_AGE: Seconds = 10.0;
const MAX_SOURCES: usize = 16;

/// The kind of a position source, ordered from the least trusted to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SourceRank {
    /// Own ship's AIS transponder, whose reports have no full time.
    Ais,
    /// A talker that gives no date. It is often an instrument that repeats a receiver's position, late and rounded.
    Undated,
    /// A talker that gives the date.
    Dated,
}

#[derive(Debug)]
struct PositionSource {
    talker: [u8; 2],
    rank: SourceRank,
    /// When this source first gave a position after the selected source's latest one.
    waiting_since: Option<UtcTime>,
}

/// The last value that an instrument sent, and its time.
#[derive(Debug, Clone, Copy, Default)]
struct LastValue<T> {
    time: UtcTime,
    value: Option<T>,
}

impl<T: Copy> LastValue<T> {
    /// Stores `value`. `None` leaves the earlier value in place.
    fn update(&mut self, now: UtcTime, value: Option<T>) {
        if value.is_some() {
            *self = Self { time: now, value };
        }
    }

    /// The value, unless it is older than [`MAX_AGE`].
    fn at(&self, now: UtcTime) -> Option<T> {
        self.value.filter(|_| now.since(self.time).abs() <= MAX_AGE)
    }

    fn shift_time(&mut self, shift: Seconds) {
        self.time = self.time.after(shift);
    }
}

/// Combines own ship's position, heading and motion sentences into fixes.
#[derive(Debug, Default)]
pub struct OwnFixBuilder {
    pub mmsi: Option<u32>,
    sources: Vec<PositionSource>,
    /// The index in `sources` of the source whose positions are used.
    selected: Option<usize>,
    /// `None` while own ship has no fix.
    last_fix: Option<GeoFix>,
    /// The sentence types that have contributed to `last_fix`. A repeated type starts a new fix, even at the same time.
    last_fix_sentences: Vec<SentenceType>,
    course_deg: LastValue<f64>,
    speed: LastValue<MetresPerSecond>,
    /// The true heading from HDT.
    gyro_heading_deg: LastValue<f64>,
    /// The heading from HDG, corrected to true.
    compass_heading_deg: LastValue<f64>,
    turn_rate: LastValue<Angle>,
    /// The magnetic variation, positive to the east.
    variation_deg: Option<f64>,
}

impl OwnFixBuilder {
    /// Returns whether to use a position from `talker`: true if it is the selected source, or now replaces it.
    pub fn select_source(&mut self, talker: [u8; 2], rank: SourceRank, time: UtcTime) -> bool {
        let known = self.sources.iter().position(|source| source.talker == talker);
        if known.is_none() && self.sources.len() == MAX_SOURCES {
            return false;
        }
        let index = known.unwrap_or_else(|| {
            self.sources.push(PositionSource { talker, rank, waiting_since: None });
            self.sources.len() - 1
        });
        let rival_rank = self.selected.filter(|&other| other != index).map(|other| self.sources[other].rank);
        let source = &mut self.sources[index];
        source.rank = source.rank.max(rank);
        let rival_timed_out = time.since(*source.waiting_since.get_or_insert(time)) > SOURCE_TIMEOUT;
        // A receiver changes its talker when it changes satellite systems, so a new talker may continue the track.
        let continues_track = known.is_none() && self.last_fix.is_some_and(|last| time > last.time);
        let is_selected = rival_rank.is_none_or(|rival| {
            rival_timed_out || source.rank > rival || (source.rank == rival && continues_track)
        });
        if is_selected {
            self.selected = Some(index);
            self.reset_waiting();
        }
        is_selected
    }

    /// Adds a position that [`Self::select_source`] has accepted. Returns a new fix, or the last fix amended.
    pub fn add_position(&mut self, sentence: SentenceType, fix: GeoFix) -> Result<Observation, RejectReason> {
        if self.last_fix.is_some_and(|last| fix.time < last.time && last.time.since(fix.time) <= MAX_LATENESS)
        {
            return Err(RejectReason::SecondSource);
        }
        let earlier = self
            .last_fix
            .filter(|last| last.time == fix.time && !self.last_fix_sentences.contains(&sentence));
        if earlier.is_none() {
            self.last_fix_sentences.clear();
        }
        self.last_fix_sentences.push(sentence);
        if matches!(sentence, SentenceType::Rmc | SentenceType::Vdo) {
            // These sentences have fields for course and speed, so an empty field means that the value is unknown.
            self.course_deg = LastValue { time: fix.time, value: fix.true_course_deg };
            self.speed = LastValue { time: fix.time, value: fix.speed };
        }
        let fix = self.with_latest_motion(GeoFix { place: earlier.unwrap_or(fix).place, ..fix }, fix.time);
        self.last_fix = Some(fix);
        Ok(if earlier.is_some() { Observation::OwnAmended(fix) } else { Observation::Own(fix) })
    }

    /// Records that `talker` has no fix. Returns true if own ship loses its fix as a result.
    pub fn lose_fix(&mut self, talker: [u8; 2]) -> bool {
        let was_selected = self.selected.take_if(|&mut index| self.sources[index].talker == talker).is_some();
        was_selected && self.last_fix.take().is_some()
    }

    /// Whether any source has given a position.
    pub fn has_source(&self) -> bool {
        !self.sources.is_empty()
    }

    pub fn update_variation(&mut self, east_deg: Option<f64>) {
        self.variation_deg = east_deg.or(self.variation_deg);
    }

    pub fn read_vtg(&mut self, fields: &Fields, now: UtcTime) -> Result<(), RejectReason> {
        // Mode N means that the data is not valid.
        if fields.letter(9) == Some('N') {
            return Ok(());
        }
        let course_deg = fields.degrees(1)?;
        // Before NMEA 2.0, VTG had four numbers with no unit letters between them.
        let speed = fields.knots(if fields.count == 4 { 3 } else { 5 })?;
        self.course_deg.update(now, course_deg);
        self.speed.update(now, speed);
        Ok(())
    }

    pub fn read_hdt(&mut self, fields: &Fields, now: UtcTime) -> Result<(), RejectReason> {
        self.gyro_heading_deg.update(now, fields.degrees(1)?);
        Ok(())
    }

    pub fn read_hdg(&mut self, fields: &Fields, now: UtcTime) -> Result<(), RejectReason> {
        let reading = fields.degrees(1)?;
        let deviation = fields.degrees_east(2)?.unwrap_or(0.0);
        self.update_variation(fields.degrees_east(4)?);
        let heading = reading.zip(self.variation_deg).map(|(reading, variation)| reading + variation);
        self.compass_heading_deg.update(now, heading.map(|heading| (heading + deviation).rem_euclid(360.0)));
        Ok(())
    }

    pub fn read_rot(&mut self, fields: &Fields, now: UtcTime) -> Result<(), RejectReason> {
        let per_minute = fields.number(1, -3000.0..=3000.0)?.filter(|_| fields.letter(2) != Some('V'));
        self.turn_rate.update(now, per_minute.map(|degrees| Angle::from_degrees(degrees / 60.0)));
        Ok(())
    }

    /// Fills the unknown fields of the last fix from the latest values. Returns the fix if that changed it.
    pub fn amend_last_fix(&mut self, now: UtcTime) -> Option<GeoFix> {
        let amended = self.recent_fix(now).filter(|fix| Some(*fix) != self.last_fix)?;
        self.last_fix = Some(amended);
        Some(amended)
    }

    /// The last fix, unless it is older than [`MAX_AGE`].
    pub fn recent_fix(&self, now: UtcTime) -> Option<GeoFix> {
        let last = self.last_fix.filter(|last| now.since(last.time).abs() <= MAX_AGE)?;
        Some(self.with_latest_motion(last, now))
    }

    /// The true heading: the gyro's if it is recent, and otherwise the compass's.
    pub fn heading_deg(&self, now: UtcTime) -> Option<f64> {
        self.gyro_heading_deg.at(now).or(self.compass_heading_deg.at(now))
    }

    /// Adds `shift` to every stored time, after the log's clock has changed.
    pub fn shift_times(&mut self, shift: Seconds) {
        if let Some(last) = &mut self.last_fix {
            last.time = last.time.after(shift);
        }
        self.course_deg.shift_time(shift);
        self.speed.shift_time(shift);
        self.gyro_heading_deg.shift_time(shift);
        self.compass_heading_deg.shift_time(shift);
        self.turn_rate.shift_time(shift);
        self.reset_waiting();
    }

    fn reset_waiting(&mut self) {
        for source in &mut self.sources {
            source.waiting_since = None;
        }
    }

    fn with_latest_motion(&self, fix: GeoFix, now: UtcTime) -> GeoFix {
        GeoFix {
            true_course_deg: fix.true_course_deg.or(self.course_deg.at(now)),
            speed: fix.speed.or(self.speed.at(now)),
            true_heading_deg: fix.true_heading_deg.or(self.heading_deg(now)),
            turn_rate: fix.turn_rate.or(self.turn_rate.at(now)),
            ..fix
        }
    }
}
