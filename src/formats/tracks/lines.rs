//! Cuts bytes into numbered lines, however they arrive and whichever way the lines end.

use super::RejectReason;

#[derive(Debug)]
pub struct Lines {
    limit: usize,
    /// The start of a line whose end has not come: at most one byte more than the limit.
    unfinished: Vec<u8>,
    ended: u64,
    after_return: bool,
}

impl Lines {
    pub fn of_at_most(limit: usize) -> Self {
        Self { limit, unfinished: Vec::new(), ended: 0, after_return: false }
    }

    /// Calls `take` with each line that `bytes` completes, unless it is blank.
    pub fn feed(&mut self, mut bytes: &[u8], mut take: impl FnMut(u64, Result<&[u8], RejectReason>)) {
        while let Some(end) = memchr::memchr2(b'\n', b'\r', bytes) {
            // A return and the line feed after it are one end, even with more returns between them.
            if !(self.after_return && end == 0) {
                self.ended += 1;
                if !self.unfinished.is_empty() {
                    self.hold(&bytes[..end]);
                }
                let line = if self.unfinished.is_empty() { &bytes[..end] } else { &self.unfinished };
                if line.len() > self.limit {
                    take(self.ended, Err(RejectReason::TooLong));
                } else if !line.iter().all(|byte| matches!(byte, b' ' | b'\t' | 0 | 0x1a)) {
                    take(self.ended, Ok(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line)));
                }
                self.unfinished.clear();
            }
            self.after_return = bytes[end] == b'\r';
            bytes = &bytes[end + 1..];
        }
        self.after_return &= bytes.is_empty();
        self.hold(bytes);
    }

    /// Ends the last line, if it is unfinished.
    pub fn flush(&mut self, take: impl FnMut(u64, Result<&[u8], RejectReason>)) {
        if !self.unfinished.is_empty() {
            self.feed(b"\n", take);
        }
    }

    fn hold(&mut self, bytes: &[u8]) {
        let room = self.limit + 1 - self.unfinished.len();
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
            let (mut lines, mut found) = (Lines::of_at_most(4), Vec::new());
            let mut take = |number, line: Result<&[u8], _>| found.push((number, line.map(<[u8]>::len)));
            bytes.chunks(size).for_each(|chunk| lines.feed(chunk, &mut take));
            lines.flush(&mut take);
            assert_eq!(
                found,
                [(1, Ok(1)), (3, Ok(1)), (4, Ok(1)), (5, Err(RejectReason::TooLong)), (6, Ok(4))]
            );
        }
    }
}
