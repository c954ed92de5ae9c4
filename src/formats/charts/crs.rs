//! Checks that a file's coordinate reference system (CRS) can be treated as WGS84 degrees.

use super::ChartError;

/// The datums that are within about two metres of WGS84. Each entry is the start of a name, reduced to its letters
/// and digits.
const DATUMS: [&str; 10] = [
    "WGS84",
    "WGS1984",
    "WORLDGEODETICSYSTEM1984",
    "NAD83",
    "NAD1983",
    "NORTHAMERICAN1983",
    "NORTHAMERICANDATUM1983",
    "ETRS89",
    "ETRS1989",
    "EUROPEANTERRESTRIALREFERENCESYSTEM1989",
];
/// The codes of the same datums, as they end a name such as `urn:ogc:def:crs:EPSG::4326`.
const CODES: [&str; 6] = ["CRS84", "CRS83", "4326", "4979", "4269", "4258"];

/// Checks the name in the `crs` member that GeoJSON had before RFC 7946.
pub fn check_name(name: &str) -> Result<(), ChartError> {
    let is_known = name.rsplit([':', '/']).next().is_some_and(|code| CODES.contains(&code));
    if is_known { Ok(()) } else { Err(ChartError::Projection(name.into())) }
}

/// Checks a CRS in well-known text (WKT), as in a shapefile's `.prj` file.
pub fn check_wkt(wkt: &str) -> Result<(), ChartError> {
    let upper_case = wkt.trim().to_uppercase();
    // This returns the quoted name after a keyword, and the number that follows the name.
    let after = |keyword: &str| {
        let mut parts = upper_case.split_once(keyword)?.1.split('"').skip(1);
        let name: String = parts.next()?.chars().filter(char::is_ascii_alphanumeric).collect();
        Some((
            name,
            parts.next()?.split([',', ']']).nth(1).and_then(|value| value.trim().parse::<f64>().ok()),
        ))
    };
    let datum = after("DATUM[").or_else(|| after("ENSEMBLE[")).map(|(name, _)| name).unwrap_or_default();
    let is_known = upper_case.starts_with("GEOGC")
        // ESRI writes "D_" before a datum's name.
        && DATUMS.iter().any(|known| datum.trim_start_matches('D').starts_with(known))
        && after("PRIMEM[").is_none_or(|(_, longitude)| longitude == Some(0.0))
        && after("UNIT[").is_none_or(|(unit, _)| unit.starts_with("DEGREE") || upper_case.contains("ANGLEUNIT[\"DEGREE"));
    let name = wkt.split('"').nth(1).unwrap_or("a system that its .prj does not name");
    if is_known { Ok(()) } else { Err(ChartError::Projection(name.chars().take(80).collect())) }
}
