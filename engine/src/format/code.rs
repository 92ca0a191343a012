//! Codes: the byte strings that stand for weights.
//!
//! A code is one to four nonzero bytes, held left-aligned in a `u32`, so that integer order is
//! byte order. Read as a fraction in base 255, a code covers a span of [`Point`]s. Codes whose
//! spans do not overlap are never prefixes of each other, which lets a key simply join them.

use std::ops::Range;

/// A place on the line of all codes, counted in four-byte codes.
pub type Point = u64;

/// How many points a code of `len` bytes covers.
pub const fn width(len: usize) -> Point {
    (255 as Point).pow(4 - len as u32)
}

/// How many bytes `code` has.
#[inline]
pub const fn len(code: u32) -> usize {
    4 - (code.trailing_zeros() / 8) as usize
}

/// The points that `code` covers.
pub fn span(code: u32) -> Range<Point> {
    let len = len(code);
    let start = (0..len)
        .map(|i| Point::from(code.to_be_bytes()[i] - 1) * width(i + 1))
        .sum();
    start..start + width(len)
}

/// The code of `len` bytes that covers `point`.
pub fn at(point: Point, len: usize) -> u32 {
    (0..len).fold(0, |code, i| {
        code | ((point / width(i + 1) % 255) as u32 + 1) << (24 - 8 * i)
    })
}

/// Hands out ascending codes.
#[derive(Debug, Clone, Copy)]
pub struct Dispenser {
    /// The first point that no code covers yet.
    pub next: Point,
}

impl Dispenser {
    /// The lowest free code of `len` bytes.
    pub fn take(&mut self, len: usize) -> u32 {
        let start = self.next.next_multiple_of(width(len));
        self.next = start + width(len);
        at(start, len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_ascend_without_zero_bytes_or_prefixes() {
        let mut codes = Dispenser {
            next: span(0x07FF_FE00).start,
        };
        let taken = [3, 3, 3, 1, 4, 2].map(|len| codes.take(len));
        assert_eq!(
            taken,
            [
                0x07FF_FE00,
                0x07FF_FF00,
                0x0801_0100,
                0x0900_0000,
                0x0A01_0101,
                0x0A02_0000
            ]
        );
    }
}
