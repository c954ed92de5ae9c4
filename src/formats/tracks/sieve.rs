//! Sorts the reports of one identity into tracks that a ship could have sailed.

use super::fix::{Packed, rough_distance};
use super::{GeoFix, Track, UtcTime};
use crate::geometry::{KNOT, MetresPerSecond, Seconds};

/// Few vessels are faster, and those that are say so.
const TOP_SPEED: MetresPerSecond = 60.0 * KNOT;
/// Reports are relayed late, and some files give times only to the minute.
const TIME_DOUBT: Seconds = 60.0;
/// For this long an exact report, run on, is better than a long-range one.
const EXACT_IS_BETTER: Seconds = 180.0;
const MAX_OPEN_STRANDS: usize = 16;
/// So few reports, far from a longer track, are a fault and not a second ship.
const MAX_STRAY_FIXES: usize = 2;

/// Whether one vessel can have made both fixes.
pub fn is_reachable(from: &GeoFix, to: &GeoFix) -> bool {
    let speed =
        [from.speed, to.speed].into_iter().flatten().map(|speed| 1.5 * speed).fold(TOP_SPEED, f64::max);
    rough_distance(from.place, to.place) <= speed * (to.time.since(from.time).abs() + TIME_DOUBT)
}

/// Keeps a wrong position, or a second ship with the same identity, from making a track jump.
#[derive(Debug, Default)]
pub struct TrackAssociator {
    /// Each strand's number and last fix, the most recent last.
    open: Vec<(usize, GeoFix)>,
    strands: usize,
}

impl TrackAssociator {
    /// The strand, counted from 0, that `fix` continues or begins; `None` if it adds nothing. Give fixes in order.
    pub fn place(&mut self, fix: &GeoFix) -> Option<usize> {
        let reachable = self.open.iter().enumerate().filter(|(_, (_, last))| is_reachable(last, fix));
        let nearest = reachable.map(|(index, (_, last))| (index, rough_distance(last.place, fix.place)));
        let strand = match nearest.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, _)) => {
                let last = &self.open[index].1;
                let age = fix.time.since(last.time);
                if age <= 0.0 || (fix.is_coarse && !last.is_coarse && age < EXACT_IS_BETTER) {
                    return None;
                }
                self.open.remove(index).0
            }
            None => {
                if self.open.len() == MAX_OPEN_STRANDS {
                    self.open.remove(0);
                }
                self.strands += 1;
                self.strands - 1
            }
        };
        self.open.push((strand, *fix));
        Some(strand)
    }
}

/// The tracks in `heap`, the longest first, without stray fixes. None runs past one of `breaks`.
pub fn untangle(Track(mut heap): Track, breaks: &[UtcTime]) -> Vec<Track> {
    heap.sort_by_key(|fix| (fix.time, fix.unpacked().is_coarse));
    let breaks_before = |fix: &Packed| breaks.partition_point(|&time| time < fix.time);
    let mut tracks = Vec::new();
    for spell in heap.chunk_by(|a, b| breaks_before(a) == breaks_before(b)) {
        let (mut sieve, mut strands) = (TrackAssociator::default(), Vec::<Vec<Packed>>::new());
        for fix in spell {
            match sieve.place(&fix.unpacked()) {
                Some(strand) if strand == strands.len() => strands.push(vec![*fix]),
                Some(strand) => strands[strand].push(*fix),
                None => {}
            }
        }
        let longest = strands.iter().map(Vec::len).max().unwrap_or(0);
        for mut strand in strands {
            if strand.len() > MAX_STRAY_FIXES || strand.len() == longest {
                strand.shrink_to_fit();
                tracks.push(Track(strand));
            }
        }
    }
    tracks.sort_by_key(|track| std::cmp::Reverse(track.0.len()));
    tracks
}
