//! The bottom line, which shows a prompt, a notice, or else hints for the most used keys.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::action::Action;
use crate::console::prompt::{Prompt, PromptKind};
use crate::console::screen::Screen;
use crate::console::state::ConsoleState;
use crate::console::{command_line, keys, theme};
use crate::view::{Attachment, ControlClaim, FeedMode, Snapshot};

/// The last two hints, for help and quitting, are kept when others are dropped for lack of room.
const ALWAYS_SHOWN: usize = 2;

pub fn draw(screen: &mut Screen, area: Rect, snapshot: &Snapshot, state: &ConsoleState) {
    let mode = &snapshot.mode;
    if let Some(prompt) = state.prompt.as_ref().filter(|prompt| prompt.kind == PromptKind::Command) {
        draw_command_hint(screen, area, &command_line::hint(&prompt.typed, snapshot));
    }
    if let Some(text) =
        state.prompt.as_ref().map(Prompt::line).or_else(|| feed_notice(mode)).or_else(|| state.notice.clone())
    {
        // Long input scrolls to the left, so that the end where the user is typing stays visible.
        let hidden = if state.prompt.is_some() {
            text.chars().count().saturating_sub(usize::from(area.width) - 2)
        } else {
            0
        };
        return screen.lines(
            area,
            [Line::styled(format!(" {}", String::from_iter(text.chars().skip(hidden))), theme::STRONG)],
        );
    }
    let is_available = |action: &Action| match action {
        Action::Change(change) => state.is_available(*change, snapshot),
        _ => action.refusal(snapshot).is_none(),
    };
    draw_hints(screen, area, keys::hints(keys::bindings(mode), is_available));
}

/// Draws the command line's hint above `footer`, in as many rows as it needs.
fn draw_command_hint(screen: &mut Screen, footer: Rect, hint: &str) {
    let theme = screen.theme;
    let width = usize::from(footer.width);
    let rows = theme.wrap(hint, width - 1);
    let height = (rows.len() as u16).min(footer.y);
    let lines = rows.iter().map(|row| Line::styled(theme.fit(&format!(" {row}"), width), theme::SELECTED));
    screen.lines(Rect { y: footer.y - height, height, ..footer }, lines);
}

/// The notice from the replay or the server, which takes priority over the console's own.
fn feed_notice(mode: &FeedMode) -> Option<String> {
    match mode {
        FeedMode::Local => None,
        FeedMode::Replay(timeline) => timeline.notice.clone(),
        FeedMode::Attached(Attachment { silent_for: Some(_), .. }) => {
            Some("!! This picture is old: no connection to the mission. Reconnecting; q quits".into())
        }
        FeedMode::Attached(Attachment { control, .. }) => match control.claim? {
            ControlClaim { by, seconds_left } if control.has_control() => Some(format!(
                "Console #{by} asks for control: m gives it, M keeps it. Control passes in {seconds_left} s"
            )),
            ControlClaim { by, seconds_left } if by == control.number => {
                Some(format!("Asking for control: it comes in {seconds_left} s unless it is refused"))
            }
            _ => None,
        },
    }
}

/// Draws as many of the key `hints` as fit.
pub fn draw_hints(screen: &mut Screen, area: Rect, mut hints: Vec<&str>) {
    let width = usize::from(area.width);
    while hints.len() > ALWAYS_SHOWN && hints.join("  ").len() >= width {
        hints.remove(hints.len() - ALWAYS_SHOWN - 1);
    }
    let footer = screen.theme.fit(&format!(" {}", hints.join("  ")), width);
    screen.lines(area, [Line::styled(footer, theme::SELECTED)]);
}
