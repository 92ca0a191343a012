//! The root table, from `FractionalUCA.txt`. Its order is kept; its weights are given anew.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use uca::build::{self, Case, Draft, Element, Primary, Root, code, group};
use unicode_normalization::UnicodeNormalization;

use crate::codes::{self, Wish};
use crate::fractional_uca::{self, FractionalUca, Line, RawElement};

/// Starts a line that marks where a group begins, with a sample character.
const BOUNDARY: char = '\u{FDD1}';
/// Starts a line that lists a weight without mapping anything to it.
const UNMAPPED: char = '\u{FDD0}';
/// The line that keeps a first byte for numeric order.
const NUMBERS: [char; 2] = [UNMAPPED, '4'];
/// The tertiary of the one element that has no other weight.
const TERTIARY_ONLY: u16 = build::TERTIARY_SPLIT + 0x0200;
/// The characters that get one byte although the file gives them two. U+01C0 follows z, and many languages put
/// their extra letters before it, so the padding of a one-byte code is useful there.
const SHORT: &str = " _-,:.'/\u{1C0}";

pub struct RootOrder {
    pub table: Vec<u8>,
    pub weights: Vec<u8>,
    /// Each script code, in lower case, with its group.
    pub scripts: BTreeMap<String, u8>,
    /// What the primary of each string that has just one wished for.
    pub wishes: BTreeMap<Vec<char>, Wish>,
}

pub fn build(source: &FractionalUca) -> Result<RootOrder> {
    let (boundaries, scripts) = groups(source)?;
    let lines: Vec<&Line> = source
        .lines
        .iter()
        .filter(|line| {
            line.text[0] != UNMAPPED || line.elements[0].primary == 0 || line.text == NUMBERS
        })
        .collect();
    let wishes = wishes(&lines, &boundaries);

    let is_coded = |wish: &Wish| wish.group != group::UNASSIGNED;
    let coded: Vec<Wish> = wishes.values().copied().filter(is_coded).collect();
    let mut primaries: BTreeMap<u64, Primary> = wishes
        .iter()
        .filter(|(_, wish)| is_coded(wish))
        .map(|(&raw, _)| raw)
        .zip(codes::assign(&coded)?)
        .collect();
    let boundary = |group| Primary {
        group,
        code: code::at(0, 3),
    };
    primaries.extend(
        wishes
            .iter()
            .filter(|(_, wish)| !is_coded(wish))
            .map(|(&raw, _)| (raw, boundary(group::UNASSIGNED))),
    );
    primaries.insert(0, Primary::NONE);
    let numbers = lines
        .iter()
        .find(|line| line.text == NUMBERS)
        .context("no line for numeric order")?;
    ensure!(
        primaries[&numbers.elements[0].primary]
            == Primary {
                group: group::DIGIT,
                code: u32::from(group::NUMBER_BYTE) << 24
            }
    );

    let tertiaries = tertiaries(&lines)?;
    let convert = |raw: &RawElement| Element {
        primary: primaries[&raw.primary],
        secondary: raw.secondary,
        tertiary: tertiaries[&(raw.primary, raw.secondary, raw.tertiary & 0x3FFF)],
        quaternary: 0,
        case: if raw.tertiary & 0x8000 == 0 {
            Case::Lower
        } else {
            Case::Upper
        },
    };

    let mut draft = Draft::<Element>::default();
    draft.insert(
        &[],
        &[BOUNDARY],
        vec![Element::plain(Primary::unassigned(BOUNDARY.into()))],
    );
    for line in lines
        .iter()
        .filter(|line| line.text[0] != UNMAPPED && is_nfd(&line.text))
    {
        draft.insert(
            &line.prefix,
            &line.text,
            line.elements.iter().map(convert).collect(),
        );
    }

    let mut listed: BTreeSet<Element> = lines
        .iter()
        .flat_map(|line| &line.elements)
        .map(convert)
        .collect();
    listed.extend(
        primaries
            .values()
            .filter(|&&primary| primary != Primary::NONE)
            .copied()
            .map(Element::plain),
    );
    // The unassigned code points lie between the first two of these; the last is [last implicit].
    listed.extend([0, 0x110000].map(|code_point| Element::plain(Primary::unassigned(code_point))));
    for element in &listed {
        let is_well_formed = (element.primary == Primary::NONE && element.secondary != 0)
            == (element.secondary >= build::SECONDARY_SPLIT);
        ensure!(is_well_formed, "{element:?} is not well-formed");
    }

    let single = |line: &&Line| Some((line.text.clone(), wishes[&sole_primary(line)?]));
    Ok(RootOrder {
        table: draft.write("", |&element| element),
        weights: Root::write_weights(&listed),
        scripts,
        wishes: lines.iter().filter_map(single).collect(),
    })
}

pub fn is_nfd(text: &[char]) -> bool {
    text.iter().copied().nfd().eq(text.iter().copied())
}

fn sole_primary(line: &Line) -> Option<u64> {
    let mut primaries = line
        .elements
        .iter()
        .map(|element| element.primary)
        .filter(|&primary| primary != 0);
    primaries.next().filter(|_| primaries.next().is_none())
}

