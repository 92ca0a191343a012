//! libc names and ICU locale IDs: `tag[.codeset][@modifier]` and `tag@key=value;key=value`.
//!
//! A plain BCP 47 tag is the case with neither suffix. All input is in lower case, with hyphens.

use super::{
    Problem, bcp47,
    keys::{Request, is_collation_key},
    tables::{SCRIPT_NAMES, SCRIPTS},
};

/// Whether this is one of libc's or PostgreSQL's names for code point order.
pub(super) fn is_code_point_order(spec: &str) -> bool {
    match spec.split_once('.') {
        Some((name, codeset)) => matches!(name, "c" | "posix") && is_codeset(codeset),
        None => matches!(
            spec,
            "c" | "posix" | "ucs-basic" | "pg-c-utf8" | "pg-unicode-fast"
        ),
    }
}

pub(super) fn parse(spec: &str) -> Result<Request, Problem> {
    let (name, suffix) = split(spec, '@');
    let (tag, codeset) = split(name, '.');
    let has_keywords = suffix.is_some_and(|suffix| suffix.contains('='));
    let mut request = match tag.trim_ascii_end() {
        "" if has_keywords => Request::default(),
        "" => {
            return Err(Problem::new(
                "no language",
                "Write \"und\" for the root order.",
            ));
        }
        // The SQL standard's name for the root order.
        "unicode" => Request::default(),
        tag if matches!(tag.split('-').next(), Some("c" | "posix")) => {
            return Err(Problem::new(
                "code point order takes no settings",
                "Write \"C\" alone, or start with \"und\" for the root order.",
            ));
        }
        tag => bcp47::parse(tag)?,
    };
    if let Some(codeset) = codeset.filter(|codeset| !is_codeset(codeset)) {
        return Err(Problem::new(
            format!("malformed codeset \"{codeset}\""),
            "To add settings, leave out the codeset, as in \"en-US-u-kn\".",
        ));
    }
    match suffix {
        Some(keywords) if has_keywords => read_keywords(keywords, &mut request)?,
        Some(modifier) => read_modifier(modifier, &mut request)?,
        None => {}
    }
    Ok(request)
}

fn split(text: &str, separator: char) -> (&str, Option<&str>) {
    text.split_once(separator)
        .map_or((text, None), |(before, after)| (before, Some(after)))
}

/// Any codeset will do, since order is computed over UTF-8, but not one that hides settings.
/// A single letter may only end it, as in `KOI8-U`.
fn is_codeset(codeset: &str) -> bool {
    let is_part = |part: &str| is_word(part) && !is_collation_key(part);
    let has_extension = codeset.contains("-u-") || codeset.contains("-x-");
    codeset == "euc-kr" || (codeset.split('-').all(is_part) && !has_extension)
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_alphanumeric())
}

fn read_keywords(keywords: &str, request: &mut Request) -> Result<(), Problem> {
    for keyword in keywords.split_terminator(';') {
        let (key, value) = split(keyword, '=');
        match value.map(str::trim_ascii) {
            None | Some("") => return Err(keyword_without_value(key)),
            // ICU keeps the private-use subtags of a tag under this key.
            Some(value) if key == "x" => _ = bcp47::parse(&format!("x-{value}"))?,
            Some(value) => request.set(key.trim_ascii(), value)?,
        }
    }
    Ok(())
}

fn read_modifier(modifier: &str, request: &mut Request) -> Result<(), Problem> {
    if is_collation_key(modifier) {
        return Err(keyword_without_value(modifier));
    }
    if !is_word(modifier) {
        return Err(Problem::new(
            format!("malformed modifier \"{modifier}\""),
            "After \"@\" comes one word, as in \"sr_RS@latin\", or keywords, as in \
             \"de@collation=phonebook\".",
        ));
    }
    match SCRIPT_NAMES
        .get(modifier)
        .or(SCRIPTS.get(modifier).map(|_| modifier))
    {
        Some(script) => request.locale.set_script(script),
        None => Ok(()),
    }
}

fn keyword_without_value(key: &str) -> Problem {
    Problem::new(
        format!("key \"{key}\" needs a value"),
        "Keywords are written as in \"en@colNumeric=yes;colStrength=secondary\".",
    )
}
