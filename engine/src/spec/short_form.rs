//! ICU's short definition strings, such as `AS_LDE_S2`, which EDB's servers use.

use phf::{phf_map, phf_ordered_map};

use super::{
    Problem, bcp47,
    keys::Request,
    locale::{Locale, is_region},
    tables::TYPES,
};

/// A setting's values in a short form, and in BCP 47.
type Values = phf::OrderedMap<&'static str, &'static str>;

static SWITCH: Values = phf_ordered_map! { "O" => "true", "X" => "false" };
static ALTERNATES: Values = phf_ordered_map! { "N" => "noignore", "S" => "shifted" };
static CASE_FIRSTS: Values = phf_ordered_map! { "L" => "lower", "U" => "upper", "X" => "false" };
static STRENGTHS: Values = phf_ordered_map! {
    "1" => "level1",
    "2" => "level2",
    "3" => "level3",
    "4" => "level4",
    "I" => "identic",
};

/// The letters of the settings, with their keys.
static SETTINGS: phf::Map<&str, (&str, &Values)> = phf_map! {
    "A" => ("ka", &ALTERNATES),
    "C" => ("kf", &CASE_FIRSTS),
    "D" => ("kn", &SWITCH),
    "E" => ("kc", &SWITCH),
    "F" => ("kb", &SWITCH),
    "H" => ("kh", &SWITCH),
    "N" => ("kk", &SWITCH),
    "S" => ("ks", &STRENGTHS),
};

/// Reads a short form. On failure, returns a problem only if the spec looks more like a mistyped
/// short form than like a locale in capitals.
pub(super) fn parse(spec: &str) -> Result<Request, Option<Problem>> {
    let is_item = |item: &str| {
        item.len() >= 2
            && item
                .bytes()
                .all(|b| b.is_ascii_uppercase() || b.is_ascii_digit())
    };
    // "NO" is Norwegian, and "RUS" is Russian rather than a region without a language.
    let is_language = (spec.len() == 2 || (spec.len() == 3 && spec.starts_with('R')))
        && spec.bytes().all(|b| b.is_ascii_alphabetic());
    if is_language || !spec.split('_').all(is_item) {
        return Err(None);
    }

    let mut items: Vec<(&str, &str)> = spec.split('_').map(letter_and_value).collect();
    let given = items.len();
    if items.iter().all(|(letter, _)| *letter != "L") {
        items.push(("L", "ROOT"));
    }
    // The order in which a locale is put together.
    items.sort_by_key(|(letter, _)| ["Z", "R", "L", "V"].iter().position(|l| l == letter));
    let mut request = Request::default();
    let mut problems = Vec::new();
    for (index, &(letter, value)) in items.iter().enumerate() {
        if items[..index].iter().any(|(earlier, _)| *earlier == letter) {
            let what = format!("repeated short form letter \"{letter}\"");
            problems.push(Problem::new(what, "Give each setting once."));
        } else {
            problems.extend(apply(letter, value, &mut request).err());
        }
    }
    if problems.is_empty() {
        return Ok(request);
    }
    let mostly_valid = problems.len() * 2 <= given;
    let numbered = spec.len() == 2;
    Err(problems
        .into_iter()
        .next()
        .filter(|_| mostly_valid || numbered))
}

fn letter_and_value(item: &str) -> (&str, &str) {
    match item.split_at(1) {
        // EDB's examples write L3 for S3.
        ("L", value) if value.bytes().all(|b| b.is_ascii_digit()) => ("S", value),
        split => split,
    }
}

fn apply(letter: &str, value: &str, request: &mut Request) -> Result<(), Problem> {
    let lower = value.to_ascii_lowercase();
    let bad_value = |hint: String| {
        let what = format!("unknown value \"{value}\" for short form letter \"{letter}\"");
        Problem::new(what, hint)
    };
    if let Some(&(key, values)) = SETTINGS.get(letter) {
        return match values.get(value) {
            Some(long) => request.set(key, long),
            None if value == "D" => Ok(()),
            None => {
                let names: Vec<&str> = values.keys().copied().collect();
                Err(bad_value(format!(
                    "Valid values are {} and D.",
                    names.join(", ")
                )))
            }
        };
    }
    match letter {
        "K" | "T" if value == "D" => Ok(()),
        "K" => request.set("co", &lower),
        "T" => request.set("vt", &lower),
        "L" => request.locale.set_language(&lower),
        "Z" => request.locale.set_script(&lower),
        "V" => request.locale.add_variant(&lower),
        "R" if is_region(value) => {
            // No tag could spell such a region, and none has a tailoring.
            request.locale.region =
                Some(lower).filter(|region| !bcp47::is_key_and_no_region(region));
            Ok(())
        }
        "R" => Err(bad_value(
            "A region is two letters or three digits.".to_owned(),
        )),
        _ => Err(Problem::new(
            format!("unknown short form letter \"{letter}\" in \"{letter}{value}\""),
            "The letters are A, C, D, E, F, H, K, L, N, R, S, T, V and Z.",
        )),
    }
}

/// The short form of a locale and type, as ICU writes it.
pub(super) fn format(locale: &Locale, kind: Option<&str>) -> String {
    let long_name = |kind| {
        let names = TYPES.entries().filter(|(_, short)| **short == kind);
        names.map(|(&name, _)| name).max_by_key(|name| name.len())
    };
    let language = if locale.language == "und" {
        "root"
    } else {
        &locale.language
    };
    let items = [
        ('K', kind.and_then(long_name)),
        ('L', Some(language)),
        ('R', locale.region.as_deref()),
        ('V', locale.posix.then_some("posix")),
        ('Z', locale.script.as_deref()),
    ];
    let present = items
        .iter()
        .filter_map(|(letter, value)| Some(format!("{letter}{}", (*value)?)));
    present.collect::<Vec<_>>().join("_").to_ascii_uppercase()
}
