//! The banner of an alarm that is sounding, and the list of all.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::page::Page;
use crate::console::terminal::Key;
use crate::console::{keys, theme};
use crate::view::{AlarmView, Snapshot};

/// Those that have not been acknowledged.
pub fn sounding(snapshot: &Snapshot) -> impl Iterator<Item = &AlarmView> {
    snapshot.alarms.iter().filter(|alarm| !alarm.is_acknowledged)
}

/// Draws over the top row of `area`, if any alarm is sounding.
pub fn banner(page: &mut Page, area: Rect, snapshot: &Snapshot) {
    let mut sounding = sounding(snapshot);
    let Some(first) = sounding.next() else { return };
    let others = match sounding.count() {
        0 => String::new(),
        others => format!(" +{others} more "),
    };
    let action = keys::action(keys::bindings(&snapshot.mode), Key::Char(keys::ACKNOWLEDGE));
    let is_offered = action.is_some_and(|action| action.refusal(snapshot).is_none());
    let remedy = if is_offered { format!("{others} [{}] acknowledge ", keys::ACKNOWLEDGE) } else { others };
    let room = usize::from(area.width).saturating_sub(remedy.len());
    let text = page.theme.fit(&format!(" !! ALARM {}", words(first)), room) + &remedy;
    page.lines(area, [Line::styled(text, theme::ALARM.patch(theme::SELECTED))]);
}

pub fn list(page: &mut Page, area: Rect, alarms: &[AlarmView]) {
    let rows = usize::from(area.height);
    let (listed, rest) =
        alarms.split_at(if alarms.len() > rows { rows.saturating_sub(1) } else { alarms.len() });
    let lines = listed.iter().map(|alarm| {
        let (flag, style) = if alarm.is_acknowledged { ("ack", theme::FAINT) } else { ("!!", theme::ALARM) };
        Line::styled(format!("{flag:<3} {}", words(alarm)), style)
    });
    let more = (!rest.is_empty()).then(|| Line::styled(format!("and {} more", rest.len()), theme::FAINT));
    page.lines(area, lines.chain(more));
}

fn words(alarm: &AlarmView) -> String {
    format!("{}{}", if alarm.is_over { "(over) " } else { "" }, alarm.text)
}
