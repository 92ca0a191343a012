//! The range of keys that holds every match of a [`LenientPattern`](super::LenientPattern).
//!
//! A text that starts with a prefix letter by letter need not have its primaries: Czech `ch` starts
//! with `c`, and sorts after `h`. The two readings first part where a contraction, a prefix or a
//! number reaches beyond one character. So at each primary of the prefix, the tables are asked what
//! the key could have in its place, and the range is stretched over that.

use rustc_hash::FxHashMap;
use unicode_normalization::char::compose;

use super::units::Token;
use super::{letters, syntax};
use crate::collator::Collator;
use crate::error::Error;
use crate::fast::cache::Cache;
use crate::format::element::Primary;
use crate::format::group;
use crate::format::settings::Strength;
use crate::format::window::{CEILING, HOME_WINDOW, PackedPrimaries, PlacedPrimary};
use crate::host::{CancelCheck, Grow, MemoryProbe};
use crate::text::{compose as nfc, normalize};

/// Primaries past this many narrow a range no further.
const MOST_PRIMARIES: usize = 64;
/// A character with more mappings than this may be followed by anything.
const MOST_MAPPINGS: usize = 1024;
/// The marks that compose with Latin, Greek and Cyrillic letters.
const ACCENTS: std::ops::RangeInclusive<char> = '\u{300}'..='\u{345}';

/// One way to weigh a character.
#[derive(Debug)]
struct Mapping {
    /// Last character first.
    prefix: Vec<char>,
    suffix: Vec<char>,
    primaries: Vec<PlacedPrimary>,
    /// How many tokens it has from its first primary on.
    token_count: usize,
}

/// A mapping that letters may take, by its character and its place among that one's.
type Taken = (char, usize);

/// Gives the ranges of patterns. Use it with the collator that it was made with.
#[derive(Debug, Default)]
pub struct PrefixRanges {
    /// Of each character that has several.
    mappings: FxHashMap<char, Vec<Mapping>>,
    /// By their first primary, or none.
    by_primary: FxHashMap<PlacedPrimary, Vec<Taken>>,
    /// The primaries of marks that composition can move ahead of other marks.
    movable: Vec<PlacedPrimary>,
    /// Whether every accent has a token that is no letter's, so that a pattern shows where one is.
    shows_accents: bool,
}

impl PrefixRanges {
    /// Reads the collator's contractions and prefixes.
    pub fn new(collator: &Collator) -> Self {
        let mut ranges = Self::default();
        let Some(cache) = collator.cache() else {
            return ranges;
        };
        let (mut probe, mut cancel) = (MemoryProbe::default(), CancelCheck::default());
        for c in cache.reference.tables().chars_in_context() {
            if ranges.mappings.contains_key(&c) {
                continue;
            }
            let mappings = mappings_of(cache, c, &mut probe);
            for (index, mapping) in mappings.iter().enumerate() {
                cancel.step();
                let first = mapping.primaries.first().copied().unwrap_or_default();
                ranges
                    .by_primary
                    .entry(first)
                    .or_default()
                    .push_checked((c, index));
            }
            ranges.mappings.insert(c, mappings);
        }
        // The others that compose with what is before them.
        let composing = "\u{653}\u{654}\u{655}\u{93C}\u{C56}\u{DCA}\u{3099}\u{309A}\u{110BA}";
        let alone = |c: char| letters::tokens(cache, c.encode_utf8(&mut [0; 4]).as_bytes());
        let accents = || ACCENTS.filter(|&c| !nfc::is_stable(c));
        let marks = accents().chain(composing.chars());
        ranges.movable = marks
            .flat_map(alone)
            .map(|token| token.primary)
            .filter(|p| !p.is_none())
            .collect();
        ranges.shows_accents = accents().all(|c| {
            alone(c)
                .first()
                .is_some_and(|token| token.primary.is_none())
        });
        ranges
    }

