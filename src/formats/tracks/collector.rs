//! Counts every observation, and keeps those that pass the filter.

use std::collections::{HashMap, VecDeque};

use super::fix::Packed;
use super::sieve::{is_reachable, untangle};
use super::{
    GeoFix, Observation, Route, TimeBasis, Track, TrackError, TrackFilter, TrackSummary, Tracks, UtcTime,
    VesselId, VesselSummary, VesselTrack,
};
use crate::geometry::{KNOT, Seconds};
use crate::vessel::VesselInfo;

/// 240 MB of fixes, which a vessel's small computer can still hold.
pub const MAX_FIXES: usize = 10_000_000;
/// More than the whole world's AIS has in a day.
pub const MAX_VESSELS: usize = 300_000;
/// Fixes that wait for the log's first date, to be held against the time window.
const MAX_UNDATED: usize = 100_000;

/// All that is known under one identity.
#[derive(Debug, Default)]
struct Entry {
    particulars: VesselInfo,
    has_reported: bool,
    sightings: Option<VesselSummary>,
    /// Whether a report has lain too far from her latest.
    has_jumped: bool,
    heap: Track,
    losses: Vec<UtcTime>,
}

#[derive(Debug, Default)]
pub struct Collector {
    pub summary: TrackSummary,
    filter: TrackFilter,
    keeps_fixes: bool,
    /// The fixes and other items that are held.
    held: usize,
    entries: Vec<(VesselId, Entry)>,
    index: HashMap<VesselId, usize>,
    own: Track,
    last_own: Option<GeoFix>,
    own_has_jumped: bool,
    /// With the index of the entry, or `None` for own ship.
    undated: VecDeque<(Option<usize>, GeoFix)>,
    fix_losses: Vec<UtcTime>,
    over_limit: u64,
}

impl Collector {
    pub fn new(filter: &TrackFilter, keeps_fixes: bool) -> Self {
        Self { filter: filter.clone(), keeps_fixes, ..Self::default() }
    }

    /// Counts something that a reader holds against the same limit as the fixes.
    pub fn reserve(&mut self, items: usize) {
        self.held += items;
    }

    pub fn check_room(&self) -> Result<(), TrackError> {
        if self.held > MAX_FIXES { Err(TrackError::TooManyFixes) } else { Ok(()) }
    }

    pub fn take(&mut self, observation: Observation) {
        match observation {
            Observation::Own(fix) => {
                self.summary.own.add(Some(fix.time), fix.place);
                self.own_has_jumped |=
                    self.last_own.replace(fix).is_some_and(|last| !is_reachable(&last, &fix));
                self.keep(None, fix);
            }
            Observation::OwnAmended(fix) => {
                // The sentence that first tells the time may amend a fix whose time was estimated.
                self.summary.own.times.get_or_insert([fix.time; 2]);
                if let Some(last) = self.own.0.last_mut().filter(|last| last.time == fix.time) {
                    *last = Packed::new(&fix);
                }
            }
            Observation::OwnFixLost => {
                self.held += usize::from(self.keeps_fixes);
                self.fix_losses.push(self.last_own.map_or(UtcTime::ZERO, |last| last.time));
            }
            Observation::OwnMmsi(mmsi) => self.summary.own_mmsi = Some(mmsi),
            Observation::OwnEcho(mmsi, fix) => _ = self.count(&VesselId::Mmsi(mmsi), &fix),
            Observation::Report(id, fix) => {
                if let Some(index) = self.count(&id, &fix).filter(|_| self.wants(&id)) {
                    self.keep(Some(index), fix);
                }
            }
            Observation::Info(id, news) => {
                if let Some(index) = self.index_of(&id) {
                    self.entries[index].1.particulars.update(news);
                }
            }
            Observation::Lost(id, time) => {
                if let Some(index) = self.index_of(&id).filter(|_| self.keeps_fixes) {
                    self.held += 1;
                    self.entries[index].1.losses.push(time);
                }
            }
            Observation::Clock { basis, shift } => self.reset_clock(basis, shift),
        }
    }

    /// Whether a reader need trouble to find this vessel's particulars.
    pub fn lacks_particulars(&self, id: &VesselId) -> bool {
        let known = || self.index.get(id).map(|&index| &self.entries[index].1.particulars);
        self.wants(id) && known().is_none_or(|known| known.name.is_empty() || known.length.is_none())
    }

    /// Takes own ship's positions, for which the file has no times.
    pub fn take_untimed(&mut self, route: &Route) {
        self.held -= route.points.len();
        route.sailed().for_each(|fix| self.take(Observation::Own(fix)));
        let knots = route.speed() / KNOT;
        self.summary.warnings.push(format!("it has no times, so own ship is taken to make {knots:.0} kn"));
    }

    /// Gives own ship a track that is not among the file's counts.
    pub fn suppose_own(&mut self, fixes: impl Iterator<Item = GeoFix>) {
        fixes.for_each(|fix| self.keep(None, fix));
    }

    fn wants(&self, id: &VesselId) -> bool {
        self.filter.vessel.as_ref().is_none_or(|wanted| wanted == id)
    }

    fn index_of(&mut self, id: &VesselId) -> Option<usize> {
        if let Some(&index) = self.index.get(id) {
            return Some(index);
        } else if self.entries.len() == MAX_VESSELS {
            self.over_limit += 1;
            return None;
        }
        self.index.insert(id.clone(), self.entries.len());
        self.entries.push((id.clone(), Entry::default()));
        Some(self.entries.len() - 1)
    }

