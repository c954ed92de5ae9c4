//! What a file holds, in memory that does not grow with its fixes.

use std::collections::BTreeMap;
use std::fmt;

use super::fix::rough_distance;
use super::{Count, GeoFix, RejectCounts, Route, TimeBasis, UtcTime, VesselId};
use crate::geometry::{KNOT, LatLon, Metres, MetresPerSecond, Seconds};
use crate::vessel::VesselInfo;

/// A ship is worth following if she has so many reports, no further apart on average, at no less a speed.
const FEWEST_REPORTS: u64 = 5;
const LONGEST_INTERVAL: Seconds = 360.0;
const LEAST_SPEED: MetresPerSecond = 2.0 * KNOT;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TrackFormat {
    #[default]
    Nmea,
    Csv,
    Gpx,
}

impl fmt::Display for TrackFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nmea => "NMEA 0183",
            Self::Csv => "CSV",
            Self::Gpx => "GPX",
        })
    }
}

#[derive(Debug, Clone, Default)]
pub struct TrackSummary {
    pub format: TrackFormat,
    pub basis: TimeBasis,
    /// Sound sentences, rows or points.
    pub records: u64,
    pub tally: RejectCounts,
    /// Before any filter: the reports of others by AIS or by name, and how many vessels made them.
    pub reports: Extent,
    pub vessels: usize,
    pub radar: Extent,
    pub radar_targets: usize,
    pub own: Extent,
    pub own_mmsi: Option<u32>,
    /// Valid own positions in each kind of NMEA sentence, such as `GPRMC`.
    pub own_positions: BTreeMap<String, u64>,
    pub routes: Vec<Route>,
    /// The routes' points, with the times at which they were drawn.
    pub drawn: Extent,
    /// The others that the filter keeps, in order of identity.
    pub kept: Vec<VesselSummary>,
    pub warnings: Vec<String>,
}

impl TrackSummary {
    /// Ships that are under way and often heard, those that go furthest first.
    pub fn worth_following(&self) -> Vec<&VesselSummary> {
        let is_worthy = |ship: &&VesselSummary| {
            ship.id.is_ship()
                && ship.id != VesselId::Mmsi(0)
                && ship.reports >= FEWEST_REPORTS
                && ship.duration() <= LONGEST_INTERVAL * (ship.reports - 1) as f64
                && ship.mean_speed() >= LEAST_SPEED
        };
        let mut ships: Vec<_> = self.kept.iter().filter(is_worthy).collect();
        ships.sort_by(|a, b| b.distance().total_cmp(&a.distance()));
        ships
    }

    /// The commonest fault, if there are faults and nothing else.
    pub fn unreadable(&self) -> Option<Count> {
        self.tally.rejected().max_by_key(|count| count.lines).filter(|_| self.records == 0)
    }

    /// The warnings, and one for each kind of damaged line.
    pub fn complaints(&self) -> Vec<String> {
        let rejected = self.tally.rejected().map(|count| {
            format!(
                "{}: lines rejected: {}, the first being line {}",
                count.reason, count.lines, count.first_line
            )
        });
        rejected.chain(self.warnings.iter().cloned()).collect()
    }
}

/// How many fixes there are, and when and where they lie.
#[derive(Debug, Clone, Copy, Default)]
pub struct Extent {
    pub count: u64,
    /// The earliest and the latest.
    pub times: Option<[UtcTime; 2]>,
    /// The least and the greatest of latitude, longitude, and longitude from 0 to 360.
    ranges: Option<[[f64; 2]; 3]>,
}

impl Extent {
    pub(super) fn add(&mut self, time: Option<UtcTime>, LatLon { lat, lon }: LatLon) {
        let ranges = [lat, lon, if lon < 0.0 { lon + 360.0 } else { lon }].map(|value| [value; 2]);
        *self = self.with(Self { count: 1, times: time.map(|time| [time; 2]), ranges: Some(ranges) });
    }

    pub fn with(self, other: Self) -> Self {
        let times = self.times.zip(other.times).map(|(a, b)| [a[0].min(b[0]), a[1].max(b[1])]);
        let ranges = (self.ranges.zip(other.ranges)).map(|(a, b)| {
            std::array::from_fn(|axis| [a[axis][0].min(b[axis][0]), a[axis][1].max(b[axis][1])])
        });
        Self {
            count: self.count + other.count,
            times: times.or(self.times).or(other.times),
            ranges: ranges.or(self.ranges).or(other.ranges),
        }
    }

    /// West, south, east and north. West is the greater across the antimeridian.
    pub fn bounds(&self) -> Option<[f64; 4]> {
        let [[south, north], [west, east], [from, to]] = self.ranges?;
        let is_across = to - from < 180.0 && 180.0 < east - west;
        Some(if is_across { [from, south, to - 360.0, north] } else { [west, south, east, north] })
    }
}

/// One vessel's reports in brief. Their order in the file makes no difference.
#[derive(Debug, Clone)]
pub struct VesselSummary {
    pub id: VesselId,
    pub info: VesselInfo,
    pub reports: u64,
    pub first: GeoFix,
    pub last: GeoFix,
    speeds: u64,
    speed_sum: MetresPerSecond,
}

impl VesselSummary {
    pub(super) fn before(id: VesselId, fix: GeoFix) -> Self {
        let particulars = VesselInfo::default();
        Self { id, info: particulars, reports: 0, first: fix, last: fix, speeds: 0, speed_sum: 0.0 }
    }

    pub(super) fn add(&mut self, fix: GeoFix) {
        self.reports += 1;
        self.speeds += u64::from(fix.speed.is_some());
        self.speed_sum += fix.speed.unwrap_or(0.0);
        if fix.time < self.first.time {
            self.first = fix;
        } else if fix.time > self.last.time {
            self.last = fix;
        }
    }

    pub fn duration(&self) -> Seconds {
        self.last.time.since(self.first.time)
    }

    /// Of her reports or, if they give none, from her first position to her last.
    pub fn mean_speed(&self) -> MetresPerSecond {
        match self.speeds {
            0 => rough_distance(self.first.place, self.last.place) / self.duration().max(1.0),
            speeds => self.speed_sum / speeds as f64,
        }
    }

    fn distance(&self) -> Metres {
        self.mean_speed() * self.duration()
    }
}
