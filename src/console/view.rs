//! What the user has chosen to look at.

use super::camera::{Camera, Direction};
use super::chart::Layer;
use super::chart::deck::Placed;
use super::deck_camera::DeckCamera;
use super::keys::Rebindings;
use super::layout::{Body, Layout};
use super::log_view::LogView;
use super::panes::{agents, help};
use super::prompt::Prompt;
use super::terminal::Window;
use crate::geometry::Point;
use crate::view::{DeckView, SeekDirection, Snapshot, VoyageView};

/// How many command lines are remembered.
const HISTORY: usize = 100;

#[derive(Debug, Clone, Copy)]
pub enum Change {
    Look(Look),
    ToggleDeck,
    ToggleCursor,
    ToggleLayer(Layer),
    ScrollLog(SeekDirection),
    NextTopic,
    ToggleInspector,
    MoreHelp,
    CloseOverlays,
}

/// A change that means one thing on the chart and another on the deck.
#[derive(Debug, Clone, Copy)]
pub enum Look {
    ZoomIn,
    ZoomOut,
    Move(Direction),
    Follow,
    Fit,
    NextPane,
    PreviousPane,
}

/// The side panes that share their room.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    State,
    Contacts,
    Timing,
    Links,
}

impl Pane {
    /// Those that have something to show. A track file has no autonomy.
    pub fn offered(snapshot: &Snapshot) -> &'static [Self] {
        match (snapshot.timings.is_empty(), snapshot.links.is_empty()) {
            (true, _) => &[Self::Contacts],
            (false, true) => &[Self::State, Self::Contacts, Self::Timing],
            (false, false) => &[Self::State, Self::Contacts, Self::Timing, Self::Links],
        }
    }

    fn after(self, steps: isize, offered: &[Self]) -> Self {
        let place = offered.iter().position(|&pane| pane == self).unwrap_or(0);
        offered[(place as isize + steps).rem_euclid(offered.len() as isize) as usize]
    }
}

pub struct View {
    /// Whether the deck fills the screen, in place of the chart.
    pub on_deck: bool,
    pub camera: Camera,
    pub deck_camera: DeckCamera,
    /// Which page of the list of agents is shown, and how many there are.
    pub agent_page: usize,
    agent_pages: usize,
    pub cursor: Option<Point>,
    pub pane: Pane,
    /// The page of help that is open, and how many there are.
    pub help: Option<usize>,
    help_pages: usize,
    pub prompt: Option<Prompt>,
    /// Why the last key did nothing.
    pub notice: Option<String>,
    pub log: LogView,
    /// Of the command line, oldest first.
    pub history: Vec<String>,
    pub rebindings: Rebindings,
    layers: [bool; Layer::ALL.len()],
}

impl View {
    pub fn new(snapshot: &Snapshot, window: Window) -> Self {
        let mut view = Self {
            on_deck: snapshot.voyage.is_none(),
            camera: Camera::default(),
            deck_camera: DeckCamera::default(),
            agent_page: 0,
            agent_pages: 1,
            cursor: None,
            pane: if snapshot.is_live() { Pane::Links } else { Pane::State },
            help: None,
            help_pages: 1,
            prompt: None,
            notice: None,
            log: LogView::default(),
            history: Vec::new(),
            rebindings: Rebindings::default(),
            layers: Layer::ALL.map(|layer| !matches!(layer, Layer::Raw | Layer::Searched)),
        };
        view.update(snapshot, window);
        view
    }

    pub fn shows(&self, layer: Layer) -> bool {
        self.layers[layer as usize]
    }

    pub fn remember(&mut self, line: &str) {
        self.history.retain(|earlier| earlier != line);
        self.history.extend((!line.is_empty()).then(|| line.into()));
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
    }

    /// Keeps up with the mission and the window.
    pub fn update(&mut self, snapshot: &Snapshot, window: Window) {
        // A server may come back with another mission.
        self.on_deck = snapshot.voyage.is_none() || (self.on_deck && snapshot.deck.is_some());
        self.pane = self.pane.after(0, Pane::offered(snapshot));
        self.log.update(snapshot);
        self.help_pages = help::pages(window.area, &snapshot.mode, self).len();
        self.help.take_if(|page| *page >= self.help_pages);
        match Layout::new(window.area, snapshot, self).map(|layout| layout.body) {
            Some(Body::Sea(voyage, panes)) => {
                self.camera.track(voyage, panes.chart.as_size(), window.cell_aspect);
                if let Some(deck @ DeckView { host: Some(host), .. }) = &snapshot.deck
                    && Placed::aboard(deck, voyage, &self.camera.projection)
                        .is_some_and(|deck| deck.shows_agents)
                {
                    self.camera.ride(*host, voyage);
                }
            }
            Some(Body::Deck(deck, panes)) => {
                self.deck_camera.track(deck, panes.picture.as_size(), window.cell_aspect);
                self.agent_pages = agents::pages(deck, panes.agents);
                self.agent_page = self.agent_page.min(self.agent_pages - 1);
            }
            None => {}
        }
    }

