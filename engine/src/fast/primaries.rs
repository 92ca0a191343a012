//! Reading only the first level of a text.

use super::cache::{Cache, Segment, Segments};
use crate::format::window::{PackedPrimaries, PlacedPrimary};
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

/// Visits the primaries of a segment one by one.
#[inline]
pub(crate) fn each_primary(
    cache: &Cache,
    segment: Segment<'_>,
    mut visit: impl FnMut(PlacedPrimary),
) {
    let (entry, mut cancel) = (segment.entry, CancelCheck::default());
    let mut visit = |primary: PlacedPrimary| {
        cancel.step();
        if !primary.is_none() {
            visit(primary);
        }
    };
    if entry.is_complex() {
        return cache.each_weights(segment, |weights| visit(weights.primary));
    }
    let mut count = entry.plain_count();
    if entry.recipe() != 0 {
        cache.each_weights(segment, |weights| {
            count += usize::from(!weights.primary.is_none())
        });
    }
    let PackedPrimaries { joined, len } = entry.primaries();
    if count <= 1 {
        visit(joined);
    } else if count == len {
        for byte in &joined.bytes().to_be_bytes()[..len] {
            visit(PlacedPrimary::new(joined.window(), u32::from(*byte) << 24));
        }
    } else {
        // The entry does not say where one primary ends and the next begins.
        cache
            .reference
            .each_weights(segment.text(), |weights| visit(weights.primary));
    }
}
