//! The keys and values that all spellings share, and their canonical form.

use phf::{phf_ordered_map, phf_ordered_set};

use super::{
    Problem,
    locale::{Locale, POSIX},
    tables::{KEYS, TYPES},
};
use crate::format::settings::{Alternate, CaseFirst, MaxVariable, Options, ReorderCode, Strength};
use crate::table::stored::Tables;

/// The keys that are about collation. Those of other services are ignored.
static COLLATION_KEYS: phf::OrderedSet<&str> = phf_ordered_set! {
    "co", "ka", "kb", "kc", "kf", "kh", "kk", "kn", "kr", "ks", "kv", "vt",
};

/// The spellings of a key's values. Of several for one value, the first is the canonical one.
type Values<T> = phf::OrderedMap<&'static str, T>;

static BOOLEANS: Values<bool> = phf_ordered_map! {
    "true" => true,
    "yes" => true,
    "" => true,
    "false" => false,
    "no" => false,
};
static ALTERNATES: Values<Alternate> = phf_ordered_map! {
    "noignore" => Alternate::NonIgnorable,
    "non-ignorable" => Alternate::NonIgnorable,
    "shifted" => Alternate::Shifted,
    "blanked" => Alternate::Blanked,
    "shift-trimmed" => Alternate::ShiftTrimmed,
};
static STRENGTHS: Values<Strength> = phf_ordered_map! {
    "level1" => Strength::Primary,
    "primary" => Strength::Primary,
    "level2" => Strength::Secondary,
    "secondary" => Strength::Secondary,
    "level3" => Strength::Tertiary,
    "tertiary" => Strength::Tertiary,
    "level4" => Strength::Quaternary,
    "quaternary" => Strength::Quaternary,
    "quarternary" => Strength::Quaternary,
    "identic" => Strength::Identical,
    "identical" => Strength::Identical,
};
static CASE_FIRSTS: Values<CaseFirst> = phf_ordered_map! {
    "upper" => CaseFirst::Upper,
    "lower" => CaseFirst::Lower,
    "false" => CaseFirst::Off,
    "no" => CaseFirst::Off,
};
static MAX_VARIABLES: Values<MaxVariable> = phf_ordered_map! {
    "space" => MaxVariable::Space,
    "punct" => MaxVariable::Punct,
    "symbol" => MaxVariable::Symbol,
    "currency" => MaxVariable::Currency,
};
static VARIANTS: Values<bool> = phf_ordered_map! { "posix" => true };

/// Whether this is any spelling of a key about collation.
pub(super) fn is_collation_key(name: &str) -> bool {
    KEYS.get(name)
        .is_some_and(|key| COLLATION_KEYS.contains(key))
}

impl MaxVariable {
    /// The group that holds `c` in the root order, if it is one that can be variable.
    pub fn holding(c: char) -> Option<Self> {
        let [element] = Tables::root().elements_of(c.encode_utf8(&mut [0; 4]))[..] else {
            return None;
        };
        let mut candidates = MAX_VARIABLES.values().copied();
        candidates.find(|candidate| candidate.group() == element.primary.group)
    }
}

/// What a spec asks for, before locale fallback.
#[derive(Debug, Default)]
pub(super) struct Request {
    pub(super) locale: Locale,
    pub(super) kind: Option<&'static str>,
    pub(super) options: Options,
    seen: Vec<&'static str>,
}

impl Request {
    /// Applies one key, in any spelling. Both arguments are in lower case.
    pub(super) fn set(&mut self, name: &str, value: &str) -> Result<(), Problem> {
        let Some(&key) = KEYS.get(name) else {
            return Err(Problem::new(
                format!("unknown key \"{name}\""),
                format!(
                    "The collation keys are {}.",
                    list(&Vec::from_iter(COLLATION_KEYS.iter().copied()))
                ),
            ));
        };
        // vt is an older way to set kv.
        let setting = if key == "vt" { "kv" } else { key };
        if self.seen.contains(&setting) {
            return Err(Problem::new(
                format!("repeated key \"{name}\""),
                "Give each setting once.",
            ));
        }
        self.seen.push(setting);

        let options = &mut self.options;
        match key {
            "co" => self.kind = Some(collation_type(name, value)?),
            "ka" => options.alternate = Some(choose(name, value, &ALTERNATES)?),
            "kb" => options.backwards = Some(choose(name, value, &BOOLEANS)?),
            "kc" => options.case_level = Some(choose(name, value, &BOOLEANS)?),
            "kf" => options.case_first = Some(choose(name, value, &CASE_FIRSTS)?),
            "kh" => _ = choose(name, value, &BOOLEANS)?,
            "kk" => options.normalization = Some(choose(name, value, &BOOLEANS)?),
            "kn" => options.numeric = Some(choose(name, value, &BOOLEANS)?),
            "kr" => options.reorder = Some(reorder_codes(name, value)?),
            "ks" => options.strength = Some(choose(name, value, &STRENGTHS)?),
            "kv" => options.max_variable = Some(choose(name, value, &MAX_VARIABLES)?),
            "vt" => options.max_variable = Some(variable_top(name, value)?),
            "va" => self.locale.posix = choose(name, value, &VARIANTS)?,
            _ => {}
        }
        Ok(())
    }
}

