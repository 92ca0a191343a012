//! `supplemental/likelySubtags.xml`: the script and region that a partial locale implies.

use std::{collections::BTreeMap, path::Path};

use anyhow::{Result, bail};

use crate::xml;

pub struct Likely {
    pub script: String,
    pub region: String,
}

/// The likely subtags of each partial locale.
pub fn read(common: &Path) -> Result<BTreeMap<String, Likely>> {
    xml::read(&common.join("supplemental/likelySubtags.xml"), |root| {
        xml::elements(root, "likelySubtag")
            .map(|entry| {
                let full = xml::normalize(xml::attribute(entry, "to")?);
                let [_, script, region] = full.split('-').collect::<Vec<_>>()[..] else {
                    bail!("{full} is not a language, script and region");
                };
                let likely = Likely {
                    script: script.to_owned(),
                    region: region.to_owned(),
                };
                Ok((xml::normalize(xml::attribute(entry, "from")?), likely))
            })
            .collect()
    })
}
