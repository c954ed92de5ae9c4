//! Reading binary fields in turn, with errors that give the place in the file.

use super::ChartError;

type Result<T> = std::result::Result<T, ChartError>;

/// What is still unread of some part of a file. Numbers are little-endian.
#[derive(Debug, Clone, Copy)]
pub struct Bytes<'a> {
    pub rest: &'a [u8],
    /// Where `rest` begins in the file.
    pub at: u64,
}

impl<'a> Bytes<'a> {
    pub fn damaged(&self, fault: &'static str) -> ChartError {
        ChartError::Damaged { at: self.at, fault }
    }

    pub fn take(&mut self, count: usize) -> Result<Self> {
        let (taken, rest) =
            self.rest.split_at_checked(count).ok_or_else(|| self.damaged("a record ends too soon"))?;
        let taken = Self { rest: taken, at: self.at };
        *self = Self { rest, at: self.at + count as u64 };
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

    /// Reads with `row` until nothing is left.
    pub fn rows<T>(mut self, mut row: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        std::iter::from_fn(|| (!self.rest.is_empty()).then(|| row(&mut self))).collect()
    }
}
