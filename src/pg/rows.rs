//! Returning a set of rows.

use std::ptr;

use pgrx::pg_sys::{self, SetFunctionReturnMode::SFRM_Materialize};

use super::{Call, Code, Datum, Error, Result, datum};

/// A value in a result row.
pub enum Value<'a> {
    Text(&'a str),
    /// A string in the server's encoding.
    Stored(&'a [u8]),
    Null,
    Int(i32),
    Bool(bool),
}

/// The result of a set-returning function, which spills to disk past `work_mem`.
pub struct Rows {
    store: *mut pg_sys::Tuplestorestate,
    columns: pg_sys::TupleDesc,
}

impl Rows {
    /// Makes the call return these rows, with the columns that its declaration gives.
    pub fn new(call: &Call) -> Result<Self> {
        let result = call.info().resultinfo;
        // SAFETY: the tag is checked, and what the executor keeps is made in the query's context.
        unsafe {
            let result = pgrx::is_a(result, pg_sys::NodeTag::T_ReturnSetInfo)
                .then(|| &mut *result.cast::<pg_sys::ReturnSetInfo>())
                .filter(|result| result.allowedModes as u32 & SFRM_Materialize != 0)
                .filter(|result| !result.expectedDesc.is_null())
                .ok_or_else(|| {
                    Error::new(
                        Code::ERRCODE_FEATURE_NOT_SUPPORTED,
                        "set-valued function called in context that cannot accept a set",
                    )
                })?;
            let random = pg_sys::SetFunctionReturnMode::SFRM_Materialize_Random;
            let is_random = result.allowedModes as u32 & random != 0;
            let previous = pg_sys::MemoryContextSwitchTo((*result.econtext).ecxt_per_query_memory);
            let columns = pg_sys::CreateTupleDescCopy(result.expectedDesc);
            let store = pg_sys::tuplestore_begin_heap(is_random, false, pg_sys::work_mem);
            pg_sys::MemoryContextSwitchTo(previous);
            result.returnMode = SFRM_Materialize;
            result.setResult = store;
            result.setDesc = columns;
            Ok(Self { store, columns })
        }
    }

    pub fn push<const N: usize>(&mut self, row: [Value; N]) {
        super::check_interrupts();
        let mut values = row.each_ref().map(|value| match *value {
            Value::Text(text) => datum::text(text),
            Value::Stored(bytes) => datum::varlena(bytes),
            Value::Null => Datum::null(),
            Value::Int(number) => Datum::from(number),
            Value::Bool(flag) => Datum::from(flag),
        });
        let mut nulls = row.each_ref().map(|value| matches!(value, Value::Null));
        // SAFETY: the row has the declared columns, and the store copies it.
        unsafe {
            assert_eq!((*self.columns).natts as usize, N);
            let (values, nulls) = (ptr::from_mut(&mut values), ptr::from_mut(&mut nulls));
            pg_sys::tuplestore_putvalues(self.store, self.columns, values.cast(), nulls.cast());
        }
        for (value, stored) in row.iter().zip(values) {
            if matches!(value, Value::Text(_) | Value::Stored(_)) {
                // SAFETY: allocated above, and no longer used.
                unsafe { pg_sys::pfree(stored.cast_mut_ptr()) }
            }
        }
    }
}
