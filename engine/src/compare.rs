//! Comparison that skips what two strings share, and stops at the first difference.

use std::cmp::Ordering;

use crate::cache::{Cache, Entry, Segment, Segments};
use crate::host::{Grow, Pacer};
use crate::weights::{self, AfterVariable, Level};
use crate::{Alternate, code, utf8};

#[inline]
pub(crate) fn compare(cache: &Cache, a: &[u8], b: &[u8]) -> Ordering {
    let shared = utf8::common_prefix(a, b);
    if shared < a.len() && shared < b.len() {
        // Most comparisons end here, with two known letters that stand alone.
        let at = utf8::floor(a, shared);
        let ((x, x_end), (y, y_end)) = (cache.known_char_at(a, at), cache.known_char_at(b, at));
        let stands_alone = |entry: Entry, text: &[u8], end: usize| {
            end >= text.len() || !entry.joins(cache.known_char_at(text, end).0)
        };
        if let Some(order) = decide(x, y)
            && cache.back_up(a, at, x.takes() | y.takes()) == at
            && (x.leaves() | y.leaves() == 0
                || stands_alone(x, a, x_end) && stands_alone(y, b, y_end))
        {
            return order;
        }
    } else if a.len() == b.len() {
        return Ordering::Equal;
    }
    compare_from(cache, a, b, shared)
}

/// The order of two entries, if their primaries differ before either runs out.
#[inline(always)]
fn decide(x: Entry, y: Entry) -> Option<Ordering> {
    let len = x.len().min(y.len());
    // A complex entry has no primary here, and an ignorable one has no bytes.
    let differ =
        x.primary() != 0 && y.primary() != 0 && (x.primary() ^ y.primary()) >> (32 - 8 * len) != 0;
    differ.then(|| x.primary().cmp(&y.primary()))
}

#[inline(never)]
fn compare_from(cache: &Cache, a: &[u8], b: &[u8], shared: usize) -> Ordering {
    let start = cache.last_shared_boundary(a, b, shared);
    compare_primaries(
        Primaries::new(cache, a, start),
        Primaries::new(cache, b, start),
    )
    .then_with(|| compare_lower_levels(cache, a, b))
}

#[inline(always)]
fn compare_primaries(mut a: Primaries<'_>, mut b: Primaries<'_>) -> Ordering {
    let (mut x, mut y) = (a.next(), b.next());
    loop {
        let (Some(left), Some(right)) = (x, y) else {
            return x.is_some().cmp(&y.is_some());
        };
        if let Some(order) = decide(left, right) {
            return order;
        }
        // An entry may hold several primaries, so one can be the start of the other.
        let len = left.len().min(right.len());
        x = after_bytes(left, len).or_else(|| a.next());
        y = after_bytes(right, len).or_else(|| b.next());
    }
}

/// What is left of an entry's primaries after `len` bytes.
#[inline(always)]
fn after_bytes(entry: Entry, len: usize) -> Option<Entry> {
    (entry.len() > len).then(|| {
        let bytes = (entry.primary() as u32) << (8 * len);
        Entry::simple(
            entry.primary() >> 32 << 32 | u64::from(bytes),
            entry.len() - len,
            0,
        )
    })
}

/// The primaries of a text, as entries that have from one to four bytes.
pub(crate) struct Primaries<'a> {
    cache: &'a Cache,
    segments: Segments<'a>,
    /// What is left of a complex segment, last first.
    pending: Vec<Entry>,
    pacer: Pacer,
}

impl<'a> Primaries<'a> {
    #[inline(always)]
    pub(crate) fn new(cache: &'a Cache, text: &'a [u8], start: usize) -> Self {
        Self {
            cache,
            segments: Segments::new(cache, text, start),
            pending: Vec::new(),
            pacer: Pacer::default(),
        }
    }
}

impl Iterator for Primaries<'_> {
    type Item = Entry;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry> {
        loop {
            if let Some(entry) = self.pending.pop() {
                self.pacer.step();
                return Some(entry);
            }
            let segment = self.segments.next()?;
            if segment.entry.primary() != 0 {
                return Some(segment.entry);
            }
            if segment.entry.is_complex() {
                self.pending = expand(self.cache, segment, std::mem::take(&mut self.pending));
            }
        }
    }
}

