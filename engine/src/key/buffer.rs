//! A reusable byte buffer that can count instead of grow.

use crate::host::{self, Grow};

/// A buffer that has grown past this is freed after use.
const KEPT: usize = 16 * 1024;
/// A buffer that may count starts to do so at this size.
const COUNT_FROM: usize = 16 * 1024 * 1024;
/// The most that is zeroed between two chances to cancel.
const STEP: usize = 1024 * 1024;

/// Space for writes of eight bytes at any offset below 512.
pub(crate) type Room = [u8; 512 + 8];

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

    /// The free bytes after the content. The caller adds to `len` what it writes there.
    #[inline(always)]
    pub(crate) fn room(&mut self) -> &mut Room {
        self.free()
    }

    /// Appends the first `len` bytes of `word`.
    #[inline(always)]
    pub(crate) fn put(&mut self, word: [u8; 8], len: usize) {
        *self.free() = word;
        self.len += len;
    }

    #[inline(always)]
    fn free<const N: usize>(&mut self) -> &mut [u8; N] {
        if self.bytes.len() - self.len < N {
            self.grow();
        }
        &mut self.bytes[self.len..][..N].as_chunks_mut().0[0]
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) {
        self.put(u64::from(byte).to_le_bytes(), 1);
    }

    /// Appends the content of `other`, and takes over its count.
    #[inline]
    pub(crate) fn append(&mut self, other: &Self) {
        // A buffer's size is a multiple of eight, so whole words cover its content.
        for (at, word) in (0..other.len).step_by(8).zip(other.bytes.as_chunks().0) {
            self.put(*word, (other.len - at).min(8));
        }
        self.dropped += other.dropped;
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        if self.len >= STEP {
            host::check_interrupts();
        }
        if self.may_count && self.len >= COUNT_FROM {
            self.dropped += std::mem::take(&mut self.len);
        } else {
            let more = self.bytes.len().clamp(2 * size_of::<Room>(), STEP);
            self.bytes.make_room(more);
            self.bytes.resize(self.bytes.len() + more, 0);
        }
    }
}
