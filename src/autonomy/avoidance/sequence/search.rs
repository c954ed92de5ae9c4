//! The search for the cheapest manoeuvre. It is a beam search that adds one order at a time, and then tunes the
//! duration of each.

use super::cost::{Cost, CostModel, Prefix};
use super::manoeuvre::{Manoeuvre, Order, Pace};
use super::options::Options;

/// The durations that are tried for the first order, in horizons.
const FIRST_DURATIONS: [f64; 12] = [0.04, 0.08, 0.13, 0.2, 0.28, 0.38, 0.5, 0.68, 0.9, 1.25, 1.8, 2.8];
/// The durations that are tried for a later order.
const LATER_DURATIONS: [f64; 5] = [0.1, 0.25, 0.5, 0.9, 1.6];
/// The factors by which tuning changes a duration, in the order in which they are tried.
const TUNING_FACTORS: [f64; 7] = [0.0, 0.5, 0.8, 1.25, 0.92, 1.08, 0.97];

/// One round of the search, which adds one order.
struct Round {
    /// The round is needed only if the best manoeuvre so far costs more than this.
    needed_above: f64,
    /// The number of manoeuvres that the next round extends.
    beam_width: usize,
}

const ROUNDS: [Round; 3] = [
    Round { needed_above: 0.0, beam_width: 6 },
    Round { needed_above: 0.6, beam_width: 2 },
    Round { needed_above: 3.0, beam_width: 0 },
];
/// A manoeuvre stays in the beam only if it costs less than the best one plus this.
const BEAM_MARGIN: f64 = 13.0;

/// A manoeuvre with its cost.
#[derive(Debug, Clone)]
pub struct Candidate {
    pub manoeuvre: Manoeuvre,
    pub cost: Cost,
}

/// The cheapest manoeuvre that costs less than `budget`, if there is one. `switch_cost` gives the cost of changing to
/// a first order, and is included in the result.
pub fn cheapest_manoeuvre(
    model: &CostModel,
    options: &Options,
    switch_cost: impl Fn(Order) -> f64,
    budget: f64,
) -> Option<Candidate> {
    let now = model.situation.own.time;
    let mut best: Option<Candidate> = None;
    let mut prefixes = vec![model.root().clone()];
    for (depth, round) in ROUNDS.iter().enumerate() {
        let best_cost = |best: &Option<Candidate>| best.as_ref().map_or(budget, |best| best.cost.total);
        if best_cost(&best) <= round.needed_above {
            break;
        }
        let next_needed_above = ROUNDS.get(depth + 1).map_or(f64::INFINITY, |next| next.needed_above);
        let durations = if depth == 0 { &FIRST_DURATIONS[..] } else { &LATER_DURATIONS };
        let mut beam: Vec<(f64, Prefix)> = Vec::new();
        for parent in &prefixes {
            let start = parent.manoeuvre.end_time(now);
            for order in options.after(&parent.rollout) {
                let mut prefix = parent.clone();
                model.begin_order(&mut prefix, order, if depth == 0 { switch_cost(order) } else { 0.0 });
                let is_following = matches!(order.pace, Pace::Behind(_));
                let endless = (is_following || order == Order::STOP).then_some(f64::INFINITY);
                let durations = durations.iter().copied().filter(|_| !is_following).chain(endless);
                let mut best_of_order: Option<(f64, Prefix)> = None;
                for duration in durations {
                    // The orders of a longer manoeuvre must themselves cost less than the best manoeuvre.
                    if model
                        .hold_order(&mut prefix, start + duration * model.horizon, best_cost(&best))
                        .is_none()
                    {
                        break;
                    }
                    let to_enter_beam = match beam.get(round.beam_width.saturating_sub(1)) {
                        _ if best_cost(&best) <= next_needed_above || duration.is_infinite() => 0.0,
                        Some((cost, _)) => *cost,
                        None => best_cost(&best) + BEAM_MARGIN,
                    };
                    let to_enter_beam =
                        best_of_order.as_ref().map_or(to_enter_beam, |(cost, _)| cost.min(to_enter_beam));
                    let Some(cost) = model.finish(&prefix, best_cost(&best).max(to_enter_beam)) else {
                        continue;
                    };
                    if cost.prospect < to_enter_beam {
                        best_of_order = Some((cost.prospect, prefix.clone()));
                    }
                    if cost.total < best_cost(&best) {
                        best = Some(Candidate { manoeuvre: prefix.manoeuvre.clone(), cost });
                    }
                }
                if let Some(entry) = best_of_order {
                    beam.insert(beam.partition_point(|(cost, _)| *cost <= entry.0), entry);
                    beam.truncate(round.beam_width);
                }
            }
        }
        prefixes =
            beam.into_iter().flat_map(|(_, prefix)| with_shortened(model, prefix, &switch_cost)).collect();
    }
    best.map(|best| {
        let extra_cost = switch_cost(best.manoeuvre.order());
        tuned(model, best, extra_cost, 0)
    })
}

/// `prefix`, and the same with its last order held for half as long. The best duration before a return may be too long
/// before another order.
fn with_shortened<'a>(
    model: &CostModel<'a>,
    prefix: Prefix<'a>,
    switch_cost: impl Fn(Order) -> f64,
) -> Vec<Prefix<'a>> {
    let manoeuvre = &prefix.manoeuvre;
    let shortened = manoeuvre.with_step_scaled(manoeuvre.steps.len() - 1, 0.5, model.situation.own.time);
    let shortened = model.simulate(&shortened, switch_cost(manoeuvre.order()), f64::INFINITY);
    [prefix].into_iter().chain(shortened).collect()
}

/// Improves the durations of the orders from index `first` on, and drops any that is not needed. `extra_cost` is part of the cost of `best`.
pub fn tuned(model: &CostModel, mut best: Candidate, extra_cost: f64, first: usize) -> Candidate {
    let now = model.situation.own.time;
    for index in (first..best.manoeuvre.steps.len()).rev() {
        for factor in TUNING_FACTORS {
            let manoeuvre = best.manoeuvre.with_step_scaled(index, factor, now);
            if let Some(cost) = model.evaluate(&manoeuvre, extra_cost, best.cost.total) {
                best = Candidate { manoeuvre, cost };
                if factor == 0.0 {
                    break;
                }
            }
        }
    }
    best
}
