//! Squeezing key bytes into one number that keeps their order: arithmetic coding.
//!
//! Each byte narrows a range of numbers to its share. A letter of the expected script has a large
//! share, so it takes four or five bits in place of eight. The shares only affect speed.

use super::cache::Cache;
use crate::format::element::Primary;
use crate::format::window::{PackedPrimaries, PlacedPrimary};
use crate::format::{code, group};
use crate::table::matcher::Matcher;
use crate::tailor::Root;
use crate::text::utf8;

/// How common each of a to z is in the languages that use them, in thousandths.
const LATIN: [u32; 26] = [
    90, 17, 35, 32, 105, 13, 20, 20, 80, 7, 14, 45, 28, 68, 65, 26, 5, 66, 65, 58, 36, 13, 11, 5,
    16, 15,
];
/// The same for a letter that a tailoring adds, the letters of another script together, a space,
/// and a digit or common punctuation mark.
const ADDED_LETTER: u32 = 8;
const SCRIPT: u32 = 950;
const SPACE: u32 = 60;
const SIGN: u32 = 8;
/// The same, for all other bytes together.
const OTHERS: u32 = 64;

/// The most bytes that are squeezed into one number.
pub(super) const MOST_WANTED: usize = 13;

/// A byte's part of a range, in 2⁶⁴ths.
#[derive(Debug, Clone, Copy, Default)]
struct Share {
    start: u64,
    width: u64,
    /// Where in the model the next byte's shares start.
    next: usize,
}

/// The shares of the bytes, and then equal shares for a byte that follows an unexpected one: that is
/// most likely the rest of a long code.
#[derive(Debug)]
pub(crate) struct Model {
    shares: Box<[Share; 512]>,
    wanted: usize,
}

impl Model {
    /// For text in the script of `letter`.
    pub(super) fn new(cache: &Cache, letter: char) -> Self {
        let mut weights = [0; 256];
        let mut expect = |primary: PlacedPrimary, weight: u32| {
            let slot = &mut weights[(primary.bytes() >> 24) as usize];
            if PackedPrimaries::from(primary).len == 1 && *slot == 0 {
                *slot = weight;
            }
        };
        let primary = |c: char| {
            cache
                .char_at(c.encode_utf8(&mut [0; 4]).as_bytes(), 0)
                .0
                .primaries()
                .joined
        };
        let group = group_of(cache, letter);
        if group == group::LATIN {
            ('a'..='z')
                .zip(LATIN)
                .for_each(|(c, weight)| expect(primary(c), weight));
            ('à'..='ž')
                .map(primary)
                .for_each(|letter| expect(letter, ADDED_LETTER));
        } else {
            let short = Root::built_in()
                .primaries_of(group)
                .filter(|primary| code::len(primary.code) == 1);
            let short: Vec<Primary> = short.take(256).collect();
            for &letter in &short {
                expect(
                    cache.reference.weigher.place(letter),
                    SCRIPT / short.len() as u32,
                );
            }
        }
        expect(primary(' '), SPACE);
        "0123456789-_./"
            .chars()
            .for_each(|c| expect(primary(c), SIGN));
        Self::of_weights(weights)
    }

    fn of_weights(weights: [u32; 256]) -> Self {
        let expects_letters = weights.iter().sum::<u32>() > SCRIPT / 2;
        // With no letter expected, as among ideographs, all bytes are alike.
        let scaled = weights.map(|weight| {
            if expects_letters {
                u64::from(weight) * 256 + u64::from(OTHERS)
            } else {
                1
            }
        });
        let unit = u64::MAX / scaled.iter().sum::<u64>();
        let (mut shares, mut start) = (Box::new([Share::default(); 512]), 0);
        for (byte, share) in (0..).zip(scaled) {
            let (width, next) = (share * unit, if weights[byte] == 0 { 256 } else { 0 });
            shares[byte] = Share { start, width, next };
            shares[256 + byte] = Share {
                start: (byte as u64) << 56,
                width: 1 << 56,
                next: 0,
            };
            start += width;
        }
        Self {
            shares,
            wanted: if expects_letters { MOST_WANTED } else { 8 },
        }
    }

    /// About as many bytes as fit.
    #[inline(always)]
    pub(super) fn wanted(&self) -> usize {
        self.wanted
    }

    /// A number of so many `bits`. Zeros at the end of `bytes` add nothing to it.
    #[inline(always)]
    pub(super) fn squeeze(&self, bytes: &[u8], bits: u32) -> u64 {
        let (mut low, mut width, mut next) = (0, 1_u64 << bits, 0);
        for &byte in bytes {
            let share = self.shares[(next + usize::from(byte)) % 512];
            let part = |share: u64| ((u128::from(width) * u128::from(share)) >> 64) as u64;
            (low, width, next) = (low + part(share.start), part(share.width), share.next);
        }
        low
    }
}

/// The reordering group of a character's first primary.
fn group_of(cache: &Cache, c: char) -> u8 {
    let chars = cache
        .reference
        .decompose(c.encode_utf8(&mut [0; 4]).as_bytes());
    let mut elements =
        Matcher::new(cache.reference.tables(), &chars).flat_map(|(elements, _)| elements);
    elements
        .next()
        .map_or(group::LATIN, |element| element.primary.group)
}

/// The first letter of `text`, near its start, and its window; or `a` and 0.
pub(super) fn first_letter(cache: &Cache, text: &[u8]) -> (char, u8) {
    let mut letters = utf8::chars(text)
        .take(64)
        .map(|(c, bytes)| (c, cache.char_at(bytes, 0).0.window()));
    letters.find(|&(_, window)| window != 0).unwrap_or(('a', 0))
}
