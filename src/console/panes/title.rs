//! The top line: what this picture is, and of when.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::page::Page;
use crate::console::theme;
use crate::runtime::Snapshot;
use crate::sim::Ending;
use crate::text;

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot) {
    let has_recorded_tracks = snapshot.voyage.as_ref().is_some_and(|voyage| voyage.scene.has_recorded_tracks);
    let source = if has_recorded_tracks { "SIM, recorded tracks" } else { "SIM" };
    let speed = (snapshot.playback.speed * 100.0).round() / 100.0;
    let progress = match &snapshot.ending {
        Some(Ending { outcome, .. }) => format!("ENDED: {}", outcome.name().replace('_', " ")),
        None if snapshot.playback.paused => format!("{speed}× · PAUSED"),
        None => format!("{speed}×"),
    };
    let status = format!(" · {source} · T+{} · {progress} ", text::clock(snapshot.time));
    let width = usize::from(area.width);
    // A long name gives way, so that the status always shows.
    let name = page.theme.cut(&snapshot.name, width.saturating_sub(status.width() + 1));
    let title = page.theme.fit(&format!(" {name}{status}"), width);
    page.lines(area, [Line::styled(title, theme::SELECTED)]);
}
