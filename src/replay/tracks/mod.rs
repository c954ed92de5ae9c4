//! A track file as footage. Any moment is worked out from the reports before it, so nothing has to be run first.

mod events;
mod handover;
mod ship;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::ship::Ship;
use super::player::ReplaySource;
use crate::autonomy::avoidance;
use crate::autonomy::avoidance::Obstacle;
use crate::autonomy::tracking::LOST_AFTER;
use crate::chart::Chart;
use crate::formats::tracks::{TrackSummary, Tracks, UtcTime, rough_distance};
use crate::geometry::{Frame, Metres, MetresPerSecond, Seconds};
use crate::recording::{Recording, RecordingError};
use crate::session::alarms::AlarmCause;
use crate::text;
use crate::tick::Tick;
use crate::vessel::{AvoidanceState, ContactId, DynamicState, Dynamics, FixState, Phase, VesselModel};
use crate::view::{
    AlarmView, AvoidanceView, FeedMode, LogEntry, OwnShipView, Playback, RealShipView, Scene, Snapshot,
    TargetChoice, Timeline, TrackStatus, VesselView, VoyageView,
};

/// The boat that takes over could hardly catch a faster ship.
const FASTEST_TO_FOLLOW: MetresPerSecond = 7.0;

/// Shared among the trails, so that a crowd is no slower to draw than a few.
const TRAIL_POINTS: usize = 20_000;
const LONGEST_TRAIL: usize = 100;
/// The plane is true to 0.1% this far from its origin.
const REORIGIN_BEYOND: Metres = 400_000.0;
/// A fix is shown as lost this soon after the last, if the receiver then said so.
const LOSS_SHOWS_AFTER: Seconds = 1.0;

pub struct TrackReplay {
    /// As the user gave them.
    path: String,
    chart_path: Option<String>,
    summary: TrackSummary,
    start: UtcTime,
    end: Tick,
    scene: Arc<Scene>,
    own: Option<Ship>,
    ships: Vec<Ship>,
    /// An index in `ships`. With no own ship there always is one, and ranges are taken from her.
    target: Option<usize>,
    log: Arc<[Arc<LogEntry>]>,
}

impl TrackReplay {
    /// `None` if it has no position.
    pub fn new(
        path: String,
        Tracks { summary, own, vessels }: Tracks,
        chart: Option<(String, Chart)>,
    ) -> Option<Self> {
        let (own, ships) = (own.map(Ship::new), Vec::from_iter(vessels.into_iter().map(Ship::new)));
        let everyone = || own.iter().chain(&ships);
        let start = everyone().map(|ship| ship.vessel.first_fix().time).min()?;
        let end = Tick((everyone().map(Ship::last_heard).max()?.since(start) / Tick::LENGTH).ceil() as u64);
        let is_charted = |ship: &&Ship| {
            chart.as_ref().is_none_or(|(_, chart)| chart.bounds().contains(ship.vessel.first_fix().place))
        };
        let place = |id| ships.iter().position(|ship| ship.vessel.id == id && is_charted(&ship));
        let mut worthy = summary.worth_following();
        worthy.sort_by_key(|seen| seen.mean_speed() > FASTEST_TO_FOLLOW);
        let worthiest = || worthy.iter().find_map(|seen| place(seen.id.clone()));
        let target = own.is_none().then(|| worthiest().unwrap_or(0));
        let origin = own.as_ref().or(ships.get(target.unwrap_or(0)))?.vessel.first_fix().place;
        let (chart_path, chart) = chart.map(|(path, chart)| (path, Arc::new(chart))).unzip();
        let scene = scene(chart.as_ref().map_or(Frame::about(origin), |chart| chart.frame()), chart);
        let mut logbook =
            Self { path, chart_path, summary, start, end, scene, own, ships, target, log: Arc::default() };
        logbook.log = logbook.events().into();
        Some(logbook)
    }

    /// She from whom ranges are taken.
    fn reference(&self) -> &Ship {
        self.own.as_ref().unwrap_or_else(|| &self.ships[self.target.unwrap_or(0)])
    }

