//! Comparison, keys, hashes and abbreviations all tell the reference implementation's order.

use std::cmp::Ordering;

use fastrand::Rng;
use uca::{Abbreviator, Collator};
use unicode_normalization::UnicodeNormalization;

use crate::generate::{Subject, public_tailorings, scaled};

fn check(subject: &Subject, rng: &mut Rng) {
    let Subject { collator, name, .. } = subject;
    let mut strings = subject.family(rng, 10);
    rng.shuffle(&mut strings);
    let mut abbreviator = Abbreviator::default();
    let abbreviations: Vec<u64> = strings
        .iter()
        .map(|text| abbreviator.abbreviate(collator, text))
        .collect();
    let keys: Vec<Vec<u8>> = strings
        .iter()
        .map(|text| collator.sort_key(text).unwrap())
        .collect();
    for (i, a) in strings.iter().enumerate() {
        assert!(!keys[i].contains(&0), "{name}: zero in the key of {a:?}");
        for (j, b) in strings.iter().enumerate().take(i + 1) {
            let order = collator.compare_by_reference(a, b);
            assert_eq!(
                collator.compare(a, b),
                order,
                "{name}: compare {a:?} with {b:?}"
            );
            assert_eq!(
                collator.compare(b, a),
                order.reverse(),
                "{name}: compare {b:?} with {a:?}"
            );
            assert_eq!(
                keys[i].cmp(&keys[j]),
                order,
                "{name}: keys of {a:?} and {b:?}"
            );
            assert_eq!(
                collator.hash(a, 7) == collator.hash(b, 7),
                order.is_eq(),
                "{name}: hashes of {a:?} and {b:?}"
            );
            let abbreviated = abbreviations[i].cmp(&abbreviations[j]);
            assert!(
                abbreviated.is_eq() || abbreviated == order,
                "{name}: abbreviations of {a:?} and {b:?} after {:?}",
                strings[0]
            );
        }
        if collator.settings().normalization {
            for equivalent in [a.nfc().collect::<String>(), a.nfd().collect()] {
                assert_eq!(
                    collator.compare(a, &equivalent),
                    Ordering::Equal,
                    "{name}: {a:?} and {equivalent:?}"
                );
                assert_eq!(
                    collator.sort_key(&equivalent).unwrap(),
                    keys[i],
                    "{name}: {a:?} and {equivalent:?}"
                );
            }
        }
    }
}

#[test]
fn untailored_orders() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..scaled(1500) {
        let subject = Subject::untailored(&mut rng);
        (0..3).for_each(|_| check(&subject, &mut rng));
    }
}

#[test]
fn every_tailoring() {
    let mut rng = Rng::with_seed(2);
    for tailoring in public_tailorings() {
        for _ in 0..scaled(12) {
            let subject = Subject::tailored(&mut rng, tailoring);
            (0..3).for_each(|_| check(&subject, &mut rng));
        }
    }
}

#[test]
fn random_rules() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..scaled(1500) {
        let subject = Subject::with_rules(&mut rng);
        (0..3).for_each(|_| check(&subject, &mut rng));
    }
}

/// Fills the tables past their bounds, so that the paths for what no longer fits run too.
#[test]
fn keys_do_not_depend_on_what_came_before() {
    let mut rng = Rng::with_seed(4);
    let spec = "ko-u-ka-shifted-kn-ks-level4-kv-currency";
    let worn = Collator::new(spec, "").unwrap();
    let random_char = |rng: &mut Rng| rng.char('\0'..'\u{20000}');
    for c in ('\0'..'\u{20000}').rev() {
        worn.sort_key(format!("{c}\u{301}{c}")).unwrap();
    }
    for _ in 0..scaled(3000) {
        let [a, b] =
            [(); 2].map(|()| format!("{}{}\u{323}", random_char(&mut rng), random_char(&mut rng)));
        let fresh = Collator::new(spec, "").unwrap();
        assert_eq!(worn.sort_key(&a), fresh.sort_key(&a), "{a:?}");
        assert_eq!(
            worn.compare(&a, &b),
            fresh.compare_by_reference(&a, &b),
            "{a:?} and {b:?}"
        );
    }
}

#[test]
fn numbers_sort_by_value() {
    let mut rng = Rng::with_seed(5);
    let collator = Collator::new("und-u-kn", "").unwrap();
    let mut numbers: Vec<String> = (0..=10_100).map(|value| value.to_string()).collect();
    for len in (6..130).chain([509, 510, 511, 512, 513, 131_000]) {
        let middle: String = (1..len).map(|_| rng.digit(10)).collect();
        numbers.extend([
            format!("1{}", "0".repeat(len - 1)),
            format!("5{middle}"),
            "9".repeat(len),
        ]);
    }
    for pair in numbers.windows(2) {
        let (low, high) = (format!("x{}z", pair[0]), format!("x00{}a", pair[1]));
        assert_eq!(
            collator.compare(&low, &high),
            Ordering::Less,
            "{} digits",
            pair[1].len()
        );
        assert!(
            collator.sort_key(&low).unwrap() < collator.sort_key(&high).unwrap(),
            "{} digits",
            pair[1].len()
        );
    }
}

#[test]
fn ill_formed_text_is_safe() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..scaled(500) {
        let subject = Subject::untailored(&mut rng);
        let (collator, mut abbreviator) = (&subject.collator, Abbreviator::default());
        let mut texts: Vec<Vec<u8>> = subject
            .family(&mut rng, 8)
            .into_iter()
            .map(String::into_bytes)
            .collect();
        for text in &mut texts {
            text.insert(rng.usize(..=text.len()), rng.u8(0x80..));
            text.truncate(rng.usize(1..=text.len() + 3));
        }
        for pair in texts.windows(2) {
            assert_eq!(collator.compare(&pair[0], &pair[0]), Ordering::Equal);
            assert!(!collator.sort_key(&pair[0]).unwrap().contains(&0));
            collator.compare(&pair[0], &pair[1]);
            abbreviator.abbreviate(collator, &pair[0]);
            let found = uca::Needle::new(collator, &pair[0]).find(collator, &pair[1]);
            assert!(found.is_none_or(|bytes| bytes.end <= pair[1].len()));
        }
    }
}
