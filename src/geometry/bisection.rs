//! Finds where a condition stops holding.

/// The greatest value from 0 to `limit` for which `holds` is true, to within `limit` / 256. The condition must hold up
/// to some value, and not beyond it.
pub fn greatest_where(limit: f64, mut holds: impl FnMut(f64) -> bool) -> f64 {
    if holds(limit) {
        return limit;
    }
    let (mut low, mut high) = (0.0, limit);
    for _ in 0..8 {
        let middle = f64::midpoint(low, high);
        if holds(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}