fn choose<T: Copy + PartialEq>(key: &str, value: &str, values: &Values<T>) -> Result<T, Problem> {
    values.get(value).copied().ok_or_else(|| {
        let mut names: Vec<&str> = values
            .values()
            .filter_map(|&choice| name(Some(choice), values))
            .collect();
        names.dedup();
        bad_value(key, value, format!("Valid values are {}.", list(&names)))
    })
}

/// The canonical spelling of a value.
fn name<T: PartialEq>(value: Option<T>, values: &Values<T>) -> Option<&'static str> {
    let found = values
        .entries()
        .find(|&(_, choice)| Some(choice) == value.as_ref());
    found.map(|(&name, _)| name)
}

fn collation_type(key: &str, value: &str) -> Result<&'static str, Problem> {
    TYPES.get(value).copied().ok_or_else(|| {
        let hint = "Use a type such as \"phonebk\", \"trad\", \"pinyin\", \"stroke\" or \
                    \"ducet\". The view uca_locales lists those of each language.";
        bad_value(key, value, hint)
    })
}

fn reorder_codes(key: &str, value: &str) -> Result<Vec<ReorderCode>, Problem> {
    let mut codes: Vec<ReorderCode> = Vec::new();
    for name in value.split('-') {
        let code = ReorderCode::parse(name).ok_or_else(|| {
            let hint = "Use space, punct, symbol, currency, digit, script codes such as latn, \
                        and zzzz for all other scripts.";
            bad_value(key, name, hint)
        })?;
        if let Some(earlier) = codes.iter().find(|earlier| earlier.overlaps(code)) {
            let hint = if earlier.name() == code.name() {
                "Name each group or script once.".to_owned()
            } else {
                format!(
                    "It moves together with \"{}\"; name only one of them.",
                    earlier.name()
                )
            };
            return Err(Problem::new(
                format!("repeated reorder code \"{name}\""),
                hint,
            ));
        }
        codes.push(code);
    }
    Ok(codes)
}

fn variable_top(key: &str, value: &str) -> Result<MaxVariable, Problem> {
    Some(value)
        .filter(|hex| (4..=6).contains(&hex.len()) && hex.bytes().all(|b| b.is_ascii_hexdigit()))
        .and_then(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?))
        .and_then(MaxVariable::holding)
        .ok_or_else(|| {
            let hint = "Give the code point of a space, punctuation mark, symbol or currency \
                        sign in hexadecimal, such as 0020, or use the key kv.";
            bad_value(key, value, hint)
        })
}

fn bad_value(key: &str, value: &str, hint: impl Into<String>) -> Problem {
    match value {
        "" => Problem::new(format!("key \"{key}\" needs a value"), hint),
        _ => Problem::new(format!("unknown value \"{value}\" for key \"{key}\""), hint),
    }
}

/// Joins names as "a, b and c".
fn list(names: &[&str]) -> String {
    match names {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => names.concat(),
    }
}

/// The canonical BCP 47 tag: keys in alphabetical order, and `true` left out.
pub(super) fn tag(locale: &Locale, kind: Option<&str>, options: &Options) -> String {
    let reorder = options.reorder.as_ref().map(|codes| {
        let names: Vec<&str> = codes.iter().map(|code| code.name()).collect();
        if names.is_empty() {
            "zzzz".to_owned()
        } else {
            names.join("-")
        }
    });
    let keys = [
        ("co", kind),
        ("ka", name(options.alternate, &ALTERNATES)),
        ("kb", name(options.backwards, &BOOLEANS)),
        ("kc", name(options.case_level, &BOOLEANS)),
        ("kf", name(options.case_first, &CASE_FIRSTS)),
        ("kk", name(options.normalization, &BOOLEANS)),
        ("kn", name(options.numeric, &BOOLEANS)),
        ("kr", reorder.as_deref()),
        ("ks", name(options.strength, &STRENGTHS)),
        ("kv", name(options.max_variable, &MAX_VARIABLES)),
        ("va", locale.posix.then_some(POSIX)),
    ];
    let mut tag = locale.id();
    if keys.iter().any(|(_, value)| value.is_some()) {
        tag += "-u";
    }
    for (key, value) in keys {
        match value {
            None => {}
            Some("true") => tag += &format!("-{key}"),
            Some(value) => tag += &format!("-{key}-{value}"),
        }
    }
    tag
}
