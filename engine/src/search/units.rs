//! Cutting text into the units that matches are made of.

use std::ops::{ControlFlow, Range};

use crate::collator::Collator;
use crate::fast::cache::{Cache, Segments};
use crate::format::element::Primary;
use crate::format::settings::Strength;
use crate::format::weights::{AfterVariable, Weights};
use crate::format::window::PlacedPrimary;
use crate::host::{CancelCheck, Grow};
use crate::text::normalize::{self, Char};
use crate::text::properties::{self, Jamo};
use crate::text::utf8;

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
    /// Whether canonical order moved a mark across its start, so that no byte is exactly there.
    pub is_tangled: bool,
}

pub(super) fn code_point(c: char) -> Token {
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
        has_chars: false,
        previous: None,
        is_in_flag: false,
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
    has_chars: bool,
    /// The last decomposed character of the piece before.
    previous: Option<char>,
    /// Whether the last character was the first half of a flag.
    is_in_flag: bool,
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
        let mut chars = reference.decompose(piece);
        let tangled = untangle(&mut chars);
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
            let has_primary = element.is_some_and(|element| element.primary != Primary::NONE);
            if extent.first >= covered
                && self.may_start_unit(previous, chars[extent.first], has_primary)
            {
                flow = self.end_unit(base + chars[extent.first].offset, visit);
                self.unit.is_tangled = tangled.get(extent.first) == Some(&true);
            }
            self.has_chars = true;
            self.unit.context = self.unit.context.min(base + chars[extent.context].offset);
            for c in chars.get(covered..=extent.last).unwrap_or_default() {
                self.is_in_flag = !self.is_in_flag && properties::is_regional_indicator(c.value);
                if identical {
                    self.unit.tokens.push_checked(code_point(c.value));
                }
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
        if std::mem::take(&mut self.has_chars) {
            self.unit.bytes.end = end;
            visit(&self.unit)?;
            self.unit.tokens.clear();
            (self.unit.bytes, self.unit.context) = (end..end, end);
        }
        ControlFlow::Continue(())
    }

    /// Whether a unit may start with the decomposed character `c`, which starts a mapping.
    fn may_start_unit(&self, previous: Option<char>, c: Char, has_primary: bool) -> bool {
        let (Some(previous), value) = (previous, c.value) else {
            return true;
        };
        let belongs_to_previous = properties::is_modifier(value)
            || !has_primary && (c.class != 0 || properties::is_mark(value))
            || self.is_in_flag && properties::is_regional_indicator(value);
        let continues_character = match (properties::jamo(previous), properties::jamo(value)) {
            (Some(Jamo::Leading), Some(Jamo::Leading | Jamo::Vowel))
            | (Some(Jamo::Vowel), Some(Jamo::Vowel | Jamo::Trailing))
            | (Some(Jamo::Trailing), Some(Jamo::Trailing)) => true,
            _ => properties::are_parts_of_one(previous, value),
        };
        let continues_number = self.cache.reference.settings().numeric
            && [previous, value]
                .into_iter()
                .all(|c| properties::digit_value(c).is_some());
        !(belongs_to_previous || continues_character || continues_number)
    }
}

/// Whether `c` may be in one unit with a neighbour, bonds aside.
pub(super) fn may_share_unit(c: char) -> bool {
    properties::is_mark(c)
        || properties::is_modifier(c)
        || properties::is_regional_indicator(c)
        || properties::jamo(c).is_some()
}

/// Makes the offsets ascend where canonical order has moved marks: each character gets the first
/// offset of those from it on. Says before which characters no byte parts the earlier ones from the
/// later; the list is empty if there are none.
fn untangle(chars: &mut [Char]) -> Vec<bool> {
    let (mut tangled, mut cancel) = (Vec::new(), CancelCheck::default());
    if chars
        .windows(2)
        .all(|pair| pair[1].class == 0 || pair[0].offset < pair[1].offset)
    {
        return tangled;
    }
    let (mut highest_before, mut highest) = (Vec::new(), None);
    for c in &*chars {
        cancel.step();
        highest_before.push_checked(highest);
        highest = highest.max(Some(c.offset));
    }
    let mut lowest = usize::MAX;
    for (c, highest) in chars.iter_mut().zip(highest_before).rev() {
        cancel.step();
        lowest = lowest.min(c.offset);
        c.offset = lowest;
        tangled.push_checked(highest >= Some(lowest));
    }
    tangled.reverse();
    tangled
}

/// `text` with the characters around each tangled boundary in NFD, if it has such a boundary.
/// Every match in the result is a range of its bytes.
pub fn with_marks_in_order(collator: &Collator, text: &[u8]) -> Option<Vec<u8>> {
    // A mark is no lower than U+0300.
    if text.iter().all(|&byte| byte < 0xCC) {
        return None;
    }
    let (mut ordered, mut chars, mut copied) = (Vec::new(), Vec::new(), 0);
    // The units from the last sound boundary on, and whether there is a tangled one among them.
    let (mut start, mut is_tangled) = (0, false);
    let mut end_run = |end: usize, is_tangled: bool| {
        if is_tangled {
            ordered.extend_checked(&text[copied..start]);
            chars.clear();
            normalize::decompose(
                &text[start..end],
                collator.settings().normalization,
                &mut chars,
            );
            for c in &chars {
                ordered.extend_checked(c.value.encode_utf8(&mut [0; 4]).as_bytes());
            }
            copied = end;
        }
        start = end;
    };
    let _: ControlFlow<()> = each(collator, text, |unit| {
        if !unit.is_tangled {
            end_run(unit.bytes.start, is_tangled);
        }
        is_tangled = unit.is_tangled;
        ControlFlow::Continue(())
    });
    end_run(text.len(), is_tangled);
    (copied > 0).then(|| {
        ordered.extend_checked(&text[copied..]);
        ordered
    })
}
