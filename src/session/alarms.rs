//! Raises, acknowledges and clears the operator's alarms. Alarms never affect a decision.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::autonomy::failsafe::Failsafe;
use crate::autonomy::route::NoRoute;
use crate::chart::FeatureKind;
use crate::deck::event::DeckEvent;
use crate::formats::tracks::BEACON_LABEL_PREFIX;
use crate::geometry::Seconds;
use crate::links::LinkAlarm;
use crate::text;
use crate::vessel::{ContactId, Zone};
use crate::view::{AlarmView, VesselView};

/// How long a contact's risk must last to raise an alarm. The brief risk when own ship's bow swings past a
/// contact in a turn seldom lasts this long.
const MIN_RISK_DURATION: Seconds = 5.0;
/// How long a cause must be absent before its alarm clears, so that an intermittent cause gives one alarm.
const CLEAR_AFTER: Seconds = 20.0;

/// A condition that is present at one moment, and that can raise an alarm.
#[derive(Debug)]
pub enum AlarmCause {
    Link(LinkAlarm),
    NoFix,
    /// A real own ship is inside a charted hazard.
    InHazard(FeatureKind),
    OffChart,
    Failsafe(Failsafe),
    /// An AIS distress beacon, with its name.
    Beacon(ContactId, Arc<str>),
    NoSafeHeading,
    NoRoute(NoRoute),
    FailingFile(PathBuf),
    /// A contact is too close, or is predicted to pass too close.
    Contact(VesselView),
    /// A deck agent is stuck or has touched something. The number is unique to the event.
    Deck(usize, DeckEvent),
}

/// What an alarm is about. Each subject has at most one alarm, and alarms are listed in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum AlarmSubject {
    Autopilot,
    Fix,
    Beacon(ContactId),
    Land,
    Heading,
    Route,
    Failsafe(Failsafe),
    Source(usize),
    ContactLimit,
    File,
    Contact(ContactId),
    Deck(usize),
}

impl AlarmCause {
    /// The alarm cause for `vessel`, if it is a distress beacon or a risk of collision.
    ///
    /// During an approach own ship heads for the target on purpose, so the target counts only when it is too close.
    pub fn for_contact(vessel: VesselView, is_approaching: bool) -> Option<Self> {
        if vessel.info.name.starts_with(BEACON_LABEL_PREFIX) {
            return Some(Self::Beacon(vessel.id, vessel.info.name.clone()));
        }
        let is_intended = vessel.is_target() && is_approaching && vessel.present_zone < Zone::Warning;
        (vessel.is_dangerous() && !is_intended).then_some(Self::Contact(vessel))
    }

    fn subject(&self) -> AlarmSubject {
        match self {
            Self::Link(LinkAlarm::Disarmed(_)) => AlarmSubject::Autopilot,
            Self::NoFix => AlarmSubject::Fix,
            Self::Link(LinkAlarm::Source(index, _)) => AlarmSubject::Source(*index),
            Self::Link(LinkAlarm::TooManyContacts) => AlarmSubject::ContactLimit,
            Self::InHazard(_) | Self::OffChart => AlarmSubject::Land,
            Self::Failsafe(failsafe) => AlarmSubject::Failsafe(*failsafe),
            Self::Beacon(id, _) => AlarmSubject::Beacon(*id),
            Self::NoSafeHeading => AlarmSubject::Heading,
            Self::NoRoute(_) => AlarmSubject::Route,
            Self::FailingFile(_) => AlarmSubject::File,
            Self::Contact(vessel) => AlarmSubject::Contact(vessel.id),
            Self::Deck(number, _) => AlarmSubject::Deck(*number),
        }
    }
}

impl fmt::Display for AlarmCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Link(alarm) => alarm.fmt(f),
            Self::NoFix => f.write_str("own ship has lost her position fix"),
            Self::InHazard(kind) => write!(f, "by the chart, own ship is {}", kind.location_phrase()),
            Self::OffChart => f.write_str("own ship is off the chart"),
            Self::Failsafe(failsafe) => failsafe.fmt(f),
            Self::Beacon(_, name) => write!(f, "{name} is heard"),
            Self::NoSafeHeading => f.write_str("no safe heading: taking the least bad"),
            Self::NoRoute(reason) => write!(f, "no route: {reason}"),
            Self::FailingFile(path) => write!(f, "cannot write {}; the mission goes on", path.display()),
            Self::Deck(_, event) => write!(f, "deck: {event}"),
            Self::Contact(vessel) => {
                let name = &vessel.info.name;
                let cpa = text::distance(vessel.cpa.distance);
                if vessel.cpa.time > 0.0 {
                    write!(
                        f,
                        "{name}: CPA {cpa} in {} ({})",
                        text::clock(vessel.cpa.time),
                        vessel.cpa_zone.name()
                    )?;
                } else {
                    write!(f, "{name}: {cpa} off")?;
                }
                match vessel.present_zone {
                    Zone::Clear => Ok(()),
                    zone => write!(f, ", now inside the {} zone", zone.name()),
                }
            }
        }
    }
}

