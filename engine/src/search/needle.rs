//! Finding a string: a match is a run of whole units that compares equal to the needle.

use std::cell::OnceCell;
use std::ops::{ControlFlow, Range};

use super::automaton::{Automaton, Item};
use super::literal::{Literal, Scan};
use super::units;
use crate::collator::Collator;

/// A string prepared for searching. Use it with the collator that it was made with.
///
/// Ignorable characters at the edges of a match do not belong to it. An empty or wholly ignorable
/// needle is found at the start and the end of every text.
///
/// ```
/// let collator = uca::Collator::new("de-u-ks-level1", "")?;
/// let needle = uca::Needle::new(&collator, "STRASSE");
/// assert_eq!(needle.find(&collator, "Hauptstraße 1"), Some(5..12));
/// # Ok::<(), uca::Error>(())
/// ```
#[derive(Debug)]
pub struct Needle {
    literal: Literal,
    /// By [`Place`], made when first asked for.
    automata: [OnceCell<Option<Automaton>>; 3],
}

/// Where a needle is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Anywhere,
    Start,
    End,
}

impl Needle {
    /// Prepares `needle`.
    pub fn new(collator: &Collator, needle: impl AsRef<[u8]>) -> Self {
        Self {
            literal: Literal::new(collator, needle.as_ref()),
            automata: Default::default(),
        }
    }

    /// The bytes of the first match in `text`.
    pub fn find(&self, collator: &Collator, text: impl AsRef<[u8]>) -> Option<Range<usize>> {
        let text = text.as_ref();
        (self.may_be_in(collator, text)).then(|| self.first_match(collator, text))?
    }

    /// Whether `text` has a match.
    pub fn contained_in(&self, collator: &Collator, text: impl AsRef<[u8]>) -> bool {
        let text = text.as_ref();
        // Most texts miss, and their outline tells that sooner than the automaton does.
        self.may_be_in(collator, text)
            && self
                .by_automaton(collator, text, Place::Anywhere)
                .unwrap_or_else(|| self.first_match(collator, text).is_some())
    }

    /// Visits the matches in `text` that do not overlap an earlier one. An empty needle has none.
    pub fn for_each_match(
        &self,
        collator: &Collator,
        text: impl AsRef<[u8]>,
        mut visit: impl FnMut(Range<usize>),
    ) {
        let text = text.as_ref();
        if !self.literal.is_empty() && self.may_be_in(collator, text) {
            let _: ControlFlow<()> = self.each_match(collator, text, |bytes| {
                visit(bytes);
                ControlFlow::Continue(())
            });
        }
    }

    /// Whether `text` has a match with only ignorable characters before it.
    pub fn starts(&self, collator: &Collator, text: impl AsRef<[u8]>) -> bool {
        let text = text.as_ref();
        if let Some(answer) = self.by_automaton(collator, text, Place::Start) {
            return answer;
        }
        if self.literal.is_empty()
            || !collator.outline_starts_with(text, self.literal.outline.needle())
        {
            return self.literal.is_empty();
        }
        let mut scan = Scan::default();
        let found = units::each(collator, text, |unit| {
            let start = scan.is_at_start().then_some(unit.bytes.start);
            let found = scan.read(&self.literal, unit, start).is_some();
            if found || !(scan.is_at_start() || scan.has_open_run()) {
                ControlFlow::Break(found)
            } else {
                ControlFlow::Continue(())
            }
        });
        found == ControlFlow::Break(true)
    }

    /// Whether `text` has a match with only ignorable characters after it.
    pub fn ends(&self, collator: &Collator, text: impl AsRef<[u8]>) -> bool {
        let text = text.as_ref();
        if let Some(answer) = self.by_automaton(collator, text, Place::End) {
            return answer;
        }
        if self.literal.is_empty() || !self.may_be_in(collator, text) {
            return self.literal.is_empty();
        }
        let (mut scan, mut found) = (Scan::default(), false);
        let _: ControlFlow<()> = units::each(collator, text, |unit| {
            found = scan
                .read(&self.literal, unit, Some(unit.bytes.start))
                .is_some()
                || (found && unit.tokens.is_empty());
            ControlFlow::Continue(())
        });
        found
    }

    /// The answer, if the needle is short and the units of `text` are its letters.
    #[inline]
    fn by_automaton(&self, collator: &Collator, text: &[u8], place: Place) -> Option<bool> {
        let automaton = self.automata[place as usize].get_or_init(|| {
            let any_unless = |edge: Place| (place != edge).then_some(Item::Any);
            let tokens = Some(Item::Tokens(&self.literal.tokens));
            Automaton::new(
                [any_unless(Place::Start), tokens, any_unless(Place::End)]
                    .into_iter()
                    .flatten(),
            )
        });
        automaton.as_ref()?.by_units(collator.cache()?, text)
    }

    fn may_be_in(&self, collator: &Collator, text: &[u8]) -> bool {
        collator.with_outline(text, |outline| self.literal.outline.find(outline).is_some())
    }

    fn first_match(&self, collator: &Collator, text: &[u8]) -> Option<Range<usize>> {
        if self.literal.is_empty() {
            return Some(0..0);
        }
        self.each_match(collator, text, ControlFlow::Break)
            .break_value()
    }

    fn each_match<B>(
        &self,
        collator: &Collator,
        text: &[u8],
        mut visit: impl FnMut(Range<usize>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut scan = Scan::default();
        units::each(collator, text, |unit| {
            match scan.read(&self.literal, unit, Some(unit.bytes.start)) {
                Some(start) => {
                    scan.clear();
                    visit(start..unit.bytes.end)
                }
                None => ControlFlow::Continue(()),
            }
        })
    }
}
