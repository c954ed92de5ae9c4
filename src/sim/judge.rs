//! Judges the voyage on the truth, whatever the autonomy believes.

use super::encounters::Encounters;
use super::{Ending, FixState, Outcome, World};
use crate::chart::Ground;
use crate::geometry::{Metres, Seconds};
use crate::intercept::NoRoute;
use crate::mission::Objective;
use crate::text;
use crate::traffic::ContactId;

#[derive(Debug, Default)]
pub struct Judge {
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

impl Judge {
    /// Takes in one tick, and gives the accident that ends the whole mission, if there is one.
    ///
    /// `dead_end` is why the autonomy has stopped trying, if it has.
    pub fn observe(&mut self, world: &World, dead_end: Option<NoRoute>, limit: Seconds) -> Option<Ending> {
        let has_fix = world.fix == FixState::Good;
        let accident = has_fix.then(|| self.collision(world).or_else(|| self.grounding(world))).flatten();
        if accident.is_none() {
            let achievement = has_fix.then(|| self.achievement(world)).flatten();
            self.verdict =
                self.verdict.take().or(achievement).or_else(|| self.expiry(world, dead_end, limit));
        }
        accident
    }

    /// The verdict when there is no more time, or no more hope.
    fn expiry(&self, world: &World, dead_end: Option<NoRoute>, limit: Seconds) -> Option<Ending> {
        let (voyage, now) = (&world.voyage, world.tick.time());
        let hopeless = dead_end.is_some()
            && world.is_simulated()
            && !voyage.links.is_live()
            && world.target_body().is_none_or(|target| target.movement.is_steady_from(now));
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
    fn collision(&mut self, world: &World) -> Option<Ending> {
        let (own_radius, position, mut collision) = (world.voyage.autonomy.radius, world.own.position, None);
        for (id, body, fix) in world.truth() {
            let offset = body.outline(fix.course).nearest(fix.position, position) - position;
            let least = if id == ContactId::Target {
                &mut self.least_target_distance
            } else {
                self.encounters.observe(world, (id, body, fix), offset);
                &mut self.least_contact_distance
            };
            if collision.is_none() {
                let distance = offset.length();
                lower(least, distance);
                // A real ship that seems to touch another may only be alongside her.
                let touches = world.is_simulated() && distance < own_radius + body.radius;
                collision = touches.then(|| {
                    Ending::new(Outcome::Collision, format!("own ship collided with {}", body.name))
                });
            }
        }
        collision
    }

    /// Also notes how near the land comes. A real ship that seems to be aground may only be on a coarse chart.
    fn grounding(&mut self, world: &World) -> Option<Ending> {
        let (autonomy, position) = (&world.voyage.autonomy, world.own.position);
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
        (world.is_simulated() && (touches || waters.ground(position) != Ground::Water))
            .then(|| Ending::new(Outcome::Grounding, "own ship ran aground or left the chart"))
    }

    fn achievement(&mut self, world: &World) -> Option<Ending> {
        let (voyage, now) = (&world.voyage, world.tick.time());
        match &voyage.autonomy.objective {
            Objective::Transit { waypoints, arrive } => {
                self.waypoints_reached += usize::from(
                    waypoints.get(self.waypoints_reached)?.distance(world.own.position) <= *arrive,
                );
                (self.waypoints_reached == waypoints.len())
                    .then(|| Ending::new(Outcome::Success, "the last waypoint is reached"))
            }
            Objective::Watch => None,
            Objective::Station(station) => {
                // It is her course and speed that must be matched, even when she turns.
                let track = station.track(world.target()?, 0.0).straightened();
                let on_station = track.error(&world.own_over_ground(), now) <= 1.0;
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
