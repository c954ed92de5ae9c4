//! Finds the narrow channels along a route, in which Rule 9 applies. Any hazard of the chart can be a bank.
//!
//! From each point of the route, a disc that touches the nearest bank is grown until it touches the opposite one.
//! The centres of these discs are the channel's centre line.

use crate::chart::{Surface, Waters};
use crate::geometry::{Angle, Metres, Point, Polyline, Pose, Rect, Segment, greatest_where};
use crate::vessel::VesselModel;

/// Water is narrow if it is less wide than this many of own ship's lengths. Rule 9 gives no figure.
const MAX_WIDTH_IN_LENGTHS: f64 = 12.0;
/// Water of this width is narrow for a vessel of any size.
const MIN_NARROW_WIDTH: Metres = 300.0;
/// A channel is at least this many times as long as it is wide. A shorter one is only a gap.
const MIN_LENGTH_IN_WIDTHS: f64 = 2.0;
/// A channel ends where it is this many times as wide as it usually is.
const MAX_WIDENING: f64 = 1.3;
/// Seen from the centre line, the two banks are at least 120° apart. This is the cosine of that angle.
const MAX_BANK_COSINE: f64 = -0.5;
/// The centre line and the half-widths may be in error by this share of the half-width.
const TOLERANCE: f64 = 0.08;
/// The search goes on for this many of the greatest widths beyond each end of the route, where contacts come from.
const EXTENSION_IN_WIDTHS: f64 = 6.0;

/// A stretch of narrow water. Its direction is that of the route that it was found along.
#[derive(Debug, Clone, PartialEq)]
pub struct NarrowChannel {
    centre_line: Polyline,
    /// The half-width at each point of the centre line.
    half_widths: Vec<Metres>,
    bounds: Rect,
}

/// A position in a channel's own axes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ChannelPosition {
    /// The distance along the centre line. It is negative before the channel's start.
    pub along: Metres,
    /// The distance to starboard of the centre line, as a share of the half-width.
    pub across: f64,
}

/// A disc of water that touches both banks.
#[derive(Debug, Clone, Copy)]
struct Section {
    centre: Point,
    half_width: Metres,
}

impl NarrowChannel {
    /// The channels that `route` passes through, in order.
    pub fn along(route: &Polyline, waters: &Waters, vessel: &VesselModel) -> Vec<Self> {
        if waters.chart_grid().is_none() || route.length() == 0.0 {
            return Vec::new();
        }
        let max_width = MIN_NARROW_WIDTH.max(MAX_WIDTH_IN_LENGTHS * vessel.characteristics.length);
        let extension = |pose: Pose, sense: f64| {
            let end = |run: Metres| pose.advanced(sense * run, 0.0).position;
            let is_clear = |run| waters.is_leg_clear(pose.position, end(run), waters.clearance() / 4.0);
            greatest_where(EXTENSION_IN_WIDTHS * max_width, is_clear)
        };
        let mut at = -extension(route.pose_at(0.0), -1.0);
        let end = route.length() + extension(route.pose_at(route.length()), 1.0);
        let mut stretches: Vec<Vec<Section>> = Vec::new();
        while at <= end {
            let pose = route.pose_at(at);
            let section = Section::at(pose, waters, max_width / 2.0);
            at +=
                section.map_or(max_width / 12.0, |section| section.half_width.max(waters.clearance()) / 2.0);
            let Some(section) = section else { continue };
            match stretches.last_mut().map(|stretch| (stretch[stretch.len() - 1], stretch)) {
                Some((last, stretch)) if section.continues(&last, waters) => {
                    if (section.centre - last.centre).dot(pose.heading.unit()) > last.half_width / 4.0 {
                        stretch.push(section);
                    }
                }
                _ => stretches.push(vec![section]),
            }
        }
        stretches
            .iter()
            .flat_map(|sections| of_even_width(sections))
            .filter_map(Self::from_sections)
            .collect()
    }

    /// Returns `None` if the sections are too few to be a channel.
    fn from_sections(sections: &[Section]) -> Option<Self> {
        let kept = simplified(sections);
        let centre_line = Polyline::new(kept[0].centre, kept[1..].iter().map(|section| section.centre));
        let mean_width =
            2.0 * sections.iter().map(|section| section.half_width).sum::<f64>() / sections.len() as f64;
        let discs = kept.iter().map(|section| Rect::at(section.centre).grown(section.half_width));
        let bounds = discs.reduce(Rect::union)?;
        let half_widths = kept.iter().map(|section| section.half_width).collect();
        (centre_line.length() >= MIN_LENGTH_IN_WIDTHS * mean_width
            && centre_line.points().len() == kept.len())
        .then_some(Self { centre_line, half_widths, bounds })
    }

    pub fn length(&self) -> Metres {
        self.centre_line.length()
    }

    pub fn end(&self) -> Point {
        self.centre_line.end()
    }

    /// The position of `point` in the channel's axes, which are extended beyond its ends.
    pub fn project(&self, point: Point) -> ChannelPosition {
        let along = self.centre_line.project(point);
        let pose = self.centre_line.pose_at(along);
        let offset = point - pose.position;
        let across =
            offset.length().copysign(offset.dot(pose.heading.starboard())) / self.half_width_at(along);
        ChannelPosition { along, across }
    }

