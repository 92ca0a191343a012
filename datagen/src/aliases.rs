//! `supplemental/supplementalMetadata.xml`: the replacements of deprecated codes.

use std::{collections::BTreeMap, path::Path};

use anyhow::Result;

use crate::xml;

/// Old code to replacement. A region may have several, separated by spaces.
pub struct Aliases {
    pub languages: BTreeMap<String, String>,
    pub scripts: BTreeMap<String, String>,
    pub regions: BTreeMap<String, String>,
    pub variants: BTreeMap<String, String>,
}

pub fn read(common: &Path) -> Result<Aliases> {
    let path = common.join("supplemental/supplementalMetadata.xml");
    xml::read(&path, |root| {
        let collect = |name| -> Result<BTreeMap<String, String>> {
            xml::elements(root, name)
                .map(|alias| {
                    Ok((
                        xml::normalize(xml::attribute(alias, "type")?),
                        xml::normalize(xml::attribute(alias, "replacement")?),
                    ))
                })
                .collect()
        };
        Ok(Aliases {
            languages: collect("languageAlias")?,
            scripts: collect("scriptAlias")?,
            regions: collect("territoryAlias")?,
            variants: collect("variantAlias")?,
        })
    })
}
