//! Matching one string against a stream of units, in linear time (Knuth, Morris and Pratt).

use std::collections::VecDeque;

use memchr::memmem::Finder;

use super::units::{self, Token, Unit};
use crate::collator::Collator;
use crate::host::{Grow, Pacer};

/// A string to look for.
#[derive(Debug)]
pub(super) struct Literal {
    tokens: Vec<Token>,
    /// For each count of matched tokens less one: how many still match when the start moves on.
    fallback: Vec<usize>,
    /// Finds its [outline](Collator::with_outline) in a text's.
    pub outline: Finder<'static>,
}

impl Literal {
    pub(super) fn new(collator: &Collator, text: &[u8]) -> Self {
        let mut literal = Self {
            tokens: units::tokens(collator, text),
            fallback: Vec::new(),
            // A longer outline would hardly turn away more texts.
            outline: collator.with_outline(text, |outline| {
                Finder::new(&outline[..outline.len().min(4096)]).into_owned()
            }),
        };
        let (mut matched, mut pacer) = (0, Pacer::default());
        for index in 0..literal.tokens.len() {
            pacer.step();
            matched = if index == 0 {
                0
            } else {
                literal.advance(matched, &literal.tokens[index])
            };
            literal.fallback.add(matched);
        }
        literal
    }

    /// Whether it is empty or wholly ignorable.
    pub(super) fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    fn advance(&self, mut matched: usize, token: &Token) -> usize {
        while self.tokens.get(matched) != Some(token) {
            match matched.checked_sub(1) {
                Some(last) => matched = self.fallback[last],
                None => return 0,
            }
        }
        matched + 1
    }
}

/// The state of one pass of a [`Literal`] over a text.
#[derive(Debug, Default)]
pub(super) struct Scan {
    /// For each matched token: where its unit starts, and where a run would start that began
    /// with this token, if one may.
    matched: VecDeque<(usize, Option<usize>)>,
}

impl Scan {
    /// Reads `unit`, where a run may begin that starts at `start`. Returns the start of the run
    /// whose last token is the unit's last, if there is one.
    pub(super) fn read(
        &mut self,
        literal: &Literal,
        unit: &Unit,
        start: Option<usize>,
    ) -> Option<usize> {
        // A run that leaves out what this unit's weights depend on would not have those weights.
        for (_, start) in self
            .matched
            .iter_mut()
            .rev()
            .take_while(|(unit_start, _)| *unit_start > unit.context)
        {
            start.take_if(|start| *start > unit.context);
        }
        let mut start = start.filter(|&start| start <= unit.context);
        for token in &unit.tokens {
            let count = literal.advance(self.matched.len(), token);
            crate::host::push_back(&mut self.matched, (unit.bytes.start, start.take()));
            self.matched.drain(..self.matched.len() - count);
        }
        let complete = !unit.tokens.is_empty() && self.matched.len() == literal.tokens.len();
        self.matched
            .front()
            .and_then(|&(_, start)| start)
            .filter(|_| complete)
    }

    /// Forgets what has matched so far.
    pub(super) fn clear(&mut self) {
        self.matched.clear();
    }

    /// Whether a run that began at the text's first token, `read` tokens ago, is still possible.
    pub(super) fn holds_all(&self, read: usize) -> bool {
        self.matched.len() == read
    }
}
