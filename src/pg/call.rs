//! The version 1 calling convention.

use std::ffi::c_void;

use pgrx::pg_sys;

use super::{Bytes, Datum, Oid, Result, Text, memory};

/// Exports a `fn(&Call) -> Result<Datum>` under the symbol that the install script names.
///
/// The script must declare the argument types that the function reads, and declare it `STRICT` if
/// it reads any.
macro_rules! export {
    ($symbol:expr, $function:expr) => {
        const _: () = {
            use ::pgrx::pg_sys::{Datum, FunctionCallInfo, Pg_finfo_record};

            #[unsafe(export_name = concat!("pg_finfo_", $symbol))]
            extern "C" fn info() -> &'static Pg_finfo_record {
                &Pg_finfo_record { api_version: 1 }
            }

            #[unsafe(export_name = $symbol)]
            unsafe extern "C-unwind" fn entry(info: FunctionCallInfo) -> Datum {
                let function: fn(&$crate::pg::Call) -> $crate::pg::Result<Datum> = $function;
                // SAFETY: the server calls this symbol, as the install script declares it.
                unsafe { $crate::pg::error::boundary(|| function(&$crate::pg::Call::new(info))) }
            }
        };
    };
}
pub(crate) use export;

/// One call of a SQL function.
pub struct Call(pg_sys::FunctionCallInfo);

impl Call {
    /// # Safety
    /// `info` is the running call. Its arguments are not null, and have the types they are read as.
    #[inline]
    pub unsafe fn new(info: pg_sys::FunctionCallInfo) -> Self {
        Self(info)
    }

    #[inline]
    pub(super) fn info(&self) -> &pg_sys::FunctionCallInfoBaseData {
        // SAFETY: valid for the whole call, as `new` requires.
        unsafe { &*self.0 }
    }

    #[inline]
    pub fn argument_count(&self) -> usize {
        self.info().nargs as usize
    }

    /// The collation of the arguments; invalid if they conflict.
    #[inline]
    pub fn collation(&self) -> Oid {
        self.info().fncollation
    }

    /// The OID of the running function.
    pub fn function(&self) -> Oid {
        // SAFETY: `flinfo` is null or valid for the whole call.
        unsafe { self.info().flinfo.as_ref() }.map_or(Oid::INVALID, |function| function.fn_oid)
    }

    #[inline]
    pub fn datum(&self, index: usize) -> Datum {
        assert!(index < self.argument_count());
        // SAFETY: `nargs` arguments follow the header.
        unsafe {
            (*(&raw const (*self.0).args)
                .cast::<pg_sys::NullableDatum>()
                .add(index))
            .value
        }
    }

    #[inline]
    pub fn bool(&self, index: usize) -> bool {
        self.datum(index).value() != 0
    }

    #[inline]
    pub fn int64(&self, index: usize) -> i64 {
        // SAFETY: the argument is a bigint.
        unsafe { pgrx::FromDatum::from_datum(self.datum(index), false) }.unwrap_or_default()
    }

    /// An argument of type `internal`.
    pub fn pointer<T>(&self, index: usize) -> *mut T {
        self.datum(index).cast_mut_ptr()
    }

    /// An argument of any variable-length type.
    #[inline]
    pub fn bytes(&self, index: usize) -> Bytes<'_> {
        // SAFETY: the argument is a varlena, and outlives the call.
        unsafe { Bytes::from_varlena(self.datum(index)) }
    }

    /// An argument of type `text` or `ucatext`.
    #[inline]
    pub fn text(&self, index: usize) -> Text<'_> {
        Text::new(self.bytes(index))
    }

    /// An argument of type `name`.
    pub fn name(&self, index: usize) -> Text<'_> {
        // SAFETY: a name ends in zero, and the argument outlives the call.
        Text::new(unsafe { Bytes::from_cstring(self.pointer(index)) })
    }

    /// Whether the arguments from `first` on are literals.
    ///
    /// `get_fn_expr_arg_stable()` would accept parameters too, but PL/pgSQL keeps a call site's
    /// state while its variables change.
    pub fn is_constant_from(&self, first: usize) -> bool {
        // SAFETY: `flinfo` and its expression are null or valid, and the tag is checked.
        unsafe {
            let Some(function) = self.info().flinfo.as_ref() else {
                return false;
            };
            pgrx::is_a(function.fn_expr, pg_sys::NodeTag::T_FuncExpr)
                && memory::list_items((*function.fn_expr.cast::<pg_sys::FuncExpr>()).args)
                    .skip(first)
                    .all(|argument| pgrx::is_a(argument, pg_sys::NodeTag::T_Const))
        }
    }

    /// Runs `body` on the state of this call site, which lasts as long as the query.
    /// A function must always ask for the same type.
    #[inline]
    pub fn with_state<S: Default, T>(&self, body: impl FnOnce(&mut S) -> Result<T>) -> Result<T> {
        let function = self.info().flinfo;
        if function.is_null() {
            return body(&mut S::default());
        }
        // SAFETY: `fn_extra` is this function's own, and `fn_mcxt` lives as long as it does.
        unsafe {
            if (*function).fn_extra.is_null() {
                let state = memory::attach((*function).fn_mcxt, S::default());
                (*function).fn_extra = state.cast::<c_void>();
            }
            body(&mut *(*function).fn_extra.cast::<S>())
        }
    }
}
