//! Replays a track file. Each snapshot is computed from the reports before it, so seeking needs no simulation.

mod event_log;
mod takeover;
#[cfg(test)]
mod tests;
mod vessel;

use std::sync::Arc;

use self::vessel::ReplayVessel;
use super::player::ReplaySource;
use crate::autonomy::avoidance::{AvoidanceSettings, Obstacle};
use crate::autonomy::tracking::CONTACT_LOST_AFTER;
use crate::chart::Chart;
use crate::formats::tracks::{LoadedTracks, TrackSummary, UtcTime, rough_distance};
use crate::geometry::{Frame, Metres, MetresPerSecond, Seconds};
use crate::recording::{Recording, RecordingError};
use crate::session::alarms::AlarmCause;
use crate::session::contact_view::{contact_view, lost_contact_view};
use crate::text;
use crate::tick::Tick;
use crate::vessel::Outline;
use crate::vessel::{AvoidanceState, ContactId, DynamicState, Dynamics, FixState, Phase, VesselModel};
use crate::view::{
    AlarmView, AvoidanceView, FeedMode, LogEntry, OwnShipView, Playback, RealShipView, Snapshot,
    TargetChoice, Timeline, TrackStatus, VesselView, VoyageScene, VoyageView,
};

/// The default target is no faster than this if possible, so that the boat of a take-over can catch it.
const MAX_DEFAULT_TARGET_SPEED: MetresPerSecond = 7.0;

/// The total number of points in all trails, so that many vessels are no slower to draw than a few.
const TOTAL_TRAIL_POINTS: usize = 20_000;
const MAX_POINTS_PER_TRAIL: usize = 100;
/// The plane is accurate to 0.1% within this distance of its origin. The origin moves for a more distant target.
const MOVE_ORIGIN_BEYOND: Metres = 400_000.0;
/// If the receiver reported a loss of fix, the loss is shown this long after the last good fix.
const FIX_LOSS_DELAY: Seconds = 1.0;

/// A track file as a [`ReplaySource`].
///
/// Ranges and CPAs are measured from the *reference* vessel: own ship if the file has one, and otherwise the target.
pub struct TrackReplay {
    /// The path of the track file, as the user gave it.
    path: String,
    chart_path: Option<String>,
    summary: TrackSummary,
    /// The time of the first fix, which is tick zero.
    start: UtcTime,
    end: Tick,
    scene: Arc<VoyageScene>,
    own: Option<ReplayVessel>,
    /// Every vessel except own ship.
    vessels: Vec<ReplayVessel>,
    /// The target's index in `ships`. It is always set if there is no own ship.
    target: Option<usize>,
    log: Arc<[Arc<LogEntry>]>,
}

/// The reference vessel at one moment.
struct ReferenceStatus {
    /// Without a good fix, this is the last known state, or the first position if there has been no fix yet.
    state: DynamicState,
    fix: FixState,
    is_motion_known: bool,
}

impl TrackReplay {
    /// Returns `None` if the file has no positions. `chart` is a chart with its path.
    pub fn new(
        path: String,
        LoadedTracks { summary, own, vessels }: LoadedTracks,
        chart: Option<(String, Chart)>,
    ) -> Option<Self> {
        let own = own.map(ReplayVessel::new);
        let ships = Vec::from_iter(vessels.into_iter().map(ReplayVessel::new));
        let all_ships = || own.iter().chain(&ships);
        let start = all_ships().map(|ship| ship.recorded.first_fix().time).min()?;
        let duration = all_ships().map(ReplayVessel::last_report_time).max()?.since(start);
        let end = Tick((duration / Tick::LENGTH).ceil() as u64);
        let is_charted = |ship: &&ReplayVessel| {
            chart.as_ref().is_none_or(|(_, chart)| chart.bounds().contains(ship.recorded.first_fix().place))
        };
        let index_if_charted = |id| ships.iter().position(|ship| ship.recorded.id == id && is_charted(&ship));
        let mut candidates = summary.worth_following();
        candidates.sort_by_key(|candidate| candidate.mean_speed() > MAX_DEFAULT_TARGET_SPEED);
        let best_candidate =
            || candidates.iter().find_map(|candidate| index_if_charted(candidate.id.clone()));
        let target = own.is_none().then(|| best_candidate().unwrap_or(0));
        let origin = own.as_ref().or(ships.get(target.unwrap_or(0)))?.recorded.first_fix().place;
        let (chart_path, chart) = chart.map(|(path, chart)| (path, Arc::new(chart))).unzip();
        let scene = scene(chart.as_ref().map_or(Frame::about(origin), |chart| chart.frame()), chart);
        let mut replay = Self {
            path,
            chart_path,
            summary,
            start,
            end,
            scene,
            own,
            vessels: ships,
            target,
            log: Arc::default(),
        };
        replay.log = replay.build_log().into();
        Some(replay)
    }

