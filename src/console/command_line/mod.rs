//! The `:` command line: completion, and turning a typed line into a request.

mod completion;
mod cursor;
mod interpret;

pub use self::completion::{completions, hint};
pub use self::interpret::interpret;