/// Tracks the worst zone that has lasted for [`MIN_RISK_DURATION`]. A worse zone that lasts for less time is ignored.
#[derive(Debug)]
struct ZoneFilter {
    worst: Zone,
    excursion: Option<Excursion>,
}

/// An unbroken period in which the zone is worse than [`ZoneFilter::worst`].
#[derive(Debug, Clone, Copy)]
struct Excursion {
    since: Seconds,
    /// The zone of lowest risk during the period.
    shallowest: Zone,
}

impl ZoneFilter {
    const CLEAR: Self = Self { worst: Zone::Clear, excursion: None };

    /// Records the zone at `now`. Returns whether `worst` has just changed.
    fn update(&mut self, now: Seconds, zone: Zone) -> bool {
        let Excursion { since, shallowest } =
            self.excursion.unwrap_or(Excursion { since: now, shallowest: zone });
        self.excursion = (zone > self.worst).then_some(Excursion { since, shallowest: shallowest.min(zone) });
        let has_lasted = self.excursion.is_some() && now - since >= MIN_RISK_DURATION;
        if has_lasted {
            self.accept_excursion();
        }
        has_lasted
    }

    /// Makes the zone of the current excursion the worst, however briefly it has lasted.
    fn accept_excursion(&mut self) {
        if let Some(excursion) = self.excursion.take() {
            self.worst = excursion.shallowest;
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum AlarmStage {
    /// The cause has not lasted long enough to raise the alarm.
    Suspected,
    Sounding,
    Acknowledged,
}

#[derive(Debug)]
struct Alarm {
    /// The cause, as it was at `last_seen`.
    cause: AlarmCause,
    last_seen: Seconds,
    stage: AlarmStage,
    /// For a contact, the zone of its predicted risk.
    risk_zone: ZoneFilter,
    /// For a contact, the zone round it that own ship is in.
    present_zone: ZoneFilter,
}

impl Alarm {
    /// Returns a line for the log if the alarm begins to sound.
    fn advance(&mut self, now: Seconds) -> Option<String> {
        let should_sound = match &self.cause {
            AlarmCause::Contact(vessel) => {
                let if_present = |zone| if self.last_seen == now { zone } else { Zone::Clear };
                let is_risk_deeper = self.risk_zone.update(now, if_present(vessel.risk()));
                let is_own_ship_deeper = self.present_zone.update(now, if_present(vessel.present_zone));
                is_risk_deeper || is_own_ship_deeper
            }
            _ => self.stage == AlarmStage::Suspected,
        };
        if !should_sound {
            return None;
        }
        match std::mem::replace(&mut self.stage, AlarmStage::Sounding) {
            AlarmStage::Suspected => Some(self.cause.to_string()),
            AlarmStage::Acknowledged => Some(format!("risk has grown: {}", self.cause)),
            AlarmStage::Sounding => None,
        }
    }
}

/// All the alarms of a mission, including those that are only suspected.
#[derive(Debug, Default)]
pub struct Alarms {
    alarms: BTreeMap<AlarmSubject, Alarm>,
    last_update: Seconds,
}

impl Alarms {
    /// Updates the alarms with every cause that is present `now`. Returns a log line for each that begins to sound.
    pub fn update(&mut self, now: Seconds, causes: impl IntoIterator<Item = AlarmCause>) -> Vec<String> {
        let previous_update = std::mem::replace(&mut self.last_update, now);
        for cause in causes {
            let subject = cause.subject();
            // The autopilot's cause stays until the operator acknowledges it or arms again. If it returns after
            // that, the autopilot has disarmed a second time, and the alarm must sound again.
            let is_past =
                |alarm: &Alarm| alarm.stage == AlarmStage::Acknowledged || alarm.last_seen < previous_update;
            if subject == AlarmSubject::Autopilot && self.alarms.get(&subject).is_some_and(is_past) {
                self.alarms.remove(&subject);
            }
            let alarm = match self.alarms.remove(&subject) {
                Some(existing) => Alarm { cause, last_seen: now, ..existing },
                None => Alarm {
                    cause,
                    last_seen: now,
                    stage: AlarmStage::Suspected,
                    risk_zone: ZoneFilter::CLEAR,
                    present_zone: ZoneFilter::CLEAR,
                },
            };
            self.alarms.insert(subject, alarm);
        }
        self.alarms.retain(|_, alarm| now - alarm.last_seen < CLEAR_AFTER);
        self.alarms.values_mut().filter_map(|alarm| alarm.advance(now)).collect()
    }

    /// Silences every alarm that is sounding, and returns a log line for each.
    pub fn acknowledge(&mut self) -> Vec<String> {
        let acknowledge = |alarm: &mut Alarm| {
            alarm.stage = AlarmStage::Acknowledged;
            // The operator has seen the current risk, so only a greater one may sound again.
            alarm.risk_zone.accept_excursion();
            alarm.present_zone.accept_excursion();
            format!("acknowledged: {}", alarm.cause)
        };
        self.alarms
            .values_mut()
            .filter(|alarm| alarm.stage == AlarmStage::Sounding)
            .map(acknowledge)
            .collect()
    }

    /// The alarms shown after the mission has ended. Only a sounding autopilot alarm stays, because somebody
    /// may still have to take the helm.
    pub fn view_after_ending(&self) -> Vec<AlarmView> {
        let is_sounding = self
            .alarms
            .get(&AlarmSubject::Autopilot)
            .is_some_and(|alarm| alarm.stage == AlarmStage::Sounding);
        // The autopilot is the first subject, so its alarm is first in the view.
        self.view().into_iter().take(is_sounding.into()).collect()
    }

    /// The raised alarms, with the sounding ones first. In each group, those whose cause has gone come last.
    pub fn view(&self) -> Vec<AlarmView> {
        let raised = self.alarms.values().filter(|alarm| alarm.stage != AlarmStage::Suspected);
        let mut views: Vec<AlarmView> = raised
            .map(|alarm| AlarmView {
                text: alarm.cause.to_string(),
                is_acknowledged: alarm.stage == AlarmStage::Acknowledged,
                is_over: alarm.last_seen < self.last_update,
            })
            .collect();
        views.sort_by_key(|view| (view.is_acknowledged, view.is_over));
        views
    }
}

#[cfg(test)]
mod tests {
    use super::Zone::{Clear, Forbidden, Obstacle, Safe, Warning};
    use super::*;
    use crate::vessel::Cpa;

    /// Alarms that are updated once a second, and their log.
    #[derive(Default)]
    struct AlarmHarness {
        alarms: Alarms,
        log: Vec<String>,
    }

    impl AlarmHarness {
        fn run_for(&mut self, seconds: u32, causes: impl Fn() -> Vec<AlarmCause>) -> &mut Self {
            for _ in 0..seconds {
                self.log.extend(self.alarms.update(self.alarms.last_update + 1.0, causes()));
            }
            self
        }

        fn fisher(&mut self, seconds: u32, cpa_zone: Zone, present_zone: Zone) -> &mut Self {
            self.run_for(seconds, || contact(VesselView { cpa_zone, present_zone, ..fisher() }))
        }

        fn acknowledge(&mut self) -> &mut Self {
            self.log.extend(self.alarms.acknowledge());
            self
        }

        /// For each alarm listed, whether it is sounding.
        fn sounding(&self) -> Vec<bool> {
            self.alarms.view().iter().map(|alarm| !alarm.is_acknowledged).collect()
        }
    }

    fn fisher() -> VesselView {
        VesselView {
            cpa: Cpa { distance: 60.0, time: 41.0 },
            cpa_zone: Warning,
            ..VesselView::example("fisher")
        }
    }

    fn contact(vessel: VesselView) -> Vec<AlarmCause> {
        AlarmCause::for_contact(vessel, true).into_iter().collect()
    }

    #[test]
    fn a_close_approach_that_lasts_is_logged_once() {
        let mut harness = AlarmHarness::default();
        assert!(harness.fisher(5, Warning, Clear).sounding().is_empty());
        assert_eq!(harness.fisher(1, Warning, Clear).sounding(), [true]);
        assert_eq!(harness.fisher(60, Obstacle, Safe).log, ["fisher: CPA 60 m in 00:41 (warning)"]);
    }

    #[test]
    fn a_wide_or_distant_approach_or_a_swing_of_the_bow_raises_nothing() {
        let mut harness = AlarmHarness::default();
        harness
            .fisher(60, Safe, Safe)
            .run_for(60, || contact(VesselView { cpa: Cpa { distance: 60.0, time: 690.0 }, ..fisher() }));
        for _ in 0..10 {
            harness.fisher(4, Obstacle, Clear).fisher(1, Safe, Clear);
        }
        assert!(harness.acknowledge().log.is_empty() && harness.sounding().is_empty());
    }

    #[test]
    fn a_ship_that_is_already_too_near_raises_an_alarm_however_slowly_it_closes() {
        let creeping = || {
            contact(VesselView {
                cpa: Cpa { distance: 60.0, time: 690.0 },
                present_zone: Warning,
                ..fisher()
            })
        };
        assert_eq!(
            AlarmHarness::default().run_for(10, creeping).log,
            ["fisher: CPA 60 m in 11:30 (warning), now inside the warning zone"]
        );
    }

    #[test]
    fn heading_for_the_target_is_no_cause_during_an_approach() {
        for (is_approaching, present_zone, is_cause) in
            [(true, Safe, false), (true, Warning, true), (false, Clear, true)]
        {
            let target = VesselView { id: ContactId::Target, present_zone, ..fisher() };
            assert_eq!(AlarmCause::for_contact(target, is_approaching).is_some(), is_cause);
        }
    }

    #[test]
    fn an_acknowledged_alarm_returns_only_for_a_deeper_zone() {
        for (zone, present_zone, returns) in [
            (Forbidden, Safe, false),
            (Warning, Clear, false),
            (Obstacle, Safe, true),
            (Warning, Warning, true),
        ] {
            let mut harness = AlarmHarness::default();
            harness.fisher(10, Forbidden, Safe).acknowledge().fisher(10, Warning, Clear);
            assert_eq!(harness.fisher(60, zone, present_zone).sounding(), [returns]);
            assert!(harness.log[1].starts_with("acknowledged: fisher"));
            assert_eq!(harness.log.len(), 2 + usize::from(returns));
        }
    }

    #[test]
    fn flicker_does_not_bring_an_alarm_back() {
        let mut harness = AlarmHarness::default();
        harness.fisher(10, Warning, Clear).acknowledge();
        for _ in 0..10 {
            harness.fisher(3, Forbidden, Safe).fisher(10, Warning, Clear).fisher(10, Safe, Clear);
        }
        assert_eq!((harness.sounding(), harness.log.len()), (vec![false], 2));
    }

    #[test]
    fn a_risk_that_grew_just_before_it_was_acknowledged_is_not_new() {
        let mut harness = AlarmHarness::default();
        harness.fisher(10, Warning, Clear).fisher(1, Obstacle, Clear).acknowledge();
        assert_eq!(harness.fisher(60, Obstacle, Clear).sounding(), [false]);
    }

    #[test]
    fn an_alarm_clears_20_s_after_its_cause_and_can_then_be_raised_again() {
        let mut harness = AlarmHarness::default();
        harness.fisher(10, Warning, Clear).acknowledge().run_for(19, Vec::new);
        assert!(harness.alarms.view()[0].is_over);
        assert!(harness.run_for(1, Vec::new).sounding().is_empty());
        assert_eq!(harness.fisher(10, Warning, Clear).sounding(), [true]);
    }

    #[test]
    fn other_causes_sound_at_once_and_an_acknowledgement_does_not_cover_later_alarms() {
        let faults = || {
            vec![
                AlarmCause::NoSafeHeading,
                AlarmCause::NoRoute(NoRoute::Unsailable),
                AlarmCause::FailingFile("a".into()),
            ]
        };
        let mut harness = AlarmHarness::default();
        assert_eq!(harness.run_for(1, faults).log.len(), 3);
        harness.acknowledge().run_for(5, Vec::new).run_for(5, faults).fisher(10, Warning, Clear);
        assert_eq!((harness.sounding(), harness.log.len()), (vec![true, false, false, false], 7));
    }
}
