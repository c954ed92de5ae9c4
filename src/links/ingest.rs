//! Turns live observations into the engine's inputs. Each observation is dated by the tick in which it arrives.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::own_ship::LiveOwnShip;
use crate::autonomy::tracking::{CONTACT_LOST_AFTER, LOST_CONTACT_SHOWN_FOR};
use crate::formats::tracks::{GeoFix, Observation, TrackAssociator, UtcTime, VesselId};
use crate::geometry::{Frame, Seconds};
use crate::mission::{MAX_CONTACTS, Voyage};
use crate::tick::Tick;
use crate::vessel::{ContactId, DynamicState, Outline, Report, VesselInfo};

/// Live contacts are numbered from here, so that they never share a number with the contacts of a mission file.
const FIRST_LIVE_INDEX: usize = 100_000;
/// After a stall, input is discarded for this long, because the operating system has queued old data.
const DISCARD_AFTER_STALL: Seconds = 1.0;
/// After a stall longer than this all contacts are lost, because their last reported positions are too old.
const MAX_STALL_FOR_CONTACTS: Seconds = 60.0;
/// A track with no more reports than this is replaced by a longer track with the same identity.
const MAX_STRAY_REPORTS: u32 = 2;
const MAX_TRACKS_PER_IDENTITY: usize = 16;

/// What comes from outside the simulation in one tick.
#[derive(Debug, Default)]
pub struct LiveInputs {
    /// Own ship's state, or `None` if there is no recent live fix.
    pub own: Option<DynamicState>,
    /// Whether the course and speed in `own` are known, and not only assumed to be zero.
    pub is_own_motion_known: bool,
    pub reports: Vec<Report>,
    /// The contacts that must no longer be tracked.
    pub lost: Vec<ContactId>,
}

/// Whether the contact `id` comes from a live source.
pub fn is_live(id: ContactId, voyage: &Voyage) -> bool {
    match id {
        ContactId::Target => voyage.live_target.is_some(),
        ContactId::Other(number) => number >= FIRST_LIVE_INDEX,
    }
}

/// Keeps own ship's live fix, and gives each reported vessel a contact number and its static data.
pub struct LiveIngest {
    own: LiveOwnShip,
    own_mmsi: Option<u32>,
    target: Option<VesselId>,
    /// The size that the mission gives the target. It is used until AIS gives hers.
    target_outline: Option<Outline>,
    vessels: BTreeMap<VesselKey, LiveVessel>,
    next_contact_index: usize,
    /// Whether some vessels are not tracked because there are more than [`MAX_CONTACTS`].
    pub is_full: bool,
    now: Seconds,
    discard_until: Seconds,
    /// The contacts that were lost in a stall. The next tick reports them.
    lost_in_stall: Vec<ContactId>,
}

/// The identity of a vessel across all sources.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct VesselKey {
    id: VesselId,
    /// The index of the source, for a radar target only. Different radars use the same target numbers.
    radar_source: Option<usize>,
}

impl VesselKey {
    fn new(source: usize, id: &VesselId) -> Self {
        Self { id: id.clone(), radar_source: matches!(id, VesselId::Radar(_)).then_some(source) }
    }
}

/// Everything received under one identity. It has several tracks if its positions jump.
#[derive(Default)]
struct LiveVessel {
    info: VesselInfo,
    /// A copy of `info` whose name is the label to show.
    labelled: Arc<VesselInfo>,
    associator: TrackAssociator,
    /// The tracks, by the associator's track number.
    tracks: BTreeMap<usize, LiveTrack>,
    last_received: Seconds,
}

#[derive(Clone, Copy)]
struct LiveTrack {
    contact: ContactId,
    reports: u32,
    /// The latest fix, and the mission time at which it arrived.
    latest: (GeoFix, Seconds),
}

impl LiveIngest {
    pub fn new(voyage: &Voyage) -> Self {
        Self {
            own: LiveOwnShip::default(),
            own_mmsi: voyage.own_mmsi,
            target: voyage.live_target.map(|target| VesselId::Mmsi(target.mmsi)),
            target_outline: voyage.live_target.map(|target| target.outline),
            vessels: BTreeMap::new(),
            next_contact_index: FIRST_LIVE_INDEX,
            is_full: false,
            now: 0.0,
            discard_until: 0.0,
            lost_in_stall: Vec::new(),
        }
    }

    /// Drops own ship's fix and the next input, because both are old after the mission has stalled for `stall`
    /// seconds.
    pub fn discard_after_stall(&mut self, stall: Seconds) {
        self.own.lose_fix();
        self.discard_until = self.now + DISCARD_AFTER_STALL;
        if stall > MAX_STALL_FOR_CONTACTS {
            for vessel in self.vessels.values_mut() {
                vessel.associator = TrackAssociator::default();
                self.lost_in_stall.extend(vessel.tracks.values().map(|track| track.contact));
                vessel.tracks.clear();
            }
        }
    }

