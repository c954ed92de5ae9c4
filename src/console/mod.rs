//! The terminal console.
//!
//! A key becomes an [`Action`] through the table in [`keys`]. An action changes the [`View`] or is sent to the
//! mission. The [`panes`] then draw the view and the latest snapshot, and change neither. Nothing here waits
//! for the terminal: while it is behind, frames are dropped.

mod camera;
mod chart;
mod deck_camera;
#[cfg(test)]
mod fixture;
mod format;
mod keys;
mod layout;
mod outlook;
mod pace;
mod page;
mod panes;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod view;

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::Instant;

use anyhow::Context;

use self::keys::{Action, MenuAction};
use self::pace::Pace;
use self::page::Page;
use self::terminal::{Event, Terminal};
use self::theme::Theme;
use self::view::View;
use crate::runtime::Run;

/// Owns the terminal, and restores it when dropped.
pub struct Console {
    terminal: Terminal,
    theme: Theme,
}

impl Console {
    /// Whether there is a terminal to read keys from and to draw on.
    pub fn is_available() -> bool {
        io::stdin().is_terminal() && io::stdout().is_terminal()
    }

    /// Takes over the terminal. `ascii` keeps to ASCII even where the terminal has more.
    pub fn open(ascii: bool) -> anyhow::Result<Self> {
        let terminal = Terminal::open().context("cannot open the console on this terminal")?;
        Ok(Self { terminal, theme: Theme::detect(ascii, |name| std::env::var(name).ok()) })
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

    /// Shows `run`, and after it has ended its outcome, until the user leaves or the terminal is lost.
    pub fn watch(&mut self, run: &Run) -> anyhow::Result<()> {
        let mut snapshot = Arc::clone(&run.snapshots.borrow());
        let mut view = View::new(&snapshot, self.terminal.window());
        let mut pace = Pace::new(Instant::now());
        loop {
            // Asked first, so that the snapshot read below is the last if the mission has gone.
            let gone = run.snapshots.has_changed().is_err();
            let latest = Arc::clone(&run.snapshots.borrow());
            if gone && latest.ending.is_none() {
                // The mission broke down; `Run::finish` has the reason.
                return Ok(());
            }
            if !Arc::ptr_eq(&latest, &snapshot) {
                snapshot = latest;
                pace.mission_changed();
            }
            if pace.is_due(Instant::now()) && self.terminal.is_ready() {
                view.update(&snapshot, self.terminal.window());
                let bytes = self.draw(|page| panes::draw(page, &snapshot, &view))?;
                pace.drawn(Instant::now(), bytes, snapshot.playback.speed);
            }
            let Some(event) = self.terminal.next_event(pace::FRAME)? else { continue };
            match event {
                Event::Closed => return Ok(()),
                Event::Repaint => {}
                Event::Key(key) => match keys::action(keys::MISSION, key) {
                    Some(Action::View(change)) => view.apply(change, &snapshot),
                    Some(Action::Mission(command)) => run.send(command),
                    Some(Action::Repaint) => self.terminal.forget_screen(),
                    Some(Action::Suspend) => self.terminal.suspend_job()?,
                    Some(Action::Quit) => return Ok(()),
                    None => continue,
                },
            }
            pace.user_acted();
        }
    }

    /// Draws a frame, and returns the number of bytes that it took.
    fn draw(&mut self, draw: impl FnOnce(&mut Page)) -> io::Result<usize> {
        self.terminal.draw(|buffer| draw(&mut Page::new(buffer, self.theme)))
    }
}
