//! Channels that are wide enough for the clearance but fall between the cells' centres.

use std::collections::HashMap;
use std::f64::consts::FRAC_1_SQRT_2;

use super::Chart;
use super::field::DistanceField;
use crate::geometry::{Metres, Point};
use crate::search::{Cell, Lattice};

/// For cells whose centres are within `free_from` of land, a point in mid-channel that has `clearance`.
pub fn mid_channel_points(
    chart: &Chart,
    lattice: Lattice,
    field: &DistanceField,
    clearance: Metres,
    free_from: Metres,
) -> HashMap<Cell, Point> {
    let reach = FRAC_1_SQRT_2 * lattice.cell;
    let doubtful = (clearance - reach).max(f64::MIN_POSITIVE)..free_from;
    let inner = lattice.columns..lattice.len().saturating_sub(lattice.columns);
    let in_channel = |&index: &usize| {
        let at = |index| field.at(Cell::new(index));
        // Between two shores the distance rises and falls again, which shows in its second difference.
        let peaks = |step| at(index - step) + at(index + step) - 2.0 * at(index) < -0.2 * lattice.cell;
        doubtful.contains(&at(index)) && (peaks(1) || peaks(lattice.columns))
    };
    let mid_channel = |cell: Cell| {
        let centre = lattice.centre(cell);
        let away = (centre - chart.nearest_shore(centre)?).try_normalize()?;
        // The distance rises at a slope of one to the ridge, and falls beyond it about as fast.
        let to_ridge = (chart.distance_to_edge(centre + away * reach) - field.at(cell) + reach) / 2.0;
        let point = centre + away * to_ridge;
        (chart.distance_to_edge(point) >= clearance).then_some((cell, point))
    };
    inner.filter(in_channel).map(Cell::new).filter_map(mid_channel).collect()
}