    /// The vessel that ranges and CPAs are measured from.
    fn reference(&self) -> &ReplayVessel {
        self.own.as_ref().unwrap_or_else(|| &self.vessels[self.target.unwrap_or(0)])
    }

    /// Every vessel except the reference, with its id as a contact.
    fn others(&self) -> impl Iterator<Item = (ContactId, &ReplayVessel)> {
        let id = |index| if self.target == Some(index) { ContactId::Target } else { ContactId::Other(index) };
        let ships = self.vessels.iter().enumerate().map(move |(index, ship)| (id(index), ship));
        ships.filter(|(id, _)| *id != ContactId::Target || self.own.is_some())
    }

    /// The tick of the first snapshot at or after `time`.
    fn first_snapshot_from(&self, time: UtcTime) -> Tick {
        let ticks = (time.since(self.start) / Tick::LENGTH).ceil() as u64;
        Tick(ticks.next_multiple_of(Recording::TICKS_PER_STATE)).min(self.end)
    }

    /// The avoidance settings that give the zones: those of a boat, scaled to the reference's length if it is known.
    fn avoidance_settings(&self) -> AvoidanceSettings {
        let boat = Dynamics::Boat.characteristics();
        let radius = self.reference().recorded.info.length.unwrap_or(boat.length) / 2.0;
        AvoidanceSettings::scaled(&VesselModel::new(Dynamics::Boat, boat.top_speed), radius)
    }

    fn reference_at(&self, now: Seconds) -> ReferenceStatus {
        let ship = self.reference();
        let frame = &self.scene.frame;
        let Some(contact) = ship.contact(ContactId::Target, self.start.after(now), self.start, frame) else {
            let state = DynamicState {
                position: frame.project(ship.recorded.first_fix().place),
                ..Default::default()
            };
            return ReferenceStatus { state, fix: FixState::Never, is_motion_known: false };
        };
        let age = now - contact.motion.time;
        let is_lost = age >= CONTACT_LOST_AFTER
            || (age >= FIX_LOSS_DELAY
                && ship.recorded.loss_times.binary_search(&self.start.after(contact.motion.time)).is_ok());
        let motion = if is_lost { contact.motion } else { contact.motion.at(now) };
        ReferenceStatus {
            state: DynamicState::steady(motion.position, motion.course, motion.speed),
            fix: if is_lost { FixState::Lost(age) } else { FixState::Good },
            is_motion_known: contact.is_motion_known(),
        }
    }

    /// The index in `ships` of the vessel that the operator has chosen. The error is a notice for the operator.
    fn find(&self, choice: &TargetChoice, now: Seconds) -> Result<usize, String> {
        let time = self.start.after(now);
        let distance = |ship: &ReplayVessel, from| {
            ship.recorded
                .track
                .fixes_back_from(time)
                .next()
                .filter(|_| ship.is_shown_at(time))
                .map(|fix| rough_distance(fix.place, from))
        };
        let ships = self.vessels.iter().enumerate();
        match choice {
            TargetChoice::Nearest(point) => {
                let from = self.scene.frame.unproject(*point);
                let distances = ships.filter_map(|(index, ship)| Some((index, distance(ship, from)?)));
                distances
                    .min_by(|a, b| a.1.total_cmp(&b.1))
                    .map(|(index, _)| index)
                    .ok_or("No vessel has reported yet".into())
            }
            TargetChoice::Named(words) => {
                let lowercase = words.to_lowercase();
                let is_exact = |ship: &ReplayVessel| {
                    ship.recorded.id.to_string() == lowercase || ship.info.name.to_lowercase() == lowercase
                };
                let named = ships
                    .filter(|(_, ship)| is_exact(ship) || ship.info.name.to_lowercase().contains(&lowercase));
                let best = named.min_by_key(|(_, ship)| (!is_exact(ship), !ship.is_shown_at(time)));
                best.map(|(index, _)| index).ok_or(format!("No vessel is called {words}"))
            }
        }
    }
}

