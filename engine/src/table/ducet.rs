//! The primaries that the DUCET prints.
//!
//! The weights file holds pairs of little-endian words, ascending: a stored primary
//! ([`Primary::to_word`]) and the printed one, whose implicit form has two halves. Han ideographs
//! and unassigned code points are not in it, as their codes follow from their code points.

use super::data;
use super::stored::Words;
use crate::format::ducet::{CORE_HAN, implicit};
use crate::format::element::Primary;
use crate::format::group;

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
