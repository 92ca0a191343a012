//! Other systems' names for a locale or collation. They are tried only when a spec has no other
//! meaning, so they change none.

pub(super) mod databases;
pub(super) mod sorts;
pub(super) mod windows;

use crate::text::normalize;

/// What a name such as `Türkiye` or `Trinidad & Tobago` is looked up by: its letters and digits,
/// without case or accents.
pub fn name_key(name: &str) -> String {
    let decomposed = normalize::nfd(&name.replace('&', "and"));
    let letters = decomposed.iter().filter(|c| {
        c.class == 0 && (c.value.is_ascii_alphanumeric() || !c.value.is_ascii() && c.value != '’')
    });
    letters.map(|c| c.value.to_ascii_lowercase()).collect()
}
