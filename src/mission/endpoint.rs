//! The address of a live source or output, such as `tcp://HOST:PORT`, and its text form.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

const LOOPBACK: &str = "127.0.0.1";
const NMEA_PORT: u16 = 10110;
const GPSD_PORT: u16 = 2947;
/// The baud rate of NMEA 0183.
const DEFAULT_BAUD: u32 = 4800;
const BAUD_RATES: [u32; 8] = [1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200];
const EXPECTED_FORMS: &str = "expected tcp://HOST:PORT, udp://[HOST]:PORT, listen://[HOST]:PORT, gpsd://[HOST][:PORT] or serial:PATH[@BAUD]";

/// The address of a live source or output. Each `String` is `HOST:PORT`, where the host is loopback by default.
#[derive(Debug, Clone, PartialEq)]
pub enum Endpoint {
    /// A TCP server to connect to.
    Tcp(String),
    /// A source listens on this address, and an output sends to it.
    Udp(String),
    /// The address on which an output accepts TCP connections.
    Listen(String),
    /// A gpsd server, for a source.
    Gpsd(String),
    Serial {
        path: PathBuf,
        baud: u32,
    },
}

impl FromStr for Endpoint {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Some(port) =
            text.strip_prefix("serial:").or(Some(text).filter(|text| text.starts_with("/dev/")))
        {
            let (path, baud) = port
                .rsplit_once('@')
                .map_or((port, Some(DEFAULT_BAUD)), |(path, baud)| (path, baud.parse().ok()));
            let baud = baud
                .filter(|baud| BAUD_RATES.contains(baud))
                .ok_or("expected a usual baud rate, from 1200 to 115200")?;
            return if path.is_empty() {
                Err(EXPECTED_FORMS)
            } else {
                Ok(Self::Serial { path: path.into(), baud })
            };
        }
        let (scheme, address) = text.split_once("://").ok_or(EXPECTED_FORMS)?;
        let (host, port) = match address.rsplit_once(':').filter(|_| !address.ends_with(']')) {
            Some((host, port)) => {
                (host, port.parse().ok().filter(|&port| port > 0).ok_or("expected a port from 1 to 65535")?)
            }
            None => (address, if scheme == "gpsd" { GPSD_PORT } else { NMEA_PORT }),
        };
        // The number in `udp://10110` is meant as a port, but the system would read it as an IP address.
        if host.parse::<u64>().is_ok() || !host.chars().all(|c| c.is_alphanumeric() || ".-_[]:%".contains(c))
        {
            return Err(EXPECTED_FORMS);
        }
        let address = format!("{}:{port}", if host.is_empty() { LOOPBACK } else { host });
        match scheme {
            "tcp" => Ok(Self::Tcp(address)),
            "udp" => Ok(Self::Udp(address)),
            "listen" => Ok(Self::Listen(address)),
            "gpsd" => Ok(Self::Gpsd(address)),
            _ => Err(EXPECTED_FORMS),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endpoint_without_a_host_is_on_loopback() {
        for (given, expected) in [
            ("udp://:2000", "udp://127.0.0.1:2000"),
            ("listen://", "listen://127.0.0.1:10110"),
            ("gpsd://", "gpsd://127.0.0.1:2947"),
            ("tcp://[::1]", "tcp://[::1]:10110"),
            ("udp://0.0.0.0:1", "udp://0.0.0.0:1"),
            ("/dev/ttyUSB0", "serial:/dev/ttyUSB0@4800"),
            ("serial:port@38400", "serial:port@38400"),
        ] {
            assert_eq!(given.parse::<Endpoint>().unwrap().to_string(), expected);
        }
        for wrong in
            ["udp://0", "udp://10110", "tcp://a:0", "tcp://a:70000", "http://a", "a:1", "serial:", "/dev/a@7"]
        {
            assert!(wrong.parse::<Endpoint>().is_err(), "{wrong}");
        }
    }
}
