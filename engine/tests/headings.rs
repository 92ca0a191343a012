//! Headings. The expected ones are those of UTS #35 part 5, CLDR's index characters and ICU 78.

use uca::Collator;

#[track_caller]
fn check(spec: &str, rules: &str, cases: &[(&str, &str)]) {
    let collator = Collator::new(spec, rules).unwrap();
    for &(text, heading) in cases {
        assert_eq!(collator.heading(text), heading, "{text:?} in {spec}");
    }
}

fn alphabet(spec: &str, rules: &str) -> String {
    Collator::new(spec, rules).unwrap().headings().join(" ")
}

const LATIN: &str = "A B C D E F G H I J K L M N O P Q R S T U V W X Y Z";

#[test]
fn the_language_says_what_a_letter_is() {
    check("en", "", &[("Émile", "E"), ("e\u{301}mile", "E")]);
    check("en", "", &[("Chata", "C"), ("Łódź", "L"), ("ﬁn", "F")]);
    check("sv", "", &[("Örjan", "Ö"), ("Übel", "Y"), ("Ærø", "Ä")]);
    check("da", "", &[("Aarhus", "Å"), ("Abel", "A")]);
    check("cs", "", &[("Chata", "CH"), ("Cena", "C"), ("čaj", "Č")]);
    check("tr", "", &[("ılık", "I"), ("inek", "İ")]);
    check("zh", "", &[("北京", "B"), ("Bob", "B"), ("重庆", "C")]);
    check("zh-TW", "", &[("北京", "5劃"), ("Bob", "…")]);
    check("zh-u-co-zhuyin", "", &[("北京", "ㄅ")]);
    check("ja", "", &[("カード", "か"), ("ごはん", "か")]);
    check("ko", "", &[("까치", "ㄱ"), ("家", "ㄱ"), ("하늘", "ㅎ")]);
    check("th", "", &[("เก", "ก")]);
}

#[test]
fn what_is_under_no_letter_is_under_the_ellipsis() {
    for text in [
        "42", "Ωmega", "", " a", "\u{301}", "\u{AD}", "字", "\u{378}", "\u{FFFD}", "\u{FFFF}",
    ] {
        check("en", "", &[(text, "…")]);
    }
    check("en-u-kn", "", &[("42nd", "…"), ("a42", "A")]);
    check("ru", "", &[("Anna", "…"), ("Анна", "А")]);
}

#[test]
fn the_lists_are_in_order() {
    assert_eq!(alphabet("und", ""), LATIN);
    assert_eq!(alphabet("zh", ""), LATIN);
    assert_eq!(alphabet("sv", ""), format!("{LATIN} Å Ä Ö"));
    assert!(alphabet("cs", "").starts_with("A B C Č D E F G H CH I"));
    assert_eq!(alphabet("ja", ""), "あ か さ た な は ま や ら わ");
    assert!(alphabet("zh-TW", "").starts_with("1劃 2劃 3劃"));
    assert!(alphabet("es-u-co-trad", "").contains("N Ñ O"));
}

#[test]
fn a_script_or_region_has_its_own_letters() {
    assert!(alphabet("sr", "").starts_with("А Б В"));
    assert!(alphabet("sr-Latn", "").starts_with("A B C Č"));
    assert_eq!(alphabet("sr-ME", ""), alphabet("sr-Latn", ""));
    assert_eq!(alphabet("ru-Latn", ""), LATIN);
    assert_eq!(alphabet("ja-Kana", ""), alphabet("ja", ""));
    assert_eq!(alphabet("ur-Aran", ""), alphabet("ur", ""));
    assert_eq!(alphabet("nb", ""), format!("{LATIN} Æ Ø Å"));
    assert_eq!(alphabet("de-u-co-ducet", ""), LATIN);
}

#[test]
fn settings_count() {
    check("en", "", &[("(Zorn)", "…")]);
    check("en-u-ka-shifted", "", &[("(Zorn)", "Z"), ("$a", "…")]);
    check("en-u-ka-shifted", "", &[("()", "…"), ("-\u{301}b", "B")]);
    check("en-u-ka-shifted-kv-currency", "", &[("$a", "A")]);
    check("und-u-co-ducet-ka-blanked", "", &[("+a", "A")]);
    let cases = [("1", "…"), ("z", "Z"), ("α", "…"), ("-", "…")];
    for order in ["latn-digit", "grek-digit-latn", "zzzz-latn-punct"] {
        check(&format!("en-u-kr-{order}"), "", &cases);
    }
}

#[test]
fn rules_count() {
    assert!(alphabet("en", "&z < a <<< A").ends_with("Y Z A"));
    assert!(alphabet("en", "&e << f <<< F").contains("D E G"));
    check("en", "&e << f <<< F", &[("fox", "E")]);
    check("en", "&h < ch", &[("chata", "H")]);
    check("en", "&m < ω", &[("ωa", "M")]);
    let marked = "&[before 1]α < \u{FDD0}Ⓐ &[before 1]ν < \u{FDD0}Ⓝ";
    assert_eq!(alphabet("en", marked), "Ⓐ Ⓝ");
    check("en", marked, &[("μ", "Ⓐ"), ("ω", "Ⓝ"), ("a", "…")]);
    assert_eq!(alphabet("en", "&[before 1]0 < \u{FDD0}'#'"), LATIN);
}

#[test]
fn a_longer_letter_takes_only_the_texts_that_start_with_it() {
    check("mt", "", &[("ibla", "I"), ("ieħor", "IE"), ("ilma", "I")]);
    // ICU files the first under ឩ, and the others under the last vowel.
    check("km", "", &[("ឪ", "ឪ"), ("ឩ", "ឩ")]);
    check("bn-u-co-trad", "", &[("কা", "ক"), ("নিশান", "ন")]);
    check("kn-u-co-trad", "", &[("ಗಾಯಕಿ", "ಗ")]);
}

#[test]
fn code_point_order_knows_only_capitals() {
    assert_eq!(alphabet("C", ""), LATIN);
    check(
        "C",
        "",
        &[("Bob", "B"), ("bob", "…"), ("É", "…"), ("", "…")],
    );
}

#[test]
fn a_short_start_settles_the_heading() {
    let of_start = |spec, start: &str| {
        let collator = Collator::new(spec, "").unwrap();
        collator.heading_of_start(start).map(str::to_owned)
    };
    assert_eq!(of_start("cs", "c"), None);
    assert_eq!(of_start("cs", "cha").unwrap(), "CH");
    assert_eq!(of_start("en-u-ka-shifted", "((("), None);
    assert_eq!(of_start("en-u-kn", "111").unwrap(), "…");
    assert_eq!(of_start("zh", "北京市").unwrap(), "B");
    assert_eq!(of_start("da", &"a".repeat(200)).unwrap(), "Å");
    assert_eq!(of_start("cy", &"l".repeat(200)).unwrap(), "LL");
    // A ring may yet follow.
    assert_eq!(of_start("da", &format!("a{}", "\u{323}".repeat(200))), None);
}
