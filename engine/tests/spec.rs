//! Specs: spellings, aliases, locale fallback and errors.

use uca::{Error, Order, Spec, Tailoring, limits, locales};

fn parse(spec: &str) -> Spec {
    Spec::parse(spec).unwrap_or_else(|error| panic!("{error}"))
}

fn order(spec: &str) -> String {
    match parse(spec).order {
        Order::CodePoint => "C".to_owned(),
        Order::Ducet => "ducet".to_owned(),
        Order::Cldr(tailoring) => tailoring.tag(),
    }
}

#[test]
fn spellings_have_one_canonical_tag() {
    let cases: &[(&str, &[&str])] = &[
        (
            "und",
            &[
                "root",
                "ROOT",
                "LROOT",
                "unicode",
                "x-uca",
                "und-x-icu",
                "und-x-cldr48",
            ],
        ),
        (
            "en-US",
            &[
                " EN_us\n",
                "en_US.UTF-8",
                "en_US.utf8",
                "en-840",
                "eng-US",
                "LEN_RUS",
            ],
        ),
        (
            "en-US",
            &[
                "en-US-u-ca-islamic-civil-nu-arab",
                "en_US@calendar=buddhist;x=icu",
            ],
        ),
        (
            "en-u-ka-shifted-ks-level2",
            &[
                "en-u-ks-secondary-ka-shifted",
                "en@colAlternate=shifted;colStrength=secondary",
                "en@KA = Shifted; colstrength=level2;",
                "en-u-ka-shifted@colStrength=secondary",
                "S2_AS_LEN",
                "AS_CD_LEN_L2",
            ],
        ),
        (
            "de-u-co-phonebk-kn",
            &[
                "de-u-kn-true-co-phonebk",
                "de@collation=phonebook;colNumeric=yes",
                "DO_KPHONEBOOK_LDE",
            ],
        ),
        (
            "und-u-ks-level1",
            &["@colStrength=primary", "root@colStrength=primary", "S1"],
        ),
        (
            "und-u-ka-shift-trimmed-kb",
            &["und-u-kb-ka-shift-trimmed-kh-true"],
        ),
        (
            "und-u-kr-grek-latn-digit",
            &["und@colReorder=Grek-Latn-digit"],
        ),
        (
            "und-u-ka-shifted-kv-space",
            &["AS_LROOT_T0020", "und-u-vt-0020-ka-shifted"],
        ),
        ("und-u-kv-currency", &["und@variableTop=20ac"]),
        (
            "und-u-ka-noignore-kc-false-kf-upper-kk-false",
            &["AN_CU_EX_NX_LROOT"],
        ),
        (
            "en-US-u-va-posix",
            &["en_US_POSIX", "LEN_RUS_VPOSIX", "en-US-u-va-posix-x-icu"],
        ),
        (
            "sr-Latn-RS",
            &["sr_RS.UTF-8@latin", "sr_RS@Latn", "sh-YU", "LSR_RRS_ZLATN"],
        ),
        ("sr-Cyrl", &["sh-Cyrl", "LSH_ZCYRL"]),
        (
            "de-DE",
            &["de_DE@euro", "de_DE.ISO-8859-15@euro", "de-DD", "DE_DE"],
        ),
        ("uk-UA", &["uk_UA.KOI8-U", "uk-SU"]),
        ("es-419", &["es_419", "LES_R419"]),
        ("ca-ES-valencia", &["ca_ES_VALENCIA"]),
        ("sl-1994-biske-rozaj", &["sl-rozaj-biske-1994"]),
        ("hyw-AM", &["hy-AM-arevmda"]),
        ("nb", &["no-bok", "no_bokmal", "nob"]),
        ("nan-TW", &["zh-min-nan-TW"]),
        (
            "C",
            &[
                "c",
                "POSIX",
                "C.UTF-8",
                "C.utf8",
                "ucs_basic",
                "pg_c_utf8",
                "PG_UNICODE_FAST",
            ],
        ),
    ];
    for (tag, spellings) in cases {
        assert_eq!(parse(tag).canonical_tag(), *tag);
        for spelling in *spellings {
            assert_eq!(parse(spelling), parse(tag), "{spelling}");
        }
    }
    assert_eq!(
        parse("de_at-u-kn-co-phonebk-x-icu").locale_tag(),
        "de-AT-u-co-phonebk"
    );
}

