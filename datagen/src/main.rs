//! Turns CLDR's files into the tables under `data/`. The same input gives the same bytes.

mod aliases;
mod allkeys;
mod bcp47;
mod codes;
mod collation_xml;
mod ducet;
mod fractional_uca;
mod index_characters;
mod likely_subtags;
mod locales;
mod names;
mod parents;
mod root;
mod source;
mod tables;
mod territories;
mod validity;
mod xml;

use std::path::PathBuf;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [common, data] = arguments.as_slice() else {
        bail!("usage: datagen <CLDR's common directory> <data directory>");
    };
    let collations = collation_xml::read(common)?;
    locales::write(common, &collations, data)?;
    tables::write(common, &collations.tailorings, data)
}