    /// Each ship but the reference, with her id as a contact.
    fn others(&self) -> impl Iterator<Item = (ContactId, &Ship)> {
        let id = |index| if self.target == Some(index) { ContactId::Target } else { ContactId::Other(index) };
        let ships = self.ships.iter().enumerate().map(move |(index, ship)| (id(index), ship));
        ships.filter(|(id, _)| *id != ContactId::Target || self.own.is_some())
    }

    fn first_state_after(&self, time: UtcTime) -> Tick {
        let ticks = (time.since(self.start) / Tick::LENGTH).ceil() as u64;
        Tick(ticks.next_multiple_of(Recording::TICKS_PER_STATE)).min(self.end)
    }

    /// The zones of a boat, or of a ship as long as the reference.
    fn zones(&self) -> avoidance::AvoidanceSettings {
        let figures = Dynamics::Boat.characteristics();
        let radius = self.reference().vessel.info.length.unwrap_or(figures.length) / 2.0;
        avoidance::AvoidanceSettings::scaled(&VesselModel::new(Dynamics::Boat, figures.top_speed), radius)
    }

    /// The reference at `now`, or where she last was or first will be; and whether her motion is known.
    fn own_at(&self, now: Seconds) -> (DynamicState, FixState, bool) {
        let (ship, time) = (self.reference(), self.start.after(now));
        let heard = ship.contact(ContactId::Target, time, self.start, &self.scene.frame);
        let Some(contact) = heard else {
            return (
                DynamicState {
                    position: self.scene.frame.project(ship.vessel.first_fix().place),
                    ..Default::default()
                },
                FixState::Never,
                false,
            );
        };
        let age = now - contact.motion.time;
        let is_lost = age >= LOST_AFTER
            || (age >= LOSS_SHOWS_AFTER
                && ship.vessel.losses.binary_search(&self.start.after(contact.motion.time)).is_ok());
        let fix = if is_lost { contact.motion } else { contact.motion.at(now) };
        let state = if is_lost { FixState::Lost(age) } else { FixState::Good };
        (DynamicState::steady(fix.position, fix.course, fix.speed), state, contact.is_motion_known())
    }

    fn find(&self, choice: &TargetChoice, now: Seconds) -> Result<usize, String> {
        let time = self.start.after(now);
        let distance = |ship: &Ship, from| {
            ship.vessel
                .track
                .back_from(time)
                .next()
                .filter(|_| ship.is_shown_at(time))
                .map(|fix| rough_distance(fix.place, from))
        };
        let ships = self.ships.iter().enumerate();
        match choice {
            TargetChoice::Nearest(point) => {
                let from = self.scene.frame.locate(*point);
                let distances = ships.filter_map(|(index, ship)| Some((index, distance(ship, from)?)));
                distances
                    .min_by(|a, b| a.1.total_cmp(&b.1))
                    .map(|(index, _)| index)
                    .ok_or("No vessel has been heard yet".into())
            }
            TargetChoice::Named(words) => {
                let sought = words.to_lowercase();
                let is_exact = |ship: &Ship| {
                    ship.vessel.id.to_string() == sought || ship.info.name.to_lowercase() == sought
                };
                let named = ships
                    .filter(|(_, ship)| is_exact(ship) || ship.info.name.to_lowercase().contains(&sought));
                let best = named.min_by_key(|(_, ship)| (!is_exact(ship), !ship.is_shown_at(time)));
                best.map(|(index, _)| index).ok_or(format!("No vessel is called {words}"))
            }
        }
    }
}

fn scene(frame: Frame, chart: Option<Arc<Chart>>) -> Arc<Scene> {
    Arc::new(Scene { frame, chart, has_recorded_tracks: true, waypoints: Arc::default(), trail_spacing: 0.0 })
}

/// Ships that lie alongside each other, or have passed, raise none.
fn alarm(vessel: &VesselView) -> Option<AlarmCause> {
    AlarmCause::contact(vessel.clone(), false).filter(|cause| match cause {
        AlarmCause::Contact(vessel) => vessel.cpa.time > 0.0 && vessel.cpa.time <= vessel.horizon,
        _ => vessel.status != TrackStatus::Lost,
    })
}

