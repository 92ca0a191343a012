//! The DUCET as a table. Its order is kept; its weights are given anew, as root's are.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use uca::build::{Case, Draft, Element, Primary, ducet, group};

use crate::allkeys::{self, PrintedElement};
use crate::codes::{self, Wish};
use crate::fractional_uca::{self, FractionalUca};
use crate::root::{self, RootOrder};

const CORE_HAN_BASE: u32 = 0xFB40;
const OTHER_HAN_BASE: u32 = 0xFB80;
const UNASSIGNED_BASE: u32 = 0xFBC0;
const TRAILING_BASE: u32 = 0xFC00;

/// The table, and the file that leads back to the printed primaries.
pub fn build(
    mut mappings: Vec<(Vec<char>, Vec<PrintedElement>)>,
    source: &FractionalUca,
    root: &RootOrder,
) -> Result<(Vec<u8>, Vec<u8>)> {
    mappings.extend(implicit_mappings(source)?);
    let mut wishes = wishes(&mappings, root);
    // As in root, the digits start with a boundary and the first byte of numeric order.
    let first_digit = wishes
        .iter()
        .find(|(_, wish)| wish.group == group::DIGIT)
        .map(|(&printed, _)| printed)
        .context("no digits")?;
    wishes.extend([(2, 3), (1, 1)].map(|(back, len)| {
        (
            first_digit - back,
            Wish {
                group: group::DIGIT,
                len,
                rarity: 0,
            },
        )
    }));
    let listed: BTreeMap<u32, Primary> = wishes
        .keys()
        .copied()
        .zip(codes::assign(
            &wishes.values().copied().collect::<Vec<_>>(),
        )?)
        .collect();
    ensure!(listed[&(first_digit - 1)].code == u32::from(group::NUMBER_BYTE) << 24);

    let mut draft = Draft::<Element>::default();
    for (text, printed) in mappings.iter().filter(|(text, _)| root::is_nfd(text)) {
        let convert = |printed: &PrintedElement| {
            let primary = by_code_point(printed.primary)
                .or(listed.get(&printed.primary).copied())
                .unwrap_or(Primary::NONE);
            ensure!(
                printed.variable == (group::SPACE..=group::SYMBOL).contains(&primary.group),
                "{text:?} is in the wrong group"
            );
            ensure!(
                (printed.primary == 0) == (printed.secondary > 0x20),
                "{text:?} is not well-formed"
            );
            Ok(Element {
                primary,
                secondary: ducet::secondary(printed.secondary),
                tertiary: ducet::tertiary(printed.tertiary),
                quaternary: 0,
                // UTS #35, "Case Parameters".
                case: if matches!(printed.tertiary, 0x08..=0x0C | 0x0E | 0x11 | 0x12 | 0x1D) {
                    Case::Upper
                } else {
                    Case::Lower
                },
            })
        };
        draft.insert(
            &[],
            text,
            printed.iter().map(convert).collect::<Result<_>>()?,
        );
    }
    let pairs = listed
        .iter()
        .flat_map(|(&printed, primary)| [primary.to_word().unwrap_or_default(), printed]);
    Ok((
        draft.write("", |&element| element),
        pairs.flat_map(u32::to_le_bytes).collect(),
    ))
}

/// The mappings that UTS #10 gives by formula, for Han, Tangut, Nushu and Khitan.
fn implicit_mappings(source: &FractionalUca) -> Result<Vec<(Vec<char>, Vec<PrintedElement>)>> {
    let mut mappings = Vec::new();
    for line in &source.lines {
        if line.comment == "Hani Lo" && fractional_uca::is_han(line.elements[0].primary) {
            let c = line.text[0];
            let base = if matches!(c, '\u{4E00}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}') {
                CORE_HAN_BASE
            } else {
                OTHER_HAN_BASE
            };
            let primary = ducet::implicit(base, c.into());
            mappings.push((
                line.text.clone(),
                vec![PrintedElement {
                    primary,
                    secondary: 0x20,
                    tertiary: 2,
                    variable: false,
                }],
            ));
        } else if line.comment.contains("\t[FB0") {
            mappings.push((line.text.clone(), allkeys::elements(&line.comment)?));
        }
    }
    Ok(mappings)
}

/// The stored primary of a Han ideograph or an unassigned code point.
fn by_code_point(printed: u32) -> Option<Primary> {
    let (base, group) = match printed >> 16 {
        CORE_HAN_BASE..OTHER_HAN_BASE => (CORE_HAN_BASE, ducet::CORE_HAN),
        OTHER_HAN_BASE..UNASSIGNED_BASE => (OTHER_HAN_BASE, group::HAN),
        UNASSIGNED_BASE..TRAILING_BASE => (UNASSIGNED_BASE, group::UNASSIGNED),
        _ => return None,
    };
    Some(Primary {
        group,
        ..Primary::unassigned(((printed >> 16) - base) << 15 | printed & 0x7FFF)
    })
}

/// Each primary wishes for what the same character has in root. The variable ones make up the
/// groups up to the symbols, and no others are in those.
fn wishes(mappings: &[(Vec<char>, Vec<PrintedElement>)], root: &RootOrder) -> BTreeMap<u32, Wish> {
    let mut known: BTreeMap<u32, (bool, Option<Wish>)> = BTreeMap::new();
    for (text, elements) in mappings {
        let primaries: Vec<&PrintedElement> = elements
            .iter()
            .filter(|element| element.primary != 0)
            .collect();
        for element in primaries
            .iter()
            .filter(|element| by_code_point(element.primary).is_none())
        {
            let (_, wish) = known
                .entry(element.primary)
                .or_insert((element.variable, None));
            if primaries.len() == 1 && wish.is_none() {
                *wish = root.wishes.get(text).copied();
            }
        }
    }
    let mut group = group::SPACE;
    let settle = |(printed, (variable, wish)): (u32, (bool, Option<Wish>))| {
        let wish = wish.unwrap_or(Wish {
            group,
            len: 3,
            rarity: u32::MAX,
        });
        group = group.max(if variable {
            wish.group.min(group::SYMBOL)
        } else {
            wish.group.max(group::CURRENCY)
        });
        (
            printed,
            Wish {
                group,
                len: if wish.group == group { wish.len } else { 3 },
                ..wish
            },
        )
    };
    known.into_iter().map(settle).collect()
}
