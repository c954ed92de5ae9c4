//! The summary of a track file. Its size does not depend on the number of fixes.

use std::collections::BTreeMap;
use std::fmt;

use super::fix::rough_distance;
use super::{GeoFix, GeoRoute, RejectCount, RejectCounts, TimeBasis, UtcTime, VesselId};
use crate::geometry::{KNOT, LatLon, Metres, MetresPerSecond, Seconds};
use crate::vessel::VesselInfo;

/// This limit and the next two decide whether a ship is worth following.
const MIN_REPORTS: u64 = 5;
const MAX_MEAN_INTERVAL: Seconds = 360.0;
const MIN_MEAN_SPEED: MetresPerSecond = 2.0 * KNOT;

/// The format of a track file.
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

/// What a track file contains: counts, extents, routes, and a summary of each vessel that the filter keeps.
#[derive(Debug, Clone, Default)]
pub struct TrackSummary {
    pub format: TrackFormat,
    pub time_basis: TimeBasis,
    /// The number of valid sentences, rows or points.
    pub records: u64,
    pub rejects: RejectCounts,
    /// The position reports of other vessels, before any filter. Radar targets are not included.
    pub reports: FixExtent,
    /// The number of vessels that made `reports`.
    pub vessel_count: usize,
    /// The position reports of radar targets, before any filter.
    pub radar: FixExtent,
    pub radar_target_count: usize,
    /// Own ship's fixes, before any filter.
    pub own: FixExtent,
    pub own_mmsi: Option<u32>,
    /// The number of own ship's valid positions by NMEA address, such as `GPRMC`.
    pub own_positions: BTreeMap<String, u64>,
    pub routes: Vec<GeoRoute>,
    /// The points of all routes. Their times say when they were drawn, not when they are reached.
    pub route_points: FixExtent,
    /// The other vessels that the filter keeps, sorted by identity.
    pub kept_vessels: Vec<VesselSummary>,
    pub warnings: Vec<String>,
}

impl TrackSummary {
    /// The ships that are under way and report often, sorted by distance sailed, longest first.
    pub fn worth_following(&self) -> Vec<&VesselSummary> {
        let is_worth_following = |ship: &&VesselSummary| {
            ship.id.is_ship()
                && ship.id != VesselId::Mmsi(0)
                && ship.reports >= MIN_REPORTS
                && ship.duration() <= MAX_MEAN_INTERVAL * (ship.reports - 1) as f64
                && ship.mean_speed() >= MIN_MEAN_SPEED
        };
        let mut ships: Vec<_> = self.kept_vessels.iter().filter(is_worth_following).collect();
        ships.sort_by(|a, b| b.distance().total_cmp(&a.distance()));
        ships
    }

    /// The most common fault, if the file has faults and no valid record.
    pub fn fault_if_unreadable(&self) -> Option<RejectCount> {
        self.rejects.rejected().max_by_key(|count| count.lines).filter(|_| self.records == 0)
    }

    /// One warning for each kind of damaged line, followed by the other warnings.
    pub fn all_warnings(&self) -> Vec<String> {
        let rejected = self.rejects.rejected().map(|count| {
            format!(
                "{}: lines rejected: {}, the first being line {}",
                count.reason, count.lines, count.first_line
            )
        });
        rejected.chain(self.warnings.iter().cloned()).collect()
    }
}

/// The number of fixes in a set, and the time span and area that they cover.
#[derive(Debug, Clone, Copy, Default)]
pub struct FixExtent {
    pub count: u64,
    /// The earliest and the latest time.
    pub times: Option<[UtcTime; 2]>,
    area: Option<CoordinateRanges>,
}

/// The ranges of latitude and longitude that a set of positions covers, in degrees.
#[derive(Debug, Clone, Copy)]
struct CoordinateRanges {
    lat: DegreeRange,
    lon: DegreeRange,
    /// The longitude counted from 0 to 360, which has no jump at the antimeridian.
    lon_360: DegreeRange,
}

#[derive(Debug, Clone, Copy)]
struct DegreeRange {
    min: f64,
    max: f64,
}

impl DegreeRange {
    fn at(degrees: f64) -> Self {
        Self { min: degrees, max: degrees }
    }

    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    fn width(self) -> f64 {
        self.max - self.min
    }
}

impl FixExtent {
    pub(super) fn add(&mut self, time: Option<UtcTime>, LatLon { lat, lon }: LatLon) {
        let area = CoordinateRanges {
            lat: DegreeRange::at(lat),
            lon: DegreeRange::at(lon),
            lon_360: DegreeRange::at(if lon < 0.0 { lon + 360.0 } else { lon }),
        };
        *self = self.union(Self { count: 1, times: time.map(|time| [time; 2]), area: Some(area) });
    }

    /// The extent of both sets of fixes together.
    pub fn union(self, other: Self) -> Self {
        let times = self.times.zip(other.times).map(|(a, b)| [a[0].min(b[0]), a[1].max(b[1])]);
        let area = self.area.zip(other.area).map(|(a, b)| CoordinateRanges {
            lat: a.lat.union(b.lat),
            lon: a.lon.union(b.lon),
            lon_360: a.lon_360.union(b.lon_360),
        });
        Self {
            count: self.count + other.count,
            times: times.or(self.times).or(other.times),
            area: area.or(self.area).or(other.area),
        }
    }

    /// The bounds as west, south, east and north. West is greater than east if they cross the antimeridian.
    pub fn bounds(&self) -> Option<[f64; 4]> {
        let CoordinateRanges { lat, lon, lon_360 } = self.area?;
        let crosses_antimeridian = lon_360.width() < 180.0 && 180.0 < lon.width();
        Some(if crosses_antimeridian {
            [lon_360.min, lat.min, lon_360.max - 360.0, lat.max]
        } else {
            [lon.min, lat.min, lon.max, lat.max]
        })
    }
}

/// A summary of one vessel's reports. It does not depend on their order in the file.
#[derive(Debug, Clone)]
pub struct VesselSummary {
    pub id: VesselId,
    pub info: VesselInfo,
    pub reports: u64,
    pub first: GeoFix,
    pub last: GeoFix,
    /// The number of reports that gave a speed.
    speed_count: u64,
    speed_sum: MetresPerSecond,
}

impl VesselSummary {
    /// An empty summary. The caller must still [`add`](Self::add) the first `fix`.
    pub(super) fn starting_at(id: VesselId, fix: GeoFix) -> Self {
        let info = VesselInfo::default();
        Self { id, info, reports: 0, first: fix, last: fix, speed_count: 0, speed_sum: 0.0 }
    }

    pub(super) fn add(&mut self, fix: GeoFix) {
        self.reports += 1;
        self.speed_count += u64::from(fix.speed.is_some());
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

    /// The mean of the reported speeds. If there are none, it is the speed from the first position to the last.
    pub fn mean_speed(&self) -> MetresPerSecond {
        match self.speed_count {
            0 => rough_distance(self.first.place, self.last.place) / self.duration().max(1.0),
            speed_count => self.speed_sum / speed_count as f64,
        }
    }

    fn distance(&self) -> Metres {
        self.mean_speed() * self.duration()
    }
}
