//! Finds own ship's encounters in the true tracks, and notes what she did in each.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Truth;
use super::score::{Conduct, Departure, NO_CHANGE};
use crate::autonomy::avoidance::Obstacle;
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds, Vector};
use crate::mission::SimulatedVessel;
use crate::vessel::{Aspect, ContactId, Kinematics, Role, ZoneRadii};

/// Later encounters of a very long mission go unlisted, so that memory stays flat.
const MAX_ENCOUNTERS: usize = 10_000;
/// A smaller change of speed, in m/s, is none at all.
const NO_SPEED_CHANGE: MetresPerSecond = 0.2;
/// The first turn of this size shows which way she went.
const LARGE_TURN: Angle = Angle::from_degrees(10.0);

/// From when own ship was standing into a contact's warning zone, until the contact was far astern.
#[derive(Debug, Clone)]
pub struct Encounter {
    pub name: Arc<str>,
    /// `None` unless both were under way.
    pub role: Option<Role>,
    /// When they were closest.
    pub time: Seconds,
    /// As of then.
    conduct: Conduct,
}

impl Encounter {
    pub fn least_distance(&self) -> Metres {
        self.conduct.least
    }

    /// The side of own ship on which the contact lay when closest.
    pub fn side(&self) -> &'static str {
        self.conduct.aspect.beta.side()
    }

    pub fn score(&self) -> Option<f64> {
        self.role.map(|role| self.conduct.score(role))
    }
}

#[derive(Debug)]
struct Open {
    /// In the list of all.
    index: usize,
    /// Own ship's when it began.
    heading: Angle,
    speed: MetresPerSecond,
    so_far: Conduct,
}

#[derive(Debug, Default)]
pub struct Encounters {
    /// In the order in which they began.
    pub all: Vec<Encounter>,
    open: BTreeMap<ContactId, Open>,
}

impl Encounters {
    /// Takes in a contact at `fix`, whose nearest part is `offset` from own ship.
    pub fn observe(
        &mut self,
        truth: &Truth,
        (id, body, fix): (ContactId, &SimulatedVessel, Kinematics),
        offset: Vector,
    ) {
        let (own, settings, outline) =
            (&truth.own.state, &truth.voyage.autonomy.avoidance, body.outline(fix.course));
        let (range, cpa) =
            (offset.length(), outline.cpa(fix.position - own.position, fix.velocity() - own.velocity()));
        let [rules_apply, may_act] = settings.stages(outline.length());
        let under_way = Obstacle::is_making_way(fix.speed);
        let ZoneRadii { warning, safe, .. } =
            settings.zones(body.radius, under_way.then(|| outline.length()));
        let aspect = || Aspect::new(offset, own.heading, fix.course);

        let is_risk =
            cpa.distance < warning && (range < rules_apply || cpa.time < 1.5 * settings.horizon(safe));
        if is_risk && !self.open.contains_key(&id) && self.all.len() < MAX_ENCOUNTERS {
            let conduct = Conduct {
                scale: settings.scale(outline.length()),
                detected_at: range.min(rules_apply),
                acted_at: None,
                least: f64::INFINITY,
                aspect: aspect(),
                departure: Departure::default(),
                early_departure: Departure::default(),
                began_to_port: false,
            };
            let role = (under_way && Obstacle::is_making_way(own.speed())).then(|| aspect().role());
            self.open.insert(
                id,
                Open { index: self.all.len(), heading: own.heading, speed: own.speed(), so_far: conduct },
            );
            self.all.push(Encounter { name: body.info.name.clone(), role, time: fix.time, conduct });
        }
        let Some(open) = self.open.get_mut(&id) else { return };
        let encounter = &mut self.all[open.index];
        open.note(own.heading, own.speed(), range, range.min(encounter.conduct.least) > may_act);
        if range < encounter.conduct.least {
            encounter.conduct = Conduct { least: range, aspect: aspect(), ..open.so_far };
            encounter.time = fix.time;
        }
        if range > rules_apply.max(2.0 * safe) && range > 2.0 * encounter.conduct.least {
            self.open.remove(&id);
        }
    }
}

impl Open {
    fn note(&mut self, heading: Angle, speed: MetresPerSecond, range: Metres, is_early: bool) {
        let (turn, conduct) = (self.heading.turn_to(heading), &mut self.so_far);
        if turn.abs() > NO_CHANGE || (speed - self.speed).abs() > NO_SPEED_CHANGE {
            conduct.acted_at.get_or_insert(range);
        }
        conduct.began_to_port |= turn < -LARGE_TURN && conduct.departure.to_starboard < LARGE_TURN;
        let speed_share = speed / self.speed.max(NO_SPEED_CHANGE);
        conduct.departure.note(turn, speed_share);
        if is_early {
            conduct.early_departure.note(turn, speed_share);
        }
    }
}
