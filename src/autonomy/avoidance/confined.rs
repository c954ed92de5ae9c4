//! A contact in a narrow channel: her zones shrink with the room, and she is predicted to follow the channel.

use super::Obstacle;
use super::trajectory::Trajectory;
use crate::autonomy::channel::{ChannelPosition, NarrowChannel};
use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::{Cpa, DynamicState, Outline, ZoneRadii};

/// The safe radius is at most this share of the channel's width. Two vessels in the middles of their own halves pass
/// at half of the width.
const SAFE_SHARE_OF_WIDTH: f64 = 0.36;
/// The safe zone of a ship that own ship could overtake is at least this many own lengths wide, however narrow the
/// channel is. Own ship can always follow instead.
const OVERTAKING_GAP_IN_LENGTHS: f64 = 1.0;
/// A vessel follows the channel if her course is within this angle of its direction.
const MAX_ANGLE_TO_CHANNEL: Angle = Angle::from_degrees(25.0);
/// A vessel that is edging across the channel is predicted to go on doing so for this many half-widths.
const EDGING_HALF_WIDTHS: f64 = 2.0;
/// Beyond its ends, a channel counts as widening by this much for each metre.
const WIDENING: f64 = 1.0;
/// The search for the time at which a contact enters a channel looks at this many points of her track.
const ENTRY_SAMPLES: u8 = 8;
/// The track goes on for this long after the channel, which is longer than a report can be old.
const AFTER_EXIT: Seconds = 3600.0;

/// What a narrow channel changes about an encounter.
#[derive(Debug, Clone, PartialEq)]
pub struct Confinement {
    /// The width of the water where own ship will pass the contact.
    pub width: Metres,
    /// `None` if the contact is stopped, or is crossing the channel.
    pub passage: Option<ChannelPassage>,
}

/// The predicted motion of a contact that follows a channel.
#[derive(Debug, Clone, PartialEq)]
pub struct ChannelPassage {
    /// Her track through the channel, and on beyond it.
    pub track: Trajectory,
    pub is_oncoming: bool,
    pub is_ahead: bool,
    /// The closest approach if both vessels keep their places across the channel. It is `None` unless own ship is
    /// following the channel too.
    pub cpa: Option<Cpa>,
}

impl ChannelPassage {
    /// Whether the contact is ahead of own ship and goes the same way.
    pub fn is_leading(&self) -> bool {
        self.is_ahead && !self.is_oncoming
    }
}

impl Obstacle {
    /// Allows for the channel, if any, in which own ship will pass this obstacle.
    /// `report_age` is how long ago the contact was last reported. The contact has followed the channel since then, too.
    pub fn confine(
        &mut self,
        own: &DynamicState,
        own_hull: Outline,
        report_age: Seconds,
        channels: &[NarrowChannel],
    ) {
        let narrowest = |a: &Confinement, b: &Confinement| a.width.total_cmp(&b.width);
        self.confinement = channels
            .iter()
            .filter_map(|channel| self.confinement_in(channel, own, report_age))
            .min_by(narrowest);
        if self.passage().is_some() {
            // Both hulls lie along the channel, so only their beams decide how near they can pass.
            let spare = (own_hull.length() / 2.0 - own_hull.half_width()).max(0.0)
                + self.outline.covering_circles().0
                - self.outline.half_width();
            let spare = spare.min(self.zones.obstacle - own_hull.half_width() - self.outline.half_width());
            self.zones = ZoneRadii { safe: self.zones.safe, ..self.zones.map(|radius| radius - spare) };
        }
        if let Some(Confinement { width, .. }) = self.confinement {
            let is_leading = self.passage().is_some_and(ChannelPassage::is_leading);
            let to_overtake = self.zones.obstacle + OVERTAKING_GAP_IN_LENGTHS * own_hull.length();
            self.shrink_zones_to((SAFE_SHARE_OF_WIDTH * width).max(if is_leading {
                to_overtake
            } else {
                0.0
            }));
        }
        let present_leg =
            self.passage().and_then(|passage| passage.track.legs().iter().find(|leg| leg.end_time() > 0.0));
        if let Some(&leg) = present_leg {
            self.outline = self.outline.turned(Angle::of(self.velocity).turn_to(Angle::of(leg.velocity)));
            self.position = leg.from - leg.velocity * leg.start_time;
            self.velocity = leg.velocity;
        }
    }