    fn count(&mut self, id: &VesselId, fix: &GeoFix) -> Option<usize> {
        let is_radar = matches!(id, VesselId::Radar(_));
        let extent = if is_radar { &mut self.summary.radar } else { &mut self.summary.reports };
        extent.add(Some(fix.time), fix.place);
        let index = self.index_of(id)?;
        if !std::mem::replace(&mut self.entries[index].1.has_reported, true) {
            *if is_radar { &mut self.summary.radar_targets } else { &mut self.summary.vessels } += 1;
        }
        Some(index)
    }

    fn keep(&mut self, index: Option<usize>, fix: GeoFix) {
        if self.filter.has_window() && self.summary.basis != TimeBasis::Dated {
            if self.undated.len() == MAX_UNDATED {
                self.undated.pop_front();
            }
            return self.undated.push_back((index, fix));
        } else if !self.filter.keeps(&fix) {
            return;
        }
        let mut heap = &mut self.own;
        if let Some(index) = index {
            let (id, entry) = &mut self.entries[index];
            let sightings = entry.sightings.get_or_insert_with(|| VesselSummary::before(id.clone(), fix));
            entry.has_jumped = entry.has_jumped || !is_reachable(&sightings.last, &fix);
            sightings.add(fix);
            heap = &mut entry.heap;
        }
        if self.keeps_fixes {
            self.held += 1;
            heap.0.push(Packed::new(&fix));
        }
    }

    fn reset_clock(&mut self, basis: TimeBasis, shift: Seconds) {
        let were_estimated = std::mem::replace(&mut self.summary.basis, basis) == TimeBasis::Estimated;
        for extent in [&mut self.summary.reports, &mut self.summary.radar, &mut self.summary.own] {
            // An estimate is not given out as the file's first time.
            extent.times =
                extent.times.filter(|_| !were_estimated).map(|ends| ends.map(|end| end.after(shift)));
        }
        self.own.shift(shift);
        self.fix_losses.iter_mut().for_each(|time| *time = time.after(shift));
        self.last_own = None;
        for (_, entry) in &mut self.entries {
            entry.heap.shift(shift);
            let ends =
                entry.sightings.iter_mut().flat_map(|seen| [&mut seen.first.time, &mut seen.last.time]);
            ends.chain(&mut entry.losses).for_each(|time| *time = time.after(shift));
        }
        for (index, fix) in std::mem::take(&mut self.undated) {
            self.keep(index, GeoFix { time: fix.time.after(shift), ..fix });
        }
    }

    pub fn finish(mut self) -> Result<Tracks, TrackError> {
        self.check_room()?;
        if !self.undated.is_empty() {
            return Err(TrackError::NoDates);
        }
        self.entries.sort_by(|a, b| a.0.cmp(&b.0));
        self.warn();
        let own_id = self.summary.own_mmsi.map_or(VesselId::own(), VesselId::Mmsi);
        self.fix_losses.sort();
        let (track, losses) = (own_track(self.own), self.fix_losses);
        let mut own = VesselTrack { id: own_id, info: VesselInfo::default(), track, losses };
        let mut vessels = Vec::new();
        for (id, Entry { particulars, sightings, heap, mut losses, .. }) in self.entries {
            if id == own.id {
                own.info = particulars;
                continue;
            }
            losses.sort();
            let tracks = untangle(heap, &losses).into_iter();
            vessels.extend(tracks.map(|track| VesselTrack {
                id: id.clone(),
                info: particulars.clone(),
                losses: Vec::from_iter(
                    track.0.last().and_then(|last| losses.iter().copied().find(|&loss| loss >= last.time)),
                ),
                track,
            }));
            if let Some(mut sightings) = sightings {
                sightings.info = particulars;
                self.summary.kept.push(sightings);
            }
        }
        Ok(Tracks { summary: self.summary, own: own.track.first().map(|_| own), vessels })
    }

    fn warn(&mut self) {
        let warnings = &mut self.summary.warnings;
        let is_doubtful =
            |(id, entry): &&(VesselId, Entry)| entry.has_jumped && !matches!(id, VesselId::Radar(_));
        let mut jumpers = self.entries.iter().filter(is_doubtful);
        if let Some((id, _)) = jumpers.next() {
            let others = match jumpers.count() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            warnings.push(format!(
                "positions of {id}{others} jump further than a ship can sail; stray ones are left out, and two \
                 ships with one identity are kept apart"
            ));
        }
        if self.own_has_jumped {
            warnings
                .push("own ship's positions jump further than she can sail; stray ones are left out".into());
        }
        if !self.fix_losses.is_empty() {
            warnings.push(format!("times that own ship lost her fix: {}", self.fix_losses.len()));
        }
        if self.over_limit > 0 {
            let count = self.over_limit;
            warnings
                .push(format!("only the first {MAX_VESSELS} vessels are read; reports left out: {count}"));
        }
    }
}

/// There is only one own ship, so whatever is not stray is hers.
fn own_track(heap: Track) -> Track {
    let mut fixes: Vec<_> = untangle(heap, &[]).into_iter().flat_map(|track| track.0).collect();
    fixes.sort_by_key(|fix| fix.time);
    fixes.dedup_by_key(|fix| fix.time);
    Track(fixes)
}
