//! Between the weights that the DUCET prints and those that its table here stores.
//!
//! The weights file holds pairs of little-endian words, ascending: a stored primary
//! ([`Primary::to_word`]) and the printed one, whose implicit form has two halves. Han ideographs
//! and unassigned code points are not in it, as their codes follow from their code points.

use crate::element::{self, Primary};
use crate::table::Words;
use crate::{data, group};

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

/// The printed primary in the high half, and an implicit weight's second part in the low half.
pub(crate) fn printed_primary(primary: Primary) -> u32 {
    match primary.group {
        CORE_HAN => implicit(0xFB40, primary.code_point()),
        group::HAN => implicit(0xFB80, primary.code_point()),
        group::UNASSIGNED => implicit(0xFBC0, primary.code_point()),
        _ => {
            let pairs =
                Words::new(data::DUCET_WEIGHTS).records::<2>(0, data::DUCET_WEIGHTS.len() / 8);
            let found = pairs.binary_search_by_key(&primary, |pair| {
                Primary::from_word(u32::from_le_bytes(pair[0]))
            });
            found.map_or(0, |index| u32::from_le_bytes(pairs[index][1]))
        }
    }
}
