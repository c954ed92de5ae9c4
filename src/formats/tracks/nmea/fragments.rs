//! Joins AIS messages that are split over several sentences.

use std::borrow::Cow;

use super::fields::Fields;
use crate::formats::tracks::{RejectCounts, RejectReason};

/// The most messages that can be incomplete at once. A further one replaces the oldest.
const MAX_PARTIAL_MESSAGES: usize = 64;
/// An AIS message takes at most five radio slots, which hold fewer characters than this.
const MAX_PAYLOAD_CHARS: usize = 256;
/// An incomplete message is dropped after this many lines, so that it is not joined to another ship's message.
const MAX_WAIT_LINES: u64 = 200;

#[derive(Debug)]
struct PartialMessage {
    /// The fields that all parts share: address, sequence number, channel and number of parts.
    key: String,
    first_line: u64,
    /// The number of parts received so far.
    parts: u32,
    payload: String,
}

/// The AIS messages that are waiting for more parts, oldest first.
#[derive(Debug, Default)]
pub struct FragmentJoiner(Vec<PartialMessage>);

impl FragmentJoiner {
    /// Adds a VDM or VDO sentence. Returns the whole payload if the sentence completes a message.
    pub fn join<'a>(
        &mut self,
        fields: &Fields<'a>,
        line: u64,
        rejects: &mut RejectCounts,
    ) -> Result<Option<Cow<'a, str>>, RejectReason> {
        let (total, part) = fields.integer(1)?.zip(fields.integer(2)?).ok_or(RejectReason::BadField)?;
        let payload = fields.text(5);
        if !(1..=total).contains(&part) || total > 9 {
            return Err(RejectReason::BadField);
        } else if total == 1 {
            return Ok(Some(payload.into()));
        }
        let key = [0, 3, 4, 1].map(|index| fields.text(index)).join(",");
        self.abandon(rejects, |partial| {
            line - partial.first_line > MAX_WAIT_LINES || (part == 1 && partial.key == key)
        });
        if part == 1 {
            if self.0.len() == MAX_PARTIAL_MESSAGES {
                let oldest = self.0.remove(0);
                rejects.add_many(RejectReason::IncompleteMessage, oldest.first_line, oldest.parts.into());
            }
            self.0.push(PartialMessage { key, first_line: line, parts: 1, payload: payload.into() });
            return Ok(None);
        }
        let index = self.0.iter().position(|partial| partial.key == key && partial.parts + 1 == part);
        let index = index.ok_or(RejectReason::IncompleteMessage)?;
        let message = &mut self.0[index];
        if message.payload.len() + payload.len() > MAX_PAYLOAD_CHARS {
            return Err(RejectReason::BadMessage);
        }
        message.payload += payload;
        message.parts = part;
        Ok((part == total).then(|| self.0.remove(index).payload.into()))
    }

    pub fn abandon_all(&mut self, rejects: &mut RejectCounts) {
        self.abandon(rejects, |_| true);
    }

    fn abandon(&mut self, rejects: &mut RejectCounts, should_abandon: impl Fn(&PartialMessage) -> bool) {
        for partial in self.0.extract_if(.., |partial| should_abandon(partial)) {
            rejects.add_many(RejectReason::IncompleteMessage, partial.first_line, partial.parts.into());
        }
    }
}
