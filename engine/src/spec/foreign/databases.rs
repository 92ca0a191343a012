//! The collation names of MySQL, MariaDB and SQL Server. Their orders are not ours, so they are
//! errors, which name the nearest spec.

use crate::format::settings::{Options, Strength};
use crate::spec::{
    Problem,
    fallback::Path,
    keys,
    locale::Locale,
    normalize,
    tables::{LANGUAGE_NAMES, LANGUAGES, SCRIPT_NAMES},
};

/// The words that say what a collation tells apart. Every name ends in one, but for [`EXTRAS`].
const SENSITIVITIES: [&str; 7] = ["ci", "cs", "ai", "as", "bin", "bin2", "w2"];
/// What may follow them: kana, width, variation selectors, supplementary characters, the encoding.
const EXTRAS: [&str; 5] = ["ks", "ws", "vss", "sc", "utf8"];
/// These say that a name without a language is the DUCET. Older versions of it need rules, which
/// `ducet` does not take.
const UCA_VERSIONS: [&str; 3] = ["0900", "520", "uca1400"];

/// The error for such a name.
pub(in crate::spec) fn problem(spec: &str) -> Option<Problem> {
    // These names have no hyphen, and do not start with a language's code as a mistyped tag does.
    let first = spec.split('_').next()?.to_ascii_lowercase();
    if spec.contains('-') || first.len() <= 2 && LANGUAGE_NAMES.get(&first).is_none() {
        return None;
    }
    let spec = match normalize(spec) {
        spec if spec == "binary" => "binary-bin".to_owned(),
        spec => spec,
    };
    let words: Vec<&str> = spec.split('-').collect();
    let is_flag = |word: &&&str| SENSITIVITIES.contains(word) || EXTRAS.contains(word);
    let flag_count = words[1..].iter().rev().take_while(is_flag).count();
    let (name, flags) = words.split_at(words.len() - flag_count);
    let is_word = |word: &&str| word.len() > 1 && word.bytes().all(|b| b.is_ascii_alphanumeric());
    if !name.iter().all(is_word) || !flags.iter().any(|flag| SENSITIVITIES.contains(flag)) {
        return None;
    }
    Some(Problem::new(
        "the collations of MySQL and SQL Server are not supported",
        format!(
            "pg_uca cannot give their exact order. The nearest spec is \"{}\".",
            nearest(name, flags)
        ),
    ))
}

fn nearest(name: &[&str], flags: &[&str]) -> String {
    if flags.iter().any(|flag| flag.starts_with("bin")) {
        return "C".to_owned();
    }
    let has_any = |words: &[&str]| name.iter().any(|word| words.contains(word));
    let mut options = sensitivity(flags);
    let Some(mut locale) = language(name) else {
        let kind = has_any(&UCA_VERSIONS).then_some("ducet");
        return keys::tag(&Locale::default(), kind, &options);
    };

    locale.script = match locale.language.as_str() {
        "zh" => has_any(&["traditional", "taiwan", "hong", "big5"]).then_some("hant"),
        // The first word may be a character set, such as "greek".
        _ => name[1..].iter().find_map(|&word| match word {
            "latn" | "cyrl" => Some(word),
            "latin" | "cyrillic" => SCRIPT_NAMES.get(word),
            _ => None,
        }),
    }
    .map(str::to_owned);
    let path = Path::of(&locale);
    let kind = name.iter().filter_map(|word| kind(word)).find(|kind| {
        path.find(kind)
            .is_some_and(|tailoring| tailoring != path.resolve(None))
    });
    // Only Japanese tells the kana apart at a level of its own.
    if locale.language == "ja" && flags.contains(&"ks") && options.strength.is_none() {
        options.strength = Some(Strength::Quaternary);
    }
    keys::tag(&locale, kind, &options)
}

/// The settings for flags such as `ci` and `as`. In MySQL, case alone speaks for accents too.
pub(in crate::spec) fn sensitivity(flags: &[&str]) -> Options {
    let has = |flag| flags.contains(&flag);
    let ignores_case = has("ci") || has("w2");
    let ignores_accents = has("ai") || has("ci") && !has("as");
    Options {
        strength: match (ignores_accents, ignores_case) {
            (true, _) => Some(Strength::Primary),
            (false, true) => Some(Strength::Secondary),
            (false, false) => None,
        },
        case_level: (ignores_accents && has("cs")).then_some(true),
        ..Options::default()
    }
}

/// The first language among the words: a code, a name of two words, or one such as `german2`.
fn language(words: &[&str]) -> Option<Locale> {
    let by_two = |pair: &[&str]| LANGUAGE_NAMES.get(&pair.concat());
    let by_one = |word: &str| match word {
        // A script or character set here, never the language.
        "latin" | "latin1" | "latin2" | "latin5" | "latin7" => None,
        "mapudungan" => Some(Locale::from_data("arn")),
        "myanmar" => Some(Locale::from_data("my")),
        "sami" => Some(Locale::from_data("se")),
        "swedishphone" | "swedishstd" => Some(Locale::from_data("sv")),
        "yi" => Some(Locale::from_data("ii")),
        code if code.len() == 2 && LANGUAGES.get(code).is_some() => Some(Locale::from_data(code)),
        name => LANGUAGE_NAMES
            .get(name.trim_end_matches(['1', '2']))
            .map(Locale::from_data),
    };
    (0..words.len()).find_map(|at| {
        let named = words.get(at..at + 2).and_then(by_two);
        named.map(Locale::from_data).or_else(|| by_one(words[at]))
    })
}

fn kind(word: &str) -> Option<&'static str> {
    Some(match word {
        "pb" | "phonebook" | "german2" => "phonebk",
        "trad" | "traditional" | "spanish2" => "trad",
        "stroke" => "stroke",
        "pinyin" => "pinyin",
        "bopomofo" => "zhuyin",
        "bushu" => "unihan",
        _ => return None,
    })
}
