//! Turns each sentence into observations, using the time and own ship's state from earlier sentences.

use super::ais::{self, AisContent};
use super::clock::{ClockChange, LogClock, MAX_LATENESS};
use super::fields::Fields;
use super::fragments::FragmentJoiner;
use super::framing::{self, FramedSentence};
use super::own_ship::{OwnFixBuilder, SourceRank};
use super::position::{self, PositionFields};
use super::radar;
use super::sentence::{Sentence, SentenceType};
use crate::formats::tracks::dates::{DateParser, Timestamp};
use crate::formats::tracks::decoder::{DecodeCounts, DecodeSummary, ObservationSink};
use crate::formats::tracks::time::{full_year, time_of_day};
use crate::formats::tracks::{
    DecodeOptions, GeoFix, Observation, RejectReason, TimeBasis, UtcTime, VesselId,
};
use crate::geometry::{LatLon, Seconds};
use crate::vessel::VesselInfo;

/// The talker that is used for VDO, so that a transponder's VDO and its RMC count as different sources.
const VDO_TALKER: [u8; 2] = *b"!!";
/// A ZDA time that differs from the receiver's time by this much or more is ignored.
const MAX_ZDA_DIFFERENCE: Seconds = 60.0;
/// The size limit of [`DecodeCounts::own_positions`].
const MAX_ADDRESSES_COUNTED: usize = 64;

type SentenceResult = Result<(), RejectReason>;

/// The state of an NMEA stream that is kept from one line to the next.
#[derive(Debug, Default)]
pub struct Interpreter {
    pub counts: DecodeCounts,
    clock: LogClock,
    dates: DateParser,
    options: DecodeOptions,
    fragments: FragmentJoiner,
    own: OwnFixBuilder,
    receiver_gives_dates: bool,
    /// Whether the log is from a shore network. Its VDO sentences then come from base stations, not from own ship.
    is_shore_network: bool,
    /// Whether any position of own ship or of an AIS vessel has been observed.
    has_positions: bool,
}

impl Interpreter {
    pub fn new(options: DecodeOptions) -> Self {
        Self { dates: DateParser::new(options.date_order), options, ..Self::default() }
    }

    pub fn read_line(
        &mut self,
        number: u64,
        line: Result<&[u8], RejectReason>,
        sink: &mut impl ObservationSink,
    ) {
        let mut rest = match line {
            Ok(line) if line.trim_ascii_start().starts_with(b"#") => return,
            Ok(line) => line,
            Err(reason) => return self.counts.rejects.add(reason, number),
        };
        // A line has more than one sentence if a line end was lost.
        loop {
            let framed = match framing::first_sentence(rest) {
                Ok(framed) => framed,
                Err(reason) => return self.counts.rejects.add(reason, number),
            };
            if framing::sentence_start(framed.before).is_some() {
                self.counts.rejects.add(RejectReason::CutShort, number);
            }
            if let Err(reason) = self.read_sentence(&framed, number, sink) {
                self.counts.rejects.add(reason, number);
            }
            if framed.is_last() {
                return;
            }
            rest = framed.after;
        }
    }

    /// Counts the AIS messages that are still incomplete, and warns about the log's clock.
    pub fn finish(mut self) -> DecodeSummary {
        self.fragments.abandon_all(&mut self.counts.rejects);
        let mut warnings = Vec::new();
        if self.clock.has_rolled_over {
            let warning = "the receiver's date is 1024 weeks behind another clock's (GPS week rollover), and is corrected";
            warnings.push(warning.into());
        }
        if self.clock.basis == TimeBasis::Estimated && self.has_positions {
            warnings.push("it has no clock, so its times are estimated".into());
        }
        DecodeSummary { counts: self.counts, warnings, dates: self.dates }
    }

