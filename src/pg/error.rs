//! Errors, and the boundary at which they become the server's.

use std::ffi::{c_char, c_int};
use std::ptr;

use pgrx::pg_sys::panic::ErrorReport;

use super::{Code, datum, encoding};

pub type Result<T> = std::result::Result<T, Error>;

/// An error with a SQLSTATE. Boxed, to keep the results of the hot paths small.
#[derive(Debug)]
pub struct Error(Box<Fields>);

#[derive(Debug)]
struct Fields {
    code: Code,
    message: String,
    detail: Option<String>,
    hint: Option<String>,
}

impl Error {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self(Box::new(Fields {
            code,
            message: message.into(),
            detail: None,
            hint: None,
        }))
    }

    pub fn detail(mut self, detail: impl Into<String>) -> Self {
        self.0.detail = Some(detail.into());
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Leaves by unwinding, where no `Result` can be returned. The texts must be ASCII: pgrx does
    /// not convert them to the server's encoding.
    #[cold]
    pub fn unwind(self) -> ! {
        let mut report = ErrorReport::new(self.0.code, self.0.message, "pg_uca");
        if let Some(detail) = self.0.detail {
            report = report.set_detail(detail);
        }
        if let Some(hint) = self.0.hint {
            report = report.set_hint(hint);
        }
        std::panic::resume_unwind(Box::new(report))
    }
}

impl From<uca::Error> for Error {
    #[cold]
    fn from(error: uca::Error) -> Self {
        let code = match error {
            uca::Error::Spec { .. } | uca::Error::Rules { .. } => {
                Code::ERRCODE_INVALID_PARAMETER_VALUE
            }
            uca::Error::TrailingEscape => Code::ERRCODE_INVALID_ESCAPE_SEQUENCE,
            uca::Error::Limit(_) => Code::ERRCODE_PROGRAM_LIMIT_EXCEEDED,
        };
        let mut converted = Self::new(code, error.to_string());
        converted.0.hint = error.hint().map(str::to_owned);
        converted
    }
}

/// An error in the server's memory and encoding, with nothing left for Rust to drop.
#[derive(Clone, Copy)]
struct Report {
    code: c_int,
    message: *const c_char,
    detail: *const c_char,
    hint: *const c_char,
}

unsafe extern "C-unwind" {
    fn errstart(level: c_int, domain: *const c_char) -> bool;
    fn errcode(code: c_int) -> c_int;
    fn errmsg_internal(format: *const c_char, ...) -> c_int;
    fn errdetail_internal(format: *const c_char, ...) -> c_int;
    fn errhint(format: *const c_char, ...) -> c_int;
    fn errfinish(file: *const c_char, line: c_int, function: *const c_char);
}

impl Report {
    #[cold]
    fn new(error: Error) -> Self {
        let copy = |text: &str| datum::cstring(&encoding::from_utf8(text)).cast_const();
        Self {
            code: error.0.code as c_int,
            message: copy(&error.0.message),
            detail: error.0.detail.as_deref().map_or(ptr::null(), copy),
            hint: error.0.hint.as_deref().map_or(ptr::null(), copy),
        }
    }

    /// # Safety
    /// Jumps to the server's error handler: no Rust frame on the way may have anything to drop.
    #[cold]
    unsafe fn raise(self) -> ! {
        // SAFETY: this is what `ereport(ERROR, ...)` expands to, and the strings end in zero.
        unsafe {
            errstart(pgrx::PgLogLevel::ERROR as c_int, ptr::null());
            errcode(self.code);
            errmsg_internal(c"%s".as_ptr(), self.message);
            if !self.detail.is_null() {
                errdetail_internal(c"%s".as_ptr(), self.detail);
            }
            if !self.hint.is_null() {
                errhint(c"%s".as_ptr(), self.hint);
            }
            errfinish(c"pg_uca".as_ptr(), 0, ptr::null());
        }
        unreachable!("errfinish() does not return from an error")
    }
}

/// With `RUST_BACKTRACE` in the server's environment, pgrx would add a backtrace to every error of
/// core's that passes through, a cancelled query included. This keeps that for real panics.
pub fn trace_only_bugs() {
    let trace = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic.payload_as_str().is_some() {
            trace(panic);
        }
    }));
}

/// Runs the body of a function that the server calls, and raises its error or unwind there.
///
/// # Safety
/// The caller must have been called by the server, and have nothing to drop.
#[inline]
pub unsafe fn boundary<T>(body: impl FnOnce() -> Result<T>) -> T {
    // SAFETY: the caller is the outermost Rust frame, and `body` has returned before the jump.
    unsafe {
        match pgrx::pgrx_extern_c_guard(|| body().map_err(Report::new)) {
            Ok(value) => value,
            Err(report) => report.raise(),
        }
    }
}
