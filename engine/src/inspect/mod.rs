//! Showing people how strings are weighted, why they sort as they do, and under which letter.

mod elements;
mod explain;
mod headings;

pub use elements::ElementInfo;
pub use headings::OTHER_HEADING;

use crate::host::{CancelCheck, Grow};
use crate::table::matcher::Extent;
use crate::text::normalize::Char;

/// A text, with the way back from its decomposed characters to the original ones.
struct Source<'a> {
    text: &'a str,
    /// Where each character starts.
    starts: Vec<usize>,
}

impl<'a> Source<'a> {
    fn new(text: &'a str) -> Self {
        let (mut starts, mut cancel) = (Vec::new(), CancelCheck::default());
        for (start, _) in text.char_indices() {
            cancel.step();
            starts.push_checked(start);
        }
        Self { text, starts }
    }

    /// The position, from 1, and the original characters of a mapping; at most 40 of a long one.
    fn locate(&self, chars: &[Char], extent: Extent) -> (usize, &'a str) {
        let offsets = || {
            chars[extent.first..=extent.last]
                .iter()
                .take(40)
                .map(|c| c.offset)
        };
        let index =
            |offset: Option<usize>| self.starts.partition_point(|&start| Some(start) < offset);
        let first = index(offsets().min());
        let last = index(offsets().max()).min(first + 39);
        (first + 1, self.characters(first..last + 1))
    }

    fn characters(&self, indexes: std::ops::Range<usize>) -> &'a str {
        let offset = |index: usize| self.starts.get(index).copied().unwrap_or(self.text.len());
        &self.text[offset(indexes.start)..offset(indexes.end)]
    }
}