    fn confinement_in(
        &self,
        channel: &NarrowChannel,
        own: &DynamicState,
        report_age: Seconds,
    ) -> Option<Confinement> {
        let closest_at = Cpa::new(self.position - own.position, self.velocity - own.velocity()).time;
        let samples = if self.is_moving() { ENTRY_SAMPLES } else { 0 };
        let (entry_time, entry) = (0..=samples).find_map(|sample| {
            let time = (closest_at + report_age) * f64::from(sample) / f64::from(ENTRY_SAMPLES) - report_age;
            Some((time, channel.locate(self.position + self.velocity * time)?))
        })?;
        let heading =
            self.is_moving().then(|| heading_in(channel, entry, Angle::of(self.velocity))).flatten();
        let Some(heading) = heading else {
            let place = channel.locate(self.position + self.velocity * closest_at)?;
            return Some(Confinement { width: 2.0 * channel.half_width_at(place.along), passage: None });
        };

        let speed = self.velocity.length();
        let own_place = channel.project(own.position);
        let ahead = entry.along - heading.sense * speed * entry_time - own_place.along;
        let closing = own.speed() - heading.sense * speed;
        let meeting_time = if ahead * closing > 0.0 { ahead / closing } else { 0.0 };
        // Vessels that meet only beyond the channel may yet have to pass in it, if one of them changes speed.
        let meeting = own_place.along + own.speed() * meeting_time;
        let meeting =
            if heading.sense > 0.0 { meeting.min(entry.along.max(channel.length())) } else { meeting };
        let outside = (-meeting).max(meeting - channel.length()).max(0.0);
        let half_width = channel.half_width_at(meeting);

        let across = (entry.across + heading.edging).clamp(-1.0, 1.0);
        let is_own_following = channel.locate(own.position).is_some()
            && heading_in(channel, own_place, own.heading).is_some_and(|own| own.sense > 0.0);
        let cpa = Cpa { distance: (across - own_place.across).abs() * half_width, time: meeting_time };
        let passage = ChannelPassage {
            track: self.track_along(channel, entry_time, entry, heading.sense, across),
            is_oncoming: heading.sense < 0.0,
            is_ahead: ahead > 0.0,
            cpa: (is_own_following && meeting_time > 0.0 && outside == 0.0).then_some(cpa),
        };
        Some(Confinement { width: 2.0 * half_width + WIDENING * outside, passage: Some(passage) })
    }

    /// The track of a contact that is at `entry` after `entry_time`, moves over to `across`, and stays there.
    fn track_along(
        &self,
        channel: &NarrowChannel,
        entry_time: Seconds,
        entry: ChannelPosition,
        sense: f64,
        across: f64,
    ) -> Trajectory {
        let exit = if sense > 0.0 { channel.length() } else { 0.0 };
        let steady = (entry.along + sense * EDGING_HALF_WIDTHS * channel.half_width_at(entry.along))
            .clamp(0.0, channel.length());
        let edging =
            channel.parallel(entry.along, steady, |half_width| entry.across.midpoint(across) * half_width);
        let onward = channel.parallel(steady, exit, |half_width| across * half_width);
        let start_time = entry_time.min(0.0);
        let mut track = Trajectory::new(self.position + self.velocity * start_time, start_time);
        track.extend(self.position + self.velocity * entry_time, entry_time);
        for &point in edging[1..edging.len() - 1].iter().chain(&onward) {
            let run = point.distance(track.end_position);
            if run > 1.0 {
                track.extend(point, track.end_time + run / self.velocity.length());
            }
        }
        // Beyond the channel she holds the course of its last reach.
        let onward = channel.direction_at(exit).unit() * sense * self.velocity.length();
        track.extend(track.end_position + onward * AFTER_EXIT, track.end_time + AFTER_EXIT);
        track
    }
}

/// How a vessel moves in a channel that she is following.
struct ChannelHeading {
    /// 1 if she goes in the channel's direction, and −1 if against it.
    sense: f64,
    /// The predicted change in [`ChannelPosition::across`].
    edging: f64,
}

/// Returns `None` if `course` leads across the channel.
fn heading_in(channel: &NarrowChannel, place: ChannelPosition, course: Angle) -> Option<ChannelHeading> {
    let direction = channel.direction_at(place.along);
    let sense = if course.abs_diff(direction) < Angle::QUARTER_TURN { 1.0 } else { -1.0 };
    let axis = if sense > 0.0 { course } else { course + Angle::HALF_TURN };
    // Near a bend, any course between the directions of its two reaches follows the channel.
    let reach = 1.5 * channel.half_width_at(place.along);
    let errors =
        [-reach, 0.0, reach].map(|run| channel.direction_at(place.along + run).turn_to(axis).radians());
    let least = errors.into_iter().fold(f64::INFINITY, f64::min);
    let greatest = errors.into_iter().fold(f64::NEG_INFINITY, f64::max);
    let error = Angle::from_radians(0.0_f64.clamp(least, greatest));
    (error.abs() < MAX_ANGLE_TO_CHANNEL)
        .then(|| ChannelHeading { sense, edging: sense * EDGING_HALF_WIDTHS * error.sin() })
}
