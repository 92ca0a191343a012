//! Walking queries and expressions.

use std::ffi::{c_int, c_void};

use pgrx::pg_sys::{self, Node, NodeTag};

use super::error::boundary;

/// Visits every node of an expression or a query, with its subqueries, parents first.
///
/// # Safety
/// `node` is null, or a tree that parse analysis made.
pub unsafe fn walk(node: *mut Node, mut visit: &mut dyn FnMut(*mut Node)) {
    // SAFETY: as required; the context is the closure that `step` expects.
    unsafe { descend(node, (&raw mut visit).cast()) };
}

unsafe fn descend(node: *mut Node, visit: *mut c_void) -> bool {
    unsafe extern "C-unwind" fn step(node: *mut Node, visit: *mut c_void) -> bool {
        // SAFETY: the server's walker calls this with a child node, and our context.
        unsafe { boundary(|| Ok(descend(node, visit))) }
    }

    if node.is_null() {
        return false;
    }
    // SAFETY: `visit` is the closure of `walk`, and the tag picks the walker.
    unsafe {
        (*visit.cast::<&mut dyn FnMut(*mut Node)>())(node);
        if pgrx::is_a(node, NodeTag::T_Query) {
            let flags = pg_sys::QTW_EXAMINE_SORTGROUP as c_int;
            pg_sys::query_tree_walker(node.cast(), Some(step), visit, flags)
        } else {
            pg_sys::expression_tree_walker(node, Some(step), visit)
        }
    }
}

/// Reads a value of the type `pg_node_tree`.
///
/// # Safety
/// The value comes from a catalog; the type has no other source.
pub unsafe fn parse(stored: &[u8]) -> *mut Node {
    // SAFETY: as required.
    unsafe { pg_sys::stringToNode(super::datum::cstring(stored)).cast() }
}
