//! The letters that a sorted list is filed under (UTS #35 part 5, "Collation Indexes").
//!
//! A text is under the last letter, of its own script, whose first primary is not above the text's.
//! A longer letter that starts like another, as Maltese `IE` does, takes only the texts that start
//! with all of it. Indexes hold the results, so they are frozen.

use super::cache::Cache;
use super::primaries::Primaries;
use crate::format::element::Primary;
use crate::format::group;
use crate::format::window::{PackedPrimaries, PlacedPrimary};
use crate::limits;
use crate::reference::Reference;
use crate::text::{properties, utf8};

/// Rules mark the start of a heading with a contraction of this and the heading.
const MARKER: char = '\u{FDD0}';
/// After [`MARKER`], a character up to 255 above this is a count of strokes.
const NO_STROKES: u32 = 0x2800;
/// The longest start of a text that is worth giving to the reference.
const MOST_FOR_REFERENCE: usize = 4096;

/// The headings of one collator, and the stretches of its order that they cover.
#[derive(Debug)]
pub(crate) struct Alphabet {
    /// In order.
    pub headings: Vec<String>,
    /// Where each of `stretches` starts, ascending. The first starts at the very bottom.
    starts: Vec<PlacedPrimary>,
    stretches: Vec<Stretch>,
}

#[derive(Debug, Default)]
struct Stretch {
    /// An index into the headings; none between the scripts that have any.
    heading: Option<usize>,
    /// The longer letters inside it, ascending, each with its heading.
    longer: Vec<(Vec<WindowByte>, usize)>,
}

/// One byte of a primary, after its window.
type WindowByte = (u8, u8);

/// A string that may become a heading.
struct Letter {
    primaries: Vec<PlacedPrimary>,
    heading: String,
    /// Whether it marks a pinyin initial, which shares the heading of the Latin letter.
    is_pinyin: bool,
}

/// What a text says about its heading.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Found {
    /// An index into the headings.
    pub heading: Option<usize>,
    /// Whether more segments after the text could not change that.
    pub is_final: bool,
}

impl Alphabet {
    /// Takes the letters from the table's markers or, if it has none, from CLDR's index
    /// `characters`. Of those that are equal at level 1, the first stays.
    pub(crate) fn new<'a>(cache: &Cache, characters: impl Iterator<Item = &'a str>) -> Self {
        let reference = &cache.reference;
        let is_usable = |letter: &Letter| is_in_a_script(reference, &letter.primaries);
        let mut letters = marked_letters(reference);
        letters.retain(is_usable);
        if letters.is_empty() {
            let all = characters.filter_map(|text| index_letter(reference, text));
            letters.extend(all.filter(is_usable));
        }
        letters.sort_by(|a, b| a.primaries.cmp(&b.primaries));
        letters.dedup_by(|a, b| a.primaries == b.primaries);

        let mut alphabet = Self {
            headings: Vec::new(),
            starts: vec![PlacedPrimary::NONE],
            stretches: vec![Stretch::default()],
        };
        let (mut initials, mut script_end) = (Vec::new(), PlacedPrimary::NONE);
        for letter in &letters {
            let start = letter.primaries[0];
            if start >= script_end {
                alphabet.close_script(script_end);
                script_end = end_of_script(reference, start);
            }
            alphabet.add(letter);
            if letter.is_pinyin {
                initials.push((alphabet.stretches.len() - 1, &letter.heading));
            }
        }
        alphabet.close_script(script_end);
        for (stretch, latin) in initials {
            alphabet.stretches[stretch].heading = alphabet.find(cache, latin.as_bytes()).heading;
        }
        alphabet
    }

    fn close_script(&mut self, end: PlacedPrimary) {
        if !end.is_none() {
            self.starts.push(end);
            self.stretches.push(Stretch::default());
        }
    }

    /// Adds a letter that is above all the others.
    fn add(&mut self, letter: &Letter) {
        let heading = (!letter.is_pinyin).then(|| {
            self.headings.push(letter.heading.clone());
            self.headings.len() - 1
        });
        if self.starts.last() == letter.primaries.first()
            && let (Some(stretch), Some(heading)) = (self.stretches.last_mut(), heading)
        {
            let primaries = letter.primaries.iter().map(|&primary| primary.into());
            let bytes = primaries.flat_map(window_bytes).collect();
            stretch.longer.push((bytes, heading));
        } else {
            self.starts.push(letter.primaries[0]);
            self.stretches.push(Stretch {
                heading,
                longer: Vec::new(),
            });
        }
    }

    /// Reads no more segments of `text` than it must.
    #[inline]
    pub(crate) fn find(&self, cache: &Cache, text: &[u8]) -> Found {
        // A number is one segment, however long it is.
        if starts_with_number(cache, text) {
            return Found {
                heading: None,
                is_final: true,
            };
        }
        self.find_by(|| Primaries::new(cache, text, 0))
    }

    #[inline]
    fn find_by<I: Iterator<Item = PackedPrimaries>>(&self, primaries: impl Fn() -> I) -> Found {
        let Some(first) = primaries().next() else {
            return Found {
                heading: None,
                is_final: false,
            };
        };
        // No code starts with another, so the primaries joined to the first do not move it.
        let after = self.starts.partition_point(|&start| start <= first.joined);
        let stretch = &self.stretches[after - 1];
        let mut found = Found {
            heading: stretch.heading,
            is_final: true,
        };
        for (letter, heading) in &stretch.longer {
            let mut bytes = primaries().flat_map(window_bytes);
            let mut next = |&wanted: &WindowByte| {
                let byte = bytes.next();
                found.is_final &= byte.is_some();
                byte == Some(wanted)
            };
            if letter.iter().all(&mut next) {
                found.heading = Some(*heading);
            }
        }
        found
    }

    /// As [`Self::find`], for the start of a text, whose last segment may go on.
    pub(crate) fn find_in_start(&self, cache: &Cache, start: &[u8]) -> Found {
        if start.is_empty() || starts_with_number(cache, start) {
            return self.find(cache, start);
        }
        let last = utf8::floor(start, start.len() - 1);
        let bonds = cache.char_at(start, last).0.bonds_before();
        let found = self.find(cache, &start[..cache.back_up(start, last, bonds)]);
        if found.is_final || start.len() > MOST_FOR_REFERENCE {
            return found;
        }
        // A run such as Danish "aaa…" is one segment, however long it is.
        let settled = settled_primaries(&cache.reference, start);
        self.find_by(|| settled.iter().map(|&primary| primary.into()))
    }
}

