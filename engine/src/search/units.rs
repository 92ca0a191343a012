//! Cutting text into the units that matches are made of.

use std::ops::{ControlFlow, Range};

use crate::collator::Collator;
use crate::fast::cache::{Cache, Segments};
use crate::format::settings::Strength;
use crate::format::weights::{AfterVariable, Weights};
use crate::format::window::PlacedPrimary;
use crate::host::{CancelCheck, Grow};
use crate::text::normalize::Char;
use crate::text::{properties, utf8};

/// How much text is decomposed at a time, in bytes, so that memory does not grow with it.
const PIECE: usize = 256;

/// What is compared: two runs of units are equal exactly when their tokens are.
///
/// A token is an element's weights, or a code point at the identical level. The standard compares
/// level by level, but that comes to the same, because each level tells where the elements without
/// a stronger weight stand (UTS #10, WF2).
pub(super) type Token = Weights;

#[derive(Debug, Default)]
pub(super) struct Unit {
    /// Its bytes in the text.
    pub bytes: Range<usize>,
    /// None if it is ignorable.
    pub tokens: Vec<Token>,
    /// Where the text that its weights depend on starts: at the unit itself, or before it.
    pub context: usize,
}

fn code_point(c: char) -> Token {
    Token {
        primary: PlacedPrimary::new(0, u32::from(c) + 1),
        ..Token::default()
    }
}

/// Visits the units of `text` until `visit` breaks.
pub(super) fn each<B>(
    collator: &Collator,
    text: &[u8],
    mut visit: impl FnMut(&Unit) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let Some(cache) = collator.cache() else {
        let (mut unit, mut cancel) = (
            Unit {
                tokens: vec![Token::default()],
                ..Unit::default()
            },
            CancelCheck::default(),
        );
        while unit.bytes.end < text.len() {
            cancel.step();
            let (c, end) = utf8::decode_char(text, unit.bytes.end);
            (unit.context, unit.bytes, unit.tokens[0]) =
                (unit.bytes.end, unit.bytes.end..end, code_point(c));
            visit(&unit)?;
        }
        return ControlFlow::Continue(());
    };
    let mut cutter = Cutter {
        cache,
        unit: Unit::default(),
        previous: None,
        after_variable: AfterVariable::default(),
        variable_at: 0,
    };
    let mut start = 0;
    for segment in Segments::new(cache, text, 0) {
        if segment.end - start >= PIECE || segment.end == text.len() {
            cutter.cut(&text[start..segment.end], start, &mut visit)?;
            start = segment.end;
        }
    }
    cutter.end_unit(text.len(), &mut visit)
}

/// All tokens of `text`.
pub(super) fn tokens(collator: &Collator, text: &[u8]) -> Vec<Token> {
    let mut tokens = Vec::new();
    let _: ControlFlow<()> = each(collator, text, |unit| {
        unit.tokens
            .iter()
            .for_each(|&token| tokens.push_checked(token));
        ControlFlow::Continue(())
    });
    tokens
}

struct Cutter<'a> {
    cache: &'a Cache,
    /// The unit being read. Its end is not known yet.
    unit: Unit,
    /// The last decomposed character of the piece before.
    previous: Option<char>,
    after_variable: AfterVariable,
    /// Where the unit with the last shifted element starts.
    variable_at: usize,
}

impl Cutter<'_> {
    /// Reads a `piece` of whole segments that starts at `base` in the text.
    fn cut<B>(
        &mut self,
        piece: &[u8],
        base: usize,
        visit: &mut impl FnMut(&Unit) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let reference = &self.cache.reference;
        let identical = reference.settings().strength == Strength::Identical;
        let chars = reference.decompose(piece);
        let mut flow = ControlFlow::Continue(());
        // The characters before this index are in some mapping already.
        let mut covered = 0;
        reference.each_element(&chars, |element, extent| {
            if flow.is_break() {
                return;
            }
            let previous = extent
                .first
                .checked_sub(1)
                .map(|i| chars[i].value)
                .or(self.previous);
            if extent.first >= covered
                && may_start_unit(previous, chars[extent.first], reference.settings().numeric)
            {
                flow = self.end_unit(base + chars[extent.first].offset, visit);
            }
            self.unit.context = self.unit.context.min(base + chars[extent.context].offset);
            if identical {
                chars
                    .iter()
                    .take(extent.last + 1)
                    .skip(covered)
                    .for_each(|c| self.unit.tokens.push_checked(code_point(c.value)));
            }
            covered = covered.max(extent.last + 1);
            if let Some(element) = element {
                self.read(reference.weigher.weigh(element), !identical);
            }
        });
        self.previous = chars.last().map(|c| c.value);
        flow
    }

    fn read(&mut self, weights: Weights, is_token: bool) {
        if weights.shifted {
            self.variable_at = self.unit.bytes.start;
        }
        let admitted = self.after_variable.admits(&weights);
        match (admitted, weights.is_ignorable()) {
            (true, false) if is_token => self.unit.tokens.push_checked(weights),
            (false, false) => self.unit.context = self.unit.context.min(self.variable_at),
            _ => {}
        }
    }

    fn end_unit<B>(
        &mut self,
        end: usize,
        visit: &mut impl FnMut(&Unit) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if end > self.unit.bytes.start {
            self.unit.bytes.end = end;
            visit(&self.unit)?;
            self.unit.tokens.clear();
            (self.unit.bytes, self.unit.context) = (end..end, end);
        }
        ControlFlow::Continue(())
    }
}

/// Whether a boundary before the decomposed character `c` splits no character in any of its
/// canonically equivalent forms, no Hangul syllable, and in `numeric` order no number.
fn may_start_unit(previous: Option<char>, c: Char, numeric: bool) -> bool {
    let continues = |previous: char| match (jamo(previous), jamo(c.value)) {
        (Some(Jamo::Leading), Some(Jamo::Leading | Jamo::Vowel))
        | (Some(Jamo::Vowel), Some(Jamo::Vowel | Jamo::Trailing))
        | (Some(Jamo::Trailing), Some(Jamo::Trailing)) => true,
        _ => properties::compose_as_starters(previous, c.value),
    };
    let in_number = |previous: char| {
        numeric
            && [previous, c.value]
                .into_iter()
                .all(|c| properties::digit_value(c).is_some())
    };
    c.class == 0 && !previous.is_some_and(|previous| continues(previous) || in_number(previous))
}

enum Jamo {
    Leading,
    Vowel,
    Trailing,
}

/// The Hangul_Syllable_Type of a conjoining jamo.
fn jamo(c: char) -> Option<Jamo> {
    match c {
        '\u{1100}'..='\u{115F}' | '\u{A960}'..='\u{A97C}' => Some(Jamo::Leading),
        '\u{1160}'..='\u{11A7}' | '\u{D7B0}'..='\u{D7C6}' => Some(Jamo::Vowel),
        '\u{11A8}'..='\u{11FF}' | '\u{D7CB}'..='\u{D7FB}' => Some(Jamo::Trailing),
        _ => None,
    }
}
