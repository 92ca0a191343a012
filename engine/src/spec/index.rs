//! A locale's index characters. Headings are frozen, so nothing here may change a result.

use super::{
    Spec,
    tables::{INDEX_CHARACTERS, INDEX_SCRIPTS},
};

impl Spec {
    /// CLDR's index characters for the locale, the one to prefer first among any that sort alike.
    ///
    /// They are inherited as text is, not as rules are: a language in another script than its own
    /// has those of root.
    pub(crate) fn index_characters(&self) -> impl Iterator<Item = &'static str> {
        let language = &self.locale.language;
        let region = self.locale.region.as_deref().unwrap_or_default();
        let script = (self.locale.script.as_deref().map(whole_script))
            .or_else(|| INDEX_SCRIPTS.get(&format!("{language}-{region}")))
            .or_else(|| INDEX_SCRIPTS.get(language))
            .unwrap_or_default();
        let path = [
            format!("{language}-{script}-{region}"),
            format!("{language}-{script}"),
            "und".to_owned(),
        ];
        let characters = path.iter().find_map(|id| INDEX_CHARACTERS.get(id));
        characters.unwrap_or_default().split(' ')
    }
}

/// The script that CLDR files a language under, for a part or a style of it.
fn whole_script(script: &str) -> &str {
    match script {
        "hira" | "hrkt" | "kana" => "jpan",
        "hang" | "jamo" => "kore",
        "aran" => "arab",
        "cyrs" => "cyrl",
        "latf" | "latg" => "latn",
        "syre" | "syrj" | "syrn" => "syrc",
        _ => script,
    }
}
