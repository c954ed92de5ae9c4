//! The console's own state: what the user has chosen to look at. Actions change it, and panes only read it.

mod camera;
mod deck_camera;
mod log;

use ratatui::layout::Rect;

use self::camera::Camera;
#[cfg(test)]
pub use self::camera::CameraMode;
use self::deck_camera::DeckCamera;
pub use self::deck_camera::whole_deck_projection;
pub use self::log::LogState;
use super::action::{Navigation, StateChange};
use super::deck_placement::PlacedDeck;
use super::help_pages;
use super::keys::Rebindings;
use super::layer::Layer;
use super::layout::{AgentGrid, MainArea, ScreenLayout};
use super::projection::Direction;
use super::prompt::Prompt;
use super::side_pane::SidePane;
use super::terminal::Window;
use crate::geometry::Point;
use crate::view::{DeckView, SeekDirection, Snapshot, VoyageView};

/// The number of command lines that the history keeps.
const MAX_HISTORY: usize = 100;

/// Everything that the console remembers between frames. The mission's data is in the [`Snapshot`], not here.
pub struct ConsoleState {
    /// Whether the deck fills the screen, in place of the chart.
    pub shows_deck: bool,
    pub camera: Camera,
    pub deck_camera: DeckCamera,
    /// The index of the page of agents that is shown.
    pub agent_page: usize,
    agent_page_count: usize,
    /// The position of the cursor on the chart, while it is shown.
    pub cursor: Option<Point>,
    /// The selected side pane.
    pub side_pane: SidePane,
    /// The index of the help page that is open, if any.
    pub help_page: Option<usize>,
    help_page_count: usize,
    pub prompt: Option<Prompt>,
    /// A message for the footer that says why the last key did nothing.
    pub notice: Option<String>,
    pub log: LogState,
    /// Earlier command lines, oldest first.
    pub history: Vec<String>,
    pub rebindings: Rebindings,
    /// Whether each layer is shown, in the order of [`Layer::ALL`].
    layers: [bool; Layer::ALL.len()],
}

impl ConsoleState {
    pub fn new(snapshot: &Snapshot, window: Window) -> Self {
        let mut state = Self {
            shows_deck: snapshot.voyage.is_none(),
            camera: Camera::default(),
            deck_camera: DeckCamera::default(),
            agent_page: 0,
            agent_page_count: 1,
            cursor: None,
            side_pane: if snapshot.is_live() { SidePane::Links } else { SidePane::State },
            help_page: None,
            help_page_count: 1,
            prompt: None,
            notice: None,
            log: LogState::default(),
            history: Vec::new(),
            rebindings: Rebindings::default(),
            layers: Layer::ALL.map(|layer| !matches!(layer, Layer::Raw | Layer::Searched)),
        };
        state.update(snapshot, window);
        state
    }

    pub fn shows(&self, layer: Layer) -> bool {
        self.layers[layer as usize]
    }

    pub fn add_to_history(&mut self, line: &str) {
        self.history.retain(|earlier| earlier != line);
        if !line.is_empty() {
            self.history.push(line.into());
        }
        self.history.drain(..self.history.len().saturating_sub(MAX_HISTORY));
    }

