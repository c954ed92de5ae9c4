//! Assigns the reports of one vessel identity to tracks that a real ship could have sailed.

use super::fix::{PackedFix, rough_distance};
use super::{GeoFix, GeoTrack, UtcTime};
use crate::geometry::{KNOT, MetresPerSecond, Seconds};

/// The speed that any vessel is assumed to be capable of. The few faster vessels report their speed.
const ASSUMED_MAX_SPEED: MetresPerSecond = 60.0 * KNOT;
/// The allowed error in a report's time. Reports are relayed late, and some files give times only to the minute.
const TIME_TOLERANCE: Seconds = 60.0;
/// Up to this age, dead reckoning from an exact report is better than a new long-range report.
const PREFER_EXACT_FOR: Seconds = 180.0;
const MAX_OPEN_TRACKS: usize = 16;
/// A track with no more fixes than this, far from a longer track, is a position error and not a second ship.
const MAX_STRAY_FIXES: usize = 2;

/// Whether one vessel could have made both fixes.
pub fn is_reachable(from: &GeoFix, to: &GeoFix) -> bool {
    let speed = [from.speed, to.speed]
        .into_iter()
        .flatten()
        .map(|speed| 1.5 * speed)
        .fold(ASSUMED_MAX_SPEED, f64::max);
    rough_distance(from.place, to.place) <= speed * (to.time.since(from.time).abs() + TIME_TOLERANCE)
}

/// Assigns each fix of one identity to a track, so that a wrong position, or a second ship with the same identity,
/// does not make a track jump.
#[derive(Debug, Default)]
pub struct TrackAssociator {
    /// The tracks that a fix can continue, with the most recently updated last.
    open: Vec<OpenTrack>,
    track_count: usize,
}

#[derive(Debug)]
struct OpenTrack {
    number: usize,
    last_fix: GeoFix,
}

impl TrackAssociator {
    /// Returns the number, from 0, of the track that `fix` continues or starts. Fixes must come in time order.
    ///
    /// Returns `None` for a fix that is no newer than its track, or a long-range fix soon after an exact one.
    pub fn assign(&mut self, fix: &GeoFix) -> Option<usize> {
        let reachable = self.open.iter().enumerate().filter(|(_, track)| is_reachable(&track.last_fix, fix));
        let distances =
            reachable.map(|(index, track)| (index, rough_distance(track.last_fix.place, fix.place)));
        let number = match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, _)) => {
                let last = &self.open[index].last_fix;
                let age = fix.time.since(last.time);
                if age <= 0.0 || (fix.is_long_range && !last.is_long_range && age < PREFER_EXACT_FOR) {
                    return None;
                }
                self.open.remove(index).number
            }
            None => {
                if self.open.len() == MAX_OPEN_TRACKS {
                    self.open.remove(0);
                }
                self.track_count += 1;
                self.track_count - 1
            }
        };
        self.open.push(OpenTrack { number, last_fix: *fix });
        Some(number)
    }
}

/// Sorts the fixes of one identity into tracks, the longest first, and drops stray fixes.
///
/// No track continues past one of `breaks`, which must be sorted.
pub fn split_into_tracks(mut fixes: Vec<PackedFix>, breaks: &[UtcTime]) -> Vec<GeoTrack> {
    fixes.sort_by_key(|fix| (fix.time, fix.unpacked().is_long_range));
    let breaks_before = |fix: &PackedFix| breaks.partition_point(|&time| time < fix.time);
    let mut tracks = Vec::new();
    for period in fixes.chunk_by(|a, b| breaks_before(a) == breaks_before(b)) {
        let mut associator = TrackAssociator::default();
        let mut candidates: Vec<Vec<PackedFix>> = Vec::new();
        for fix in period {
            match associator.assign(&fix.unpacked()) {
                Some(number) if number == candidates.len() => candidates.push(vec![*fix]),
                Some(number) => candidates[number].push(*fix),
                None => {}
            }
        }
        let longest = candidates.iter().map(Vec::len).max().unwrap_or(0);
        for mut candidate in candidates {
            if candidate.len() > MAX_STRAY_FIXES || candidate.len() == longest {
                candidate.shrink_to_fit();
                tracks.push(GeoTrack(candidate));
            }
        }
    }
    tracks.sort_by_key(|track| std::cmp::Reverse(track.0.len()));
    tracks
}
