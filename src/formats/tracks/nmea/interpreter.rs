//! What each sentence means, given those before it.

use super::ais::{self, Message};
use super::clock::{Clock, LATENESS};
use super::fields::Fields;
use super::fragments::Fragments;
use super::frame::{self, Frame};
use super::own::{OwnShip, Rank};
use super::{Statistics, radar};
use crate::formats::tracks::dates::{Dates, Stamp};
use crate::formats::tracks::time::{full_year, time_of_day};
use crate::formats::tracks::{Dialect, GeoFix, Observation, RejectReason, TimeBasis, UtcTime, VesselId};
use crate::geometry::{LatLon, Seconds};
use crate::vessel::VesselInfo;

/// Stands for the talker of VDO, so that a transponder's RMC is another source.
const TRANSPONDER: [u8; 2] = *b"!!";
/// A ZDA that is further than this from the receiver's time is not believed.
const CLOCKS_DISAGREE: Seconds = 60.0;
const MAX_ADDRESSES_COUNTED: usize = 64;

type Observe<'a> = &'a mut dyn FnMut(Observation);
type Outcome = Result<(), RejectReason>;

#[derive(Debug, Default)]
pub struct Interpreter {
    pub statistics: Statistics,
    pub clock: Clock,
    pub dates: Dates,
    checksum_is_optional: bool,
    fix_must_be_measured: bool,
    fragments: Fragments,
    own: OwnShip,
    receiver_gives_dates: bool,
    /// A shore network's VDO sentences are its stations', and not a ship's.
    is_ashore: bool,
}

impl Interpreter {
    pub fn new(Dialect { date_order, checksum_is_optional, fix_must_be_measured, .. }: Dialect) -> Self {
        Self { dates: Dates::new(date_order), checksum_is_optional, fix_must_be_measured, ..Self::default() }
    }

    pub fn line(&mut self, number: u64, line: Result<&[u8], RejectReason>, observe: Observe) {
        let mut rest = match line {
            Ok(line) if line.trim_ascii_start().starts_with(b"#") => return,
            Ok(line) => line,
            Err(reason) => return self.statistics.tally.add(reason, number),
        };
        // A lost line end leaves two sentences on one line.
        loop {
            let frame = match frame::first(rest) {
                Ok(frame) => frame,
                Err(reason) => return self.statistics.tally.add(reason, number),
            };
            if super::sentence_start(frame.before).is_some() {
                self.statistics.tally.add(RejectReason::CutShort, number);
            }
            if let Err(reason) = self.sentence(&frame, number, observe) {
                self.statistics.tally.add(reason, number);
            }
            if frame.is_last() {
                return;
            }
            rest = frame.after;
        }
    }

    pub fn abandon_fragments(&mut self) {
        self.fragments.abandon_all(&mut self.statistics.tally);
    }

    fn sentence(&mut self, frame: &Frame, line: u64, observe: Observe) -> Outcome {
        if !frame.is_checked && !self.checksum_is_optional {
            return Err(RejectReason::NoChecksum);
        }
        self.statistics.sentences += 1;
        let address = match *frame.body.as_bytes() {
            [b'P', b'G', b'H', b'P', b',', ..] => return self.network_time(&Fields::of(frame.body), observe),
            // A maker's own sentences, such as PGRMC, only look like the standard's.
            [a, b, c, d, e, b',', ..] if a != b'P' => [a, b, c, d, e].map(|byte| byte.to_ascii_uppercase()),
            _ => return Err(RejectReason::OtherKind),
        };
        let [_, _, name @ ..] = address;
        let (needed, whole) = field_counts(&name).ok_or(RejectReason::OtherKind)?;
        let fields = Fields::of(frame.body);
        if fields.count < if frame.is_checked { needed } else { whole } {
            return Err(RejectReason::CutShort);
        }
        // A stray stamp on a message that is not read would stop the estimated clock of a log that has no other.
        let is_unread =
            matches!(&name, b"VDM" | b"VDO") && (fields.text(2) != "1" || !ais::is_read(fields.text(5)));
        let is_stray = is_unread && self.clock.basis == TimeBasis::Estimated;
        self.clock.begin_line(frame.stamp(&mut self.dates, line).filter(|_| !is_stray));
        self.tell_time(observe);

        match &name {
            b"RMC" | b"GGA" | b"GLL" => self.position(address, &fields, observe),
            b"VDM" | b"VDO" => match self.fragments.join(&fields, line, &mut self.statistics.tally)? {
                Some(payload) => self.ais(ais::decode(&payload)?, name == *b"VDO", observe),
                None => Ok(()),
            },
            b"ZDA" => self.date_and_time(&fields, observe),
            b"TTM" | b"TLL" => self.radar(name == *b"TTM", &fields, observe),
            _ => {
                self.own.motion(name, &fields, self.clock.now).map(|news| news.into_iter().for_each(observe))
            }
        }
    }

