//! What the user has chosen to look at.

use std::sync::Arc;

use super::camera::{Camera, Direction};
use super::chart::Layer;
use super::layout::Layout;
use super::terminal::Window;
use crate::geometry::Point;
use crate::runtime::{LogEntry, Snapshot};

/// As many entries as the smallest log pane shows, so that scrolling skips none.
const LOG_PAGE: usize = 3;

#[derive(Debug, Clone, Copy)]
pub enum Change {
    ZoomIn,
    ZoomOut,
    Move(Direction),
    Follow,
    Fit,
    ToggleCursor,
    ToggleLayer(Layer),
    NextPane,
    PreviousPane,
    OlderLog,
    NewerLog,
    ToggleHelp,
    CloseHelp,
}

/// The side panes that share their room.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    State,
    Contacts,
    Timing,
}

impl Pane {
    pub const ALL: [Self; 3] = [Self::State, Self::Contacts, Self::Timing];

    fn after(self, steps: usize) -> Self {
        Self::ALL[(self as usize + steps) % Self::ALL.len()]
    }
}

pub struct View {
    pub camera: Camera,
    pub cursor: Option<Point>,
    pub pane: Pane,
    pub help: bool,
    layers: [bool; Layer::ALL.len()],
    /// The last entry shown while the log is scrolled back. An index would slip as old entries are dropped.
    log_anchor: Option<Arc<LogEntry>>,
}

impl View {
    pub fn new(snapshot: &Snapshot, window: Window) -> Self {
        let mut view = Self {
            camera: Camera::default(),
            cursor: None,
            pane: Pane::State,
            help: false,
            layers: Layer::ALL.map(|layer| !matches!(layer, Layer::Raw | Layer::Searched)),
            log_anchor: None,
        };
        view.update(snapshot, window);
        view
    }

    pub fn shows(&self, layer: Layer) -> bool {
        self.layers[layer as usize]
    }

    /// The log as far as it is scrolled to.
    pub fn log<'a>(&self, snapshot: &'a Snapshot) -> &'a [Arc<LogEntry>] {
        let log = &snapshot.log;
        let Some(anchor) = &self.log_anchor else { return log };
        let anchored = log.iter().position(|entry| Arc::ptr_eq(entry, anchor));
        &log[..anchored.map_or(LOG_PAGE.min(log.len()), |index| index + 1)]
    }

    /// Keeps up with the mission and the window.
    pub fn update(&mut self, snapshot: &Snapshot, window: Window) {
        if let Some(layout) = Layout::new(window.area, self.pane) {
            self.camera.track(snapshot, layout.chart.as_size(), window.cell_aspect);
        }
    }

    pub fn apply(&mut self, change: Change, snapshot: &Snapshot) {
        match change {
            Change::ZoomIn => self.camera.zoom(1.0 / Camera::ZOOM_STEP, self.cursor),
            Change::ZoomOut => self.camera.zoom(Camera::ZOOM_STEP, self.cursor),
            Change::Move(direction) => match &mut self.cursor {
                Some(cursor) => *cursor = self.camera.move_cursor(*cursor, direction),
                None => self.camera.pan(direction),
            },
            Change::Follow => self.camera.follow_next(snapshot),
            Change::Fit => self.camera.fit(snapshot),
            Change::ToggleCursor => self.cursor = self.cursor.xor(Some(self.camera.projection.centre)),
            Change::ToggleLayer(layer) => self.layers[layer as usize] ^= true,
            Change::NextPane => self.pane = self.pane.after(1),
            Change::PreviousPane => self.pane = self.pane.after(Pane::ALL.len() - 1),
            Change::OlderLog => self.scroll_log(snapshot, self.log(snapshot).len().saturating_sub(LOG_PAGE)),
            Change::NewerLog => self.scroll_log(snapshot, self.log(snapshot).len() + LOG_PAGE),
            Change::ToggleHelp => self.help ^= true,
            Change::CloseHelp => self.help = false,
        }
    }

    fn scroll_log(&mut self, snapshot: &Snapshot, end: usize) {
        let end = end.max(LOG_PAGE);
        self.log_anchor = (end < snapshot.log.len()).then(|| Arc::clone(&snapshot.log[end - 1]));
    }
}
