//! The bottom line: a question, a notice, or else the keys most used.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::action::Action;
use crate::console::page::Page;
use crate::console::prompt::{Prompt, Question};
use crate::console::view::View;
use crate::console::{command_line, keys, theme};
use crate::view::{Attachment, ControlClaim, FeedMode, Snapshot};

/// The last hints, for help and quitting, stay when others must go.
const ALWAYS_SHOWN: usize = 2;

pub fn draw(page: &mut Page, area: Rect, snapshot: &Snapshot, view: &View) {
    let viewpoint = &snapshot.mode;
    if let Some(prompt) = view.prompt.as_ref().filter(|prompt| prompt.question == Question::Command) {
        how_to_go_on(page, area, &command_line::hint(&prompt.typed, snapshot));
    }
    if let Some(words) =
        view.prompt.as_ref().map(Prompt::line).or_else(|| notice(viewpoint)).or_else(|| view.notice.clone())
    {
        // The end of a long answer is where the typing is.
        let hidden = if view.prompt.is_some() {
            words.chars().count().saturating_sub(usize::from(area.width) - 2)
        } else {
            0
        };
        return page.lines(
            area,
            [Line::styled(format!(" {}", String::from_iter(words.chars().skip(hidden))), theme::STRONG)],
        );
    }
    let is_offered = |action: &Action| match action {
        Action::View(change) => view.offers(*change, snapshot),
        _ => action.refusal(snapshot).is_none(),
    };
    hints(page, area, keys::hints(keys::bindings(viewpoint), is_offered));
}

/// Above `footer`, in as many rows as it takes.
fn how_to_go_on(page: &mut Page, footer: Rect, hint: &str) {
    let (theme, width) = (page.theme, usize::from(footer.width));
    let rows = theme.wrap(hint, width - 1);
    let height = (rows.len() as u16).min(footer.y);
    let lines = rows.iter().map(|row| Line::styled(theme.fit(&format!(" {row}"), width), theme::SELECTED));
    page.lines(Rect { y: footer.y - height, height, ..footer }, lines);
}

fn notice(viewpoint: &FeedMode) -> Option<String> {
    match viewpoint {
        FeedMode::Local => None,
        FeedMode::Replay(timeline) => timeline.notice.clone(),
        FeedMode::Attached(Attachment { silent_for: Some(_), .. }) => {
            Some("!! This picture is old: the mission is not being heard. Reconnecting; q quits".into())
        }
        FeedMode::Attached(Attachment { control: seat, .. }) => match seat.claim? {
            ControlClaim { by, seconds_left } if seat.has_control() => Some(format!(
                "Console #{by} asks for control: m gives it, M keeps it. It goes in {seconds_left} s"
            )),
            ControlClaim { by, seconds_left } if by == seat.number => {
                Some(format!("Asking for control: it comes in {seconds_left} s unless it is refused"))
            }
            _ => None,
        },
    }
}

pub fn hints(page: &mut Page, area: Rect, mut hints: Vec<&str>) {
    let width = usize::from(area.width);
    while hints.len() > ALWAYS_SHOWN && hints.join("  ").len() >= width {
        hints.remove(hints.len() - ALWAYS_SHOWN - 1);
    }
    let footer = page.theme.fit(&format!(" {}", hints.join("  ")), width);
    page.lines(area, [Line::styled(footer, theme::SELECTED)]);
}
