//! Which column holds what, from the names in a header.

use super::cells::Cells;
use crate::geometry::{KNOT, MetresPerSecond};

/// Names are compared in lower case, with only their letters. Of each list, the earliest that is found is taken.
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
const SPEED: &[&str] = &["sog", "speedoverground", "speed"];
const SPEED_UNITS: [(&[&str], MetresPerSecond); 4] = [
    (&["kn", "kt", "kts", "knots"], KNOT),
    (&["mps", "ms"], 1.0),
    (&["kmh", "kph"], 1.0 / 3.6),
    (&["mph"], 0.447_04),
];
/// What may stand before or after a name without changing its meaning.
const PREFIXES: &[&str] = &["", "gps", "position", "pos", "utc", "decimal"];
const SUFFIXES: &[&str] = &["", "utc", "gmt", "z", "deg", "degrees", "dd", "t", "true", "m", "wgs", "iso"];

#[derive(Debug, Clone, PartialEq)]
pub struct Columns {
    pub count: usize,
    pub lat: usize,
    pub lon: usize,
    /// Hemispheres in columns of their own.
    pub north_south: Option<usize>,
    pub east_west: Option<usize>,
    pub time: Option<usize>,
    pub date: Option<usize>,
    /// Seconds from the start.
    pub elapsed: Option<usize>,
    pub mmsi: Option<usize>,
    /// Vessels' names or numbers, or perhaps only the rows'.
    pub id: Option<usize>,
    pub name: Option<usize>,
    /// With the unit.
    pub speed: Option<(usize, MetresPerSecond)>,
    /// A speed that has no unit, and so is not read.
    pub vague_speed: Option<usize>,
    pub course: Option<usize>,
    pub heading: Option<usize>,
    pub length: Option<usize>,
    pub beam: Option<usize>,
    pub destination: Option<usize>,
    /// The Danish Maritime Authority's "Type of mobile".
    pub mobile: Option<usize>,
    /// Only in consort's own tracks.
    pub deck: Option<usize>,
}

struct Name {
    whole: String,
    /// Without what is in brackets.
    bare: String,
}

impl Columns {
    pub fn of(header: &Cells) -> Option<Self> {
        let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
        let names: Vec<_> = (header.all())
            .map(|text| Name {
                whole: letters(text),
                bare: letters(text.split(['(', '[']).next().unwrap_or(text)),
            })
            .collect();
        let exactly =
            |wanted: &[&str]| wanted.iter().find_map(|word| names.iter().position(|name| name.bare == *word));
        let find = |wanted: &[&str]| {
            exactly(wanted).or_else(|| {
                wanted.iter().find_map(|word| names.iter().position(|name| name.is_dressed(word)))
            })
        };
        let (lat, lon) = (find(LATITUDE)?, find(LONGITUDE)?);
        let with_unit = |(column, name): (usize, &Name)| {
            let unit = SPEED.iter().find_map(|word| name.whole.strip_prefix(word))?;
            Some((column, SPEED_UNITS.iter().find(|(spellings, _)| spellings.contains(&unit))?.1))
        };
        // Speed over the ground is in knots unless it says otherwise.
        let speed = names
            .iter()
            .enumerate()
            .find_map(with_unit)
            .or(exactly(&SPEED[..2]).map(|column| (column, KNOT)));
        let elapsed = names.iter().position(|name| ELAPSED.contains(&name.whole.as_str()));
        Some(Self {
            count: names.len(),
            lat,
            lon,
            north_south: exactly(&["ns"]),
            east_west: exactly(&["ew"]),
            time: find(TIME).filter(|&column| Some(column) != elapsed),
            date: find(DATE),
            elapsed,
            mmsi: exactly(&["mmsi", "mmsinumber", "userid"]),
            id: exactly(&["id"]),
            name: exactly(NAME).or_else(|| exactly(&["vesselid", "shipid", "boatid", "trackid"])),
            speed,
            vague_speed: exactly(SPEED).filter(|_| speed.is_none()),
            course: find(COURSE),
            heading: find(HEADING),
            length: find(&["length", "loa"]),
            beam: find(&["width", "beam"]),
            destination: exactly(&["destination"]),
            mobile: exactly(&["typeofmobile"]),
            deck: exactly(&["deckxm"]),
        })
    }

    pub fn has_times(&self) -> bool {
        self.time.or(self.date).or(self.elapsed).is_some()
    }
}

impl Name {
    fn is_dressed(&self, word: &str) -> bool {
        let suffix = |prefix| self.bare.strip_prefix(prefix)?.strip_prefix(word);
        PREFIXES.iter().filter_map(suffix).any(|suffix| SUFFIXES.contains(&suffix))
    }
}
