//! The log of a track file: what was amiss in it, who was heard, and what came close.

use std::sync::Arc;

use super::ship::Ship;
use super::{TrackReplay, alarm};
use crate::autonomy::avoidance;
use crate::autonomy::avoidance::Obstacle;
use crate::autonomy::tracking::LOST_AFTER;
use crate::chart::Chart;
use crate::formats::tracks::{UtcTime, rough_distance};
use crate::geometry::{Metres, Seconds};
use crate::mission::SURELY_AFLOAT;
use crate::session::alarms::AlarmCause;
use crate::vessel::{ContactId, FixState};
use crate::view::{LogEntry, LogLevel, LogTopic, VesselView};

/// Nothing further off can raise an alarm, and leaving it out keeps a large file quick to open.
const WATCHED_WITHIN: Metres = 15_000.0;
const LOOK_EVERY: Seconds = 10.0;
/// A risk that comes back sooner is the same one.
const QUIET_FOR: Seconds = 300.0;

impl TrackReplay {
    pub(super) fn events(&self) -> Vec<Arc<LogEntry>> {
        let entry = |time: UtcTime, level, topic, text| {
            LogEntry::new(self.first_state_after(time), level, topic, text)
        };
        let faults = self
            .summary
            .complaints()
            .into_iter()
            .chain(self.scene.chart.as_deref().and_then(|chart| self.ashore(chart)));
        let mut log =
            Vec::from_iter(faults.map(|fault| entry(self.start, LogLevel::Warning, LogTopic::Other, fault)));
        let losses = self.own.iter().flat_map(|own| &own.vessel.losses).filter(|&&loss| loss >= self.start);
        log.extend(losses.map(|loss| {
            entry(
                loss.after(super::LOSS_SHOWS_AFTER),
                LogLevel::Alarm,
                LogTopic::Alarm,
                AlarmCause::NoFix.to_string(),
            )
        }));
        let zones = self.zones();
        for (id, ship) in self.others() {
            let identity =
                Some(ship.vessel.id.to_string()).filter(|identity| !ship.info.name.contains(identity));
            let text = format!(
                "{}{} is first heard",
                ship.info.name,
                identity.map(|identity| format!(" ({identity})")).unwrap_or_default()
            );
            let (level, topic) = if ship.vessel.id.is_beacon() {
                (LogLevel::Alarm, LogTopic::Alarm)
            } else {
                (LogLevel::Info, LogTopic::Other)
            };
            log.push(entry(ship.vessel.first_fix().time, level, topic, text));
            let risks = self.risks(id, ship, &zones).filter(|_| !ship.vessel.id.is_beacon());
            log.extend(risks.map(|(time, text)| entry(time, LogLevel::Alarm, LogTopic::Alarm, text)));
        }
        log.sort_by_key(|entry| entry.tick);
        log.into_iter().map(Arc::new).collect()
    }

    /// When each risk from `ship` begins, and how it is then.
    fn risks(
        &self,
        id: ContactId,
        ship: &Ship,
        zones: &avoidance::AvoidanceSettings,
    ) -> impl Iterator<Item = (UtcTime, String)> {
        let own = &self.reference().vessel.track;
        let mut fixes = ship.vessel.track.fixes().peekable();
        let spells = std::iter::from_fn(move || {
            let fix = fixes.next()?;
            Some((fix, fixes.peek().map_or(LOST_AFTER, |next| next.time.since(fix.time).min(LOST_AFTER))))
        });
        let near = spells.filter(|(fix, lasts)| {
            own.back_from(fix.time.after(*lasts))
                .next()
                .is_some_and(|own| rough_distance(own.place, fix.place) < WATCHED_WITHIN)
        });
        let looks = near.flat_map(|(fix, lasts)| {
            (0..(lasts / LOOK_EVERY).ceil() as u32)
                .map(move |look| fix.time.after(f64::from(look) * LOOK_EVERY))
        });
        let (mut looked, mut last_risk) = (None::<UtcTime>, None::<UtcTime>);
        looks.filter_map(move |time| {
            if looked.is_some_and(|looked| time.since(looked) < LOOK_EVERY / 2.0)
                || time.since(self.start) > self.end.time()
            {
                return None;
            }
            looked = Some(time);
            let now = self.first_state_after(time).time();
            let (own, FixState::Good, _) = self.own_at(now) else { return None };
            let contact =
                ship.contact(id, time, self.start, &self.scene.frame).filter(|_| !ship.is_lost_at(time))?;
            let cause = alarm(&VesselView::new(
                &contact,
                &Obstacle::new(&contact, now, zones),
                Some(&own),
                now,
                zones,
            ))?;
            last_risk
                .replace(time)
                .is_none_or(|last| time.since(last) > QUIET_FOR)
                .then(|| (time, cause.to_string()))
        })
    }

    /// Looks at a few fixes of each ship.
    fn ashore(&self, chart: &Chart) -> Option<String> {
        const SAMPLES: usize = 20;
        let is_ashore = |ship: &&Ship| {
            let fixes = ship.vessel.track.fixes();
            let mut moving = fixes
                .clone()
                .step_by(fixes.len().div_ceil(SAMPLES))
                .filter(|fix| fix.speed.is_some_and(|speed| speed > SURELY_AFLOAT));
            moving.any(|fix| {
                chart.bounds().contains(fix.place) && chart.is_land(chart.frame().project(fix.place))
            })
        };
        let count = self.own.iter().chain(&self.ships).filter(is_ashore).count();
        (count > 0)
            .then(|| format!("vessels under way on the chart's land: {count}; its shoreline may be coarse"))
    }
}
