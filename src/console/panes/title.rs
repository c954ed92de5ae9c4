//! The top line: what this picture is, and of when.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::page::Page;
use crate::console::theme;
use crate::text;
use crate::view::{Attachment, ControlStatus, Ending, FeedMode, Snapshot};

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot) {
    let has_recorded_tracks = snapshot.voyage.as_ref().is_some_and(|voyage| voyage.scene.has_recorded_tracks);
    let is_own_real = snapshot.voyage.as_ref().is_some_and(|voyage| voyage.own.real.is_some());
    let source = match &snapshot.mode {
        FeedMode::Replay(timeline) => {
            timeline.clock.iter().fold("REPLAY".into(), |source, clock| format!("{source} {clock}"))
        }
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
    let (link, style) = match &snapshot.mode {
        FeedMode::Attached(Attachment { silent_for: Some(silence), .. }) => {
            (format!("· STALE for {} ", text::clock(*silence as f64)), theme::SELECTED.patch(theme::ALARM))
        }
        FeedMode::Attached(Attachment { control: seat, .. }) if snapshot.ending.is_none() => {
            (format!("· {} ", standing(seat)), theme::SELECTED)
        }
        _ => (String::new(), theme::SELECTED),
    };
    let status = format!(" · {source} · T+{} · {progress} {link}", text::clock(snapshot.time()));
    let width = usize::from(area.width);
    // A long name gives way, so that the status always shows.
    let name = page.theme.cut(&snapshot.name, width.saturating_sub(status.width() + 1));
    let title = page.theme.fit(&format!(" {name}{status}"), width);
    page.lines(area, [Line::styled(title, style)]);
}

fn standing(seat: &ControlStatus) -> String {
    let role = match seat.controller {
        _ if seat.is_read_only => "read-only".into(),
        _ if seat.has_control() => "IN CONTROL".into(),
        Some(controller) => format!("watching #{controller}"),
        None => "nobody in control".into(),
    };
    match seat.consoles.saturating_sub(1) {
        0 => format!("#{} {role}", seat.number),
        others => format!("#{} {role} +{others}", seat.number),
    }
}
