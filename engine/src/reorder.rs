//! Reorder codes, and where a reordering puts each group in the key.

use crate::element::Primary;
use crate::table::Tables;
use crate::{MaxVariable, ReorderCode, data, group, key};

const SPECIAL_GROUPS: [(&str, u8); 5] = [
    ("space", group::SPACE),
    ("punct", group::PUNCT),
    ("symbol", group::SYMBOL),
    ("currency", group::CURRENCY),
    ("digit", group::DIGIT),
];

impl ReorderCode {
    /// The group or script of this name, in any case; `zzzz` and `others` stand for the rest.
    pub fn parse(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("zzzz") || name.eq_ignore_ascii_case("others") {
            return Some(Self {
                name: "zzzz",
                group: None,
            });
        }
        let scripts = data::SCRIPT_CODES.split(' ').zip(data::SCRIPT_GROUPS);
        SPECIAL_GROUPS
            .into_iter()
            .chain(scripts)
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(name, group)| Self {
                name,
                group: Some(group),
            })
    }
}

impl MaxVariable {
    /// The group that holds `c` in the root order, if it is one that can be variable.
    pub fn holding(c: char) -> Option<Self> {
        let [element] = Tables::root().elements_of(c.encode_utf8(&mut [0; 4]))[..] else {
            return None;
        };
        [Self::Space, Self::Punct, Self::Symbol, Self::Currency]
            .into_iter()
            .find(|candidate| candidate.group() == element.primary.group)
    }

    pub(crate) fn group(self) -> u8 {
        group::SPACE + self as u8
    }
}

/// Where each group's codes go in a key.
///
/// The special groups that sort before every script share window 0, which a key can always spell
/// directly. Each other group has a window of its own, numbered in order.
#[derive(Debug, Clone)]
pub(crate) struct Layout {
    /// By group: the window, and what to add to a code's first byte.
    places: [(u8, u8); 256],
}

impl Layout {
    pub(crate) fn new(codes: &[ReorderCode]) -> Self {
        let mut places = [(0, 0); 256];
        let mut shared_offset = key::FIRST_SHARED - 1;
        let mut window = 0;
        for group in complete(codes) {
            places[usize::from(group)] = if window == 0 && group <= group::DIGIT {
                shared_offset += group::first_bytes(group);
                (0, shared_offset - group::first_bytes(group))
            } else {
                window += 1;
                (window, key::FIRST_OWN - 1)
            };
        }
        Self { places }
    }

    /// The window of `primary` above the bytes that stand for it: a number in the final order.
    #[inline]
    pub(crate) fn place(&self, primary: Primary) -> u64 {
        let (window, offset) = self.places[usize::from(primary.group)];
        u64::from(window) << 32 | u64::from(primary.code + (u32::from(offset) << 24))
    }
}

/// Every group, in the order that `codes` asks for (UTS #35, "Interpretation of a reordering list").
fn complete(codes: &[ReorderCode]) -> Vec<u8> {
    let moved = |code: &ReorderCode| match code.group {
        Some(group::HAN) => vec![group::TAILORED_HAN, group::HAN],
        group => Vec::from_iter(group),
    };
    let others = codes
        .iter()
        .position(|code| code.group.is_none())
        .unwrap_or(codes.len());
    let first: Vec<u8> = codes[..others].iter().flat_map(moved).collect();
    let last: Vec<u8> = codes[others..].iter().flat_map(moved).collect();
    let unnamed = |group: &u8| !first.contains(group) && !last.contains(group);

    let mut order: Vec<u8> = (group::MERGE_SEPARATOR..=group::DIGIT)
        .filter(unnamed)
        .collect();
    order.extend(&first);
    order.extend((group::LATIN..=group::UNASSIGNED).filter(unnamed));
    order.extend(&last);
    order.push(group::TRAILING);
    order
}
