//! `bcp47/*.xml`: the keys of the `-u-` extension, and the collation types.

use std::{collections::BTreeMap, fs, path::Path};

use anyhow::Result;
use roxmltree::Node;

use crate::xml;

/// Every spelling of a `-u-` key, mapped to the two-letter one.
pub fn keys(common: &Path) -> Result<BTreeMap<String, String>> {
    let mut keys = BTreeMap::new();
    for entry in fs::read_dir(common.join("bcp47"))? {
        xml::read(&entry?.path(), |root| {
            xml::elements(root, "key")
                .filter(|key| key.attribute("extension").is_none_or(|e| e == "u"))
                .try_for_each(|key| add_spellings(key, &mut keys))
        })?;
    }
    Ok(keys)
}

/// Every spelling of a public collation type, mapped to the BCP 47 one.
pub fn collation_types(common: &Path) -> Result<BTreeMap<String, String>> {
    xml::read(&common.join("bcp47/collation.xml"), |root| {
        let mut types = BTreeMap::new();
        xml::elements(root, "key")
            .filter(|key| key.attribute("name") == Some("co"))
            .flat_map(|key| xml::elements(key, "type"))
            .try_for_each(|kind| add_spellings(kind, &mut types))?;
        Ok(types)
    })
}

fn add_spellings(node: Node, spellings: &mut BTreeMap<String, String>) -> Result<()> {
    let name = xml::attribute(node, "name")?;
    let aliases = node.attribute("alias").unwrap_or("").split_whitespace();
    for spelling in aliases.chain([name]) {
        spellings.insert(xml::normalize(spelling), name.to_owned());
    }
    Ok(())
}