#[test]
fn short_forms_come_first_but_leave_locales_alone() {
    for (spec, tag) in [
        ("LCS", "cs"),
        ("lcs", "lcs"),
        ("NO", "no"),
        ("AS", "as"),
        ("RUS", "ru"),
        ("NO_NO", "no-NO"),
        ("FO_FO", "fo-FO"),
        ("AS_IN", "as-IN"),
        ("SI_LK", "si-LK"),
        ("LKT_US", "lkt-US"),
        ("RSU_CU", "und-RU-u-kf-upper"),
        ("AS_NO", "und-u-ka-shifted-kk"),
    ] {
        assert_eq!(parse(spec).canonical_tag(), tag, "{spec}");
    }
}

#[test]
fn locales_fall_back_as_in_cldr() {
    let cases: &[(&str, &[&str])] = &[
        (
            "und",
            &[
                "en",
                "de-AT",
                "fr-FR",
                "tlh",
                "en-XX",
                "und-TW",
                "zh-u-co-standard",
            ],
        ),
        // Only unconfirmed or provisional rules, or none of that type.
        (
            "und",
            &[
                "dz",
                "wae",
                "bal",
                "ca",
                "sa",
                "en-u-co-phonebk",
                "en-GB-u-va-posix",
            ],
        ),
        ("und-u-co-eor", &["de-u-co-eor", "pl-u-co-eor"]),
        ("und-u-co-search", &["pl-u-co-search"]),
        ("pl", &["pl-u-co-searchjl"]),
        ("he", &["iw", "iw_IL"]),
        ("fil", &["tl", "tl_PH.UTF-8"]),
        ("no", &["nb", "nn-NO", "nb-SJ", "no_NO"]),
        ("no-u-co-search", &["nb-u-co-search"]),
        (
            "zh-u-co-pinyin",
            &["zh", "cmn", "zh-SG", "zh-Hans-TW", "yue-CN", "yue-Hans-HK"],
        ),
        ("zh-u-co-pinyin", &["zh-TW-u-co-pinyin", "zh-u-co-big5han"]),
        (
            "zh-u-co-stroke",
            &[
                "zh-TW",
                "zh-HK",
                "zh-MO",
                "zh-Hant-CN",
                "cmn_TW",
                "yue",
                "zh-158",
            ],
        ),
        (
            "zh-u-co-stroke",
            &["yue-Hant-CN", "zh-yue", "zh-TW-u-co-phonebk"],
        ),
        ("sr", &["sr-RS", "sr-Cyrl-ME", "sr-BA"]),
        (
            "sr-Latn",
            &["sh", "sr-ME", "cnr", "sr_RS@latin", "sr-Latn-BA"],
        ),
        ("bs-Cyrl", &["bs-Cyrl-BA", "LBS_ZCYRL"]),
        ("bs-u-co-search", &["bs-Cyrl-u-co-search"]),
        ("kk-Arab", &["kk-CN"]),
        ("az", &["az-Cyrl", "az_IR"]),
        ("fa-AF", &["prs", "fa-Arab-AF"]),
        ("fr-CA", &["fr-Latn-CA", "fr-124", "fr-CA-u-co-phonebk"]),
        ("de-AT-u-co-phonebk", &["de-Latn-AT-1996-u-co-phonebk"]),
        ("de-u-co-phonebk", &["de-CH-u-co-phonebk"]),
        ("sv", &["sv-FI", "sv-u-co-reformed", "sv-x-icu"]),
        ("ssy", &["aa-saaho"]),
        (
            "ducet",
            &["und-u-co-ducet", "en-US-u-co-ducet-ka-blanked", "KDUCET"],
        ),
    ];
    for (tailoring, specs) in cases {
        for spec in *specs {
            assert_eq!(order(spec), *tailoring, "{spec}");
        }
    }
}

