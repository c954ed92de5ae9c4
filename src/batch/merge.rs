//! Joins the parts of a campaign that was split by seed.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

use super::campaign::Campaign;
use super::seeds::SeedRange;
use crate::text;

const MAX_PART_MB: u64 = 200;

/// The result of a merge.
pub struct MergedCampaign {
    pub campaign: Campaign,
    /// One warning for each case that has seeds missing between its first seed and its last.
    pub warnings: Vec<String>,
}

/// Reads the files that `batch --json` wrote, and joins them into one campaign.
pub fn merge(paths: &[PathBuf]) -> anyhow::Result<MergedCampaign> {
    let (first, others) = paths.split_first().context("there is nothing to merge")?;
    let mut merged = read(first)?;
    for path in others {
        let part = read(path)?;
        merged
            .append(part)
            .with_context(|| format!("{} cannot be merged with the files before it", path.display()))?;
    }
    let gaps = merged.cases.iter().filter_map(|case| {
        let ranges = SeedRange::covering(case.runs.iter().map(|run| run.seed));
        let [before, after, ..] = ranges[..] else { return None };
        let missing = SeedRange { first: before.last + 1, last: after.first - 1 };
        Some(format!("{}: seeds are missing, the first being {missing}", case.spec.arguments()))
    });
    let warnings = gaps.collect();
    Ok(MergedCampaign { campaign: merged, warnings })
}

fn read(path: &Path) -> anyhow::Result<Campaign> {
    const NOT_BATCH_OUTPUT: &str = "it is not the whole output of consort batch --json";
    let read = || {
        let part: Campaign =
            serde_json::from_str(&text::read(path, MAX_PART_MB)?).context(NOT_BATCH_OUTPUT)?;
        let mut runs = part.cases.iter().map(|case| &case.runs);
        let is_valid = runs.all(|runs| !runs.is_empty() && runs.is_sorted_by(|a, b| a.seed < b.seed));
        ensure!(is_valid && !part.cases.is_empty(), NOT_BATCH_OUTPUT);
        Ok(part)
    };
    read().with_context(|| path.display().to_string())
}

impl Campaign {
    /// Adds the runs of `part`, which must have the same version and cases, and different seeds.
    fn append(&mut self, part: Self) -> anyhow::Result<()> {
        ensure!(part.version == self.version, "it is from consort {}, not {}", part.version, self.version);
        ensure!(
            part.cases.len() == self.cases.len(),
            "it has {} cases, not {}",
            part.cases.len(),
            self.cases.len()
        );
        for (case, other) in self.cases.iter_mut().zip(part.cases) {
            let ours = case.spec.arguments();
            let theirs = other.spec.arguments();
            ensure!(ours == theirs, "it ran {theirs}, not {ours}");
            ensure!(case.spec == other.spec, "{ours} or a file that it names was not the same");
            case.runs.extend(other.runs);
            case.runs.sort_by_key(|run| run.seed);
            if let Some(duplicates) = case.runs.windows(2).find(|pair| pair[0].seed == pair[1].seed) {
                bail!("both have seed {} of {ours}", duplicates[0].seed);
            }
        }
        Ok(())
    }
}
