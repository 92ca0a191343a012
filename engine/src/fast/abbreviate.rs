//! Abbreviated keys: 64 bits that settle most comparisons of one sort.
//!
//! They are never stored, so they need not be the start of the sort key. Each value is described
//! relative to the first value of the sort: which side of it the value falls on, how many bytes of
//! the first level they share, and the bytes that follow, [squeezed](super::squeeze). A prefix that
//! all values share then costs nothing.

use std::cell::RefCell;
use std::rc::Rc;

use super::cache::{Cache, Entry, Segments};
use super::primaries::Primaries;
use super::squeeze::{self, Model};
use crate::format::window::{HOME_WINDOW, PackedPrimaries};
use crate::host::CancelCheck;
use crate::text::utf8;

/// The most shared bytes that are counted.
const MAX_SHARED: usize = 255;
/// How much of the first value is kept.
const MAX_TEXT: usize = 1024;

/// A collator's models, each with the window that it expects. Many sorts are too small to pay for
/// making one.
#[derive(Debug, Default)]
pub(crate) struct Models(RefCell<Vec<(u8, Rc<Model>)>>);

impl Models {
    const MOST: usize = 8;

    fn for_text(&self, cache: &Cache, text: &[u8]) -> Rc<Model> {
        let (letter, window) = squeeze::first_letter(cache, text);
        if let Some((_, model)) = self.0.borrow().iter().find(|(known, _)| *known == window) {
            return Rc::clone(model);
        }
        let model = Rc::new(Model::new(cache, letter));
        let mut models = self.0.borrow_mut();
        models.truncate(Self::MOST - 1);
        models.push((window, Rc::clone(&model)));
        model
    }
}

/// The first value of a sort.
#[derive(Debug)]
pub(crate) struct Pivot {
    text: Vec<u8>,
    /// The start of its first level, followed by zeros.
    key: [u8; MAX_SHARED + 9],
    /// By safe boundary in `text`: how many bytes of `key` come before it, and their last window.
    boundaries: Vec<(u8, u8)>,
    model: Rc<Model>,
}

impl Pivot {
    pub(crate) fn new(cache: &Cache, models: &Models, text: &[u8]) -> Self {
        let mut pivot = Self {
            text: Vec::new(),
            key: [0; _],
            boundaries: vec![(0, HOME_WINDOW)],
            model: models.for_text(cache, text),
        };
        let (mut len, mut window) = (0, HOME_WINDOW);
        // Any bytes serve as the pivot, so it can stop wherever that is easy.
        for segment in Segments::new(cache, text, 0) {
            if segment.end > MAX_TEXT {
                break;
            }
            for primaries in Primaries::new(cache, segment.text(), 0) {
                let bytes = primaries.spell(&mut window);
                if len + bytes.len > MAX_SHARED {
                    return pivot;
                }
                pivot.key[len..len + 8].copy_from_slice(&bytes.word.to_be_bytes());
                len += bytes.len;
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
        let (shared, window) = self.boundaries[start];
        let (shared, wanted) = (usize::from(shared), self.model.wanted());
        let mut level = FirstLevel {
            bytes: [0; _],
            len: 0,
            at: start,
            window,
        };
        level.read(cache, text, wanted);
        // Strings can share more primaries than bytes, as spellings in two cases do.
        let mut same = 0;
        while level.bytes[same] == self.key[shared + same]
            && level.bytes[same] != 0
            && shared + same < MAX_SHARED
        {
            same += 1;
            level.read(cache, text, same + wanted);
        }
        let (side, bits) = side(shared + same, level.bytes[same] > self.key[shared + same]);
        side | self.model.squeeze(&level.bytes[same..][..wanted], bits)
    }
}

/// The start of an abbreviation, and how many bits it leaves. Values that share nothing with the
/// pivot are the most common, and spend only two bits on saying so.
#[inline(always)]
fn side(shared: usize, is_above: bool) -> (u64, u32) {
    match (shared as u64, is_above) {
        (0, false) => (0, 62),
        (0, true) => (3 << 62, 62),
        (shared, false) => (1 << 62 | shared << 54, 54),
        (shared, true) => (2 << 62 | (MAX_SHARED as u64 - shared) << 54, 54),
    }
}

/// The abbreviation of `text` in code point order, in a sort whose first value starts with `pivot`.
#[inline]
pub(crate) fn of_code_points(pivot: &[u8], text: &[u8]) -> u64 {
    let shared = utf8::common_prefix(text, pivot).min(MAX_SHARED);
    let mut next = [0; 8];
    next.iter_mut()
        .zip(&text[shared..])
        .for_each(|(to, from)| *to = *from);
    let (side, bits) = side(shared, next[0] > pivot.get(shared).copied().unwrap_or(0));
    side | u64::from_be_bytes(next) >> (64 - bits)
}

/// As much of the first value as [`of_code_points`] needs.
pub(crate) fn code_point_pivot(text: &[u8]) -> Vec<u8> {
    text[..text.len().min(MAX_SHARED)].to_vec()
}

/// The start of a key's first level, followed by zeros.
struct FirstLevel {
    bytes: [u8; MAX_SHARED + squeeze::MOST_WANTED + 9],
    len: usize,
    /// The safe boundary in the text up to which it is read, and the window there.
    at: usize,
    window: u8,
}

impl FirstLevel {
    /// Reads on until it has `wanted` bytes, or the text ends.
    #[inline(always)]
    fn read(&mut self, cache: &Cache, text: &[u8], wanted: usize) {
        let mut cancel = CancelCheck::default();
        while self.len < wanted && self.at < text.len() {
            cancel.step();
            self.read_letters(cache, text, wanted);
            if self.len < wanted && self.at < text.len() {
                self.read_segment(cache, text);
            }
        }
    }

    /// Reads known characters that have primaries and stand alone.
    #[inline(never)]
    fn read_letters(&mut self, cache: &Cache, text: &[u8], wanted: usize) {
        let (mut len, mut at, mut window) = (self.len, self.at, self.window);
        let (mut entry, mut end) = cache.known_char_at(text, at);
        while len < wanted && (1..=4).contains(&entry.len()) {
            let (next, after) = if end < text.len() {
                cache.known_char_at(text, end)
            } else {
                (Entry::NOTHING, end)
            };
            if entry.joins(next) {
                break;
            }
            let bytes = entry.primaries().spell(&mut window);
            self.bytes[len..][..8].copy_from_slice(&bytes.word.to_be_bytes());
            (len, at, entry, end) = (len + bytes.len, end, next, after);
        }
        (self.len, self.at, self.window) = (len, at, window);
    }

    #[inline(never)]
    fn read_segment(&mut self, cache: &Cache, text: &[u8]) {
        let segment = cache.segment_at(text, self.at);
        let mut put = |primaries: PackedPrimaries| {
            if let Some(room) = self.bytes.get_mut(self.len..self.len + 8) {
                let bytes = primaries.spell(&mut self.window);
                room.copy_from_slice(&bytes.word.to_be_bytes());
                self.len += bytes.len;
            }
        };
        if segment.entry.is_complex() {
            cache.each_weights(segment, |weights| put(weights.primary.into()));
        } else {
            put(segment.entry.primaries());
        }
        self.at = segment.end;
    }
}
