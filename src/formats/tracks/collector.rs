//! Builds the tracks and the summary of a file. It counts every observation, and keeps those that pass the filter.

use std::collections::{HashMap, VecDeque};

use super::associator::{is_reachable, split_into_tracks};
use super::decoder::ObservationSink;
use super::fix::PackedFix;
use super::{
    GeoFix, GeoTrack, Observation, TimeBasis, TrackError, TrackFilter, TrackSummary, UtcTime, VesselId,
    VesselSummary, VesselTrack,
};
use crate::geometry::Seconds;
use crate::vessel::VesselInfo;

/// This many fixes take 240 MB, which a vessel's small computer can still hold.
pub const MAX_FIXES: usize = 10_000_000;
/// This is more vessels than AIS reports in one day worldwide.
pub const MAX_VESSELS: usize = 300_000;
/// The most fixes that can wait for the log's first date, which is needed to apply a time window to them.
const MAX_UNDATED_FIXES: usize = 100_000;

/// The summary of a track file, and the tracks that passed the filter.
#[derive(Debug, Clone)]
pub struct LoadedTracks {
    pub summary: TrackSummary,
    pub own: Option<VesselTrack>,
    /// The other vessels, sorted by identity. Of tracks that share an identity, the one with most fixes is first.
    pub vessels: Vec<VesselTrack>,
}

/// Everything collected for one vessel identity.
#[derive(Debug, Default)]
struct VesselEntry {
    info: VesselInfo,
    has_reported: bool,
    /// `None` until a report has passed the filter.
    summary: Option<VesselSummary>,
    /// Whether any report was too far from the latest one for a single vessel to have made both.
    has_jumped: bool,
    /// The fixes in file order, not yet sorted or split into tracks.
    fixes: Vec<PackedFix>,
    /// The times at which the radar lost this target.
    loss_times: Vec<UtcTime>,
}

/// The [`ObservationSink`] for a file. It turns observations into [`LoadedTracks`].
#[derive(Debug, Default)]
pub struct TrackCollector {
    pub summary: TrackSummary,
    filter: TrackFilter,
    /// False if only the summary is needed.
    keeps_fixes: bool,
    /// The number of fixes and other items that count against [`MAX_FIXES`].
    stored_items: usize,
    entries: Vec<(VesselId, VesselEntry)>,
    entry_indices: HashMap<VesselId, usize>,
    /// Own ship's fixes in file order.
    own_fixes: Vec<PackedFix>,
    last_own: Option<GeoFix>,
    own_has_jumped: bool,
    /// The fixes that wait for the log's first date, each with the index of its entry, or `None` for own ship.
    undated: VecDeque<(Option<usize>, GeoFix)>,
    /// For each time that own ship lost its fix, the time of the last good fix.
    own_loss_times: Vec<UtcTime>,
    /// The number of observations that were dropped because of [`MAX_VESSELS`].
    dropped_observations: u64,
}

impl ObservationSink for TrackCollector {
    fn observe(&mut self, observation: Observation) {
        match observation {
            Observation::Own(fix) => {
                self.summary.own.add(Some(fix.time), fix.place);
                self.own_has_jumped |=
                    self.last_own.replace(fix).is_some_and(|last| !is_reachable(&last, &fix));
                self.keep(None, fix);
            }
            Observation::OwnAmended(fix) => {
                // The first sentence with a time may amend a fix whose time was estimated.
                self.summary.own.times.get_or_insert([fix.time; 2]);
                if let Some(last) = self.own_fixes.last_mut().filter(|last| last.time == fix.time) {
                    *last = PackedFix::new(&fix);
                }
            }
            Observation::OwnFixLost => {
                self.stored_items += usize::from(self.keeps_fixes);
                self.own_loss_times.push(self.last_own.map_or(UtcTime::ZERO, |last| last.time));
            }
            Observation::OwnMmsi(mmsi) => self.summary.own_mmsi = Some(mmsi),
            Observation::OwnEcho(mmsi, fix) => {
                self.count_report(&VesselId::Mmsi(mmsi), &fix);
            }
            Observation::Report(id, fix) => {
                if let Some(index) = self.count_report(&id, &fix)
                    && self.is_selected(&id)
                {
                    self.keep(Some(index), fix);
                }
            }
            Observation::Info(id, info) => {
                if let Some(index) = self.find_or_add_entry(&id) {
                    self.entries[index].1.info.update(info);
                }
            }
            Observation::Lost(id, time) => {
                if let Some(index) = self.find_or_add_entry(&id)
                    && self.keeps_fixes
                {
                    self.stored_items += 1;
                    self.entries[index].1.loss_times.push(time);
                }
            }
            Observation::ClockChanged { basis, shift } => self.change_clock(basis, shift),
        }
    }