    fn read_sentence(
        &mut self,
        framed: &FramedSentence,
        line: u64,
        sink: &mut impl ObservationSink,
    ) -> SentenceResult {
        if !framed.has_checksum && !self.options.checksum_is_optional {
            return Err(RejectReason::NoChecksum);
        }
        self.counts.records += 1;
        // PGHP is the only proprietary sentence that is read. It is a time stamp for the next line, so it is handled
        // separately.
        if framed.body.starts_with("PGHP,") {
            return self.read_pghp(&Fields::split(framed.body), sink);
        }
        let sentence = Sentence::parse(framed)?;
        // In a log with no clock, the time stamp of an unsupported or continued AIS message is ignored. It might be the
        // only one, and the clock would then stay at that time.
        let is_unread_ais = matches!(sentence.kind, SentenceType::Vdm | SentenceType::Vdo)
            && (sentence.fields.text(2) != "1" || !ais::is_supported(sentence.fields.text(5)));
        let ignores_timestamp = is_unread_ais && self.clock.basis == TimeBasis::Estimated;
        self.clock.begin_line(framed.timestamp(&mut self.dates, line).filter(|_| !ignores_timestamp));
        self.report_clock_change(sink);
        self.dispatch(&sentence, line, sink)
    }

    /// Passes a sentence to the code for its type.
    fn dispatch(
        &mut self,
        sentence: &Sentence,
        line: u64,
        sink: &mut impl ObservationSink,
    ) -> SentenceResult {
        let fields = &sentence.fields;
        let measured = self.options.fix_must_be_measured;
        match sentence.kind {
            SentenceType::Rmc => self.read_own_position(sentence, position::rmc(fields, measured), sink),
            SentenceType::Gga => self.read_own_position(sentence, position::gga(fields, measured)?, sink),
            SentenceType::Gll => self.read_own_position(sentence, position::gll(fields, measured), sink),
            SentenceType::Vtg => self.read_own_motion(OwnFixBuilder::read_vtg, fields, sink),
            SentenceType::Hdt => self.read_own_motion(OwnFixBuilder::read_hdt, fields, sink),
            SentenceType::Hdg => self.read_own_motion(OwnFixBuilder::read_hdg, fields, sink),
            SentenceType::Rot => self.read_own_motion(OwnFixBuilder::read_rot, fields, sink),
            SentenceType::Zda => self.read_zda(fields, sink),
            SentenceType::Vdm | SentenceType::Vdo => self.read_ais(sentence, line, sink),
            SentenceType::Ttm => self.read_radar_target(&radar::TTM, fields, sink),
            SentenceType::Tll => self.read_radar_target(&radar::TLL, fields, sink),
        }
    }

    /// Tells `sink` if the clock has changed its basis or shifted. Call this after anything that can set the clock.
    fn report_clock_change(&mut self, sink: &mut impl ObservationSink) {
        if let Some(ClockChange { basis, shift }) = self.clock.take_change() {
            self.own.shift_times(shift);
            sink.observe(Observation::ClockChanged { basis, shift });
        }
    }

