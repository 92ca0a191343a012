//! Comparing `ucatext` with a `text` constant as if that were `ucatext` too.
//!
//! The result is the same. But to place a `text` constant within a histogram's bin, core's
//! estimator opens the collation's library, and PostgreSQL 18 then warns if its version is stale.
//! Estimators of our own would not do: core pairs up the ends of a range only for its own.

use std::ffi::{CStr, c_int};

use pgrx::pg_sys::{self, Node, NodeTag, SysCacheIdentifier};

use super::node;
use crate::pg::memory::list_items;
use crate::pg::{Call, Datum, Result, export};

export!("uca_inequality_support", support);

const OPERATORS: [(&CStr, &CStr); 4] = [
    (c"uca_lt", c"<"),
    (c"uca_le", c"<="),
    (c"uca_ge", c">="),
    (c"uca_gt", c">"),
];

fn support(call: &Call) -> Result<Datum> {
    let request = call.pointer::<Node>(0);
    // SAFETY: the argument is a request from the planner, and its tag is checked.
    unsafe {
        if !pgrx::is_a(request, NodeTag::T_SupportRequestSimplify) {
            return Ok(Datum::null());
        }
        let comparison = &*(*request.cast::<pg_sys::SupportRequestSimplify>()).fcall;
        Ok(simplify(comparison).map_or(Datum::null(), Datum::from))
    }
}

/// # Safety
/// `comparison` calls one of [`OPERATORS`] on a `ucatext` and a `text`, in either order.
unsafe fn simplify(comparison: &pg_sys::FuncExpr) -> Option<*mut pg_sys::Expr> {
    // SAFETY: the two types are stored alike, and the keys are those of the cache.
    unsafe {
        let mut operands: [*mut Node; 2] = list_items(comparison.args)
            .collect::<Vec<_>>()
            .try_into()
            .ok()?;
        let text = operands
            .iter()
            .position(|&operand| pg_sys::exprType(operand) == pg_sys::TEXTOID)?;
        if !pgrx::is_a(operands[text], NodeTag::T_Const) {
            return None;
        }
        let ucatext = pg_sys::exprType(operands[1 - text]);
        let function = CStr::from_ptr(pg_sys::get_func_name(comparison.funcid));
        let (_, sign) = OPERATORS.into_iter().find(|&(name, _)| name == function)?;
        let operator = node::valid(pg_sys::GetSysCacheOid(
            SysCacheIdentifier::OPERNAMENSP as c_int,
            pg_sys::Anum_pg_operator_oid as i16,
            sign.as_ptr().into(),
            ucatext.into(),
            ucatext.into(),
            pg_sys::get_func_namespace(comparison.funcid).into(),
        ))?;

        let constant = pg_sys::copyObjectImpl(operands[text].cast()).cast::<pg_sys::Const>();
        (*constant).consttype = ucatext;
        operands[text] = constant.cast();
        Some(node::comparison(operator, operands, comparison.inputcollid).cast())
    }
}
