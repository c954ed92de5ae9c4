//! What the operator must be told, and whether they have acknowledged it. Alarms decide nothing.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::autonomy::failsafe::Failsafe;
use crate::autonomy::route::NoRoute;
use crate::chart::FeatureKind;
use crate::deck::event::DeckEvent;
use crate::formats::tracks::BEACON;
use crate::geometry::Seconds;
use crate::links::LinkAlarm;
use crate::text;
use crate::vessel::{ContactId, Zone};
use crate::view::{AlarmView, VesselView};

/// How long a contact's risk must last to count: longer than the bow takes to swing past her in a turn.
const PERSISTENCE: Seconds = 5.0;
/// How long a cause must be gone for its alarm to clear, so that one which comes and goes is one alarm.
const CLEAR_AFTER: Seconds = 20.0;

/// A reason for an alarm, as it is at one moment.
#[derive(Debug)]
pub enum AlarmCause {
    Link(LinkAlarm),
    NoFix,
    /// A real ship is within a hazard on the chart.
    InHazard(FeatureKind),
    OffChart,
    Response(Failsafe),
    Beacon(ContactId, Arc<str>),
    NoSafeHeading,
    NoRoute(NoRoute),
    FailingFile(PathBuf),
    Contact(VesselView),
    /// An agent is stuck or has touched something. Each such event has its own number.
    Deck(usize, DeckEvent),
}

/// What an alarm is about. There is at most one for each, and they are listed in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Autopilot,
    Fix,
    Beacon(ContactId),
    Land,
    Heading,
    Route,
    Response(Failsafe),
    Source(usize),
    Room,
    File,
    Contact(ContactId),
    Deck(usize),
}

impl AlarmCause {
    /// An approach heads for the target on purpose, so during one only being too near her counts.
    pub fn contact(vessel: VesselView, is_approaching: bool) -> Option<Self> {
        if vessel.info.name.starts_with(BEACON) {
            return Some(Self::Beacon(vessel.id, vessel.info.name.clone()));
        }
        let is_intended = vessel.is_target() && is_approaching && vessel.present_zone < Zone::Warning;
        (vessel.is_dangerous() && !is_intended).then_some(Self::Contact(vessel))
    }

    fn subject(&self) -> Subject {
        match self {
            Self::Link(LinkAlarm::Disarmed(_)) => Subject::Autopilot,
            Self::NoFix => Subject::Fix,
            Self::Link(LinkAlarm::Source(index, _)) => Subject::Source(*index),
            Self::Link(LinkAlarm::TooManyContacts) => Subject::Room,
            Self::InHazard(_) | Self::OffChart => Subject::Land,
            Self::Response(response) => Subject::Response(*response),
            Self::Beacon(id, _) => Subject::Beacon(*id),
            Self::NoSafeHeading => Subject::Heading,
            Self::NoRoute(_) => Subject::Route,
            Self::FailingFile(_) => Subject::File,
            Self::Contact(vessel) => Subject::Contact(vessel.id),
            Self::Deck(number, _) => Subject::Deck(*number),
        }
    }
}

impl fmt::Display for AlarmCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Link(alarm) => alarm.fmt(f),
            Self::NoFix => f.write_str("own ship has lost her fix"),
            Self::InHazard(kind) => write!(f, "by the chart, own ship is {}", kind.whereabouts()),
            Self::OffChart => f.write_str("own ship is off the chart"),
            Self::Response(response) => response.fmt(f),
            Self::Beacon(_, name) => write!(f, "{name} is heard"),
            Self::NoSafeHeading => f.write_str("no safe heading: taking the least bad"),
            Self::NoRoute(reason) => write!(f, "no route: {reason}"),
            Self::FailingFile(path) => write!(f, "cannot write {}; the mission goes on", path.display()),
            Self::Deck(_, event) => write!(f, "deck: {event}"),
            Self::Contact(vessel) => {
                let (name, cpa) = (&vessel.info.name, text::distance(vessel.cpa.distance));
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
                    zone => write!(f, ", now in her {} zone", zone.name()),
                }
            }
        }
    }
}

/// The deepest zone that has lasted.
#[derive(Debug)]
struct Depth {
    worst: Zone,
    /// Since when it has been deeper than that without a break, and the least deep in that time.
    deeper: Option<(Seconds, Zone)>,
}

impl Depth {
    const CLEAR: Self = Self { worst: Zone::Clear, deeper: None };

