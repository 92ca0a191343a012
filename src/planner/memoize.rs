//! Keeping Memoize from applying core's equality to a join on the engine's.
//!
//! Memoize reuses the inner rows of a nested loop for outer values that are equal by their *type's*
//! equality, whatever the join's operator. For `text` under a nondeterministic collation that is
//! ICU's, which knows neither the collation's rules nor the engine's data, and may merge strings
//! that the join tells apart. Such nodes are switched to comparing bytes, as core does itself for
//! operators that cannot hash.

use std::cell::{Cell, OnceCell};

use pgrx::pg_sys::{self, JoinPathExtraData, JoinType, NodeTag, PlannerInfo, RelOptInfo};

use crate::pg::memory::{BackendLocal, list_items};
use crate::pg::{Call, Datum, Oid, Result, export};

export!("uca_eq_support", support);

/// The OID of the support function, which all of the engine's equality operators share.
static SUPPORT: BackendLocal<Cell<Oid>> = BackendLocal::new(Cell::new(Oid::INVALID));
static NEXT_HOOK: BackendLocal<OnceCell<pg_sys::set_join_pathlist_hook_type>> =
    BackendLocal::new(OnceCell::new());

/// Declines every request. The planner sends one while it simplifies a query's expressions, so the
/// hook is in place before any join is planned, also in a session's first query.
fn support(call: &Call) -> Result<Datum> {
    SUPPORT.set(call.function());
    NEXT_HOOK.get_or_init(|| {
        // SAFETY: the backend has one thread, and never unloads a library.
        unsafe { (&raw mut pg_sys::set_join_pathlist_hook).replace(Some(after_join_paths)) }
    });
    Ok(Datum::null())
}

#[pgrx::pg_guard]
unsafe extern "C-unwind" fn after_join_paths(
    root: *mut PlannerInfo,
    join: *mut RelOptInfo,
    outer: *mut RelOptInfo,
    inner: *mut RelOptInfo,
    kind: JoinType::Type,
    extra: *mut JoinPathExtraData,
) {
    // SAFETY: the planner passes valid relations, and each path's tag is checked.
    unsafe {
        if let Some(&Some(next)) = NEXT_HOOK.get() {
            pg_sys::ffi::pg_guard_ffi_boundary(|| next(root, join, outer, inner, kind, extra));
        }
        for path in list_items((*join).pathlist).chain(list_items((*join).partial_pathlist)) {
            if !pgrx::is_a(path, NodeTag::T_NestPath) {
                continue;
            }
            let inner = (*path.cast::<pg_sys::JoinPath>()).innerjoinpath;
            if pgrx::is_a(inner.cast(), NodeTag::T_MemoizePath)
                && let Some(parameters) = (*inner).param_info.as_ref()
                && list_items(parameters.ppi_clauses).any(|clause| is_engine_equality(clause))
            {
                (*inner.cast::<pg_sys::MemoizePath>()).binary_mode = true;
            }
        }
    }
}

/// # Safety
/// `restriction` is valid.
unsafe fn is_engine_equality(restriction: *mut pg_sys::RestrictInfo) -> bool {
    // SAFETY: the tag is checked.
    unsafe {
        let clause = (*restriction).clause;
        pgrx::is_a(clause.cast(), NodeTag::T_OpExpr) && {
            let function = pg_sys::get_opcode((*clause.cast::<pg_sys::OpExpr>()).opno);
            pg_sys::get_func_support(function) == SUPPORT.get()
        }
    }
}
