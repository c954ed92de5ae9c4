//! Builds the log of a track file: defects in the file, each vessel's first report, and close approaches.

use std::sync::Arc;

use super::vessel::ReplayVessel;
use super::{FIX_LOSS_DELAY, TrackReplay, alarm_cause};
use crate::autonomy::avoidance::{AvoidanceSettings, Obstacle};
use crate::autonomy::tracking::CONTACT_LOST_AFTER;
use crate::chart::Chart;
use crate::formats::tracks::{UtcTime, rough_distance};
use crate::geometry::{Metres, Seconds};
use crate::mission::MIN_AFLOAT_SPEED;
use crate::session::alarms::AlarmCause;
use crate::session::contact_view::contact_view;
use crate::vessel::{ContactId, FixState};
use crate::view::{LogEntry, LogLevel, LogTopic};

/// A vessel beyond this range cannot raise an alarm. Skipping it keeps a large file quick to open.
const MAX_CHECK_RANGE: Metres = 15_000.0;
const CHECK_INTERVAL: Seconds = 10.0;
/// A risk that returns within this time is not logged again.
const MIN_TIME_BETWEEN_RISKS: Seconds = 300.0;

impl TrackReplay {
    /// The log of the whole file, in order of time.
    pub(super) fn build_log(&self) -> Vec<Arc<LogEntry>> {
        let entry = |time: UtcTime, level, topic, text| {
            LogEntry::new(self.first_snapshot_from(time), level, topic, text)
        };
        let warnings = self
            .summary
            .all_warnings()
            .into_iter()
            .chain(self.scene.chart.as_deref().and_then(|chart| self.on_land_warning(chart)));
        let mut log = Vec::from_iter(
            warnings.map(|warning| entry(self.start, LogLevel::Warning, LogTopic::Other, warning)),
        );
        let losses =
            self.own.iter().flat_map(|own| &own.recorded.loss_times).filter(|&&loss| loss >= self.start);
        log.extend(losses.map(|loss| {
            entry(loss.after(FIX_LOSS_DELAY), LogLevel::Alarm, LogTopic::Alarm, AlarmCause::NoFix.to_string())
        }));
        let settings = self.avoidance_settings();
        for (id, ship) in self.others() {
            let identity =
                Some(ship.recorded.id.to_string()).filter(|identity| !ship.info.name.contains(identity));
            let text = format!(
                "{}{} is first heard",
                ship.info.name,
                identity.map(|identity| format!(" ({identity})")).unwrap_or_default()
            );
            let (level, topic) = if ship.recorded.id.is_beacon() {
                (LogLevel::Alarm, LogTopic::Alarm)
            } else {
                (LogLevel::Info, LogTopic::Other)
            };
            log.push(entry(ship.recorded.first_fix().time, level, topic, text));
            let risks = self.risks(id, ship, &settings).filter(|_| !ship.recorded.id.is_beacon());
            log.extend(risks.map(|(time, text)| entry(time, LogLevel::Alarm, LogTopic::Alarm, text)));
        }
        log.sort_by_key(|entry| entry.tick);
        log.into_iter().map(Arc::new).collect()
    }

    /// The time at which each risk of collision with `ship` begins, and the text of its alarm.
    fn risks(
        &self,
        id: ContactId,
        ship: &ReplayVessel,
        settings: &AvoidanceSettings,
    ) -> impl Iterator<Item = (UtcTime, String)> {
        let own = &self.reference().recorded.track;
        let mut fixes = ship.recorded.track.fixes().peekable();
        // Each fix is valid until the next one, or until the vessel counts as lost.
        let periods = std::iter::from_fn(move || {
            let fix = fixes.next()?;
            Some((
                fix,
                fixes
                    .peek()
                    .map_or(CONTACT_LOST_AFTER, |next| next.time.since(fix.time).min(CONTACT_LOST_AFTER)),
            ))
        });
        let near = periods.filter(|(fix, duration)| {
            own.fixes_back_from(fix.time.after(*duration))
                .next()
                .is_some_and(|own| rough_distance(own.place, fix.place) < MAX_CHECK_RANGE)
        });
        let check_times = near.flat_map(|(fix, duration)| {
            (0..(duration / CHECK_INTERVAL).ceil() as u32)
                .map(move |index| fix.time.after(f64::from(index) * CHECK_INTERVAL))
        });
        let mut last_check: Option<UtcTime> = None;
        let mut last_risk: Option<UtcTime> = None;
        check_times.filter_map(move |time| {
            if last_check.is_some_and(|last_check| time.since(last_check) < CHECK_INTERVAL / 2.0)
                || time.since(self.start) > self.end.time()
            {
                return None;
            }
            last_check = Some(time);
            let now = self.first_snapshot_from(time).time();
            let reference = self.reference_at(now);
            if reference.fix != FixState::Good {
                return None;
            }
            let contact =
                ship.contact(id, time, self.start, &self.scene.frame).filter(|_| !ship.is_lost_at(time))?;
            let cause = alarm_cause(&contact_view(
                &contact,
                &Obstacle::new(&contact, now, settings),
                Some(&reference.state),
                now,
                settings,
            ))?;
            last_risk
                .replace(time)
                .is_none_or(|last| time.since(last) > MIN_TIME_BETWEEN_RISKS)
                .then(|| (time, cause.to_string()))
        })
    }

    /// A warning if any vessel is under way on the chart's land. Only a sample of each vessel's fixes is checked.
    fn on_land_warning(&self, chart: &Chart) -> Option<String> {
        const SAMPLES: usize = 20;
        let is_ashore = |ship: &&ReplayVessel| {
            let fixes = ship.recorded.track.fixes();
            let mut moving = fixes
                .clone()
                .step_by(fixes.len().div_ceil(SAMPLES))
                .filter(|fix| fix.speed.is_some_and(|speed| speed > MIN_AFLOAT_SPEED));
            moving.any(|fix| {
                chart.bounds().contains(fix.place) && chart.is_land(chart.frame().project(fix.place))
            })
        };
        let count = self.own.iter().chain(&self.vessels).filter(is_ashore).count();
        (count > 0)
            .then(|| format!("vessels under way on the chart's land: {count}; its shoreline may be coarse"))
    }
}
