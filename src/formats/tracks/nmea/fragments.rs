//! Joins the parts of AIS messages.

use std::borrow::Cow;

use super::fields::Fields;
use crate::formats::tracks::{RejectCounts, RejectReason};

/// Messages that may be unfinished at once. One more ends the oldest.
pub const MAX_UNFINISHED: usize = 64;
/// A message takes at most five slots on the air, which come to fewer characters than this.
const MAX_PAYLOAD: usize = 256;
/// A part that has waited for so many lines would be joined to another ship's.
const MAX_WAIT_LINES: u64 = 200;

#[derive(Debug)]
struct Unfinished {
    /// The address, sequence number, channel and number of parts.
    key: String,
    first_line: u64,
    parts: u32,
    payload: String,
}

#[derive(Debug, Default)]
pub struct Fragments(Vec<Unfinished>);

impl Fragments {
    /// The whole payload, if this VDM or VDO sentence completes one.
    pub fn join<'a>(
        &mut self,
        fields: &Fields<'a>,
        line: u64,
        tally: &mut RejectCounts,
    ) -> Result<Option<Cow<'a, str>>, RejectReason> {
        let (total, part) = fields.whole(1)?.zip(fields.whole(2)?).ok_or(RejectReason::BadField)?;
        let payload = fields.text(5);
        if !(1..=total).contains(&part) || total > 9 {
            return Err(RejectReason::BadField);
        } else if total == 1 {
            return Ok(Some(payload.into()));
        }
        let key = [0, 3, 4, 1].map(|index| fields.text(index)).join(",");
        self.abandon(tally, |old| line - old.first_line > MAX_WAIT_LINES || (part == 1 && old.key == key));
        if part == 1 {
            if self.0.len() == MAX_UNFINISHED {
                let oldest = self.0.remove(0);
                tally.add_many(RejectReason::LoneFragment, oldest.first_line, oldest.parts.into());
            }
            self.0.push(Unfinished { key, first_line: line, parts: 1, payload: payload.into() });
            return Ok(None);
        }
        let index = self.0.iter().position(|old| old.key == key && old.parts + 1 == part);
        let index = index.ok_or(RejectReason::LoneFragment)?;
        let message = &mut self.0[index];
        if message.payload.len() + payload.len() > MAX_PAYLOAD {
            return Err(RejectReason::BadMessage);
        }
        message.payload += payload;
        message.parts = part;
        Ok((part == total).then(|| self.0.remove(index).payload.into()))
    }

    pub fn abandon_all(&mut self, tally: &mut RejectCounts) {
        self.abandon(tally, |_| true);
    }

    fn abandon(&mut self, tally: &mut RejectCounts, is_hopeless: impl Fn(&Unfinished) -> bool) {
        for old in self.0.extract_if(.., |old| is_hopeless(old)) {
            tally.add_many(RejectReason::LoneFragment, old.first_line, old.parts.into());
        }
    }
}
