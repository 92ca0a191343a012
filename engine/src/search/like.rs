//! `LIKE` by collation.

use super::automaton::Automaton;
use super::literal::Literal;
use super::stretches::Stretches;
use super::{letters, syntax, units};
use crate::collator::Collator;
use crate::error::Error;

/// A longer pattern has next to no chance to fit an automaton.
const SHORT: usize = 512;

/// A `LIKE` pattern that matches by whole units. Use it with the collator that it was made with.
///
/// ```
/// let collator = uca::Collator::new("de-u-ks-level1", "")?;
/// let pattern = uca::Pattern::new(&collator, "m_ller%")?;
/// assert!(pattern.matches(&collator, "Müllerstraße"));
/// # Ok::<(), uca::Error>(())
/// ```
#[derive(Debug)]
pub struct Pattern {
    by_units: Stretches,
    /// Of the same tokens, for text whose units are its letters.
    automaton: Option<Automaton>,
}

impl Pattern {
    /// Prepares `pattern`, in which a backslash makes the next character stand for itself.
    pub fn new(collator: &Collator, pattern: impl AsRef<[u8]>) -> Result<Self, Error> {
        let pattern = pattern.as_ref();
        let by_units = by_units(collator, pattern)?;
        let automaton =
            (collator.cache().is_some() && pattern.len() <= SHORT).then(|| by_units.automaton());
        Ok(Self {
            by_units,
            automaton: automaton.flatten(),
        })
    }

    /// Whether all of `text` matches.
    #[inline]
    pub fn matches(&self, collator: &Collator, text: impl AsRef<[u8]>) -> bool {
        let text = text.as_ref();
        (self.automaton.as_ref().zip(collator.cache()))
            .and_then(|(automaton, cache)| automaton.by_units(cache, text))
            .unwrap_or_else(|| matches_by_units(&self.by_units, collator, text))
    }
}

/// A `LIKE` pattern that matches by whole units, as a [`Pattern`] does, or letter by letter.
///
/// Letter by letter, both sides are taken in NFC and each character is weighed alone: there are no
/// contractions, prefixes or numbers, and `_` is one character. A pattern without wildcards stays
/// equality. Use it with the collator that it was made with.
///
/// ```
/// let czech = uca::Collator::new("cs-u-ks-level2", "")?;
/// assert!(!uca::Pattern::new(&czech, "c%")?.matches(&czech, "Chata"));
/// assert!(uca::LenientPattern::new(&czech, "c%")?.matches(&czech, "Chata"));
/// # Ok::<(), uca::Error>(())
/// ```
#[derive(Debug)]
pub struct LenientPattern(Lenient);

#[derive(Debug)]
enum Lenient {
    /// Letters add nothing: it has no wildcards, or the order is that of code points.
    Whole(Pattern),
    Both {
        by_units: Stretches,
        by_letters: Stretches,
        /// For the letters.
        automaton: Option<Automaton>,
        /// Whether the pattern's letters have the weights of its units.
        is_same_by_units: bool,
    },
}

impl LenientPattern {
    /// Prepares `pattern`, in which a backslash makes the next character stand for itself.
    pub fn new(collator: &Collator, pattern: impl AsRef<[u8]>) -> Result<Self, Error> {
        let pattern = pattern.as_ref();
        let Some(cache) = collator.cache().filter(|_| syntax::has_wildcards(pattern)) else {
            return Ok(Self(Lenient::Whole(Pattern::new(collator, pattern)?)));
        };
        let by_units = by_units(collator, pattern)?;
        let by_letters = Stretches::new(pattern, |text| {
            Literal::of_tokens(letters::tokens(cache, text))
        })?;
        Ok(Self(Lenient::Both {
            automaton: (pattern.len() <= SHORT)
                .then(|| by_letters.automaton())
                .flatten(),
            is_same_by_units: by_letters.texts().eq(by_units.texts()),
            by_units,
            by_letters,
        }))
    }

    /// Whether all of `text` matches.
    #[inline]
    pub fn matches(&self, collator: &Collator, text: impl AsRef<[u8]>) -> bool {
        let text = text.as_ref();
        match (&self.0, collator.cache()) {
            (Lenient::Whole(pattern), _) => pattern.matches(collator, text),
            (
                Lenient::Both {
                    by_units,
                    automaton: Some(automaton),
                    is_same_by_units,
                    ..
                },
                Some(cache),
            ) => {
                let outcome = automaton.by_letters(cache, text);
                outcome.is_match
                    || !(outcome.is_same_by_units && *is_same_by_units)
                        && matches_by_units(by_units, collator, text)
            }
            (
                Lenient::Both {
                    by_units,
                    by_letters,
                    ..
                },
                cache,
            ) => {
                cache.is_some_and(|cache| {
                    by_letters.matches(text, |read| letters::each(cache, text, read))
                }) || matches_by_units(by_units, collator, text)
            }
        }
    }
}

fn by_units(collator: &Collator, pattern: &[u8]) -> Result<Stretches, Error> {
    Stretches::new(pattern, |text| Literal::new(collator, text))
}

#[inline(never)]
fn matches_by_units(pattern: &Stretches, collator: &Collator, text: &[u8]) -> bool {
    pattern.may_match(collator, text)
        && pattern.matches(text, |read| units::each(collator, text, read))
}