    fn tell_time(&mut self, observe: Observe) {
        if let Some(news @ Observation::Clock { shift, .. }) = self.clock.take_news() {
            self.own.shift(shift);
            observe(news);
        }
    }

    fn position(&mut self, address: [u8; 5], fields: &Fields, observe: Observe) -> Outcome {
        let [first, second, name @ ..] = address;
        let talker = [first, second];
        let (void_modes, void_qualities): (_, &[_]) =
            if self.fix_must_be_measured { ("NEMS", &[0, 6, 7, 8]) } else { ("N", &[0]) };
        let is_valid = |status, mode| {
            fields.letter(status) == Some('A')
                && !fields.letter(mode).is_some_and(|mode| void_modes.contains(mode))
        };
        let (is_valid, place, time) = match &name {
            b"RMC" => (is_valid(2, 12), 3, 1),
            b"GGA" => (fields.whole(6)?.is_some_and(|quality| !void_qualities.contains(&quality)), 2, 1),
            // The oldest form has no status.
            _ => (fields.count < 6 || is_valid(6, 7), 1, 5),
        };
        let place = if is_valid { fields.place(place)? } else { None };
        // Some receivers give zeros, and call them valid, until they have a fix.
        let Some(place) = place.filter(|place| *place != LatLon { lat: 0.0, lon: 0.0 }) else {
            self.own.lose_fix(talker).into_iter().for_each(&mut *observe);
            if let Ok(Some(of_day)) = fields.time_of_day(time) {
                self.clock.run_on(of_day);
            }
            return Err(RejectReason::NoFix);
        };
        let (mut fix, mut date) = (GeoFix::bare(UtcTime::ZERO, place), None);
        let of_day = fields.time_of_day(time)?;
        if name == *b"RMC" {
            (fix.speed, fix.true_course_deg) = (fields.knots(7)?, fields.degrees(8)?);
            date = fields.date(9)?.filter(|_| of_day.is_some());
            self.own.hear_variation(fields.easterly(10).unwrap_or(None));
        }
        let counts = &mut self.statistics.own_positions;
        if counts.len() < MAX_ADDRESSES_COUNTED || counts.contains_key(&address) {
            *counts.entry(address).or_default() += 1;
        }

        if of_day.is_none() {
            self.clock.pace_by_count();
        }
        fix.time = of_day.map_or(self.clock.now, |of_day| self.clock.resolve(of_day, date));
        self.tell_time(observe);
        if !self.own.admits(talker, if date.is_some() { Rank::Dated } else { Rank::Undated }, fix.time) {
            return Err(RejectReason::SecondSource);
        }
        if of_day.is_some() {
            self.receiver_gives_dates |= date.is_some();
            self.clock.follow(fix.time, date.is_some());
            self.tell_time(observe);
        }
        self.own.fix(name, fix).map(observe)
    }

    fn date_and_time(&mut self, fields: &Fields, observe: Observe) -> Outcome {
        let of_day = fields.time_of_day(1)?.ok_or(RejectReason::NoFix)?;
        let date = match (fields.whole(2)?, fields.whole(3)?, fields.whole(4)?) {
            (Some(day @ 1..), Some(month), Some(year)) => {
                Some(UtcTime::midnight(full_year(year), month, day).ok_or(RejectReason::BadTime)?)
            }
            _ => None,
        };
        let time = self.clock.resolve(of_day, date);
        if !self.receiver_gives_dates || time.since(self.clock.now).abs() < CLOCKS_DISAGREE {
            self.clock.follow(time, date.is_some());
        }
        self.tell_time(observe);
        Ok(())
    }

