//! Encodes the differences between two frames as bytes for the terminal.
//!
//! ratatui's crossterm backend would write to the terminal even when nothing has changed, and would ask for
//! the basic colours with codes that only 256-colour terminals know.

use std::io::{self, Write};

use crossterm::cursor::{MoveRight, MoveTo};
use crossterm::queue;
use crossterm::terminal::{Clear, ClearType};
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

/// The bytes that change the screen from `shown` to `frame`. If `shown` is `None`, they clear the screen
/// first. The terminal's style is plain before and after them.
pub fn changes(shown: Option<&Buffer>, frame: &Buffer) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let changed = match shown {
        Some(shown) => shown.diff(frame),
        None => {
            select_style(&mut bytes, &Cell::EMPTY)?;
            queue!(bytes, Clear(ClearType::All))?;
            Buffer::empty(frame.area).diff(frame)
        }
    };
    let plain = Cell::EMPTY;
    let mut styled_as = &plain;
    let mut cursor = None;
    for (x, y, cell) in changed {
        match cursor {
            Some(at) if at == (x, y) => {}
            Some((column, row)) if row == y && column < x => queue!(bytes, MoveRight(x - column))?,
            _ => queue!(bytes, MoveTo(x, y))?,
        }
        if cell.style() != styled_as.style() {
            select_style(&mut bytes, cell)?;
            styled_as = cell;
        }
        let symbol = cell.symbol();
        bytes.extend(symbol.as_bytes());
        // Terminals disagree on how far a double-width or composed character moves the cursor.
        cursor = (symbol.width() == 1 && symbol.chars().count() == 1).then_some((x + 1, y));
    }
    if styled_as.style() != plain.style() {
        select_style(&mut bytes, &plain)?;
    }
    Ok(bytes)
}

fn select_style(bytes: &mut Vec<u8>, cell: &Cell) -> io::Result<()> {
    const MODIFIERS: [(Modifier, u8); 3] = [(Modifier::BOLD, 1), (Modifier::DIM, 2), (Modifier::REVERSED, 7)];
    const COLOURS: [(Color, u8); 4] =
        [(Color::Red, 31), (Color::Green, 32), (Color::Magenta, 35), (Color::Cyan, 36)];
    let modifiers =
        MODIFIERS.iter().filter(|(modifier, _)| cell.modifier.contains(*modifier)).map(|(_, code)| code);
    let colour = COLOURS.iter().find(|(colour, _)| cell.fg == *colour).map(|(_, code)| code);
    write!(bytes, "\x1b[0")?;
    for code in modifiers.chain(colour) {
        write!(bytes, ";{code}")?;
    }
    write!(bytes, "m")
}

#[cfg(test)]
mod tests {
    use ratatui::style::Stylize;

    use super::*;

    #[test]
    fn only_differences_are_sent() {
        let before = Buffer::with_lines(["abcd"]);
        let after = Buffer::with_lines([vec!["ab".into(), "c".red().bold(), "d".into()]]);
        assert_eq!(changes(Some(&before), &before).unwrap(), b"");
        assert_eq!(changes(Some(&before), &after).unwrap(), b"\x1b[1;3H\x1b[0;1;31mc\x1b[0m");
    }
}
