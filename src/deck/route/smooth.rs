//! Smooths a Hybrid A* path, by replacing a run of short legs with one curve wherever that is cheaper.

use super::cost_map::CostMap;
use super::move_costs::{MoveCosts, gear_change_cost};
use super::path::PathLeg;

pub fn smooth<T: CostMap>(legs: &[PathLeg], move_costs: &mut MoveCosts<T>) -> Vec<PathLeg> {
    let mut costs = vec![0.0];
    for (index, leg) in legs.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| legs[before]);
        costs.push(costs[index] + move_costs.cost_of(before, &[*leg], f64::INFINITY).unwrap_or(leg.length()));
    }
    let mut smoothed = Vec::new();
    let mut first = 0;
    while first < legs.len() {
        // The longest shortcut is tried first. Each later try spans three quarters as many legs.
        let spans = std::iter::successors(Some(legs.len() - first), |span| Some(span * 3 / 4));
        let shortcut = spans.take_while(|&span| span > 1).find_map(|span| {
            let last = legs[first + span - 1];
            let after = legs.get(first + span).copied();
            let start = legs[first].start;
            let end = last.end();
            let curve = PathLeg::curves_to(
                start,
                end.position,
                Some(end.heading),
                last.gear(),
                move_costs.vehicle.turning_radius,
            )
            .next()?;
            let saved = gear_change_cost(Some(last), after) - gear_change_cost(curve.last().copied(), after);
            move_costs.cost_of(
                smoothed.last().copied(),
                &curve,
                costs[first + span] - costs[first] + saved,
            )?;
            Some((curve, span))
        });
        let (curve, span) = shortcut.unwrap_or_else(|| (vec![legs[first]], 1));
        smoothed.extend(curve);
        first += span;
    }
    smoothed
}
