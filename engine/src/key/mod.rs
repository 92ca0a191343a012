//! Sort keys. `docs/key-format.md` specifies the bytes, and says why they sort rightly.

mod buffer;
mod estimate;
mod level;
mod stretch;

use std::cmp::Ordering;

use buffer::Buffer;
pub(crate) use estimate::least_len;
use level::LevelWriter;

use crate::cache::{Cache, Segment};
use crate::element::{self, Case};
use crate::host::Pacer;
use crate::weights::{AfterVariable, Level, Weigher};
use crate::{Alternate, code, group, limits, utf8};

/// A link ends a level, and names the next level with an uncommon weight: four levels whose first
/// such weight is low, no level, and four whose first is high.
const LINKS: u8 = 9;
/// Among primaries, the links come first, then the codes of window 0.
pub(crate) const FIRST_SHARED: u8 = 1 + LINKS;
/// Switches to the window that the next byte names, two or more below the present one.
const WINDOW_BELOW: u8 = FIRST_OWN - 2;
const PREVIOUS_WINDOW: u8 = FIRST_OWN - 1;
/// The codes of the present window.
pub(crate) const FIRST_OWN: u8 = NEXT_WINDOW - group::first_bytes(group::LATIN);
const NEXT_WINDOW: u8 = 0xFE;
const WINDOW_ABOVE: u8 = 0xFF;
/// Every key starts in the window of the first script.
pub(crate) const HOME_WINDOW: u8 = 1;
/// Above anything that can follow a primary.
pub(crate) const CEILING: [u8; 2] = [WINDOW_ABOVE, 0xFF];

const _: () = {
    let (mut end, mut shared) = (FIRST_SHARED, group::MERGE_SEPARATOR);
    while shared <= group::DIGIT {
        end += group::first_bytes(shared);
        shared += 1;
    }
    assert!(end == WINDOW_BELOW, "the special groups must fill window 0");
};

/// Whether a code of the window `target` needs a switch from `window`.
#[inline(always)]
fn leaves_window(target: u8, window: u8) -> bool {
    // One test for window 0 and the present one, so that a space between words is no surprise.
    target.min(target ^ window) != 0
}

/// The key bytes of a primary of `len` bytes, left-aligned, and how many there are, with the
/// switch of `window` that it may need.
#[inline(always)]
pub(crate) fn spell_primary(window: &mut u8, primary: u64, len: usize) -> (u64, usize) {
    let target = (primary >> 32) as u8;
    let bytes = primary << 32;
    if !leaves_window(target, *window) {
        return (bytes, len);
    }
    let escape = |first: u8| {
        (
            u64::from(first) << 56 | u64::from(target) << 48 | bytes >> 16,
            len + 2,
        )
    };
    let step = |first: u8| (u64::from(first) << 56 | bytes >> 8, len + 1);
    match i16::from(target) - i16::from(std::mem::replace(window, target)) {
        1 => step(NEXT_WINDOW),
        -1 => step(PREVIOUS_WINDOW),
        2.. => escape(WINDOW_ABOVE),
        _ => escape(WINDOW_BELOW),
    }
}

/// How much of a key to write.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Whole,
    FirstLevel,
}

/// Writes keys, into buffers that it keeps from one key to the next.
#[derive(Debug)]
pub(crate) struct KeyWriter {
    pub out: Buffer,
    levels: Vec<LevelWriter>,
    marked: stretch::Marked,
}

/// Where the writer is in a text.
#[derive(Clone, Copy)]
struct Progress {
    window: u8,
    /// How many elements so far had common weights at every lower level.
    plain: usize,
    after_variable: AfterVariable,
}

impl KeyWriter {
    pub(crate) fn new(weigher: &Weigher) -> Self {
        let likely = weigher.letter(element::ACUTE, element::CAPITAL, Case::Upper);
        let writer = |&level: &Level| {
            let backwards = level == Level::Secondary && weigher.settings.backwards;
            LevelWriter::new(level, weigher.common.at(level), likely.at(level), backwards)
        };
        Self {
            out: Buffer::default(),
            levels: weigher.levels.iter().map(writer).collect(),
            marked: [0; _],
        }
    }

    /// Frees the memory of an unusually long key.
    #[inline]
    pub(crate) fn release(&mut self) {
        // A level is never longer than the key that it went into.
        if self.out.release() {
            self.levels
                .iter_mut()
                .for_each(|level| _ = level.out.release());
        }
    }

    /// Writes the key of `text` to `out`. With `may_count`, a very long key is only counted, and
    /// only until it is known to be too long.
    #[inline]
    pub(crate) fn write(&mut self, cache: &Cache, text: &[u8], part: Part, may_count: bool) {
        self.levels
            .iter_mut()
            .for_each(|level| level.reset(may_count));
        let plain = self.write_primaries(cache, text, may_count);
        if part == Part::FirstLevel {
            return;
        }
        if !self.levels.is_empty() {
            self.append_levels(cache.plain.settings().alternate, plain);
        }
        if let Some(level) = cache.plain.identical_level(text) {
            self.append_identical(level);
        }
    }

    /// Writes the key of code point order: the UTF-8 itself, with each byte one higher.
    pub(crate) fn write_code_points(&mut self, text: &[u8], may_count: bool) {
        self.out.reset(may_count);
        for chunk in text.chunks(8) {
            let word =
                std::array::from_fn(|i| chunk.get(i).map_or(0, |byte| byte.saturating_add(1)));
            self.out.put(word, chunk.len());
        }
    }

