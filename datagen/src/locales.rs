//! Writes what specs are resolved with: `locales.rs`, `locales/*.txt` and `rules/*.txt`.
//!
//! Each file in `locales/` is a table of sorted lines, each a key and perhaps a space and a value.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Write,
    fs,
    path::Path,
};

use anyhow::Result;

use crate::{
    aliases, bcp47,
    collation_xml::Collations,
    index_characters,
    likely_subtags::{self, Likely},
    names, parents, territories, validity,
};

type Table = BTreeMap<String, String>;

/// Berber is a family, which CLDR does not list as a language; glibc has locales for it.
const LIBC_LANGUAGES: [&str; 1] = ["ber"];

pub fn write(common: &Path, collations: &Collations, data: &Path) -> Result<()> {
    let mut source = format!("{}\n", crate::source::HEADER);

    make_empty(&data.join("locales"))?;
    for (name, table) in tables(common, collations)? {
        let mut text = String::new();
        for (key, value) in table {
            writeln!(text, "{}", format!("{key} {value}").trim_end())?;
        }
        let file = format!("locales/{name}.txt");
        fs::write(data.join(&file), text)?;
        let name = name.to_ascii_uppercase();
        writeln!(
            source,
            "pub(super) static {name}: Table = Table(include_str!({file:?}));"
        )?;
    }

    for (name, what, spellings) in [
        ("KEYS", "`-u-` key", bcp47::keys(common)?),
        ("TYPES", "collation type", bcp47::collation_types(common)?),
    ] {
        let about = format!("The BCP 47 spelling of each {what}, by any spelling.");
        let declaration = format!("pub(super) static {name}");
        crate::source::map(&mut source, &about, &declaration, "&str", &spellings)?;
    }

    make_empty(&data.join("rules"))?;
    let count = collations.tailorings.len();
    writeln!(
        source,
        "\npub(super) static TAILORINGS: [Tailoring; {count}] = ["
    )?;
    for (index, tailoring) in collations.tailorings.iter().enumerate() {
        let (locale, kind) = (&tailoring.locale, &tailoring.kind);
        let file = format!("rules/{locale}.{kind}.txt");
        fs::write(data.join(&file), &tailoring.rules)?;
        writeln!(
            source,
            "    Tailoring {{ locale: {locale:?}, kind: {kind:?}, index: {index}, \
             rules: include_str!({file:?}) }},"
        )?;
    }
    source.push_str("];\n");
    Ok(fs::write(data.join("locales.rs"), source)?)
}

fn make_empty(directory: &Path) -> Result<()> {
    if directory.exists() {
        fs::remove_dir_all(directory)?;
    }
    Ok(fs::create_dir_all(directory)?)
}

fn tables(common: &Path, collations: &Collations) -> Result<Vec<(&'static str, Table)>> {
    let aliases = aliases::read(common)?;
    let likely = likely_subtags::read(common)?;
    let parents = parents::for_collation(common)?;
    let valid = |kind: &str, aliases: Table| -> Result<Table> {
        let codes = validity::read(common, kind)?.into_iter();
        Ok(codes
            .map(|code| (code, String::new()))
            .chain(aliases)
            .collect())
    };

    let mut languages = valid("language", aliases.languages)?;
    languages.extend(LIBC_LANGUAGES.map(|code| (code.to_owned(), String::new())));
    for replacement in languages.values_mut() {
        if let Some(private_use) = replacement.find("-x-") {
            replacement.truncate(private_use);
        }
    }
    let locales: Table = (collations.locales.iter())
        .map(|(locale, kind)| {
            (
                locale.to_ascii_lowercase(),
                kind.clone().unwrap_or_default(),
            )
        })
        .collect();
    let collated = (locales.keys().chain(parents.keys()))
        .filter_map(|id| id.split('-').next())
        .filter(|language| *language != "und")
        .collect();
    let index = index_characters::read(common, &likely)?;
    Ok(vec![
        ("languages", languages),
        ("scripts", valid("script", aliases.scripts)?),
        (
            "regions",
            valid("region", region_aliases(&aliases.regions, &likely))?,
        ),
        ("variants", valid("variant", aliases.variants)?),
        ("script_names", names::scripts(common)?),
        ("language_names", names::languages(common)?),
        ("region_names", names::regions(common)?),
        (
            "real_locales",
            territories::real_locales(common, &aliases.regions)?,
        ),
        ("index_characters", index.characters),
        ("index_scripts", index.scripts),
        ("likely_scripts", likely_scripts(&likely, &collated)),
        ("parents", parents),
        ("default_types", locales),
    ])
}

/// A region that split goes to its first successor, or, under the key `language-region`, to the
/// one where that language is likely.
fn region_aliases(aliases: &Table, likely: &BTreeMap<String, Likely>) -> Table {
    let mut table = Table::new();
    for (old, successors) in aliases.iter().filter(|(old, _)| is_region(old)) {
        let successors: Vec<&str> = successors.split(' ').collect();
        table.insert(old.clone(), successors[0].to_owned());
        for (language, Likely { region, .. }) in likely {
            if !language.contains('-') && successors[1..].contains(&region.as_str()) {
                table.insert(format!("{language}-{old}"), region.clone());
            }
        }
    }
    table
}

/// The script of each of `languages`, alone and as `language-region`.
pub fn likely_scripts(likely: &BTreeMap<String, Likely>, languages: &BTreeSet<&str>) -> Table {
    let wanted = |id: &str| match id.split_once('-') {
        Some((language, rest)) => languages.contains(language) && is_region(rest),
        None => languages.contains(id),
    };
    (likely.iter().filter(|(id, _)| wanted(id)))
        .map(|(id, likely)| (id.clone(), likely.script.clone()))
        .collect()
}

fn is_region(subtag: &str) -> bool {
    subtag.len() == 2 || (subtag.len() == 3 && subtag.bytes().all(|b| b.is_ascii_digit()))
}
