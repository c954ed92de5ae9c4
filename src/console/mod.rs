//! The terminal console.
//!
//! A key becomes an [`action`] through the table in [`keys`]. An action changes the [`View`] or is sent to the
//! [`Feed`]. The [`panes`] then draw the view and the latest snapshot, and change neither. Nothing here waits
//! for the terminal: while it is behind, frames are dropped.

mod action;
mod camera;
mod chart;
mod command_line;
mod deck_camera;
mod dispatch;
#[cfg(test)]
mod fixture;
mod format;
mod keys;
mod layout;
mod log_view;
mod outlook;
mod pace;
mod page;
mod panes;
mod prompt;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod view;

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::Instant;

use anyhow::Context;

use self::action::MenuAction;
use self::dispatch::Effect;
use self::keys::Rebindings;
use self::pace::Pace;
use self::page::Page;
use self::terminal::{Event, Terminal};
pub use self::theme::Theme;
use self::view::View;
use crate::tick::Tick;
use crate::view::{Feed, FeedMode, Snapshot};

/// What the user has said of the terminal and the link to it.
#[derive(Debug, Clone, Copy, clap::Args)]
pub struct Display {
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    pub ascii: bool,
    /// Send the terminal at most 1 kB/s, as over a satellite link
    #[arg(long, global = true)]
    pub low_bandwidth: bool,
}

/// How the user left a feed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Quit,
    /// To simulate on from this moment of a replay.
    TakeOver(Tick),
    Restart,
}

/// Owns the terminal, and restores it when dropped.
pub struct Console {
    terminal: Terminal,
    theme: Theme,
    is_low_bandwidth: bool,
    rebindings: Rebindings,
    /// It is kept from one feed to the next, so that taking over leaves the picture as it was.
    view: Option<View>,
}

impl Console {
    /// Whether there is a terminal to read keys from and to draw on.
    pub fn is_available() -> bool {
        io::stdin().is_terminal() && io::stdout().is_terminal()
    }

    /// Takes over the terminal.
    pub fn open(display: Display) -> anyhow::Result<Self> {
        let rebindings = Rebindings::of_user()?;
        let terminal = Terminal::open().context("cannot open the console on this terminal")?;
        let theme = Theme::detect(display.ascii, |name| std::env::var(name).ok());
        Ok(Self { terminal, theme, is_low_bandwidth: display.low_bandwidth, rebindings, view: None })
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    /// Offers `missions` by name and description. `None` if the user leaves without choosing.
    pub fn choose(&mut self, missions: &[(String, String)]) -> anyhow::Result<Option<usize>> {
        let last = missions.len().saturating_sub(1);
        let mut selected = 0_usize;
        let mut outdated = true;
        loop {
            if outdated && self.terminal.is_ready() {
                self.draw(|page| panes::menu::draw(page, missions, selected))?;
                outdated = false;
            }
            let Some(event) = self.terminal.next_event(pace::FRAME)? else { continue };
            outdated = true;
            match event {
                Event::Closed => return Ok(None),
                Event::Repaint => {}
                Event::Key(key) => match keys::action(keys::MENU, key) {
                    Some(MenuAction::Move(steps)) => {
                        selected = last.min(selected.saturating_add_signed(steps))
                    }
                    Some(MenuAction::Start) => return Ok(missions.get(selected).map(|_| selected)),
                    Some(MenuAction::Suspend) => self.terminal.suspend_job()?,
                    Some(MenuAction::Quit) => return Ok(None),
                    None => {}
                },
            }
        }
    }

    /// Shows `feed`, and after it has ended its outcome, until the user leaves or the terminal is lost.
    pub fn watch(&mut self, feed: &mut impl Feed) -> anyhow::Result<Exit> {
        let Some(mut snapshot) = feed.latest() else { return Ok(Exit::Quit) };
        let mut view = self.view.take().unwrap_or_else(|| View::new(&snapshot, self.terminal.window()));
        view.rebindings = self.rebindings.clone();
        let mut pace = Pace::new(Instant::now(), self.is_low_bandwidth);
        let mut is_answer_awaited = false;
        // A feed that has broken down has the reason for whoever closes it.
        while let Some(latest) = feed.latest() {
            if !Arc::ptr_eq(&latest, &snapshot) {
                let is_urgent = urgency(&latest) != urgency(&snapshot);
                view.notice.take_if(|_| is_urgent);
                if std::mem::take(&mut is_answer_awaited) || is_urgent {
                    pace.user_acted();
                }
                snapshot = latest;
                pace.mission_changed();
            }
            if pace.is_due(Instant::now()) && self.terminal.is_ready() {
                view.update(&snapshot, self.terminal.window());
                let bytes = self.draw(|page| panes::draw(page, &snapshot, &view))?;
                pace.drawn(Instant::now(), bytes, snapshot.playback.speed);
            }
            let effect = match self.terminal.next_event(pace::FRAME)? {
                None => continue,
                Some(Event::Closed) => break,
                Some(Event::Repaint) => Effect::Redraw,
                Some(Event::Key(key)) => dispatch::press(key, &snapshot, &mut view),
            };
            match effect {
                Effect::Nothing => continue,
                Effect::Redraw => {}
                Effect::Send(request) => {
                    feed.send(request);
                    is_answer_awaited = true;
                }
                Effect::Repaint => self.terminal.forget_screen(),
                Effect::Suspend => self.terminal.suspend_job()?,
                Effect::Leave(exit) => {
                    self.view = Some(view);
                    return Ok(exit);
                }
            }
            pace.user_acted();
        }
        Ok(Exit::Quit)
    }

    /// Draws a frame, and returns the number of bytes that it took.
    fn draw(&mut self, draw: impl FnOnce(&mut Page)) -> io::Result<usize> {
        self.terminal.draw(|buffer| draw(&mut Page::new(buffer, self.theme)))
    }
}

/// A change in this is drawn at once, however dear the link.
fn urgency(snapshot: &Snapshot) -> impl PartialEq + use<> {
    let link = match &snapshot.mode {
        FeedMode::Attached(attachment) => Some((
            attachment.silent_for.is_some(),
            attachment.control.controller,
            attachment.control.claim.is_some(),
        )),
        FeedMode::Local | FeedMode::Replay(_) => None,
    };
    let is_sounding = panes::alarms::sounding(snapshot).next().is_some();
    // At speed, alarms come and go too often to be let past the limit.
    let is_slow = snapshot.playback.speed.is_some_and(|speed| speed.abs() <= 1.0);
    (is_sounding && is_slow, snapshot.playback, snapshot.ending.is_some(), snapshot.is_armed(), link)
}
