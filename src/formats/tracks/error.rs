//! The errors that stop a track file from being read.

use super::dates::DateGuess;
use super::{RejectCount, RejectReason, VesselId};

/// The reason why a whole track file cannot be used. A bad line is not an error: see [`RejectReason`].
#[derive(Debug, thiserror::Error)]
pub enum TrackError {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("the file is empty")]
    Empty,
    #[error("it is {0}")]
    UnsupportedContainer(&'static str),
    #[error("it is XML, but not GPX")]
    OtherXml,
    #[error(
        "it is not a track file: expected NMEA 0183, GPX, or CSV with a header that names latitude and longitude"
    )]
    UnknownFormat,
    #[error("line {0}: the header has an MMSI column but none for the time; name that one `time`")]
    NoTimeColumn(u64),
    #[error(
        "line {}: the order of day and month in `{}` is ambiguous; give --date-order (date_order in a mission) as \
         dmy, mdy or ymd",
        .0.line, .0.date
    )]
    AmbiguousDate(DateGuess),
    #[error("it has no dates, so --from and --until cannot apply")]
    NoDates,
    #[error("it has more than {limit} fixes to keep; keep fewer with --area, --from and --until")]
    TooManyFixes { limit: usize },
    #[error("no line of it can be read; line {}: {}{}", .0.first_line, .0.reason, remedy(.0.reason))]
    Unreadable(RejectCount),
    #[error("it has no position")]
    NoPosition,
    #[error("vessel {0} has no position report in it")]
    NoSuchVessel(VesselId),
    #[error("{count} vessels are named {name}; give the mmsi, such as {example}")]
    SharedName { name: String, count: usize, example: VesselId },
    #[error("it has {0} vessels; give the mmsi or name of one, which `consort inspect` lists")]
    ManyVessels(usize),
}

/// Advice to add to the message when every line is rejected for `reason`.
fn remedy(reason: RejectReason) -> &'static str {
    match reason {
        RejectReason::NoChecksum => {
            "; to do without, give --allow-no-checksum (allow_no_checksum in a mission)"
        }
        RejectReason::BadTime => "; expected one such as 2024-06-15 12:00:00, or see --date-order",
        _ => "",
    }
}
