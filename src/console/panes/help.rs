//! The keys and the chart's legend, over the other panes.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::console::chart::{Layer, Symbol, deck};
use crate::console::keys;
use crate::console::page::Page;
use crate::console::theme::{self, Theme};
use crate::console::view::View;
use crate::geometry::Angle;
use crate::snapshot::Viewpoint;

const KEYS_WIDTH: u16 = 46;
const LEGEND_WIDTH: u16 = 30;
/// The border, the heading, and the screen's title and footer.
const OTHER_ROWS: u16 = 5;

pub fn pages(screen: Rect, viewpoint: &Viewpoint) -> usize {
    keys::bindings(viewpoint).len().div_ceil(keys_per_page(screen))
}

fn keys_per_page(screen: Rect) -> usize {
    screen.height.saturating_sub(OTHER_ROWS).max(1).into()
}

pub fn draw(page: &mut Page, number: usize, viewpoint: &Viewpoint, view: &View) {
    let (keys, legend) = (key_list(page.area(), number, viewpoint), legend(page.theme, view));
    let (width, height) = (KEYS_WIDTH + LEGEND_WIDTH + 4, keys.len().max(legend.len()) as u16 + 2);
    let screen = page.area();
    let area = Rect::new((screen.width - width) / 2, (screen.height - height) / 2, width, height);
    page.overlay(area);
    let left = Rect::new(area.x + 2, area.y + 1, KEYS_WIDTH, height - 2);
    page.lines(left, keys);
    page.lines(Rect { x: left.right(), width: LEGEND_WIDTH, ..left }, legend);
}

fn key_list(screen: Rect, number: usize, viewpoint: &Viewpoint) -> Vec<Line<'static>> {
    let per_page = keys_per_page(screen);
    let rows = keys::bindings(viewpoint).into_iter().skip(number * per_page).take(per_page).map(|binding| {
        Line::from(vec![
            Span::styled(format!("{:<13}", binding.label), theme::STRONG),
            binding.description.into(),
        ])
    });
    let heading = match pages(screen, viewpoint) {
        1 => "Keys".into(),
        pages => format!("Keys, page {} of {pages}: ? goes on", number + 1),
    };
    [Line::styled(heading, theme::STRONG)].into_iter().chain(rows).collect()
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
