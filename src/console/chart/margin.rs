//! The text at the edges of the chart: the north mark, the scale bar and the cursor's readout.

use ratatui::layout::Position;
use unicode_width::UnicodeWidthStr;

use super::symbol::Symbol;
use super::text_placer::TextPlacer;
use crate::console::format;
use crate::console::projection::Projection;
use crate::console::state::ConsoleState;
use crate::console::theme::{self, Theme};
use crate::geometry::NAUTICAL_MILE;
use crate::text;
use crate::view::VoyageView;

pub fn draw(placer: &mut TextPlacer, theme: Theme, voyage: &VoyageView, state: &ConsoleState) {
    let projection = state.camera.projection;
    let frame = voyage.scene.frame;

    let north = Symbol::Contact.glyph(theme, frame.direction(projection.centre, 0.0));
    let corner = Position::new(projection.size.width - 4, 0);
    placer.write(corner, &format!(" N{} ", theme.pick(north, "^")), theme::STRONG);

    draw_bottom_row(placer, &projection, Some(state.camera.mode.name()));

    if let Some(cursor) = state.cursor {
        let place = format::position(theme, frame.unproject(cursor));
        let offset = format::range_and_bearing(theme, frame, voyage.own.position, cursor);
        placer.write(Position::ORIGIN, &format!(" {place}  {offset} "), theme::SELECTED);
        let reach = projection.cell().length() / 2.0;
        if let Some(object) = voyage.scene.chart.as_ref().and_then(|chart| chart.object_at(cursor, reach)) {
            let description =
                theme.cut(&object.attributes.to_string(), projection.size.width.saturating_sub(2).into());
            placer.write(Position::new(0, 1), &format!(" {description} "), theme::SELECTED);
        }
    }
}

/// Draws the scale bar and, if given, the name of the camera's mode.
pub fn draw_bottom_row(placer: &mut TextPlacer, projection: &Projection, camera_mode: Option<&str>) {
    let right = projection.size.width;
    let bottom = projection.size.height - 1;
    placer.write(Position::new(0, bottom), &scale_bar(projection), theme::PLAIN);
    if let Some(camera_mode) = camera_mode.map(|name| format!(" {name} ")) {
        let at = Position::new(right.saturating_sub(camera_mode.width() as u16), bottom);
        placer.write(at, &camera_mode, theme::FAINT);
    }
}

/// A bar whose end ticks are a round distance apart, followed by that distance.
fn scale_bar(projection: &Projection) -> String {
    let max_length = projection.extent().x / 3.0;
    let (unit, name) = if max_length < NAUTICAL_MILE { (1.0, "m") } else { (NAUTICAL_MILE, "NM") };
    let count = text::round_number_at_most(max_length / unit);
    let columns = (count * unit / projection.scale).round() as usize;
    format!(" ├{}┤ {count} {name} ", "─".repeat(columns.saturating_sub(1)))
}

#[cfg(test)]
mod tests {
    use ratatui::layout::Size;

    use super::*;

    #[test]
    fn the_scale_bar_is_as_long_as_it_says() {
        let bar = |scale| scale_bar(&Projection { scale, size: Size::new(45, 18), ..Projection::default() });
        assert_eq!(bar(50.0), " ├─────────┤ 500 m ");
        assert_eq!(bar(463.0), " ├───────┤ 2 NM ");
    }
}
