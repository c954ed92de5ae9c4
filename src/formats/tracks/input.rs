//! Opens a track file: decompresses it, converts its text encoding and detects its format.

use std::io::{self, Cursor, ErrorKind, Read};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::{TrackError, TrackFormat, csv, nmea};
use crate::text;

/// The format is detected from this many bytes at the start of the file.
const HEAD_BYTES: u64 = 256 * 1024;
const CHUNK_BYTES: usize = 64 * 1024;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
/// The first bytes of file types that cannot be read, each with the message for the user.
const UNSUPPORTED_CONTAINERS: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it"),
    (b"\xfd7zXZ", "packed with xz; unpack it"),
    (b"BZh9", "packed with bzip2; unpack it"),
];

/// The text of a track file, and its format. The text is UTF-8, except that lines of NMEA or CSV may be in a legacy
/// code page.
pub struct TrackInput<'a> {
    pub format: TrackFormat,
    stream: Box<dyn Read + 'a>,
}

impl<'a> TrackInput<'a> {
    /// If gzip data is truncated or damaged, the text ends there and the cause is put in `gzip_error`.
    pub fn open(
        file: impl Read + 'a,
        encoding: Option<&'static Encoding>,
        gzip_error: &'a mut Option<io::Error>,
    ) -> Result<Self, TrackError> {
        let (mut head, mut stream) = peek(Box::new(file))?;
        if head.starts_with(GZIP_MAGIC) {
            (head, stream) =
                peek(Box::new(TolerantGzipReader { gzip: MultiGzDecoder::new(stream), gzip_error }))?;
        }
        if let Some((_, advice)) = UNSUPPORTED_CONTAINERS.iter().find(|(magic, _)| head.starts_with(magic)) {
            return Err(TrackError::UnsupportedContainer(advice));
        }
        if let Some(encoding) = text::detect_encoding(&head).or(encoding).or_else(|| xml_encoding(&head)) {
            // CSV that claims to be UTF-8 is not converted, so that the decoder can still read a line that is not
            // UTF-8.
            if encoding != UTF_8 || is_xml(&head) {
                let mut decoder = DecodeReaderBytesBuilder::new();
                (head, stream) = peek(Box::new(decoder.encoding(Some(encoding)).build(stream)))?;
            }
        }
        Ok(Self { format: detect_format(&head)?, stream })
    }

    pub fn for_each_chunk(
        mut self,
        mut handle: impl FnMut(&[u8]) -> Result<(), TrackError>,
    ) -> Result<(), TrackError> {
        let mut chunk = vec![0; CHUNK_BYTES];
        loop {
            match self.stream.read(&mut chunk) {
                Ok(0) => return Ok(()),
                Ok(length) => handle(&chunk[..length])?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }

    pub fn into_stream(self) -> impl Read + 'a {
        self.stream
    }
}

/// Returns the first bytes of `stream`, and a stream that still starts with them.
fn peek<'a>(mut stream: Box<dyn Read + 'a>) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

/// Skips white space and byte-order marks.
fn skip_leading_blanks(head: &[u8]) -> &[u8] {
    let mut head = head.trim_ascii_start();
    while let Some(rest) = head.strip_prefix("\u{feff}".as_bytes()) {
        head = rest.trim_ascii_start();
    }
    head
}

fn is_xml(head: &[u8]) -> bool {
    matches!(skip_leading_blanks(head), [b'<', b'?' | b'!' | b'a'..=b'z' | b'A'..=b'Z', ..])
}

/// The encoding of an XML file: the declared one, or Windows-1252 if it should be UTF-8 but is not.
fn xml_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let declaration =
        skip_leading_blanks(head).split(|&byte| byte == b'>').next().filter(|_| is_xml(head))?;
    let label = memchr::memmem::find(declaration, b"encoding")
        .and_then(|start| declaration[start..].split(|byte| matches!(byte, b'"' | b'\'')).nth(1));
    let declared = label.and_then(Encoding::for_label).filter(|encoding| encoding.is_ascii_compatible());
    let is_utf8 = !str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
    Some(declared.filter(|&encoding| encoding != UTF_8).unwrap_or(if is_utf8 { UTF_8 } else { WINDOWS_1252 }))
}

fn detect_format(head: &[u8]) -> Result<TrackFormat, TrackError> {
    let lines = || head.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_empty());
    let sentence_starts = || lines().filter_map(nmea::sentence_start);
    let has = |text: &[u8]| memchr::memmem::find(&head.to_ascii_lowercase(), text).is_some();
    if skip_leading_blanks(head).is_empty() {
        Err(TrackError::Empty)
    } else if is_xml(head) && (has(b"<gpx") || has(b":gpx")) {
        Ok(TrackFormat::Gpx)
    } else if sentence_starts().any(|start| start == 0) {
        Ok(TrackFormat::Nmea)
    } else if is_xml(head) {
        Err(TrackError::OtherXml)
    } else if lines().take(csv::HEADER_WITHIN_LINES).any(csv::is_header) {
        Ok(TrackFormat::Csv)
    } else if sentence_starts().next().is_some() {
        Ok(TrackFormat::Nmea)
    } else {
        Err(TrackError::UnknownFormat)
    }
}

/// A gzip reader that treats damage as the end of the file. A logger that loses power leaves such a file.
struct TolerantGzipReader<'a, R> {
    gzip: R,
    gzip_error: &'a mut Option<io::Error>,
}

impl<R: Read> Read for TolerantGzipReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.gzip_error.is_some() {
            return Ok(0);
        }
        self.gzip.read(buffer).or_else(|error| match error.kind() {
            ErrorKind::UnexpectedEof | ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                *self.gzip_error = Some(error);
                Ok(0)
            }
            _ => Err(error),
        })
    }
}
