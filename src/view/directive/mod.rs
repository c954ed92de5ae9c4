//! Directives: the text commands that change a running mission, such as `steer target +15`.
//!
//! The operator's `:` command line and a mission's `[[event]]` tables use the same syntax.

mod command;
mod grammar;
mod key_override;
mod words;

pub use self::command::{DeckCommand, Directive, Fault, NewObject, Place, SimCommand, ValueChange};
pub use self::grammar::VERBS;
pub use self::key_override::KeyOverride;
pub use self::words::quoted;
