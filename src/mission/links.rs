//! The `[live]`, `[autopilot]` and `[emit]` tables: what a mission hears, and what it tells.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use super::document::{Item, Result};

pub const KEYS: &[&str] = &["live", "autopilot", "emit"];
pub const MAX_SOURCES: usize = 8;
const LOOPBACK: &str = "127.0.0.1";
const NMEA_PORT: u16 = 10110;
const GPSD_PORT: u16 = 2947;
const USUAL_BAUD: u32 = 4800;
const BAUD_RATES: [u32; 8] = [1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200];
const FORMS: &str = "expected tcp://HOST:PORT, udp://[HOST]:PORT, listen://[HOST]:PORT, gpsd://[HOST][:PORT] or serial:PATH[@BAUD]";

#[derive(Debug, Clone, Default)]
pub struct Links {
    pub sources: Vec<Endpoint>,
    pub checksum_is_optional: bool,
    pub autopilot: Option<Autopilot>,
    pub emit: Option<Endpoint>,
}

#[derive(Debug, Clone)]
pub struct Autopilot {
    pub to: Endpoint,
    /// East positive. It is given if the pilot wants magnetic bearings.
    pub variation_deg: Option<f64>,
}

/// Each address is a host and a port. With no host named, it is loopback.
#[derive(Debug, Clone, PartialEq)]
pub enum Endpoint {
    Tcp(String),
    /// A source listens there, and an output sends there.
    Udp(String),
    /// A TCP server, for an output.
    Listen(String),
    Gpsd(String),
    Serial {
        path: PathBuf,
        baud: u32,
    },
}

impl FromStr for Endpoint {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        if let Some(port) =
            text.strip_prefix("serial:").or(Some(text).filter(|text| text.starts_with("/dev/")))
        {
            let (path, baud) = port
                .rsplit_once('@')
                .map_or((port, Some(USUAL_BAUD)), |(path, baud)| (path, baud.parse().ok()));
            let baud = baud
                .filter(|baud| BAUD_RATES.contains(baud))
                .ok_or("expected a usual baud rate, from 1200 to 115200")?;
            return if path.is_empty() { Err(FORMS) } else { Ok(Self::Serial { path: path.into(), baud }) };
        }
        let (scheme, address) = text.split_once("://").ok_or(FORMS)?;
        let (host, port) = match address.rsplit_once(':').filter(|_| !address.ends_with(']')) {
            Some((host, port)) => {
                (host, port.parse().ok().filter(|&port| port > 0).ok_or("expected a port from 1 to 65535")?)
            }
            None => (address, if scheme == "gpsd" { GPSD_PORT } else { NMEA_PORT }),
        };
        // `udp://10110` is a slip for a port, and the system would take it for an address.
        if host.parse::<u64>().is_ok() || !host.chars().all(|c| c.is_alphanumeric() || ".-_[]:%".contains(c))
        {
            return Err(FORMS);
        }
        let address = format!("{}:{port}", if host.is_empty() { LOOPBACK } else { host });
        match scheme {
            "tcp" => Ok(Self::Tcp(address)),
            "udp" => Ok(Self::Udp(address)),
            "listen" => Ok(Self::Listen(address)),
            "gpsd" => Ok(Self::Gpsd(address)),
            _ => Err(FORMS),
        }
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tcp(address) => write!(f, "tcp://{address}"),
            Self::Udp(address) => write!(f, "udp://{address}"),
            Self::Listen(address) => write!(f, "listen://{address}"),
            Self::Gpsd(address) => write!(f, "gpsd://{address}"),
            Self::Serial { path, baud } => write!(f, "serial:{}@{baud}", path.display()),
        }
    }
}

impl Links {
    pub fn is_live(&self) -> bool {
        !self.sources.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        !self.is_live() && self.emit.is_none()
    }
}

pub fn read(root: &Item) -> Result<Links> {
    let mut links = Links::default();
    if let Some(live) = root.section("live", &["sources", "allow_no_checksum"])? {
        links.sources =
            live.require("sources")?.list(1..=MAX_SOURCES)?.iter().map(source).collect::<Result<_>>()?;
        links.checksum_is_optional = live.flag_at("allow_no_checksum")?.unwrap_or(false);
    }
    if let Some(table) = root.section("autopilot", &["to", "bearings", "variation_deg"])? {
        let is_magnetic =
            table.choice_at("bearings", &[("true", false), ("magnetic", true)])?.unwrap_or(false);
        let variation_deg = table.number_at("variation_deg", -90.0..=90.0)?;
        if is_magnetic != variation_deg.is_some() {
            return Err(table.error(
                "give bearings = \"magnetic\" and variation_deg (east positive) together, or neither",
            ));
        }
        links.autopilot = Some(Autopilot { to: output(&table)?, variation_deg });
    }
    links.emit = root.section("emit", &["to"])?.as_ref().map(output).transpose()?;
    Ok(links)
}

fn source(item: &Item) -> Result<Endpoint> {
    match item.parse()? {
        Endpoint::Listen(_) => {
            Err(item.error("listen:// is for outputs; a source is tcp://, udp://, gpsd:// or serial:"))
        }
        endpoint => Ok(endpoint),
    }
}

fn output(table: &Item) -> Result<Endpoint> {
    let item = table.require("to")?;
    match item.parse()? {
        Endpoint::Gpsd(_) => {
            Err(item.error("gpsd takes no sentences; an output is tcp://, udp://, listen:// or serial:"))
        }
        endpoint => Ok(endpoint),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endpoint_without_a_host_is_on_loopback() {
        for (given, meant) in [
            ("udp://:2000", "udp://127.0.0.1:2000"),
            ("listen://", "listen://127.0.0.1:10110"),
            ("gpsd://", "gpsd://127.0.0.1:2947"),
            ("tcp://[::1]", "tcp://[::1]:10110"),
            ("udp://0.0.0.0:1", "udp://0.0.0.0:1"),
            ("/dev/ttyUSB0", "serial:/dev/ttyUSB0@4800"),
            ("serial:port@38400", "serial:port@38400"),
        ] {
            assert_eq!(given.parse::<Endpoint>().unwrap().to_string(), meant);
        }
        for wrong in
            ["udp://0", "udp://10110", "tcp://a:0", "tcp://a:70000", "http://a", "a:1", "serial:", "/dev/a@7"]
        {
            assert!(wrong.parse::<Endpoint>().is_err(), "{wrong}");
        }
    }
}
