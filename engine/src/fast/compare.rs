//! Comparison that skips what two strings share, and stops at the first difference.

use std::cmp::Ordering;

use super::cache::{Cache, Segment, Segments};
use super::lockstep;
use super::primaries::Primaries;
use crate::format::settings::Alternate;
use crate::format::weights::{self, AfterVariable, LowerLevel};
use crate::format::window::PlacedPrimary;
use crate::host::{CancelCheck, Grow};
use crate::text::utf8;

#[inline]
pub(crate) fn compare(cache: &Cache, a: &[u8], b: &[u8]) -> Ordering {
    let shared = utf8::common_prefix(a, b);
    if shared < a.len() && shared < b.len() {
        // Most comparisons end here, with two known letters that stand alone.
        let at = utf8::floor(a, shared);
        let ((x, x_end), (y, y_end)) = (cache.known_char_at(a, at), cache.known_char_at(b, at));
        if let Some(order) = x.primaries().decide(y.primaries())
            && cache.back_up(a, at, x.bonds_before() | y.bonds_before()) == at
            && cache.ends_segment(x, a, x_end)
            && cache.ends_segment(y, b, y_end)
        {
            return order;
        }
    } else if a.len() == b.len() {
        return Ordering::Equal;
    }
    compare_from(cache, a, b, shared)
}

#[inline(never)]
fn compare_from(cache: &Cache, a: &[u8], b: &[u8], shared: usize) -> Ordering {
    let start = cache.last_shared_boundary(a, b, shared);
    lockstep::compare(cache, a, b, start).unwrap_or_else(|| compare_segments(cache, a, b, start))
}

#[inline(never)]
fn compare_segments(cache: &Cache, a: &[u8], b: &[u8], start: usize) -> Ordering {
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
        if let Some(order) = left.decide(right) {
            return order;
        }
        // An entry may hold several primaries, so one can be the start of the other.
        let len = left.len.min(right.len);
        x = left.after(len).or_else(|| a.next());
        y = right.after(len).or_else(|| b.next());
    }
}

/// Orders two strings whose primaries are equal. That is rare, so this starts from their beginning.
#[inline(never)]
fn compare_lower_levels(cache: &Cache, a: &[u8], b: &[u8]) -> Ordering {
    let settings = cache.reference.settings();
    for &level in &cache.reference.weigher.levels {
        let [x, y] = [a, b].map(|text| LevelWeights::new(cache, text, level));
        let order = match level {
            LowerLevel::Secondary if settings.backwards => compare_backwards(x, y),
            LowerLevel::Quaternary if settings.alternate == Alternate::ShiftTrimmed => {
                compare_trimmed(x, y)
            }
            _ => x.cmp(y),
        };
        if order.is_ne() {
            return order;
        }
    }
    cache.reference.compare_identical(a, b)
}

/// Compares field by field, each from its end.
fn compare_backwards(mut a: LevelWeights<'_>, mut b: LevelWeights<'_>) -> Ordering {
    let read = |weights: &mut LevelWeights<'_>| {
        let mut field = Vec::new();
        for weight in weights {
            if weight == END_OF_FIELD {
                return (field, true);
            }
            field.push_checked(weight as u16);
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
    level: LowerLevel,
    after_variable: AfterVariable,
    /// What is left of the present segment: some common weights, or others, last first.
    plain_count: usize,
    pending: Vec<u64>,
    cancel: CancelCheck,
}

impl<'a> LevelWeights<'a> {
    fn new(cache: &'a Cache, text: &'a [u8], level: LowerLevel) -> Self {
        Self {
            cache,
            segments: Segments::new(cache, text, 0),
            level,
            after_variable: AfterVariable::default(),
            plain_count: 0,
            pending: Vec::new(),
            cancel: CancelCheck::default(),
        }
    }

    fn read_recipe(&mut self, segment: Segment<'_>) {
        let has_fields =
            self.level == LowerLevel::Secondary && self.cache.reference.settings().backwards;
        self.cache.each_weights(segment, |weights| {
            if has_fields && weights.primary == PlacedPrimary::MERGE_SEPARATOR {
                self.pending.push_checked(END_OF_FIELD);
                self.after_variable.admits(weights);
            } else if self.after_variable.admits(weights) && weights.at(self.level) != 0 {
                self.pending.push_checked(weights.at(self.level));
            }
        });
        self.pending.reverse();
    }
}

impl Iterator for LevelWeights<'_> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        loop {
            if self.plain_count > 0 {
                self.plain_count -= 1;
                return Some(self.cache.reference.weigher.common.at(self.level));
            }
            if let Some(weight) = self.pending.pop() {
                self.cancel.step();
                return Some(weight);
            }
            let segment = self.segments.next()?;
            self.plain_count = segment.entry.plain_count();
            self.after_variable.0 = segment.entry.after_variable(self.after_variable.0);
            if segment.entry.recipe() != 0 {
                self.read_recipe(segment);
            }
        }
    }
}
