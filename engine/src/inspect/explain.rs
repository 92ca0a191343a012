//! Why one string sorts before another, in plain words.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::Source;
use crate::collator::Collator;
use crate::format::settings::Strength;
use crate::format::weights::{self, LowerLevel, Weights};
use crate::reference::{Reference, Stage};
use crate::table::matcher::Extent;
use crate::text::normalize::{self, Char};
use crate::text::{properties, utf8};

/// How many ignored characters are named.
const LISTED: usize = 5;

/// One of the two strings, taken apart.
struct Side<'a> {
    source: Source<'a>,
    chars: Vec<Char>,
    weighted: Vec<(Weights, Extent)>,
}

impl Collator {
    /// Says which of `a` and `b` sorts first, at which level, because of which characters, and what
    /// was ignored on the way.
    pub fn explain(&self, a: &str, b: &str) -> String {
        let order = self.compare(a, b);
        let verdict = match order {
            Ordering::Less => format!("{} sorts before {}", quote(a), quote(b)),
            Ordering::Greater => format!("{} sorts after {}", quote(a), quote(b)),
            Ordering::Equal if a == b => return "The two strings are the same.".to_owned(),
            Ordering::Equal => format!("{} and {} are equal", quote(a), quote(b)),
        };
        let Some(cache) = self.cache() else {
            return format!(
                "{verdict} because {}. This collation compares code points and nothing else.",
                code_point_reason(a, b, order)
            );
        };
        let reference = &cache.reference;
        let sides = [a, b].map(|text| {
            let chars = reference.decompose(text.as_bytes());
            Side {
                source: Source::new(text),
                weighted: reference.weighted(&chars),
                chars,
            }
        });
        let Some((stage, culprits)) = reference
            .weighted_stages()
            .find_map(|stage| Some((stage, first_difference(reference, &sides, stage)?)))
        else {
            let reason = match order {
                Ordering::Equal => format!(": {}", equality_reason(reference, &sides)),
                _ => format!(
                    " because {}. Nothing else tells them apart, so code points decide (the identical level)",
                    identical_reason(&sides, order)
                ),
            };
            return format!(
                "{verdict}{reason}.{}",
                ignored(&sides, Stage::Identical, [None; 2])
            );
        };
        let [x, y] = [0, 1].map(|i| culprits[i].map(|index| sides[i].describe(reference, index)));
        let reason = match stage {
            Stage::Lower(LowerLevel::Quaternary) => {
                contrast(x, y, order, "has nothing more to count")
            }
            _ => contrast(x, y, order, "has already ended"),
        };
        format!(
            "{verdict} because {reason}. {}{}",
            stage_sentence(reference, stage),
            ignored(&sides, stage, culprits)
        )
    }
}

impl Side<'_> {
    /// The characters of the element at `index`, and where they are.
    fn describe(&self, reference: &Reference, index: usize) -> String {
        let (position, characters) = self.source.locate(&self.chars, self.weighted[index].1);
        let is_number = reference.settings().numeric
            && characters
                .chars()
                .all(|c| properties::digit_value(c).is_some());
        let what = if is_number {
            format!("the number {characters}")
        } else {
            name(characters)
        };
        format!("{what} (character {position})")
    }
}

/// The indexes of the elements where the sides first differ at `stage`; none for a side that ended.
fn first_difference(
    reference: &Reference,
    sides: &[Side<'_>; 2],
    stage: Stage,
) -> Option<[Option<usize>; 2]> {
    let levels = sides
        .each_ref()
        .map(|side| reference.level(&side.weighted, stage));
    let at = levels[0]
        .iter()
        .zip(&levels[1])
        .take_while(|(x, y)| x.0 == y.0)
        .count();
    let mut found = levels
        .each_ref()
        .map(|level| level.get(at).map(|&(_, index)| index));
    if found == [None; 2] {
        return None;
    }
    // Against a side that has ended, high weights count only for what follows them.
    if stage == Stage::Lower(LowerLevel::Quaternary) && found.contains(&None) {
        let not_high = |level: &Vec<(u64, usize)>| {
            level[at..]
                .iter()
                .find(|(weight, _)| *weight != weights::HIGH)
                .map(|&(_, index)| index)
        };
        found = [0, 1].map(|i| not_high(&levels[i]).or(found[i]));
    }
    // An accent that one side lacks meets that side's next letter. Name the letter it would be on.
    if matches!(stage, Stage::Lower(level) if level != LowerLevel::Quaternary)
        && !reference.settings().backwards
    {
        let is_accent = [0, 1]
            .map(|i| found[i].is_some_and(|index| sides[i].weighted[index].0.primary.is_none()));
        for i in (0..2).filter(|&i| !is_accent[i] && is_accent[1 - i] && at > 0) {
            found[i] = Some(levels[i][at - 1].1);
        }
    }
    Some(found)
}

fn contrast(x: Option<String>, y: Option<String>, order: Ordering, ended: &str) -> String {
    match (x, y) {
        (Some(x), Some(y)) => format!(
            "{x} comes {} {y}",
            if order.is_lt() { "before" } else { "after" }
        ),
        (Some(x), None) => format!("it goes on with {x} where the other {ended}"),
        (None, y) => format!(
            "it {ended} where the other goes on with {}",
            y.unwrap_or_default()
        ),
    }
}

fn stage_sentence(reference: &Reference, stage: Stage) -> &'static str {
    match stage {
        Stage::Primary => {
            "That is the first difference in the letters themselves (level 1), which outweighs accents and case."
        }
        Stage::Lower(LowerLevel::Secondary) if reference.settings().backwards => {
            "The letters are the same, so accents decide (level 2), compared from the end."
        }
        Stage::Lower(LowerLevel::Secondary) => {
            "The letters are the same, so accents decide (level 2)."
        }
        Stage::Lower(LowerLevel::Case) => {
            "The letters are the same, so case decides (the case level)."
        }
        Stage::Lower(LowerLevel::Tertiary) => {
            "The letters and accents are the same, so case and variant forms decide (level 3)."
        }
        Stage::Lower(LowerLevel::Quaternary) | Stage::Identical => {
            "The letters, accents and case are the same, so what was set aside until last decides (level 4)."
        }
    }
}

