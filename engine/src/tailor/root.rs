//! The root order as the rule compiler needs it: its mappings, and its weights in order.
//!
//! The weights file is little-endian words: a count, that many primaries ([`Primary::to_word`]),
//! and then a pair of words, primary and `secondary << 16 | tertiary`, for every element with an
//! uncommon weight. Both lists ascend. Each group starts with a primary that no character has.

use std::collections::BTreeSet;

use crate::format::element::{self, Element, Primary};
use crate::table::data;
use crate::table::stored::{Tables, Words};

/// The root table and its weights.
#[derive(Debug, Clone, Copy)]
pub struct Root<'a> {
    pub(super) tables: Tables<'a>,
    primaries: &'a [[[u8; 4]; 1]],
    uncommon: &'a [[[u8; 4]; 2]],
}

fn stored(word: [u8; 4]) -> Primary {
    Primary::from_word(u32::from_le_bytes(word))
}

impl<'a> Root<'a> {
    /// The root order in these generated files.
    pub fn new(table: &'a [u8], weights: &'a [u8]) -> Self {
        let words = Words::new(weights);
        let count = words.get(0) as usize;
        Self {
            tables: Tables::new(table, None),
            primaries: words.records(1, count),
            uncommon: words.records(1 + count, (weights.len() / 4 - 1 - count) / 2),
        }
    }

    pub(crate) fn built_in() -> Self {
        Self::new(data::ROOT, data::ROOT_WEIGHTS)
    }

    /// The weights file for these elements, whose primaries have at most three bytes.
    pub fn write_weights(elements: &BTreeSet<Element>) -> Vec<u8> {
        let word = |element: &Element| element.primary.to_word().unwrap_or_default();
        let primaries: BTreeSet<u32> = elements
            .iter()
            .map(word)
            .filter(|&word| word != 0)
            .collect();
        let uncommon: BTreeSet<[u32; 2]> = elements
            .iter()
            .filter(|element| {
                (element.secondary, element.tertiary) != (element::COMMON, element::COMMON)
            })
            .map(|element| {
                [
                    word(element),
                    u32::from(element.secondary) << 16 | u32::from(element.tertiary),
                ]
            })
            .collect();
        let words = [primaries.len() as u32]
            .into_iter()
            .chain(primaries)
            .chain(uncommon.into_iter().flatten());
        words.flat_map(u32::to_le_bytes).collect()
    }

    /// The last primary below `weight`.
    pub(super) fn primary_before(self, weight: Primary) -> Option<Primary> {
        let index = self
            .primaries
            .partition_point(|[word]| stored(*word) < weight);
        Some(stored(self.primaries[index.checked_sub(1)?][0]))
    }

    /// The first primary above `weight`.
    pub(super) fn primary_after(self, weight: Primary) -> Option<Primary> {
        let index = self
            .primaries
            .partition_point(|[word]| stored(*word) <= weight);
        self.primaries.get(index).map(|[word]| stored(*word))
    }

    /// The primaries of a group, ascending.
    pub(crate) fn primaries_of(self, group: u8) -> impl Iterator<Item = Primary> {
        let start = self
            .primaries
            .partition_point(|[word]| stored(*word).group < group);
        let rest = self.primaries[start..].iter().map(|[word]| stored(*word));
        rest.take_while(move |primary| primary.group == group)
    }

    /// The primary that stands at the start of `group`.
    pub(super) fn boundary(self, group: u8) -> Primary {
        self.primary_after(Primary { group, code: 0 })
            .unwrap_or_default()
    }

    /// The uncommon secondaries under `primary`, or the tertiaries under it and `secondary`.
    pub(super) fn uncommon(
        self,
        primary: Primary,
        secondary: Option<u16>,
    ) -> impl Iterator<Item = u16> {
        let start = self
            .uncommon
            .partition_point(|[word, _]| stored(*word) < primary);
        self.uncommon[start..]
            .iter()
            .take_while(move |[word, _]| stored(*word) == primary)
            .filter_map(move |[_, lower]| {
                let lower = u32::from_le_bytes(*lower);
                let (own_secondary, tertiary) = ((lower >> 16) as u16, lower as u16);
                match secondary {
                    None => (own_secondary != 0).then_some(own_secondary),
                    Some(secondary) => (own_secondary == secondary).then_some(tertiary),
                }
            })
    }
}
