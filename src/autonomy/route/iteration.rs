//! The intercept iteration: the earliest time at which own ship can be where the station then is.

use std::f64::consts::TAU;

use super::router::{Route, Router};
use super::{Barrier, NoRoute};
use crate::autonomy::station::StationTrack;
use crate::chart::Waters;
use crate::geometry::{Angle, Point, Polyline, Seconds, Segment};
use crate::vessel::{Cpa, TimedState, VesselModel};

/// Refinement finds the exact time, so the route need only lead to the right stretch of the station's track.
const TOLERANCE: Seconds = 2.0;
const MAX_ROUNDS: usize = 24;
/// The target is overtaken at this many times the least distance.
const BERTH: f64 = 1.6;
/// No plan looks further ahead than this.
pub const HORIZON: Seconds = 86_400.0;

pub struct Rendezvous {
    /// From own ship's start.
    pub after: Seconds,
    pub route: Route,
}

pub struct Interception<'a> {
    pub waters: &'a Waters,
    pub vessel: &'a VesselModel,
    pub track: &'a StationTrack,
    pub start: TimedState,
}

impl Interception<'_> {
    pub fn station(&self, after: Seconds) -> Point {
        self.track.pose_at(self.start.time + after).position
    }

    /// The meeting in open water if own ship loses `delay` on the way. With none, no meeting can be earlier.
    pub fn open_water_meeting(&self, delay: Seconds) -> Option<Seconds> {
        self.track
            .meeting_time(self.start.state.position, self.start.time, self.vessel.cruise, delay)
            .filter(|&after| after < HORIZON)
    }

    pub fn too_fast(&self) -> NoRoute {
        NoRoute::TooFast { target: self.track.point.speed, own: self.vessel.cruise }
    }

    /// The paper's Algorithm 1. `None` where it fails: it does not converge, or the station is out of reach.
    pub fn fixed_point(&self, router: &mut Router) -> Option<Rendezvous> {
        let mut after = 0.0;
        for _ in 0..MAX_ROUNDS {
            let route = router.route_to(self.station(after)).ok()?;
            let needed = route.line.length() / self.vessel.cruise;
            if (needed - after).abs() < TOLERANCE {
                return self.barrier(router, after).is_none().then_some(Rendezvous { after, route });
            }
            after = needed.min(HORIZON);
        }
        None
    }

    /// Brackets the earliest meeting from `not_before` on, passing over stretches where the station is untenable.
    pub fn bracket(&self, router: &mut Router, not_before: Seconds) -> Result<Rendezvous, NoRoute> {
        let too_fast = self.too_fast();
        let earliest = self.open_water_meeting(0.0).ok_or(too_fast)?;
        let (mut too_soon, mut limit) = (earliest.max(not_before), HORIZON);
        let mut guess = too_soon;
        let mut best = None;
        for _ in 0..MAX_ROUNDS {
            let tenable = self.times(guess, limit).find(|&after| self.barrier(router, after).is_none());
            let mut next = None;
            if let Some(after) = tenable {
                let route = router.route_to(self.station(after)).map_err(NoRoute::Station)?;
                let needed = self.passage_time(&route.line, after);
                // What the land and the turns cost changes slowly, so holding it fixed makes a good next guess.
                let delay =
                    needed - self.start.state.position.distance(self.station(after)) / self.vessel.cruise;
                next = self.open_water_meeting(delay);
                if needed > after + TOLERANCE {
                    too_soon = after;
                } else {
                    best = Some(Rendezvous { after, route });
                    limit = if needed > after - TOLERANCE { too_soon } else { guess };
                }
            } else {
                limit = guess;
            }
            if limit - too_soon <= TOLERANCE {
                break;
            }
            // Until there is an upper bound, this step is too short to pass over a meeting's whole span.
            let cautious = ((too_soon + limit) / 2.0).min(1.25 * too_soon + 30.0);
            guess = next.filter(|&next| too_soon < next && next < limit).unwrap_or(cautious);
        }
        best.ok_or_else(|| {
            let barrier = self.times(too_soon, HORIZON).find_map(|after| self.barrier(router, after));
            barrier.map_or(too_fast, NoRoute::Station)
        })
    }

    /// `line` with a bend abeam of the target, if its last leg overtakes her too closely on the way to the station.
    /// That takes far longer than the last window, within which Hybrid A* would find its own way round.
    pub fn past_target(&self, line: &Polyline) -> Option<Polyline> {
        let (&end, earlier) = line.points().split_last()?;
        let (from, cruise, keep_off) = (*earlier.last()?, self.vessel.cruise, self.track.station.keep_off);
        let (ahead, length) = (end - from).normalize_and_length();
        let target = self.track.target.at(self.start.time + (line.length() - length) / cruise);
        let passing = Cpa::new(target.position - from, target.velocity() - ahead * cruise);
        let is_overtaking = target.velocity().dot(ahead) > 0.5 * target.speed && passing.time > 0.0;
        if !is_overtaking || passing.distance > keep_off || passing.time * cruise > length - keep_off {
            return None;
        }
        let there = target.at(target.time + passing.time).position;
        let abeam = ahead.perp() * ahead.perp_dot(from - target.position).signum() * BERTH * keep_off;
        let is_clear = |a, b| self.waters.is_leg_clear(a, b, self.waters.clearance());
        let bend = [there + abeam, there - abeam]
            .into_iter()
            .find(|&bend| is_clear(from, bend) && is_clear(bend, end))?;
        Some(Polyline::new(earlier[0], earlier[1..].iter().copied().chain([bend, end])))
    }

    /// The point of the station's track that own ship can reach and that is nearest to where they would have met.
    pub fn nearest_reachable(&self, router: &Router) -> Option<Point> {
        let meeting = self.open_water_meeting(0.0)?;
        let reachable = self.times(0.0, HORIZON).filter(|&after| self.barrier(router, after).is_none());
        reachable
            .min_by(|a, b| (a - meeting).abs().total_cmp(&(b - meeting).abs()))
            .map(|after| self.station(after))
    }

    /// What keeps own ship from taking the station `after` her start.
    pub fn barrier(&self, router: &Router, after: Seconds) -> Option<Barrier> {
        let worth_taking = || {
            self.track.is_worth_taking(
                self.start.time + after,
                self.waters,
                self.vessel,
                self.waters.clearance(),
            )
        };
        router.barrier(self.station(after)).or_else(|| (!worth_taking()).then_some(Barrier::NoRoom))
    }

    /// `from`, then times a cell of the station's track apart, until `to` or until it has left the chart
    /// for good or come full circle.
    fn times(&self, from: Seconds, to: Seconds) -> impl Iterator<Item = Seconds> {
        let speed = self.track.point.speed;
        let (step, count) = self.waters.raster().filter(|_| speed > 0.0).map_or((0.0, 1), |raster| {
            let outline = raster.chart.outline();
            let centre = outline.south_west.midpoint(outline.north_east);
            let run = Segment::new(self.station(from), self.station(to));
            let on_chart = if self.track.point.is_turning() {
                (TAU * speed / self.track.point.turn_rate.radians().abs()).min(speed * (to - from))
            } else {
                run.from.distance(run.to) * run.nearest_share(centre) + centre.distance(outline.north_east)
            };
            (raster.lattice.cell / speed, (on_chart / raster.lattice.cell) as usize + 1)
        });
        (0..count).map(move |index| from + step * index as f64).take_while(move |&after| after < to)
    }

    /// The time to sail `line`, with an allowance for turning onto it and from it onto the station's course.
    fn passage_time(&self, line: &Polyline, after: Seconds) -> Seconds {
        let first = self.start.state.heading.apart(line.pose_at(0.0).heading);
        let last =
            line.pose_at(line.length()).heading.apart(self.track.pose_at(self.start.time + after).heading);
        (line.length() + (turn_loss(first) + turn_loss(last)) * self.vessel.turn_radius) / self.vessel.cruise
    }
}

/// The distance, in turning radii, that a turn adds to the way to something far off.
pub fn turn_loss(turn: Angle) -> f64 {
    turn.radians() - turn.sin()
}
