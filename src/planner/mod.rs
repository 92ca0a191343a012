//! What the planner asks about the extension's functions, and the hooks that watch it work.

pub mod counterpart;
mod estimate;
mod fallback;
mod index;
mod memoize;
mod node;
mod running;
mod simplify;
pub mod twins;

use pgrx::pg_sys::{self, Node, NodeTag};

use crate::pg::{Call, Datum, Result, export};
use crate::search::Operator;
pub use running::is_estimating;

export!("uca_contains_support", contains);
export!("uca_starts_with_support", starts_with);
export!("uca_ends_with_support", ends_with);
export!("uca_like_support", like);
export!("ucatext_like_support", like_operator);
export!("ucatext_ilike_support", ilike_operator);
export!("uca_eq_support", equality);
export!("uca_inequality_support", inequality);
export!("uca_operator_support", other_operator);
export!("ucatext_overload_support", overload);
export!("ucatext_starts_with_support", starts_with_overload);
export!("ucatext_regex_support", regex);
export!("ucatext_length_support", length);

/// Sets the hooks that every query passes.
pub fn install_hooks() {
    twins::install_hook();
    running::install_hook();
}

/// A test of a string against a needle or pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    Contains,
    StartsWith,
    EndsWith,
    Like,
    Operator(Operator),
}

impl Search {
    fn takes_pattern(self) -> bool {
        matches!(self, Self::Like | Self::Operator(_))
    }
}

/// Gives a better form of a call, if there is one.
type Simplify = unsafe fn(&pg_sys::FuncExpr) -> Option<*mut Node>;

fn contains(call: &Call) -> Result<Datum> {
    support(call, None, Some(Search::Contains))
}

fn starts_with(call: &Call) -> Result<Datum> {
    support(call, None, Some(Search::StartsWith))
}

fn ends_with(call: &Call) -> Result<Datum> {
    support(call, None, Some(Search::EndsWith))
}

fn like(call: &Call) -> Result<Datum> {
    support(call, None, Some(Search::Like))
}

fn like_operator(call: &Call) -> Result<Datum> {
    support(
        call,
        Some(simplify::to_operator),
        Some(Search::Operator(Operator::Like)),
    )
}

fn ilike_operator(call: &Call) -> Result<Datum> {
    support(
        call,
        Some(simplify::to_operator),
        Some(Search::Operator(Operator::Ilike)),
    )
}

/// The planner asks this while it simplifies a query's expressions, so the hooks are in place
/// before any join is planned, also in a session's first query.
fn equality(call: &Call) -> Result<Datum> {
    memoize::install_hooks(call.function());
    other_operator(call)
}

fn inequality(call: &Call) -> Result<Datum> {
    support(call, Some(simplify::inequality), None)
}

fn other_operator(call: &Call) -> Result<Datum> {
    support(call, Some(simplify::to_operator), None)
}

fn overload(call: &Call) -> Result<Datum> {
    support(call, Some(simplify::overload), None)
}

fn starts_with_overload(call: &Call) -> Result<Datum> {
    support(call, Some(simplify::overload), Some(Search::StartsWith))
}

fn regex(call: &Call) -> Result<Datum> {
    support(call, Some(simplify::regex), None)
}

fn length(call: &Call) -> Result<Datum> {
    support(call, Some(simplify::length), None)
}

/// A planner support function. A null pointer declines the request.
fn support(call: &Call, simplify: Option<Simplify>, search: Option<Search>) -> Result<Datum> {
    let request = call.pointer::<Node>(0);
    // SAFETY: the argument is a request from the planner, of the type that its tag says, about a
    // function that the script gave this support function.
    let answer = unsafe {
        match ((*request).type_, simplify, search) {
            (NodeTag::T_SupportRequestSimplify, Some(simplify), _) => {
                simplify(&*(*request.cast::<pg_sys::SupportRequestSimplify>()).fcall)
            }
            (NodeTag::T_SupportRequestIndexCondition, _, Some(search)) => {
                index::conditions(&mut *request.cast(), search, call.function())
                    .map(|conditions| conditions.cast())
            }
            (NodeTag::T_SupportRequestSelectivity, _, Some(search)) => {
                estimate::answer(&mut *request.cast(), search);
                Some(request)
            }
            _ => None,
        }
    };
    Ok(answer.map_or(Datum::null(), Datum::from))
}
