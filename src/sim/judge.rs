//! Judges the mission on the truth, whatever the autonomy believes.

use super::World;
use super::encounters::Encounters;
use crate::chart::Ground;
use crate::geometry::{Metres, Seconds};
use crate::intercept::NoRoute;
use crate::mission::Objective;
use crate::text;
use crate::traffic::ContactId;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Success,
    Timeout,
    Collision,
    Grounding,
    NoRoute,
    Aborted,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Success => "success",
            Self::Timeout => "timeout",
            Self::Collision => "collision",
            Self::Grounding => "grounding",
            Self::NoRoute => "no_route",
            Self::Aborted => "aborted",
        }
    }
}

#[derive(Debug, Default)]
pub struct Judge {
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
    waypoints_reached: usize,
}

impl Judge {
    /// Takes in one tick, and gives the outcome and its reason if the mission ends with it.
    ///
    /// `dead_end` is why the autonomy has stopped trying, if it has.
    pub fn observe(&mut self, world: &World, dead_end: Option<NoRoute>) -> Option<(Outcome, String)> {
        let (mission, now) = (&world.mission, world.tick.time());
        self.encounters.observe(world);
        if let Some(ending) = self.accident(world).or_else(|| self.achievement(world)) {
            return Some(ending);
        }
        let hopeless = dead_end.is_some()
            && mission.target.as_ref().is_none_or(|target| target.movement.is_steady_from(now));
        if now < mission.duration && !hopeless {
            return None;
        }
        Some(match (self.time_to_station, mission.hold, dead_end) {
            (Some(taken), None, _) => {
                (Outcome::Success, format!("station was taken at {}", text::clock(taken)))
            }
            (_, _, Some(cause)) => (Outcome::NoRoute, cause.to_string()),
            _ => (Outcome::Timeout, format!("the limit of {} s (duration_s) has passed", mission.duration)),
        })
    }

    fn accident(&mut self, world: &World) -> Option<(Outcome, String)> {
        let (autonomy, position) = (&world.mission.autonomy, world.own.position);
        let lower = |least: &mut Option<Metres>, distance: Metres| {
            *least = Some(least.map_or(distance, |least| least.min(distance)))
        };
        for (id, body, fix) in world.truth() {
            let distance = position.distance(body.outline(fix.course).nearest(fix.position, position));
            lower(
                if id == ContactId::Target {
                    &mut self.least_target_distance
                } else {
                    &mut self.least_contact_distance
                },
                distance,
            );
            if distance < autonomy.radius + body.radius {
                return Some((Outcome::Collision, format!("own ship collided with {}", body.name)));
            }
        }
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
        (touches || waters.ground(position) != Ground::Water)
            .then(|| (Outcome::Grounding, "own ship ran aground or left the chart".into()))
    }

    fn achievement(&mut self, world: &World) -> Option<(Outcome, String)> {
        let (mission, now) = (&world.mission, world.tick.time());
        match &mission.autonomy.objective {
            Objective::Transit { waypoints, arrive } => {
                self.waypoints_reached += usize::from(
                    waypoints.get(self.waypoints_reached)?.distance(world.own.position) <= *arrive,
                );
                (self.waypoints_reached == waypoints.len())
                    .then(|| (Outcome::Success, "the last waypoint is reached".into()))
            }
            Objective::Station(station) => {
                // It is her course and speed that must be matched, even when she turns.
                let track = station.track(mission.target.as_ref()?.movement.at(now), 0.0).straightened();
                let on_station = track.error(&world.own, now) <= 1.0;
                self.on_station_since = on_station.then(|| self.on_station_since.unwrap_or(now));
                self.time_to_station = self.time_to_station.or(self.on_station_since);
                self.ticks_on_station += u64::from(on_station);
                let hold = mission.hold?;
                (now - self.on_station_since? >= hold)
                    .then(|| (Outcome::Success, format!("station was held for {hold} s")))
            }
        }
    }
}
