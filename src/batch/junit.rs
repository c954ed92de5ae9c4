//! Writes a campaign as JUnit XML.

use std::fmt;

use super::campaign::{Campaign, CaseResults};
use crate::recording::export::escape_xml;

/// Displays a campaign as JUnit XML, with a test suite for each case and a test for each seed.
pub struct JunitReport<'a>(pub &'a Campaign);

impl fmt::Display for JunitReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(f, r#"<testsuites name="consort" {}>"#, count_attributes(&self.0.cases))?;
        for case in &self.0.cases {
            let name = escape_xml(&case.spec.arguments());
            writeln!(f, r#"  <testsuite name="{name}" {}>"#, count_attributes(std::slice::from_ref(case)))?;
            for run in &case.runs {
                write!(f, r#"    <testcase classname="{name}" name="seed {}">"#, run.seed)?;
                if !run.passed {
                    let outcome = run.outcome.name();
                    let reason = escape_xml(&run.reason);
                    let command = escape_xml(&case.spec.command(run.seed));
                    write!(f, r#"<failure type="{outcome}" message="{reason}">{command}</failure>"#)?;
                }
                writeln!(f, "</testcase>")?;
            }
            writeln!(f, "  </testsuite>")?;
        }
        writeln!(f, "</testsuites>")
    }
}

fn count_attributes(cases: &[CaseResults]) -> String {
    let runs = || cases.iter().flat_map(|case| &case.runs);
    let failures = runs().filter(|run| !run.passed).count();
    format!(r#"tests="{}" failures="{failures}" errors="0""#, runs().count())
}
