//! `explain` and `elements`.

use uca::Collator;

fn explain(spec: &str, a: &str, b: &str) -> String {
    Collator::new(spec, "").unwrap().explain(a, b)
}

#[test]
fn explains_the_deciding_characters_and_level() {
    let cases = [
        (
            "en",
            "de luca",
            "deer",
            "\"de luca\" sorts before \"deer\" because the space (character 3) comes before \"e\" (character 3)",
            "(level 1)",
        ),
        (
            "en-u-ka-shifted",
            "de luca",
            "deer",
            "after \"deer\" because \"l\" (character 4) comes after \"e\" (character 3)",
            "Ignored on the way: the space",
        ),
        (
            "en",
            "abc",
            "abcd",
            "it has already ended where the other goes on with \"d\" (character 4)",
            "(level 1)",
        ),
        (
            "cs",
            "chata",
            "hrad",
            "\"ch\" (character 1) comes after \"h\" (character 1)",
            "(level 1)",
        ),
        (
            "en-u-kn",
            "f10",
            "f9",
            "the number 10 (character 2) comes after the number 9 (character 2)",
            "(level 1)",
        ),
        (
            "en",
            "resume",
            "résumé",
            "\"e\" (character 2) comes before \"é\" (character 2)",
            "accents decide (level 2).",
        ),
        (
            "fr-CA",
            "côte",
            "coté",
            "\"e\" (character 4) comes before \"é\" (character 4)",
            "compared from the end",
        ),
        (
            "en-u-kc-ks-level1",
            "éa",
            "eA",
            "\"a\" (character 2) comes before \"A\" (character 2)",
            "(the case level)",
        ),
        (
            "en-u-kf-upper",
            "ab",
            "aB",
            "\"b\" (character 2) comes after \"B\" (character 2)",
            "(level 3)",
        ),
        (
            "en-u-ka-shifted-ks-level4",
            "de-luge",
            "deluge",
            "\"-\" (character 3) comes before \"l\" (character 3)",
            "(level 4)",
        ),
        (
            "en-u-ka-shift-trimmed",
            "de-luge",
            "deluge",
            "it goes on with \"-\" (character 3)",
            "(level 4)",
        ),
        (
            "en-u-ks-identic",
            "a\u{2063}b",
            "ab",
            "U+2063 (character 2) comes after U+0062 (character 2)",
            "identical level",
        ),
        (
            "C",
            "a",
            "B",
            "U+0061 (character 1) comes after U+0042 (character 1)",
            "code points",
        ),
        (
            "en-u-ks-level1",
            "Żą",
            "za",
            "are equal",
            "ignores accents and case",
        ),
        ("en", "é", "e\u{301}", "are equal", "two ways of encoding"),
        (
            "en",
            "a\u{AD}b",
            "ab",
            "are equal",
            "Ignored on the way: U+00AD.",
        ),
    ];
    for (spec, a, b, culprit, level) in cases {
        let text = explain(spec, a, b);
        assert!(
            text.contains(culprit) && text.contains(level),
            "{spec}: {text}"
        );
    }
}

fn rows(spec: &str, text: &str) -> Vec<String> {
    let rows = Collator::new(spec, "").unwrap().elements(text);
    let star = |variable| if variable { '*' } else { '.' };
    rows.iter()
        .map(|row| {
            format!(
                "{} {} {}{}.{}.{}.{}",
                row.position,
                row.characters,
                star(row.variable),
                row.primary,
                row.secondary,
                row.tertiary,
                row.quaternary
            )
        })
        .collect()
}

/// The weights are from allkeys.txt 17.0.0, and from the formulas and the table of variable
/// weightings in UTS #10.
#[test]
fn ducet_elements_have_the_printed_weights() {
    assert_eq!(
        rows("und-u-co-ducet-ka-shifted", "É-\u{301}æ⼀\u{E000}\0"),
        [
            "1 É .2453.0020.0008.FFFF",
            "1 É .0000.0024.0002.FFFF",
            "2 - *0000.0000.0000.020D",
            "3 \u{301} .0000.0000.0000.0000",
            "4 æ .23EC.0020.0004.FFFF",
            "4 æ .0000.011F.0004.FFFF",
            "4 æ .2453.0020.0004.FFFF",
            "5 ⼀ .FB40.0020.0004.FFFF",
            "5 ⼀ .CE00.0000.0000.FFFF",
            "6 \u{E000} .FBC1.0020.0002.FFFF",
            "6 \u{E000} .E000.0000.0000.FFFF",
            "7 \0 .0000.0000.0000.0000",
        ]
    );
    let weightings = [
        (
            "noignore",
            [
                "1 a .23EC.0020.0002.0000",
                "2 - *020D.0020.0002.0000",
                "3 a .23EC.0020.0002.0000",
            ],
        ),
        (
            "blanked",
            [
                "1 a .23EC.0020.0002.0000",
                "2 - *0000.0000.0000.0000",
                "3 a .23EC.0020.0002.0000",
            ],
        ),
        (
            "shift-trimmed",
            [
                "1 a .23EC.0020.0002.FFFF",
                "2 - *0000.0000.0000.020D",
                "3 a .23EC.0020.0002.0000",
            ],
        ),
    ];
    for (weighting, expected) in weightings {
        assert_eq!(
            rows(&format!("und-u-co-ducet-ka-{weighting}"), "a-a"),
            expected
        );
    }
}

#[test]
fn a_contraction_is_one_row_whose_weight_sorts_as_text() {
    let rows = Collator::new("cs", "").unwrap().elements("hchiя");
    assert_eq!(
        rows.iter()
            .map(|row| (row.position, &row.characters[..]))
            .collect::<Vec<_>>(),
        [(1, "h"), (2, "ch"), (4, "i"), (5, "я")]
    );
    assert!(rows.is_sorted_by(|a, b| a.primary < b.primary));
}
