//! A reusable byte buffer that can count instead of grow.

use crate::host::{self, Grow};

/// A buffer that has grown past this is freed after use.
const KEPT: usize = 16 * 1024;
/// A buffer that may count starts to do so at this size.
const COUNT_FROM: usize = 16 * 1024 * 1024;
/// The most that is zeroed between two chances to cancel.
const STEP: usize = 1024 * 1024;

#[derive(Debug, Default)]
pub(crate) struct Buffer {
    /// Initialized beyond `len`, so that a short write can store a whole word.
    bytes: Vec<u8>,
    pub len: usize,
    /// Whether to drop a very long content and just count it. That finds a key too long without
    /// first asking for a gigabyte.
    may_count: bool,
    dropped: usize,
}

impl Buffer {
    #[inline]
    pub(crate) fn reset(&mut self, may_count: bool) {
        (self.len, self.dropped, self.may_count) = (0, 0, may_count);
    }

    /// Frees the memory of an unusually long content, and says whether it did.
    #[inline]
    pub(crate) fn release(&mut self) -> bool {
        let large = self.bytes.len() > KEPT;
        if large {
            *self = Self::default();
        }
        large
    }

    #[inline]
    pub(crate) fn content(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// How many bytes were counted and are not in the content.
    #[inline]
    pub(crate) fn dropped(&self) -> usize {
        self.dropped
    }

    /// Appends the first `len` bytes of `word`.
    #[inline(always)]
    pub(crate) fn put(&mut self, word: [u8; 8], len: usize) {
        self.len = self.put_at(self.len, word, len);
    }

    /// As [`Self::put`], for a loop that keeps the length in a register. Returns the new length.
    #[inline(always)]
    pub(crate) fn put_at(&mut self, at: usize, word: [u8; 8], len: usize) -> usize {
        match self.bytes.get_mut(at..at.wrapping_add(8)) {
            Some(room) => {
                room.copy_from_slice(&word);
                at + len
            }
            None => self.grow_and_put(at, word) + len,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) {
        self.put(u64::from(byte).to_le_bytes(), 1);
    }

    /// Appends the content of `other`, and takes over its count.
    #[inline]
    pub(crate) fn append(&mut self, other: &Self) {
        // A buffer always has a whole word after the start of its last write, but maybe no more.
        let mut at = 0;
        while at < other.len {
            let len = (other.len - at).min(8);
            let word = other.bytes[at..]
                .first_chunk()
                .copied()
                .unwrap_or_else(|| padded(&other.bytes[at..]));
            self.put(word, len);
            at += len;
        }
        self.dropped += other.dropped;
    }

    #[cold]
    #[inline(never)]
    fn grow_and_put(&mut self, mut at: usize, word: [u8; 8]) -> usize {
        if at >= STEP {
            host::check_interrupts();
        }
        if self.may_count && at >= COUNT_FROM {
            self.dropped += at;
            at = 0;
        } else {
            let more = self.bytes.len().clamp(256, STEP);
            self.bytes.make_room(more);
            self.bytes.resize(self.bytes.len() + more, 0);
        }
        self.bytes[at..at + 8].copy_from_slice(&word);
        at
    }
}

#[cold]
fn padded(bytes: &[u8]) -> [u8; 8] {
    std::array::from_fn(|i| bytes.get(i).copied().unwrap_or(0))
}
