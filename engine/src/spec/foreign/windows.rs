//! Windows' locale names, `Language_Region.codepage`, such as `Serbian (Latin)_Serbia.1250`.

use super::name_key;
use crate::spec::{
    Problem, bcp47,
    keys::Request,
    locale::Locale,
    tables::{LANGUAGE_NAMES, LANGUAGES, REGION_NAMES, SCRIPT_NAMES},
};

/// Reads a name, if it starts with a language's as these do.
pub(in crate::spec) fn parse(spec: &str) -> Option<Result<Request, Problem>> {
    let (language, region) = spec.split_once('_')?;
    let mut locale = language_and_script(language)?;
    let region = match region.rsplit_once('.') {
        Some((name, code_page)) if is_code_page(code_page) => name,
        _ => region,
    };
    let Some(code) = REGION_NAMES.get(&name_key(region)) else {
        // A few names are codes too, such as Lao and Yi. That is the likelier meaning, then.
        let is_code = LANGUAGES.get(&language.to_ascii_lowercase()).is_some();
        return (!is_code).then(|| {
            Err(Problem::new(
                format!("unknown region \"{region}\""),
                format!(
                    "A Windows name is like \"English_United States.1252\", and takes no \
                     settings. The tag of this language is \"{}\".",
                    locale.id()
                ),
            ))
        });
    };
    locale.region = Some(code.to_owned());
    Some(bcp47::parse(&locale.id().to_ascii_lowercase()))
}

fn is_code_page(text: &str) -> bool {
    let is_number = !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    is_number || matches!(name_key(text).as_str(), "utf8" | "acp" | "ocp")
}

/// What is in parentheses is a script, as in `Uzbek (Latin)`, or a part of the name, as in
/// `Norwegian (Nynorsk)` and `Sami (Northern)`.
fn language_and_script(name: &str) -> Option<Locale> {
    let find = |name: &str| LANGUAGE_NAMES.get(&name_key(name)).map(Locale::from_data);
    find(name).or_else(|| {
        let (language, detail) = name.trim_ascii_end().strip_suffix(')')?.split_once('(')?;
        find(&format!("{detail}{language}")).or_else(|| {
            let mut locale = find(language)?;
            // "Traditional" and "Simplified" are scripts only where CLDR names the language so.
            let script = SCRIPT_NAMES.get(&name_key(detail));
            let script = script.filter(|script| !matches!(*script, "hans" | "hant"))?;
            locale.set_script(script).ok()?;
            Some(locale)
        })
    })
}
