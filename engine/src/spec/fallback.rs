//! From a locale and a type to a rule set.
//!
//! What a spec resolves to is part of the frozen order: nothing here may change a result.

use super::{
    Tailoring,
    locale::{Locale, POSIX},
    tables::{DEFAULT_TYPES, LIKELY_SCRIPTS, PARENTS},
};

/// A locale and its ancestors, ending in root.
pub(super) struct Path(Vec<String>);

impl Path {
    pub(super) fn of(locale: &Locale) -> Self {
        let mut path = vec![starting_point(locale)];
        while let Some(parent) = path.last().and_then(|id| parent(id)) {
            path.push(parent.to_owned());
        }
        Self(path)
    }

    /// The rule sets on the path, nearest first.
    pub(super) fn tailorings(&self) -> impl Iterator<Item = &'static Tailoring> {
        self.0.iter().flat_map(|id| {
            let all = Tailoring::all().iter();
            all.filter(move |tailoring| tailoring.locale.eq_ignore_ascii_case(id))
        })
    }

    /// The nearest rule set of exactly this type.
    pub(super) fn find(&self, kind: &str) -> Option<&'static Tailoring> {
        self.tailorings().find(|tailoring| tailoring.kind == kind)
    }

    /// The rule set for this type, or else the locale's default.
    pub(super) fn resolve(&self, kind: Option<&str>) -> &'static Tailoring {
        let default = self.0.iter().find_map(|id| DEFAULT_TYPES.value(id));
        let mut candidates = [kind, default].into_iter().flatten();
        candidates
            .find_map(|kind| self.find(kind))
            .unwrap_or(Tailoring::root())
    }
}

/// The locale as CLDR names its files: with its script, given or likely, unless that is the usual
/// one, in that region too. So `zh-TW` is `zh-Hant-TW`, and `fr-Latn-CA` is `fr-CA`.
fn starting_point(locale: &Locale) -> String {
    let language = locale.language.as_str();
    let region = locale.region.as_deref();
    let usual = LIKELY_SCRIPTS.get(language);
    let regional = region.and_then(|region| LIKELY_SCRIPTS.get(&format!("{language}-{region}")));
    let likely = regional.or(usual);
    let script = locale.script.as_deref().or(likely);
    let script = script.filter(|_| script != usual || likely != usual);
    let subtags = [
        Some(language),
        script,
        region,
        locale.posix.then_some(POSIX),
    ];
    subtags.into_iter().flatten().collect::<Vec<_>>().join("-")
}

fn parent(id: &str) -> Option<&str> {
    let truncated = id.rsplit_once('-').map(|(rest, _)| rest);
    PARENTS
        .get(id)
        .or(truncated)
        .or((id != "und").then_some("und"))
}
