//! `validity/*.xml`: which languages, scripts, regions and variants exist.

use std::{collections::BTreeSet, path::Path};

use anyhow::{Context, Result};

use crate::xml;

/// The codes of one kind, such as `language`, but those reserved or for private use.
pub fn read(common: &Path, kind: &str) -> Result<BTreeSet<String>> {
    xml::read(&common.join(format!("validity/{kind}.xml")), |root| {
        let mut codes = BTreeSet::new();
        for list in xml::elements(root, "id") {
            if matches!(
                xml::attribute(list, "idStatus")?,
                "reserved" | "private_use"
            ) {
                continue;
            }
            let texts = list.children().filter(|n| n.is_text());
            for item in texts
                .filter_map(|n| n.text())
                .flat_map(str::split_whitespace)
            {
                codes.extend(expand(item)?.iter().map(|code| xml::normalize(code)));
            }
        }
        Ok(codes)
    })
}

/// Expands a range over the last character, such as `aaa~c`.
fn expand(item: &str) -> Result<Vec<String>> {
    let Some((start, end)) = item.split_once('~') else {
        return Ok(vec![item.to_owned()]);
    };
    let mut stem = start.to_owned();
    let first = stem.pop().context("a range without a start")?;
    let last: char = end.parse()?;
    Ok((first..=last).map(|c| format!("{stem}{c}")).collect())
}
