//! The members of the B-tree and hash operator families.
//!
//! Besides strings, the B-tree family holds `ucabound`: a cut in the order, given as the bytes of a
//! sort key. A string is above a bound if its key is at least those bytes, and otherwise below.
//! No string could mark the ends of a prefix's range under every setting and encoding.

use std::cmp::Ordering;
use std::rc::Rc;

use uca::Abbreviator;

use crate::collation::Collation;
use crate::pg::sort::{self, Sorter};
use crate::pg::{Call, Datum, Oid, Result, Text, datum, export};

/// How an argument is stored. `text` and `ucatext` are alike.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Text,
    Name,
    Bound,
}

/// Exports the comparison function and the six operators of each pair of kinds.
macro_rules! comparisons {
    ($($suffix:literal: $left:ident, $right:ident;)*) => {$(
        export!(concat!("uca_cmp_", $suffix), |call| {
            Ok((order(call, Kind::$left, Kind::$right)? as i32).into())
        });
        export!(concat!("uca_eq_", $suffix), |call| {
            Ok(equals(call, Kind::$left, Kind::$right)?.into())
        });
        export!(concat!("uca_ne_", $suffix), |call| {
            Ok((!equals(call, Kind::$left, Kind::$right)?).into())
        });
        export!(concat!("uca_lt_", $suffix), |call| {
            Ok(order(call, Kind::$left, Kind::$right)?.is_lt().into())
        });
        export!(concat!("uca_le_", $suffix), |call| {
            Ok(order(call, Kind::$left, Kind::$right)?.is_le().into())
        });
        export!(concat!("uca_ge_", $suffix), |call| {
            Ok(order(call, Kind::$left, Kind::$right)?.is_ge().into())
        });
        export!(concat!("uca_gt_", $suffix), |call| {
            Ok(order(call, Kind::$left, Kind::$right)?.is_gt().into())
        });
    )*};
}

comparisons! {
    "text_text": Text, Text;
    "text_name": Text, Name;
    "text_bound": Text, Bound;
    "name_text": Name, Text;
    "name_name": Name, Name;
    "name_bound": Name, Bound;
    "bound_text": Bound, Text;
    "bound_name": Bound, Name;
    "bound_bound": Bound, Bound;
}

export!("uca_hash_text", |call| Ok((hash(call, Kind::Text, 0)?
    as u32)
    .into()));
export!("uca_hash_name", |call| Ok((hash(call, Kind::Name, 0)?
    as u32)
    .into()));
export!("uca_hash_extended_text", |call| hash_extended(
    call,
    Kind::Text
));
export!("uca_hash_extended_name", |call| hash_extended(
    call,
    Kind::Name
));
export!("uca_sortsupport", sort::support::<Sort>);
export!("uca_equalimage", |call| Ok(Collation::get(
    call.collation()
)?
.is_deterministic
.into()));
export!("ucatext_smaller", |call| pick(call, Ordering::Less));
export!("ucatext_larger", |call| pick(call, Ordering::Greater));

#[inline]
fn string(call: &Call, index: usize, kind: Kind) -> Text<'_> {
    if kind == Kind::Name {
        call.name(index)
    } else {
        call.text(index)
    }
}

#[inline]
fn order(call: &Call, left: Kind, right: Kind) -> Result<Ordering> {
    match (left, right) {
        (Kind::Bound, Kind::Bound) => Ok(call.bytes(0)[..].cmp(&call.bytes(1))),
        (_, Kind::Bound) => side(call, &string(call, 0, left), &call.bytes(1)),
        (Kind::Bound, _) => Ok(side(call, &string(call, 1, right), &call.bytes(0))?.reverse()),
        _ => {
            let collation = Collation::get(call.collation())?;
            Ok(collation.compare(&string(call, 0, left), &string(call, 1, right)))
        }
    }
}

/// The side of a bound that a string is on.
fn side(call: &Call, text: &Text, bound: &[u8]) -> Result<Ordering> {
    let collation = Collation::get(call.collation())?;
    Ok(collation
        .collator()
        .with_sort_key(text.utf8(), |key| key.cmp(bound).then(Ordering::Greater))?)
}

#[inline]
fn equals(call: &Call, left: Kind, right: Kind) -> Result<bool> {
    if left == Kind::Bound || right == Kind::Bound {
        return Ok(order(call, left, right)?.is_eq());
    }
    Ok(Collation::get(call.collation())?.equals(&string(call, 0, left), &string(call, 1, right)))
}

#[inline]
fn hash(call: &Call, kind: Kind, seed: u64) -> Result<u64> {
    Ok(Collation::get(call.collation())?.hash(&string(call, 0, kind), seed))
}

fn hash_extended(call: &Call, kind: Kind) -> Result<Datum> {
    Ok(datum::int64(
        hash(call, kind, call.int64(1).cast_unsigned())?.cast_signed(),
    ))
}

/// The step of `min` and `max`. Of equal strings it keeps the later, as core's do.
fn pick(call: &Call, wanted: Ordering) -> Result<Datum> {
    let keeps_first = order(call, Kind::Text, Kind::Text)? == wanted;
    Ok(call.datum(if keeps_first { 0 } else { 1 }))
}

struct Sort {
    collation: Rc<Collation>,
    abbreviator: Abbreviator,
}

impl Sorter for Sort {
    fn new(collation: Oid) -> Result<Self> {
        Ok(Self {
            collation: Collation::get(collation)?,
            abbreviator: Abbreviator::default(),
        })
    }

    #[inline]
    fn compare(&self, a: &Text, b: &Text) -> Ordering {
        self.collation.compare(a, b)
    }

    #[inline]
    fn abbreviate(&mut self, text: &Text) -> u64 {
        self.abbreviator
            .abbreviate(self.collation.collator(), text.utf8())
    }
}
