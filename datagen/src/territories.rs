//! `supplemental/supplementalData.xml`: the languages that are spoken in a region.

use std::{collections::BTreeMap, path::Path};

use anyhow::Result;
use uca::build::DOUBTFUL_REGIONS;

use crate::xml;

/// Each `language-region` for the regions that look like a setting. One that split has the
/// languages of its `successors`, where they are official.
pub fn real_locales(
    common: &Path,
    successors: &BTreeMap<String, String>,
) -> Result<BTreeMap<String, String>> {
    xml::read(&common.join("supplemental/supplementalData.xml"), |root| {
        let mut locales = BTreeMap::new();
        for entry in xml::elements(root, "languagePopulation") {
            let territory = entry.parent_element().and_then(|t| t.attribute("type"));
            let territory = xml::normalize(territory.unwrap_or_default());
            let language = xml::normalize(xml::attribute(entry, "type")?);
            let language = language.split('-').next().unwrap_or_default();
            for region in DOUBTFUL_REGIONS {
                let is_successor = (successors.get(region))
                    .is_some_and(|list| list.split(' ').any(|new| new == territory));
                if region == territory || is_successor && entry.has_attribute("officialStatus") {
                    locales.insert(format!("{language}-{region}"), String::new());
                }
            }
        }
        Ok(locales)
    })
}
