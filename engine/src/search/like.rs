//! `LIKE` by collation: the text must split into runs of units, one for each item of the pattern.
//!
//! The text is read once, keeping track of which items could end at each boundary. Once a `%` is
//! reached, the items before it no longer matter, so nothing is ever tried twice.

use std::ops::ControlFlow;

use super::literal::{Literal, Scan};
use super::units::{self, Unit};
use crate::collator::Collator;
use crate::error::Error;
use crate::host::{CancelCheck, Grow, MemoryProbe};

#[derive(Debug)]
enum Item {
    /// `_`: exactly one unit.
    One,
    /// Any run that compares equal to this, ignorable units at its edges included.
    Text(Box<Literal>),
}

/// A prepared `LIKE` pattern. Use it with the collator that it was made with.
///
/// ```
/// let collator = uca::Collator::new("de-u-ks-level1", "")?;
/// let pattern = uca::Pattern::new(&collator, "m_ller%")?;
/// assert!(pattern.matches(&collator, "Müllerstraße"));
/// # Ok::<(), uca::Error>(())
/// ```
#[derive(Debug)]
pub struct Pattern {
    /// The stretches between `%`s.
    stretches: Vec<Vec<Item>>,
}

/// The parts of a pattern's text.
enum Piece {
    Byte(u8),
    One,
    Any,
    TrailingEscape,
}

fn pieces(pattern: &[u8]) -> impl Iterator<Item = Piece> {
    let (mut bytes, mut cancel) = (pattern.iter().copied(), CancelCheck::default());
    std::iter::from_fn(move || {
        cancel.step();
        Some(match bytes.next()? {
            b'_' => Piece::One,
            b'%' => Piece::Any,
            b'\\' => bytes.next().map_or(Piece::TrailingEscape, Piece::Byte),
            byte => Piece::Byte(byte),
        })
    })
}

/// The text before the first wildcard of `pattern`, without its escapes. The key of every string
/// that matches lies between this text's [`Collator::prefix_min`] and [`Collator::prefix_max`].
pub fn like_prefix(pattern: &[u8]) -> Vec<u8> {
    let mut prefix = Vec::new();
    for piece in pieces(pattern) {
        let Piece::Byte(byte) = piece else { break };
        prefix.push_checked(byte);
    }
    prefix
}

impl Pattern {
    /// Prepares `pattern`, in which a backslash makes the next character stand for itself.
    pub fn new(collator: &Collator, pattern: impl AsRef<[u8]>) -> Result<Self, Error> {
        let pattern = pattern.as_ref();
        let (mut stretches, mut items, mut text) = (Vec::new(), Vec::new(), Vec::new());
        let mut probe = MemoryProbe::default();
        for piece in pieces(pattern).map(Some).chain([None]) {
            if let Some(Piece::Byte(byte)) = piece {
                text.push_checked(byte);
                continue;
            }
            probe.expect(MemoryProbe::SMALL_ITEM);
            // The empty pattern is equality with the empty string.
            if !text.is_empty() || pattern.is_empty() {
                items.push_checked(Item::Text(Box::new(Literal::new(collator, &text))));
                text.clear();
            }
            match piece {
                Some(Piece::TrailingEscape) => return Err(Error::TrailingEscape),
                Some(Piece::One) => items.push_checked(Item::One),
                _ => stretches.push_checked(std::mem::take(&mut items)),
            }
        }
        Ok(Self { stretches })
    }

    /// Whether all of `text` matches.
    pub fn matches(&self, collator: &Collator, text: impl AsRef<[u8]>) -> bool {
        let text = text.as_ref();
        if !self.may_match(collator, text) {
            return false;
        }
        let mut pass = Pass {
            stretches: &self.stretches,
            anchored: true,
            states: Vec::new(),
            cancel: CancelCheck::default(),
        };
        pass.begin(0);
        let ended_early = pass.verdict().map_or_else(
            || {
                units::each(collator, text, |unit| {
                    pass.read(unit);
                    pass.verdict()
                        .map_or(ControlFlow::Continue(()), ControlFlow::Break)
                })
            },
            ControlFlow::Break,
        );
        ended_early
            .break_value()
            .unwrap_or_else(|| pass.stretches.len() == 1 && pass.stretch_ends_here(text.is_empty()))
    }

    /// Whether the outlines of the pattern's texts are in that of `text`, in order.
    fn may_match(&self, collator: &Collator, text: &[u8]) -> bool {
        if let Some(Item::Text(first)) = self.stretches[0].first()
            && !collator.outline_starts_with(text, first.outline.needle())
        {
            return false;
        }
        collator.with_outline(text, |outline| {
            let rest = self
                .stretches
                .iter()
                .flatten()
                .try_fold(outline, |rest, item| match item {
                    Item::Text(literal) => literal
                        .outline
                        .find(rest)
                        .map(|at| &rest[at + literal.outline.needle().len()..]),
                    Item::One => Some(rest),
                });
            rest.is_some()
        })
    }
}

/// How far one item of the present stretch has come.
#[derive(Default)]
struct State {
    scan: Scan,
    /// Where its run may have started, with only ignorable units since.
    waiting: Option<usize>,
    /// Whether its run may end at the present boundary.
    ends_here: bool,
}

struct Pass<'a> {
    /// The present stretch, and those after it.
    stretches: &'a [Vec<Item>],
    /// Whether the present stretch is the first, which must start with the text.
    anchored: bool,
    /// One for each item of the present stretch that the text has reached.
    states: Vec<State>,
    cancel: CancelCheck,
}

impl Pass<'_> {
    /// The answer, if the rest of the text cannot change it: only a `%` is left.
    fn verdict(&self) -> Option<bool> {
        (!self.anchored && matches!(self.stretches, [last] if last.is_empty())).then_some(true)
    }

    /// Whether the whole present stretch may end at the present boundary.
    fn stretch_ends_here(&self, at_start: bool) -> bool {
        match self.stretches[0].len().checked_sub(1) {
            Some(last) => self.states.get(last).is_some_and(|state| state.ends_here),
            None => at_start || !self.anchored,
        }
    }

    /// Lets items begin at the boundary `at`, and moves past each `%` that is reached there.
    fn begin(&mut self, at: usize) {
        loop {
            let mut may_begin = at == 0 || !self.anchored;
            for (index, item) in self.stretches[0].iter().enumerate() {
                self.cancel.step();
                if index == self.states.len() {
                    if !may_begin {
                        break;
                    }
                    self.states.push_checked(State::default());
                }
                let state = &mut self.states[index];
                if may_begin {
                    state.waiting.get_or_insert(at);
                }
                if matches!(item, Item::Text(literal) if literal.is_empty()) {
                    state.ends_here = state.waiting.is_some();
                }
                may_begin = state.ends_here;
            }
            if self.stretches.len() == 1 || !self.stretch_ends_here(at == 0) {
                return;
            }
            (self.stretches, self.anchored) = (&self.stretches[1..], false);
            self.states.clear();
        }
    }

    fn read(&mut self, unit: &Unit) {
        let ignorable = unit.tokens.is_empty();
        for (state, item) in self.states.iter_mut().zip(&self.stretches[0]) {
            state.ends_here = match item {
                Item::One => state.waiting.take().is_some(),
                Item::Text(literal) => {
                    let start = state.waiting.take_if(|_| !ignorable);
                    state.scan.read(literal, unit, start).is_some()
                        || (ignorable && state.ends_here)
                }
            };
        }
        self.begin(unit.bytes.end);
    }
}
