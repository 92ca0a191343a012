//! `supplemental/supplementalData.xml`: parents other than the locale less its last subtag.

use std::{collections::BTreeMap, path::Path};

use anyhow::Result;

use crate::xml;

/// The parents that hold for collation: those listed for that component, and those of whole
/// languages (`nb` to `no`). The other general parents are about translated text; they would cut
/// `zh-Hant` off from `zh`, which holds its rules.
pub fn read(common: &Path) -> Result<BTreeMap<String, String>> {
    xml::read(&common.join("supplemental/supplementalData.xml"), |root| {
        let mut parents = BTreeMap::new();
        for list in xml::elements(root, "parentLocales") {
            let component = list.attribute("component");
            let for_collation = component.is_some_and(|c| c.split(' ').any(|c| c == "collations"));
            for entry in xml::elements(list, "parentLocale") {
                let parent = xml::normalize(xml::attribute(entry, "parent")?);
                for child in xml::attribute(entry, "locales")?.split_whitespace() {
                    if for_collation || (component.is_none() && !child.contains('_')) {
                        parents.insert(xml::normalize(child), parent.clone());
                    }
                }
            }
        }
        Ok(parents)
    })
}
