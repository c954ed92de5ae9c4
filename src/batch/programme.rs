//! The runs that a batch is to make, and the making of them.

use std::path::PathBuf;

use anyhow::ensure;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::fingerprint::fingerprint;
use super::{Campaign, Case, Seeds, Subject, Sweep, Trial};
use crate::mission;
use crate::mission::MissionSource;
use crate::runtime::Run;
use crate::session::OutputFiles;
use crate::view::directive::Override;

const MAX_CASES: usize = 1000;
const MAX_RUNS: u64 = 100_000;

pub struct Programme {
    cases: Vec<(MissionSource, Seeds)>,
    pub warnings: Vec<String>,
}

impl Programme {
    /// Reads every case, so that a mistake in the last is found before the first is run.
    pub fn new(
        missions: &[PathBuf],
        settings: &[Override],
        sweeps: &[Sweep],
        seeds: Option<Seeds>,
    ) -> anyhow::Result<Self> {
        let cases =
            sweeps.iter().fold(missions.len(), |cases, sweep| cases.saturating_mul(sweep.settings.len()));
        ensure!(cases <= MAX_CASES, "the missions and sweeps make more than the limit of {MAX_CASES} cases");
        ensure!(
            seeds.map_or(1, Seeds::count).saturating_mul(cases as u64) <= MAX_RUNS,
            "that is more than the limit of {MAX_RUNS} runs; split it by --seeds, and merge the results"
        );
        let combinations = combinations(settings, sweeps)?;
        let mut programme = Self { cases: Vec::new(), warnings: Vec::new() };
        for (source, overrides) in
            missions.iter().flat_map(|source| combinations.iter().map(move |each| (source, each)))
        {
            // With its own seed, so that every part of a campaign is taken or refused alike.
            let mission = mission::load(source, overrides)?;
            let name = &mission.source.path;
            ensure!(
                mission.voyage.as_ref().is_none_or(|voyage| voyage.links.is_empty()),
                "{name}: a batch cannot run a mission with [live], [autopilot] or [emit]; use consort run"
            );
            for warning in mission.warnings.iter().map(|warning| format!("{name}: {warning}")) {
                programme.warnings.extend((!programme.warnings.contains(&warning)).then_some(warning));
            }
            let seeds = seeds.unwrap_or(Seeds::only(mission.source.seed));
            programme.cases.push((mission.source, seeds));
        }
        Ok(programme)
    }

    pub fn runs(&self) -> u64 {
        self.cases.iter().map(|(_, seeds)| seeds.count()).sum()
    }

    /// Makes `jobs` runs at a time, and tells `progress` whether each has passed.
    pub fn run(&self, jobs: usize, progress: impl Fn(bool) + Sync) -> anyhow::Result<Campaign> {
        let case = |(dossier, seeds): &(MissionSource, Seeds)| {
            let subject = subject(dossier);
            let trial = |seed| trial(dossier, seed).unwrap_or_else(|error| Trial::broken(seed, &error));
            // Runs differ widely in length, so they are handed out one by one.
            let seeds = Vec::from_iter(seeds.first..=seeds.last).into_par_iter().with_max_len(1);
            Case { subject, runs: seeds.map(trial).inspect(|trial| progress(trial.passed)).collect() }
        };
        let pool = ThreadPoolBuilder::new().num_threads(jobs).build()?;
        let cases = pool.install(|| self.cases.par_iter().with_max_len(1).map(case).collect());
        Ok(Campaign { version: env!("CARGO_PKG_VERSION").into(), cases })
    }
}

/// `settings`, followed by each choice of one value from every sweep. The last sweep changes fastest.
fn combinations(settings: &[Override], sweeps: &[Sweep]) -> anyhow::Result<Vec<Vec<Override>>> {
    let mut combinations = vec![settings.to_vec()];
    for (index, Sweep { key, settings }) in sweeps.iter().enumerate() {
        ensure!(
            sweeps[..index].iter().all(|other| other.key != *key),
            "{key} is swept twice; give its values in one --sweep"
        );
        let extended = |before: Vec<Override>| {
            settings.iter().map(move |setting| [&before[..], std::slice::from_ref(setting)].concat())
        };
        combinations = combinations.into_iter().flat_map(extended).collect();
    }
    Ok(combinations)
}

/// By the same path as `consort run`, so that the console shows the same mission.
fn trial(dossier: &MissionSource, seed: u64) -> anyhow::Result<Trial> {
    let mission = MissionSource { seed, ..dossier.clone() }.load()?;
    Run::start(mission, None, OutputFiles::default(), None)?.complete().map(Trial::of)
}

fn subject(source: &MissionSource) -> Subject {
    Subject {
        mission: source.path.clone(),
        settings: source.overrides.iter().map(Override::to_string).collect(),
        fingerprint: fingerprint(source),
    }
}
