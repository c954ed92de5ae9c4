//! Decides the result of a voyage from the true positions, and measures its distances and times.

use super::encounters::Encounters;
use super::handling::Handling;
use super::truth::Truth;
use crate::autonomy::Objective;
use crate::autonomy::route::NoRoute;
use crate::chart::Surface;
use crate::geometry::{Metres, Seconds};
use crate::text;
use crate::vessel::{ContactId, FixState};
use crate::view::{Ending, Outcome};

/// Watches each tick of a voyage for an accident or for success, and keeps the figures for the summary.
#[derive(Debug, Default)]
pub struct VoyageEvaluator {
    /// The voyage's result, once it is decided. Own ship sails on until the deck has finished too.
    pub result: Option<Ending>,
    /// When own ship was first on station.
    pub time_to_station: Option<Seconds>,
    /// When the current period on station began.
    pub on_station_since: Option<Seconds>,
    pub ticks_on_station: u64,
    /// The least distance from own ship's centre to land or the chart's edge. It is `None` without a chart.
    pub min_land_distance: Option<Metres>,
    /// The least distance from own ship's centre to the target's position, or to the centre line of a long obstacle.
    pub min_target_distance: Option<Metres>,
    /// The least distance to any other contact, measured as for the target.
    pub min_contact_distance: Option<Metres>,
    /// The least gap between own ship's hull and that of the target or any contact.
    pub min_hull_gap: Option<Metres>,
    pub handling: Handling,
    pub encounters: Encounters,
    pub waypoints_reached: usize,
}

impl VoyageEvaluator {
    /// Evaluates one tick. Returns a collision or a grounding, either of which ends the whole mission.
    ///
    /// `dead_end` is the reason why the autonomy has stopped trying to reach the goal, if it has.
    pub fn observe(
        &mut self,
        truth: &Truth,
        dead_end: Option<NoRoute>,
        time_limit: Seconds,
    ) -> Option<Ending> {
        let has_fix = truth.own.fix == FixState::Good;
        let mut success = None;
        if has_fix {
            self.handling.observe(truth.own.state.pose(), truth.now, &truth.voyage.autonomy.vessel);
            let accident = self.check_collision(truth).or_else(|| self.check_grounding(truth));
            if accident.is_some() {
                return accident;
            }
            success = self.check_objective(truth);
        }
        if self.result.is_none() {
            self.result = success.or_else(|| self.check_time_and_route(truth, dead_end, time_limit));
        }
        None
    }

    /// The result if the time limit has passed, or if there is no route and nothing can change that.
    fn check_time_and_route(
        &self,
        truth: &Truth,
        dead_end: Option<NoRoute>,
        time_limit: Seconds,
    ) -> Option<Ending> {
        let Truth { voyage, now, .. } = *truth;
        let is_goal_unreachable = dead_end.is_some()
            && truth.is_own_simulated
            && !voyage.links.is_live()
            && !truth.traffic.is_some_and(|traffic| traffic.target_will_manoeuvre(now));
        (now >= time_limit || is_goal_unreachable).then(|| {
            match (self.time_to_station, voyage.hold_time, dead_end) {
                (Some(taken), None, _) => {
                    Ending::new(Outcome::Success, format!("station was taken at {}", text::clock(taken)))
                }
                _ if matches!(voyage.autonomy.objective, Objective::Watch) => {
                    Ending::new(Outcome::Success, "the watch is over")
                }
                (_, _, Some(cause)) => Ending::new(Outcome::NoRoute, cause.to_string()),
                _ => Ending::new(
                    Outcome::Timeout,
                    format!("the limit of {time_limit} s (duration_s) has passed"),
                ),
            }
        })
    }

