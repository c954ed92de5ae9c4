//! What a command gives back: standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, Write};

use serde::Serialize;

use crate::text;

/// The exit status of the process.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExitStatus {
    Success = 0,
    /// The command ran, but the mission, the plan or the verification failed.
    Failed = 1,
    BadInput = 2,
}

/// Writes to standard output. Unlike `print!`, it ignores a write error such as a closed pipe.
pub fn print_text(text: impl Display) {
    write!(io::stdout(), "{text}").ok();
}

/// Prints a report as one JSON object, or as text.
pub fn print_report(report: &(impl Serialize + Display), json: bool) -> anyhow::Result<()> {
    if json {
        // JSON escapes only some of the characters that can control a terminal, so the rest are escaped here.
        let escape = |c: char| {
            if c == '\n' || text::is_printable(c) {
                c.to_string()
            } else {
                format!("\\u{:04x}", u32::from(c))
            }
        };
        print_text(
            serde_json::to_string_pretty(report)?.chars().chain(['\n']).map(escape).collect::<String>(),
        );
    } else {
        print_text(report);
    }
    Ok(())
}

/// Makes one line safe to print, and writes it to standard error.
pub fn print_error(line: impl AsRef<str>) {
    writeln!(io::stderr(), "{}", text::printable(line.as_ref())).ok();
}

pub fn print_warnings(warnings: &[String]) {
    for warning in warnings {
        print_error(format!("warning: {warning}"));
    }
}
