//! The length of a key, counted without writing it, so that one too long is refused at once.

use crate::fast::cache::{Cache, Entry, Segment, Segments};
use crate::format::key::{self, RUN, Tokens};
use crate::format::weights::{AfterVariable, Weights};
use crate::format::window::{HOME_WINDOW, PackedPrimaries, PlacedPrimary};
use crate::host::CancelCheck;

use super::Part;

/// The length of `part` of the key of `text`, or `None` as soon as it is certain to pass `limit`.
#[cold]
pub(crate) fn within(cache: &Cache, text: &[u8], part: Part, limit: usize) -> Option<usize> {
    let tokens: Vec<Tokens> = match part {
        Part::Whole => Tokens::of_levels(&cache.reference.weigher).collect(),
        Part::FirstLevel => Vec::new(),
    };
    let mut total = Count::new(HOME_WINDOW, AfterVariable::default());
    let mut fields = tokens.iter().map(Span::before_all).collect::<Vec<_>>();
    // What each recipe added the last time, by whether its primaries are the real ones.
    let mut known: Vec<[Option<(Context, Count)>; 2]> = vec![[None; 2]; Entry::NO_RECIPE];
    let mut plain = 0;
    for segment in Segments::new(cache, text, 0) {
        let entry = segment.entry;
        if !entry.is_complex() {
            total.primaries += entry.primaries().spell(&mut total.window).len;
        }
        if entry.recipe() == 0 {
            plain += entry.plain_count();
            total.after_variable.0 = entry.after_variable(total.after_variable.0);
        } else {
            total.extend_levels(&tokens, &[Span::common(std::mem::take(&mut plain)); 4]);
            let context = (total.window, total.after_variable.0);
            let slot = known
                .get_mut(entry.recipe())
                .map(|slots| &mut slots[usize::from(entry.is_complex())]);
            match slot {
                Some(Some((before, count))) if *before == context => total.extend(&tokens, count),
                _ => {
                    let whole = total.read(cache, segment, &tokens, &mut fields);
                    if let Some(slot) = slot {
                        *slot = whole.map(|count| (context, count));
                    }
                }
            }
        }
        if total.primaries + total.levels.iter().map(|span| span.inner).sum::<usize>() > limit {
            return None;
        }
    }
    total.extend_levels(&tokens, &[Span::common(plain); 4]);

    let mut len = total.primaries + usize::from(!tokens.is_empty());
    for ((tokens, earlier), last) in tokens.iter().zip(fields).zip(total.levels) {
        let mut level = earlier.then(last, tokens);
        if let Some((run, weight)) = tokens.ending(level.tail) {
            level = Span { tail: run, ..level }.then(Span::uncommon(weight), tokens);
        }
        len += level.inner + usize::from(level.inner > 0);
    }
    let identical = cache
        .reference
        .identical_level(text)
        .filter(|_| part == Part::Whole);
    let is_within = |len: &usize| *len <= limit;
    identical
        .into_iter()
        .flatten()
        .try_fold(len, |len, c| {
            Some(len + key::identical(c).len).filter(is_within)
        })
        .filter(is_within)
}

/// The window, and whether the last primary was shifted.
type Context = (u8, bool);

/// What some elements add to a key, and the state that they leave.
#[derive(Clone, Copy)]
struct Count {
    primaries: usize,
    window: u8,
    after_variable: AfterVariable,
    /// For backwards accents, only the present field.
    levels: [Span; 4],
}

impl Count {
    fn new(window: u8, after_variable: AfterVariable) -> Self {
        Self {
            primaries: 0,
            window,
            after_variable,
            levels: [Span::common(0); 4],
        }
    }

    fn extend(&mut self, tokens: &[Tokens], next: &Self) {
        self.primaries += next.primaries;
        (self.window, self.after_variable) = (next.window, next.after_variable);
        self.extend_levels(tokens, &next.levels);
    }

    fn extend_levels(&mut self, tokens: &[Tokens], next: &[Span; 4]) {
        for ((level, &next), tokens) in self.levels.iter_mut().zip(next).zip(tokens) {
            *level = if tokens.is_backwards {
                next.then(*level, tokens)
            } else {
                level.then(next, tokens)
            };
        }
    }

