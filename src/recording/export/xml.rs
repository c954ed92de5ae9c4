//! Escapes text for XML files: GPX, SVG and JUnit.

use crate::text;

/// Escapes `text` for use as the content of an XML element or attribute.
pub fn escape_xml(text: &str) -> String {
    let escape = |c| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        // XML does not allow these two characters, even as references.
        '\u{fffe}' | '\u{ffff}' => "?".into(),
        c => c.to_string(),
    };
    text::printable(text).chars().map(escape).collect()
}
