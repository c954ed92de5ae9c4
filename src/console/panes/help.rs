//! The help, which shows the keys, the chart's legend and the commands over the other panes.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::console::chart::{Symbol, deck};
use crate::console::help_pages::{self, HelpPage, HelpRow, HelpSection};
use crate::console::keys;
use crate::console::layer::Layer;
use crate::console::screen::Screen;
use crate::console::state::ConsoleState;
use crate::console::theme::{self, Theme};
use crate::geometry::Angle;
use crate::view::FeedMode;

const KEYS_WIDTH: u16 = 46;
const LEGEND_WIDTH: u16 = 30;

/// Draws the help page with this `index`. The pages of default keys have the legend beside them.
pub fn draw(screen: &mut Screen, index: usize, mode: &FeedMode, state: &ConsoleState) {
    let window = screen.area();
    let pages = help_pages::pages(window, mode, &state.rebindings);
    let Some(HelpPage { section, rows }) = pages.get(index) else { return };
    let (legend, input_width) =
        if *section == HelpSection::Keys { (legend(screen.theme, state), 13) } else { (Vec::new(), 36) };
    let heading = if pages.len() > 1 {
        format!("{}, page {} of {}: ? goes on", section.heading(), index + 1, pages.len())
    } else {
        section.heading().to_string()
    };
    let rows = rows.iter().map(|HelpRow { input, description }| {
        Line::from(vec![
            Span::styled(format!("{input:<input_width$}"), theme::STRONG),
            description.clone().into(),
        ])
    });
    let lines = Vec::from_iter([Line::styled(heading, theme::STRONG)].into_iter().chain(rows));

    let width = KEYS_WIDTH + LEGEND_WIDTH + 4;
    let height = lines.len().max(legend.len()) as u16 + 2;
    let area = Rect::new((window.width - width) / 2, (window.height - height) / 2, width, height);
    let inner = screen.popup(area);
    screen.lines(inner, lines);
    screen.lines(Rect { x: inner.x + KEYS_WIDTH, width: LEGEND_WIDTH, ..inner }, legend);
}

fn legend(theme: Theme, state: &ConsoleState) -> Vec<Line<'static>> {
    let entry = |sample: &str, style: Style, meaning: &str| {
        Line::from(vec![Span::styled(format!("{sample:<3}"), style), format!(" {meaning}").into()])
    };
    let mut lines = vec![Line::styled("Symbols", theme::STRONG)];
    let symbols: &[Symbol] = if state.shows_deck { &Symbol::ON_DECK } else { &Symbol::AT_SEA };
    lines.extend(symbols.iter().map(|symbol| {
        let bow = symbol.bow(theme, Angle::QUARTER_TURN).map_or("", |(_, bow)| bow);
        entry(&[symbol.glyph(theme, Angle::QUARTER_TURN), bow].concat(), symbol.style(), symbol.name())
    }));
    lines.push(entry(
        theme.pick("▟█▙", "%#%"),
        theme::LAND,
        if state.shows_deck { "obstacle" } else { "land" },
    ));
    if state.shows_deck {
        let key = keys::for_layer(Layer::Route).unwrap_or(' ');
        lines.extend(deck::LINES.map(|(stroke, name)| entry(&stroke.sample(theme), stroke.style, name)));
        lines.push(format!("{key} shows or hides routes").into());
        return lines;
    }
    lines.push(entry(theme.pick("░░░", "? ?"), theme::FAINT, "uncharted"));
    lines.push(Line::styled("Layers", theme::STRONG));
    lines.extend(Layer::ALL.map(|layer| {
        let (sample, style) = layer.sample(theme);
        let key = keys::for_layer(layer).unwrap_or(' ');
        let setting = if state.shows(layer) { "on" } else { "off" };
        entry(&sample, style, &format!("{key} {:<17} {setting}", layer.name()))
    }));
    lines
}