    /// Writes the outline of `text` to `out`: the codes of its primaries, without their windows.
    #[inline]
    pub(crate) fn write_outline(&mut self, cache: &Cache, text: &[u8]) {
        self.out.reset(false);
        let (mut at, mut pacer) = (0, Pacer::default());
        while at < text.len() {
            let done =
                stretch::copy::<false>(cache, text, at, &mut 0, self.out.room(), &mut self.marked);
            self.out.len += done.len;
            pacer.steps(1 + done.end - at);
            at = if done.end > at {
                done.end
            } else {
                self.outline_segment(cache, text, at)
            };
        }
    }

    /// Adds the segment at `at` to the outline, and returns its end.
    #[inline(never)]
    fn outline_segment(&mut self, cache: &Cache, text: &[u8], at: usize) -> usize {
        let segment = cache.segment_at(text, at);
        let mut put = |primary: u64| {
            self.out
                .put((primary << 32).to_be_bytes(), code::len(primary as u32))
        };
        if segment.entry.is_complex() {
            cache.each_weights(segment, |weights| put(weights.primary));
        } else {
            put(segment.entry.primary());
        }
        segment.end
    }

    /// Writes the first level to `out`, and the others aside. Returns the count of plain elements.
    #[inline]
    fn write_primaries(&mut self, cache: &Cache, text: &[u8], may_count: bool) -> usize {
        self.out.reset(may_count);
        let mut progress = Progress {
            window: HOME_WINDOW,
            plain: 0,
            after_variable: AfterVariable::default(),
        };
        let (mut at, mut pacer) = (0, Pacer::default());
        loop {
            let done = stretch::copy::<true>(
                cache,
                text,
                at,
                &mut progress.window,
                self.out.room(),
                &mut self.marked,
            );
            self.out.len += done.len;
            if done.marked > 0 {
                self.write_marked(cache, done.marked, progress.plain);
            }
            progress.plain += done.plain;
            if done.end >= text.len() || self.out.dropped() > limits::KEY_BYTES {
                return progress.plain;
            }
            if done.end > at {
                let (last, _) = cache.char_at(text, utf8::floor(text, done.end - 1));
                progress.after_variable.0 = last.after_variable(false);
            }
            pacer.steps(1 + done.end - at);
            (progress, at) = self.write_segment(cache, cache.segment_at(text, done.end), progress);
        }
    }

    /// Writes the lower weights of the first `count` of `marked`, after `plain` plain elements.
    #[inline]
    fn write_marked(&mut self, cache: &Cache, count: usize, plain: usize) {
        let recipes = cache.recipes();
        for level in &mut self.levels {
            for &mark in &self.marked[..count] {
                for weights in recipes.get(mark as usize >> 16) {
                    level.add(plain + (mark & 0xFFFF) as usize, weights);
                }
            }
        }
    }

    /// Writes any segment. Returns the progress after it, and its end.
    #[inline]
    fn write_segment(
        &mut self,
        cache: &Cache,
        segment: Segment<'_>,
        mut progress: Progress,
    ) -> (Progress, usize) {
        let entry = segment.entry;
        if !entry.is_complex() {
            let (bytes, len) = spell_primary(&mut progress.window, entry.primary(), entry.len());
            self.out.put(bytes.to_be_bytes(), len);
        }
        if entry.recipe() == 0 {
            progress.plain += entry.commons();
            progress.after_variable.0 = entry.after_variable(progress.after_variable.0);
        } else {
            progress = self.write_recipe(cache, segment, progress);
        }
        (progress, segment.end)
    }

    #[inline(never)]
    fn write_recipe(
        &mut self,
        cache: &Cache,
        segment: Segment<'_>,
        mut progress: Progress,
    ) -> Progress {
        let mut pacer = Pacer::default();
        cache.each_weights(segment, |weights| {
            pacer.step();
            if segment.entry.is_complex() {
                let len = code::len(weights.primary as u32);
                let (bytes, len) = spell_primary(&mut progress.window, weights.primary, len);
                self.out.put(bytes.to_be_bytes(), len);
            }
            if progress.after_variable.admits(weights) {
                self.levels
                    .iter_mut()
                    .for_each(|level| level.add(progress.plain, weights));
            }
        });
        progress
    }

    #[inline]
    fn append_levels(&mut self, alternate: Alternate, plain: usize) {
        let mut first_link = 1;
        for writer in &mut self.levels {
            writer.end_field(plain);
            // With shifted weights in it, level 4 has no set length, so it says where it ends.
            if writer.level == Level::Quaternary
                && matches!(alternate, Alternate::Shifted | Alternate::ShiftTrimmed)
            {
                let run = if alternate == Alternate::Shifted {
                    writer.take_run(plain)
                } else {
                    0
                };
                writer.write(run, level::END_OF_QUATERNARIES);
            }
            let link = match writer.direction {
                Ordering::Equal => continue,
                Ordering::Less => writer.level as u8,
                Ordering::Greater => LINKS - 1 - writer.level as u8,
            };
            self.out.push(first_link + link);
            self.out.append(&writer.out);
            first_link = level::FIRST_LINK;
        }
        self.out.push(first_link + LINKS / 2);
    }

    #[inline(never)]
    fn append_identical(&mut self, level: impl Iterator<Item = Option<char>>) {
        for c in level {
            let mut bytes = [0; 8];
            match c {
                Some(c) => {
                    let len = c.encode_utf8(&mut bytes).len();
                    self.out.put(bytes.map(|byte| byte + 2), len);
                }
                None => self.out.push(1),
            }
        }
    }
}
