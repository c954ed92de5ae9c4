//! The cheapest manoeuvre: a heading and a speed, held for a time, and then the way back to the goal.
//!
//! Costs are those of [`super::risk`]. Each part of one is at least zero, so a manoeuvre is dropped as soon as
//! its parts so far add up to more than the best.

use super::Situation;
use super::goal::Return;
use super::helm::{Bell, Helm};
use super::planner::HEADING_CHANGE;
use super::risk::{FORESIGHT, Threat, WAY_BARRED};
use super::track::Leg;
use super::trial::{CLEARANCES, SeaRoom, Trial};
use crate::geometry::{Angle, MetresPerSecond, Point, Pose, Seconds};
use crate::vessel::Role;

/// The alterations that are tried, in degrees either side of the goal's bearing.
const ALTERATIONS: [f64; 21] = [
    3.0, 6.0, 9.0, 12.0, 16.0, 21.0, 26.0, 32.0, 38.0, 45.0, 52.0, 60.0, 70.0, 80.0, 92.0, 105.0, 120.0,
    135.0, 150.0, 165.0, 179.0,
];
/// How long each is held once she is steady on it, in horizons.
const RUNS: [f64; 9] = [0.03, 0.1, 0.2, 0.32, 0.46, 0.62, 0.8, 1.05, 1.4];
/// Slow speed, as a share of her pace. Less than half can be seen from another ship.
const SLOW: f64 = 0.45;
/// In turning radii.
const ROOM_TO_TURN: f64 = 2.0;

/// Faults that cost this much enter a warning zone or break a rule. Only then is less speed tried.
const FAULTY: f64 = 2.0;
/// And from this much, well into a warning zone, the operator is alarmed.
const UNSAFE: f64 = 5.0;
/// Time off the plan counts as this much delay, so that of equal manoeuvres the shortest is taken.
const OFF_PLAN: f64 = 0.01;
/// Land between her and the goal makes the way back longer than it looks.
const GOAL_HIDDEN: f64 = 0.6;
/// For each of the clearances. Giving up much of one ranks between a warning zone and a forbidden one.
const NEAR_LAND: [f64; CLEARANCES.len()] = [0.0, 0.8, 15.0, 25.0];
/// With no sternway she may never get out.
const DEAD_END: f64 = 60.0;
/// Worse than any collision.
const GROUNDING: f64 = 10_000.0;
/// Leaving the manoeuvre in hand: with no other vessel to confuse, with one, and for the other side.
const CHANGE: f64 = 0.04;
const CHANGE_IN_SIGHT: f64 = 0.2;
const CHANGE_OF_SIDE: f64 = 0.8;
/// How many times more that costs before the turn is finished.
const CHANGE_IN_TURN: f64 = 5.0;
/// A new manoeuvre must also be cheaper by this share of its way out, which counts when all are bad.
const CHANGE_SHARE: f64 = 0.3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Manoeuvre {
    pub heading: Angle,
    pub speed: MetresPerSecond,
    helm: Helm,
    /// The mission times at which she will be steady on them, and will turn back.
    pub steady_at: Seconds,
    pub until: Seconds,
    /// Until then no other is looked for, unless this one becomes faulty.
    review_at: Seconds,
    /// Where she will turn back.
    pub end: Point,
    /// No heading is safe at her pace.
    pub is_last_resort: bool,
}

