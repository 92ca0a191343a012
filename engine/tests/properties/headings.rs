//! Headings follow the order, and depend on no more than the start of a text.

use fastrand::Rng;
use uca::{Collator, OTHER_HEADING, Order, Strength};
use unicode_normalization::UnicodeNormalization;

use crate::generate::{Subject, public_tailorings, scaled};

/// Whether each letter has one stretch of the order. A letter of several primaries may lie inside
/// another, and pinyin files two scripts under the same letters.
fn has_single_runs(collator: &Collator) -> bool {
    let primaries = |heading: &str| {
        let elements = collator.elements(heading);
        elements.iter().filter(|e| e.primary != "0000").count()
    };
    !matches!(collator.spec().order, Order::Cldr(tailoring) if tailoring.kind == "pinyin")
        && (collator.headings().iter()).all(|h| h.ends_with('劃') || primaries(h) <= 1)
}

fn check(subject: &Subject, rng: &mut Rng) {
    let (collator, name) = (&subject.collator, &subject.name);
    let alphabet = collator.headings();
    let mut texts = [subject.family(rng, 12), subject.family(rng, 12)].concat();
    let letters = rng.choose_multiple(&alphabet, 4).into_iter();
    texts.extend(letters.map(|&letter| letter.to_owned()));
    texts.sort_by(|a, b| collator.compare(a, b));

    for text in &texts {
        let heading = collator.heading(text);
        assert!(heading == OTHER_HEADING || alphabet.contains(&heading));
        for (end, _) in text.char_indices().take(30) {
            let settled = collator.heading_of_start(&text[..end]);
            assert_eq!(settled.unwrap_or(heading), heading, "{name} {text:?} {end}");
        }
        let long = text.repeat(200 / text.chars().count().max(1) + 1);
        let start = &long[..long.floor_char_boundary(long.len() - rng.usize(..=long.len() / 4))];
        if let Some(settled) = collator.heading_of_start(start) {
            assert_eq!(settled, collator.heading(&long), "{name} {text:?}");
        }
        if collator.settings().normalization && !collator.is_code_point_order() {
            let decomposed: String = text.nfd().collect();
            assert_eq!(collator.heading(decomposed), heading, "{name} {text:?}");
        }
    }

    if collator.settings().strength == Strength::Primary {
        for pair in texts.windows(2) {
            assert!(
                collator.compare(&pair[0], &pair[1]).is_ne()
                    || collator.heading(&pair[0]) == collator.heading(&pair[1]),
                "{name} {pair:?}"
            );
        }
    }

    if has_single_runs(collator) {
        let position = |text| alphabet.iter().position(|&h| h == collator.heading(text));
        let positions: Vec<Option<usize>> = texts.iter().map(position).collect();
        let mut runs = positions.clone();
        runs.dedup();
        let letters = runs.iter().flatten();
        assert!(letters.is_sorted_by(|a, b| a < b), "{name} {texts:?}");
    }
}

#[test]
fn untailored_orders() {
    let mut rng = Rng::with_seed(21);
    for _ in 0..scaled(500) {
        check(&Subject::untailored(&mut rng), &mut rng);
    }
}

#[test]
fn every_tailoring() {
    let mut rng = Rng::with_seed(22);
    for tailoring in public_tailorings() {
        for _ in 0..scaled(8) {
            check(&Subject::tailored(&mut rng, tailoring), &mut rng);
        }
    }
}

#[test]
fn random_rules() {
    let mut rng = Rng::with_seed(23);
    for _ in 0..scaled(1000) {
        check(&Subject::with_rules(&mut rng), &mut rng);
    }
}
