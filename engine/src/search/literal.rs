//! Matching one string against a stream of units, in linear time (Knuth, Morris and Pratt).

use std::collections::VecDeque;

use memchr::memmem::Finder;

use super::units::{self, Token, Unit};
use crate::collator::Collator;
use crate::host::{self, CancelCheck, Grow};

/// A string to look for.
#[derive(Debug)]
pub(super) struct Literal {
    pub tokens: Vec<Token>,
    /// For each count of matched tokens less one: how many still match when the start moves on.
    fallback: Vec<usize>,
    /// Finds its [outline](Collator::with_outline) in a text's.
    pub outline: Finder<'static>,
}

impl Literal {
    /// To be found by whole units.
    pub(super) fn new(collator: &Collator, text: &[u8]) -> Self {
        // A longer outline would hardly turn away more texts.
        let outline = collator.with_outline(text, |outline| {
            Finder::new(&outline[..outline.len().min(4096)]).into_owned()
        });
        Self {
            outline,
            ..Self::of_tokens(units::tokens(collator, text))
        }
    }

    /// Without an outline.
    pub(super) fn of_tokens(tokens: Vec<Token>) -> Self {
        let mut literal = Self {
            tokens,
            fallback: Vec::new(),
            outline: Finder::new(b""),
        };
        let (mut matched, mut cancel) = (0, CancelCheck::default());
        for index in 0..literal.tokens.len() {
            cancel.step();
            matched = if index == 0 {
                0
            } else {
                literal.advance(matched, &literal.tokens[index])
            };
            literal.fallback.push_checked(matched);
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
    /// How many tokens have been read, and how many of the last of them match.
    read: usize,
    matched: usize,
    /// The matching tokens that a run may begin with: each one's index, and the run's start.
    starts: VecDeque<(usize, usize)>,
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
        if let Some(start) = start.filter(|_| !unit.tokens.is_empty()) {
            host::push_back_checked(&mut self.starts, (self.read, start));
        }
        // A run that leaves out what this unit's weights depend on would not have those weights.
        while self
            .starts
            .pop_back_if(|&mut (_, start)| start > unit.context)
            .is_some()
        {}
        let mut cancel = CancelCheck::default();
        for token in &unit.tokens {
            cancel.step();
            self.matched = literal.advance(self.matched, token);
        }
        self.read += unit.tokens.len();
        let first = self.read - self.matched;
        while self
            .starts
            .pop_front_if(|&mut (index, _)| index < first)
            .is_some()
        {}
        let complete = !unit.tokens.is_empty() && self.matched == literal.tokens.len();
        self.starts
            .front()
            .filter(|&&(index, _)| complete && index == first)
            .map(|&(_, start)| start)
    }

    /// Lets no later run overlap what has been read.
    pub(super) fn clear(&mut self) {
        self.starts.clear();
    }

    /// Whether no token has been read yet.
    pub(super) fn is_at_start(&self) -> bool {
        self.read == 0
    }

    /// Whether a run that has begun may still match.
    pub(super) fn has_open_run(&self) -> bool {
        !self.starts.is_empty()
    }
}
