//! Reads binary fields in sequence, with errors that give the offset in the file.

use super::ChartError;

type Result<T> = std::result::Result<T, ChartError>;

/// A reader over a part of a file. Numbers are little-endian.
#[derive(Debug, Clone, Copy)]
pub struct ByteReader<'a> {
    /// The bytes that have not been read yet.
    pub rest: &'a [u8],
    /// The offset of `rest` in the file.
    pub offset: u64,
}

impl<'a> ByteReader<'a> {
    /// The error for damage at the current offset.
    pub fn damaged(&self, fault: &'static str) -> ChartError {
        ChartError::Damaged { offset: self.offset, fault }
    }

    /// Consumes `count` bytes, and returns a reader over them.
    pub fn take(&mut self, count: usize) -> Result<Self> {
        let (taken, rest) =
            self.rest.split_at_checked(count).ok_or_else(|| self.damaged("a record ends too soon"))?;
        let taken = Self { rest: taken, offset: self.offset };
        *self = Self { rest, offset: self.offset + count as u64 };
        Ok(taken)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let taken = self.take(N)?.rest;
        Ok(std::array::from_fn(|index| taken[index]))
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn i32(&mut self) -> Result<i32> {
        self.array().map(i32::from_le_bytes)
    }

    pub fn f64(&mut self) -> Result<f64> {
        self.array().map(f64::from_le_bytes)
    }

    /// Calls `read_row` repeatedly until no bytes are left, and collects the results.
    pub fn rows<T>(mut self, mut read_row: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        std::iter::from_fn(|| (!self.rest.is_empty()).then(|| read_row(&mut self))).collect()
    }
}
