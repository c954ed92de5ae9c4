//! Pruning for a drivable path: a run of short moves gives way to one curve wherever that is cheaper.

use super::Terrain;
use super::path::Leg;
use super::tree::{Pricing, gear_change};

pub fn smooth<T: Terrain>(legs: &[Leg], pricing: &mut Pricing<T>) -> Vec<Leg> {
    let mut costs = vec![0.0];
    for (index, leg) in legs.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| legs[before]);
        costs.push(costs[index] + pricing.price(before, &[*leg], f64::INFINITY).unwrap_or(leg.length()));
    }
    let (mut smoothed, mut first) = (Vec::new(), 0);
    while first < legs.len() {
        // The longest shortcut is tried first, and then each of three quarters the last.
        let spans = std::iter::successors(Some(legs.len() - first), |span| Some(span * 3 / 4));
        let shortcut = spans.take_while(|&span| span > 1).find_map(|span| {
            let (last, after) = (legs[first + span - 1], legs.get(first + span).copied());
            let (start, end) = (legs[first].start, last.end());
            let curve =
                Leg::joining(start, (end.position, Some(end.heading)), last.gear(), pricing.vehicle.radius)
                    .next()?;
            let saved = gear_change(Some(last), after) - gear_change(curve.last().copied(), after);
            pricing.price(smoothed.last().copied(), &curve, costs[first + span] - costs[first] + saved)?;
            Some((curve, span))
        });
        let (curve, span) = shortcut.unwrap_or_else(|| (vec![legs[first]], 1));
        smoothed.extend(curve);
        first += span;
    }
    smoothed
}
