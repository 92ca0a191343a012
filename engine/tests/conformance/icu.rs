//! ICU 76's `collationtest.txt`: rules, locales and settings, with the level of each difference.

use std::cmp::Ordering;

use uca::{Alternate, CaseFirst, Collator, MaxVariable, Options, ReorderCode, Spec, Strength};

const UNPAIRED_SURROGATE: &str = "UTF-8 cannot hold an unpaired surrogate";

/// The lines that are not run, and why.
const LEFT_OUT: &[(usize, &str)] = &[
    (388, UNPAIRED_SURROGATE),
    (389, UNPAIRED_SURROGATE),
    (390, UNPAIRED_SURROGATE),
    (391, UNPAIRED_SURROGATE),
    (1902, UNPAIRED_SURROGATE),
    (1903, UNPAIRED_SURROGATE),
];

pub fn collationtest(file: &str) {
    let mut lines = (1..)
        .zip(file.trim_start_matches('\u{FEFF}').lines())
        .map(|(number, line)| (number, line.split('#').next().unwrap().trim_ascii_end()))
        .filter(|(number, line)| !line.is_empty() && !LEFT_OUT.iter().any(|(n, _)| n == number))
        .peekable();
    let mut spec = Spec::parse("und").unwrap();
    let (mut rules, mut name, mut tests) = (String::new(), "", 0);
    let mut failures = Vec::new();
    while let Some((number, line)) = lines.next() {
        let starts_section = |line: &str| line.starts_with(['*', '@', '%']);
        let body = std::iter::from_fn(|| lines.next_if(|(_, line)| !starts_section(line)));
        if let Some(description) = line.strip_prefix("** test:") {
            name = description;
            tests += 1;
        } else if let Some(setting) = line.strip_prefix("% ") {
            set(&mut spec.options, setting);
        } else if line == "@ rules" {
            spec = Spec::parse("und").unwrap();
            rules = body.map(|(_, line)| unescape(line)).collect();
        } else if let Some(locale) = line.strip_prefix("@ ") {
            spec = Spec::parse(locale.trim_start_matches("locale ")).unwrap();
            rules.clear();
        } else {
            assert_eq!(line, "* compare", "line {number}");
            let body: Vec<(usize, &str)> = body.collect();
            let found = compare(&spec, &rules, &body).unwrap_or_else(|e| vec![e.to_string()]);
            failures.extend(
                found
                    .iter()
                    .map(|failure| format!("{name} ({number}): {failure}")),
            );
        }
    }
    crate::assert_none(&failures);
    assert_eq!(tests, 113);
}

/// Checks one section. Each line gives its relation to the line before, or to the empty string.
fn compare(spec: &Spec, rules: &str, lines: &[(usize, &str)]) -> Result<Vec<String>, uca::Error> {
    let collator = Collator::from_spec(spec.clone(), rules)?;
    let levels = levels(&collator, rules)?;
    let mut previous = String::new();
    let mut failures = Vec::new();
    for (number, line) in lines {
        let (relation, text) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let text = unescape(text.trim_ascii());
        let differs = |c: &Collator| crate::order(c, &previous, &text) != Some(Ordering::Equal);
        let level = levels
            .iter()
            .find(|(_, c)| differs(c))
            .map_or("=", |(level, _)| level);
        let expected = if relation == "=" {
            Ordering::Equal
        } else {
            Ordering::Less
        };
        let found = crate::order(&collator, &previous, &text);
        if found != Some(expected) || (relation != "<" && relation != level) {
            failures.push(format!("line {number}, {line}: found {found:?} at {level}"));
        }
        previous = text;
    }
    Ok(failures)
}

/// The collator cut off after each of its levels, with the relation that stands for that level.
fn levels(collator: &Collator, rules: &str) -> Result<Vec<(&'static str, Collator)>, uca::Error> {
    let (strongest, case_level) = (collator.settings().strength, collator.settings().case_level);
    let ladder = [
        ("<1", Strength::Primary, false),
        ("<2", Strength::Secondary, false),
        ("<c", Strength::Secondary, case_level),
        ("<3", Strength::Tertiary, case_level),
        ("<4", Strength::Quaternary, case_level),
        ("<i", Strength::Identical, case_level),
    ];
    let rungs = ladder.into_iter().map(|(relation, strength, case_level)| {
        let mut spec = collator.spec().clone();
        spec.options.strength = Some(strength.min(strongest));
        spec.options.case_level = Some(case_level);
        Ok((relation, Collator::from_spec(spec, rules)?))
    });
    rungs.collect()
}

fn set(options: &mut Options, setting: &str) {
    match setting.split_once(['=', ' ']).unwrap() {
        ("alternate", "non-ignorable") => options.alternate = Some(Alternate::NonIgnorable),
        ("alternate", "shifted") => options.alternate = Some(Alternate::Shifted),
        ("backwards", "on") => options.backwards = Some(true),
        ("caseFirst", "lower") => options.case_first = Some(CaseFirst::Lower),
        ("caseFirst", "upper") => options.case_first = Some(CaseFirst::Upper),
        ("caseLevel", "on") => options.case_level = Some(true),
        ("maxVariable", "currency") => options.max_variable = Some(MaxVariable::Currency),
        ("numeric", "on") => options.numeric = Some(true),
        ("reorder", "default") => options.reorder = None,
        ("reorder", codes) => {
            options.reorder = Some(
                codes
                    .split(' ')
                    .map(|c| ReorderCode::parse(c).unwrap())
                    .collect(),
            );
        }
        ("strength", word) => {
            options.strength = Spec::parse(&format!("und-u-ks-{word}"))
                .unwrap()
                .options
                .strength;
        }
        _ => panic!("unknown setting {setting}"),
    }
}

/// Undoes the file's escapes, which stand for UTF-16 code units or code points.
fn unescape(text: &str) -> String {
    let mut units: Vec<u16> = Vec::new();
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let mut escape = || {
            let digits = match chars.next().unwrap() {
                'x' => 2,
                'u' => 4,
                'U' => 8,
                'r' => return 0x0D,
                'n' => return 0x0A,
                't' => return 0x09,
                other => return u32::from(other),
            };
            u32::from_str_radix(&chars.by_ref().take(digits).collect::<String>(), 16).unwrap()
        };
        let value = if c == '\\' { escape() } else { u32::from(c) };
        match char::from_u32(value) {
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => units.push(u16::try_from(value).unwrap()),
        }
    }
    String::from_utf16(&units).unwrap()
}
