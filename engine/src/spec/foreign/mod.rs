//! Other systems' names for a locale or collation. They are tried only when a spec has no other
//! meaning, so they change none.

pub(super) mod databases;
pub(super) mod sorts;
pub(super) mod windows;

use crate::text::normalize;

/// What a name such as `Türkiye` or `Trinidad & Tobago` is looked up by: its letters and digits,
/// without case, accents or apostrophes.
pub fn name_key(name: &str) -> String {
    let decomposed = normalize::nfd(&name.replace('&', "and"));
    let letters = decomposed.iter().filter(|c| {
        let is_other_letter = !c.value.is_ascii() && !matches!(c.value, '’' | 'ʼ');
        c.class == 0 && (c.value.is_ascii_alphanumeric() || is_other_letter)
    });
    letters.map(|c| c.value.to_ascii_lowercase()).collect()
}
