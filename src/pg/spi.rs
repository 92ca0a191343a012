//! Running SQL from inside the server, with the caller's rights.

use std::ffi::{CStr, c_int};

use pgrx::pg_sys;

use super::{Datum, Oid, datum, encoding};

/// Runs `body` with an SPI connection, and with settings of its own.
fn connected<T>(settings: &[(&CStr, &CStr)], body: impl FnOnce() -> T) -> T {
    // SAFETY: the calls are paired; after an error, the transaction's abort closes both.
    unsafe {
        let level = pg_sys::NewGUCNestLevel();
        for (name, value) in settings {
            pg_sys::set_config_option(
                name.as_ptr(),
                value.as_ptr(),
                pg_sys::GucContext::PGC_USERSET,
                pg_sys::GucSource::PGC_S_SESSION,
                pg_sys::GucAction::GUC_ACTION_SAVE,
                true,
                0,
                false,
            );
        }
        pg_sys::SPI_connect();
        let result = body();
        pg_sys::SPI_finish();
        pg_sys::AtEOXact_GUC(true, level);
        result
    }
}

/// Runs a utility command that is in the server's encoding.
pub fn execute(command: &[u8], settings: &[(&CStr, &CStr)]) {
    // SAFETY: SPI is connected, and the command is a C string.
    let status = connected(settings, || unsafe {
        pg_sys::SPI_execute(datum::cstring(command), false, 0)
    });
    assert_eq!(status, pg_sys::SPI_OK_UTILITY as c_int);
}

/// Runs a query on the catalogs, in which a name without a schema is always core's.
pub fn select<T>(query: &str, mut read: impl FnMut(&Row) -> T) -> Vec<T> {
    // SAFETY: SPI is connected, and its result has as many rows as it says.
    connected(&[(c"search_path", c"pg_catalog, pg_temp")], || unsafe {
        let status = pg_sys::SPI_execute(datum::cstring(&encoding::from_utf8(query)), true, 0);
        assert_eq!(status, pg_sys::SPI_OK_SELECT as c_int);
        let table = pg_sys::SPI_tuptable;
        let row = |at: usize| Row {
            tuple: *(*table).vals.add(at),
            columns: (*table).tupdesc,
        };
        (0..pg_sys::SPI_processed as usize)
            .map(|at| read(&row(at)))
            .collect()
    })
}

/// A row of a query's result. Its columns count from 0.
pub struct Row {
    tuple: pg_sys::HeapTuple,
    columns: pg_sys::TupleDesc,
}

impl Row {
    fn datum(&self, column: c_int) -> Option<Datum> {
        let mut is_null = false;
        // SAFETY: the tuple has these columns; for any other number the result is null.
        let value = unsafe {
            pg_sys::SPI_getbinval(self.tuple, self.columns, column + 1, &raw mut is_null)
        };
        (!is_null).then_some(value)
    }

    /// Invalid for null.
    pub fn oid(&self, column: c_int) -> Oid {
        Oid::from(self.datum(column).map_or(0, |value| value.value() as u32))
    }
}