    /// A bound at or below the key of every match of `pattern`, and one above. They hold for every
    /// collator that has this one's primaries and at least its strength.
    pub fn bounds(&self, collator: &Collator, pattern: &[u8]) -> Result<[Vec<u8>; 2], Error> {
        let prefix = syntax::like_prefix(pattern);
        let mut hull = [collator.prefix_min(&prefix)?, collator.prefix_max(&prefix)?];
        let Some(cache) = collator.cache().filter(|_| syntax::has_wildcards(pattern)) else {
            return Ok(hull);
        };
        let mut include = |known: &[PlacedPrimary], more: &[PlacedPrimary]| {
            let (mut key, mut window) = (Vec::new(), HOME_WINDOW);
            for &primary in known.iter().chain(more) {
                let bytes = PackedPrimaries::from(primary).spell(&mut window);
                key.extend(&bytes.word.to_be_bytes()[..bytes.len]);
            }
            if key < hull[0] {
                hull[0].clone_from(&key);
            }
            key.extend(CEILING);
            if key > hull[1] {
                hull[1] = key;
            }
        };

        let settings = collator.settings();
        // Where marks stay as they are written, NFC can give a text quite other primaries.
        // The tokens of the identical level are no weights.
        if !settings.normalization || settings.strength == Strength::Identical {
            include(&[], &[]);
            return Ok(hull);
        }
        let number = cache.reference.weigher.place(Primary {
            group: group::DIGIT,
            code: u32::from(group::NUMBER_BYTE) << 24,
        });
        let (tokens, mut known) = (letters::tokens(cache, &prefix), Vec::new());
        let mut cancel = CancelCheck::default();
        for (at, token) in tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| !token.primary.is_none())
        {
            let primary = token.primary;
            if known.len() == MOST_PRIMARIES || self.movable.contains(&primary) {
                break;
            }
            if (primary.window(), primary.bytes() >> 24) == (number.window(), number.bytes() >> 24)
            {
                include(&known, &[number]);
            }
            let taken = [primary, PlacedPrimary::NONE]
                .into_iter()
                .filter_map(|first| self.by_primary.get(&first));
            for &(c, index) in taken.flatten() {
                let all = &self.mappings[&c];
                if all.len() > MOST_MAPPINGS {
                    include(&known, &[]);
                    continue;
                }
                for other in all {
                    cancel.step();
                    if self.may_replace(cache, c, &all[index], other, &tokens[at..]) {
                        include(&known, &other.primaries);
                    }
                }
            }
            known.push(primary);
        }
        include(&known, &[]);
        Ok(hull)
    }

    /// Whether a key may have other primaries, from `real`, where the letters of a text take
    /// `taken` and go on to give `tokens`. Both are mappings of `c`.
    fn may_replace(
        &self,
        cache: &Cache,
        c: char,
        taken: &Mapping,
        real: &Mapping,
        tokens: &[Token],
    ) -> bool {
        let shared = taken
            .suffix
            .iter()
            .zip(&real.suffix)
            .take_while(|(a, b)| a == b)
            .count();
        let (own, more) = (&taken.suffix[shared..], &real.suffix[shared..]);
        let is_accent = |&c: &char| {
            normalize::class(c) != 0 && first_primaries(cache, c).iter().all(|p| p.is_none())
        };
        if real.primaries == taken.primaries && own.iter().chain(more).all(is_accent) {
            return false;
        }
        // A mark that does not compose may come between the parts of a letter, and undo a mapping
        // that needs them side by side.
        let has_mark = |chars: &[char]| chars.iter().any(|&c| normalize::class(c) != 0);
        if own.len() > 1 && has_mark(own)
            || !taken.prefix.is_empty() && (has_mark(&[c]) || has_mark(&taken.prefix))
        {
            return true;
        }
        if !real.prefix.starts_with(&taken.prefix) {
            return false;
        }
        if real.prefix.len() > taken.prefix.len() {
            return true;
        }
        let Some(&next) = more.first() else {
            return false;
        };
        let class = normalize::class(next);
        if let Some(&own) = own.first() {
            // Composition may pass over a mark that comes first in the key's order.
            return (1..normalize::class(own)).contains(&class);
        }
        if class == 0 {
            let mut primaries = tokens
                .iter()
                .map(|token| token.primary)
                .filter(|primary| !primary.is_none());
            let after = primaries.nth(taken.primaries.len());
            return after.is_none_or(|after| {
                first_primaries(cache, next)
                    .iter()
                    .any(|&first| first.is_none() || first == after)
            });
        }
        // An accent that composes with its letter is left over only if another one composed first.
        let composes = !taken.primaries.is_empty()
            && taken.suffix.is_empty()
            && ACCENTS.contains(&next)
            && compose(c, next).is_some();
        let has_accent = tokens
            .get(taken.token_count)
            .is_some_and(|token| token.primary.is_none());
        !(composes && self.shows_accents) || has_accent
    }
}

fn mappings_of(cache: &Cache, c: char, probe: &mut MemoryProbe) -> Vec<Mapping> {
    let mut mappings = Vec::new();
    cache
        .reference
        .tables()
        .each_mapping(c, &mut |prefix, suffix, elements| {
            probe.expect(MemoryProbe::SMALL_ITEM);
            let weights = elements.map(|element| cache.reference.weigher.weigh(element));
            let tokens: Vec<Token> = weights.filter(|weights| !weights.is_ignorable()).collect();
            mappings.push_checked(Mapping {
                prefix: prefix.to_vec(),
                suffix: suffix.to_vec(),
                primaries: tokens
                    .iter()
                    .map(|token| token.primary)
                    .filter(|primary| !primary.is_none())
                    .collect(),
                token_count: tokens
                    .iter()
                    .skip_while(|token| token.primary.is_none())
                    .count(),
            });
        });
    mappings
}

/// The first primary, or none, of each way in which letters may weigh `c`.
fn first_primaries(cache: &Cache, c: char) -> Vec<PlacedPrimary> {
    let weigher = &cache.reference.weigher;
    let alone = letters::tokens(cache, c.encode_utf8(&mut [0; 4]).as_bytes());
    let first = |primaries: &mut dyn Iterator<Item = Token>| {
        primaries
            .map(|token| token.primary)
            .find(|primary| !primary.is_none())
            .unwrap_or_default()
    };
    let mut firsts = vec![first(&mut alone.into_iter())];
    cache
        .reference
        .tables()
        .each_mapping(c, &mut |_, _, elements| {
            firsts.push_checked(first(&mut elements.map(|element| weigher.weigh(element))));
        });
    firsts
}