/// The `threats` that are in the way should come first, since they rule the most out. Own ship is `committed`
/// to her side if the manoeuvre `held` was chosen for one of those.
pub fn cheapest(
    situation: &Situation,
    threats: &[Threat],
    held: Option<Manoeuvre>,
    committed: bool,
) -> Option<Manoeuvre> {
    let Situation { own, goal, pace, vessel, settings, .. } = *situation;
    let engaged = || threats.iter().filter(|threat| threat.is_engaged);
    let is_inside =
        |threat: &&Threat| threat.distance_at(own.state.position, 0.0) < threat.obstacle.safe_radius();
    let mut search = Search {
        situation,
        threats,
        inside: threats.iter().filter(is_inside).collect(),
        roles: threats.iter().filter_map(|threat| threat.role).collect(),
        is_watched: engaged().any(|threat| threat.role.is_some()),
        held,
        committed,
        goal: situation.goal_bearing(),
        soonest: goal.way_from(own, own.state.pose(), vessel.cruise, 0.0..0.0, vessel).arrival,
        horizon: engaged().map(|threat| threat.horizon).reduce(f64::max)?,
        unit: engaged().map(|threat| threat.usual_horizon).reduce(f64::max)?,
        change: 0.0,
        best: None,
    };
    if let Some(held) = held {
        search.consider(held.heading, held.helm.bell);
        let is_sound = search.best.is_some_and(|best| best.faults < FAULTY);
        if is_sound && own.time < held.review_at {
            return search.best.map(|best| Manoeuvre { review_at: held.review_at, ..best.manoeuvre });
        }
        let base = if search.is_watched { CHANGE_IN_SIGHT } else { CHANGE };
        let unfinished = if own.time < held.steady_at { CHANGE_IN_TURN * base } else { 0.0 };
        search.change =
            base + unfinished + CHANGE_SHARE * search.best.map_or(0.0, |best| best.cost - best.homeward);
    }
    search.consider_headings(Bell::Same);
    if !settings.hold_speed && vessel.cruise > pace {
        search.consider_headings(Bell::Full);
    }
    if !settings.hold_speed && search.best.is_none_or(|best| best.faults >= FAULTY) {
        search.consider_headings(Bell::Slow);
        for degrees in [0.0, 45.0, -45.0, 120.0, -120.0] {
            search.consider(own.state.heading + Angle::from_degrees(degrees), Bell::Stop);
        }
    }
    search.best.map(|best| best.manoeuvre)
}

#[derive(Clone, Copy)]
struct Priced {
    manoeuvre: Manoeuvre,
    cost: f64,
    /// The part of the cost that is not for lost time or for a change of mind.
    faults: f64,
    /// The part that is for the way back.
    homeward: f64,
}

struct Search<'a> {
    situation: &'a Situation<'a>,
    threats: &'a [Threat<'a>],
    /// Those whose zones own ship is in.
    inside: Vec<&'a Threat<'a>>,
    /// Own ship's, in all her encounters.
    roles: Vec<Role>,
    /// Whether the detour is for a vessel that must be able to see what own ship is doing.
    is_watched: bool,
    held: Option<Manoeuvre>,
    committed: bool,
    goal: Angle,
    /// When she would arrive with no detour.
    soonest: Seconds,
    /// How far ahead she looks, and the delay that costs 1.
    horizon: Seconds,
    unit: Seconds,
    /// The cost of leaving the manoeuvre in hand.
    change: f64,
    best: Option<Priced>,
}