    /// True for a selected vessel until both its name and its length are known.
    fn needs_info(&self, id: &VesselId) -> bool {
        let known = || self.entry_indices.get(id).map(|&index| &self.entries[index].1.info);
        self.is_selected(id) && known().is_none_or(|info| info.name.is_empty() || info.length.is_none())
    }
}

impl TrackCollector {
    pub fn new(filter: &TrackFilter, keeps_fixes: bool) -> Self {
        Self { filter: filter.clone(), keeps_fixes, ..Self::default() }
    }

    /// Counts items that are stored elsewhere, such as route points, against [`MAX_FIXES`].
    pub fn reserve(&mut self, items: usize) {
        self.stored_items += items;
    }

    /// Undoes [`Self::reserve`].
    pub fn release(&mut self, items: usize) {
        self.stored_items -= items;
    }

    /// Fails if the stored items and the positions that a decoder has `buffered` exceed [`MAX_FIXES`].
    pub fn check_limit(&self, buffered: usize) -> Result<(), TrackError> {
        if self.stored_items + buffered > MAX_FIXES {
            return Err(TrackError::TooManyFixes { limit: MAX_FIXES });
        }
        Ok(())
    }

    /// Adds fixes of own ship that are not in the file, and so are not counted in its summary.
    pub fn add_synthetic_own_fixes(&mut self, fixes: impl Iterator<Item = GeoFix>) {
        for fix in fixes {
            self.keep(None, fix);
        }
    }

    fn is_selected(&self, id: &VesselId) -> bool {
        self.filter.vessel.as_ref().is_none_or(|selected| selected == id)
    }

    /// Returns the index of the vessel's entry, or `None` if a new entry would exceed [`MAX_VESSELS`].
    fn find_or_add_entry(&mut self, id: &VesselId) -> Option<usize> {
        if let Some(&index) = self.entry_indices.get(id) {
            return Some(index);
        } else if self.entries.len() == MAX_VESSELS {
            self.dropped_observations += 1;
            return None;
        }
        self.entry_indices.insert(id.clone(), self.entries.len());
        self.entries.push((id.clone(), VesselEntry::default()));
        Some(self.entries.len() - 1)
    }

    /// Counts a report in the summary, and returns the index of the vessel's entry.
    fn count_report(&mut self, id: &VesselId, fix: &GeoFix) -> Option<usize> {
        let is_radar = matches!(id, VesselId::Radar(_));
        let extent = if is_radar { &mut self.summary.radar } else { &mut self.summary.reports };
        extent.add(Some(fix.time), fix.place);
        let index = self.find_or_add_entry(id)?;
        let entry = &mut self.entries[index].1;
        if !entry.has_reported {
            entry.has_reported = true;
            let count =
                if is_radar { &mut self.summary.radar_target_count } else { &mut self.summary.vessel_count };
            *count += 1;
        }
        Some(index)
    }

    /// Stores `fix` if it passes the filter. `index` is that of the vessel's entry, or `None` for own ship.
    fn keep(&mut self, index: Option<usize>, fix: GeoFix) {
        if self.filter.has_time_window() && self.summary.time_basis != TimeBasis::Dated {
            if self.undated.len() == MAX_UNDATED_FIXES {
                self.undated.pop_front();
            }
            self.undated.push_back((index, fix));
            return;
        }
        if !self.filter.keeps(&fix) {
            return;
        }
        let mut fixes = &mut self.own_fixes;
        if let Some(index) = index {
            let (id, entry) = &mut self.entries[index];
            let summary = entry.summary.get_or_insert_with(|| VesselSummary::starting_at(id.clone(), fix));
            entry.has_jumped = entry.has_jumped || !is_reachable(&summary.last, &fix);
            summary.add(fix);
            fixes = &mut entry.fixes;
        }
        if self.keeps_fixes {
            self.stored_items += 1;
            fixes.push(PackedFix::new(&fix));
        }
    }

