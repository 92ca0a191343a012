//! Matching any pattern: the text must split into runs of units, one for each item.
//!
//! The text is read once, keeping track of which items could end at each boundary. Once a `%` is
//! reached, the items before it no longer matter, so nothing is ever tried twice.

use std::ops::ControlFlow;

use super::automaton::{self, Automaton};
use super::literal::{Literal, Scan};
use super::syntax::{self, Written};
use super::units::{Token, Unit};
use crate::collator::Collator;
use crate::error::Error;
use crate::host::{CancelCheck, Grow};

#[derive(Debug)]
enum Item {
    /// `_`: exactly one unit.
    One,
    /// Any run that compares equal to this, ignorable units at its edges included.
    Text(Box<Literal>),
}

/// A pattern, as the stretches between its `%`s.
#[derive(Debug)]
pub(super) struct Stretches(Vec<Vec<Item>>);

/// Takes the units of a text, and breaks with the answer once that is certain.
pub(super) type Reader<'a> = &'a mut dyn FnMut(&Unit) -> ControlFlow<bool>;

impl Stretches {
    pub(super) fn new(pattern: &[u8], prepare: impl Fn(&[u8]) -> Literal) -> Result<Self, Error> {
        let (mut stretches, mut items) = (Vec::new(), Vec::new());
        syntax::each_item(pattern, |item| match item {
            Written::Text(text) => items.push_checked(Item::Text(Box::new(prepare(text)))),
            Written::One => items.push_checked(Item::One),
            Written::Any => stretches.push_checked(std::mem::take(&mut items)),
        })?;
        stretches.push_checked(items);
        Ok(Self(stretches))
    }

    /// The same pattern as an automaton, if it is short enough.
    pub(super) fn automaton(&self) -> Option<Automaton> {
        Automaton::new(self.0.iter().enumerate().flat_map(|(index, items)| {
            let items = items.iter().map(|item| match item {
                Item::One => automaton::Item::One,
                Item::Text(literal) => automaton::Item::Tokens(&literal.tokens),
            });
            (index > 0)
                .then_some(automaton::Item::Any)
                .into_iter()
                .chain(items)
        }))
    }

    /// The tokens of each of its texts.
    pub(super) fn texts(&self) -> impl Iterator<Item = &[Token]> {
        self.0.iter().flatten().filter_map(|item| match item {
            Item::One => None,
            Item::Text(literal) => Some(&literal.tokens[..]),
        })
    }

    /// Whether all of `text` matches, given a way to `cut` it into units.
    pub(super) fn matches(
        &self,
        text: &[u8],
        cut: impl FnOnce(Reader<'_>) -> ControlFlow<bool>,
    ) -> bool {
        let mut pass = Pass {
            stretches: &self.0,
            anchored: true,
            states: Vec::new(),
            cancel: CancelCheck::default(),
        };
        pass.begin(0, true);
        let ended_early = pass.verdict().or_else(|| {
            let mut read = |unit: &Unit| {
                pass.read(unit);
                pass.verdict()
                    .map_or(ControlFlow::Continue(()), ControlFlow::Break)
            };
            cut(&mut read).break_value()
        });
        ended_early
            .unwrap_or_else(|| pass.stretches.len() == 1 && pass.stretch_ends_here(text.is_empty()))
    }

    /// Whether the outlines of the pattern's texts are in that of `text`, in order.
    pub(super) fn may_match(&self, collator: &Collator, text: &[u8]) -> bool {
        if let Some(Item::Text(first)) = self.0[0].first()
            && !collator.outline_starts_with(text, first.outline.needle())
        {
            return false;
        }
        collator.with_outline(text, |outline| {
            let rest = self
                .0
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
    fn begin(&mut self, at: usize, at_start: bool) {
        loop {
            let mut may_begin = at_start || !self.anchored;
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
            if self.stretches.len() == 1 || !self.stretch_ends_here(at_start) {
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
        self.begin(unit.bytes.end, false);
    }
}
