//! Other systems' names for a locale, and specs that are probably mistakes.

use uca::{Error, Spec, locales};

#[track_caller]
fn check_tags(cases: &[(&str, &str)]) {
    for &(name, tag) in cases {
        let spec = Spec::parse(name).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(spec.canonical_tag(), tag, "{name}");
        assert_eq!(Spec::parse(tag).unwrap().order, spec.order, "{name}");
        assert_eq!(Spec::doubt(name), None);
    }
}

fn refusal(name: &str) -> (String, String) {
    match Spec::parse(name) {
        Err(error @ Error::Spec { .. }) => (error.to_string(), error.hint().unwrap().to_owned()),
        other => panic!("{name} gives {other:?}"),
    }
}

#[test]
fn windows_names() {
    check_tags(&[
        ("English_United States.1252", "en-US"),
        ("english_united kingdom", "en-GB"),
        ("Turkish_Türkiye.1254", "tr-TR"),
        ("Turkish_Turkiye.1254", "tr-TR"),
        ("Turkish_Turkey.1254", "tr-TR"),
        ("Czech_Czechia.1250", "cs-CZ"),
        ("Czech_Czech Republic.1250", "cs-CZ"),
        ("German_Germany.utf8", "de-DE"),
        ("French_Canada.1252", "fr-CA"),
        ("French_Côte d’Ivoire.1252", "fr-CI"),
        ("Spanish_Spain.1252", "es-ES"),
        ("Spanish_Latin America.1252", "es-419"),
        ("English_Trinidad and Tobago.1252", "en-TT"),
        ("Arabic_U.A.E..1256", "ar-AE"),
        ("Korean_Korea.949", "ko-KR"),
        ("Dari_Afghanistan.1256", "fa-AF"),
        ("Congo Swahili_Congo DRC.utf8", "sw-CD"),
        ("Bamanankan (Latin)_Mali.utf8", "bm-Latn-ML"),
        ("Meta'_Cameroon.utf8", "mgo-CM"),
        ("Metaʼ_Cameroon.utf8", "mgo-CM"),
        ("K'iche'_Guatemala.1252", "quc-GT"),
        ("Gwich'in_Canada", "gwi-CA"),
        (
            "Macedonian (Former Yugoslav Republic of Macedonia)_Macedonia (FYROM).1251",
            "mk-MK",
        ),
        ("Norwegian Bokmål_Norway.1252", "nb-NO"),
        ("Norwegian (Bokmål)_Norway.1252", "nb-NO"),
        ("Norwegian-Nynorsk_Norway.1252", "nn-NO"),
        ("Sami (Northern)_Norway.1252", "se-NO"),
        ("Serbian (Latin)_Serbia.1250", "sr-Latn-RS"),
        ("Uzbek (Cyrillic)_Uzbekistan.1251", "uz-Cyrl-UZ"),
        ("Chinese_China.936", "zh-CN"),
        ("Chinese (Simplified)_China.936", "zh-Hans-CN"),
        (
            "Chinese (Simplified)_People's Republic of China.936",
            "zh-Hans-CN",
        ),
        ("Chinese (Traditional)_Taiwan.950", "zh-Hant-TW"),
        ("Chinese (Traditional)_Hong Kong S.A.R..950", "zh-Hant-HK"),
        ("Chinese_Macao SAR.950", "zh-MO"),
    ]);
    let (message, hint) = refusal("English_Atlantis.1252");
    assert!(message.contains("unknown region \"Atlantis\""), "{message}");
    assert!(hint.contains("\"en\""), "{hint}");
    for name in [
        "Elvish_United States.1252",
        "English_United States.1252-u-kn",
        "Spanish (Traditional)_Spain.1252",
        "Canadian French_France",
        "English_Unknown Region",
    ] {
        refusal(name);
    }
}

#[test]
fn sorts_of_dotnet_and_old_icu() {
    check_tags(&[
        ("de-DE_phoneb", "de-DE-u-co-phonebk"),
        ("es-ES_tradnl", "es-ES-u-co-trad"),
        ("zh-CN_stroke", "zh-CN-u-co-stroke"),
        ("zh-TW_pronun", "zh-TW-u-co-zhuyin"),
        ("zh-TW_radstr", "zh-TW-u-co-unihan"),
        ("ja-JP_radstr", "ja-JP-u-co-unihan"),
        ("de__PHONEBOOK", "de-u-co-phonebk"),
        ("es__TRADITIONAL", "es-u-co-trad"),
        ("zh__PINYIN", "zh-u-co-pinyin"),
        ("zh_TW_STROKE", "zh-TW-u-co-stroke"),
        ("de__PHONEBOOK@colNumeric=yes", "de-u-co-phonebk-kn"),
    ]);
    for name in ["hu-HU_technl", "ka-GE_modern", "fr-FR_phoneb", "hi__DIRECT"] {
        let (message, _) = refusal(name);
        assert!(message.contains("CLDR has no order"), "{message}");
    }
}

