//! Joins the parts of a campaign that was split by seed.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

use super::{Campaign, Seeds};
use crate::text;

const MAX_PART_MB: u64 = 200;

/// The campaign that the files make up, and a warning for each case with seeds missing between its first and last.
pub fn merge(paths: &[PathBuf]) -> anyhow::Result<(Campaign, Vec<String>)> {
    let (first, others) = paths.split_first().context("there is nothing to merge")?;
    let mut whole = read(first)?;
    for path in others {
        let part = read(path)?;
        whole
            .absorb(part)
            .with_context(|| format!("{} cannot be merged with the files before it", path.display()))?;
    }
    let gaps = whole.cases.iter().filter_map(|case| {
        let ranges = Seeds::covering(case.runs.iter().map(|trial| trial.seed));
        let [before, after, ..] = ranges[..] else { return None };
        let missing = Seeds { first: before.last + 1, last: after.first - 1 };
        Some(format!("{}: seeds are missing, the first being {missing}", case.subject.arguments()))
    });
    let gaps = gaps.collect();
    Ok((whole, gaps))
}

fn read(path: &Path) -> anyhow::Result<Campaign> {
    const OTHER: &str = "it is not the whole output of consort batch --json";
    let read = || {
        let part: Campaign = serde_json::from_str(&text::read(path, MAX_PART_MB)?).context(OTHER)?;
        let mut runs = part.cases.iter().map(|case| &case.runs);
        let is_sound = runs.all(|runs| !runs.is_empty() && runs.is_sorted_by(|a, b| a.seed < b.seed));
        ensure!(is_sound && !part.cases.is_empty(), OTHER);
        Ok(part)
    };
    read().with_context(|| path.display().to_string())
}

impl Campaign {
    fn absorb(&mut self, part: Self) -> anyhow::Result<()> {
        ensure!(part.version == self.version, "it is from consort {}, not {}", part.version, self.version);
        ensure!(
            part.cases.len() == self.cases.len(),
            "it has {} cases, not {}",
            part.cases.len(),
            self.cases.len()
        );
        for (case, other) in self.cases.iter_mut().zip(part.cases) {
            let (ours, theirs) = (case.subject.arguments(), other.subject.arguments());
            ensure!(ours == theirs, "it ran {theirs}, not {ours}");
            ensure!(case.subject == other.subject, "{ours} or a file that it names was not the same");
            case.runs.extend(other.runs);
            case.runs.sort_by_key(|trial| trial.seed);
            if let Some(twice) = case.runs.windows(2).find(|pair| pair[0].seed == pair[1].seed) {
                bail!("both have seed {} of {ours}", twice[0].seed);
            }
        }
        Ok(())
    }
}
