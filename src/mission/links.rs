//! The `[live]`, `[autopilot]` and `[emit]` tables: a mission's live sources and outputs.

use super::item::Item;
use super::keys::{Choice, KeyList, List, MissionKey, MissionTable, Number, Text, key, list, number, table};
use super::recorded::ALLOW_NO_CHECKSUM;
use super::{Endpoint, Result};

const MAX_SOURCES: usize = 8;

/// The top-level keys of the links.
pub const KEYS: KeyList = &[&LIVE, &AUTOPILOT, &EMIT];

pub const LIVE: MissionKey<MissionTable> =
    key("live", table(&[&SOURCES, &ALLOW_NO_CHECKSUM]), "[Live sources of NMEA 0183](tracks.md#live-data)");
const SOURCES: MissionKey<List<Text>> = key(
    "sources",
    list(1..=MAX_SOURCES, Text),
    "The [endpoints](tracks.md#endpoints) to read: `tcp://HOST:PORT`, `udp://[HOST]:PORT`, \
     `gpsd://[HOST][:PORT]` or `serial:PATH[@BAUD]`",
)
.required_unless("`--source` is given");

pub const AUTOPILOT: MissionKey<MissionTable> = key(
    "autopilot",
    table(&[&AUTOPILOT_TO, &MAGNETIC_BEARINGS, &VARIATION]),
    "[A real autopilot](aboard.md#autopilot), which the operator must arm",
);
const AUTOPILOT_TO: MissionKey<Text> =
    key("to", Text, OUTPUT_DESCRIPTION).required_unless("`--autopilot` is given");
const MAGNETIC_BEARINGS: MissionKey<Choice<bool>> = key(
    "bearings",
    Choice(&[("true", false), ("magnetic", true)]),
    "The kind of bearing that the autopilot is sent",
)
.default(false);
const VARIATION: MissionKey<Number> =
    key("variation_deg", number(-90.0..=90.0), "For magnetic bearings only: the variation, east positive")
        .required_unless("the bearings are true");

pub const EMIT: MissionKey<MissionTable> =
    key("emit", table(&[&EMIT_TO]), "Sends the simulated world [as NMEA and AIS](tracks.md#live-data)");
const EMIT_TO: MissionKey<Text> = key("to", Text, OUTPUT_DESCRIPTION).required_unless("`--emit` is given");

const OUTPUT_DESCRIPTION: &str = "The [endpoint](tracks.md#endpoints) to send to: `tcp://HOST:PORT`, \
    `udp://[HOST]:PORT`, `listen://[HOST]:PORT` or `serial:PATH[@BAUD]`";

/// The live sources and outputs that a mission asks for. Reading a mission opens none of them.
#[derive(Debug, Clone, Default)]
pub struct LinkSettings {
    pub sources: Vec<Endpoint>,
    /// Whether the sources may send sentences that have no checksum.
    pub checksum_is_optional: bool,
    pub autopilot: Option<AutopilotSettings>,
    /// Where to send the simulated world, as NMEA and AIS.
    pub emit: Option<Endpoint>,
}

/// The settings of the link to a real autopilot.
#[derive(Debug, Clone)]
pub struct AutopilotSettings {
    pub to: Endpoint,
    /// The magnetic variation, east positive. It is given only if the autopilot needs magnetic bearings.
    pub variation_deg: Option<f64>,
}

impl LinkSettings {
    /// Whether the mission has any live source.
    pub fn is_live(&self) -> bool {
        !self.sources.is_empty()
    }

    /// Whether there is no link to open. A mission with an autopilot always has a source too.
    pub fn is_empty(&self) -> bool {
        !self.is_live() && self.emit.is_none()
    }
}

pub fn read(root: &Item) -> Result<LinkSettings> {
    let mut links = LinkSettings::default();
    if let Some(live) = root.table(LIVE)? {
        links.sources = live.require(SOURCES)?.elements()?.iter().map(read_source).collect::<Result<_>>()?;
        links.checksum_is_optional = live.value(ALLOW_NO_CHECKSUM)?;
    }
    if let Some(autopilot) = root.table(AUTOPILOT)? {
        let is_magnetic = autopilot.value(MAGNETIC_BEARINGS)?;
        let variation_deg = autopilot.optional(VARIATION)?;
        if is_magnetic != variation_deg.is_some() {
            return Err(autopilot.error(
                "give bearings = \"magnetic\" and variation_deg (east positive) together, or neither",
            ));
        }
        links.autopilot =
            Some(AutopilotSettings { to: read_output(&autopilot.require(AUTOPILOT_TO)?)?, variation_deg });
    }
    if let Some(emit) = root.table(EMIT)? {
        links.emit = Some(read_output(&emit.require(EMIT_TO)?)?);
    }
    Ok(links)
}

fn read_source(item: &Item<Text>) -> Result<Endpoint> {
    match item.parse()? {
        Endpoint::Listen(_) => {
            Err(item.error("listen:// is for outputs; a source is tcp://, udp://, gpsd:// or serial:"))
        }
        endpoint => Ok(endpoint),
    }
}

fn read_output(item: &Item<Text>) -> Result<Endpoint> {
    match item.parse()? {
        Endpoint::Gpsd(_) => {
            Err(item.error("gpsd takes no sentences; an output is tcp://, udp://, listen:// or serial:"))
        }
        endpoint => Ok(endpoint),
    }
}
