//! Sources and outputs, two lines each.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::page::Page;
use crate::console::theme;
use crate::text;
use crate::view::{LinkRole, LinkView};

pub fn draw(page: &mut Page, area: Rect, links: &[LinkView]) {
    let lines = links.iter().flat_map(|link| {
        let duty = match link.duty {
            LinkRole::Source => "from",
            LinkRole::Autopilot { is_armed: true } => "ARMED",
            LinkRole::Autopilot { is_armed: false } => "pilot, off",
            LinkRole::Emit => "to",
        };
        let age = link.age_s.map_or("nothing yet".into(), |age| format!("{} old", text::clock(age.into())));
        let figures = match &link.trouble {
            Some(trouble) => Line::styled(format!("  ! {trouble}"), theme::ALARM),
            None if link.duty == LinkRole::Source => {
                format!("  {}/s  {age}  {} bad", link.rate, link.rejects).into()
            }
            None => format!("  {}/s", link.rate).into(),
        };
        [Line::styled(format!("{duty} {}", link.endpoint), theme::STRONG), figures]
    });
    page.lines(area, lines);
}
