//! Reading UTF-8 that the host has already validated.
//!
//! Ill-formed bytes decode to arbitrary characters, but never cause a panic or a stray read.

use crate::host::CancelCheck;

/// The code point at `at`, which must be inside `text`, and the offset after it.
#[inline(always)]
pub(crate) fn decode(text: &[u8], at: usize) -> (u32, usize) {
    let low = |byte: u8| u32::from(byte & 0x3F);
    match text[at..] {
        [a @ 0x00..=0x7F, ..] => (u32::from(a), at + 1),
        [a @ 0xC0..=0xDF, b, ..] => (u32::from(a & 0x1F) << 6 | low(b), at + 2),
        [a @ 0xE0..=0xEF, b, c, ..] => (u32::from(a & 0x0F) << 12 | low(b) << 6 | low(c), at + 3),
        [a @ 0xF0..=0xFF, b, c, d, ..] => (
            u32::from(a & 0x07) << 18 | low(b) << 12 | low(c) << 6 | low(d),
            at + 4,
        ),
        _ => (0xFFFD, at + 1),
    }
}

/// As [`decode`], with U+FFFD for what is no character.
pub(crate) fn decode_char(text: &[u8], at: usize) -> (char, usize) {
    let (code_point, end) = decode(text, at);
    (
        char::from_u32(code_point).unwrap_or(char::REPLACEMENT_CHARACTER),
        end,
    )
}

/// The characters of `text`, each with its bytes.
pub(crate) fn chars(mut text: &[u8]) -> impl Iterator<Item = (char, &[u8])> {
    let mut cancel = CancelCheck::default();
    std::iter::from_fn(move || {
        cancel.step();
        let (c, end) = (!text.is_empty()).then(|| decode_char(text, 0))?;
        Some((c, text.split_off(..end)?))
    })
}

/// The start of the character that holds the byte at `at`, or `at` itself at the end of `text`.
#[inline(always)]
pub(crate) fn floor(text: &[u8], mut at: usize) -> usize {
    while at > 0 && text.get(at).is_some_and(|byte| byte & 0xC0 == 0x80) {
        at -= 1;
    }
    at
}

/// How many bytes `a` and `b` share at the start.
#[inline(always)]
pub(crate) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut at = 0;
    for (x, y) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        let difference = u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y);
        if difference != 0 {
            return at + (difference.trailing_zeros() / 8) as usize;
        }
        at += 8;
    }
    at + a[at..]
        .iter()
        .zip(&b[at..])
        .take_while(|(x, y)| x == y)
        .count()
}
