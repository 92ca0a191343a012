//! Reading only the first level of a text.

use super::cache::{Cache, Segment, Segments};
use crate::format::window::PackedPrimaries;
use crate::host::{CancelCheck, Grow};

/// The primaries of a text, from one to four bytes at a time.
pub(crate) struct Primaries<'a> {
    cache: &'a Cache,
    segments: Segments<'a>,
    /// What is left of a complex segment, last first.
    pending: Vec<PackedPrimaries>,
    cancel: CancelCheck,
}

impl<'a> Primaries<'a> {
    #[inline(always)]
    pub(crate) fn new(cache: &'a Cache, text: &'a [u8], start: usize) -> Self {
        Self {
            cache,
            segments: Segments::new(cache, text, start),
            pending: Vec::new(),
            cancel: CancelCheck::default(),
        }
    }
}

impl Iterator for Primaries<'_> {
    type Item = PackedPrimaries;

    #[inline(always)]
    fn next(&mut self) -> Option<PackedPrimaries> {
        loop {
            if let Some(primaries) = self.pending.pop() {
                self.cancel.step();
                return Some(primaries);
            }
            let segment = self.segments.next()?;
            if !segment.entry.primaries().joined.is_none() {
                return Some(segment.entry.primaries());
            }
            if segment.entry.is_complex() {
                self.pending = expand(self.cache, segment, std::mem::take(&mut self.pending));
            }
        }
    }
}

#[inline(never)]
fn expand(
    cache: &Cache,
    segment: Segment<'_>,
    mut pending: Vec<PackedPrimaries>,
) -> Vec<PackedPrimaries> {
    cache.each_weights(segment, |weights| {
        if !weights.primary.is_none() {
            pending.push_checked(weights.primary.into());
        }
    });
    pending.reverse();
    pending
}
