//! Custom rules: cases that the differential check found, what ICU lacks, and errors.

use uca::{Collator, Error};

/// Checks a chain such as `a < b = c`.
fn assert_order(spec: &str, rules: &str, chain: &str) {
    let collator = Collator::new(spec, rules).unwrap_or_else(|error| panic!("{error}"));
    let items: Vec<&str> = chain.split(' ').collect();
    for step in items.windows(3).step_by(2) {
        let (a, b) = (step[0], step[2]);
        let order = collator.compare(a, b);
        assert_eq!(
            ["<", "=", ">"][(order as i8 + 1) as usize],
            step[1],
            "{rules}: {a}, {b}"
        );
        assert_eq!(
            collator
                .sort_key(a)
                .unwrap()
                .cmp(&collator.sort_key(b).unwrap()),
            order
        );
    }
}

#[test]
fn a_mapping_that_changes_nothing_is_not_made() {
    assert_order("und", "&ch = ch &z < c", "z < c < ch");
    assert_order("und", "&l = l|l < l", "lL < ll");
    assert_order("und", "&Ä = Ä", "ä\u{334}Ä < Ä\u{334}Ä");
    // Here it does change something: "ch" is no longer a letter after "h".
    assert_order("cs", "&c = ch / h", "cg < ch < ci");
}

#[test]
fn what_goes_before_a_tailored_letter_is_a_letter() {
    assert_order(
        "und",
        "&a <<< x &[before 3]x <<< y &y < z",
        "a < y < x < az < z < b",
    );
    assert_order("und-u-kf-upper", "&a <<< X &[before 3]X <<< y", "X < y");
}

#[test]
fn rules_that_icu_refuses_work() {
    assert_order("und", "&a < 가 < 나", "a < 가 < 나 < b");
    assert_order("und", "&z < e|\u{301}", "ez < é < f");
    assert_order("und", "&z <* ąęż", "z < ą < ę < ż");
    assert_order("und", "&[last implicit] < a", "\u{10FFFD} < a < \u{FFFD}");
    assert_order(
        "und-u-ks-level4",
        "&a <<<<* vwxyz",
        "a < v < w < x < y < z < A",
    );
    assert_order("und", r"&\u007A < '\u0061' < \x{1F600}", "z < a < 😀");
}

#[test]
fn rules_work_as_a_file_holds_them() {
    let plain = "# Letters after z\n&z < å <<< Å # and its capital\n<* äö\n";
    let saved = "\u{FEFF}# Letters after z\r\n&z < a\u{30A} <<< A\u{30A} # and its capital\r\n\
                 <* a\u{308}o\u{308}\r\n";
    for rules in [plain, saved, &plain.replace('\n', "\r")] {
        assert_order("und", rules, "z < å < Å < ä < ö");
    }
}

#[test]
fn the_spec_wins_over_the_rules_and_the_rules_over_the_locale() {
    assert_order("da", "", "A < a");
    assert_order("da", "[caseFirst lower]", "a < A < z < å");
    assert_order("da-u-kf-upper", "[caseFirst lower]", "A < a");
}

#[test]
fn errors_give_the_position() {
    for (rules, line, column, message) in [
        ("a < b", 1, 1, "expected a reset or a setting"),
        ("&a", 1, 3, "expected a relation"),
        (
            "&ż < b\r\n&c < -",
            2,
            6,
            "expected a string to tailor, found \"-\"",
        ),
        ("&a < 'b", 1, 6, "no closing apostrophe"),
        ("&a <* z-b", 1, 9, "range does not end in a later character"),
        (
            "&[before 2]a < b",
            1,
            14,
            "does not fit the reset's [before]",
        ),
        ("&\u{301} < b", 1, 4, "cannot follow an ignorable position"),
        ("&[last trailing] < b", 1, 1, "[last trailing]"),
        ("&a < \u{FFFD}", 1, 6, "U+FFFD cannot be tailored"),
        ("[strength 9]", 1, 1, "unknown setting"),
        ("[reorder Greek]", 1, 1, "unknown reorder code \"Greek\""),
        (
            "[import xx]",
            1,
            1,
            "cannot import unknown collation \"xx\"",
        ),
        (
            "[suppressContractions [:Cyrl:]]",
            1,
            23,
            "expected a set of characters",
        ),
    ] {
        let Err(error @ Error::Rules { position, .. }) = Collator::new("und", rules) else {
            panic!("{rules} gives no rule error");
        };
        assert!(error.to_string().contains(message), "{error}");
        assert_eq!((position.line, position.column), (line, column), "{error}");
    }
}
