//! The top line: the mission's name, the source of its data, the time and the playback speed.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::screen::Screen;
use crate::console::theme;
use crate::text;
use crate::view::{Attachment, ControlStatus, Ending, FeedMode, Snapshot};

pub fn draw(screen: &mut Screen, area: Rect, snapshot: &Snapshot) {
    let has_recorded_tracks = snapshot.voyage.as_ref().is_some_and(|voyage| voyage.scene.has_recorded_tracks);
    let is_own_real = snapshot.voyage.as_ref().is_some_and(|voyage| voyage.own.real.is_some());
    let source = match &snapshot.mode {
        FeedMode::Replay(timeline) => match &timeline.clock {
            Some(clock) => format!("REPLAY {clock}"),
            None => "REPLAY".into(),
        },
        _ if snapshot.is_live() && is_own_real => "LIVE".into(),
        _ if snapshot.is_live() => "SIM, live traffic".into(),
        _ if is_own_real => "RECORDED own ship".into(),
        _ if has_recorded_tracks => "SIM, recorded tracks".into(),
        _ => String::from("SIM"),
    };
    let speed = match snapshot.playback.speed.map(|speed| (speed * 100.0).round() / 100.0) {
        Some(speed @ ..0.0) => format!("{}× REVERSE", -speed),
        Some(speed) => format!("{speed}×"),
        None => "CATCHING UP".into(),
    };
    let progress = match &snapshot.ending {
        Some(Ending { outcome, .. }) => format!("ENDED: {}", outcome.name().replace('_', " ")),
        None if snapshot.playback.paused => format!("{speed} · PAUSED"),
        None if snapshot.is_armed() == Some(true) => "AUTOPILOT ARMED".into(),
        None => speed,
    };
    let (connection, style) = match &snapshot.mode {
        FeedMode::Attached(Attachment { silent_for: Some(silence), .. }) => {
            (format!("· STALE for {} ", text::clock(*silence as f64)), theme::SELECTED.patch(theme::ALARM))
        }
        FeedMode::Attached(Attachment { control, .. }) if snapshot.ending.is_none() => {
            (format!("· {} ", control_text(control)), theme::SELECTED)
        }
        _ => (String::new(), theme::SELECTED),
    };
    let status = format!(" · {source} · T+{} · {progress} {connection}", text::clock(snapshot.time()));
    let width = usize::from(area.width);
    // A long name is cut, so that the status is always visible.
    let name = screen.theme.cut(&snapshot.name, width.saturating_sub(status.width() + 1));
    let title = screen.theme.fit(&format!(" {name}{status}"), width);
    screen.lines(area, [Line::styled(title, style)]);
}

/// This console's number, who has control, and the number of other consoles.
fn control_text(control: &ControlStatus) -> String {
    let role = match control.controller {
        _ if control.is_read_only => "read-only".into(),
        _ if control.has_control() => "IN CONTROL".into(),
        Some(controller) => format!("watching #{controller}"),
        None => "nobody in control".into(),
    };
    match control.consoles.saturating_sub(1) {
        0 => format!("#{} {role}", control.number),
        others => format!("#{} {role} +{others}", control.number),
    }
}