    /// Adds a segment that has a recipe. Returns what it added, unless it ended one of `fields`.
    fn read(
        &mut self,
        cache: &Cache,
        segment: Segment<'_>,
        tokens: &[Tokens],
        fields: &mut [Span],
    ) -> Option<Self> {
        let mut count = Self::new(self.window, self.after_variable);
        let (mut is_whole, mut cancel) = (true, CancelCheck::default());
        cache.each_weights(segment, |weights| {
            cancel.step();
            if segment.entry.is_complex() {
                count.primaries += PackedPrimaries::from(weights.primary)
                    .spell(&mut count.window)
                    .len;
            }
            if !count.after_variable.admits(weights) {
                return;
            }
            let mut spans = std::array::from_fn(|at| {
                tokens
                    .get(at)
                    .map_or(Span::common(0), |tokens| Span::of(weights, tokens))
            });
            // Backwards accents are the first of the lower levels.
            if let Some(secondary) = tokens.first().filter(|tokens| tokens.is_backwards)
                && (weights.primary, weights.at(secondary.level))
                    == (PlacedPrimary::MERGE_SEPARATOR, secondary.common)
            {
                self.extend(tokens, &count);
                let field = std::mem::replace(&mut self.levels[0], Span::common(0));
                fields[0] = fields[0].then(field, secondary).then(spans[0], secondary);
                (count, spans[0], is_whole) = (
                    Self::new(count.window, count.after_variable),
                    Span::common(0),
                    false,
                );
            }
            count.extend_levels(tokens, &spans);
        });
        self.extend(tokens, &count);
        is_whole.then_some(count)
    }
}

/// Some weights in a row at one lower level.
#[derive(Clone, Copy)]
struct Span {
    /// How many common weights it starts with.
    lead: usize,
    /// The first and the last uncommon weight.
    ends: Option<(u64, u64)>,
    /// The bytes of all tokens but the first, whose length depends on what comes before.
    inner: usize,
    /// How many common weights follow the last uncommon one.
    tail: usize,
}

impl Span {
    fn common(count: usize) -> Self {
        Self {
            lead: count,
            ends: None,
            inner: 0,
            tail: 0,
        }
    }

    fn uncommon(weight: u64) -> Self {
        Self {
            ends: Some((weight, weight)),
            ..Self::common(0)
        }
    }

    /// What a level starts after, so that all of its tokens are inner ones.
    fn before_all(tokens: &Tokens) -> Self {
        Self::uncommon(tokens.first_guess)
    }

    fn of(weights: &Weights, tokens: &Tokens) -> Self {
        match weights.at(tokens.level) {
            0 => Self::common(0),
            weight if weight == tokens.common => Self::common(1),
            weight => Self::uncommon(weight),
        }
    }

    #[inline]
    fn then(self, next: Self, tokens: &Tokens) -> Self {
        match (self.ends, next.ends) {
            (None, _) => Self {
                lead: self.lead + next.lead,
                ..next
            },
            (Some(_), None) => Self {
                tail: self.tail + next.lead,
                ..self
            },
            (Some((first, guess)), Some((weight, last))) => {
                let run = self.tail + next.lead;
                Self {
                    lead: self.lead,
                    ends: Some((first, last)),
                    inner: self.inner
                        + run / RUN
                        + tokens.token(run % RUN, weight, guess).len
                        + next.inner,
                    tail: next.tail,
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::collator::Collator;

    #[test]
    fn is_the_length_of_the_key() {
        let mut rng = fastrand::Rng::with_seed(1);
        let pieces = [
            "ﷺ",
            "A",
            "b",
            "é",
            "è",
            "\u{301}",
            "\u{FFFE}",
            " ",
            "-",
            "カー",
            "字",
            "я",
            "½",
            "12345678",
            "\u{AD}",
            "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
            "e\u{301}\u{323}\u{301}\u{323}\u{301}\u{323}\u{301}\u{323}",
        ];
        for spec in [
            "und",
            "und-u-ks-level1",
            "und-u-ka-shifted-kc-kn-ks-level4",
            "ja-u-ks-identic",
            "fr-CA",
            "und-u-ka-shift-trimmed-kb-kr-cyrl-punct",
            "und-u-ks-level1-kc",
        ] {
            let collator = Collator::new(spec, "").unwrap();
            let cache = collator.cache().unwrap();
            for _ in 0..2000 {
                let text: String = (0..rng.usize(..12))
                    .map(|_| pieces[rng.usize(..pieces.len())])
                    .collect();
                for (part, key) in [
                    (Part::Whole, collator.sort_key(&text)),
                    (Part::FirstLevel, collator.prefix_min(&text)),
                ] {
                    let len = key.unwrap().len();
                    let count = |limit| within(cache, text.as_bytes(), part, limit);
                    assert_eq!(count(len), Some(len), "{spec}: {text:?}");
                    assert!(len == 0 || count(len - 1).is_none(), "{spec}: {text:?}");
                }
            }
        }
    }
}
