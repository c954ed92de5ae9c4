//! Expands missions, sweeps and seeds into runs, and runs them in parallel.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::campaign::{Campaign, CaseResults, CaseSpec, RunResult};
use super::fingerprint::fingerprint;
use super::seeds::SeedRange;
use super::sweep::Sweep;
use crate::mission;
use crate::mission::MissionSource;
use crate::runtime::Run;
use crate::session::OutputFiles;
use crate::view::directive::KeyOverride;

const MAX_CASES: usize = 1000;
const MAX_RUNS: u64 = 100_000;

/// A batch whose cases have been loaded and checked, and are ready to run.
pub struct BatchRunner {
    cases: Vec<PendingCase>,
    /// The warnings from loading the missions, without duplicates.
    pub warnings: Vec<String>,
}

/// A case that has not been run yet.
struct PendingCase {
    source: MissionSource,
    seeds: SeedRange,
}

impl BatchRunner {
    /// Loads every case, so that a mistake in any of them is found before the first run.
    pub fn new(
        missions: &[PathBuf],
        settings: &[KeyOverride],
        sweeps: &[Sweep],
        seeds: Option<SeedRange>,
    ) -> anyhow::Result<Self> {
        let cases =
            sweeps.iter().fold(missions.len(), |cases, sweep| cases.saturating_mul(sweep.overrides.len()));
        ensure!(cases <= MAX_CASES, "the missions and sweeps make more than the limit of {MAX_CASES} cases");
        ensure!(
            seeds.map_or(1, SeedRange::count).saturating_mul(cases as u64) <= MAX_RUNS,
            "that is more than the limit of {MAX_RUNS} runs; split it by --seeds, and merge the results"
        );
        let combinations = combinations(settings, sweeps)?;
        let mut runner = Self { cases: Vec::new(), warnings: Vec::new() };
        for path in missions {
            for overrides in &combinations {
                runner.add_case(path, overrides, seeds)?;
            }
        }
        Ok(runner)
    }

    fn add_case(
        &mut self,
        path: &Path,
        overrides: &[KeyOverride],
        seeds: Option<SeedRange>,
    ) -> anyhow::Result<()> {
        // The mission is checked with its own seed, so that all parts of a split campaign accept or refuse it alike.
        let mission = mission::load(path, overrides)?;
        let name = &mission.source.path;
        ensure!(
            mission.voyage.as_ref().is_none_or(|voyage| voyage.links.is_empty()),
            "{name}: a batch cannot run a mission with [live], [autopilot] or [emit]; use consort run"
        );
        for warning in &mission.warnings {
            let warning = format!("{name}: {warning}");
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        let seeds = seeds.unwrap_or(SeedRange::single(mission.source.seed));
        self.cases.push(PendingCase { source: mission.source, seeds });
        Ok(())
    }

    pub fn run_count(&self) -> u64 {
        self.cases.iter().map(|case| case.seeds.count()).sum()
    }

    /// Runs the batch on `jobs` threads. After each run, `progress` is called with whether that run passed.
    pub fn run(&self, jobs: usize, progress: impl Fn(bool) + Sync) -> anyhow::Result<Campaign> {
        let run_case = |PendingCase { source, seeds }: &PendingCase| {
            let spec = case_spec(source);
            let run =
                |seed| run_seed(source, seed).unwrap_or_else(|error| RunResult::from_error(seed, &error));
            // Runs differ widely in length, so each thread takes one at a time.
            let seeds = Vec::from_iter(seeds.first..=seeds.last).into_par_iter().with_max_len(1);
            CaseResults { spec, runs: seeds.map(run).inspect(|result| progress(result.passed)).collect() }
        };
        let pool = ThreadPoolBuilder::new().num_threads(jobs).build()?;
        let cases = pool.install(|| self.cases.par_iter().with_max_len(1).map(run_case).collect());
        Ok(Campaign { version: env!("CARGO_PKG_VERSION").into(), cases })
    }
}

/// Every combination of one value from each sweep, each after the fixed `settings`. The last sweep changes fastest.
fn combinations(overrides: &[KeyOverride], sweeps: &[Sweep]) -> anyhow::Result<Vec<Vec<KeyOverride>>> {
    let mut combinations = vec![overrides.to_vec()];
    for (index, Sweep { key, overrides }) in sweeps.iter().enumerate() {
        ensure!(
            sweeps[..index].iter().all(|other| other.key != *key),
            "{key} is swept twice; give its values in one --sweep"
        );
        let extended = |before: Vec<KeyOverride>| {
            overrides.iter().map(move |setting| [&before[..], std::slice::from_ref(setting)].concat())
        };
        combinations = combinations.into_iter().flat_map(extended).collect();
    }
    Ok(combinations)
}

/// Runs one seed with the same code as `consort run`, so that the run can be repeated exactly in the console.
fn run_seed(source: &MissionSource, seed: u64) -> anyhow::Result<RunResult> {
    let mission = MissionSource { seed, ..source.clone() }.load()?;
    Run::start(mission, None, OutputFiles::default(), None)?.wait_for_end().map(RunResult::from_summary)
}

fn case_spec(source: &MissionSource) -> CaseSpec {
    CaseSpec {
        mission: source.path.clone(),
        settings: source.overrides.iter().map(KeyOverride::to_string).collect(),
        fingerprint: fingerprint(source),
    }
}
