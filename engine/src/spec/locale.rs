//! Language, script, region and variants: checked, and with CLDR's aliases replaced.

use super::{
    Problem,
    tables::{LANGUAGES, REGIONS, SCRIPTS, VARIANTS},
};

/// The one variant that BCP 47 spells as a key, `va-posix`.
pub(super) const POSIX: &str = "posix";

/// A canonical locale identifier, in lower case.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Locale {
    pub(super) language: String,
    pub(super) script: Option<String>,
    pub(super) region: Option<String>,
    /// Sorted, and without `posix`.
    pub(super) variants: Vec<String>,
    pub(super) posix: bool,
}

impl Default for Locale {
    fn default() -> Self {
        Self {
            language: "und".to_owned(),
            script: None,
            region: None,
            variants: Vec::new(),
            posix: false,
        }
    }
}

impl Locale {
    /// Splits an identifier from CLDR's own data, which needs no checks.
    pub(super) fn from_data(id: &str) -> Self {
        let mut locale = Self::default();
        locale.merge(&id.to_ascii_lowercase());
        locale
    }

    /// Takes the language of `id`, unless that is `und`, and whatever else is still missing.
    fn merge(&mut self, id: &str) {
        for (index, subtag) in id.split('-').enumerate() {
            if index == 0 {
                if subtag != "und" {
                    subtag.clone_into(&mut self.language);
                }
            } else if is_script(subtag) {
                self.script.get_or_insert_with(|| subtag.to_owned());
            } else if is_region(subtag) {
                self.region.get_or_insert_with(|| subtag.to_owned());
            } else if subtag == POSIX {
                self.posix = true;
            } else if let Err(at) = self.variants.binary_search_by(|v| v.as_str().cmp(subtag)) {
                self.variants.insert(at, subtag.to_owned());
            }
        }
    }

    /// Sets the language. Call it after the script and region, since an alias such as `sh`
    /// (`sr-Latn`) supplies those only where they are missing.
    pub(super) fn set_language(&mut self, language: &str) -> Result<(), Problem> {
        match LANGUAGES.get(language) {
            Some("") => language.clone_into(&mut self.language),
            Some(replacement) => self.merge(replacement),
            None if language == "root" => {}
            None => {
                return Err(Problem::new(
                    format!("unknown language \"{language}\""),
                    "Start with a language code such as \"en\" or \"pl\", or with \"und\" for \
                     the root order. The view uca_locales lists the tailored languages.",
                ));
            }
        }
        if let Some(region) = &self.region {
            let for_language = format!("{}-{region}", self.language);
            if let Some(replacement) = LANGUAGES.value(&for_language) {
                self.region = None;
                self.merge(replacement);
            } else if let Some(new) = REGIONS.value(&for_language).or(REGIONS.value(region)) {
                self.region = Some(new.to_owned());
            }
        }
        Ok(())
    }

    pub(super) fn set_script(&mut self, script: &str) -> Result<(), Problem> {
        if SCRIPTS.get(script).is_none() {
            return Err(Problem::new(
                format!("unknown script \"{script}\""),
                "Use an ISO 15924 code such as \"Latn\", \"Cyrl\" or \"Hant\".",
            ));
        }
        self.script = Some(SCRIPTS.value(script).unwrap_or(script).to_owned());
        Ok(())
    }

    /// Adds a variant. Call it after [`Self::set_language`].
    pub(super) fn add_variant(&mut self, variant: &str) -> Result<(), Problem> {
        let alias = |language: &str| LANGUAGES.value(&format!("{language}-{variant}"));
        if let Some(replacement) = alias(&self.language).or_else(|| alias("und")) {
            self.merge(replacement);
        } else if variant == POSIX || VARIANTS.get(variant).is_some() {
            self.merge(&format!(
                "und-{}",
                VARIANTS.value(variant).unwrap_or(variant)
            ));
        } else {
            return Err(Problem::new(
                format!("unknown variant \"{variant}\""),
                "A tag is a language, then a script, a region and registered variants, each \
                 optional. Settings follow \"-u-\", as in \"de-DE-u-co-phonebk\".",
            ));
        }
        Ok(())
    }

    /// The identifier in BCP 47's letter case, without `posix`.
    pub(super) fn id(&self) -> String {
        let mut id = self.language.clone();
        if let Some(script) = &self.script {
            id += &format!("-{}{}", script[..1].to_ascii_uppercase(), &script[1..]);
        }
        if let Some(region) = &self.region {
            id += &format!("-{}", region.to_ascii_uppercase());
        }
        for variant in &self.variants {
            id += &format!("-{variant}");
        }
        id
    }
}

pub(super) fn is_script(subtag: &str) -> bool {
    subtag.len() == 4 && subtag.bytes().all(|b| b.is_ascii_alphabetic())
}

pub(super) fn is_region(subtag: &str) -> bool {
    match subtag.len() {
        2 => subtag.bytes().all(|b| b.is_ascii_alphabetic()),
        3 => subtag.bytes().all(|b| b.is_ascii_digit()),
        _ => false,
    }
}
