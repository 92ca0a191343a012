//! The inner loop of keys: a stretch of characters that each stand alone.

use super::buffer::Room;
use crate::fast::cache::{Cache, Entry};
use crate::format::window::needs_switch;
use crate::text::utf8;

/// The most text in one stretch, in bytes. At six key bytes each, that fits a [`Room`].
const MAX_TEXT: usize = 80;

/// The characters of a stretch that have a recipe: its number in the high half, and in the low
/// half how many plain elements of the stretch came before.
pub(super) type Noted = [u32; (MAX_TEXT + 1).next_power_of_two()];

/// What [`copy`] did.
pub(super) struct Stretch {
    /// The safe boundary in the text where it stopped. It may be where it started.
    pub end: usize,
    /// How many bytes it wrote.
    pub len: usize,
    /// How many plain elements it passed.
    pub plain: usize,
    /// How many characters it put in `noted`.
    pub noted: usize,
}

/// Writes the primaries of the characters from the safe boundary `start` on, until one needs more
/// care. With `KEY` it switches `window` and fills `noted`; without, it writes bare codes.
///
/// It has no branch that depends on case or accents, and does not look ahead: when a character
/// turns out to join the one before, that one is taken back.
#[inline(never)]
pub(super) fn copy<const KEY: bool>(
    cache: &Cache,
    text: &[u8],
    start: usize,
    window: &mut u8,
    room: &mut Room,
    noted: &mut Noted,
) -> Stretch {
    let limit = text.len().min(start + MAX_TEXT);
    let mut done = Stretch {
        end: start,
        len: 0,
        plain: 0,
        noted: 0,
    };
    let mut last = Entry::NOTHING;
    // Where the last switch of window was written, and the window before it.
    let mut switch = (usize::MAX, *window, 0);
    while done.end < limit {
        let (entry, end) = cache.known_char_at(text, done.end);
        if !entry.is_ordinary_after::<KEY>(last) {
            break;
        }
        let mut bytes = entry.bare();
        if KEY {
            if needs_switch(entry.window(), *window) {
                switch = (end, *window, done.len);
                bytes = entry.primaries().spell(window);
            }
            noted[done.noted % noted.len()] = (entry.recipe() << 16 | done.plain) as u32;
            done.noted += usize::from(entry.recipe() != 0);
            done.plain += entry.plain_count();
        }
        room[done.len % (size_of::<Room>() - 8)..][..8].copy_from_slice(&bytes.word.to_be_bytes());
        done.len += bytes.len;
        (last, done.end) = (entry, end);
    }
    if done.end < text.len() && last.joins(cache.char_at(text, done.end).0) {
        done.len -= last.len();
        if KEY {
            if switch.0 == done.end {
                (_, *window, done.len) = switch;
            }
            done.noted -= usize::from(last.recipe() != 0);
            done.plain -= last.plain_count();
        }
        done.end = utf8::floor(text, done.end - 1).max(start);
    }
    done
}
