//! The limit on the size of a chart.

use crate::geometry::Rect;

/// The longest diagonal of a chart. On a larger one, the projection would stretch distances by more than 0.2%.
const MAX_DIAGONAL_KM: f64 = 700.0;

/// The reason why an area cannot be used as a chart.
#[derive(Debug, thiserror::Error)]
pub enum ExtentError {
    #[error("it covers no area; give chart.bounds")]
    Empty,
    #[error("it is {0:.0} km across and the limit is {MAX_DIAGONAL_KM} km; give smaller chart.bounds")]
    TooWide(f64),
}

/// Checks that a chart over `extent` is small enough to project onto one plane.
pub fn check_width(extent: Rect) -> Result<(), ExtentError> {
    let diagonal_km = extent.size().length() / 1000.0;
    if diagonal_km > MAX_DIAGONAL_KM { Err(ExtentError::TooWide(diagonal_km)) } else { Ok(()) }
}