    fn read_own_position(
        &mut self,
        sentence: &Sentence,
        position: PositionFields,
        sink: &mut impl ObservationSink,
    ) -> SentenceResult {
        let fields = &sentence.fields;
        let place = if position.is_valid { fields.place(position.place)? } else { None };
        // Some receivers send 0, 0 with a valid status until they have a fix.
        let Some(place) = place.filter(|place| *place != LatLon { lat: 0.0, lon: 0.0 }) else {
            if self.own.lose_fix(sentence.talker()) {
                sink.observe(Observation::OwnFixLost);
            }
            if let Ok(Some(of_day)) = fields.time_of_day(position.time) {
                self.clock.advance_without_fix(of_day);
            }
            return Err(RejectReason::NoFix);
        };
        let mut fix = GeoFix::position_only(UtcTime::ZERO, place);
        let mut date = None;
        let of_day = fields.time_of_day(position.time)?;
        if sentence.kind == SentenceType::Rmc {
            fix.speed = fields.knots(7)?;
            fix.true_course_deg = fields.degrees(8)?;
            date = fields.date(9)?.filter(|_| of_day.is_some());
            self.own.update_variation(fields.degrees_east(10).unwrap_or(None));
        }
        let counts = &mut self.counts.own_positions;
        if counts.len() < MAX_ADDRESSES_COUNTED || counts.contains_key(&sentence.address) {
            *counts.entry(sentence.address).or_default() += 1;
        }

        if of_day.is_none() {
            self.clock.estimate_from_count();
        }
        fix.time = of_day.map_or(self.clock.now, |of_day| self.clock.resolve(of_day, date));
        self.report_clock_change(sink);
        let rank = if date.is_some() { SourceRank::Dated } else { SourceRank::Undated };
        if !self.own.select_source(sentence.talker(), rank, fix.time) {
            return Err(RejectReason::SecondSource);
        }
        if of_day.is_some() {
            self.receiver_gives_dates |= date.is_some();
            self.clock.advance_to(fix.time, date.is_some());
            self.report_clock_change(sink);
        }
        sink.observe(self.own.add_position(sentence.kind, fix)?);
        self.has_positions = true;
        Ok(())
    }

    /// Reads a heading or motion sentence with `read`, and amends own ship's last fix if it lacked that value.
    fn read_own_motion(
        &mut self,
        read: impl FnOnce(&mut OwnFixBuilder, &Fields, UtcTime) -> SentenceResult,
        fields: &Fields,
        sink: &mut impl ObservationSink,
    ) -> SentenceResult {
        read(&mut self.own, fields, self.clock.now)?;
        if let Some(fix) = self.own.amend_last_fix(self.clock.now) {
            sink.observe(Observation::OwnAmended(fix));
        }
        Ok(())
    }

    fn read_zda(&mut self, fields: &Fields, sink: &mut impl ObservationSink) -> SentenceResult {
        let of_day = fields.time_of_day(1)?.ok_or(RejectReason::NoFix)?;
        let date = match (fields.integer(2)?, fields.integer(3)?, fields.integer(4)?) {
            (Some(day @ 1..), Some(month), Some(year)) => {
                Some(UtcTime::midnight(full_year(year), month, day).ok_or(RejectReason::BadTime)?)
            }
            _ => None,
        };
        let time = self.clock.resolve(of_day, date);
        if !self.receiver_gives_dates || time.since(self.clock.now).abs() < MAX_ZDA_DIFFERENCE {
            self.clock.advance_to(time, date.is_some());
        }
        self.report_clock_change(sink);
        Ok(())
    }

    /// Reads `$PGHP,1`, with which a shore network gives the time of the next sentence.
    fn read_pghp(&mut self, fields: &Fields, sink: &mut impl ObservationSink) -> SentenceResult {
        if fields.text(1) != "1" {
            return Err(RejectReason::UnsupportedType);
        }
        let time = || {
            let [year, month, day, hour, minute, second, ms] =
                [2, 3, 4, 5, 6, 7, 8].map(|index| fields.integer(index).unwrap_or(None));
            let of_day = time_of_day(hour?, minute?, f64::from(second?) + f64::from(ms?) / 1e3)?;
            Some(UtcTime::midnight(year?, month?, day?)?.after(of_day))
        };
        self.is_shore_network = true;
        self.clock.begin_line(Some(Timestamp::Dated(time().ok_or(RejectReason::BadTime)?)));
        self.report_clock_change(sink);
        Ok(())
    }