    /// Adds `shift` to every stored time, and filters the fixes that were waiting for a date.
    fn change_clock(&mut self, basis: TimeBasis, shift: Seconds) {
        let were_estimated = std::mem::replace(&mut self.summary.time_basis, basis) == TimeBasis::Estimated;
        for extent in [&mut self.summary.reports, &mut self.summary.radar, &mut self.summary.own] {
            // An estimated time must not be shown as the file's first time.
            extent.times =
                extent.times.filter(|_| !were_estimated).map(|ends| ends.map(|end| end.after(shift)));
        }
        shift_times(&mut self.own_fixes, &mut self.own_loss_times, shift);
        self.last_own = None;
        for (_, entry) in &mut self.entries {
            shift_times(&mut entry.fixes, &mut entry.loss_times, shift);
            if let Some(summary) = &mut entry.summary {
                summary.first.time = summary.first.time.after(shift);
                summary.last.time = summary.last.time.after(shift);
            }
        }
        for (index, fix) in std::mem::take(&mut self.undated) {
            self.keep(index, GeoFix { time: fix.time.after(shift), ..fix });
        }
    }

    /// Sorts the stored fixes into tracks.
    pub fn finish(mut self) -> Result<LoadedTracks, TrackError> {
        self.check_limit(0)?;
        if !self.undated.is_empty() {
            return Err(TrackError::NoDates);
        }
        self.entries.sort_by(|a, b| a.0.cmp(&b.0));
        self.add_warnings();
        self.own_loss_times.sort();
        let mut own = VesselTrack {
            id: self.summary.own_mmsi.map_or(VesselId::own(), VesselId::Mmsi),
            info: VesselInfo::default(),
            track: own_track(self.own_fixes),
            loss_times: self.own_loss_times,
        };
        let mut vessels = Vec::new();
        for (id, VesselEntry { info, summary, fixes, mut loss_times, .. }) in self.entries {
            if id == own.id {
                own.info = info;
                continue;
            }
            loss_times.sort();
            for track in split_into_tracks(fixes, &loss_times) {
                let lost_at = track
                    .0
                    .last()
                    .and_then(|last| loss_times.iter().copied().find(|&loss| loss >= last.time));
                vessels.push(VesselTrack {
                    id: id.clone(),
                    info: info.clone(),
                    loss_times: Vec::from_iter(lost_at),
                    track,
                });
            }
            if let Some(mut summary) = summary {
                summary.info = info;
                self.summary.kept_vessels.push(summary);
            }
        }
        Ok(LoadedTracks { summary: self.summary, own: own.track.first().map(|_| own), vessels })
    }

    fn add_warnings(&mut self) {
        let warnings = &mut self.summary.warnings;
        // A radar reuses its target numbers, so a jump there is normal.
        let mut jumped =
            self.entries.iter().filter(|(id, entry)| entry.has_jumped && !matches!(id, VesselId::Radar(_)));
        if let Some((id, _)) = jumped.next() {
            let others = match jumped.count() {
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
        if !self.own_loss_times.is_empty() {
            warnings.push(format!("times that own ship lost her fix: {}", self.own_loss_times.len()));
        }
        if self.dropped_observations > 0 {
            let count = self.dropped_observations;
            warnings
                .push(format!("only the first {MAX_VESSELS} vessels are read; reports left out: {count}"));
        }
    }
}

fn shift_times(fixes: &mut [PackedFix], loss_times: &mut [UtcTime], shift: Seconds) {
    for time in fixes.iter_mut().map(|fix| &mut fix.time).chain(loss_times) {
        *time = time.after(shift);
    }
}

/// Drops stray fixes and merges the rest into one track, because there is only one own ship.
fn own_track(fixes: Vec<PackedFix>) -> GeoTrack {
    let mut fixes: Vec<_> = split_into_tracks(fixes, &[]).into_iter().flat_map(|track| track.0).collect();
    fixes.sort_by_key(|fix| fix.time);
    fixes.dedup_by_key(|fix| fix.time);
    GeoTrack(fixes)
}
