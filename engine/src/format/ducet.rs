//! Between the weights that the DUCET prints and those that its table here stores.

use super::{element, group};

/// The group of the ideographs whose implicit weights start at FB40. The others are in [`group::HAN`].
pub const CORE_HAN: u8 = group::TAILORED_HAN;

/// The printed secondaries from here on take two bytes.
const LONG_SECONDARY: u16 = 0x90;
const LONG_SECONDARY_BYTE: u16 = 0xF4;
const ACUTE: u16 = 0x24;
const CAPITAL: u16 = 0x08;

/// The stored form of a printed secondary.
pub fn secondary(printed: u16) -> u16 {
    match printed {
        ..0x20 => 0,
        0x20 => element::COMMON,
        0x21..LONG_SECONDARY => (printed + (element::ACUTE >> 8) - ACUTE) << 8,
        _ => {
            (LONG_SECONDARY_BYTE + (printed - LONG_SECONDARY) / 128) << 8
                | (1 + (printed - LONG_SECONDARY) % 128)
        }
    }
}

/// The stored form of a printed tertiary.
pub fn tertiary(printed: u16) -> u16 {
    match printed {
        0 => 0,
        1..CAPITAL => (printed + (element::COMMON >> 8) - 2) << 8,
        _ => element::CAPITAL + ((printed - CAPITAL) << 8),
    }
}

/// The printed weight that `store`, one of the two functions above, turns into `stored`.
pub(crate) fn printed(store: fn(u16) -> u16, stored: u16, printed: std::ops::Range<u16>) -> u16 {
    printed
        .into_iter()
        .find(|&candidate| store(candidate) == stored)
        .unwrap_or(0)
}

/// The implicit primary of `code_point` from `base` on, both halves in one word (UTS #10, 10.1).
pub fn implicit(base: u32, code_point: u32) -> u32 {
    (base + (code_point >> 15)) << 16 | code_point & 0x7FFF | 0x8000
}
