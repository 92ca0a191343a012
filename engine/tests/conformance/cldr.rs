//! CLDR's two root files: each line sorts at or after the one before it.

use std::cmp::Ordering;

use uca::Collator;
use unicode_normalization::UnicodeNormalization;

/// The lines with a surrogate code point, which UTF-8 cannot hold. No other line is left out.
const SURROGATE_LINES: usize = 30;

fn check(file: &str, spec: &str) {
    let collator = Collator::new(spec, "").unwrap();
    let (mut previous, mut checked, mut left_out) = (String::new(), 0, 0);
    let mut failures = Vec::new();
    for (number, line) in (1..).zip(file.lines()) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let code_points = line
            .split(' ')
            .map(|hex| u32::from_str_radix(hex, 16).unwrap());
        let Some(text) = code_points.map(char::from_u32).collect::<Option<String>>() else {
            left_out += 1;
            continue;
        };
        // At the identical level, only canonical equivalents are equal.
        let expected = if previous.nfd().eq(text.nfd()) {
            Ordering::Equal
        } else {
            Ordering::Less
        };
        let found = crate::order(&collator, &previous, &text);
        if found != Some(expected) {
            failures.push(format!(
                "line {number}: {previous:?} against {line} gives {found:?}"
            ));
        }
        previous = text;
        checked += 1;
    }
    crate::assert_none(&failures);
    assert_eq!(left_out, SURROGATE_LINES);
    assert!(checked > 200_000, "the file has only {checked} lines");
}

pub fn non_ignorable(file: &str) {
    check(file, "und-u-ka-noignore-ks-identic");
}

pub fn shifted(file: &str) {
    check(file, "und-u-ka-shifted-ks-identic");
}