    /// Where the panes go on a terminal that covers `area`, or `None` if it is too small.
    pub fn layout<'a>(&self, area: Rect, snapshot: &'a Snapshot) -> Option<ScreenLayout<'a>> {
        ScreenLayout::new(area, snapshot, self.shows_deck, self.side_pane)
    }

    /// Adjusts the cameras, the selections and the page counts to the snapshot and the window. It is called
    /// before each frame, so that drawing changes nothing.
    pub fn update(&mut self, snapshot: &Snapshot, window: Window) {
        // A restarted server may run a different mission, with no deck or no voyage.
        self.shows_deck = snapshot.voyage.is_none() || (self.shows_deck && snapshot.deck.is_some());
        self.side_pane = self.side_pane.after(0, SidePane::available(snapshot));
        self.log.update(snapshot);
        self.help_page_count = help_pages::pages(window.area, &snapshot.mode, &self.rebindings).len();
        self.help_page.take_if(|index| *index >= self.help_page_count);
        match self.layout(window.area, snapshot).map(|layout| layout.main) {
            Some(MainArea::Sea(voyage, panes)) => {
                self.camera.track(voyage, panes.chart.as_size(), window.cell_aspect);
                if let Some(deck @ DeckView { host: Some(host), .. }) = &snapshot.deck
                    && PlacedDeck::on_ship(deck, voyage, &self.camera.projection)
                        .is_some_and(|deck| deck.shows_agents)
                {
                    self.camera.lock_on_deck_host(*host, voyage);
                }
            }
            Some(MainArea::Deck(deck, panes)) => {
                self.deck_camera.track(deck, panes.picture.as_size(), window.cell_aspect);
                self.agent_page_count = AgentGrid::new(panes.agents).page_count(deck);
                self.agent_page = self.agent_page.min(self.agent_page_count - 1);
            }
            None => {}
        }
    }

    /// Whether `change` has any effect on what is shown now.
    pub fn is_available(&self, change: StateChange, snapshot: &Snapshot) -> bool {
        match change {
            StateChange::ToggleDeck => snapshot.voyage.is_some() && snapshot.deck.is_some(),
            StateChange::ToggleCursor => !self.shows_deck,
            StateChange::ToggleLayer(layer) => !self.shows_deck || layer == Layer::Route,
            _ => true,
        }
    }

    pub fn apply(&mut self, change: StateChange, snapshot: &Snapshot) {
        match change {
            _ if !self.is_available(change, snapshot) => {}
            StateChange::ToggleDeck => self.shows_deck = !self.shows_deck,
            StateChange::ToggleCursor => {
                self.cursor = if self.cursor.is_some() { None } else { Some(self.camera.projection.centre) }
            }
            StateChange::ToggleLayer(layer) => self.layers[layer as usize] = !self.shows(layer),
            StateChange::ScrollLog(direction) => self.log.scroll(snapshot, direction),
            StateChange::NextLogTopic => self.log.next_topic(),
            StateChange::NextHelpPage => {
                self.help_page = Some(self.help_page.map_or(0, |index| index + 1))
                    .filter(|&index| index < self.help_page_count)
            }
            StateChange::ClosePopups => {
                self.help_page = None;
                self.log.inspected = None;
            }
            StateChange::ToggleInspector if self.log.inspected.is_some() => self.log.inspected = None,
            StateChange::ToggleInspector => self.inspect(snapshot, SeekDirection::Later),
            StateChange::Navigate(Navigation::Move(Direction::North)) if self.log.inspected.is_some() => {
                self.inspect(snapshot, SeekDirection::Earlier)
            }
            StateChange::Navigate(Navigation::Move(Direction::South)) if self.log.inspected.is_some() => {
                self.inspect(snapshot, SeekDirection::Later)
            }
            StateChange::Navigate(navigation) if self.shows_deck => {
                if let Some(deck) = &snapshot.deck {
                    self.navigate_deck(navigation, deck);
                }
            }
            StateChange::Navigate(navigation) => {
                if let Some(voyage) = &snapshot.voyage {
                    self.navigate_chart(navigation, voyage, SidePane::available(snapshot));
                }
            }
        }
    }

    fn navigate_chart(&mut self, navigation: Navigation, voyage: &VoyageView, panes: &[SidePane]) {
        match navigation {
            Navigation::ZoomIn => self.camera.zoom(1.0 / Camera::ZOOM_STEP, self.cursor),
            Navigation::ZoomOut => self.camera.zoom(Camera::ZOOM_STEP, self.cursor),
            Navigation::Move(direction) => match &mut self.cursor {
                Some(cursor) => *cursor = self.camera.move_cursor(*cursor, direction),
                None => self.camera.pan(direction),
            },
            Navigation::Follow => self.camera.follow_next(voyage),
            Navigation::Fit => self.camera.fit(voyage),
            Navigation::NextPane => self.side_pane = self.side_pane.after(1, panes),
            Navigation::PreviousPane => self.side_pane = self.side_pane.after(-1, panes),
        }
    }

    fn navigate_deck(&mut self, navigation: Navigation, deck: &DeckView) {
        match navigation {
            Navigation::ZoomIn => self.deck_camera.zoom(1.0 / Camera::ZOOM_STEP, deck),
            Navigation::ZoomOut => self.deck_camera.zoom(Camera::ZOOM_STEP, deck),
            Navigation::Move(direction) => self.deck_camera.pan(direction),
            Navigation::Follow => self.deck_camera.follow_next(deck),
            Navigation::Fit => self.deck_camera.fit(),
            Navigation::NextPane => self.agent_page = (self.agent_page + 1) % self.agent_page_count,
            Navigation::PreviousPane => {
                self.agent_page = (self.agent_page + self.agent_page_count - 1) % self.agent_page_count
            }
        }
    }

    fn inspect(&mut self, snapshot: &Snapshot, direction: SeekDirection) {
        self.log.inspect(snapshot, direction);
        self.notice = self
            .log
            .inspected
            .is_none()
            .then(|| "There is no transition or plan in the log to inspect".into());
    }
}