    /// Whether `change` would do anything on this screen.
    pub fn offers(&self, change: Change, snapshot: &Snapshot) -> bool {
        match change {
            Change::ToggleDeck => snapshot.voyage.is_some() && snapshot.deck.is_some(),
            Change::ToggleCursor => !self.on_deck,
            Change::ToggleLayer(layer) => !self.on_deck || layer == Layer::Route,
            _ => true,
        }
    }

    pub fn apply(&mut self, change: Change, snapshot: &Snapshot) {
        match change {
            _ if !self.offers(change, snapshot) => {}
            Change::ToggleDeck => self.on_deck ^= true,
            Change::ToggleCursor => self.cursor = self.cursor.xor(Some(self.camera.projection.centre)),
            Change::ToggleLayer(layer) => self.layers[layer as usize] ^= true,
            Change::ScrollLog(way) => self.log.scroll(snapshot, way),
            Change::NextTopic => self.log.next_topic(),
            Change::MoreHelp => {
                self.help = Some(self.help.map_or(0, |page| page + 1)).filter(|&page| page < self.help_pages)
            }
            Change::CloseOverlays => (self.help, self.log.inspected) = (None, None),
            Change::ToggleInspector if self.log.inspected.is_some() => self.log.inspected = None,
            Change::ToggleInspector => self.inspect(snapshot, SeekDirection::Later),
            Change::Look(Look::Move(Direction::North)) if self.log.inspected.is_some() => {
                self.inspect(snapshot, SeekDirection::Earlier)
            }
            Change::Look(Look::Move(Direction::South)) if self.log.inspected.is_some() => {
                self.inspect(snapshot, SeekDirection::Later)
            }
            Change::Look(look) if self.on_deck => {
                snapshot.deck.iter().for_each(|deck| self.look_on_deck(look, deck))
            }
            Change::Look(look) => snapshot
                .voyage
                .iter()
                .for_each(|voyage| self.look_at_sea(look, voyage, Pane::offered(snapshot))),
        }
    }

    fn look_at_sea(&mut self, look: Look, voyage: &VoyageView, panes: &[Pane]) {
        match look {
            Look::ZoomIn => self.camera.zoom(1.0 / Camera::ZOOM_STEP, self.cursor),
            Look::ZoomOut => self.camera.zoom(Camera::ZOOM_STEP, self.cursor),
            Look::Move(direction) => match &mut self.cursor {
                Some(cursor) => *cursor = self.camera.move_cursor(*cursor, direction),
                None => self.camera.pan(direction),
            },
            Look::Follow => self.camera.follow_next(voyage),
            Look::Fit => self.camera.fit(voyage),
            Look::NextPane => self.pane = self.pane.after(1, panes),
            Look::PreviousPane => self.pane = self.pane.after(-1, panes),
        }
    }

    fn look_on_deck(&mut self, look: Look, deck: &DeckView) {
        match look {
            Look::ZoomIn => self.deck_camera.zoom(1.0 / Camera::ZOOM_STEP, deck),
            Look::ZoomOut => self.deck_camera.zoom(Camera::ZOOM_STEP, deck),
            Look::Move(direction) => self.deck_camera.pan(direction),
            Look::Follow => self.deck_camera.follow_next(deck),
            Look::Fit => self.deck_camera.fit(),
            Look::NextPane => self.agent_page = (self.agent_page + 1) % self.agent_pages,
            Look::PreviousPane => {
                self.agent_page = (self.agent_page + self.agent_pages - 1) % self.agent_pages
            }
        }
    }

    fn inspect(&mut self, snapshot: &Snapshot, way: SeekDirection) {
        self.log.inspect(snapshot, way);
        self.notice = self
            .log
            .inspected
            .is_none()
            .then(|| "There is no transition or plan in the log to inspect".into());
    }
}