#[test]
fn other_databases_get_the_nearest_spec() {
    for (name, nearest) in [
        ("utf8mb4_de_pb_0900_ai_ci", "de-u-co-phonebk-ks-level1"),
        ("utf8mb4_0900_ai_ci", "und-u-co-ducet-ks-level1"),
        ("utf8mb4_0900_as_ci", "und-u-co-ducet-ks-level2"),
        ("utf8mb4_0900_as_cs", "und-u-co-ducet"),
        ("utf8mb4_unicode_520_ci", "und-u-co-ducet-ks-level1"),
        ("utf8mb4_general_ci", "und-u-ks-level1"),
        ("utf8mb4_es_trad_0900_as_cs", "es-u-co-trad"),
        ("utf8mb4_sr_latn_0900_ai_ci", "sr-Latn-u-ks-level1"),
        ("utf8mb4_ja_0900_as_cs_ks", "ja-u-ks-level4"),
        ("utf8mb4_german2_ci", "de-u-co-phonebk-ks-level1"),
        ("utf8mb4_uca1400_polish_as_ci", "pl-u-ks-level2"),
        ("latin1_swedish_ci", "sv-u-ks-level1"),
        ("utf8mb4_bin", "C"),
        ("binary", "C"),
        ("Yi_100_CS_AS", "ii"),
        ("SQL_SwedishStd_Pref_CP1_CI_AS", "sv-u-ks-level2"),
        ("SQL_Latin1_General_CP1_CI_AS", "und-u-ks-level2"),
        ("Latin1_General_CS_AI", "und-u-kc-ks-level1"),
        ("Latin1_General_100_BIN2_UTF8", "C"),
        ("Polish_100_CS_AS_SC_UTF8", "pl"),
        ("German_PhoneBook_CI_AS", "de-u-co-phonebk-ks-level2"),
        ("Traditional_Spanish_CI_AI", "es-u-co-trad-ks-level1"),
        ("Chinese_PRC_Stroke_CI_AS", "zh-u-co-stroke-ks-level2"),
        ("Chinese_Taiwan_Bopomofo_CS_AS", "zh-Hant-u-co-zhuyin"),
    ] {
        let (message, hint) = refusal(name);
        assert!(message.contains("MySQL and SQL Server"), "{message}");
        assert!(hint.contains(&format!("\"{nearest}\"")), "{name}: {hint}");
        Spec::parse(nearest).unwrap();
    }
}

#[test]
fn a_mistyped_tag_is_not_taken_for_another_database_s_name() {
    for name in [
        "zh-TW-ci",
        "fr_CA_CI",
        "xx-cs",
        "en-US-ks-level2-ci",
        "en__POSIX",
    ] {
        assert!(!refusal(name).0.contains("MySQL"), "{name}");
    }
}

#[test]
fn the_manual_s_table_agrees_with_the_hints() {
    let rows = include_str!("../../docs/choosing.md").lines();
    let mut count = 0;
    for row in rows.filter(|row| row.ends_with("| yes |") || row.ends_with("| no |")) {
        let cells: Vec<&str> = row.split('|').collect();
        let spec = cells[2].trim().replace('`', "\"");
        for name in cells[1].split('`').filter(|part| part.contains('_')) {
            assert!(refusal(name).1.contains(&spec), "{name}");
            count += 1;
        }
    }
    assert!(count > 15);
}

#[test]
fn likely_mistakes_keep_their_meaning_and_are_doubted() {
    for (spec, means, meant) in [
        ("en-ci", "en-CI", "en-u-ks-level2"),
        ("de_CI", "de-CI", "de-u-ks-level2"),
        ("de-ai", "de-AI", "de-u-ks-level1"),
        ("de-kn", "de-KN", "de-u-kn"),
        ("en-ci-u-kn", "en-CI-u-kn", "en-u-kn-ks-level2"),
        ("en-x-icu-u-kn", "en", "en-u-kn"),
        ("de-x-icu-u-co-phonebk", "de", "de-u-co-phonebk"),
        ("en-u-kn-x-icu-ks-level1", "en-u-kn", "en-u-kn-ks-level1"),
        ("de_DE@phonebook", "de-DE", "de-DE-u-co-phonebk"),
        ("es_ES@traditional", "es-Hant-ES", "es-ES-u-co-trad"),
        ("en-x-icu-ci", "en", "en-u-ks-level2"),
        ("zh_TW_PINYIN", "zh-TW-pinyin", "zh-TW-u-co-pinyin"),
        ("de_DE.phonebook", "de-DE", "de-DE-u-co-phonebk"),
    ] {
        assert_eq!(Spec::parse(spec).unwrap().canonical_tag(), means);
        let doubt = Spec::doubt(spec).unwrap_or_else(|| panic!("no doubt about {spec}"));
        assert!(doubt.message.contains(spec), "{doubt:?}");
        assert_eq!(doubt.hint, format!("You probably meant \"{meant}\"."));
    }
    let unknown = Spec::doubt("de_DE@nocase").unwrap();
    assert!(unknown.message.contains("modifier \"nocase\""));
    assert!(unknown.hint.contains("It means \"de-DE\""));
}

#[test]
fn real_locales_are_not_doubted() {
    let samples = "fr-CI fr_CI.UTF-8 en-AI en-AS en-KN sr-CS sr_CS@latin de_DE@euro aa_ER@saaho \
                   no_NO@nynorsk ca_ES@valencia tt_RU@iqtelif en-US-x-icu und-x-cldr48 zh-Latn-pinyin C \
                   en-u-kn-x-icu de-u-co-phonebk-kk-x-uca-spec-de-u-co-phonebk LEN_RCI";
    let supported = std::fs::read_to_string("/usr/share/i18n/SUPPORTED").unwrap_or_default();
    let installed = supported.lines().filter_map(|line| line.split(' ').next());
    let listed: Vec<String> = locales().into_iter().map(|row| row.tag).collect();
    let names = (samples.split_whitespace().chain(installed)).chain(listed.iter().map(|s| &s[..]));
    for name in names {
        Spec::parse(name).unwrap();
        assert_eq!(Spec::doubt(name), None);
    }
}