    /// Whether the worst has just got deeper.
    fn deepens(&mut self, now: Seconds, zone: Zone) -> bool {
        let (since, least) = self.deeper.unwrap_or((now, zone));
        self.deeper = (zone > self.worst).then_some((since, least.min(zone)));
        let has_lasted = self.deeper.is_some() && now - since >= PERSISTENCE;
        if has_lasted {
            self.accept();
        }
        has_lasted
    }

    /// Takes a deeper zone as the worst, however briefly it has lasted.
    fn accept(&mut self) {
        self.worst = self.deeper.take().map_or(self.worst, |(_, zone)| zone);
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The cause has not lasted long enough to be told of.
    Suspected,
    Sounding,
    Acknowledged,
}

#[derive(Debug)]
struct Alarm {
    /// As it was last seen.
    cause: AlarmCause,
    last_seen: Seconds,
    stage: Stage,
    /// Of a contact's CPA, and of own ship's place in her zones.
    depths: [Depth; 2],
}

impl Alarm {
    /// Returns what to log, if it begins to sound.
    fn advance(&mut self, now: Seconds) -> Option<String> {
        let grown = match &self.cause {
            AlarmCause::Contact(vessel) => {
                let is_present = self.last_seen == now;
                let zones = if is_present { [vessel.risk(), vessel.present_zone] } else { [Zone::Clear; 2] };
                self.depths[0].deepens(now, zones[0]) | self.depths[1].deepens(now, zones[1])
            }
            _ => self.stage == Stage::Suspected,
        };
        if !grown {
            return None;
        }
        match std::mem::replace(&mut self.stage, Stage::Sounding) {
            Stage::Suspected => Some(self.cause.to_string()),
            Stage::Acknowledged => Some(format!("risk has grown: {}", self.cause)),
            Stage::Sounding => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct Alarms {
    alarms: BTreeMap<Subject, Alarm>,
    updated: Seconds,
}

impl Alarms {
    /// Takes in every cause that there is `now`. Returns a line for the log for each alarm that begins to sound.
    pub fn update(&mut self, now: Seconds, causes: impl IntoIterator<Item = AlarmCause>) -> Vec<String> {
        let before = std::mem::replace(&mut self.updated, now);
        for cause in causes {
            let subject = cause.subject();
            // Its cause lasts until it is acknowledged or armed again, so one that is back is news.
            let is_past = |alarm: &Alarm| alarm.stage == Stage::Acknowledged || alarm.last_seen < before;
            if subject == Subject::Autopilot && self.alarms.get(&subject).is_some_and(is_past) {
                self.alarms.remove(&subject);
            }
            let (stage, depths) = (self.alarms.remove(&subject))
                .map_or((Stage::Suspected, [Depth::CLEAR; 2]), |alarm| (alarm.stage, alarm.depths));
            self.alarms.insert(subject, Alarm { cause, last_seen: now, stage, depths });
        }
        self.alarms.retain(|_, alarm| now - alarm.last_seen < CLEAR_AFTER);
        self.alarms.values_mut().filter_map(|alarm| alarm.advance(now)).collect()
    }

    /// Quietens every alarm that is sounding, and returns a line for the log for each.
    pub fn acknowledge(&mut self) -> Vec<String> {
        let acknowledge = |alarm: &mut Alarm| {
            alarm.stage = Stage::Acknowledged;
            // The operator has seen the risk as it is now.
            alarm.depths.iter_mut().for_each(Depth::accept);
            format!("acknowledged: {}", alarm.cause)
        };
        self.alarms.values_mut().filter(|alarm| alarm.stage == Stage::Sounding).map(acknowledge).collect()
    }

    /// Those that stay on the screen when the mission has ended: somebody may still have to take the helm.
    pub fn outlasting(&self) -> Vec<AlarmView> {
        let is_sounding =
            self.alarms.get(&Subject::Autopilot).is_some_and(|alarm| alarm.stage == Stage::Sounding);
        self.view().into_iter().take(is_sounding.into()).collect()
    }

    /// Those that are sounding first, and of either kind those whose cause has gone last.
    pub fn view(&self) -> Vec<AlarmView> {
        let raised = self.alarms.values().filter(|alarm| alarm.stage != Stage::Suspected);
        let mut views: Vec<AlarmView> = raised
            .map(|alarm| AlarmView {
                text: alarm.cause.to_string(),
                is_acknowledged: alarm.stage == Stage::Acknowledged,
                is_over: alarm.last_seen < self.updated,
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
    struct Watch {
        alarms: Alarms,
        log: Vec<String>,
    }

    impl Watch {
        fn pass(&mut self, seconds: u32, causes: impl Fn() -> Vec<AlarmCause>) -> &mut Self {
            for _ in 0..seconds {
                self.log.extend(self.alarms.update(self.alarms.updated + 1.0, causes()));
            }
            self
        }

        fn fisher(&mut self, seconds: u32, zone: Zone, present_zone: Zone) -> &mut Self {
            self.pass(seconds, || contact(VesselView { cpa_zone: zone, present_zone, ..fisher() }))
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
        AlarmCause::contact(vessel, true).into_iter().collect()
    }

    #[test]
    fn a_close_approach_that_lasts_is_logged_once() {
        let mut watch = Watch::default();
        assert!(watch.fisher(5, Warning, Clear).sounding().is_empty());
        assert_eq!(watch.fisher(1, Warning, Clear).sounding(), [true]);
        assert_eq!(watch.fisher(60, Obstacle, Safe).log, ["fisher: CPA 60 m in 00:41 (warning)"]);
    }

    #[test]
    fn a_wide_or_distant_approach_or_a_swing_of_the_bow_raises_nothing() {
        let mut watch = Watch::default();
        watch
            .fisher(60, Safe, Safe)
            .pass(60, || contact(VesselView { cpa: Cpa { distance: 60.0, time: 690.0 }, ..fisher() }));
        for _ in 0..10 {
            watch.fisher(4, Obstacle, Clear).fisher(1, Safe, Clear);
        }
        assert!(watch.acknowledge().log.is_empty() && watch.sounding().is_empty());
    }

    #[test]
    fn a_ship_that_is_too_near_already_raises_one_however_slowly_she_closes() {
        let creeping = || {
            contact(VesselView {
                cpa: Cpa { distance: 60.0, time: 690.0 },
                present_zone: Warning,
                ..fisher()
            })
        };
        assert_eq!(
            Watch::default().pass(10, creeping).log,
            ["fisher: CPA 60 m in 11:30 (warning), now in her warning zone"]
        );
    }

    #[test]
    fn heading_for_the_target_is_no_cause_during_an_approach() {
        for (is_approaching, present_zone, is_cause) in
            [(true, Safe, false), (true, Warning, true), (false, Clear, true)]
        {
            let target = VesselView { id: ContactId::Target, present_zone, ..fisher() };
            assert_eq!(AlarmCause::contact(target, is_approaching).is_some(), is_cause);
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
            let mut watch = Watch::default();
            watch.fisher(10, Forbidden, Safe).acknowledge().fisher(10, Warning, Clear);
            assert_eq!(watch.fisher(60, zone, present_zone).sounding(), [returns]);
            assert!(watch.log[1].starts_with("acknowledged: fisher"));
            assert_eq!(watch.log.len(), 2 + usize::from(returns));
        }
    }

    #[test]
    fn flicker_does_not_bring_an_alarm_back() {
        let mut watch = Watch::default();
        watch.fisher(10, Warning, Clear).acknowledge();
        for _ in 0..10 {
            watch.fisher(3, Forbidden, Safe).fisher(10, Warning, Clear).fisher(10, Safe, Clear);
        }
        assert_eq!((watch.sounding(), watch.log.len()), (vec![false], 2));
    }

    #[test]
    fn a_risk_that_grew_just_before_it_was_acknowledged_is_not_new() {
        let mut watch = Watch::default();
        watch.fisher(10, Warning, Clear).fisher(1, Obstacle, Clear).acknowledge();
        assert_eq!(watch.fisher(60, Obstacle, Clear).sounding(), [false]);
    }

    #[test]
    fn an_alarm_clears_once_its_cause_has_long_gone_and_can_then_be_raised_anew() {
        let mut watch = Watch::default();
        watch.fisher(10, Warning, Clear).acknowledge().pass(19, Vec::new);
        assert!(watch.alarms.view()[0].is_over);
        assert!(watch.pass(1, Vec::new).sounding().is_empty());
        assert_eq!(watch.fisher(10, Warning, Clear).sounding(), [true]);
    }

    #[test]
    fn other_causes_sound_at_once_and_are_acknowledged_apart_from_later_ones() {
        let faults = || {
            vec![
                AlarmCause::NoSafeHeading,
                AlarmCause::NoRoute(NoRoute::Unsailable),
                AlarmCause::FailingFile("a".into()),
            ]
        };
        let mut watch = Watch::default();
        assert_eq!(watch.pass(1, faults).log.len(), 3);
        watch.acknowledge().pass(5, Vec::new).pass(5, faults).fisher(10, Warning, Clear);
        assert_eq!((watch.sounding(), watch.log.len()), (vec![true, false, false, false], 7));
    }
}