    /// Returns the inputs for `tick`. Each observation comes with the index of its source.
    pub fn step(
        &mut self,
        observations: impl Iterator<Item = (usize, Observation)>,
        tick: Tick,
        frame: &Frame,
    ) -> LiveInputs {
        self.now = tick.time();
        if tick.0.is_multiple_of(60 * Tick::PER_SECOND) {
            self.vessels.retain(|key, vessel| {
                self.now - vessel.last_received < LOST_CONTACT_SHOWN_FOR
                    || self.target.as_ref() == Some(&key.id)
            });
            self.is_full = self.vessels.len() >= MAX_CONTACTS;
        }
        let mut inputs =
            LiveInputs { lost: std::mem::take(&mut self.lost_in_stall), ..LiveInputs::default() };
        if self.now >= self.discard_until {
            for (source, observation) in observations {
                self.observe(source, observation, frame, &mut inputs);
            }
        }
        if let Some(outline) = self.target_outline {
            let is_unsized_target =
                |report: &&mut Report| report.id == ContactId::Target && report.info.length.is_none();
            for report in inputs.reports.iter_mut().filter(is_unsized_target) {
                *report = Report { outline: report.fix.place(outline), ..report.clone() }.rounded();
            }
        }
        if let Some(own) = self.own.estimate(self.now) {
            inputs.own = Some(own.state);
            inputs.is_own_motion_known = own.is_motion_known;
        }
        inputs
    }

    fn observe(&mut self, source: usize, observation: Observation, frame: &Frame, inputs: &mut LiveInputs) {
        match observation {
            Observation::Own(fix) => self.own.update(source, &fix, false, self.now, frame),
            Observation::OwnAmended(fix) => self.own.update(source, &fix, true, self.now, frame),
            Observation::OwnFixLost => self.own.lose_fix_from(source),
            Observation::OwnMmsi(mmsi) => {
                self.own_mmsi = Some(mmsi);
                self.forget(source, VesselId::Mmsi(mmsi), inputs);
            }
            Observation::Lost(id, _) => self.forget(source, id, inputs),
            Observation::Info(id, info) => self.add_info(source, &id, info, frame, inputs),
            Observation::Report(id, fix) => self.add_report(source, &id, fix, frame, inputs),
            Observation::OwnEcho(..) | Observation::ClockChanged { .. } => {}
        }
    }

    fn forget(&mut self, source: usize, id: VesselId, inputs: &mut LiveInputs) {
        if let Some(vessel) = self.vessels.remove(&VesselKey::new(source, &id)) {
            inputs.lost.extend(vessel.tracks.values().map(|track| track.contact));
        }
    }

    /// Returns `None` for own ship, and for a new vessel beyond [`MAX_CONTACTS`] unless it is the target.
    fn find_or_add_vessel(&mut self, source: usize, id: &VesselId) -> Option<&mut LiveVessel> {
        let key = VesselKey::new(source, id);
        let is_own = id.mmsi().is_some() && id.mmsi() == self.own_mmsi;
        let has_room = self.vessels.len() < MAX_CONTACTS
            || self.vessels.contains_key(&key)
            || self.target.as_ref() == Some(id);
        self.is_full |= !has_room;
        if is_own || !has_room {
            return None;
        }
        let unnamed =
            || LiveVessel { labelled: id.labelled(&VesselInfo::default()).into(), ..LiveVessel::default() };
        let vessel = self.vessels.entry(key).or_insert_with(unnamed);
        vessel.last_received = self.now;
        Some(vessel)
    }

    /// Updates a vessel's static data. If that changes her hull, her latest fix is reported again with it, because
    /// the next fix of a stopped ship may be three minutes away.
    fn add_info(
        &mut self,
        source: usize,
        id: &VesselId,
        info: VesselInfo,
        frame: &Frame,
        inputs: &mut LiveInputs,
    ) {
        let now = self.now;
        let Some(vessel) = self.find_or_add_vessel(source, id) else { return };
        let old_outline = vessel.info.outline();
        vessel.info.update(info);
        vessel.labelled = id.labelled(&vessel.info).into();
        if vessel.info.outline() != old_outline
            && let Some(&LiveTrack { contact, latest: (fix, time), .. }) = vessel.tracks.values().next()
            && now - time < CONTACT_LOST_AFTER
        {
            inputs.reports.push(fix.report(id, contact, vessel.labelled.clone(), time, frame));
        }
    }

