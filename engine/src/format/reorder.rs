//! Reorder codes, and the order of groups that they ask for.

use phf::phf_map;

use super::group;
use super::settings::{MaxVariable, ReorderCode};

include!("../../../data/scripts.rs");

static SPECIAL_GROUPS: phf::Map<&str, u8> = phf_map! {
    "space" => group::SPACE,
    "punct" => group::PUNCT,
    "symbol" => group::SYMBOL,
    "currency" => group::CURRENCY,
    "digit" => group::DIGIT,
};

impl ReorderCode {
    /// The group or script of this name, in any case; `zzzz` and `others` stand for the rest.
    pub fn parse(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        if name == "zzzz" || name == "others" {
            return Some(Self {
                name: "zzzz",
                group: None,
            });
        }
        let (name, &group) = SPECIAL_GROUPS
            .get_entry(&name)
            .or_else(|| SCRIPT_GROUPS.get_entry(&name))?;
        Some(Self {
            name,
            group: Some(group),
        })
    }
}

impl MaxVariable {
    pub(crate) fn group(self) -> u8 {
        group::SPACE + self as u8
    }
}

/// Every group, in the order that `codes` asks for (UTS #35, "Interpretation of a reordering list").
pub(super) fn complete(codes: &[ReorderCode]) -> Vec<u8> {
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
