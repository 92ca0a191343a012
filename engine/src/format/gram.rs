//! Grams: what a substring index stores.

use super::window::{PackedPrimaries, PlacedPrimary};

/// The first three bytes of an outline from the start of some primary on. Zeros fill up one that
/// starts too near the end; no primary has a zero byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gram(u32);

impl Gram {
    /// As a number below 2²⁴, in the same order.
    pub fn to_stored(self) -> i32 {
        self.0.cast_signed()
    }

    /// The inverse of [`Self::to_stored`].
    pub fn from_stored(stored: i32) -> Self {
        Self(stored.cast_unsigned())
    }

    /// Whether it was filled up. In a query, it then stands for all grams that start with it.
    pub fn is_short(self) -> bool {
        self.0 & 0xFF == 0
    }

    /// Whether `other` starts with the bytes of this one. Such grams follow it in order.
    pub fn starts(self, other: Self) -> bool {
        (self.0 ^ other.0).leading_zeros() >= 32 - self.0.trailing_zeros() / 8 * 8
    }
}

/// Cuts a row of primaries into grams.
#[derive(Debug, Default)]
pub(crate) struct GramCutter {
    /// The last bytes, and a bit for each that starts a primary.
    bytes: u32,
    starts: u8,
}

impl GramCutter {
    /// Reads a primary, and emits the grams that it completes.
    #[inline]
    pub(crate) fn read(&mut self, primary: PlacedPrimary, emit: &mut impl FnMut(Gram)) {
        let len = PackedPrimaries::from(primary).len;
        for (index, &byte) in primary.bytes().to_be_bytes()[..len].iter().enumerate() {
            self.shift(byte, index == 0, emit);
        }
    }

    /// Emits the short grams at the end, longest first.
    pub(crate) fn finish(mut self, emit: &mut impl FnMut(Gram)) {
        (0..2).for_each(|_| self.shift(0, false, emit));
    }

    #[inline]
    fn shift(&mut self, byte: u8, is_start: bool, emit: &mut impl FnMut(Gram)) {
        self.bytes = self.bytes << 8 | u32::from(byte);
        self.starts = self.starts << 1 | u8::from(is_start);
        if self.starts & 1 << 2 != 0 {
            emit(Gram(self.bytes & 0xFF_FFFF));
        }
    }
}
