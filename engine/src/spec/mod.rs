//! Specs: the strings that name an order.
//!
//! Each spelling is read into a [`Request`], a locale and some keys, which locale
//! fallback then turns into a [`Spec`].

mod bcp47;
mod catalog;
mod doubt;
mod fallback;
mod foreign;
mod index;
mod keys;
mod legacy;
mod locale;
mod short_form;
mod tables;

pub use catalog::{LocaleInfo, locales};
pub use doubt::{DOUBTFUL_REGIONS, Doubt};
pub use foreign::name_key;

use crate::error::Error;
use crate::format::settings::Options;
use crate::limits;
use keys::Request;
use locale::Locale;

/// A parsed spec.
///
/// ```
/// use uca::{Order, Spec, Strength};
///
/// let spec = Spec::parse("de_AT@collation=phonebook;colStrength=secondary")?;
/// assert_eq!(spec.canonical_tag(), "de-AT-u-co-phonebk-ks-level2");
/// assert_eq!(spec.options.strength, Some(Strength::Secondary));
/// assert!(matches!(spec.order, Order::Cldr(tailoring) if tailoring.kind == "phonebk"));
/// # Ok::<(), uca::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Spec {
    /// The table that the spec resolves to.
    pub order: Order,
    /// The settings that the spec itself asks for.
    pub options: Options,
    locale: Locale,
    requested_kind: Option<&'static str>,
}

/// The table of weights that a collator starts from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// No weights: code points are compared.
    CodePoint,
    /// The untailored table of UTS #10.
    Ducet,
    /// CLDR's root order, under these rules.
    Cldr(&'static Tailoring),
}

/// One of CLDR's rule sets. Root is the first, with empty rules.
#[derive(Eq)]
pub struct Tailoring {
    /// The locale whose data holds it, such as `und`, `de` or `sr-Latn`.
    pub locale: &'static str,
    /// Its BCP 47 type, such as `standard` or `phonebk`.
    pub kind: &'static str,
    /// Its rules.
    pub rules: &'static str,
    /// Its place in [`Tailoring::all`].
    pub index: usize,
}

impl PartialEq for Tailoring {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl std::fmt::Debug for Tailoring {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Tailoring({})", self.tag())
    }
}

impl Tailoring {
    /// Every rule set, the private ones too.
    pub fn all() -> &'static [Tailoring] {
        &tables::TAILORINGS
    }

    /// The root order.
    pub fn root() -> &'static Tailoring {
        &tables::TAILORINGS[0]
    }

    /// The BCP 47 tag that names it.
    pub fn tag(&self) -> String {
        let kind = Some(self.kind).filter(|kind| *kind != "standard");
        keys::tag(&Locale::from_data(self.locale), kind, &Options::default())
    }

    /// Whether it is only a part for other rule sets to import.
    pub fn is_private(&self) -> bool {
        self.kind.starts_with("private-")
    }

    /// What `[import tag]` means. The type is `standard` unless the tag names one, and it must
    /// exist in the locale or one of its ancestors.
    pub fn for_import(tag: &str) -> Option<&'static Tailoring> {
        if tag.len() > limits::SPEC_BYTES {
            return None;
        }
        let tag = normalize(tag);
        let (tag, private) = match tag.find("-u-co-private-") {
            Some(at) => (&tag[..at], Some(&tag[at + "-u-co-".len()..])),
            None => (tag.as_str(), None),
        };
        let request = bcp47::parse(tag).ok()?;
        let kind = private.or(request.kind).unwrap_or("standard");
        fallback::Path::of(&request.locale).find(kind)
    }
}

impl Spec {
    /// Reads a spec in any of its spellings.
    pub fn parse(spec: &str) -> Result<Spec, Error> {
        if spec.len() > limits::SPEC_BYTES {
            return Err(Error::Limit(format!(
                "collation spec is too long ({} bytes, at most {})",
                spec.len(),
                limits::SPEC_BYTES
            )));
        }
        let spec = spec.trim_ascii();
        Self::read(spec).map_err(|Problem { what, hint }| Error::Spec {
            message: format!("invalid collation spec \"{spec}\": {what}"),
            hint,
        })
    }

    fn read(spec: &str) -> Result<Spec, Problem> {
        let short_form_problem = match short_form::parse(spec) {
            Ok(request) => return Self::resolve(request),
            Err(problem) => problem,
        };
        let normalized = normalize(spec);
        if legacy::is_code_point_order(&normalized) {
            return Ok(Spec {
                order: Order::CodePoint,
                options: Options::default(),
                locale: Locale::default(),
                requested_kind: None,
            });
        }
        let request = legacy::parse(&normalized).or_else(|problem| {
            (foreign::databases::problem(spec).map(Err))
                .or_else(|| foreign::sorts::parse(spec))
                .or_else(|| foreign::windows::parse(spec))
                .unwrap_or(Err(short_form_problem.unwrap_or(problem)))
        });
        Self::resolve(request?)
    }

    fn resolve(request: Request) -> Result<Spec, Problem> {
        let path = fallback::Path::of(&request.locale);
        let order = if request.kind == Some("ducet") {
            check_ducet(&request.options, path.resolve(None))?;
            Order::Ducet
        } else {
            Order::Cldr(path.resolve(request.kind))
        };
        Ok(Spec {
            order,
            options: request.options,
            locale: request.locale,
            requested_kind: request.kind,
        })
    }

    /// The spec in canonical BCP 47, or `C` for code point order.
    pub fn canonical_tag(&self) -> String {
        self.tag(&self.options)
    }

    /// The canonical tag without its settings: language, script, region, variants and `co`.
    pub fn locale_tag(&self) -> String {
        self.tag(&Options::default())
    }

    fn tag(&self, options: &Options) -> String {
        match self.order {
            Order::CodePoint => "C".to_owned(),
            _ => keys::tag(&self.locale, self.requested_kind, options),
        }
    }
}

/// The DUCET is a fixed table: it has no groups to move and takes no tailoring.
fn check_ducet(options: &Options, default: &Tailoring) -> Result<(), Problem> {
    let conflict = if options.max_variable.is_some() {
        "key \"kv\"".to_owned()
    } else if options.reorder.is_some() {
        "key \"kr\"".to_owned()
    } else if !default.rules.is_empty() {
        format!("the tailored language \"{}\"", default.locale)
    } else {
        return Ok(());
    };
    Err(Problem::new(
        format!("collation type \"ducet\" cannot be combined with {conflict}"),
        "The DUCET is used as published. Write \"und-u-co-ducet\", or leave out \"co-ducet\".",
    ))
}

fn normalize(spec: &str) -> String {
    spec.to_ascii_lowercase().replace('_', "-")
}

/// What is wrong with a part of a spec.
#[derive(Debug)]
struct Problem {
    what: String,
    hint: String,
}

impl Problem {
    fn new(what: impl Into<String>, hint: impl Into<String>) -> Self {
        Self {
            what: what.into(),
            hint: hint.into(),
        }
    }
}
