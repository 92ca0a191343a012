//! `uca/FractionalUCA.txt`: CLDR's root order, its script boundaries and the order of Han.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

/// The file's primaries, left-aligned in the upper half. Han ideographs have none of their own, so
/// they get their rank under this first byte, which follows their boundary's.
const HAN_BYTE: u64 = 0x82;

/// An element with the file's weights. The tertiary's top two bits are its case.
#[derive(Debug, Clone, Copy)]
pub struct RawElement {
    pub primary: u64,
    pub secondary: u16,
    pub tertiary: u16,
}

/// One mapping.
#[derive(Debug)]
pub struct Line {
    pub prefix: Vec<char>,
    pub text: Vec<char>,
    pub elements: Vec<RawElement>,
    /// The script, the general category and the DUCET-style weights.
    pub comment: String,
}

#[derive(Debug)]
pub struct FractionalUca {
    /// The mappings, and one for each Han ideograph.
    pub lines: Vec<Line>,
}

/// Whether `primary` is that of a Han ideograph.
pub fn is_han(primary: u64) -> bool {
    primary >> 56 == HAN_BYTE
}

/// How many bytes the file gives `primary`.
pub fn length(primary: u64) -> usize {
    8 - primary.trailing_zeros() as usize / 8
}

pub fn read(common: &Path) -> Result<FractionalUca> {
    let text = fs::read_to_string(common.join("uca/FractionalUCA.txt"))
        .context("reading FractionalUCA.txt")?;
    let han = han_primaries(&text)?;
    let mut lines: Vec<Line> = text
        .lines()
        .filter(|line| line.starts_with(|c: char| c.is_ascii_hexdigit()))
        .map(|line| mapping(line, &han).with_context(|| format!("in FractionalUCA.txt: {line}")))
        .collect::<Result<_>>()?;
    lines.extend(han.iter().map(|(&c, &primary)| Line {
        prefix: Vec::new(),
        text: vec![c],
        elements: vec![RawElement {
            primary,
            secondary: 0x0500,
            tertiary: 0x0500,
        }],
        comment: "Hani Lo".to_owned(),
    }));
    Ok(FractionalUca { lines })
}

/// Reads the lines `[radical 1=⼀一:一:一𪛙丁-丆...]`.
fn han_primaries(text: &str) -> Result<BTreeMap<char, u64>> {
    let mut ordered: Vec<char> = Vec::new();
    for line in text
        .lines()
        .filter(|line| line.starts_with("[radical ") && line.contains('='))
    {
        let list = line
            .trim_end_matches(']')
            .rsplit(':')
            .next()
            .unwrap_or_default();
        let mut chars = list.chars();
        while let Some(c) = chars.next() {
            match (c, ordered.last()) {
                ('-', Some(&first)) => {
                    ordered.extend((first..=chars.next().context("open Han range")?).skip(1))
                }
                _ => ordered.push(c),
            }
        }
    }
    let primaries: BTreeMap<char, u64> = ordered
        .iter()
        .zip(0..)
        .map(|(&c, rank)| (c, HAN_BYTE << 56 | rank << 32))
        .collect();
    let stated = format!("# Unified_Ideograph: {} characters", primaries.len());
    ensure!(
        primaries.len() == ordered.len() && text.contains(&stated),
        "the radicals do not list each ideograph once"
    );
    Ok(primaries)
}

fn mapping(line: &str, han: &BTreeMap<char, u64>) -> Result<Line> {
    let (data, comment) = line.split_once('#').unwrap_or((line, ""));
    let (string, elements) = data.split_once(';').context("no semicolon")?;
    let (prefix, text) = string.split_once('|').unwrap_or(("", string));
    let mut elements: Vec<RawElement> = elements
        .split('[')
        .skip(1)
        .map(|fields| element(fields.trim().trim_end_matches(']'), han))
        .collect::<Result<_>>()?;
    elements.retain(|element| element.tertiary != 0);
    Ok(Line {
        prefix: code_points(prefix)?,
        text: code_points(text)?,
        elements,
        comment: comment.trim().to_owned(),
    })
}

fn element(fields: &str, han: &BTreeMap<char, u64>) -> Result<RawElement> {
    let fields: Vec<&str> = fields.split(',').collect();
    let (primary, secondary, tertiary) = match (fields[0].strip_prefix("U+"), &fields[1..]) {
        (None, &[secondary, tertiary]) => (weight(fields[0])?, secondary, tertiary),
        (Some(hex), rest) => {
            let primary = *han.get(&code_points(hex)?[0]).context("not an ideograph")?;
            match *rest {
                [] => (primary, "05", "05"),
                [tertiary] => (primary, "05", tertiary),
                [secondary, tertiary] => (primary, secondary, tertiary),
                _ => bail!("too many weights"),
            }
        }
        _ => bail!("not three weights"),
    };
    Ok(RawElement {
        primary,
        secondary: (weight(secondary)? >> 48) as u16,
        tertiary: (weight(tertiary)? >> 48) as u16,
    })
}

/// Hexadecimal bytes, left-aligned.
fn weight(bytes: &str) -> Result<u64> {
    bytes
        .split_whitespace()
        .zip((0..8).rev())
        .map(|(byte, place)| Ok(u64::from_str_radix(byte, 16)? << (8 * place)))
        .sum()
}

/// Hexadecimal code points between spaces.
pub fn code_points(list: &str) -> Result<Vec<char>> {
    list.split_whitespace()
        .map(|hex| char::from_u32(u32::from_str_radix(hex, 16)?).context("not a character"))
        .collect()
}
