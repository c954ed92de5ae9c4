//! A campaign as JUnit XML: a suite for each case, and a test for each seed.

use std::fmt;

use super::{Campaign, Case};
use crate::recording::export::xml_text;

pub struct Junit<'a>(pub &'a Campaign);

impl fmt::Display for Junit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(f, r#"<testsuites name="consort" {}>"#, counts(&self.0.cases))?;
        for case in &self.0.cases {
            let name = xml_text(&case.subject.arguments());
            writeln!(f, r#"  <testsuite name="{name}" {}>"#, counts(std::slice::from_ref(case)))?;
            for trial in &case.runs {
                write!(f, r#"    <testcase classname="{name}" name="seed {}">"#, trial.seed)?;
                if !trial.passed {
                    let (outcome, reason) = (trial.outcome.name(), xml_text(&trial.reason));
                    let command = xml_text(&case.subject.command(trial.seed));
                    write!(f, r#"<failure type="{outcome}" message="{reason}">{command}</failure>"#)?;
                }
                writeln!(f, "</testcase>")?;
            }
            writeln!(f, "  </testsuite>")?;
        }
        writeln!(f, "</testsuites>")
    }
}

fn counts(cases: &[Case]) -> String {
    let trials = || cases.iter().flat_map(|case| &case.runs);
    let failures = trials().filter(|trial| !trial.passed).count();
    format!(r#"tests="{}" failures="{failures}" errors="0""#, trials().count())
}