    fn read_ais(
        &mut self,
        sentence: &Sentence,
        line: u64,
        sink: &mut impl ObservationSink,
    ) -> SentenceResult {
        let Some(payload) = self.fragments.join(&sentence.fields, line, &mut self.counts.rejects)? else {
            return Ok(());
        };
        let is_own = sentence.kind == SentenceType::Vdo;
        match ais::decode(&payload)? {
            AisContent::Position { mmsi, fix, utc_second, info } => {
                self.observe_ais_sender(mmsi, info, is_own, sink)?;
                self.observe_ais_position(mmsi, fix, utc_second, is_own, sink)
            }
            AisContent::StaticData { mmsi, info } => self.observe_ais_sender(mmsi, Some(info), is_own, sink),
            AisContent::BaseStation { time } => {
                if let Some(time) = time {
                    self.clock.check_rollover(time);
                }
                self.report_clock_change(sink);
                Err(RejectReason::NotAShip)
            }
        }
    }

    /// Passes on what an AIS message says about its sender: own ship's MMSI, and any static data.
    fn observe_ais_sender(
        &mut self,
        mmsi: u32,
        info: Option<VesselInfo>,
        is_own: bool,
        sink: &mut impl ObservationSink,
    ) -> SentenceResult {
        let id = VesselId::Mmsi(mmsi);
        if is_own && (self.is_shore_network || !id.is_ship()) {
            return Err(RejectReason::NotAShip);
        }
        if is_own && mmsi != 0 && self.own.mmsi.replace(mmsi) != Some(mmsi) {
            sink.observe(Observation::OwnMmsi(mmsi));
        }
        if let Some(info) = info {
            sink.observe(Observation::Info(id, info));
        }
        Ok(())
    }

    fn observe_ais_position(
        &mut self,
        mmsi: u32,
        fix: Option<GeoFix>,
        utc_second: Option<u8>,
        is_own: bool,
        sink: &mut impl ObservationSink,
    ) -> SentenceResult {
        let Some(fix) = fix else {
            if is_own && self.own.lose_fix(VDO_TALKER) {
                sink.observe(Observation::OwnFixLost);
            }
            return Err(RejectReason::NoPosition);
        };
        self.clock.estimate_from_ais(mmsi, utc_second);
        let fix = GeoFix { time: self.clock.now, ..fix };
        if is_own {
            if !self.own.select_source(VDO_TALKER, SourceRank::Ais, fix.time) {
                return Err(RejectReason::SecondSource);
            }
            sink.observe(self.own.add_position(SentenceType::Vdo, fix)?);
        } else if self.own.mmsi == Some(mmsi) {
            sink.observe(Observation::OwnEcho(mmsi, fix));
        } else {
            sink.observe(Observation::Report(VesselId::Mmsi(mmsi), fix));
        }
        self.has_positions = true;
        Ok(())
    }

    fn read_radar_target(
        &mut self,
        layout: &radar::RadarLayout,
        fields: &Fields,
        sink: &mut impl ObservationSink,
    ) -> SentenceResult {
        let id = VesselId::Radar(fields.integer(1)?.ok_or(RejectReason::BadIdentity)?);
        let radar_time = fields.time_of_day(layout.time)?.map(|of_day| self.clock.resolve(of_day, None));
        if let Some(time) = radar_time
            && !self.own.has_source()
        {
            self.clock.advance_to(time, false);
            self.report_clock_change(sink);
        }
        // A radar's clock is often set by hand, so its time is used only if it is close to the log's.
        let now = self.clock.now;
        let time = radar_time.filter(|time| time.since(now).abs() <= MAX_LATENESS).unwrap_or(now);
        if fields.letter(layout.status) == Some('L') {
            sink.observe(Observation::Lost(id, time));
            return Ok(());
        }
        let fix = match layout.position {
            radar::TargetPosition::RangeAndBearing => radar::ttm_fix(fields, &self.own, time)?,
            radar::TargetPosition::LatLon => radar::tll_fix(fields, time)?,
        };
        if !fields.text(layout.name).is_empty() {
            let info = VesselInfo::named(fields.text(layout.name)).checked();
            sink.observe(Observation::Info(id.clone(), info));
        }
        sink.observe(Observation::Report(id, fix));
        Ok(())
    }
}
