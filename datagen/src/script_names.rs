//! `main/en.xml`: the English names of scripts, which libc locale names use as modifiers.

use std::{collections::BTreeMap, path::Path};

use anyhow::Result;

use crate::xml;

/// Each one-word name, in lower case, mapped to its script code.
pub fn read(common: &Path) -> Result<BTreeMap<String, String>> {
    xml::read(&common.join("main/en.xml"), |root| {
        let mut names = BTreeMap::new();
        for script in xml::elements(root, "scripts").flat_map(|s| xml::elements(s, "script")) {
            let name = script.text().unwrap_or("").to_ascii_lowercase();
            if !name.is_empty() && name.bytes().all(|b| b.is_ascii_lowercase()) {
                let code = xml::normalize(xml::attribute(script, "type")?);
                names.entry(name).or_insert(code);
            }
        }
        Ok(names)
    })
}
