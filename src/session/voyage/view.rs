//! Copies what displays need out of a voyage.

use super::VoyageRunner;
use super::scene::waypoints;
use crate::autonomy::Objective;
use crate::autonomy::tracking::Contact;
use crate::geometry::{Angle, KNOT, Vector};
use crate::links::is_live;
use crate::session::contact_view::{contact_view, lost_contact_view};
use crate::text;
use crate::vessel::CourseAndSpeed;
use crate::view::{
    AvoidanceView, LayerTiming, OwnShipView, RealShipView, StationView, Trail, VesselView, VoyageView,
};

impl VoyageRunner {
    /// Makes the view of this tick, and extends the trails. A mission that has ended shows no advice.
    pub fn view(&mut self, has_ended: bool) -> VoyageView {
        let own = self.environment.own();
        let now = self.tick.time();
        let navigator = self.engine.navigator();
        let avoidance = self.engine.avoidance();
        let contacts = self.engine.contacts();
        let voyage = &self.voyage;
        let simulated = self.environment.traffic().into_iter().flat_map(|traffic| traffic.at(now));
        let simulated = simulated.map(|(id, vessel, motion)| vessel.state(id, motion));
        // The tracker's estimate is the best available truth for a live contact.
        let live = contacts.iter().filter(|contact| is_live(contact.id, voyage));
        let mut truth = Vec::from_iter(simulated.chain(live.map(|contact| contact.state_at(now))));
        truth.sort_by_key(|vessel| vessel.id);
        let lost = contacts.lost().map(|contact| lost_contact_view(contact, now, &voyage.autonomy.avoidance));
        let real = (!self.environment.is_own_simulated()).then(|| RealShipView {
            fix: own.fix,
            advice: self
                .advice
                .filter(|_| !has_ended)
                .map(|advice| CourseAndSpeed { course: advice.course, speed: advice.speed }),
            reference_name: None,
            is_motion_known: self.is_own_motion_known,
        });
        let mut view = VoyageView {
            scene: self.scene.clone(),
            own: OwnShipView::new(
                &own.state,
                self.orders.thrust,
                voyage.autonomy.vessel.outline,
                Trail::default(),
                real,
            ),
            phase: navigator.phase(),
            no_route: navigator.no_route.map(|cause| cause.to_string()),
            station: self.engine.station().map(|track| StationView {
                position: track.pose_at(now).position,
                tolerance: track.station.tolerance,
                held_for: self.evaluator.on_station_since.map(|since| now - since),
                required_hold: self.voyage.hold_time,
            }),
            status_lines: self.status_lines(),
            waypoints: waypoints(voyage),
            next_waypoint: navigator.next_waypoint,
            eta: navigator
                .path_ahead(now)
                .last()
                .filter(|_| navigator.keeper().is_none())
                .map(|end| end.time),
            plan: self.plan_view.clone(),
            replans: self.replans,
            vessels: contacts.iter().map(|contact| self.vessel_view(contact)).chain(lost).collect(),
            truth,
            avoidance: AvoidanceView {
                state: avoidance.state,
                blocked: avoidance.blocked.clone(),
                buffer: avoidance.detour.map(|detour| detour.buffer),
            },
            transitions: self.transitions.to_vec(),
        };
        self.trails.update(&mut view);
        view
    }

    /// Short status lines: manual helm, active failsafes, the estimated current and injected faults.
    fn status_lines(&self) -> Vec<String> {
        let format_motion =
            |direction, speed: f64| format!("{} {:.1} kn", self.format_bearing(direction), speed / KNOT);
        let mut status_lines = Vec::new();
        if let Some(order) = self.engine.helm_order() {
            status_lines
                .push(format!("helm {}; U returns to auto", format_motion(order.course, order.speed)));
        }
        status_lines.extend(self.engine.failsafes().iter().map(ToString::to_string));
        status_lines.extend(self.engine.navigator().stand_off().map(|reason| reason.to_string()));
        if let (Objective::Station(ordered), Some(track)) =
            (&self.voyage.autonomy.objective, self.engine.station())
            && track.station.range > ordered.range + ordered.tolerance / 2.0
        {
            status_lines.push(format!("range opened to {} for safety", text::distance(track.station.range)));
        }
        let current = self.engine.estimated_current();
        if current != Vector::ZERO {
            status_lines
                .push(format!("allowing for set {}", format_motion(Angle::of(current), current.length())));
        }
        if let Some(world) = self.environment.simulation() {
            status_lines.extend(world.faults.descriptions().map(String::from));
        }
        status_lines
    }

    pub fn timing_views(&self) -> [LayerTiming; 5] {
        let timings = &self.timings;
        [
            timings.chart.view("chart"),
            timings.search.view("search"),
            timings.iterate.view("iterate"),
            timings.refine.view("refine"),
            timings.avoid.view("avoid"),
        ]
    }

    /// The view of a tracked contact, with own ship's role in the encounter.
    pub(super) fn vessel_view(&self, contact: &Contact) -> VesselView {
        let own = self.environment.own().known();
        let now = self.tick.time();
        let obstacle = self.engine.obstacle(contact, now);
        let view = contact_view(contact, &obstacle, own.as_ref(), now, &self.voyage.autonomy.avoidance);
        VesselView { role: self.engine.avoidance().role(contact.id), ..view }
    }
}
