//! The keys, the chart's legend and the commands, over the other panes.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::console::chart::{Layer, Symbol, deck};
use crate::console::page::Page;
use crate::console::theme::{self, Theme};
use crate::console::view::View;
use crate::console::{command_line, keys};
use crate::geometry::Angle;
use crate::view::FeedMode;

const KEYS_WIDTH: u16 = 46;
const LEGEND_WIDTH: u16 = 30;
/// The border, the heading, and the screen's title and footer.
const OTHER_ROWS: u16 = 5;

/// A heading, and rows of what to type and what it does.
pub struct HelpPage {
    heading: &'static str,
    rows: Vec<(String, String)>,
}

const KEYS: &str = "Keys";

/// The keys, the user's own, and then the commands if there is a command line.
pub fn pages(screen: Rect, viewpoint: &FeedMode, view: &View) -> Vec<HelpPage> {
    let keys = keys::bindings(viewpoint)
        .into_iter()
        .map(|binding| (binding.label.into(), binding.description.into()));
    let verbs = command_line::usages().filter(|_| !matches!(viewpoint, FeedMode::Replay(_)));
    let verbs = verbs.map(|usage| (format!(":{usage}"), usage.description.into()));
    let per_page = screen.height.saturating_sub(OTHER_ROWS).max(1).into();
    let parts = [
        (KEYS, Vec::from_iter(keys)),
        ("Your keys", view.rebindings.rows.clone()),
        ("Commands", verbs.collect()),
    ];
    parts
        .iter()
        .flat_map(|(heading, rows)| {
            rows.chunks(per_page).map(|rows| HelpPage { heading, rows: rows.to_vec() })
        })
        .collect()
}

pub fn draw(page: &mut Page, number: usize, viewpoint: &FeedMode, view: &View) {
    let (screen, pages) = (page.area(), pages(page.area(), viewpoint, view));
    let Some(HelpPage { heading, rows }) = pages.get(number) else { return };
    let (legend, column) = if *heading == KEYS { (legend(page.theme, view), 13) } else { (Vec::new(), 36) };
    let heading = if pages.len() > 1 {
        format!("{heading}, page {} of {}: ? goes on", number + 1, pages.len())
    } else {
        heading.to_string()
    };
    let rows = rows.iter().map(|(typed, does)| {
        Line::from(vec![Span::styled(format!("{typed:<column$}"), theme::STRONG), does.clone().into()])
    });
    let lines = Vec::from_iter([Line::styled(heading, theme::STRONG)].into_iter().chain(rows));

    let (width, height) = (KEYS_WIDTH + LEGEND_WIDTH + 4, lines.len().max(legend.len()) as u16 + 2);
    let area = Rect::new((screen.width - width) / 2, (screen.height - height) / 2, width, height);
    let inner = page.overlay(area);
    page.lines(inner, lines);
    page.lines(Rect { x: inner.x + KEYS_WIDTH, width: LEGEND_WIDTH, ..inner }, legend);
}

fn legend(theme: Theme, view: &View) -> Vec<Line<'static>> {
    let entry = |sample: &str, style: Style, meaning: &str| {
        Line::from(vec![Span::styled(format!("{sample:<3}"), style), format!(" {meaning}").into()])
    };
    let mut lines = vec![Line::styled("Symbols", theme::STRONG)];
    let symbols: &[Symbol] = if view.on_deck { &Symbol::ON_DECK } else { &Symbol::AT_SEA };
    lines.extend(symbols.iter().map(|symbol| {
        let bow = symbol.bow(theme, Angle::RIGHT).map_or("", |(_, bow)| bow);
        entry(&[symbol.glyph(theme, Angle::RIGHT), bow].concat(), symbol.style(), symbol.name())
    }));
    lines.push(entry(theme.pick("▟█▙", "%#%"), theme::LAND, if view.on_deck { "obstacle" } else { "land" }));
    if view.on_deck {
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
        let setting = if view.shows(layer) { "on" } else { "off" };
        entry(&sample, style, &format!("{key} {:<17} {setting}", layer.name()))
    }));
    lines
}
