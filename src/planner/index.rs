//! Turning a search for a prefix into a range of a B-tree.

use std::ffi::CStr;

use pgrx::pg_sys::{self, Node, NodeTag};

use super::{Search, node};
use crate::collation::Collation;
use crate::pg::Oid;
use crate::pg::lookup::{self, Signature};
use crate::pg::memory::list_items;
use crate::search::Operator;

/// The conditions `string >= uca_bound(prefix, ...) AND string < uca_bound(prefix, ...)`, if the
/// index has all matches between them. The search itself stays, as a filter.
///
/// # Safety
/// The request comes from the planner, to the function `support`, for a call of the function
/// that `search` names.
pub unsafe fn conditions(
    request: &mut pg_sys::SupportRequestIndexCondition,
    search: Search,
    support: Oid,
) -> Option<*mut pg_sys::List> {
    // SAFETY: tags are checked, and the arguments have the types of the function's declaration.
    unsafe {
        let (arguments, call_collation) = match (*request.node).type_ {
            NodeTag::T_FuncExpr => {
                let call = &*request.node.cast::<pg_sys::FuncExpr>();
                (call.args, call.inputcollid)
            }
            NodeTag::T_OpExpr => {
                let call = &*request.node.cast::<pg_sys::OpExpr>();
                (call.args, call.inputcollid)
            }
            _ => return None,
        };
        let arguments: Vec<*mut Node> = list_items(arguments).collect();
        let &[string, prefix, ref definition @ ..] = &arguments[..] else {
            return None;
        };
        if request.indexarg != 0
            || !pg_sys::is_pseudo_constant_for_index(request.root, prefix, request.index)
        {
            return None;
        }

        let bound = BoundFunction::beside(support)?;
        let operator = |strategy: u32| {
            let string_type = pg_sys::exprType(string);
            lookup::valid(pg_sys::get_opfamily_member(
                request.opfamily,
                string_type,
                bound.result,
                strategy as i16,
            ))
        };
        let at_least = operator(pg_sys::BTGreaterEqualStrategyNumber)?;
        let below = operator(pg_sys::BTLessStrategyNumber)?;

        let collation = Collation::get(request.indexcollation).ok()?;
        let has_index_order = match *definition {
            [spec, rules] => node::constant_order(spec, rules)?.has_order_of(&collation.compiled),
            _ => call_collation == request.indexcollation,
        };
        if !has_index_order || !keeps_matches_together(search, &collation) {
            return None;
        }
        if let Some(prefix) = node::constant(prefix)
            && has_no_prefix(search, prefix.utf8())
        {
            return None;
        }

        request.lossy = true;
        Some(node::list([(at_least, false), (below, true)].map(
            |(operator, is_upper)| {
                let collation = request.indexcollation;
                let end = bound.call(prefix, search.takes_pattern(), is_upper, collation);
                let end = pg_sys::eval_const_expressions(request.root, end);
                node::comparison(operator, [string, end], collation)
            },
        )))
    }
}

/// Whether all matches lie in the range of their prefix, in the order of a collation.
fn keeps_matches_together(search: Search, collation: &Collation) -> bool {
    let is_code_point_order = collation.collator().is_code_point_order();
    match search {
        Search::Contains | Search::EndsWith => false,
        Search::StartsWith | Search::Like => true,
        // Core's LIKE finds `c%` in Czech `ch`, which sorts after `h`.
        Search::Operator(Operator::Like) => !collation.is_deterministic || is_code_point_order,
        // The range rests on base letters alone, except in code point order.
        Search::Operator(Operator::Ilike) => !is_code_point_order,
    }
}

/// Whether the range would be the whole index.
fn has_no_prefix(search: Search, argument: &[u8]) -> bool {
    argument.is_empty() || search.takes_pattern() && matches!(argument[0], b'%' | b'_')
}

/// `uca_bound(text, boolean, boolean)`.
struct BoundFunction {
    oid: Oid,
    /// The type `ucabound`.
    result: Oid,
}

impl BoundFunction {
    const NAME: &CStr = c"uca_bound";

    /// Finds it in the schema of another function of the extension, whatever `search_path` is.
    fn beside(sibling: Oid) -> Option<Self> {
        let types = [pg_sys::TEXTOID, pg_sys::BOOLOID, pg_sys::BOOLOID];
        let oid = lookup::function(Signature::of(sibling).schema, Self::NAME, &types)?;
        Some(Self {
            oid,
            result: Signature::of(oid).result,
        })
    }

    /// # Safety
    /// `prefix` is an expression that is stored like `text`.
    unsafe fn call(
        &self,
        prefix: *mut Node,
        is_pattern: bool,
        is_upper: bool,
        collation: Oid,
    ) -> *mut Node {
        // SAFETY: the arguments fit the function's declaration.
        unsafe {
            let flag = |value: bool| pg_sys::makeBoolConst(value, false);
            let arguments = node::list([prefix, flag(is_pattern), flag(is_upper)]);
            let form = pg_sys::CoercionForm::COERCE_EXPLICIT_CALL;
            pg_sys::makeFuncExpr(
                self.oid,
                self.result,
                arguments,
                Oid::INVALID,
                collation,
                form,
            )
            .cast()
        }
    }
}
