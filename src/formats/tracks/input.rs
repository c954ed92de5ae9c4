//! From a file's bytes to text in a known format, whatever it was packed and encoded in.

use std::io::{self, Cursor, ErrorKind, Read};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::{TrackError, TrackFormat, csv, nmea};
use crate::text;

/// The format is told from this much of the start.
const HEAD_BYTES: u64 = 256 * 1024;
const CHUNK_BYTES: usize = 64 * 1024;
const GZIP: &[u8] = b"\x1f\x8b";
const OTHER_PACKINGS: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it"),
    (b"\xfd7zXZ", "packed with xz; unpack it"),
    (b"BZh9", "packed with bzip2; unpack it"),
];

/// UTF-8, but for lines of NMEA or CSV that are in a legacy code page.
pub struct Input<'a> {
    pub format: TrackFormat,
    stream: Box<dyn Read + 'a>,
}

impl<'a> Input<'a> {
    /// If packed data ends early or is damaged, what came before is read and the cause is put in `damage`.
    pub fn open(
        file: impl Read + 'a,
        encoding: Option<&'static Encoding>,
        damage: &'a mut Option<io::Error>,
    ) -> Result<Self, TrackError> {
        let (mut head, mut stream) = peek(Box::new(file))?;
        if head.starts_with(GZIP) {
            (head, stream) = peek(Box::new(Salvage { packed: MultiGzDecoder::new(stream), damage }))?;
        }
        if let Some((_, packing)) = OTHER_PACKINGS.iter().find(|(mark, _)| head.starts_with(mark)) {
            return Err(TrackError::Packed(packing));
        }
        if let Some(encoding) = text::marked_encoding(&head).or(encoding).or_else(|| xml_encoding(&head)) {
            // A line of CSV that is not UTF-8 after all can still be read, if it is left as it is.
            if encoding != UTF_8 || is_xml(&head) {
                let mut decoder = DecodeReaderBytesBuilder::new();
                (head, stream) = peek(Box::new(decoder.encoding(Some(encoding)).build(stream)))?;
            }
        }
        Ok(Self { format: format_of(&head)?, stream })
    }

    pub fn chunks(mut self, mut take: impl FnMut(&[u8]) -> Result<(), TrackError>) -> Result<(), TrackError> {
        let mut chunk = vec![0; CHUNK_BYTES];
        loop {
            match self.stream.read(&mut chunk) {
                Ok(0) => return Ok(()),
                Ok(length) => take(&chunk[..length])?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }

    pub fn into_stream(self) -> impl Read + 'a {
        self.stream
    }
}

/// The start of `stream`, and the whole of it again.
fn peek<'a>(mut stream: Box<dyn Read + 'a>) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

fn content(head: &[u8]) -> &[u8] {
    let mut head = head.trim_ascii_start();
    while let Some(rest) = head.strip_prefix("\u{feff}".as_bytes()) {
        head = rest.trim_ascii_start();
    }
    head
}

fn is_xml(head: &[u8]) -> bool {
    matches!(content(head), [b'<', b'?' | b'!' | b'a'..=b'z' | b'A'..=b'Z', ..])
}

/// What the declaration says, unless the bytes show it to be wrong.
fn xml_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = content(head).split(|&byte| byte == b'>').next().filter(|_| is_xml(head))?;
    let label = memchr::memmem::find(declaration, b"encoding")
        .and_then(|start| declaration[start..].split(|byte| matches!(byte, b'"' | b'\'')).nth(1));
    let declared = label.and_then(Encoding::for_label).filter(|encoding| encoding.is_ascii_compatible());
    let is_utf8 = !str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
    Some(declared.filter(|&encoding| encoding != UTF_8).unwrap_or(if is_utf8 { UTF_8 } else { WINDOWS_1252 }))
}

fn format_of(head: &[u8]) -> Result<TrackFormat, TrackError> {
    let lines = || head.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_empty());
    let starts = || lines().filter_map(nmea::sentence_start);
    let has = |text: &[u8]| memchr::memmem::find(&head.to_ascii_lowercase(), text).is_some();
    if content(head).is_empty() {
        Err(TrackError::Empty)
    } else if is_xml(head) && (has(b"<gpx") || has(b":gpx")) {
        Ok(TrackFormat::Gpx)
    } else if starts().any(|start| start == 0) {
        Ok(TrackFormat::Nmea)
    } else if is_xml(head) {
        Err(TrackError::OtherXml)
    } else if lines().take(csv::HEADER_WITHIN_LINES).any(csv::is_header) {
        Ok(TrackFormat::Csv)
    } else if starts().next().is_some() {
        Ok(TrackFormat::Nmea)
    } else {
        Err(TrackError::UnknownFormat)
    }
}

/// Ends where packed data is damaged, as that of a logger that lost its power is.
struct Salvage<'a, R> {
    packed: R,
    damage: &'a mut Option<io::Error>,
}

impl<R: Read> Read for Salvage<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.damage.is_some() {
            return Ok(0);
        }
        self.packed.read(buffer).or_else(|error| match error.kind() {
            ErrorKind::UnexpectedEof | ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                *self.damage = Some(error);
                Ok(0)
            }
            _ => Err(error),
        })
    }
}
