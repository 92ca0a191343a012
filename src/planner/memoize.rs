//! Keeping Memoize from applying core's equality to a join on the engine's.
//!
//! Memoize reuses the inner rows of a nested loop for outer values that are equal by their *type's*
//! equality, whatever the join's operator. For `text` under a nondeterministic collation that is
//! ICU's, which knows neither the collation's rules nor the engine's data, and may merge strings
//! that the join tells apart. Such nodes are switched to comparing bytes, as core does itself for
//! operators that cannot hash. Where core may not show us the join, it gets no such node.

use std::cell::{Cell, OnceCell};

use pgrx::pg_sys::{self, JoinPathExtraData, JoinType, NodeTag, PlannerInfo, RelOptInfo};

use crate::pg::error::boundary;
use crate::pg::memory::{BackendLocal, list_items};
use crate::pg::{Oid, catalog, compat};

/// The OID of the support function, which all of the engine's equality operators share.
static SUPPORT: BackendLocal<Cell<Oid>> = BackendLocal::new(Cell::new(Oid::INVALID));
static NEXT_HOOKS: BackendLocal<OnceCell<Hooks>> = BackendLocal::new(OnceCell::new());

struct Hooks {
    scan: pg_sys::set_rel_pathlist_hook_type,
    join: pg_sys::set_join_pathlist_hook_type,
}

pub(super) fn install_hooks(equality_support: Oid) {
    SUPPORT.set(equality_support);
    // SAFETY: the backend has one thread, and never unloads a library.
    NEXT_HOOKS.get_or_init(|| unsafe {
        Hooks {
            scan: (&raw mut pg_sys::set_rel_pathlist_hook).replace(Some(after_scan_paths)),
            join: (&raw mut pg_sys::set_join_pathlist_hook).replace(Some(after_join_paths)),
        }
    });
}

unsafe extern "C-unwind" fn after_scan_paths(
    root: *mut PlannerInfo,
    relation: *mut RelOptInfo,
    index: pg_sys::Index,
    entry: *mut pg_sys::RangeTblEntry,
) {
    // SAFETY: the planner passes a valid relation, and this frame has nothing to drop.
    unsafe {
        if let Some(next) = NEXT_HOOKS.get().and_then(|hooks| hooks.scan) {
            next(root, relation, index, entry);
        }
        if compat::MAY_SKIP_JOIN_HOOK && (*root).hasPseudoConstantQuals {
            boundary(|| {
                list_items::<pg_sys::ParamPathInfo>((*relation).ppilist)
                    .flat_map(|parameters| list_items((*parameters).ppi_clauses))
                    .filter(|&condition| is_engine_equality(condition))
                    .filter(|&condition| has_nondeterministic_operand(condition))
                    .for_each(|condition| compat::forbid_memoize(&mut *condition));
                Ok(())
            });
        }
    }
}

unsafe extern "C-unwind" fn after_join_paths(
    root: *mut PlannerInfo,
    join: *mut RelOptInfo,
    outer: *mut RelOptInfo,
    inner: *mut RelOptInfo,
    kind: JoinType::Type,
    extra: *mut JoinPathExtraData,
) {
    // SAFETY: the planner passes valid relations, and this frame has nothing to drop.
    unsafe {
        if let Some(next) = NEXT_HOOKS.get().and_then(|hooks| hooks.join) {
            next(root, join, outer, inner, kind, extra);
        }
        boundary(|| {
            compare_bytes(join);
            Ok(())
        });
    }
}

/// # Safety
/// `join` is valid.
unsafe fn compare_bytes(join: *mut RelOptInfo) {
    // SAFETY: each path's tag is checked.
    unsafe {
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

/// # Safety
/// `restriction` is the use of an operator.
unsafe fn has_nondeterministic_operand(restriction: *mut pg_sys::RestrictInfo) -> bool {
    // SAFETY: as required.
    unsafe {
        list_items((*(*restriction).clause.cast::<pg_sys::OpExpr>()).args)
            .map(|operand| pg_sys::exprCollation(operand))
            .any(|collation| collation != Oid::INVALID && !catalog::is_deterministic(collation))
    }
}
