//! From what the sources say to the engine's inputs. Each thing is dated by the tick in which it arrives.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::own_ship::LiveOwnShip;
use crate::autonomy::tracking::SHOWN_FOR;
use crate::formats::tracks::{GeoFix, Observation, TrackAssociator, UtcTime, VesselId};
use crate::geometry::{Frame, Seconds};
use crate::mission::{MAX_CONTACTS, Voyage};
use crate::tick::Tick;
use crate::vessel::{ContactId, DynamicState, Report, VesselInfo};

/// Live contacts are numbered from here, clear of a mission's own.
const FIRST_LIVE: usize = 100_000;
/// After a hold-up, what the system has queued is passed over for this long.
const DISTRUST_LASTS: Seconds = 1.0;
/// After a longer hold-up, ships are too far from where they were heard to be shown there.
const CONTACTS_OUTLAST: Seconds = 60.0;
/// A track of so few reports gives way to a longer one with the same identity.
const FEW_REPORTS: u32 = 2;
const MOST_STRANDS: usize = 16;

/// What comes from outside the simulation in one tick.
#[derive(Debug, Default)]
pub struct LiveInputs {
    pub own: Option<DynamicState>,
    pub is_own_motion_known: bool,
    pub reports: Vec<Report>,
    pub lost: Vec<ContactId>,
}

/// Whether a report with `id` came from a source.
pub fn is_live(id: ContactId, voyage: &Voyage) -> bool {
    match id {
        ContactId::Target => voyage.target_mmsi.is_some(),
        ContactId::Other(number) => number >= FIRST_LIVE,
    }
}

pub struct LiveIngest {
    own: LiveOwnShip,
    own_mmsi: Option<u32>,
    target: Option<VesselId>,
    /// Radars number their targets alike, so theirs are known by source too.
    vessels: BTreeMap<(VesselId, usize), HeardVessel>,
    next_number: usize,
    /// Some vessels are not being tracked.
    pub is_full: bool,
    now: Seconds,
    distrusted_until: Seconds,
    /// Those that a hold-up has lost, until the next tick.
    outdated: Vec<ContactId>,
}

#[derive(Default)]
struct HeardVessel {
    particulars: VesselInfo,
    /// The same, with a name to show.
    labelled: Arc<VesselInfo>,
    sieve: TrackAssociator,
    /// By the sieve's number: each track's contact, and how many reports it has had.
    strands: BTreeMap<usize, (ContactId, u32)>,
    heard_at: Seconds,
}

impl LiveIngest {
    pub fn new(voyage: &Voyage) -> Self {
        Self {
            own: LiveOwnShip::default(),
            own_mmsi: voyage.own_mmsi,
            target: voyage.target_mmsi.map(VesselId::Mmsi),
            vessels: BTreeMap::new(),
            next_number: FIRST_LIVE,
            is_full: false,
            now: 0.0,
            distrusted_until: 0.0,
            outdated: Vec::new(),
        }
    }

    /// The mission has been held up, so the last fix is old and so is whatever has waited.
    pub fn distrust(&mut self, held_up: Seconds) {
        self.own.lose_all();
        self.distrusted_until = self.now + DISTRUST_LASTS;
        for vessel in self.vessels.values_mut().filter(|_| held_up > CONTACTS_OUTLAST) {
            vessel.sieve = TrackAssociator::default();
            self.outdated
                .extend(std::mem::take(&mut vessel.strands).into_values().map(|(contact, _)| contact));
        }
    }

    pub fn take(
        &mut self,
        news: impl Iterator<Item = (usize, Observation)>,
        tick: Tick,
        frame: &Frame,
    ) -> LiveInputs {
        self.now = tick.time();
        if tick.0.is_multiple_of(60 * Tick::PER_SECOND) {
            self.vessels.retain(|(id, _), vessel| {
                self.now - vessel.heard_at < SHOWN_FOR || self.target.as_ref() == Some(id)
            });
            self.is_full = self.vessels.len() >= MAX_CONTACTS;
        }
        let mut heard = LiveInputs { lost: std::mem::take(&mut self.outdated), ..LiveInputs::default() };
        let is_trusted = self.now >= self.distrusted_until;
        for (source, observation) in news.filter(|_| is_trusted) {
            self.observe(source, observation, frame, &mut heard);
        }
        let (own, is_known) = self.own.at(self.now).unzip();
        LiveInputs { own, is_own_motion_known: is_known == Some(true), ..heard }
    }