    /// `$PGHP,1` gives the time of the sentence after it.
    fn network_time(&mut self, fields: &Fields, observe: Observe) -> Outcome {
        if fields.text(1) != "1" {
            return Err(RejectReason::OtherKind);
        }
        let time = || {
            let [year, month, day, hour, minute, second, ms] =
                [2, 3, 4, 5, 6, 7, 8].map(|index| fields.whole(index).unwrap_or(None));
            let of_day = time_of_day(hour?, minute?, f64::from(second?) + f64::from(ms?) / 1e3)?;
            Some(UtcTime::midnight(year?, month?, day?)?.after(of_day))
        };
        self.is_ashore = true;
        self.clock.begin_line(Some(Stamp::Dated(time().ok_or(RejectReason::BadTime)?)));
        self.tell_time(observe);
        Ok(())
    }

    fn ais(&mut self, message: Message, is_own: bool, observe: Observe) -> Outcome {
        let (mmsi, position, particulars) = match message {
            Message::Position { mmsi, fix, second, particulars } => (mmsi, Some((fix, second)), particulars),
            Message::Particulars { mmsi, particulars } => (mmsi, None, Some(particulars)),
            Message::BaseStation { time } => {
                time.into_iter().for_each(|time| self.clock.witness(time));
                self.tell_time(observe);
                return Err(RejectReason::NotAShip);
            }
        };
        let id = VesselId::Mmsi(mmsi);
        if is_own && (self.is_ashore || !id.is_ship()) {
            return Err(RejectReason::NotAShip);
        }
        if is_own && mmsi != 0 && self.own.mmsi.replace(mmsi) != Some(mmsi) {
            observe(Observation::OwnMmsi(mmsi));
        }
        if let Some(particulars) = particulars {
            observe(Observation::Info(id.clone(), particulars));
        }
        let Some((fix, second)) = position else { return Ok(()) };
        let Some(fix) = fix else {
            if is_own {
                self.own.lose_fix(TRANSPONDER).into_iter().for_each(observe);
            }
            return Err(RejectReason::NoPosition);
        };
        self.clock.pace_by_ais(mmsi, second);
        let fix = GeoFix { time: self.clock.now, ..fix };
        observe(match is_own {
            true if self.own.admits(TRANSPONDER, Rank::Ais, fix.time) => self.own.fix(*b"VDO", fix)?,
            true => return Err(RejectReason::SecondSource),
            false if self.own.mmsi == Some(mmsi) => Observation::OwnEcho(mmsi, fix),
            false => Observation::Report(id, fix),
        });
        Ok(())
    }

    fn radar(&mut self, is_ranged: bool, fields: &Fields, observe: Observe) -> Outcome {
        let layout = if is_ranged { radar::TTM } else { radar::TLL };
        let id = VesselId::Radar(fields.whole(1)?.ok_or(RejectReason::BadIdentity)?);
        let stated = fields.time_of_day(layout.time)?.map(|of_day| self.clock.resolve(of_day, None));
        if let Some(time) = stated.filter(|_| !self.own.has_spoken()) {
            self.clock.follow(time, false);
            self.tell_time(observe);
        }
        // A radar's clock is often set by hand.
        let now = self.clock.now;
        let time = stated.filter(|time| time.since(now).abs() <= LATENESS).unwrap_or(now);
        if fields.letter(layout.status) == Some('L') {
            observe(Observation::Lost(id, time));
            return Ok(());
        }
        let fix =
            if is_ranged { radar::ranged(fields, &self.own, time) } else { radar::placed(fields, time) }?;
        if !fields.text(layout.name).is_empty() {
            let named = VesselInfo::named(fields.text(layout.name)).checked();
            observe(Observation::Info(id.clone(), named));
        }
        observe(Observation::Report(id, fix));
        Ok(())
    }
}

/// The fields that a sentence needs, and those that show it to be whole when there is no checksum.
fn field_counts(name: &[u8; 3]) -> Option<(usize, usize)> {
    Some(match name {
        b"VDM" | b"VDO" => (5, 6),
        b"RMC" => (9, 11),
        b"GGA" => (6, 14),
        b"GLL" => (4, 6),
        b"VTG" => (4, 8),
        b"HDT" | b"ROT" => (1, 2),
        b"HDG" => (1, 5),
        b"ZDA" => (1, 6),
        b"TTM" => (10, 13),
        b"TLL" => (5, 9),
        _ => return None,
    })
}
