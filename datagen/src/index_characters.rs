//! `main/*.xml`: the characters that each locale files words under.
//!
//! Where CLDR lists none, they are the capitals of the locale's main exemplar characters. Sets that
//! are unconfirmed or provisional do not count.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use anyhow::{Context, Result, bail};
use unicode_normalization::UnicodeNormalization;

use crate::{likely_subtags::Likely, parents, xml};

type Table = BTreeMap<String, String>;
type Set = BTreeSet<String>;

/// Stands for "as in the parent".
const INHERITED: &str = "↑↑↑";

pub struct Index {
    /// By `language-script` and `language-script-region`, where they differ from the shorter key's,
    /// and for `und`.
    pub characters: Table,
    /// The likely script of those languages, alone and in a region.
    pub scripts: Table,
}

#[derive(Default)]
struct Exemplars {
    main: Option<Set>,
    index: Option<Set>,
}

pub fn read(common: &Path, likely: &BTreeMap<String, Likely>) -> Result<Index> {
    let mut locales = BTreeMap::new();
    for file in fs::read_dir(common.join("main"))? {
        let path = file?.path();
        let id = xml::normalize(&path.file_stem().unwrap_or_default().to_string_lossy());
        locales.insert(id, exemplars(&path)?);
    }
    let parents = parents::general(common)?;

    let root = spell(synthesize(&Set::new()));
    let mut all = Table::new();
    for id in locales.keys() {
        let Some(key) = with_script(id, likely) else {
            continue;
        };
        let path = std::iter::successors(Some(id.as_str()), |id| match parents.get(*id) {
            Some(parent) => Some(parent),
            None => id.rsplit_once('-').map(|(rest, _)| rest),
        });
        let path: Vec<&Exemplars> = path.filter_map(|id| locales.get(id)).collect();
        let index = path.iter().find_map(|found| found.index.clone());
        let main = path.iter().find_map(|found| found.main.as_ref());
        let set = index.unwrap_or_else(|| synthesize(main.unwrap_or(&Set::new())));
        all.insert(key, spell(set));
    }

    let inherited = |key: &str| key.rsplit_once('-').and_then(|(rest, _)| all.get(rest));
    let mut characters: Table = (all.clone().into_iter())
        .filter(|(key, own)| own != inherited(key).unwrap_or(&root))
        .collect();
    let languages: BTreeSet<&str> = characters.keys().map(|key| language(key)).collect();
    let scripts = crate::locales::likely_scripts(likely, &languages);
    characters.insert("und".to_owned(), root);
    Ok(Index {
        characters,
        scripts,
    })
}

fn language(id: &str) -> &str {
    id.split('-').next().unwrap_or(id)
}

/// A locale with its script, given or likely. Root and those with a variant have none.
fn with_script(id: &str, likely: &BTreeMap<String, Likely>) -> Option<String> {
    let script = &likely.get(id).or(likely.get(language(id)))?.script;
    match id.split('-').collect::<Vec<_>>()[..] {
        [.., last] if last.len() > 4 => None,
        [language] => Some(format!("{language}-{script}")),
        [language, region] if region.len() < 4 => Some(format!("{language}-{script}-{region}")),
        _ => Some(id.to_owned()),
    }
}

fn exemplars(path: &Path) -> Result<Exemplars> {
    xml::read(path, |root| {
        let mut found = Exemplars::default();
        for element in xml::elements(root, "exemplarCharacters") {
            let slot = match element.attribute("type") {
                None => &mut found.main,
                Some("index") => &mut found.index,
                Some(_) => continue,
            };
            let is_draft = matches!(
                element.attribute("draft"),
                Some("unconfirmed" | "provisional")
            );
            let text = element.text().unwrap_or(INHERITED);
            if !is_draft && !element.has_attribute("alt") && text != INHERITED {
                *slot = Some(parse_set(text)?);
            }
        }
        Ok(found)
    })
}

/// The part of UnicodeSet syntax that these sets use: characters, `{strings}`, ranges and escapes.
fn parse_set(text: &str) -> Result<Set> {
    let inside = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let mut chars = inside.with_context(|| format!("{text} is no set"))?.chars();
    let (mut set, mut string) = (Set::new(), None::<String>);
    let (mut last, mut range_start) = (None, None);
    while let Some(next) = chars.next() {
        let c = match next {
            ' ' => continue,
            '{' | '}' => {
                set.extend(std::mem::replace(
                    &mut string,
                    (next == '{').then(String::new),
                ));
                continue;
            }
            '-' if string.is_none() => {
                range_start = last;
                continue;
            }
            '[' | ']' | '&' | '^' => bail!("{text} has syntax that is not read here"),
            '\\' => match chars.next().context("a set ends in a backslash")? {
                letter @ ('u' | 'U') => {
                    let hex: String = chars
                        .by_ref()
                        .take(if letter == 'u' { 4 } else { 8 })
                        .collect();
                    char::try_from(u32::from_str_radix(&hex, 16)?)?
                }
                literal => literal,
            },
            literal => literal,
        };
        match &mut string {
            Some(string) => string.push(c),
            None => set.extend((range_start.take().unwrap_or(c)..=c).map(String::from)),
        }
        last = Some(c);
    }
    Ok(set)
}

/// A Latin alphabet gets all of A to Z, and Ethiopic keeps the first syllable of each consonant.
fn synthesize(main: &Set) -> Set {
    let ascii = ('a'..='z').map(String::from);
    let is_latin = main.is_empty() || ascii.clone().any(|letter| main.contains(&letter));
    let is_later_syllable =
        |c: char| matches!(c, '\u{1200}'..='\u{137F}') && !(c as u32).is_multiple_of(8);
    (main
        .iter()
        .filter(|letter| !letter.contains(is_later_syllable)))
    .cloned()
    .chain(ascii.filter(|_| is_latin))
    .map(|letter| letter.to_uppercase())
    .collect()
}

/// The members between spaces, the plainest first: `E` before `É`.
fn spell(set: Set) -> String {
    let mut members = Vec::from_iter(set);
    members.sort_by_cached_key(|member| {
        let decomposed: Vec<char> = member.trim_end_matches('*').nfkd().collect();
        (decomposed.len(), decomposed)
    });
    members.join(" ")
}
