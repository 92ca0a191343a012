//! What the planner asks about the search functions and operators.

mod estimate;
mod index;
mod memoize;
mod node;
mod simplify;

use pgrx::pg_sys::{self, NodeTag};

use crate::pg::{Call, Datum, Result, export};
use crate::search::Case;

/// A test of a string against a needle or pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    Contains,
    StartsWith,
    EndsWith,
    Like,
    Operator(Case),
}

export!("uca_contains_support", |call| support(
    call,
    Search::Contains
));
export!("uca_starts_with_support", |call| support(
    call,
    Search::StartsWith
));
export!("uca_ends_with_support", |call| support(
    call,
    Search::EndsWith
));
export!("uca_like_support", |call| support(call, Search::Like));
export!("ucatext_like_support", |call| support(
    call,
    Search::Operator(Case::Counts)
));
export!("ucatext_ilike_support", |call| support(
    call,
    Search::Operator(Case::Ignored)
));

impl Search {
    fn takes_pattern(self) -> bool {
        matches!(self, Self::Like | Self::Operator(_))
    }
}

/// A planner support function. A null pointer declines the request.
fn support(call: &Call, search: Search) -> Result<Datum> {
    let request = call.pointer::<pg_sys::Node>(0);
    // SAFETY: the argument is a request from the planner, of the type that its tag says.
    unsafe {
        match (*request).type_ {
            NodeTag::T_SupportRequestIndexCondition => {
                Ok(index::conditions(&mut *request.cast(), search)
                    .map_or(Datum::null(), Datum::from))
            }
            NodeTag::T_SupportRequestSelectivity => {
                estimate::answer(&mut *request.cast(), search);
                Ok(request.into())
            }
            _ => Ok(Datum::null()),
        }
    }
}