#[test]
fn errors_name_the_bad_part_and_give_a_hint() {
    for (spec, what, hint) in [
        ("", "no language", "und"),
        ("english", "unknown language \"english\"", "uca_locales"),
        ("xx-US", "unknown language \"xx\"", "uca_locales"),
        ("qaa", "unknown language \"qaa\"", "uca_locales"),
        ("en-Abcd", "unknown script \"abcd\"", "Latn"),
        ("de-phonebook", "unknown variant \"phonebook\"", "-u-"),
        ("de-1996-1996", "repeated variant \"1996\"", "once"),
        ("en--US", "empty subtag", "hyphens"),
        ("en US", "malformed subtag \"en us\"", "hyphens"),
        ("é", "malformed subtag \"é\"", "hyphens"),
        (
            "en-US-ks-level2",
            "key \"ks\" must come after \"-u-\"",
            "\"en-us-u-ks-level2\"",
        ),
        (
            "de-co-phonebk",
            "key \"co\" must come after \"-u-\"",
            "\"de-u-co-phonebk\"",
        ),
        ("en-kb", "key \"kb\" must come after \"-u-\"", "\"en-u-kb\""),
        ("en-u", "no key after \"-u-\"", "-u-"),
        ("en-u-kn-u-kb", "repeated extension \"-u-\"", "one"),
        ("en-t-de", "unknown extension \"-t-\"", "-u-"),
        ("en-u-zz-top", "unknown key \"zz\"", "ka, kb"),
        ("en-u-shifted", "unknown key \"shifted\"", "ka, kb"),
        (
            "en@colStrenght=primary",
            "unknown key \"colstrenght\"",
            "ks",
        ),
        (
            "en-u-ks-level5",
            "unknown value \"level5\" for key \"ks\"",
            "level4 and identic",
        ),
        ("en-u-ks", "key \"ks\" needs a value", "level1"),
        ("en-u-kr", "key \"kr\" needs a value", "latn"),
        ("en@colNumeric", "key \"colnumeric\" needs a value", "=yes"),
        (
            "en-u-va-linux",
            "unknown value \"linux\" for key \"va\"",
            "posix",
        ),
        (
            "ja-u-co-private-kana",
            "unknown value \"private-kana\" for key \"co\"",
            "uca_locales",
        ),
        (
            "en-u-kr-latin",
            "unknown value \"latin\" for key \"kr\"",
            "latn",
        ),
        (
            "en-u-vt-0061",
            "unknown value \"0061\" for key \"vt\"",
            "0020",
        ),
        ("en-u-kn-kn", "repeated key \"kn\"", "once"),
        (
            "en-u-kn@colNumeric=no",
            "repeated key \"colnumeric\"",
            "once",
        ),
        ("en-u-kv-space-vt-0020", "repeated key \"vt\"", "once"),
        (
            "en-u-kr-latn-grek-latn",
            "repeated reorder code \"latn\"",
            "once",
        ),
        (
            "en-u-kr-hira-kana",
            "repeated reorder code \"kana\"",
            "hira",
        ),
        ("en-x-cldr49", "unknown data version \"cldr49\"", "cldr48"),
        ("en@x=cldr47", "unknown data version \"cldr47\"", "cldr48"),
        (
            "en_US.UTF-8-u-kn",
            "malformed codeset \"utf-8-u-kn\"",
            "leave out",
        ),
        (
            "de_DE@euro-u-kn",
            "malformed modifier \"euro-u-kn\"",
            "one word",
        ),
        ("C-u-kn", "code point order takes no settings", "und"),
        (
            "C.UTF-8@colNumeric=yes",
            "code point order takes no settings",
            "und",
        ),
        (
            "und-u-co-ducet-kv-space",
            "cannot be combined with key \"kv\"",
            "und-u-co-ducet",
        ),
        (
            "und-u-co-ducet-kr-grek",
            "cannot be combined with key \"kr\"",
            "und-u-co-ducet",
        ),
        (
            "pl-u-co-ducet",
            "the tailored language \"pl\"",
            "und-u-co-ducet",
        ),
        (
            "AQ_LROOT",
            "unknown value \"Q\" for short form letter \"A\"",
            "N, S and D",
        ),
        (
            "S9",
            "unknown value \"9\" for short form letter \"S\"",
            "4, I and D",
        ),
        ("LROOT_QX", "unknown short form letter \"Q\"", "A, C"),
        ("LROOT_S1_L3", "repeated short form letter \"S\"", "once"),
        ("AS_LXYZZY", "unknown language \"xyzzy\"", "uca_locales"),
    ] {
        let Err(error @ Error::Spec { .. }) = Spec::parse(spec) else {
            panic!("{spec} gives {:?}", Spec::parse(spec));
        };
        assert!(error.to_string().contains(what), "{error}");
        assert!(
            error.hint().unwrap().contains(hint),
            "{spec}: {:?}",
            error.hint()
        );
    }
}

