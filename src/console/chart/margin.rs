//! What is written round the chart's edge: the north mark, the scale bar and the cursor's reading.

use ratatui::layout::Position;
use unicode_width::UnicodeWidthStr;

use super::marks::Lettering;
use super::{Projection, Symbol};

use crate::console::format;
use crate::console::theme::{self, Theme};
use crate::console::view::View;
use crate::geometry::NAUTICAL_MILE;
use crate::text;
use crate::view::VoyageView;

pub fn draw(lettering: &mut Lettering, theme: Theme, voyage: &VoyageView, view: &View) {
    let projection = view.camera.projection;
    let frame = voyage.scene.frame;

    let north = Symbol::Contact.glyph(theme, frame.direction(projection.centre, 0.0));
    let corner = Position::new(projection.size.width - 4, 0);
    lettering.write(corner, &format!(" N{} ", theme.pick(north, "^")), theme::STRONG);

    foot(lettering, &projection, Some(view.camera.tracking.name()));

    if let Some(cursor) = view.cursor {
        let place = format::position(theme, frame.locate(cursor));
        let offset = format::range_and_bearing(theme, frame, voyage.own.position, cursor);
        lettering.write(Position::ORIGIN, &format!(" {place}  {offset} "), theme::SELECTED);
        let reach = projection.cell().length() / 2.0;
        if let Some(object) = voyage.scene.chart.as_ref().and_then(|chart| chart.object_at(cursor, reach)) {
            let nature =
                theme.cut(&object.attributes.to_string(), projection.size.width.saturating_sub(2).into());
            lettering.write(Position::new(0, 1), &format!(" {nature} "), theme::SELECTED);
        }
    }
}

/// The scale bar, and how the view moves.
pub fn foot(lettering: &mut Lettering, projection: &Projection, tracking: Option<&str>) {
    let (right, bottom) = (projection.size.width, projection.size.height - 1);
    lettering.write(Position::new(0, bottom), &scale_bar(projection), theme::PLAIN);
    if let Some(tracking) = tracking.map(|name| format!(" {name} ")) {
        let at = Position::new(right.saturating_sub(tracking.width() as u16), bottom);
        lettering.write(at, &tracking, theme::FAINT);
    }
}

/// A round distance, as a bar whose end ticks are that far apart.
fn scale_bar(projection: &Projection) -> String {
    let longest = projection.extent().x / 3.0;
    let (unit, name) = if longest < NAUTICAL_MILE { (1.0, "m") } else { (NAUTICAL_MILE, "NM") };
    let count = text::round_number_within(longest / unit);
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