    /// The position of `point`, if it is in the channel.
    pub fn locate(&self, point: Point) -> Option<ChannelPosition> {
        let is_inside = |place: &ChannelPosition| {
            (0.0..=self.length()).contains(&place.along) && place.across.abs() <= 1.0 + TOLERANCE
        };
        self.bounds.intersects(&Rect::at(point)).then(|| self.project(point)).filter(is_inside)
    }

    /// Whether a vessel at `pose` is in the channel, and heads its way.
    pub fn is_followed_at(&self, pose: Pose) -> bool {
        self.locate(pose.position)
            .is_some_and(|place| self.direction_at(place.along).abs_diff(pose.heading) < Angle::QUARTER_TURN)
    }

    pub fn direction_at(&self, along: Metres) -> Angle {
        self.centre_line.pose_at(along).heading
    }

    pub fn half_width_at(&self, along: Metres) -> Metres {
        let distances = self.centre_line.distances();
        let next = distances.partition_point(|&at| at <= along).clamp(1, distances.len() - 1);
        let share = ((along - distances[next - 1]) / (distances[next] - distances[next - 1])).clamp(0.0, 1.0);
        self.half_widths[next - 1] + share * (self.half_widths[next] - self.half_widths[next - 1])
    }

    /// A line that runs with the channel between the distances `from` and `to`, in either direction. `offset` gives
    /// its distance to starboard of the centre line from the half-width.
    pub fn parallel(&self, from: Metres, to: Metres, offset: impl Fn(Metres) -> Metres) -> Vec<Point> {
        let point_at = |along: Metres| {
            let [before, after] = [along - 1e-3, along + 1e-3].map(|at| self.direction_at(at).starboard());
            // At a corner the point is on the bisector, at the same distance from both legs.
            let mitre = (before + after) / (1.0 + before.dot(after)).max(1.0);
            self.centre_line.pose_at(along).position + mitre * offset(self.half_width_at(along))
        };
        // On the inside of a bend, a corner that is this near an end may be behind it.
        let is_between = |&at: &Metres| {
            let margin = self.half_width_at(at) / 4.0;
            from.min(to) + margin < at && at < from.max(to) - margin
        };
        let mut corners = Vec::from_iter(self.centre_line.distances().iter().copied().filter(is_between));
        if to < from {
            corners.reverse();
        }
        [from].into_iter().chain(corners).chain([to]).map(point_at).collect()
    }
}

impl Section {
    /// The cross-section at `pose`, if there is a bank on each side and they are near enough together.
    fn at(pose: Pose, waters: &Waters, max_half_width: Metres) -> Option<Self> {
        if waters.is_clear(pose.position, max_half_width)
            || waters.surface_at(pose.position) != Surface::Water
        {
            return None;
        }
        let near_bank = waters.nearest_hazard(pose.position)?;
        let outward = (pose.position - near_bank).try_normalize()?;
        let mut radius = max_half_width;
        let mut far_bank = None;
        // Each pass shrinks the disc until the nearest hazard inside it is on its edge.
        loop {
            let centre = near_bank + outward * radius;
            let bank = waters.nearest_hazard(centre)?;
            if bank.distance(centre) > 0.995 * radius {
                break;
            }
            radius = bank.distance_squared(near_bank) / (2.0 * outward.dot(bank - near_bank));
            far_bank = Some(bank);
        }
        let centre = near_bank + outward * radius;
        let to_far_bank = (far_bank? - centre) / radius;
        let starboard = pose.heading.starboard();
        let is_across_route = (-outward).dot(starboard) * to_far_bank.dot(starboard) < 0.0;
        (is_across_route && (-outward).dot(to_far_bank) < MAX_BANK_COSINE)
            .then_some(Self { centre, half_width: radius })
    }

    /// Whether this section is in the same channel as the `previous` one.
    fn continues(&self, previous: &Self, waters: &Waters) -> bool {
        let narrower = self.half_width.min(previous.half_width);
        self.centre.distance(previous.centre) < 4.0 * narrower
            && waters.is_leg_clear(previous.centre, self.centre, 0.7 * narrower)
    }
}

/// Splits `sections` into the runs that are near their median width, and the wider ones between. So a channel ends
/// where it opens into a basin.
fn of_even_width(sections: &[Section]) -> impl Iterator<Item = &[Section]> {
    let mut half_widths = Vec::from_iter(sections.iter().map(|section| section.half_width));
    half_widths.sort_by(f64::total_cmp);
    let limit = MAX_WIDENING * half_widths[half_widths.len() / 2];
    sections.chunk_by(move |a, b| (a.half_width > limit) == (b.half_width > limit))
}

/// The sections that cannot be interpolated from their neighbours, by the method of Douglas and Peucker.
fn simplified(sections: &[Section]) -> Vec<Section> {
    let [first, between @ .., last] = sections else { return sections.to_vec() };
    let chord = Segment::new(first.centre, last.centre);
    let error = |section: &Section| {
        let share = chord.nearest_fraction(section.centre);
        let half_width = first.half_width + share * (last.half_width - first.half_width);
        chord
            .nearest(section.centre)
            .distance(section.centre)
            .max((half_width - section.half_width).abs() / 2.0)
            / section.half_width
    };
    match between.iter().map(error).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((index, error)) if error > TOLERANCE => {
            let mut kept = simplified(&sections[..=index + 1]);
            kept.pop();
            kept.extend(simplified(&sections[index + 1..]));
            kept
        }
        _ => vec![*first, *last],
    }
}
