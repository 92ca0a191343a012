//! The list of locales and collation types that users can choose from.

use super::{fallback::Path, keys, locale::Locale, short_form, tables::DEFAULT_TYPES};
use crate::format::settings::Options;

/// One locale with one of its collation types.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LocaleInfo {
    /// The spec that selects it.
    pub tag: String,
    /// The tag without the type.
    pub locale: String,
    /// The BCP 47 type.
    pub kind: &'static str,
    /// Whether the locale alone selects this type.
    pub is_default: bool,
    /// The same spec as an ICU short form.
    pub short_form: String,
}

/// Each locale that CLDR has collation data for, with its default type and then its other types.
/// Root's own types, which every locale inherits, are listed under `und` only.
pub fn locales() -> Vec<LocaleInfo> {
    let mut rows = Vec::new();
    for (id, _) in DEFAULT_TYPES.entries() {
        let locale = Locale::from_data(id);
        let path = Path::of(&locale);
        let default = path.resolve(None).kind;
        let mut others: Vec<&'static str> = path
            .tailorings()
            .filter(|t| !t.is_private() && t.kind != default && (t.locale != "und" || id == "und"))
            .map(|t| t.kind)
            .chain((id == "und").then_some("ducet"))
            .collect();
        others.sort_unstable();
        others.dedup();
        for kind in [None].into_iter().chain(others.into_iter().map(Some)) {
            rows.push(LocaleInfo {
                tag: keys::tag(&locale, kind, &Options::default()),
                locale: keys::tag(&locale, None, &Options::default()),
                kind: kind.unwrap_or(default),
                is_default: kind.is_none(),
                short_form: short_form::format(&locale, kind),
            });
        }
    }
    rows
}
