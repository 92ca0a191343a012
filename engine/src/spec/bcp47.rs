//! BCP 47 tags, such as `de-AT-u-co-phonebk-kn-x-icu`.

use super::{
    Problem,
    keys::{Request, is_collation_key},
    locale::{Locale, is_region, is_script},
    tables::{LANGUAGES, REGIONS},
};
use crate::table::data::CLDR_VERSION;

/// Reads a tag that is in lower case and joined by hyphens.
pub(super) fn parse(tag: &str) -> Result<Request, Problem> {
    let mut subtags: Vec<&str> = tag.split('-').collect();
    subtags.iter().try_for_each(|subtag| check_syntax(subtag))?;
    replace_legacy_prefix(&mut subtags);

    let (subtags, private_use) = split_before(&subtags, |subtag| subtag == "x");
    check_private_use(private_use)?;
    let mut request = Request::default();
    if subtags.is_empty() {
        return Ok(request);
    }
    let (rest, extensions) = split_before(&subtags[1..], |subtag| subtag.len() == 1);
    request.locale = locale(subtags[0], rest)?;
    if !extensions.is_empty() {
        read_extension(extensions, &mut request)?;
    }
    Ok(request)
}

fn split_before<'a, 's>(
    subtags: &'a [&'s str],
    is_boundary: impl Fn(&str) -> bool,
) -> (&'a [&'s str], &'a [&'s str]) {
    let boundary = subtags.iter().position(|subtag| is_boundary(subtag));
    subtags.split_at(boundary.unwrap_or(subtags.len()))
}

fn take_if<'s>(subtags: &mut &[&'s str], wanted: fn(&str) -> bool) -> Option<&'s str> {
    subtags.first().filter(|first| wanted(first))?;
    subtags.split_off_first().copied()
}

fn check_syntax(subtag: &str) -> Result<(), Problem> {
    let what = if subtag.is_empty() {
        "empty subtag".to_owned()
    } else if !subtag.bytes().all(|b| b.is_ascii_alphanumeric()) {
        format!("malformed subtag \"{subtag}\"")
    } else {
        return Ok(());
    };
    let hint = "A tag is letters and digits joined by single hyphens, as in \"en-US-u-kn\".";
    Err(Problem::new(what, hint))
}

/// Replaces an alias of several subtags, such as `no-bok` or `zh-min-nan`.
fn replace_legacy_prefix(subtags: &mut Vec<&str>) {
    for length in (2..=subtags.len().min(3)).rev() {
        if subtags[0] != "und"
            && let Some(replacement) = LANGUAGES.value(&subtags[..length].join("-"))
        {
            subtags.splice(..length, replacement.split('-'));
            return;
        }
    }
}

fn locale(language: &str, rest: &[&str]) -> Result<Locale, Problem> {
    let mut locale = Locale::default();
    let mut variants = rest;
    if let Some(script) = take_if(&mut variants, is_script) {
        locale.set_script(script)?;
    }
    let region = take_if(&mut variants, is_region);
    locale.region = region.map(str::to_owned);
    locale.set_language(language)?;

    // In "de-CO" the key is a real region, but not in "de-co-phonebk" or "en-kb".
    let key = rest.iter().position(|subtag| is_collation_key(subtag));
    let forgotten_u = || {
        let (before, keys) = rest.split_at(key?);
        let mended = [&[language], before, &["u"], keys].concat().join("-");
        Some(Problem::new(
            format!("key \"{}\" must come after \"-u-\"", keys[0]),
            format!("Write \"{mended}\"."),
        ))
    };
    if region.is_some_and(is_key_and_no_region)
        && let Some(problem) = forgotten_u()
    {
        return Err(problem);
    }
    for (index, variant) in variants.iter().enumerate() {
        if variants[..index].contains(variant) {
            let what = format!("repeated variant \"{variant}\"");
            return Err(Problem::new(what, "Give each variant once."));
        }
        locale
            .add_variant(variant)
            .map_err(|problem| forgotten_u().unwrap_or(problem))?;
    }
    Ok(locale)
}

/// Whether a subtag in a region's place can only be meant as a key.
pub(super) fn is_key_and_no_region(subtag: &str) -> bool {
    is_collation_key(subtag) && REGIONS.get(subtag).is_none()
}

/// Reads the subtags from the first singleton on. Only one `-u-` extension is allowed.
fn read_extension(subtags: &[&str], request: &mut Request) -> Result<(), Problem> {
    let hint = "Put all settings after one \"-u-\", as in \"en-u-kn-ks-level2\".";
    let singletons = subtags.iter().filter(|subtag| subtag.len() == 1);
    for (index, singleton) in singletons.enumerate() {
        if *singleton != "u" {
            return Err(Problem::new(
                format!("unknown extension \"-{singleton}-\""),
                hint,
            ));
        } else if index > 0 {
            return Err(Problem::new("repeated extension \"-u-\"", hint));
        }
    }
    let mut rest = &subtags[1..];
    if rest.is_empty() {
        return Err(Problem::new("no key after \"-u-\"", hint));
    }
    while let Some((key, after)) = rest.split_first() {
        let (value, next) = split_before(after, |subtag| subtag.len() == 2);
        request.set(key, &value.join("-"))?;
        rest = next;
    }
    Ok(())
}

/// Checks the subtags from `x` on. All are ignored but the data version.
fn check_private_use(subtags: &[&str]) -> Result<(), Problem> {
    if subtags.len() == 1 {
        return Err(Problem::new(
            "no subtag after \"-x-\"",
            "Leave out the \"-x\".",
        ));
    }
    for subtag in subtags {
        if let Some(version) = subtag.strip_prefix("cldr")
            && version.starts_with(|c: char| c.is_ascii_digit())
            && version != CLDR_VERSION
        {
            return Err(Problem::new(
                format!("unknown data version \"{subtag}\""),
                format!("This release has CLDR {CLDR_VERSION} only: \"-x-cldr{CLDR_VERSION}\"."),
            ));
        }
    }
    Ok(())
}