fn equality_reason(reference: &Reference, [a, b]: &[Side<'_>; 2]) -> &'static str {
    if a.chars
        .iter()
        .map(|c| c.value)
        .eq(b.chars.iter().map(|c| c.value))
    {
        return "they are two ways of encoding the same characters";
    }
    match (
        reference.settings().strength,
        reference.settings().case_level,
    ) {
        (Strength::Primary, false) => {
            "this collation compares only the letters themselves (level 1), and ignores accents and case"
        }
        (Strength::Primary, true) => {
            "this collation compares only letters and case (level 1 and the case level), and ignores accents"
        }
        (Strength::Secondary, false) => {
            "this collation compares only letters and accents (levels 1 and 2), and ignores case"
        }
        (Strength::Secondary, true) => {
            "this collation compares only letters, accents and case (levels 1, 2 and the case level)"
        }
        (Strength::Tertiary, _) => {
            "their letters, accents and case are the same (levels 1 to 3), and this collation looks no further"
        }
        _ => "they differ at none of the four levels",
    }
}

fn identical_reason([a, b]: &[Side<'_>; 2], order: Ordering) -> String {
    let at = a
        .chars
        .iter()
        .zip(&b.chars)
        .take_while(|(x, y)| x.value == y.value)
        .count();
    let [x, y] = [a, b].map(|side| {
        let c = side.chars.get(at)?;
        let (position, _) = side.source.locate(
            &side.chars,
            Extent {
                context: at,
                first: at,
                last: at,
            },
        );
        Some(code_point(c.value, position))
    });
    contrast(x, y, order, "has already ended")
}

fn code_point_reason(a: &str, b: &str, order: Ordering) -> String {
    let at = a.floor_char_boundary(utf8::common_prefix(a.as_bytes(), b.as_bytes()));
    let position = a[..at].chars().count() + 1;
    let [x, y] = [a, b].map(|text| text[at..].chars().next().map(|c| code_point(c, position)));
    contrast(x, y, order, "has already ended")
}

/// A sentence on the characters before the `culprits` that had no weight up to `stage`.
fn ignored(sides: &[Side<'_>; 2], stage: Stage, culprits: [Option<usize>; 2]) -> String {
    let counts = |weights: &Weights| match stage {
        Stage::Lower(LowerLevel::Quaternary) | Stage::Identical => !weights.is_ignorable(),
        // An accent is not ignored, only left for its own level.
        _ => !weights.shifted && !weights.is_ignorable(),
    };
    let (mut names, mut seen, mut any_shifted) = (Vec::new(), BTreeSet::new(), false);
    for (side, culprit) in sides.iter().zip(culprits) {
        let passed = &side.weighted[..culprit.unwrap_or(side.weighted.len())];
        for elements in
            passed.chunk_by(|x, y| side.chars[x.1.first].offset == side.chars[y.1.first].offset)
        {
            if names.len() <= LISTED && !elements.iter().any(|(weights, _)| counts(weights)) {
                let (_, characters) = side.source.locate(&side.chars, elements[0].1);
                if seen.insert(characters) {
                    names.push(name(characters));
                    any_shifted |= elements[0].0.shifted;
                }
            }
        }
    }
    if names.len() > LISTED {
        "others".clone_into(&mut names[LISTED]);
    }
    let Some(last) = names.pop() else {
        return String::new();
    };
    let list = if names.is_empty() {
        last
    } else {
        format!("{} and {last}", names.join(", "))
    };
    let why = if any_shifted {
        ", because this collation sets aside characters such as spaces and punctuation"
    } else {
        ""
    };
    format!(" Ignored on the way: {list}{why}.")
}

fn code_point(c: char, position: usize) -> String {
    format!("U+{:04X} (character {position})", u32::from(c))
}

/// Characters in quotes; by number if they would not show.
fn name(characters: &str) -> String {
    let is_unseen = |c: char| {
        normalize::class(c) != 0
            || matches!(c, ..' ' | '\u{7F}'..='\u{A0}' | '\u{AD}' | '\u{34F}' | '\u{2000}'..='\u{200F}' | '\u{2028}'..='\u{202F}'
                | '\u{205F}'..='\u{206F}' | '\u{3000}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
    };
    match characters {
        " " => "the space".to_owned(),
        _ if characters.chars().all(is_unseen) => characters
            .chars()
            .map(|c| format!("U+{:04X}", u32::from(c)))
            .collect::<Vec<_>>()
            .join(" "),
        _ => quote(characters),
    }
}

fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("\"{}...\"", &text[..cut]),
        None => format!("\"{text}\""),
    }
}
