//! Abbreviated keys: 64 bits that settle most comparisons of one sort.
//!
//! They are never stored, so they need not be the start of the sort key. Each value is described
//! relative to the first value of the sort: which side of it the value falls on, how many bytes of
//! the first level they share, and the bytes that follow. A prefix that all values share then
//! costs nothing.

use super::cache::{Cache, Segments};
use super::primaries::Primaries;
use crate::format::key::KeyBytes;
use crate::format::window::HOME_WINDOW;
use crate::text::utf8;

/// The most shared bytes that are counted.
const MAX_SHARED: usize = 255;
/// How much of the first value is kept.
const MAX_TEXT: usize = 1024;

/// The first value of a sort.
#[derive(Debug)]
pub(crate) struct Pivot {
    text: Vec<u8>,
    /// The start of its first level, followed by zeros.
    key: [u8; MAX_SHARED + 17],
    /// By safe boundary in `text`: how many bytes of `key` come before it, and their last window.
    boundaries: Vec<(u8, u8)>,
}

impl Pivot {
    /// For code point order.
    pub(crate) fn of_bytes(text: &[u8]) -> Self {
        let text = text[..text.len().min(MAX_SHARED)].to_vec();
        let mut key = [0; _];
        key[..text.len()].copy_from_slice(&text);
        Self {
            text,
            key,
            boundaries: Vec::new(),
        }
    }

    pub(crate) fn new(cache: &Cache, text: &[u8]) -> Self {
        let mut pivot = Self {
            text: Vec::new(),
            key: [0; _],
            boundaries: vec![(0, HOME_WINDOW)],
        };
        let (mut len, mut window) = (0, HOME_WINDOW);
        // Any bytes serve as the pivot, so it can stop wherever that is easy.
        for segment in Segments::new(cache, text, 0) {
            if segment.end > MAX_TEXT {
                break;
            }
            for entry in Primaries::new(cache, segment.text(), 0) {
                let KeyBytes {
                    word: bytes,
                    len: more,
                } = entry.spell(&mut window);
                if len + more > MAX_SHARED {
                    return pivot;
                }
                pivot.key[len..len + 8].copy_from_slice(&bytes.to_be_bytes());
                len += more;
            }
            pivot.text.extend(segment.text());
            pivot
                .boundaries
                .resize(segment.end + 1, (len as u8, window));
        }
        pivot
    }

    #[inline]
    pub(crate) fn abbreviate(&self, cache: &Cache, text: &[u8]) -> u64 {
        let start =
            cache.last_shared_boundary(text, &self.text, utf8::common_prefix(text, &self.text));
        let (shared, mut window) = self.boundaries[start];
        let mut shared = usize::from(shared);

        // The next bytes of the first level, left-aligned, and how many there are.
        let (mut next, mut len) = (0u128, 0);
        let mut primaries = Primaries::new(cache, text, start);
        loop {
            while len < 8
                && let Some(entry) = primaries.next()
            {
                let KeyBytes {
                    word: bytes,
                    len: more,
                } = entry.spell(&mut window);
                next |= u128::from(bytes) << (64 - 8 * len);
                len += more;
            }
            let word = (next >> 64) as u64;
            let same = ((word ^ self.word_at(shared)).leading_zeros() as usize / 8)
                .min(len)
                .min(MAX_SHARED - shared);
            if same == 0 {
                return self.describe(shared, word);
            }
            (next, len, shared) = (next << (8 * same), len - same, shared + same);
        }
    }

    #[inline]
    pub(crate) fn abbreviate_bytes(&self, text: &[u8]) -> u64 {
        let shared = utf8::common_prefix(text, &self.text).min(MAX_SHARED);
        let mut next = [0; 8];
        next.iter_mut()
            .zip(&text[shared..])
            .for_each(|(to, from)| *to = *from);
        self.describe(shared, u64::from_be_bytes(next))
    }

    #[inline]
    fn word_at(&self, at: usize) -> u64 {
        self.key[at..]
            .first_chunk()
            .copied()
            .map_or(0, u64::from_be_bytes)
    }

    /// Packs the side, the count of `shared` bytes, and as much of the `next` bytes as fits.
    /// Values that share nothing are the most common, and spend only two bits on saying so.
    #[inline]
    fn describe(&self, shared: usize, next: u64) -> u64 {
        let above = next >> 56 > self.word_at(shared) >> 56;
        match (shared as u64, above) {
            (0, false) => next >> 2,
            (0, true) => 3 << 62 | next >> 2,
            (shared, false) => 1 << 62 | shared << 54 | next >> 10,
            (shared, true) => 2 << 62 | (MAX_SHARED as u64 - shared) << 54 | next >> 10,
        }
    }
}
