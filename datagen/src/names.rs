//! `main/en.xml`: the English names that libc's and Windows' locale names are made of.

use std::{collections::BTreeMap, path::Path};

use anyhow::{Result, ensure};
use uca::build::name_key;

use crate::xml;

type Table = BTreeMap<String, String>;

/// What some version of Windows calls a language, where CLDR does not.
const WINDOWS_LANGUAGES: &[(&str, &str)] = &[
    ("Alsatian", "gsw"),
    ("Bamanankan", "bm"),
    ("Bengali", "bn"),
    ("Congo Swahili", "sw"),
    ("Dari", "fa"),
    ("Farsi", "fa"),
    ("Frisian", "fy"),
    ("Fulah", "ff"),
    ("FYRO Macedonian", "mk"),
    ("Greenlandic", "kl"),
    ("Inuktitut (Syllabics)", "iu-cans"),
    ("isiXhosa", "xh"),
    ("isiZulu", "zu"),
    ("Kiswahili", "sw"),
    ("Macedonian (Former Yugoslav Republic of Macedonia)", "mk"),
    ("Macedonian (FYROM)", "mk"),
    ("Mapudungun", "arn"),
    ("Mongolian (Traditional Mongolian)", "mn-mong"),
    ("Oriya", "or"),
    ("Ossetian", "os"),
    ("Ripuarian", "ksh"),
    ("Sakha", "sah"),
    ("Sesotho", "st"),
    ("Sesotho sa Leboa", "nso"),
    ("Setswana", "tn"),
    ("Slovene", "sl"),
    ("Sotho", "st"),
    ("Tamazight", "tzm"),
    ("Valencian", "ca"),
    ("Xitsonga", "ts"),
    ("Yi", "ii"),
];

/// The same for regions.
const WINDOWS_REGIONS: &[(&str, &str)] = &[
    ("Bolivarian Republic of Venezuela", "ve"),
    ("Bonaire, Sint Eustatius and Saba", "bq"),
    ("Brunei Darussalam", "bn"),
    ("Congo", "cg"),
    ("Former Yugoslav Republic of Macedonia", "mk"),
    ("Hong Kong S.A.R.", "hk"),
    ("Islamic Republic of Pakistan", "pk"),
    ("Korea", "kr"),
    ("Lao P.D.R.", "la"),
    ("Macao S.A.R.", "mo"),
    ("Macau", "mo"),
    ("Macau S.A.R.", "mo"),
    ("Macedonia", "mk"),
    ("Macedonia (Former Yugoslav Republic of Macedonia)", "mk"),
    ("Macedonia (FYROM)", "mk"),
    ("Macedonia, FYRO", "mk"),
    ("Palestinian Authority", "ps"),
    ("People's Republic of China", "cn"),
    ("PRC", "cn"),
    ("Principality of Monaco", "mc"),
    ("Republic of the Philippines", "ph"),
    ("Russian Federation", "ru"),
    ("Saint Vincent and the Grenadines", "vc"),
    ("Serbia and Montenegro", "rs"),
    ("Serbia and Montenegro (Former)", "rs"),
    ("St Helena, Ascension, Tristan da Cunha", "sh"),
    ("U.A.E.", "ae"),
    ("U.S. Minor Outlying Islands", "um"),
];

/// Each one-word name of a script, in lower case, with its code.
pub fn scripts(common: &Path) -> Result<Table> {
    let mut names = Table::new();
    for (name, code) in read(common, "scripts", "script")? {
        if name.bytes().all(|b| b.is_ascii_alphabetic()) {
            names.entry(name.to_ascii_lowercase()).or_insert(code);
        }
    }
    Ok(names)
}

/// The key of each name of a language, with its locale. A Windows name gives the region itself, so
/// names such as "Swiss French" are left out.
pub fn languages(common: &Path) -> Result<Table> {
    let mut names = read(common, "languages", "language")?;
    names.retain(|(_, code)| code != "und" && code.split('-').skip(1).all(|tag| tag.len() == 4));
    keyed(names, WINDOWS_LANGUAGES)
}

/// The key of each name of a region, with its code. Windows spells out "St.".
pub fn regions(common: &Path) -> Result<Table> {
    let mut names = read(common, "territories", "territory")?;
    names.retain(|(_, code)| !["xa", "xb", "zz"].contains(&&code[..]));
    let in_full = |(name, code): &(String, String)| (name.replace("St. ", "Saint "), code.clone());
    names.extend(names.iter().map(in_full).collect::<Vec<_>>());
    keyed(names, WINDOWS_REGIONS)
}

fn keyed(names: Vec<(String, String)>, of_windows: &[(&str, &str)]) -> Result<Table> {
    let mut table = Table::new();
    for (name, code) in names {
        table.entry(name_key(&name)).or_insert(code);
    }
    for &(name, code) in of_windows {
        let known = table.insert(name_key(name), code.to_owned());
        ensure!(known.is_none(), "CLDR has the name {name} already");
    }
    Ok(table)
}

/// The names in one list, the alternative ones too, but not the halves of names that menus use.
fn read(common: &Path, list: &'static str, item: &'static str) -> Result<Vec<(String, String)>> {
    xml::read(&common.join("main/en.xml"), |root| {
        xml::elements(root, list)
            .flat_map(|list| xml::elements(list, item))
            .filter(|entry| !entry.has_attribute("menu"))
            .filter_map(|entry| Some((entry.text()?, entry)))
            .map(|(name, entry)| {
                let code = xml::normalize(xml::attribute(entry, "type")?);
                Ok((name.to_owned(), code))
            })
            .collect()
    })
}
