//! Everything in square brackets: settings, commands, logical positions and sets.

use std::ops::RangeInclusive;

use phf::phf_map;

use super::scanner::{self, Scanner};
use super::{Anchor, CharSet, Fault, Rule, Zone};
use crate::format::settings::{Alternate, CaseFirst, MaxVariable, Options, ReorderCode, Strength};
use crate::host::Grow;
use crate::limits;
use crate::spec::Tailoring;

static STRENGTHS: phf::Map<&str, Strength> = phf_map! {
    "1" => Strength::Primary,
    "2" => Strength::Secondary,
    "3" => Strength::Tertiary,
    "4" => Strength::Quaternary,
    "I" => Strength::Identical,
};
static ALTERNATES: phf::Map<&str, Alternate> = phf_map! {
    "non-ignorable" => Alternate::NonIgnorable,
    "shifted" => Alternate::Shifted,
    "blanked" => Alternate::Blanked,
    "shift-trimmed" => Alternate::ShiftTrimmed,
};
static CASE_FIRSTS: phf::Map<&str, CaseFirst> = phf_map! {
    "off" => CaseFirst::Off,
    "lower" => CaseFirst::Lower,
    "upper" => CaseFirst::Upper,
};
static MAX_VARIABLES: phf::Map<&str, MaxVariable> = phf_map! {
    "space" => MaxVariable::Space,
    "punct" => MaxVariable::Punct,
    "symbol" => MaxVariable::Symbol,
    "currency" => MaxVariable::Currency,
};
static SWITCH: phf::Map<&str, bool> = phf_map! { "on" => true, "off" => false };
static BACKWARDS: phf::Map<&str, bool> = phf_map! { "2" => true };
static ZONES: phf::Map<&str, Zone> = phf_map! {
    "tertiary ignorable" => Zone::TertiaryIgnorable,
    "secondary ignorable" => Zone::SecondaryIgnorable,
    "primary ignorable" => Zone::PrimaryIgnorable,
    "variable" => Zone::Variable,
    "regular" => Zone::Regular,
    "implicit" => Zone::Implicit,
    "trailing" => Zone::Trailing,
};

