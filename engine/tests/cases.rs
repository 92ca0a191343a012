//! The orders of `data/cases.jsonl`: each line lists ascending groups of equal strings.

use serde::Deserialize;
use uca::Collator;

#[derive(Deserialize)]
struct Case {
    about: String,
    spec: String,
    #[serde(default)]
    rules: String,
    order: Vec<Vec<String>>,
}

#[test]
fn every_case_holds_by_compare_key_and_hash() {
    let mut failures = Vec::new();
    for line in include_str!("data/cases.jsonl").lines() {
        let Case {
            about,
            spec,
            rules,
            order,
        } = serde_json::from_str(line).unwrap();
        let collator = Collator::new(&spec, &rules).unwrap_or_else(|e| panic!("{about}: {e}"));
        let ranked: Vec<(usize, &String)> = (order.iter().enumerate())
            .flat_map(|(rank, group)| group.iter().map(move |text| (rank, text)))
            .collect();
        for &(rank_a, a) in &ranked {
            for &(rank_b, b) in &ranked {
                let expected = rank_a.cmp(&rank_b);
                let by_key = collator
                    .sort_key(a)
                    .unwrap()
                    .cmp(&collator.sort_key(b).unwrap());
                if collator.compare(a, b) != expected
                    || by_key != expected
                    || (expected.is_eq() && collator.hash(a, 0) != collator.hash(b, 0))
                {
                    failures.push(format!(
                        "{about} ({spec}): {a:?}, {b:?} should be {expected:?}"
                    ));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// In UTS #10 the identical level is code point order; only CLDR puts U+FFFE first.
#[test]
fn only_cldr_has_a_merge_separator() {
    let order = |spec| {
        uca::Collator::new(spec, "")
            .unwrap()
            .compare("\u{200D}\u{FFFE}", "\u{FFFE}")
    };
    assert!(order("und-u-co-ducet-ks-identic").is_lt());
    assert!(order("und-u-ks-identic").is_gt());
}

#[test]
fn shift_trimmed_defaults_to_level_4_in_every_locale() {
    for tailoring in uca::Tailoring::all()
        .iter()
        .filter(|tailoring| !tailoring.is_private())
    {
        let mut spec = uca::Spec::parse(&tailoring.tag()).unwrap();
        spec.options.alternate = Some(uca::Alternate::ShiftTrimmed);
        let collator = uca::Collator::from_spec(spec, "").unwrap();
        assert_eq!(
            collator.settings().strength,
            uca::Strength::Quaternary,
            "{}",
            tailoring.tag()
        );
    }
}

#[test]
fn a_thousand_letters_fit_after_a_rare_symbol() {
    let collator = uca::Collator::new("und", "&😀<*\\u4E00-\\u5200").unwrap();
    assert!(
        ["😀", "\u{4E00}", "\u{5200}", "😁"]
            .map(|text| collator.sort_key(text).unwrap())
            .is_sorted()
    );
}
