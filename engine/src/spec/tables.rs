//! CLDR's locale data, searched where it lies in the library.
//!
//! | table | key | value |
//! |---|---|---|
//! | `LANGUAGES`, `SCRIPTS`, `REGIONS`, `VARIANTS` | a code | its replacement, if it has one |
//! | `SCRIPT_NAMES` | an English name | the script |
//! | `LANGUAGE_NAMES`, `REGION_NAMES` | the [key](super::name_key) of an English name | the code |
//! | `REAL_LOCALES` | a language and a [doubtful](super::DOUBTFUL_REGIONS) region that has it | |
//! | `INDEX_CHARACTERS` | a language and script, perhaps with a region | its index characters |
//! | `INDEX_SCRIPTS` | such a language, perhaps with a region | the likely script |
//! | `LIKELY_SCRIPTS` | a language, perhaps with a region | the script |
//! | `PARENTS` | a locale | its parent, where that is not its truncation |
//! | `DEFAULT_TYPES` | a locale with collation data | its default type, if it names one |

use std::cmp::Ordering;

use super::Tailoring;

include!("../../../data/locales.rs");

/// Sorted lines of a key and, after a space, a value. Codes are in lower case. Plain text holds no
/// pointers, so the loader relocates nothing and all processes share the pages.
pub(super) struct Table(&'static str);

impl Table {
    /// The value of a key: empty if the key stands alone.
    pub(super) fn get(&self, key: &str) -> Option<&'static str> {
        let mut lines = self.0;
        while !lines.is_empty() {
            let start = lines[..lines.floor_char_boundary(lines.len() / 2)]
                .rfind('\n')
                .map_or(0, |at| at + 1);
            let (line, after) = lines[start..].split_once('\n')?;
            let (found, value) = split(line);
            match key.cmp(found) {
                Ordering::Less => lines = &lines[..start],
                Ordering::Equal => return Some(value),
                Ordering::Greater => lines = after,
            }
        }
        None
    }

    /// The value of a key, if it has one.
    pub(super) fn value(&self, key: &str) -> Option<&'static str> {
        self.get(key).filter(|value| !value.is_empty())
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.0.lines().map(split)
    }
}

fn split(line: &str) -> (&str, &str) {
    line.split_once(' ').unwrap_or((line, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_is_found() {
        for table in [
            &LANGUAGES,
            &SCRIPTS,
            &REGIONS,
            &VARIANTS,
            &LIKELY_SCRIPTS,
            &PARENTS,
            &LANGUAGE_NAMES,
            &REGION_NAMES,
            &INDEX_CHARACTERS,
        ] {
            for (key, value) in table.entries() {
                assert_eq!(table.get(key), Some(value));
                assert_eq!(table.get(&format!("{key}!")), None);
            }
        }
    }
}