#[test]
fn length_is_limited() {
    let longest = format!("{:1$}", "en", limits::SPEC_BYTES);
    assert_eq!(parse(&longest), parse("en"));
    assert!(matches!(
        Spec::parse(&format!("{longest} ")),
        Err(Error::Limit(_))
    ));
}

#[test]
fn every_tailoring_is_reached_by_its_tag() {
    assert_eq!(
        (Tailoring::root().tag().as_str(), Tailoring::root().rules),
        ("und", "")
    );
    let listed: Vec<Order> = locales().iter().map(|row| parse(&row.tag).order).collect();
    for (index, tailoring) in Tailoring::all().iter().enumerate() {
        assert_eq!(tailoring.index, index);
        assert_eq!(Tailoring::for_import(&tailoring.tag()), Some(tailoring));
        assert_eq!(
            listed.contains(&Order::Cldr(tailoring)),
            !tailoring.is_private()
        );
        if !tailoring.is_private() {
            assert_eq!(parse(&tailoring.tag()).order, Order::Cldr(tailoring));
        }
    }
    assert_eq!(Tailoring::for_import("de"), Some(Tailoring::root()));
    for tag in ["xx", "C", "pl-u-co-phonebk", "und-u-co-ducet"] {
        assert_eq!(Tailoring::for_import(tag), None, "{tag}");
    }
}

#[test]
fn listed_tags_and_short_forms_agree() {
    for row in locales() {
        let spec = parse(&row.tag);
        assert_eq!(spec.canonical_tag(), row.tag);
        assert_eq!(parse(&row.short_form), spec, "{}", row.short_form);
        assert_eq!(
            parse(&row.locale).order == spec.order,
            row.is_default,
            "{}",
            row.tag
        );
    }
}

/// One name of each unusual shape in glibc's list, and the whole list where it is installed.
#[test]
fn glibc_names_parse() {
    let samples = "aa_ER@saaho ber_DZ ca_ES.UTF-8@valencia eo gez_ER@abegede hy_AM.ARMSCII-8 \
                   ks_IN@devanagari nan_TW@latin quz_PE tg_TJ.KOI8-T tt_RU@iqtelif zh_CN.GB18030";
    let supported = std::fs::read_to_string("/usr/share/i18n/SUPPORTED").unwrap_or_default();
    let installed = supported.lines().filter_map(|line| line.split(' ').next());
    let names = samples.split_whitespace().chain(installed);
    let errors: Vec<Error> = names.filter_map(|name| Spec::parse(name).err()).collect();
    assert_eq!(errors, []);
}

#[test]
fn a_region_that_looks_like_a_key_stays_out_of_the_canonical_tag() {
    assert_eq!(
        Spec::parse("RKS_CU").unwrap().canonical_tag(),
        "und-u-kf-upper"
    );
}
