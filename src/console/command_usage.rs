//! The syntax and help text of every command of the `:` line, for completion, the help and the manual.

use std::fmt;

use crate::view::directive::VERBS;

/// The syntax of one command, and what the command does.
pub struct Usage {
    pub verb: &'static str,
    pub arguments: &'static str,
    pub description: &'static str,
}

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(format!("{} {}", self.verb, self.arguments).trim_end())
    }
}

/// The commands that are not directives, and so cannot be used in a mission's `[[event]]`.
const CONSOLE_VERBS: [Usage; 6] = [
    Usage {
        verb: "break transition",
        arguments: "[WORDS]",
        description: "pause at each matching transition",
    },
    Usage { verb: "break replan", arguments: "[WORDS]", description: "pause at each matching replan" },
    Usage { verb: "break alarm", arguments: "[WORDS]", description: "pause at each matching alarm" },
    Usage { verb: "break off", arguments: "", description: "remove the breakpoint" },
    Usage { verb: "save", arguments: "FILE", description: "save this run as a mission" },
    Usage { verb: "restart", arguments: "", description: "run the mission from its start" },
];

/// The usage of every command, with the directives first.
pub fn usages() -> impl Iterator<Item = Usage> {
    VERBS
        .iter()
        .map(|verb| Usage { verb: verb.name, arguments: verb.arguments, description: verb.description })
        .chain(CONSOLE_VERBS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_verb_is_in_the_manual() {
        let rows =
            String::from_iter(usages().map(|usage| format!("| `{usage}` | {} |\n", usage.description)));
        let manual = include_str!("../../docs/commands.md");
        assert!(manual.contains(&format!("|---|---|\n{rows}\n")), "docs/commands.md should list:\n{rows}");
    }
}
