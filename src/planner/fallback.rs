//! Finding stored expressions in which core's operators compare `ucatext` values.

use pgrx::pg_sys::{self, Node, NodeTag};

use crate::pg::memory::list_items;
use crate::pg::{Call, Datum, Oid, Result, export, lookup, tree};

export!("uca_falls_back", falls_back);

/// `uca_falls_back(pg_node_tree)`.
fn falls_back(call: &Call) -> Result<Datum> {
    let Some(ucatext) = lookup::ucatext_beside(call.function()) else {
        return Ok(false.into());
    };
    let mut is_found = false;
    // SAFETY: the argument is a stored tree, and each node is read as the type that its tag says.
    unsafe {
        let mut check = |operator: Oid, operands: &[*mut Node]| {
            is_found |= is_cores_comparison(operator)
                && operands
                    .iter()
                    .any(|&operand| is_cast_from(operand, ucatext));
        };
        let items = |list: *mut pg_sys::List| list_items(list).collect::<Vec<*mut Node>>();
        tree::walk(
            tree::parse(&call.bytes(0)),
            &mut |node| match (*node).type_ {
                NodeTag::T_OpExpr | NodeTag::T_DistinctExpr | NodeTag::T_NullIfExpr => {
                    let call = &*node.cast::<pg_sys::OpExpr>();
                    check(call.opno, &items(call.args));
                }
                NodeTag::T_ScalarArrayOpExpr => {
                    let call = &*node.cast::<pg_sys::ScalarArrayOpExpr>();
                    check(call.opno, &items(call.args));
                }
                NodeTag::T_RowCompareExpr => {
                    let rows = &*node.cast::<pg_sys::RowCompareExpr>();
                    for (at, pair) in list_items(rows.largs)
                        .zip(list_items(rows.rargs))
                        .enumerate()
                    {
                        check(
                            (*(*rows.opnos).elements.add(at)).oid_value,
                            &[pair.0, pair.1],
                        );
                    }
                }
                _ => {}
            },
        );
    }
    Ok(is_found.into())
}

fn is_cores_comparison(operator: Oid) -> bool {
    let family = pg_sys::TEXT_BTREE_FAM_OID.into();
    // SAFETY: catalog look-ups.
    unsafe {
        pg_sys::op_in_opfamily(operator, family)
            || pg_sys::op_in_opfamily(pg_sys::get_negator(operator), family)
    }
}

/// # Safety
/// `node` is an expression.
unsafe fn is_cast_from(node: *mut Node, kind: Oid) -> bool {
    // SAFETY: the tag is checked.
    unsafe {
        pgrx::is_a(node, NodeTag::T_RelabelType) && {
            let source = (*node.cast::<pg_sys::RelabelType>()).arg;
            pg_sys::getBaseType(pg_sys::exprType(source.cast())) == kind
        }
    }
}
