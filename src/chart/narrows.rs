//! Channels that are wide enough for the clearance but fall between the cells' centres.

use std::collections::HashMap;
use std::f64::consts::FRAC_1_SQRT_2;

use super::Chart;
use super::field::DistanceField;
use crate::geometry::{Metres, Point};
use crate::search::{Cell, Lattice};

/// For cells whose centres are `near` land, a point in mid-channel that has `clearance`.
pub fn mid_channel_points(
    chart: &Chart,
    lattice: Lattice,
    field: &DistanceField,
    clearance: Metres,
    near: Metres,
) -> HashMap<Cell, Point> {
    let reach = FRAC_1_SQRT_2 * lattice.cell;
    let doubtful = (clearance - reach).max(f64::MIN_POSITIVE)..near;
    let inner = lattice.columns..lattice.len().saturating_sub(lattice.columns);
    let in_channel = |&index: &usize| {
        let at = |index| field.at(Cell::new(index));
        // Between two shores the distance rises and falls again, which shows in its second difference.
        let peaks = |step| at(index - step) + at(index + step) - 2.0 * at(index) < -0.2 * lattice.cell;
        doubtful.contains(&at(index)) && (peaks(1) || peaks(lattice.columns))
    };
    let mid_channel = |cell: Cell| {
        let centre = lattice.centre(cell);
        let shore = chart.nearest_shore(centre)?;
        let away = (centre - shore).try_normalize()?;
        // Past the middle of the channel, but not so far as to be inside the other shore.
        let beyond_middle = (2.0 * clearance - field.at(cell)).clamp(reach, 2.0 * reach);
        let opposite = chart.nearest_shore(centre + away * beyond_middle)?;
        let across = (opposite - shore).try_normalize()?;
        let shift = (shore.midpoint(opposite) - centre).dot(across);
        let point = centre + across * shift;
        ((0.0..=reach).contains(&shift) && chart.distance_to_edge(point) >= clearance)
            .then_some((cell, point))
    };
    inner.filter(in_channel).map(Cell::new).filter_map(mid_channel).collect()
}
