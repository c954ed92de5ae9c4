//! Finds the meaning of each CSV column from its name in the header.

use super::cells::RowCells;
use crate::geometry::{KNOT, MetresPerSecond};

/// The accepted names of a column, best first. Names are compared in lower case, using only their letters.
const LATITUDE: &[&str] = &["lat", "latitude", "latitud", "latitudine", "breite", "breitengrad", "bredde"];
const LONGITUDE: &[&str] =
    &["lon", "longitude", "long", "lng", "longitud", "longitudine", "länge", "längengrad", "længde"];
const TIME: &[&str] = &[
    "basedatetime",
    "timestamp",
    "datetime",
    "dateandtime",
    "time",
    "utc",
    "gpstime",
    "fixtime",
    "unixtime",
    "epoch",
    "zeit",
    "uhrzeit",
    "zeitstempel",
    "heure",
    "hora",
    "tid",
    "tijd",
];
const DATE: &[&str] = &["date", "day", "datum", "dato", "fecha"];
const ELAPSED: &[&str] = &["ts", "times", "t", "elapsed", "elapseds", "seconds"];
const NAME: &[&str] = &["vesselname", "shipname", "name", "vessel", "ship", "boat", "boatname"];
const COURSE: &[&str] = &["cog", "course", "courseoverground", "kurs"];
const HEADING: &[&str] = &["heading", "trueheading", "hdg", "hdt"];
const DIMENSIONS: [&[&str]; 4] = [
    &["tobow", "dimensiontobow", "a"],
    &["tostern", "dimensiontostern", "b"],
    &["toport", "dimensiontoport", "c"],
    &["tostarboard", "dimensiontostarboard", "d"],
];
const SPEED: &[&str] = &["sog", "speedoverground", "speed"];
const SPEED_UNITS: [(&[&str], MetresPerSecond); 4] = [
    (&["kn", "kt", "kts", "knots"], KNOT),
    (&["mps", "ms"], 1.0),
    (&["kmh", "kph"], 1.0 / 3.6),
    (&["mph"], 0.447_04),
];
/// Words that may come before or after a column's name without changing its meaning.
const PREFIXES: &[&str] = &["", "gps", "position", "pos", "utc", "decimal"];
const SUFFIXES: &[&str] = &["", "utc", "gmt", "z", "deg", "degrees", "dd", "t", "true", "m", "wgs", "iso"];

/// The index of each column that is read.
#[derive(Debug, Clone, PartialEq)]
pub struct CsvColumns {
    /// The number of columns in the header.
    pub count: usize,
    pub lat: usize,
    pub lon: usize,
    /// The hemisphere letters, if they have columns of their own.
    pub north_south: Option<usize>,
    pub east_west: Option<usize>,
    pub time: Option<usize>,
    pub date: Option<usize>,
    /// The time in seconds from the start of the track.
    pub elapsed: Option<usize>,
    pub mmsi: Option<usize>,
    /// A column named `id`. It may identify vessels, or only number the rows.
    pub id: Option<usize>,
    pub name: Option<usize>,
    /// The speed column, and the size of its unit.
    pub speed: Option<(usize, MetresPerSecond)>,
    /// Whether the only speed column has no unit. Such a column is not read.
    pub has_unitless_speed: bool,
    pub course: Option<usize>,
    pub heading: Option<usize>,
    pub length: Option<usize>,
    pub beam: Option<usize>,
    /// The distances from the antenna to the bow, the stern, the port side and the starboard side.
    pub dimensions: Option<[usize; 4]>,
    pub ship_type: Option<usize>,
    /// The navigational status.
    pub status: Option<usize>,
    pub destination: Option<usize>,
    /// The Danish Maritime Authority's "Type of mobile" column.
    pub mobile_type: Option<usize>,
    /// The `deck_x_m` column, which only consort's own track files have.
    pub deck_x: Option<usize>,
}

/// A column's name in lower case, with only its letters.
struct ColumnName {
    full: String,
    /// The part before any bracket.
    without_brackets: String,
}

impl CsvColumns {
    /// Returns `None` unless `header` names both a latitude and a longitude column.
    pub fn from_header(header: &RowCells) -> Option<Self> {
        let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
        let names: Vec<_> = (header.all())
            .map(|text| ColumnName {
                full: letters(text),
                without_brackets: letters(text.split(['(', '[']).next().unwrap_or(text)),
            })
            .collect();
        let exactly = |words: &[&str]| {
            words.iter().find_map(|word| names.iter().position(|name| name.without_brackets == *word))
        };
        let find = |words: &[&str]| {
            exactly(words).or_else(|| {
                words.iter().find_map(|word| names.iter().position(|name| name.matches_with_affixes(word)))
            })
        };
        let lat = find(LATITUDE)?;
        let lon = find(LONGITUDE)?;
        let with_unit = |(column, name): (usize, &ColumnName)| {
            let unit = SPEED.iter().find_map(|word| name.full.strip_prefix(word))?;
            Some((column, SPEED_UNITS.iter().find(|(spellings, _)| spellings.contains(&unit))?.1))
        };
        // Speed over the ground is in knots unless its name gives another unit.
        let speed = names
            .iter()
            .enumerate()
            .find_map(with_unit)
            .or(exactly(&SPEED[..2]).map(|column| (column, KNOT)));
        let elapsed = names.iter().position(|name| ELAPSED.contains(&name.full.as_str()));
        let mmsi = exactly(&["mmsi", "mmsinumber", "userid"]);
        // These names are too common to be trusted outside AIS data.
        let in_ais_data = |words: &[&str]| mmsi.and(exactly(words));
        let dimensions = || {
            let [bow, stern, port, starboard] = DIMENSIONS.map(in_ais_data);
            Some([bow?, stern?, port?, starboard?])
        };
        Some(Self {
            count: names.len(),
            lat,
            lon,
            north_south: exactly(&["ns"]),
            east_west: exactly(&["ew"]),
            time: find(TIME).filter(|&column| Some(column) != elapsed),
            date: find(DATE),
            elapsed,
            mmsi,
            id: exactly(&["id"]),
            name: exactly(NAME).or_else(|| exactly(&["vesselid", "shipid", "boatid", "trackid"])),
            speed,
            has_unitless_speed: speed.is_none() && exactly(SPEED).is_some(),
            course: find(COURSE),
            heading: find(HEADING),
            length: find(&["length", "loa"]),
            beam: find(&["width", "beam"]),
            dimensions: dimensions(),
            ship_type: in_ais_data(&["vesseltype", "shiptype"]),
            status: in_ais_data(&["navigationalstatus", "navstatus", "status"]),
            destination: exactly(&["destination"]),
            mobile_type: exactly(&["typeofmobile"]),
            deck_x: exactly(&["deckxm"]),
        })
    }

    pub fn has_times(&self) -> bool {
        self.time.or(self.date).or(self.elapsed).is_some()
    }
}

impl ColumnName {
    /// Whether the name is `word` with any of [`PREFIXES`] and [`SUFFIXES`].
    fn matches_with_affixes(&self, word: &str) -> bool {
        let suffix = |prefix| self.without_brackets.strip_prefix(prefix)?.strip_prefix(word);
        PREFIXES.iter().filter_map(suffix).any(|suffix| SUFFIXES.contains(&suffix))
    }
}
