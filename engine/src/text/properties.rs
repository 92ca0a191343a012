//! Properties of characters.

include!("../../../data/characters.rs");

/// The value of `c`, if it is a decimal digit of any script.
pub(crate) fn digit_value(c: char) -> Option<u8> {
    let after = DIGIT_ZEROS.partition_point(|&zero| zero <= u32::from(c));
    let value = u32::from(c) - DIGIT_ZEROS[after.checked_sub(1)?];
    (value < 10).then_some(value as u8)
}

/// Whether the starter `second` follows `first` in some canonical decomposition, Hangul aside.
pub(crate) fn compose_as_starters(first: char, second: char) -> bool {
    second >= '\u{900}'
        && STARTER_PAIRS
            .binary_search(&(first.into(), second.into()))
            .is_ok()
}
