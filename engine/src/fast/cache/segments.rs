//! Cutting text into segments.

use super::{Cache, Entry};
use crate::host::{self, CancelCheck};

/// How many bytes are read between two chances to cancel.
const STRIDE: usize = 16 * 1024;

/// A piece of text between two safe boundaries.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Segment<'a> {
    pub entry: Entry,
    whole: &'a [u8],
    start: usize,
    /// Where it ends in the whole text.
    pub end: usize,
}

impl<'a> Segment<'a> {
    pub(crate) fn text(self) -> &'a [u8] {
        &self.whole[self.start..self.end]
    }
}

/// The segments of a text, read with one character of look-ahead.
#[derive(Debug, Clone)]
pub(crate) struct Segments<'a> {
    cache: &'a Cache,
    text: &'a [u8],
    /// The next character: where it starts, its entry, and where it ends.
    start: usize,
    ahead: Entry,
    end: usize,
    /// The end of the text, or of the present stride.
    pause: usize,
}

impl<'a> Segments<'a> {
    /// The segments from the safe boundary `start` on.
    #[inline(always)]
    pub(crate) fn new(cache: &'a Cache, text: &'a [u8], start: usize) -> Self {
        let (ahead, end) = cache.char_at(text, start);
        Self {
            cache,
            text,
            start,
            ahead,
            end,
            pause: text.len().min(start + STRIDE),
        }
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = Segment<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Segment<'a>> {
        let (start, mut entry) = (self.start, self.ahead);
        if start >= self.pause {
            if start >= self.text.len() {
                return None;
            }
            host::check_interrupts();
            self.pause = self.text.len().min(start + STRIDE);
        }
        self.start = self.end;
        (self.ahead, self.end) = self.cache.char_at(self.text, self.start);
        if entry.joins(self.ahead) {
            (entry, self.start) = join(self.cache, self.text, start, self.ahead, self.end);
            (self.ahead, self.end) = self.cache.char_at(self.text, self.start);
        }
        Some(Segment {
            entry,
            whole: self.text,
            start,
            end: self.start,
        })
    }
}

/// The one segment that starts at `start`.
#[inline]
pub(super) fn at<'a>(cache: &Cache, text: &'a [u8], start: usize) -> Segment<'a> {
    let (mut entry, mut end) = cache.char_at(text, start);
    let (next, after) = cache.char_at(text, end);
    if entry.joins(next) {
        (entry, end) = join(cache, text, start, next, after);
    }
    Segment {
        entry,
        whole: text,
        start,
        end,
    }
}

/// The entry and the end of the segment that runs from `start` to at least `end`, where its
/// character `last` ends.
#[inline(never)]
fn join(
    cache: &Cache,
    text: &[u8],
    start: usize,
    mut last: Entry,
    mut end: usize,
) -> (Entry, usize) {
    let mut cancel = CancelCheck::default();
    loop {
        let (next, after) = cache.char_at(text, end);
        if !last.joins(next) {
            return (cache.joined(&text[start..end]), end);
        }
        cancel.step();
        (last, end) = (next, after);
    }
}
