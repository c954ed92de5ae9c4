//! The console's loops, which read keys, take snapshots from the feed and draw frames.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::Instant;

use anyhow::Context;

use super::action::MenuAction;
use super::effect::{Effect, Exit};
use super::frame_pacer::{FRAME_INTERVAL, FramePacer};
use super::keys::{self, Rebindings};
use super::panes::menu::MenuEntry;
use super::screen::Screen;
use super::state::ConsoleState;
use super::terminal::{Terminal, TerminalEvent};
use super::theme::Theme;
use super::{dispatch, panes};
use crate::view::{Feed, FeedMode, Playback, Snapshot};

/// The command-line options that describe the terminal and the connection to it.
#[derive(Debug, Clone, Copy, clap::Args)]
pub struct DisplayOptions {
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    pub ascii: bool,
    /// Send the terminal at most 1 kB/s, as over a satellite link
    #[arg(long, global = true)]
    pub low_bandwidth: bool,
}

/// The open console. It owns the terminal, and restores it when dropped.
pub struct Console {
    terminal: Terminal,
    theme: Theme,
    is_low_bandwidth: bool,
    rebindings: Rebindings,
    /// The state left by the last feed, so that taking over a replay does not change what is on screen.
    state: Option<ConsoleState>,
}

impl Console {
    /// Whether there is a terminal to read keys from and to draw on.
    pub fn is_available() -> bool {
        io::stdin().is_terminal() && io::stdout().is_terminal()
    }

    /// Loads the user's key bindings, and puts the terminal in raw mode.
    pub fn open(options: DisplayOptions) -> anyhow::Result<Self> {
        let rebindings = Rebindings::load()?;
        let terminal = Terminal::open().context("cannot open the console on this terminal")?;
        let theme = Theme::detect(options.ascii, |name| std::env::var(name).ok());
        Ok(Self { terminal, theme, is_low_bandwidth: options.low_bandwidth, rebindings, state: None })
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    /// Shows a menu of `missions`, and returns the index of the one chosen.
    /// Returns `None` if the user leaves without choosing.
    pub fn choose_mission(&mut self, missions: &[MenuEntry]) -> anyhow::Result<Option<usize>> {
        let last = missions.len().saturating_sub(1);
        let mut selected = 0_usize;
        let mut needs_redraw = true;
        loop {
            if needs_redraw && self.terminal.is_ready() {
                self.draw(|screen| panes::menu::draw(screen, missions, selected))?;
                needs_redraw = false;
            }
            let Some(event) = self.terminal.next_event(FRAME_INTERVAL)? else { continue };
            needs_redraw = true;
            match event {
                TerminalEvent::Closed => return Ok(None),
                TerminalEvent::Repaint => {}
                TerminalEvent::Key(key) => match keys::action(keys::MENU, key) {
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

    /// Shows `feed` until the user leaves or the terminal is lost. After the mission ends, its outcome stays
    /// on screen.
    pub fn watch(&mut self, feed: &mut impl Feed) -> anyhow::Result<Exit> {
        let Some(mut snapshot) = feed.latest() else { return Ok(Exit::Quit) };
        let mut state =
            self.state.take().unwrap_or_else(|| ConsoleState::new(&snapshot, self.terminal.window()));
        state.rebindings = self.rebindings.clone();
        let mut pacer = FramePacer::new(Instant::now(), self.is_low_bandwidth);
        let mut is_awaiting_response = false;
        // If the feed fails, the loop ends. The caller gets the reason when it closes the feed.
        while let Some(latest) = feed.latest() {
            if !Arc::ptr_eq(&latest, &snapshot) {
                let is_urgent = UrgentStatus::of(&latest) != UrgentStatus::of(&snapshot);
                if is_urgent {
                    state.notice = None;
                }
                if std::mem::take(&mut is_awaiting_response) || is_urgent {
                    pacer.request_frame();
                }
                snapshot = latest;
                pacer.mission_changed();
            }
            if pacer.is_due(Instant::now()) && self.terminal.is_ready() {
                state.update(&snapshot, self.terminal.window());
                let bytes = self.draw(|screen| panes::draw(screen, &snapshot, &state))?;
                pacer.frame_drawn(Instant::now(), bytes, snapshot.playback.speed);
            }
            let effect = match self.terminal.next_event(FRAME_INTERVAL)? {
                None => continue,
                Some(TerminalEvent::Closed) => break,
                Some(TerminalEvent::Repaint) => Effect::Redraw,
                Some(TerminalEvent::Key(key)) => dispatch::press(key, &snapshot, &mut state),
            };
            match effect {
                Effect::Nothing => continue,
                Effect::Redraw => {}
                Effect::Send(request) => {
                    feed.send(request);
                    is_awaiting_response = true;
                }
                Effect::Repaint => self.terminal.forget_screen(),
                Effect::Suspend => self.terminal.suspend_job()?,
                Effect::Leave(exit) => {
                    self.state = Some(state);
                    return Ok(exit);
                }
            }
            pacer.request_frame();
        }
        Ok(Exit::Quit)
    }

    /// Draws a frame, and returns the number of bytes queued for the terminal.
    fn draw(&mut self, draw: impl FnOnce(&mut Screen)) -> io::Result<usize> {
        self.terminal.draw(|buffer| draw(&mut Screen::new(buffer, self.theme)))
    }
}

/// The parts of a snapshot whose changes are drawn at once, even on a slow connection.
#[derive(PartialEq)]
struct UrgentStatus {
    has_urgent_alarm: bool,
    playback: Playback,
    has_ended: bool,
    is_armed: Option<bool>,
    server: Option<ServerStatus>,
}

#[derive(PartialEq)]
struct ServerStatus {
    is_silent: bool,
    controller: Option<u64>,
    has_claim: bool,
}

impl UrgentStatus {
    fn of(snapshot: &Snapshot) -> Self {
        let server = match &snapshot.mode {
            FeedMode::Attached(attachment) => Some(ServerStatus {
                is_silent: attachment.silent_for.is_some(),
                controller: attachment.control.controller,
                has_claim: attachment.control.claim.is_some(),
            }),
            FeedMode::Local | FeedMode::Replay(_) => None,
        };
        let is_sounding = snapshot.sounding_alarms().next().is_some();
        // When playback is faster than real time, alarms change too often to be exempt from the bandwidth limit.
        let is_slow = snapshot.playback.speed.is_some_and(|speed| speed.abs() <= 1.0);
        Self {
            has_urgent_alarm: is_sounding && is_slow,
            playback: snapshot.playback,
            has_ended: snapshot.ending.is_some(),
            is_armed: snapshot.is_armed(),
            server,
        }
    }
}