    fn observe(&mut self, source: usize, observation: Observation, frame: &Frame, heard: &mut LiveInputs) {
        match observation {
            Observation::Own(fix) => self.own.take(source, &fix, false, self.now, frame),
            Observation::OwnAmended(fix) => self.own.take(source, &fix, true, self.now, frame),
            Observation::OwnFixLost => self.own.lose(source),
            Observation::OwnMmsi(mmsi) => {
                self.own_mmsi = Some(mmsi);
                self.forget(source, VesselId::Mmsi(mmsi), heard);
            }
            Observation::Lost(id, _) => self.forget(source, id, heard),
            Observation::Info(id, news) => {
                if let Some(vessel) = self.vessel(source, &id) {
                    vessel.particulars.update(news);
                    vessel.labelled = id.labelled(&vessel.particulars).into();
                }
            }
            Observation::Report(id, fix) => _ = self.report(source, &id, fix, frame, heard),
            Observation::OwnEcho(..) | Observation::Clock { .. } => {}
        }
    }

    fn forget(&mut self, source: usize, id: VesselId, heard: &mut LiveInputs) {
        let strands = self
            .vessels
            .remove(&key(source, &id))
            .into_iter()
            .flat_map(|vessel| vessel.strands.into_values());
        heard.lost.extend(strands.map(|(contact, _)| contact));
    }

    /// `None` for own ship, and for one too many.
    fn vessel(&mut self, source: usize, id: &VesselId) -> Option<&mut HeardVessel> {
        let (key, is_own) = (key(source, id), id.mmsi().is_some() && id.mmsi() == self.own_mmsi);
        let has_room = self.vessels.len() < MAX_CONTACTS
            || self.vessels.contains_key(&key)
            || self.target.as_ref() == Some(id);
        self.is_full |= !has_room;
        if is_own || !has_room {
            return None;
        }
        let unnamed =
            || HeardVessel { labelled: id.labelled(&VesselInfo::default()).into(), ..HeardVessel::default() };
        let vessel = self.vessels.entry(key).or_insert_with(unnamed);
        vessel.heard_at = self.now;
        Some(vessel)
    }

    fn report(
        &mut self,
        source: usize,
        id: &VesselId,
        fix: GeoFix,
        frame: &Frame,
        heard: &mut LiveInputs,
    ) -> Option<()> {
        let (now, fresh, is_target) =
            (self.now, ContactId::Other(self.next_number), self.target.as_ref() == Some(id));
        let vessel = self.vessel(source, id)?;
        let strand = vessel.sieve.place(&GeoFix { time: UtcTime::ZERO.after(now), ..fix })?;
        let is_first = vessel.strands.is_empty();
        let (contact, reports) = vessel
            .strands
            .entry(strand)
            .or_insert((if is_target && is_first { ContactId::Target } else { fresh }, 0));
        *reports += 1;
        let (mut contact, reports) = (*contact, *reports);
        // A first position that was wrong must not keep her identity from her, nor be left as a ghost.
        let stray = vessel
            .strands
            .first_entry()
            .filter(|first| *first.key() != strand && first.get().1 <= FEW_REPORTS && reports > FEW_REPORTS);
        let replaced = stray.map(|stray| std::mem::replace(&mut contact, stray.remove().0));
        vessel.strands.insert(strand, (contact, reports));
        if vessel.strands.len() > MOST_STRANDS {
            vessel.strands.pop_last();
            return None;
        }
        let is_twin = vessel.strands.first_key_value().is_some_and(|(&first, _)| first != strand);
        let info = &vessel.labelled;
        let info = if is_twin { info.renamed(format!("{} (twin)", info.name)).into() } else { info.clone() };
        heard.reports.push(fix.report(id, contact, info, now, frame));
        heard.lost.extend(replaced);
        self.next_number += usize::from(contact == fresh);
        Some(())
    }
}