fn scene(frame: Frame, chart: Option<Arc<Chart>>) -> Arc<VoyageScene> {
    Arc::new(VoyageScene {
        frame,
        chart,
        has_recorded_tracks: true,
        waypoints: Arc::default(),
        trail_spacing: 0.0,
    })
}

/// The alarm that `vessel` raises, if any. Vessels that lie alongside each other, or have passed, raise none.
fn alarm_cause(vessel: &VesselView) -> Option<AlarmCause> {
    AlarmCause::for_contact(vessel.clone(), false).filter(|cause| match cause {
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
            is_track_file: true,
            clock: None,
            notice: None,
        }
    }

    fn at(&mut self, tick: Tick) -> Result<Snapshot, RecordingError> {
        let tick =
            if tick >= self.end { self.end } else { Tick(tick.0 - tick.0 % Recording::TICKS_PER_STATE) };
        let now = tick.time();
        let time = self.start.after(now);
        let frame = &self.scene.frame;
        let settings = self.avoidance_settings();
        let ReferenceStatus { state: own, fix, is_motion_known } = self.reference_at(now);
        let shown = Vec::from_iter(self.others().filter(|(_, ship)| ship.is_shown_at(time)));
        let points = (TOTAL_TRAIL_POINTS / (shown.len() + 1)).min(MAX_POINTS_PER_TRAIL);
        let mut vessels = Vec::from_iter(shown.into_iter().filter_map(|(id, ship)| {
            let contact = ship.contact(id, time, self.start, frame)?;
            let view = if ship.is_lost_at(time) {
                lost_contact_view(&contact, now, &settings)
            } else {
                contact_view(
                    &contact,
                    &Obstacle::new(&contact, now, &settings),
                    Some(&own).filter(|_| fix == FixState::Good),
                    now,
                    &settings,
                )
            };
            Some(VesselView { trail: ship.trail(time, points, frame), ..view })
        }));
        vessels.sort_by_key(|vessel| vessel.id);
        let sounding =
            |cause: AlarmCause| AlarmView { text: cause.to_string(), is_acknowledged: false, is_over: false };
        let reference_name = self.own.is_none().then(|| self.reference().info.name.clone());
        let trail = self.reference().trail(time, MAX_POINTS_PER_TRAIL, frame);
        Ok(Snapshot {
            name: self.path.rsplit('/').next().unwrap_or_default().into(),
            tick,
            playback: Playback::PAUSED,
            mode: FeedMode::default(),
            ending: None,
            alarms: vessels.iter().filter_map(alarm_cause).map(sounding).collect(),
            voyage: Some(VoyageView {
                scene: self.scene.clone(),
                own: OwnShipView::new(
                    &own,
                    0.0,
                    Outline::default(),
                    trail,
                    Some(RealShipView { fix, advice: None, reference_name, is_motion_known }),
                ),
                phase: Phase::Watching,
                no_route: None,
                station: None,
                status_lines: Vec::new(),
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

    fn start_tick(&self) -> Tick {
        if self.own.is_some() {
            Tick::default()
        } else {
            self.first_snapshot_from(self.reference().recorded.first_fix().time)
        }
    }

    fn clock_label(&self, tick: Tick) -> Option<String> {
        self.start.after(tick.time()).label(self.summary.time_basis).map(|label| label.replace('T', " "))
    }

    fn choose_target(&mut self, choice: &TargetChoice, tick: Tick) -> Option<String> {
        let index = match self.find(choice, tick.time()) {
            Ok(index) => index,
            Err(notice) => return Some(notice),
        };
        self.target = Some(index);
        let place = self.reference().recorded.first_fix().place;
        if self.scene.chart.is_none() && self.scene.frame.project(place).length() > MOVE_ORIGIN_BEYOND {
            self.scene = scene(Frame::about(place), None);
            for ship in &mut self.vessels {
                ship.clear_caches();
            }
        }
        if self.own.is_none() {
            self.log = self.build_log().into();
        }
        let ship = &self.vessels[index];
        let since = text::clock(ship.recorded.first_fix().time.since(self.start));
        Some(format!(
            "The target is {}, first reported at T+{since}; s takes over and follows her",
            ship.info.name
        ))
    }
}