/// The primaries of the mappings that end too far before the end of `start` to grow with it.
fn settled_primaries(reference: &Reference, start: &[u8]) -> Vec<PlacedPrimary> {
    let chars = reference.decompose(start);
    let mut starters = (0..chars.len()).rev().filter(|&at| chars[at].class == 0);
    let Some(end) = starters.nth(limits::MAPPING_LENGTH) else {
        return Vec::new();
    };
    let weighted = reference.weighted(&chars).into_iter();
    let settled = weighted.take_while(|(_, extent)| extent.last < end);
    let primaries = settled.map(|(weights, _)| weights.primary);
    primaries.filter(|primary| !primary.is_none()).collect()
}

#[inline]
fn starts_with_number(cache: &Cache, text: &[u8]) -> bool {
    cache.reference.settings().numeric
        && !text.is_empty()
        && properties::digit_value(utf8::decode_char(text, 0).0).is_some()
}

fn window_bytes(
    PackedPrimaries { joined, len }: PackedPrimaries,
) -> impl Iterator<Item = WindowByte> {
    let bytes = joined.bytes().to_be_bytes().into_iter().take(len);
    bytes.map(move |byte| (joined.window(), byte))
}

fn primaries(reference: &Reference, text: &str) -> Vec<PlacedPrimary> {
    let mut primaries = Vec::new();
    reference.each_weights(text.as_bytes(), |weights| primaries.push(weights.primary));
    primaries.retain(|primary| !primary.is_none());
    primaries
}

fn window_of(reference: &Reference, group: u8) -> u8 {
    let code = 1 << 24;
    reference.weigher.place(Primary { group, code }).window()
}

/// Spaces, punctuation, symbols, digits and unassigned code points have no headings.
fn is_in_a_script(reference: &Reference, primaries: &[PlacedPrimary]) -> bool {
    let mut others =
        (group::MERGE_SEPARATOR..group::LATIN).chain(group::UNASSIGNED..=group::TRAILING);
    primaries
        .first()
        .is_some_and(|first| others.all(|group| window_of(reference, group) != first.window()))
}

/// Each script has a window of its own, but Han has two in a row.
fn end_of_script(reference: &Reference, primary: PlacedPrimary) -> PlacedPrimary {
    let is_first_of_two = primary.window() == window_of(reference, group::TAILORED_HAN);
    PlacedPrimary::new(primary.window() + 1 + u8::from(is_first_of_two), 0)
}

/// An index character, unless it is a sequence that sorts as its parts do. A final `*` keeps one.
fn index_letter(reference: &Reference, text: &str) -> Option<Letter> {
    let heading = text.strip_suffix('*').unwrap_or(text);
    let whole = primaries(reference, heading);
    let parts = || {
        let each = |c: char| primaries(reference, c.encode_utf8(&mut [0; 4]));
        heading.chars().flat_map(each).collect::<Vec<_>>()
    };
    (heading != text || text.chars().count() == 1 || whole != parts()).then(|| Letter {
        primaries: whole,
        heading: heading.to_owned(),
        is_pinyin: false,
    })
}

/// The letters that the table marks, with the Latin ones if some are pinyin initials.
fn marked_letters(reference: &Reference) -> Vec<Letter> {
    let mut letters = Vec::new();
    let mut visit = |prefix: &[char], marked: &[char], _| {
        if let ([], &[c]) = (prefix, marked) {
            letters.push(Letter {
                primaries: primaries(reference, &String::from_iter([MARKER, c])),
                heading: match u32::from(c).checked_sub(NO_STROKES) {
                    Some(strokes @ 1..=255) => format!("{strokes}劃"),
                    _ => c.to_string(),
                },
                is_pinyin: c.is_ascii_uppercase(),
            });
        }
    };
    reference.tables().each_mapping(MARKER, &mut visit);
    if letters.iter().any(|letter| letter.is_pinyin) {
        let latin = ('A'..='Z').filter_map(|c| index_letter(reference, &c.to_string()));
        letters.splice(..0, latin);
    }
    letters
}
