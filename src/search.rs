//! The search functions, and `LIKE` and `ILIKE` on `ucatext`.

use std::rc::Rc;

use uca::{Collator, Needle, Pattern};

use crate::cache::Compiled;
use crate::collation::Collation;
use crate::pg::{Call, Datum, Result, Text, datum, export, memory};
use crate::source::{Source, with_collator};

export!("uca_contains", |call| test_needle(
    call,
    |needle, collator, text| needle.contained_in(collator, text)
));
export!("uca_starts_with", |call| test_needle(
    call,
    |needle, collator, text| needle.starts(collator, text)
));
export!("uca_ends_with", |call| test_needle(
    call,
    |needle, collator, text| needle.ends(collator, text)
));
export!("uca_strpos", strpos);
export!("uca_replace", replace);
export!("uca_like", like);
export!("ucatext_like", |call| Ok(like_operator(
    call,
    Case::Counts
)?
.into()));
export!("ucatext_not_like", |call| Ok((!like_operator(
    call,
    Case::Counts
)?)
.into()));
export!("ucatext_ilike", |call| Ok(like_operator(
    call,
    Case::Ignored
)?
.into()));
export!("ucatext_not_ilike", |call| Ok((!like_operator(
    call,
    Case::Ignored
)?)
.into()));
export!("uca_bound", bound);

/// `LIKE` or `ILIKE`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Counts,
    Ignored,
}

impl Case {
    /// The collator that the operator matches with; none where it is core's.
    #[inline]
    pub fn collator(self, collation: &Collation) -> Option<&Collator> {
        match self {
            Self::Counts => (!collation.is_deterministic).then(|| collation.collator()),
            Self::Ignored => Some(collation.ignoring_case()),
        }
    }
}

/// The needle or pattern that a call site used last, ready to use again.
struct Prepared<T> {
    order: Option<Rc<Compiled>>,
    text: Vec<u8>,
    value: Option<T>,
}

impl<T> Default for Prepared<T> {
    fn default() -> Self {
        Self {
            order: None,
            text: Vec::new(),
            value: None,
        }
    }
}

impl<T> Prepared<T> {
    #[inline]
    fn get(
        &mut self,
        order: &Rc<Compiled>,
        text: &[u8],
        prepare: impl FnOnce() -> Result<T>,
    ) -> Result<&T> {
        if self.text != text
            || !self
                .order
                .as_ref()
                .is_some_and(|last| Rc::ptr_eq(last, order))
        {
            self.value = None;
            self.order = Some(Rc::clone(order));
            self.text.clear();
            memory::append(&mut self.text, text);
        }
        match &mut self.value {
            Some(value) => Ok(value),
            empty => Ok(empty.insert(prepare()?)),
        }
    }
}

/// Runs `body` on the string and needle of a call with `operands` arguments before any spec.
#[inline]
fn with_needle(
    call: &Call,
    operands: usize,
    body: impl FnOnce(&Needle, &Collator, &Text) -> Datum,
) -> Result<Datum> {
    call.with_state(|(source, prepared): &mut (Source, Prepared<Needle>)| {
        let order = source.get(call, operands)?;
        let text = call.text(1);
        let needle = prepared.get(&order, text.utf8(), || {
            Ok(Needle::new(&order.collator, text.utf8()))
        })?;
        Ok(body(needle, &order.collator, &call.text(0)))
    })
}

#[inline]
fn test_needle(call: &Call, test: impl FnOnce(&Needle, &Collator, &[u8]) -> bool) -> Result<Datum> {
    with_needle(call, 2, |needle, collator, text| {
        test(needle, collator, text.utf8()).into()
    })
}

fn strpos(call: &Call) -> Result<Datum> {
    with_needle(call, 2, |needle, collator, text| {
        let position = needle.find(collator, text.utf8()).map_or(0, |found| {
            let mut cursor = text.cursor();
            cursor.advance_to(found.start);
            cursor.characters() + 1
        });
        (position as i32).into()
    })
}

fn replace(call: &Call) -> Result<Datum> {
    with_needle(call, 3, |needle, collator, text| {
        let replacement = call.text(2);
        let mut cursor = text.cursor();
        let mut result = Vec::new();
        let mut append = |piece: &[u8]| {
            memory::check_size(result.len() + piece.len());
            memory::append(&mut result, piece);
        };
        needle.for_each_match(collator, text.utf8(), |found| {
            append(cursor.advance_to(found.start));
            append(replacement.stored());
            cursor.advance_to(found.end);
        });
        append(cursor.advance_to(text.utf8().len()));
        datum::varlena(&result)
    })
}

fn like(call: &Call) -> Result<Datum> {
    call.with_state(|(source, prepared): &mut (Source, Prepared<Pattern>)| {
        let order = source.get(call, 2)?;
        Ok(matches(call, prepared, &order, &order.collator)?.into())
    })
}

#[inline]
fn like_operator(call: &Call, case: Case) -> Result<bool> {
    let collation = Collation::get(call.collation())?;
    match case.collator(&collation) {
        Some(collator) => {
            call.with_state(|prepared| matches(call, prepared, &collation.compiled, collator))
        }
        None => Ok(call.text(0).core_like(&call.text(1))),
    }
}

#[inline]
fn matches(
    call: &Call,
    prepared: &mut Prepared<Pattern>,
    order: &Rc<Compiled>,
    collator: &Collator,
) -> Result<bool> {
    let text = call.text(1);
    let pattern = prepared.get(order, text.utf8(), || {
        Ok(Pattern::new(collator, text.utf8())?)
    })?;
    Ok(pattern.matches(collator, call.text(0).utf8()))
}

/// `uca_bound(prefix, is_pattern, is_upper)`: one end of the range that holds all matches.
fn bound(call: &Call) -> Result<Datum> {
    let (text, is_pattern, is_upper) = (call.text(0), call.bool(1), call.bool(2));
    with_collator(call, 3, |collator| {
        let literal;
        let prefix = if is_pattern {
            // A bad pattern fails as in a sequential scan, also when the range is empty.
            Pattern::new(collator, text.utf8())?;
            literal = uca::like_prefix(text.utf8());
            &literal
        } else {
            text.utf8()
        };
        let key = if is_upper {
            collator.prefix_max(prefix)
        } else {
            collator.prefix_min(prefix)
        };
        Ok(datum::varlena(&key?))
    })
}
