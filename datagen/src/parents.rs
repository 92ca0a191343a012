//! `supplemental/supplementalData.xml`: parents other than the locale less its last subtag.

use std::{collections::BTreeMap, path::Path};

use anyhow::Result;

use crate::xml;

/// The parents that hold for collation: those listed for that component, and those of whole
/// languages (`nb` to `no`). The other general parents are about translated text; they would cut
/// `zh-Hant` off from `zh`, which holds its rules.
pub fn for_collation(common: &Path) -> Result<BTreeMap<String, String>> {
    read(common, |component, child| match component {
        Some(list) => list.split(' ').any(|name| name == "collations"),
        None => !child.contains('_'),
    })
}

/// The parents that hold for the files of `main/`.
pub fn general(common: &Path) -> Result<BTreeMap<String, String>> {
    read(common, |component, _| component.is_none())
}

fn read(common: &Path, holds: fn(Option<&str>, &str) -> bool) -> Result<BTreeMap<String, String>> {
    xml::read(&common.join("supplemental/supplementalData.xml"), |root| {
        let mut parents = BTreeMap::new();
        for list in xml::elements(root, "parentLocales") {
            for entry in xml::elements(list, "parentLocale") {
                let parent = xml::normalize(xml::attribute(entry, "parent")?);
                for child in xml::attribute(entry, "locales")?.split_whitespace() {
                    if holds(list.attribute("component"), child) {
                        parents.insert(xml::normalize(child), parent.clone());
                    }
                }
            }
        }
        Ok(parents)
    })
}
