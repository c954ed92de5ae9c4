//! The list of live sources and outputs, with two lines for each.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::screen::Screen;
use crate::console::theme;
use crate::text;
use crate::view::{LinkRole, LinkView};

pub fn draw(screen: &mut Screen, area: Rect, links: &[LinkView]) {
    let lines = links.iter().flat_map(|link| {
        let role = match link.role {
            LinkRole::Source => "from",
            LinkRole::Autopilot { is_armed: true } => "ARMED",
            LinkRole::Autopilot { is_armed: false } => "pilot, off",
            LinkRole::Emit => "to",
        };
        let age = link.age_s.map_or("nothing yet".into(), |age| format!("{} old", text::clock(age.into())));
        let status = match &link.error {
            Some(error) => Line::styled(format!("  ! {error}"), theme::ALARM),
            None if link.role == LinkRole::Source => {
                format!("  {}/s  {age}  {} bad", link.rate, link.rejects).into()
            }
            None => format!("  {}/s", link.rate).into(),
        };
        [Line::styled(format!("{role} {}", link.endpoint), theme::STRONG), status]
    });
    screen.lines(area, lines);
}
