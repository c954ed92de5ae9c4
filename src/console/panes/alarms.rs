//! The alarm banner and the list of alarms.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::screen::Screen;
use crate::console::terminal::Key;
use crate::console::{keys, theme};
use crate::view::{AlarmView, Snapshot};

/// Draws the banner over the top row of `area`, if any alarm is sounding.
pub fn draw_banner(screen: &mut Screen, area: Rect, snapshot: &Snapshot) {
    let mut sounding = snapshot.sounding_alarms();
    let Some(first) = sounding.next() else { return };
    let others = match sounding.count() {
        0 => String::new(),
        others => format!(" +{others} more "),
    };
    let action = keys::action(keys::bindings(&snapshot.mode), Key::Char(keys::ACKNOWLEDGE));
    let is_available = action.is_some_and(|action| action.refusal(snapshot).is_none());
    let suffix = if is_available { format!("{others} [{}] acknowledge ", keys::ACKNOWLEDGE) } else { others };
    let room = usize::from(area.width).saturating_sub(suffix.len());
    let text = screen.theme.fit(&format!(" !! ALARM {}", alarm_text(first)), room) + &suffix;
    screen.lines(area, [Line::styled(text, theme::ALARM.patch(theme::SELECTED))]);
}

pub fn draw_list(screen: &mut Screen, area: Rect, alarms: &[AlarmView]) {
    let rows = usize::from(area.height);
    let (listed, rest) =
        alarms.split_at(if alarms.len() > rows { rows.saturating_sub(1) } else { alarms.len() });
    let lines = listed.iter().map(|alarm| {
        let (flag, style) = if alarm.is_acknowledged { ("ack", theme::FAINT) } else { ("!!", theme::ALARM) };
        Line::styled(format!("{flag:<3} {}", alarm_text(alarm)), style)
    });
    let more = (!rest.is_empty()).then(|| Line::styled(format!("and {} more", rest.len()), theme::FAINT));
    screen.lines(area, lines.chain(more));
}

fn alarm_text(alarm: &AlarmView) -> String {
    format!("{}{}", if alarm.is_over { "(over) " } else { "" }, alarm.text)
}
