//! The system's ICU4C, through the wrappers of `icu4c.c`.

use std::{
    cmp::Ordering,
    ffi::{CString, c_char, c_void},
    ptr::NonNull,
};

unsafe extern "C" {
    fn icu4c_open(locale: *const c_char) -> Option<NonNull<c_void>>;
    fn icu4c_close(collator: NonNull<c_void>);
    fn icu4c_compare(collator: NonNull<c_void>, a: *const u8, m: i32, b: *const u8, n: i32) -> i32;
    fn icu4c_key(
        collator: NonNull<c_void>,
        text: *const u8,
        n: i32,
        key: *mut u8,
        room: i32,
    ) -> i32;
}

pub struct Collator(NonNull<c_void>);

impl Collator {
    pub fn new(locale: &str) -> Option<Self> {
        let locale = CString::new(locale).ok()?;
        // SAFETY: the string ends in a zero byte and outlives the call.
        unsafe { icu4c_open(locale.as_ptr()) }.map(Self)
    }

    pub fn compare(&self, a: &str, b: &str) -> Ordering {
        // SAFETY: the collator is open, and each length is at most that of its string.
        unsafe { icu4c_compare(self.0, a.as_ptr(), length(a), b.as_ptr(), length(b)) }.cmp(&0)
    }

    pub fn key<'a>(&self, text: &str, buffer: &'a mut [u8]) -> &'a [u8] {
        let room = length(&*buffer);
        // SAFETY: the collator is open, and each length is at most that of its buffer.
        let used = unsafe {
            icu4c_key(
                self.0,
                text.as_ptr(),
                length(text),
                buffer.as_mut_ptr(),
                room,
            )
        };
        assert!(used > 0, "ICU made no key for {text}");
        &buffer[..used as usize]
    }
}

impl Drop for Collator {
    fn drop(&mut self) {
        // SAFETY: the collator is open, and is not used again.
        unsafe { icu4c_close(self.0) }
    }
}

fn length(bytes: impl AsRef<[u8]>) -> i32 {
    bytes.as_ref().len().try_into().unwrap_or(i32::MAX)
}
