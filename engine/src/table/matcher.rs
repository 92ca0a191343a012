//! Finding the mapping for each place in decomposed text: UTS #10 step 2.1, with the prefixes of
//! UTS #35. It works on finished tables and on those that rules are still changing.

use super::remaining::Remaining;
use crate::host::CancelCheck;
use crate::text::normalize::Char;

/// A node of a trie over characters.
pub(crate) trait Node: Copy {
    type Value;
    fn value(self) -> Option<Self::Value>;
    fn child(self, c: char) -> Option<Self>;
}

/// The mappings that start with one character.
pub(crate) enum Lookup<Target, Prefixes> {
    /// There is only one.
    Alone(Target),
    /// A trie of the characters before it, read backwards, whose values are tries of those after.
    InContext(Prefixes),
}

/// A collation element table.
pub(crate) trait Mappings: Copy {
    /// What a string maps to.
    type Target;
    type Suffixes: Node<Value = Self::Target>;
    type Prefixes: Node<Value = Self::Suffixes>;
    fn lookup(self, c: char) -> Lookup<Self::Target, Self::Prefixes>;
}

/// The characters that one mapping took, as indexes into the decomposed text.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    /// Where its prefix starts; `first` if it has none.
    pub context: usize,
    pub first: usize,
    pub last: usize,
}

pub(crate) struct Matcher<'a, M> {
    mappings: M,
    chars: &'a [Char],
    /// Made when the first contraction skips a mark; until then, all from `next` on remain.
    remaining: Option<Remaining>,
    next: usize,
    cancel: CancelCheck,
}

impl<'a, M: Mappings> Matcher<'a, M> {
    pub(crate) fn new(mappings: M, chars: &'a [Char]) -> Self {
        Self {
            mappings,
            chars,
            remaining: None,
            next: 0,
            cancel: CancelCheck::default(),
        }
    }

    /// The index of the character that the next match starts with.
    pub(crate) fn peek(&self) -> Option<usize> {
        self.remaining_from(self.next)
    }

    /// Goes on at `index`, past characters that the caller has dealt with.
    pub(crate) fn skip_to(&mut self, index: usize) {
        self.next = index;
    }

    fn remaining_from(&self, index: usize) -> Option<usize> {
        match &self.remaining {
            Some(remaining) => remaining.next(index, 0),
            None => (index < self.chars.len()).then_some(index),
        }
    }

    /// Tries the longest prefix first, and shorter ones until a mapping matches.
    fn after_prefix(
        &mut self,
        prefixes: M::Prefixes,
        context: usize,
        first: usize,
    ) -> Option<(M::Target, Extent)> {
        self.cancel.step();
        let longer = context
            .checked_sub(1)
            .and_then(|before| prefixes.child(self.chars[before].value));
        longer
            .and_then(|longer| self.after_prefix(longer, context - 1, first))
            .or_else(|| {
                let (node, last) = self.longest(prefixes.value()?, first)?;
                self.next = last + 1;
                let (node, last) = self.extend_over_marks(node, last);
                Some((
                    node.value()?,
                    Extent {
                        context,
                        first,
                        last,
                    },
                ))
            })
    }

    /// S2.1: the longest run of adjacent characters that has a mapping.
    fn longest(&mut self, mut node: M::Suffixes, mut last: usize) -> Option<(M::Suffixes, usize)> {
        let mut best = None;
        loop {
            self.cancel.step();
            if node.value().is_some() {
                best = Some((node, last));
            }
            let step = self
                .remaining_from(last + 1)
                .and_then(|i| Some((node.child(self.chars[i].value)?, i)));
            match step {
                Some(step) => (node, last) = step,
                None => return best,
            }
        }
    }

    /// S2.1.1 to S2.1.3: takes in each following mark that is not blocked and gives a mapping.
    fn extend_over_marks(
        &mut self,
        mut node: M::Suffixes,
        mut last: usize,
    ) -> (M::Suffixes, usize) {
        let chars = self.chars;
        let is_mark = |index: usize| chars.get(index).is_some_and(|c| c.class != 0);
        // The adjacent mark did not match, so it takes two for anything to be found.
        if !is_mark(last + 1) || !is_mark(last + 2) {
            return (node, last);
        }
        let remaining = self.remaining.get_or_insert_with(|| Remaining::new(chars));
        let (mut index, mut skipped_class) = (last, 0);
        while let Some(mark) = remaining
            .next(index + 1, skipped_class)
            .filter(|&i| is_mark(i))
        {
            self.cancel.step();
            index = mark;
            match node
                .child(chars[mark].value)
                .filter(|child| child.value().is_some())
            {
                Some(child) => {
                    remaining.consume(mark);
                    (node, last) = (child, mark);
                }
                None => skipped_class = chars[mark].class,
            }
        }
        (node, last)
    }
}

impl<M: Mappings> Iterator for Matcher<'_, M> {
    type Item = (M::Target, Extent);

    fn next(&mut self) -> Option<Self::Item> {
        self.cancel.step();
        let first = self.peek()?;
        self.next = first + 1;
        match self.mappings.lookup(self.chars[first].value) {
            Lookup::Alone(target) => Some((
                target,
                Extent {
                    context: first,
                    first,
                    last: first,
                },
            )),
            // Every table maps the character by itself too, so this finds something.
            Lookup::InContext(prefixes) => self.after_prefix(prefixes, first, first),
        }
    }
}