/// The opening bracket and the words after it, joined by single spaces.
fn words(input: &mut Scanner<'_>) -> String {
    input.next();
    let text = input.take_while(|c| c == '-' || c == '_' || !c.is_ascii_punctuation());
    text.split(scanner::is_space)
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

fn close(input: &mut Scanner<'_>) -> Result<(), Fault> {
    input.take_while(scanner::is_space);
    if input.eat("]") {
        Ok(())
    } else {
        Err(input.expected("\"]\"", "Close each bracket."))
    }
}

/// Words for a message, cut short if they run on.
fn excerpt(words: &str) -> String {
    let cut: String = words.chars().take(60).collect();
    if cut.len() < words.len() {
        cut + "..."
    } else {
        cut
    }
}

/// `[before n]`, if it comes next.
pub(super) fn before(input: &mut Scanner<'_>) -> Result<Option<Strength>, Fault> {
    let offset = input.offset;
    if !input.rest().strip_prefix('[').is_some_and(|rest| {
        rest.trim_start_matches(scanner::is_space)
            .starts_with("before")
    }) {
        return Ok(None);
    }
    let words = words(input);
    let strength = words
        .strip_prefix("before ")
        .and_then(|level| STRENGTHS.get(level).copied())
        .filter(|&strength| strength <= Strength::Tertiary);
    let unknown = || {
        Fault::at(
            offset,
            format!("unknown reset \"[{}]\"", excerpt(&words)),
            "Write [before 1], [before 2] or [before 3].",
        )
    };
    let strength = strength.ok_or_else(unknown)?;
    close(input)?;
    Ok(Some(strength))
}

/// A logical reset position.
pub(super) fn position(input: &mut Scanner<'_>) -> Result<Anchor, Fault> {
    let offset = input.offset;
    let words = words(input);
    let anchor = match words.split_once(' ') {
        None if words == "top" => Some(Anchor::Last(Zone::Regular)),
        Some(("variable", "top")) => Some(Anchor::Last(Zone::Variable)),
        Some(("first", zone)) => ZONES.get(zone).copied().map(Anchor::First),
        Some(("last", zone)) => ZONES.get(zone).copied().map(Anchor::Last),
        _ => None,
    };
    let hint = "A position is \"first\" or \"last\", then tertiary ignorable, secondary ignorable, primary ignorable, \
                variable, regular, implicit or trailing.";
    let anchor = anchor.ok_or_else(|| {
        Fault::at(
            offset,
            format!("unknown reset position \"[{}]\"", excerpt(&words)),
            hint,
        )
    })?;
    close(input)?;
    Ok(anchor)
}

/// A setting or a command; `None` for one without effect.
pub(super) fn command(input: &mut Scanner<'_>) -> Result<Option<Rule>, Fault> {
    let offset = input.offset;
    let words = words(input);
    let rule = match words.split_once(' ').unwrap_or((&words, "")) {
        ("optimize", "") => {
            skip_set(input)?;
            None
        }
        ("suppressContractions", "") => Some(Rule::Suppress(set(input, 1)?)),
        ("hiraganaQ", "on" | "off") => None,
        ("import", tag) => {
            let hint =
                "Give a BCP 47 tag with at most a collation type, as in [import de-u-co-phonebk].";
            let unknown = || {
                Fault::at(
                    offset,
                    format!("cannot import unknown collation \"{}\"", excerpt(tag)),
                    hint,
                )
            };
            Some(Rule::Import(
                Tailoring::for_import(tag).ok_or_else(unknown)?,
            ))
        }
        ("reorder", codes) => Some(Rule::Set(Options {
            reorder: Some(reorder_codes(codes, offset)?),
            ..Options::default()
        })),
        (name, value) => {
            let hint = "The settings are [strength 1|2|3|4|I], [alternate non-ignorable|shifted|blanked|shift-trimmed], \
                        [backwards 2], [caseFirst off|lower|upper], [maxVariable space|punct|symbol|currency], \
                        [reorder ...], and on or off for caseLevel, normalization and numericOrdering.";
            let unknown = || {
                Fault::at(
                    offset,
                    format!("unknown setting \"[{}]\"", excerpt(&words)),
                    hint,
                )
            };
            Some(Rule::Set(setting(name, value).ok_or_else(unknown)?))
        }
    };
    close(input)?;
    Ok(rule)
}

fn setting(name: &str, value: &str) -> Option<Options> {
    let mut options = Options::default();
    match name {
        "strength" => options.strength = Some(*STRENGTHS.get(value)?),
        "alternate" => options.alternate = Some(*ALTERNATES.get(value)?),
        "caseFirst" => options.case_first = Some(*CASE_FIRSTS.get(value)?),
        "maxVariable" => options.max_variable = Some(*MAX_VARIABLES.get(value)?),
        "caseLevel" => options.case_level = Some(*SWITCH.get(value)?),
        "normalization" => options.normalization = Some(*SWITCH.get(value)?),
        "numericOrdering" => options.numeric = Some(*SWITCH.get(value)?),
        "backwards" => options.backwards = Some(*BACKWARDS.get(value)?),
        _ => return None,
    }
    Some(options)
}

/// Options that rules have set, as rules that set them again.
pub(crate) fn spell_options(options: &Options) -> String {
    fn spell<T: PartialEq>(
        name: &str,
        names: &phf::Map<&str, T>,
        value: Option<T>,
    ) -> Option<String> {
        names
            .entries()
            .find(|&(_, known)| Some(known) == value.as_ref())
            .map(|(value, _)| format!("[{name} {value}]"))
    }
    let codes = |codes: &Vec<ReorderCode>| {
        codes
            .iter()
            .map(|code| code.name())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let settings = [
        spell("strength", &STRENGTHS, options.strength),
        spell("alternate", &ALTERNATES, options.alternate),
        spell("caseFirst", &CASE_FIRSTS, options.case_first),
        spell("maxVariable", &MAX_VARIABLES, options.max_variable),
        spell("caseLevel", &SWITCH, options.case_level),
        spell("normalization", &SWITCH, options.normalization),
        spell("numericOrdering", &SWITCH, options.numeric),
        spell("backwards", &BACKWARDS, options.backwards),
        options
            .reorder
            .as_ref()
            .map(|list| format!("[reorder {}]", codes(list))),
    ];
    settings.into_iter().flatten().collect()
}

fn reorder_codes(names: &str, offset: usize) -> Result<Vec<ReorderCode>, Fault> {
    let mut codes: Vec<ReorderCode> = Vec::new();
    for name in names.split(' ').filter(|name| !name.is_empty()) {
        let hint = "Use space, punct, symbol, currency, digit, others, or a script code such as Cyrl, each at most once.";
        let fault = |what: &str| {
            Fault::at(
                offset,
                format!("{what} reorder code \"{}\"", excerpt(name)),
                hint,
            )
        };
        let code = ReorderCode::parse(name).ok_or_else(|| fault("unknown"))?;
        if codes.iter().any(|earlier| earlier.overlaps(code)) {
            return Err(fault("repeated"));
        }
        codes.push(code);
    }
    Ok(codes)
}

const SET_HINT: &str = "Write a set as characters and ranges in brackets, as in [a-f x]. Properties and set operators are not supported.";

fn check_depth(depth: usize) -> Result<(), Fault> {
    if depth > limits::NESTING {
        return Err(Fault::Limit(format!(
            "sets in collation rules are nested deeper than the limit of {}",
            limits::NESTING
        )));
    }
    Ok(())
}

/// Moves past a set whose content does not matter.
fn skip_set(input: &mut Scanner<'_>) -> Result<(), Fault> {
    if !input.eat("[") {
        return Err(input.expected("a set", SET_HINT));
    }
    let mut depth = 1;
    while depth > 0 {
        check_depth(depth)?;
        match input.next() {
            Some('[') => depth += 1,
            Some(']') => depth -= 1,
            Some('\\') => _ = input.next(),
            Some(_) => {}
            None => return Err(input.expected("\"]\"", SET_HINT)),
        }
    }
    Ok(())
}

/// A set of characters, ranges and nested sets, perhaps negated. Properties would tie an order to
/// Unicode data that moves, so they are refused.
fn set(input: &mut Scanner<'_>, depth: usize) -> Result<CharSet, Fault> {
    check_depth(depth)?;
    if input.rest().starts_with("[:") || !input.eat("[") {
        return Err(input.expected("a set of characters", SET_HINT));
    }
    let negated = input.eat("^");
    let mut ranges = Vec::new();
    loop {
        input.take_while(scanner::is_space);
        if input.eat("]") {
            return Ok(normalized(ranges, negated));
        }
        if input.peek() == Some('[') {
            set(input, depth + 1)?
                .0
                .into_iter()
                .for_each(|range| ranges.push_checked(range));
            continue;
        }
        let offset = input.offset;
        let first = member(input)?;
        input.take_while(scanner::is_space);
        let last = if input.eat("-") {
            member(input)?
        } else {
            first
        };
        if last < first {
            return Err(Fault::at(
                offset,
                "range does not end in a later character",
                SET_HINT,
            ));
        }
        ranges.push_checked(first..=last);
    }
}

fn member(input: &mut Scanner<'_>) -> Result<u32, Fault> {
    input.take_while(scanner::is_space);
    let is_property = ["\\p", "\\P", "\\N"]
        .iter()
        .any(|start| input.rest().starts_with(start));
    match input.peek() {
        Some('\\') if !is_property => input.escape().map(u32::from),
        Some(c) if !"[]{}&-^\\".contains(c) => {
            input.next();
            Ok(c.into())
        }
        _ => Err(input.expected("a character", SET_HINT)),
    }
}

fn normalized(mut ranges: Vec<RangeInclusive<u32>>, negated: bool) -> CharSet {
    ranges.sort_unstable_by_key(|range| *range.start());
    ranges.dedup_by(|later, kept| {
        let touches = *later.start() <= kept.end() + 1;
        if touches {
            *kept = *kept.start()..=*kept.end().max(later.end());
        }
        touches
    });
    if !negated {
        return CharSet(ranges);
    }
    let starts = [0]
        .into_iter()
        .chain(ranges.iter().map(|range| range.end() + 1));
    let ends = ranges
        .iter()
        .map(|range| *range.start())
        .chain([u32::from(char::MAX) + 1]);
    CharSet(
        starts
            .zip(ends)
            .filter(|(start, end)| start < end)
            .map(|(start, end)| start..=end - 1)
            .collect(),
    )
}