fn key(source: usize, id: &VesselId) -> (VesselId, usize) {
    (id.clone(), if matches!(id, VesselId::Radar(_)) { source } else { 0 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::tracks::nmea::Decoder;
    use crate::geometry::LatLon;
    use crate::mission::load_watch;
    use crate::view::directive::Override;

    const A: u32 = 235_000_001;

    /// A mission whose target is A, and which hears something each second.
    struct Listener {
        hearing: LiveIngest,
        tick: Tick,
    }

    impl Listener {
        fn new() -> Self {
            let settings = ["live.sources=['udp://']", &format!("target.mmsi={A}"), "station.range_m=400"];
            let mission =
                load_watch(&settings.map(|setting| setting.parse::<Override>().unwrap()), None).unwrap();
            Self { hearing: LiveIngest::new(&mission.voyage.unwrap()), tick: Tick(0) }
        }

        fn hear(&mut self, source: usize, news: impl IntoIterator<Item = Observation>) -> LiveInputs {
            self.tick = self.tick.after(Tick::PER_SECOND);
            let frame = Frame::about(LatLon { lat: 50.0, lon: -4.0 });
            self.hearing.take(news.into_iter().map(|news| (source, news)), self.tick, &frame)
        }

        fn hear_each(&mut self, news: Vec<Observation>) -> Vec<LiveInputs> {
            news.into_iter().map(|news| self.hear(0, [news])).collect()
        }
    }

    fn quirk(name: &str) -> Vec<Observation> {
        let (path, mut news) =
            (format!("{}/tests/quirks/{name}.nmea", env!("CARGO_MANIFEST_DIR")), Vec::new());
        Decoder::new(Default::default())
            .feed(&std::fs::read(path).unwrap(), |observation| news.push(observation));
        news
    }

    fn own_fix() -> GeoFix {
        quirk("fix-lost")
            .into_iter()
            .find_map(|news| if let Observation::Own(fix) = news { Some(fix) } else { None })
            .unwrap()
    }

    fn later(seconds: u8) -> GeoFix {
        GeoFix { time: own_fix().time.after(seconds.into()), ..own_fix() }
    }

    /// How far north each report of the target's is, in kilometres.
    fn target_northings(name: &str) -> Vec<f64> {
        let reports = Listener::new().hear_each(quirk(name)).into_iter().flat_map(|heard| heard.reports);
        reports
            .filter(|report| report.id == ContactId::Target)
            .map(|report| report.fix.position.y / 1000.0)
            .collect()
    }

    #[test]
    fn the_target_recovers_from_a_wrong_first_fix_and_never_switches_to_her_twin() {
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
        let has_fix = |heard: LiveInputs| heard.own.is_some();
        let mut listener = Listener::new();
        assert_eq!(
            [fix(), Observation::OwnFixLost].map(|news| has_fix(listener.hear(0, [news]))),
            [true, false]
        );
        for repeated in [None, Some(fix())] {
            let mut listener = Listener::new();
            listener.hear(0, [fix()]);
            assert_eq!(
                [(); 7].map(|()| has_fix(listener.hear(0, repeated.clone()))),
                [true, true, true, true, true, false, false]
            );
        }
        listener.hear(0, [fix()]);
        listener.hearing.distrust(4.0);
        assert!(!has_fix(listener.hear(0, None)));
    }

    #[test]
    fn a_second_source_is_followed_only_when_the_first_has_failed() {
        let (first, mut listener) = (own_fix(), Listener::new());
        let second = |count| GeoFix { speed: Some(25.0), true_course_deg: Some(0.0), ..later(count) };
        listener.hear(0, [Observation::Own(first)]);
        let is_second = (1..=7)
            .map(|count| listener.hear(1, [Observation::Own(second(count))]).own.unwrap().speed() > 24.0);
        assert_eq!(Vec::from_iter(is_second), [false, false, false, false, false, true, true]);
    }

    #[test]
    fn two_frozen_sources_do_not_keep_each_other_s_fix_alive() {
        let mut listener = Listener::new();
        let has_fix = (0..20)
            .map(|turn| listener.hear(turn % 2, [Observation::Own(later(turn as u8 % 2))]).own.is_some());
        assert_eq!(has_fix.filter(|&has_fix| has_fix).count(), 6);
    }

    #[test]
    fn a_wild_fix_is_passed_over_and_a_lasting_jump_is_believed_only_after_the_fix_is_lost() {
        let (start, mut listener) = (own_fix().place, Listener::new());
        let away = LatLon { lat: start.lat + 0.03, ..start };
        let origin = listener.hear(0, [Observation::Own(own_fix())]).own.unwrap().position;
        let seen = (1..=10).map(|second| {
            let fix = GeoFix { place: if matches!(second, 1 | 3) { start } else { away }, ..later(second) };
            listener.hear(0, [Observation::Own(fix)]);
            // The fix is lost in the ticks between two seconds.
            let own = listener.hearing.own.at(listener.tick.time() + 0.5);
            own.map_or('-', |(own, _)| if own.position.distance(origin) > 1000.0 { 'a' } else { 's' })
        });
        assert_eq!(String::from_iter(seen), "sssssss-aa");
    }

    #[test]
    fn a_long_hold_up_loses_the_contacts_and_a_short_one_does_not() {
        let mut listener = Listener::new();
        listener.hear(0, [Observation::Report(VesselId::Mmsi(A), own_fix())]);
        for (held_up, lost) in [(10.0, vec![]), (600.0, vec![ContactId::Target])] {
            listener.hearing.distrust(held_up);
            assert_eq!(listener.hear(0, None).lost, lost);
        }
        let heard = listener.hear(0, [Observation::Report(VesselId::Mmsi(A), later(9))]);
        assert_eq!(heard.reports[0].id, ContactId::Target);
    }

    #[test]
    fn contacts_beyond_the_limit_are_left_out_but_the_target_never_is() {
        let mut listener = Listener::new();
        let crowd = (0..MAX_CONTACTS as u32 + 50).map(|count| 300_000_000 + count).chain([A]);
        let heard = listener.hear(0, crowd.map(|mmsi| Observation::Report(VesselId::Mmsi(mmsi), own_fix())));
        assert_eq!(
            (heard.reports.len(), heard.reports[MAX_CONTACTS].id),
            (MAX_CONTACTS + 1, ContactId::Target)
        );
        assert!(listener.hearing.is_full);
    }
}
