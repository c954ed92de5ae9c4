//! Decodes the terminal's input bytes into keys.

/// One key press.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Ctrl(char),
    Enter,
    Escape,
    Tab,
    BackTab,
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Home,
    End,
    Backspace,
}

const ESC: u8 = 0x1b;

/// The limit on the parameter bytes of an escape sequence, which is more than any key needs.
const MAX_PARAMETERS: usize = 32;

/// A state machine that decodes keys. It keeps its state between reads and has no timeout, so a part of a
/// delayed escape sequence is never mistaken for a letter.
#[derive(Debug, Default)]
pub enum KeyDecoder {
    #[default]
    Idle,
    AfterEscape,
    /// Inside a sequence that began with `ESC [` or `ESC O`. Holds the parameters so far.
    InSequence(String),
    /// Inside a UTF-8 character. Holds the bytes so far.
    InCharacter(Vec<u8>),
}

impl KeyDecoder {
    /// Decodes the bytes of one read, and returns the keys that they complete.
    pub fn decode(&mut self, bytes: &[u8]) -> Vec<Key> {
        let mut keys: Vec<Key> = bytes.iter().filter_map(|&byte| self.advance(byte)).collect();
        // A final ESC may turn out to start a sequence, so Escape must be bound only to harmless actions.
        if bytes.last() == Some(&ESC) {
            keys.push(Key::Escape);
        }
        keys
    }

    fn advance(&mut self, byte: u8) -> Option<Key> {
        *self = match (std::mem::take(self), byte) {
            (_, ESC) => Self::AfterEscape,
            (Self::AfterEscape, b'[' | b'O') => Self::InSequence(String::new()),
            // The Linux console's function keys have a second `[`.
            (Self::InSequence(mut parameters), b' '..=b'?' | b'[') => {
                if parameters.len() < MAX_PARAMETERS {
                    parameters.push(byte.into());
                }
                Self::InSequence(parameters)
            }
            (Self::InSequence(parameters), b'@'..=b'~') => return sequence_key(&parameters, byte),
            (_, 0xc2..) => Self::InCharacter(vec![byte]),
            (Self::InCharacter(mut bytes), 0x80..) => {
                bytes.push(byte);
                match str::from_utf8(&bytes) {
                    Err(error) if error.error_len().is_none() => Self::InCharacter(bytes),
                    decoded => return decoded.ok()?.chars().next().map(Key::Char),
                }
            }
            _ => return single_byte_key(byte),
        };
        None
    }
}

fn single_byte_key(byte: u8) -> Option<Key> {
    match byte {
        b'\r' | b'\n' => Some(Key::Enter),
        b'\t' => Some(Key::Tab),
        ESC => Some(Key::Escape),
        0x08 | 0x7f => Some(Key::Backspace),
        1..=26 => Some(Key::Ctrl((b'a' + byte - 1).into())),
        b' '..=b'~' => Some(Key::Char(byte.into())),
        _ => None,
    }
}

/// The key of an escape sequence that ends in `last`. The `parameters` are `code;modifiers:event`, as in the
/// kitty keyboard protocol, which another program may have left enabled.
fn sequence_key(parameters: &str, last: u8) -> Option<Key> {
    const RELEASE: &str = "3";
    const CTRL: &str = "5";
    let (code, rest) = parameters.split_once(';').unwrap_or((parameters, ""));
    let (modifiers, event) = rest.split_once(':').unwrap_or((rest, ""));
    match (code, last) {
        _ if event.starts_with(RELEASE) => None,
        ("" | "1", b'A') => Some(Key::Up),
        ("" | "1", b'B') => Some(Key::Down),
        ("" | "1", b'C') => Some(Key::Right),
        ("" | "1", b'D') => Some(Key::Left),
        ("", b'Z') => Some(Key::BackTab),
        ("" | "1", b'H') | ("1" | "7", b'~') => Some(Key::Home),
        ("" | "1", b'F') | ("4" | "8", b'~') => Some(Key::End),
        ("5", b'~') => Some(Key::PageUp),
        ("6", b'~') => Some(Key::PageDown),
        (_, b'u') => match single_byte_key(code.parse().ok()?)? {
            Key::Char(letter) if modifiers == CTRL => Some(Key::Ctrl(letter)),
            key => Some(key),
        },
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_become_keys() {
        let cases: [(&[&str], &[Key]); 9] = [
            (&["q\r\x03"], &[Key::Char('q'), Key::Enter, Key::Ctrl('c')]),
            (&["\x1b[A\x1bOD\x1b[6~"], &[Key::Up, Key::Left, Key::PageDown]),
            (&["\x1b", "[", "A"], &[Key::Escape, Key::Up]),
            (&["\x1b", "q"], &[Key::Escape, Key::Char('q')]),
            (&["\x1b[113;1:3u\x1b[1;1:3A"], &[]),
            (&["\x1b[113;1:1u\x1b[99;5u"], &[Key::Char('q'), Key::Ctrl('c')]),
            (&["\x1b[[A\x1bOq\x1b[<0;1;1M"], &[]),
            (&["嵊\x7f\x1b[H\x1b[4~"], &[Key::Char('嵊'), Key::Backspace, Key::Home, Key::End]),
            (&["\x1b[1", "\x03"], &[Key::Ctrl('c')]),
        ];
        for (reads, expected) in cases {
            let mut decoder = KeyDecoder::default();
            let keys: Vec<Key> = reads.iter().flat_map(|read| decoder.decode(read.as_bytes())).collect();
            assert_eq!(keys, expected, "{reads:?}");
        }
    }
}