/// The group that starts at each boundary primary, and the group of each script code.
fn groups(source: &FractionalUca) -> Result<(BTreeMap<u64, u8>, BTreeMap<String, u8>)> {
    let script_of: BTreeMap<&[char], &str> = source
        .lines
        .iter()
        .filter_map(|line| Some((&line.text[..], line.comment.get(..4)?)))
        .collect();
    let mut boundaries = BTreeMap::from([(1, group::MERGE_SEPARATOR)]);
    let mut scripts = BTreeMap::new();
    for line in source.lines.iter().filter(|line| line.text[0] == BOUNDARY) {
        let (next, primary) = (boundaries.len() as u8, line.elements[0].primary);
        let (group, codes) = match line.text[1] {
            UNMAPPED => (group::UNASSIGNED, vec![]),
            '字' => (group::TAILORED_HAN, vec![]),
            '가' => (next, vec!["Hang"]),
            'カ' => (next, vec!["Kana", "Hrkt"]),
            _ if next <= group::DIGIT => (next, vec![]),
            _ => (
                next,
                vec![
                    *script_of
                        .get(&line.text[1..])
                        .context("a sample character has no mapping")?,
                ],
            ),
        };
        let group = *boundaries.entry(primary).or_insert(group);
        for code in codes {
            ensure!(
                scripts.insert(code.to_lowercase(), group).is_none(),
                "script {code} has two groups"
            );
        }
    }
    scripts.extend(["hani", "hans", "hant"].map(|code| (code.to_owned(), group::HAN)));
    let first_of = |c: char| {
        source
            .lines
            .iter()
            .find(|line| line.text == [c])
            .and_then(sole_primary)
            .context("no such mapping")
    };
    boundaries.insert(first_of('一')?, group::HAN);
    // The trailing group has no boundary in the file, so one is made up just below U+FFFD.
    boundaries.insert(first_of('\u{FFFD}')? - 1, group::TRAILING);
    Ok((boundaries, scripts))
}

/// The wish of each primary. The file's own lengths tell which characters are frequent.
fn wishes(lines: &[&Line], boundaries: &BTreeMap<u64, u8>) -> BTreeMap<u64, Wish> {
    // The lowest character that has each primary alone.
    let mut samples: BTreeMap<u64, char> = lines
        .iter()
        .flat_map(|line| &line.elements)
        .map(|element| (element.primary, char::MAX))
        .collect();
    samples.remove(&0);
    for line in lines.iter().filter(|line| line.text.len() == 1) {
        if let Some(primary) = sole_primary(line) {
            samples
                .entry(primary)
                .and_modify(|sample| *sample = line.text[0].min(*sample));
        }
    }
    samples.extend(
        boundaries
            .iter()
            .filter(|&(_, &group)| group == group::TRAILING)
            .map(|(&primary, _)| (primary, char::MAX)),
    );

    let group_of = |primary: u64| {
        boundaries
            .range(..=primary)
            .next_back()
            .map_or(0, |(_, &group)| group)
    };
    let mut sizes = [0; 256];
    samples
        .keys()
        .for_each(|&primary| sizes[usize::from(group_of(primary))] += 1);
    let wish = |(&primary, &sample): (&u64, &char)| {
        let group = group_of(primary);
        let len = match group {
            group::HAN => {
                if ('\u{4E00}'..='\u{9FFF}').contains(&sample) {
                    2
                } else {
                    3
                }
            }
            _ if boundaries.contains_key(&primary) => 3,
            _ if SHORT.contains(sample) => 1,
            group::DIGIT if fractional_uca::length(primary) == 1 => 1,
            group::DIGIT => 3,
            ..group::DIGIT => fractional_uca::length(primary).clamp(2, 3),
            group::LATIN => fractional_uca::length(primary).min(2),
            _ if sizes[usize::from(group)] <= group::first_bytes(group) as usize / 2 => 1,
            _ => fractional_uca::length(primary) - 1,
        };
        debug_assert_eq!(group == group::HAN, fractional_uca::is_han(primary));
        // The jamo of modern syllables are scattered among the archaic ones.
        let is_modern_jamo = matches!(sample, '\u{1100}'..='\u{1112}' | '\u{1161}'..='\u{1175}' | '\u{11A8}'..='\u{11C2}');
        (
            primary,
            Wish {
                group,
                len,
                rarity: if is_modern_jamo { 0 } else { sample.into() },
            },
        )
    };
    samples.iter().map(wish).collect()
}

/// A new tertiary for each primary, secondary and tertiary of the file: in the same order, with a
/// gap after each, and with the same weight for the plain capitals of all scripts.
fn tertiaries(lines: &[&Line]) -> Result<BTreeMap<(u64, u16, u16), u16>> {
    let mut is_upper = BTreeMap::new();
    for raw in lines.iter().flat_map(|line| &line.elements) {
        *is_upper
            .entry((raw.primary, raw.secondary, raw.tertiary & 0x3FFF))
            .or_default() |= raw.tertiary & 0x8000 != 0;
    }
    let mut renumbered = BTreeMap::new();
    let mut previous = ((0, 0), build::COMMON);
    for (&(primary, secondary, tertiary), &is_upper) in &is_upper {
        let last = if previous.0 == (primary, secondary) {
            previous.1.max(build::COMMON)
        } else {
            build::COMMON
        };
        let new = match tertiary {
            _ if secondary == 0 => TERTIARY_ONLY,
            ..=build::COMMON => tertiary,
            _ => (last + 0x0200).max(if is_upper { build::CAPITAL } else { 0 }),
        };
        ensure!(
            secondary == 0 || new + 0x0200 <= build::TERTIARY_SPLIT,
            "too many tertiaries for {primary:X}"
        );
        renumbered.insert((primary, secondary, tertiary), new);
        previous = ((primary, secondary), new);
    }
    Ok(renumbered)
}
