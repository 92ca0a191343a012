//! A collation type in a variant's place: .NET's `de-DE_phoneb`, and ICU's old `de__PHONEBOOK`.

use crate::spec::{Problem, fallback::Path, keys::Request, legacy, normalize};

/// The sorts of .NET and ICU that CLDR has no type for.
const WITHOUT_TYPE: [&str; 4] = ["direct", "modern", "technl", "unicod"];

/// The type that one of these words stands for, in the locale of `path`.
pub(in crate::spec) fn kind(word: &str, path: &Path) -> Option<&'static str> {
    Some(match word {
        "phoneb" | "phonebook" => "phonebk",
        "tradnl" | "traditional" => "trad",
        "radstr" => "unihan",
        "stroke" => "stroke",
        "pinyin" => "pinyin",
        // By pronunciation. Where Chinese sorts by strokes, that is spelled in Bopomofo.
        "pronun" if path.resolve(None).kind == "stroke" => "zhuyin",
        "pronun" => "pinyin",
        _ => return None,
    })
}

/// Reads a spec whose locale ends in `_` and such a word. After `-`, it is a mistaken tag.
pub(in crate::spec) fn parse(spec: &str) -> Option<Result<Request, Problem>> {
    // ICU leaves an empty place for the region.
    let written = spec.replacen("__", "_", 1);
    let spec = normalize(&written);
    let ends = ["-u-", "-x-", ".", "@"].map(|mark| spec.find(mark));
    let (locale, rest) = spec.split_at(ends.into_iter().flatten().min().unwrap_or(spec.len()));
    let (locale, word) = locale.rsplit_once('-')?;
    if written.as_bytes().get(locale.len()) != Some(&b'_') {
        return None;
    }

    let mut request = legacy::parse(&format!("{locale}{rest}")).ok()?;
    let path = Path::of(&request.locale);
    Some(match kind(word, &path) {
        Some(kind) if path.find(kind).is_some() => request.set("co", kind).map(|()| request),
        None if !WITHOUT_TYPE.contains(&word) => return None,
        _ => {
            let id = request.locale.id();
            Err(Problem::new(
                format!("CLDR has no order \"{word}\" for \"{id}\""),
                format!(
                    "Write \"{id}\" for its usual order. The view uca_locales lists the others."
                ),
            ))
        }
    })
}
