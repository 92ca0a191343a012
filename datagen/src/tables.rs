//! Writes the collation tables: root, the DUCET and every tailoring.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use uca::Tailoring;
use uca::build::{self, Root};
use unicode_normalization::UnicodeNormalization;

use crate::collation_xml::Collation;
use crate::fractional_uca::{self, FractionalUca};
use crate::root::{self, RootOrder};
use crate::{allkeys, ducet, source};

pub fn write(common: &Path, collations: &[Collation], data: &Path) -> Result<()> {
    let uca = fractional_uca::read(common)?;
    let root = root::build(&uca)?;
    let (ducet, ducet_weights) = ducet::build(allkeys::read(common)?, &uca, &root)?;
    // The compiler reads reorder codes from this file, so it is written even if compiling fails.
    fs::write(data.join("scripts.rs"), scripts(&root)?).context("writing scripts.rs")?;
    let files = [
        ("tailorings.bin", tailorings(collations, &root)?),
        ("characters.rs", characters(&uca)?.into_bytes()),
        ("root.bin", root.table),
        ("root-weights.bin", root.weights),
        ("ducet.bin", ducet),
        ("ducet-weights.bin", ducet_weights),
    ];
    files.iter().try_for_each(|(name, bytes)| {
        fs::write(data.join(name), bytes).with_context(|| format!("writing {name}"))
    })
}

/// The first and last byte offset of each tailoring's table, then the tables, each stored once.
fn tailorings(collations: &[Collation], root: &RootOrder) -> Result<Vec<u8>> {
    // Imports are resolved by the engine that this program was built with.
    let built_in = Tailoring::all().iter().map(|tailoring| tailoring.rules);
    ensure!(
        built_in.eq(collations.iter().map(|collation| &collation.rules)),
        "the rule texts have changed: build and run this again"
    );

    let root = Root::new(&root.table, &root.weights);
    let (mut directory, mut tables, mut stored) = (Vec::new(), Vec::new(), BTreeMap::new());
    for tailoring in Tailoring::all() {
        let table = build::compile(root, tailoring, &build::parse_rules("")?)
            .with_context(|| format!("compiling {}", tailoring.tag()))?;
        let len = table.len();
        let start = *stored.entry(table).or_insert_with_key(|table| {
            tables.extend(table);
            8 * collations.len() + tables.len() - len
        });
        directory.extend(
            [start, start + len]
                .into_iter()
                .flat_map(|offset| (offset as u32).to_le_bytes()),
        );
    }
    Ok([directory, tables].concat())
}

fn scripts(root: &RootOrder) -> Result<String> {
    let mut out = source::HEADER.to_owned();
    let about = "The group of each script that can be reordered.";
    source::map(&mut out, about, "static SCRIPT_GROUPS", "u8", &root.scripts)?;
    Ok(out)
}

fn characters(uca: &FractionalUca) -> Result<String> {
    let mut out = source::HEADER.to_owned();
    let zeros: Vec<String> = digit_zeros(uca)?
        .into_iter()
        .map(|zero| format!("{zero:#X}"))
        .collect();
    let about = "The zero of each run of ten decimal digits.";
    source::array(&mut out, about, "DIGIT_ZEROS", "u32", &zeros)?;
    let pairs: Vec<String> = decomposed_pairs()
        .into_iter()
        .map(|(a, b)| format!("({a:#X}, {b:#X})"))
        .collect();
    let about = "The neighbours in a canonical decomposition, Hangul aside.";
    source::array(&mut out, about, "DECOMPOSED_PAIRS", "(u32, u32)", &pairs)?;
    Ok(out)
}

fn digit_zeros(source: &FractionalUca) -> Result<Vec<u32>> {
    let is_digit = |line: &&fractional_uca::Line| {
        line.text.len() == 1 && line.comment.get(4..8) == Some(" Nd\t")
    };
    let digits: BTreeSet<u32> = source
        .lines
        .iter()
        .filter(is_digit)
        .map(|line| line.text[0].into())
        .collect();
    let digits: Vec<u32> = digits.into_iter().collect();
    ensure!(
        digits
            .chunks(10)
            .all(|run| run.len() == 10 && run[9] == run[0] + 9),
        "digits do not come in runs of ten"
    );
    Ok(digits.into_iter().step_by(10).collect())
}

fn decomposed_pairs() -> BTreeSet<(u32, u32)> {
    let mut pairs = BTreeSet::new();
    for c in ('\0'..=char::MAX).filter(|c| !('가'..='힣').contains(c)) {
        let parts: Vec<char> = [c].into_iter().nfd().collect();
        pairs.extend(
            parts
                .windows(2)
                .map(|pair| (pair[0].into(), pair[1].into())),
        );
    }
    pairs
}
