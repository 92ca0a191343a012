//! `uca/allkeys_DUCET.txt`: the Default Unicode Collation Element Table.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::fractional_uca::code_points;

/// An element as printed. The two halves of an implicit primary are joined in one.
#[derive(Debug, Clone, Copy)]
pub struct PrintedElement {
    /// The printed weight in the high half; the second part of an implicit one in the low half.
    pub primary: u32,
    pub secondary: u16,
    pub tertiary: u16,
    pub variable: bool,
}

pub fn read(common: &Path) -> Result<Vec<(Vec<char>, Vec<PrintedElement>)>> {
    let text = fs::read_to_string(common.join("uca/allkeys_DUCET.txt"))
        .context("reading allkeys_DUCET.txt")?;
    text.lines()
        .filter(|line| line.starts_with(|c: char| c.is_ascii_hexdigit()))
        .map(|line| {
            let (string, rest) = line.split_once(';').context("no semicolon")?;
            let weights = rest.split('#').next().unwrap_or_default();
            Ok((
                code_points(string)?,
                elements(weights).with_context(|| format!("in allkeys_DUCET.txt: {line}"))?,
            ))
        })
        .collect()
}

/// Reads `[.23EC.0020.0002][*0209.0020.0002]`, leaving out what is completely ignorable.
pub fn elements(text: &str) -> Result<Vec<PrintedElement>> {
    let mut elements: Vec<PrintedElement> = Vec::new();
    for bracket in text.split('[').skip(1) {
        let fields = bracket.split(']').next().unwrap_or_default();
        let weights = fields
            .trim_start_matches(['.', '*'])
            .split('.')
            .map(|hex| u16::from_str_radix(hex, 16));
        match (
            &weights.collect::<Result<Vec<u16>, _>>()?[..],
            elements.last_mut(),
        ) {
            ([0, 0, 0], _) => {}
            (&[second_half, 0, 0], Some(first_half)) => {
                first_half.primary |= u32::from(second_half)
            }
            (&[primary, secondary, tertiary], _) => {
                elements.push(PrintedElement {
                    primary: u32::from(primary) << 16,
                    secondary,
                    tertiary,
                    variable: fields.starts_with('*'),
                });
            }
            _ => bail!("not three weights"),
        }
    }
    Ok(elements)
}