    /// Returns a collision, if there is one. Also updates the least distances to other vessels, and the encounters.
    fn check_collision(&mut self, truth: &Truth) -> Option<Ending> {
        let position = truth.own.state.position;
        let own_hull = truth.voyage.autonomy.vessel.outline.turned(truth.own.state.heading);
        let mut collision = None;
        for (id, vessel, motion) in truth.traffic?.at(truth.now) {
            let hull = vessel.outline.turned(motion.heading());
            let to_centre_line = hull.nearest(motion.position, position) - position;
            let minimum = if id == ContactId::Target {
                &mut self.min_target_distance
            } else {
                self.encounters.observe(
                    truth,
                    &vessel.state(id, motion),
                    vessel.status_at(truth.now),
                    hull,
                    to_centre_line,
                );
                &mut self.min_contact_distance
            };
            if collision.is_some() {
                continue;
            }
            let offset = motion.position - position;
            keep_minimum(minimum, if vessel.is_long_obstacle() { to_centre_line } else { offset }.length());
            // This bound is much quicker to compute than the gap.
            let least_possible = to_centre_line.length() - hull.half_width() - own_hull.length();
            if self.min_hull_gap.is_some_and(|least| least < least_possible) {
                continue;
            }
            let gap = own_hull.gap(&hull, offset);
            keep_minimum(&mut self.min_hull_gap, gap);
            // A real own ship that seems to touch another vessel may only be moored alongside it.
            collision = (truth.is_own_simulated && gap == 0.0).then(|| {
                Ending::new(Outcome::Collision, format!("own ship collided with {}", vessel.info.name))
            });
        }
        collision
    }

    /// Returns a grounding, if there is one. Also updates the least distance to land.
    ///
    /// A real own ship never grounds here, because a coarse chart can put her on land when she is afloat.
    fn check_grounding(&mut self, truth: &Truth) -> Option<Ending> {
        let autonomy = &truth.voyage.autonomy;
        let position = truth.own.state.position;
        let waters = &autonomy.waters;
        if waters.chart_grid().is_some()
            && self.min_land_distance.is_none_or(|minimum| !waters.is_clear(position, minimum))
        {
            keep_minimum(&mut self.min_land_distance, waters.distance_to_hazard(position));
        }
        let hull = autonomy.vessel.outline;
        let touches = || match self.min_land_distance {
            // A disc is much wider than the ship that it stands for, so only its middle can run aground.
            Some(minimum) if hull.is_disc() => minimum < hull.radius.min(waters.clearance()) / 6.0,
            Some(minimum) if minimum < hull.length() => {
                let inner = hull.inscribed().turned(truth.own.state.heading);
                let keel = inner.centre_line(position);
                [keel.from, keel.to].into_iter().any(|end| !waters.is_leg_clear(position, end, inner.radius))
            }
            _ => false,
        };
        (truth.is_own_simulated && (waters.surface_at(position) != Surface::Water || touches()))
            .then(|| Ending::new(Outcome::Grounding, "own ship ran aground or left the chart"))
    }

    /// Updates the progress along the waypoints or on station. Returns success if the objective is met.
    fn check_objective(&mut self, truth: &Truth) -> Option<Ending> {
        let Truth { voyage, now, .. } = *truth;
        match &voyage.autonomy.objective {
            Objective::Transit { waypoints, arrival_radius, .. } => {
                self.waypoints_reached += usize::from(
                    waypoints.get(self.waypoints_reached)?.distance(truth.own.state.position)
                        <= *arrival_radius,
                );
                (self.waypoints_reached == waypoints.len())
                    .then(|| Ending::new(Outcome::Success, "the last waypoint is reached"))
            }
            Objective::Watch => None,
            Objective::Station(station) => {
                let point = station.motion(&truth.target?);
                let on_station = station.error(&point, &truth.own.state, truth.current) <= 1.0;
                self.on_station_since = on_station.then(|| self.on_station_since.unwrap_or(now));
                self.time_to_station = self.time_to_station.or(self.on_station_since);
                self.ticks_on_station += u64::from(on_station);
                let hold = voyage.hold_time?;
                (now - self.on_station_since? >= hold)
                    .then(|| Ending::new(Outcome::Success, format!("station was held for {hold} s")))
            }
        }
    }
}

/// Lowers `minimum` to `distance`, if that is less.
fn keep_minimum(minimum: &mut Option<Metres>, distance: Metres) {
    *minimum = Some(minimum.map_or(distance, |minimum| minimum.min(distance)));
}
