//! Judges the voyage on the truth, whatever the autonomy believes.

use super::encounters::Encounters;
use crate::autonomy::Objective;
use crate::autonomy::route::NoRoute;
use crate::chart::Ground;
use crate::geometry::{Metres, Seconds, Vector};
use crate::mission::Voyage;
use crate::sim::Traffic;
use crate::text;
use crate::vessel::{ContactId, FixState, Kinematics, OwnShipStatus};
use crate::view::{Ending, Outcome};

/// One moment of a voyage as it truly is. For a live vessel, the last measurement is the best that there is.
pub struct Truth<'a> {
    pub voyage: &'a Voyage,
    pub now: Seconds,
    pub own: OwnShipStatus,
    /// Only a simulated own ship can collide or run aground.
    pub is_own_simulated: bool,
    /// The current that carries a simulated own ship. It is zero for a real one, whose motion is over the ground.
    pub current: Vector,
    pub target: Option<Kinematics>,
    pub traffic: Option<&'a Traffic>,
}

#[derive(Debug, Default)]
pub struct VoyageEvaluator {
    /// How the voyage went, once that is settled. Own ship sails on for as long as a deck is at work.
    pub verdict: Option<Ending>,
    pub time_to_station: Option<Seconds>,
    /// When the present spell on station began.
    pub on_station_since: Option<Seconds>,
    pub ticks_on_station: u64,
    /// From own ship's centre to land or the chart's edge; `None` in open water.
    pub least_land_distance: Option<Metres>,
    /// Between centres, or to the centre line of a long contact.
    pub least_target_distance: Option<Metres>,
    pub least_contact_distance: Option<Metres>,
    pub encounters: Encounters,
    pub waypoints_reached: usize,
}

impl VoyageEvaluator {
    /// Takes in one tick, and gives the accident that ends the whole mission, if there is one.
    ///
    /// `dead_end` is why the autonomy has stopped trying, if it has.
    pub fn observe(&mut self, truth: &Truth, dead_end: Option<NoRoute>, limit: Seconds) -> Option<Ending> {
        let has_fix = truth.own.fix == FixState::Good;
        let accident = has_fix.then(|| self.collision(truth).or_else(|| self.grounding(truth))).flatten();
        if accident.is_none() {
            let achievement = has_fix.then(|| self.achievement(truth)).flatten();
            self.verdict =
                self.verdict.take().or(achievement).or_else(|| self.expiry(truth, dead_end, limit));
        }
        accident
    }

    /// The verdict when there is no more time, or no more hope.
    fn expiry(&self, truth: &Truth, dead_end: Option<NoRoute>, limit: Seconds) -> Option<Ending> {
        let (voyage, now) = (truth.voyage, truth.now);
        let hopeless = dead_end.is_some()
            && truth.is_own_simulated
            && !voyage.links.is_live()
            && !truth.traffic.is_some_and(|traffic| traffic.target_will_manoeuvre(now));
        (now >= limit || hopeless).then(|| match (self.time_to_station, voyage.hold, dead_end) {
            (Some(taken), None, _) => {
                Ending::new(Outcome::Success, format!("station was taken at {}", text::clock(taken)))
            }
            _ if matches!(voyage.autonomy.objective, Objective::Watch) => {
                Ending::new(Outcome::Success, "the watch is over")
            }
            (_, _, Some(cause)) => Ending::new(Outcome::NoRoute, cause.to_string()),
            _ => Ending::new(Outcome::Timeout, format!("the limit of {limit} s (duration_s) has passed")),
        })
    }

    /// Also notes how near the others come, and the encounters with them.
    fn collision(&mut self, truth: &Truth) -> Option<Ending> {
        let (own_radius, position, mut collision) =
            (truth.voyage.autonomy.radius, truth.own.state.position, None);
        for (id, body, fix) in truth.traffic?.at(truth.now) {
            let offset = body.outline(fix.course).nearest(fix.position, position) - position;
            let least = if id == ContactId::Target {
                &mut self.least_target_distance
            } else {
                self.encounters.observe(truth, (id, body, fix), offset);
                &mut self.least_contact_distance
            };
            if collision.is_none() {
                let distance = offset.length();
                lower(least, distance);
                // A real ship that seems to touch another may only be alongside her.
                let touches = truth.is_own_simulated && distance < own_radius + body.radius;
                collision = touches.then(|| {
                    Ending::new(Outcome::Collision, format!("own ship collided with {}", body.info.name))
                });
            }
        }
        collision
    }

    /// Also notes how near the land comes. A real ship that seems to be aground may only be on a coarse chart.
    fn grounding(&mut self, truth: &Truth) -> Option<Ending> {
        let (autonomy, position) = (&truth.voyage.autonomy, truth.own.state.position);
        let waters = &autonomy.waters;
        if waters.raster().is_some()
            && self.least_land_distance.is_none_or(|least| !waters.is_clear(position, least))
        {
            lower(&mut self.least_land_distance, waters.room(position));
        }
        // A rock or a breakwater has no inside to be found in, so coming within a beam's width of it counts too.
        let touches = self
            .least_land_distance
            .is_some_and(|least| least < (autonomy.radius / 6.0).min(waters.clearance() / 6.0));
        (truth.is_own_simulated && (touches || waters.ground(position) != Ground::Water))
            .then(|| Ending::new(Outcome::Grounding, "own ship ran aground or left the chart"))
    }

    fn achievement(&mut self, truth: &Truth) -> Option<Ending> {
        let (voyage, now) = (truth.voyage, truth.now);
        match &voyage.autonomy.objective {
            Objective::Transit { waypoints, arrive } => {
                self.waypoints_reached += usize::from(
                    waypoints.get(self.waypoints_reached)?.distance(truth.own.state.position) <= *arrive,
                );
                (self.waypoints_reached == waypoints.len())
                    .then(|| Ending::new(Outcome::Success, "the last waypoint is reached"))
            }
            Objective::Watch => None,
            Objective::Station(station) => {
                // It is her course and speed that must be matched, even when she turns.
                let track = station.track(truth.target?, 0.0).straightened();
                let on_station = track.error(&truth.own.state.carried_by(truth.current), now) <= 1.0;
                self.on_station_since = on_station.then(|| self.on_station_since.unwrap_or(now));
                self.time_to_station = self.time_to_station.or(self.on_station_since);
                self.ticks_on_station += u64::from(on_station);
                let hold = voyage.hold?;
                (now - self.on_station_since? >= hold)
                    .then(|| Ending::new(Outcome::Success, format!("station was held for {hold} s")))
            }
        }
    }
}

fn lower(least: &mut Option<Metres>, distance: Metres) {
    *least = Some(least.map_or(distance, |least| least.min(distance)));
}
