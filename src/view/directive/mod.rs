//! Directives: the text commands that change a running mission, such as `steer target +15`.
//!
//! The operator's `:` command line and a mission's `[[event]]` tables use the same syntax.

mod command;
mod grammar;
mod key_override;
mod words;

pub use self::command::{Change, DeckCommand, Directive, Fault, NewObject, Place, SimCommand};
pub use self::grammar::VERBS;
pub use self::key_override::Override;
pub use self::words::quoted;
