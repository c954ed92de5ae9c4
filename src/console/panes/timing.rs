//! The Timing pane: the computing time of each layer of the autonomy.

use std::time::Duration;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::console::screen::Screen;
use crate::console::theme::{self, Theme};
use crate::view::LayerTiming;

pub fn draw(screen: &mut Screen, area: Rect, timings: &[LayerTiming]) {
    let theme = screen.theme;
    let header = Line::styled(row("ms", ["last", "p50", "p99"].map(String::from)), theme::FAINT);
    let room = usize::from(area.width).saturating_sub(header.width());
    let layers = timings.iter().map(|timing| match timing.recent.last() {
        Some(&last) => Line::from(vec![
            row(&timing.layer, [last, timing.p50, timing.p99].map(milliseconds)).into(),
            Span::styled(sparkline(theme, timing, room), theme::PLAN),
        ]),
        None => row(&timing.layer, ["-"; 3].map(String::from)).into(),
    });
    screen.lines(area, [header].into_iter().chain(layers));
}

fn row(layer: &str, [last, p50, p99]: [String; 3]) -> String {
    format!("{layer:<7} {last:>5} {p50:>5} {p99:>5} ")
}

fn milliseconds(time: Duration) -> String {
    match time.as_secs_f64() * 1000.0 {
        ms @ ..1.0 => format!("{ms:.3}"),
        ms @ ..10.0 => format!("{ms:.2}"),
        ms @ ..100.0 => format!("{ms:.1}"),
        ms => format!("{ms:.0}"),
    }
}

/// The latest `width` times, as bars scaled to the longest of them.
fn sparkline(theme: Theme, timing: &LayerTiming, width: usize) -> String {
    let bars: &[char] = theme.pick(&['▁', '▂', '▃', '▄', '▅', '▆', '▇'], &['_', '.', '-', '=', '#']);
    let shown = &timing.recent[timing.recent.len().saturating_sub(width)..];
    let longest = shown.iter().copied().fold(Duration::from_nanos(1), Duration::max);
    let top = (bars.len() - 1) as f64;
    shown.iter().map(|time| bars[(time.div_duration_f64(longest) * top).round() as usize]).collect()
}