impl ReplaySource for TrackReplay {
    fn timeline(&self) -> Timeline {
        Timeline {
            end: self.end,
            log: self.log.clone(),
            is_complete: true,
            is_of_tracks: true,
            clock: None,
            notice: None,
        }
    }

    fn at(&mut self, tick: Tick) -> Result<Snapshot, RecordingError> {
        let tick =
            if tick >= self.end { self.end } else { Tick(tick.0 - tick.0 % Recording::TICKS_PER_STATE) };
        let (now, time, frame, zones) =
            (tick.time(), self.start.after(tick.time()), &self.scene.frame, self.zones());
        let (own, fix, is_motion_known) = self.own_at(now);
        let shown = Vec::from_iter(self.others().filter(|(_, ship)| ship.is_shown_at(time)));
        let points = (TRAIL_POINTS / (shown.len() + 1)).min(LONGEST_TRAIL);
        let mut vessels = Vec::from_iter(shown.into_iter().filter_map(|(id, ship)| {
            let contact = ship.contact(id, time, self.start, frame)?;
            let view = if ship.is_lost_at(time) {
                VesselView::lost(&contact, now, &zones)
            } else {
                VesselView::new(
                    &contact,
                    &Obstacle::new(&contact, now, &zones),
                    Some(&own).filter(|_| fix == FixState::Good),
                    now,
                    &zones,
                )
            };
            Some(VesselView { trail: ship.trail(time, points, frame), ..view })
        }));
        vessels.sort_by_key(|vessel| vessel.id);
        let sound =
            |cause: AlarmCause| AlarmView { text: cause.to_string(), is_acknowledged: false, is_over: false };
        let stand_in = self.own.is_none().then(|| self.reference().info.name.clone());
        let trail = self.reference().trail(time, LONGEST_TRAIL, frame);
        Ok(Snapshot {
            name: self.path.rsplit('/').next().unwrap_or_default().into(),
            tick,
            playback: Playback::STILL,
            mode: FeedMode::default(),
            ending: None,
            alarms: vessels.iter().filter_map(alarm).map(sound).collect(),
            voyage: Some(VoyageView {
                scene: self.scene.clone(),
                own: OwnShipView::new(
                    &own,
                    0.0,
                    trail,
                    Some(RealShipView { fix, advice: None, stand_in, is_motion_known }),
                ),
                phase: Phase::Watching,
                no_route: None,
                station: None,
                remarks: Vec::new(),
                waypoints: Arc::default(),
                next_waypoint: 0,
                eta: None,
                plan: None,
                replans: 0,
                vessels,
                truth: Vec::new(),
                avoidance: AvoidanceView { state: AvoidanceState::Start, blocked: Vec::new(), buffer: None },
                transitions: Vec::new(),
            }),
            deck: None,
            log: self.log[..self.log.partition_point(|entry| entry.tick <= tick)].to_vec(),
            timings: Vec::new(),
            links: Vec::new(),
        })
    }

    fn opening(&self) -> Tick {
        if self.own.is_some() {
            Tick::default()
        } else {
            self.first_state_after(self.reference().vessel.first_fix().time)
        }
    }

    fn clock(&self, tick: Tick) -> Option<String> {
        self.start.after(tick.time()).label(self.summary.basis).map(|label| label.replace('T', " "))
    }

    fn choose(&mut self, choice: &TargetChoice, tick: Tick) -> Option<String> {
        let index = match self.find(choice, tick.time()) {
            Ok(index) => index,
            Err(notice) => return Some(notice),
        };
        self.target = Some(index);
        let place = self.reference().vessel.first_fix().place;
        if self.scene.chart.is_none() && self.scene.frame.project(place).length() > REORIGIN_BEYOND {
            self.scene = scene(Frame::about(place), None);
            self.ships.iter_mut().for_each(Ship::forget_plane);
        }
        if self.own.is_none() {
            self.log = self.events().into();
        }
        let ship = &self.ships[index];
        let since = text::clock(ship.vessel.first_fix().time.since(self.start));
        Some(format!("The target is {}, heard from T+{since}; s takes over and follows her", ship.info.name))
    }
}