impl Search<'_> {
    fn budget(&self) -> f64 {
        self.best.map_or(f64::INFINITY, |best| best.cost)
    }

    fn consider_headings(&mut self, bell: Bell) {
        for degrees in
            [0.0].into_iter().chain(ALTERATIONS.into_iter().flat_map(|degrees| [degrees, -degrees]))
        {
            self.consider(self.goal + Angle::from_degrees(degrees), bell);
        }
    }

    /// Sails a heading and speed, and tries each length of run on them.
    fn consider(&mut self, heading: Angle, bell: Bell) {
        let Situation { own, goal, vessel, waters, pace, .. } = *self.situation;
        let speed = match bell {
            Bell::Stop => 0.0,
            Bell::Slow => SLOW * pace,
            Bell::Same => pace,
            Bell::Full => vessel.cruise,
        };
        let fresh =
            Helm { turn: own.state.heading.turn_to(heading), from_goal: self.goal.turn_to(heading), bell };
        let alike =
            self.held.filter(|held| held.helm.bell == bell && held.heading.apart(heading) < HEADING_CHANGE);
        let (held, helm, change) = match (alike, self.held) {
            (Some(held), _) if held.heading == heading => (Some(held), held.helm, 0.0),
            (Some(_), _) => return,
            (None, Some(left)) if self.committed && fresh.changes_side(left.helm) => {
                (None, fresh, self.change + CHANGE_OF_SIDE)
            }
            (None, _) => (None, fresh, self.change),
        };
        let port = helm.port_cost(&self.roles);
        let mut fixed = port + helm.style_cost(self.is_watched) + change;
        if fixed >= self.budget() {
            return;
        }
        let is_too_dear =
            |&leg: &Leg| self.traffic_cost(self.budget() - fixed, |threat| threat.cost(&[leg])).is_none();
        let Some(trial) = Trial::sail(self.situation, heading, speed, is_too_dear) else { return };
        fixed +=
            self.inside.iter().map(|threat| threat.lingering(|time| trial.position_at(time))).sum::<f64>();

        // The manoeuvre in hand may always be seen out, so that what was safe when it was chosen stays on offer.
        let rest = held.map(|held| held.until - own.time - trial.turn.time).filter(|&rest| rest > 0.0);
        let mut runs: Vec<Seconds> = RUNS.iter().map(|run| run * self.horizon).chain(rest).collect();
        runs.sort_by(f64::total_cmp);
        let mut outward = trial.turn.legs().to_vec();
        for run in runs.into_iter().map(|duration| trial.run(duration)) {
            outward.truncate(trial.turn.legs().len());
            outward.push(run);
            // A longer run can only cost more on the way out.
            let Some(out) = self.traffic_cost(self.budget() - fixed, |threat| threat.cost(&outward)) else {
                return;
            };
            let pose = Pose { position: run.to(), heading: trial.heading };
            // It is followed far enough to come back to all that lies ahead now, or running away would hide it.
            let span = run.end()..3.0 * run.end() + FORESIGHT * self.horizon;
            let back = goal.way_from(own, pose, speed, span, vessel);
            let spent =
                fixed + out + ((back.arrival - self.soonest).max(0.0) + OFF_PLAN * run.end()) / self.unit;
            let Some(home) = self.homeward_cost(self.budget() - spent, &back, run) else { continue };
            let room = trial.sea_room(self.situation, run.to());
            let land = match room {
                SeaRoom::Keeps(index) => {
                    let is_clear =
                        |from, to, share| waters.is_leg_clear(from, to, share * waters.clearance());
                    // A way back that clears a vessel only by turning over the land is no way back.
                    let is_barred =
                        !back.turn().iter().all(|leg| is_clear(leg.from, leg.to(), CLEARANCES[2]));
                    NEAR_LAND[index]
                        + GOAL_HIDDEN * f64::from(!is_clear(run.to(), back.aim, 0.5))
                        + WAY_BARRED * f64::from(is_barred)
                }
                SeaRoom::DeadEnd => DEAD_END,
                // If nothing else is left, the least way on is best.
                SeaRoom::None => GROUNDING * (1.0 + speed),
            };
            let cost = spent + home + land;
            if cost < self.budget() {
                let manoeuvre = Manoeuvre {
                    heading,
                    speed,
                    helm,
                    steady_at: held.map_or(own.time + trial.turn.time, |held| held.steady_at),
                    until: own.time + run.end(),
                    review_at: own.time + vessel.characteristics.response / 2.0,
                    end: run.to(),
                    is_last_resort: bell < Bell::Same
                        || out > UNSAFE
                        || !matches!(room, SeaRoom::Keeps(0 | 1)),
                };
                self.best =
                    Some(Priced { manoeuvre, cost, faults: port + out + home + land, homeward: home });
            }
        }
    }

    /// What the way `back` from the end of `run` costs; `None` if it is `budget` or more.
    fn homeward_cost(&self, budget: f64, back: &Return, run: Leg) -> Option<f64> {
        let Situation { vessel, pace, .. } = *self.situation;
        // A run must not end hard by something that the way back does not avoid, so she is left the room to turn.
        let duration = ROOM_TO_TURN * vessel.turn_radius / run.velocity.length().max(pace);
        let carry = [Leg { from: run.to(), start: run.end(), duration, ..run }];
        // Fixed obstacles on the way back count for so much in all, however many they are.
        let mut barred = 0.0;
        self.traffic_cost(budget, |threat| match threat.obstacle {
            // The way round her is the planner's to find.
            obstacle if obstacle.planned_round => threat.cost(&carry),
            obstacle if obstacle.is_under_way() => threat.cost(back.track.legs()),
            _ => match threat.cost(back.track.legs()) {
                0.0 => 0.0,
                cost => {
                    let counted = cost.min(WAY_BARRED - barred);
                    barred += counted;
                    counted + threat.cost(&carry)
                }
            },
        })
    }

    /// `None` if it is `budget` or more.
    fn traffic_cost(&self, budget: f64, mut cost: impl FnMut(&Threat) -> f64) -> Option<f64> {
        let within = |sum: f64| (sum < budget).then_some(sum);
        self.threats.iter().try_fold(within(0.0)?, |sum, threat| within(sum + cost(threat)))
    }
}