#[inline(never)]
fn expand(cache: &Cache, segment: Segment<'_>, mut pending: Vec<Entry>) -> Vec<Entry> {
    cache.each_weights(segment, |weights| {
        if weights.primary != 0 {
            pending.add(Entry::simple(
                weights.primary,
                code::len(weights.primary as u32),
                0,
            ));
        }
    });
    pending.reverse();
    pending
}

/// Orders two strings whose primaries are equal. That is rare, so this starts from their beginning.
#[inline(never)]
fn compare_lower_levels(cache: &Cache, a: &[u8], b: &[u8]) -> Ordering {
    let settings = cache.plain.settings();
    for &level in &cache.plain.weigher.levels {
        let [x, y] = [a, b].map(|text| LevelWeights::new(cache, text, level));
        let order = match level {
            Level::Secondary if settings.backwards => compare_backwards(x, y),
            Level::Quaternary if settings.alternate == Alternate::ShiftTrimmed => {
                compare_trimmed(x, y)
            }
            _ => x.cmp(y),
        };
        if order.is_ne() {
            return order;
        }
    }
    cache.plain.compare_identical(a, b)
}

/// Compares field by field, each from its end.
fn compare_backwards(mut a: LevelWeights<'_>, mut b: LevelWeights<'_>) -> Ordering {
    let read = |weights: &mut LevelWeights<'_>| {
        let mut field = Vec::new();
        for weight in weights {
            if weight == END_OF_FIELD {
                return (field, true);
            }
            field.add(weight as u16);
        }
        (field, false)
    };
    loop {
        let ((x, more), (y, _)) = (read(&mut a), read(&mut b));
        let order = x.iter().rev().cmp(y.iter().rev());
        if order.is_ne() || !more {
            return order;
        }
    }
}

/// Compares as if the high weights at the end of each string were not there.
fn compare_trimmed(mut a: LevelWeights<'_>, mut b: LevelWeights<'_>) -> Ordering {
    loop {
        let (x, y) = (a.next(), b.next());
        if x.is_none() || x != y {
            let trimmed = |weight: Option<u64>, mut rest: LevelWeights<'_>| {
                weight.filter(|&weight| {
                    weight != weights::HIGH || rest.any(|later| later != weights::HIGH)
                })
            };
            return trimmed(x, a).cmp(&trimmed(y, b));
        }
    }
}

/// Stands for U+FFFE among backwards secondaries. No real weight is as low.
const END_OF_FIELD: u64 = 1;

/// The weights of a text at one lower level.
struct LevelWeights<'a> {
    cache: &'a Cache,
    segments: Segments<'a>,
    level: Level,
    after_variable: AfterVariable,
    /// What is left of the present segment: some common weights, or others, last first.
    commons: usize,
    pending: Vec<u64>,
    pacer: Pacer,
}

impl<'a> LevelWeights<'a> {
    fn new(cache: &'a Cache, text: &'a [u8], level: Level) -> Self {
        Self {
            cache,
            segments: Segments::new(cache, text, 0),
            level,
            after_variable: AfterVariable::default(),
            commons: 0,
            pending: Vec::new(),
            pacer: Pacer::default(),
        }
    }

    fn read_recipe(&mut self, segment: Segment<'_>) {
        let has_fields = self.level == Level::Secondary && self.cache.plain.settings().backwards;
        self.cache.each_weights(segment, |weights| {
            if has_fields && weights.primary == weights::MERGE_SEPARATOR {
                self.pending.add(END_OF_FIELD);
                self.after_variable.admits(weights);
            } else if self.after_variable.admits(weights) && weights.at(self.level) != 0 {
                self.pending.add(weights.at(self.level));
            }
        });
        self.pending.reverse();
    }
}

impl Iterator for LevelWeights<'_> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        loop {
            if self.commons > 0 {
                self.commons -= 1;
                return Some(self.cache.plain.weigher.common.at(self.level));
            }
            if let Some(weight) = self.pending.pop() {
                self.pacer.step();
                return Some(weight);
            }
            let segment = self.segments.next()?;
            self.commons = segment.entry.commons();
            self.after_variable.0 = segment.entry.after_variable(self.after_variable.0);
            if segment.entry.recipe() != 0 {
                self.read_recipe(segment);
            }
        }
    }
}