    /// Assigns `fix` to one of the vessel's tracks, and reports it as that track's contact.
    fn add_report(
        &mut self,
        source: usize,
        id: &VesselId,
        fix: GeoFix,
        frame: &Frame,
        inputs: &mut LiveInputs,
    ) {
        let now = self.now;
        let unused_contact = ContactId::Other(self.next_contact_index);
        let is_target = self.target.as_ref() == Some(id);
        let Some(vessel) = self.find_or_add_vessel(source, id) else { return };
        let Some(number) = vessel.associator.assign(&GeoFix { time: UtcTime::ZERO.after(now), ..fix }) else {
            return;
        };
        let new_contact =
            if is_target && vessel.tracks.is_empty() { ContactId::Target } else { unused_contact };
        let earlier = vessel.tracks.get(&number);
        let mut track = LiveTrack {
            contact: earlier.map_or(new_contact, |track| track.contact),
            reports: earlier.map_or(0, |track| track.reports) + 1,
            latest: (fix, now),
        };

        // If the vessel's first position was wrong, this track is the real one. It takes the first track's contact
        // id, and its old id is reported as lost. The target then stays the target, and no false contact remains.
        let mut replaced_contact = None;
        if let Some(first) = vessel.tracks.first_entry()
            && *first.key() != number
            && first.get().reports <= MAX_STRAY_REPORTS
            && track.reports > MAX_STRAY_REPORTS
        {
            replaced_contact = Some(track.contact);
            track.contact = first.remove().contact;
        }
        vessel.tracks.insert(number, track);
        if vessel.tracks.len() > MAX_TRACKS_PER_IDENTITY {
            vessel.tracks.pop_last();
            return;
        }

        let is_twin = vessel.tracks.first_key_value().is_some_and(|(&first, _)| first != number);
        let info = &vessel.labelled;
        let info = if is_twin { info.renamed(format!("{} (twin)", info.name)).into() } else { info.clone() };
        inputs.reports.push(fix.report(id, track.contact, info, now, frame));
        inputs.lost.extend(replaced_contact);
        if track.contact == unused_contact {
            self.next_contact_index += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::tracks::Decoder;
    use crate::formats::tracks::nmea::NmeaDecoder;
    use crate::geometry::LatLon;
    use crate::mission::load_watch;
    use crate::view::directive::KeyOverride;

    const A: u32 = 235_000_001;

    /// The live input of a mission whose target is A. Each call of `receive` advances it by one second.
    struct Fixture {
        ingest: LiveIngest,
        tick: Tick,
    }

    impl Fixture {
        fn new() -> Self {
            let settings = ["live.sources=['udp://']", &format!("target.mmsi={A}"), "station.range_m=400"];
            let mission =
                load_watch(&settings.map(|setting| setting.parse::<KeyOverride>().unwrap()), None).unwrap();
            Self { ingest: LiveIngest::new(&mission.voyage.unwrap()), tick: Tick(0) }
        }

        fn receive(
            &mut self,
            source: usize,
            observations: impl IntoIterator<Item = Observation>,
        ) -> LiveInputs {
            self.tick = self.tick.after(Tick::PER_SECOND);
            let frame = Frame::about(LatLon { lat: 50.0, lon: -4.0 });
            self.ingest.step(
                observations.into_iter().map(|observation| (source, observation)),
                self.tick,
                &frame,
            )
        }

        fn receive_each(&mut self, observations: Vec<Observation>) -> Vec<LiveInputs> {
            observations.into_iter().map(|observation| self.receive(0, [observation])).collect()
        }
    }

    fn quirk(name: &str) -> Vec<Observation> {
        let path = format!("{}/tests/quirks/{name}.nmea", env!("CARGO_MANIFEST_DIR"));
        let mut observations = Vec::new();
        NmeaDecoder::new(Default::default()).decode(&std::fs::read(path).unwrap(), &mut observations);
        observations
    }

    fn own_fix() -> GeoFix {
        quirk("fix-lost")
            .into_iter()
            .find_map(|observation| if let Observation::Own(fix) = observation { Some(fix) } else { None })
            .unwrap()
    }

    fn own_fix_after(seconds: u8) -> GeoFix {
        GeoFix { time: own_fix().time.after(seconds.into()), ..own_fix() }
    }

    /// The northing of each report of the target, in kilometres.
    fn target_northings(name: &str) -> Vec<f64> {
        let reports = Fixture::new().receive_each(quirk(name)).into_iter().flat_map(|inputs| inputs.reports);
        reports
            .filter(|report| report.id == ContactId::Target)
            .map(|report| report.fix.position.y / 1000.0)
            .collect()
    }

    #[test]
    fn the_target_recovers_from_a_wrong_first_fix_and_never_switches_to_a_twin() {
        let northings = target_northings("first-fix-wrong");
        assert!(
            northings[0] < -4000.0 && (northings[northings.len() - 1] - 5.77).abs() < 0.04,
            "{northings:?}"
        );
        let northings = target_northings("duplicate-mmsi");
        assert!(
            northings.len() > 1 && northings.iter().all(|northing| (northing - northings[0]).abs() < 1.0),
            "{northings:?}"
        );
    }

    #[test]
    fn a_fix_is_lost_when_the_receiver_says_so_falls_silent_or_only_repeats_itself() {
        let fix = || Observation::Own(own_fix());
        let has_fix = |inputs: LiveInputs| inputs.own.is_some();
        let mut fixture = Fixture::new();
        assert_eq!(
            [fix(), Observation::OwnFixLost].map(|observation| has_fix(fixture.receive(0, [observation]))),
            [true, false]
        );
        for repeated in [None, Some(fix())] {
            let mut fixture = Fixture::new();
            fixture.receive(0, [fix()]);
            assert_eq!(
                [(); 7].map(|()| has_fix(fixture.receive(0, repeated.clone()))),
                [true, true, true, true, true, false, false]
            );
        }
        fixture.receive(0, [fix()]);
        fixture.ingest.discard_after_stall(4.0);
        assert!(!has_fix(fixture.receive(0, None)));
    }

    #[test]
    fn a_second_source_is_followed_only_when_the_first_has_failed() {
        let first = own_fix();
        let mut fixture = Fixture::new();
        let second = |count| GeoFix { speed: Some(25.0), true_course_deg: Some(0.0), ..own_fix_after(count) };
        fixture.receive(0, [Observation::Own(first)]);
        let is_second = (1..=7)
            .map(|count| fixture.receive(1, [Observation::Own(second(count))]).own.unwrap().speed() > 24.0);
        assert_eq!(Vec::from_iter(is_second), [false, false, false, false, false, true, true]);
    }

    #[test]
    fn two_frozen_sources_do_not_keep_the_fix_alive() {
        let mut fixture = Fixture::new();
        let has_fix = (0..20).map(|turn| {
            fixture.receive(turn % 2, [Observation::Own(own_fix_after(turn as u8 % 2))]).own.is_some()
        });
        assert_eq!(has_fix.filter(|&has_fix| has_fix).count(), 6);
    }

    #[test]
    fn an_outlier_is_ignored_and_a_lasting_jump_is_accepted_only_after_the_fix_is_lost() {
        let start = own_fix().place;
        let mut fixture = Fixture::new();
        let away = LatLon { lat: start.lat + 0.03, ..start };
        let origin = fixture.receive(0, [Observation::Own(own_fix())]).own.unwrap().position;
        let seen = (1..=10).map(|second| {
            let fix =
                GeoFix { place: if matches!(second, 1 | 3) { start } else { away }, ..own_fix_after(second) };
            fixture.receive(0, [Observation::Own(fix)]);
            // The fix is lost in the ticks between two seconds.
            let own = fixture.ingest.own.estimate(fixture.tick.time() + 0.5);
            // `s` is at the start, `a` is away from it, and `-` is no fix.
            own.map_or('-', |own| if own.state.position.distance(origin) > 1000.0 { 'a' } else { 's' })
        });
        assert_eq!(String::from_iter(seen), "sssssss-aa");
    }

    #[test]
    fn a_long_stall_loses_the_contacts_and_a_short_one_does_not() {
        let mut fixture = Fixture::new();
        fixture.receive(0, [Observation::Report(VesselId::Mmsi(A), own_fix())]);
        for (stall, lost) in [(10.0, vec![]), (600.0, vec![ContactId::Target])] {
            fixture.ingest.discard_after_stall(stall);
            assert_eq!(fixture.receive(0, None).lost, lost);
        }
        let inputs = fixture.receive(0, [Observation::Report(VesselId::Mmsi(A), own_fix_after(9))]);
        assert_eq!(inputs.reports[0].id, ContactId::Target);
    }

    #[test]
    fn contacts_beyond_the_limit_are_left_out_but_the_target_never_is() {
        let mut fixture = Fixture::new();
        let crowd = (0..MAX_CONTACTS as u32 + 50).map(|count| 300_000_000 + count).chain([A]);
        let inputs =
            fixture.receive(0, crowd.map(|mmsi| Observation::Report(VesselId::Mmsi(mmsi), own_fix())));
        assert_eq!(
            (inputs.reports.len(), inputs.reports[MAX_CONTACTS].id),
            (MAX_CONTACTS + 1, ContactId::Target)
        );
        assert!(fixture.ingest.is_full);
    }
}
