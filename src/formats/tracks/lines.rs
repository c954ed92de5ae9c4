//! Splits a byte stream into numbered lines. The bytes may be cut anywhere, and lines may end in LF, CR or CR LF.

use super::RejectReason;

/// A line splitter with bounded memory. A line of more than `max_bytes` is given as [`RejectReason::TooLong`].
#[derive(Debug)]
pub struct LineSplitter {
    max_bytes: usize,
    /// The start of a line that has not ended yet. It holds at most `max_bytes + 1` bytes.
    unfinished: Vec<u8>,
    line_count: u64,
    after_carriage_return: bool,
}

impl LineSplitter {
    pub fn new(max_bytes: usize) -> Self {
        Self { max_bytes, unfinished: Vec::new(), line_count: 0, after_carriage_return: false }
    }

    /// Calls `on_line` with the number and text of each line that `bytes` completes. Blank lines are skipped.
    pub fn feed(&mut self, mut bytes: &[u8], mut on_line: impl FnMut(u64, Result<&[u8], RejectReason>)) {
        while let Some(end) = memchr::memchr2(b'\n', b'\r', bytes) {
            // One or more CRs followed by an LF count as one line end.
            if !(self.after_carriage_return && end == 0) {
                self.line_count += 1;
                if !self.unfinished.is_empty() {
                    self.buffer(&bytes[..end]);
                }
                let line = if self.unfinished.is_empty() { &bytes[..end] } else { &self.unfinished };
                if line.len() > self.max_bytes {
                    on_line(self.line_count, Err(RejectReason::TooLong));
                } else if !line.iter().all(|byte| matches!(byte, b' ' | b'\t' | 0 | 0x1a)) {
                    on_line(self.line_count, Ok(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line)));
                }
                self.unfinished.clear();
            }
            self.after_carriage_return = bytes[end] == b'\r';
            bytes = &bytes[end + 1..];
        }
        self.after_carriage_return &= bytes.is_empty();
        self.buffer(bytes);
    }

    /// Ends the last line, if it is unfinished.
    pub fn flush(&mut self, on_line: impl FnMut(u64, Result<&[u8], RejectReason>)) {
        if !self.unfinished.is_empty() {
            self.feed(b"\n", on_line);
        }
    }

    fn buffer(&mut self, bytes: &[u8]) {
        let room = self.max_bytes + 1 - self.unfinished.len();
        self.unfinished.extend_from_slice(&bytes[..bytes.len().min(room)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_the_same_in_chunks_of_any_size() {
        let bytes = b"a\r\n\r\nb\rc\ntoo long\r\r\nlast";
        for size in 1..=bytes.len() {
            let (mut lines, mut found) = (LineSplitter::new(4), Vec::new());
            let mut on_line = |number, line: Result<&[u8], _>| found.push((number, line.map(<[u8]>::len)));
            bytes.chunks(size).for_each(|chunk| lines.feed(chunk, &mut on_line));
            lines.flush(&mut on_line);
            assert_eq!(
                found,
                [(1, Ok(1)), (3, Ok(1)), (4, Ok(1)), (5, Err(RejectReason::TooLong)), (6, Ok(4))]
            );
        }
    }
}
