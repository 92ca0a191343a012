//! The rule compiler: rules in, a table of changes to root out.
//!
//! It builds CLDR's tailorings ahead of time, and users' rules when a collator is made.

mod arrangement;
mod numbers;
mod positions;
mod root;

use std::collections::BTreeSet;

use arrangement::{Arrangement, Level, Place, Slot};
use numbers::Numbers;
pub use root::Root;

use crate::error::Error;
use crate::format::element::{Case, Primary};
use crate::format::settings::{Options, Strength};
use crate::format::{allocate, group};
use crate::host::{CancelCheck, MemoryProbe};
use crate::limits;
use crate::rules::{self, Anchor, CharSet, Fault, Rule, Rules};
use crate::spec::Tailoring;
use crate::table::draft::{Draft, DraftView};
use crate::table::matcher::Matcher;
use crate::text::normalize::{self, Char};

/// More than the small allocations that one character or element of a mapping takes.
const BYTES_PER_SIZE: usize = 1024;

/// The table for `rules` on top of the rules of `tailoring`.
pub fn compile(root: Root<'_>, tailoring: &Tailoring, rules: &Rules<'_>) -> Result<Vec<u8>, Error> {
    let compiler = Compiler {
        arrangement: Arrangement::new(root),
        draft: Draft::default(),
        only_read: BTreeSet::new(),
        in_context: root.tables.chars_in_context().collect(),
        options: Options::default(),
        position: Vec::new(),
        before: None,
        size: 0,
        offset: 0,
        cancel: CancelCheck::default(),
        probe: MemoryProbe::default(),
    };
    compiler
        .run(tailoring, rules)
        .map_err(|fault| rules.locate(fault))
}

struct Compiler<'a> {
    arrangement: Arrangement<'a>,
    /// The mappings so far, with root's copied in for each character that a rule has named.
    draft: Draft<Place>,
    /// The characters that were copied and have not changed.
    only_read: BTreeSet<char>,
    /// The characters that have contractions or prefixes.
    in_context: BTreeSet<char>,
    options: Options,
    /// The elements that the next relation starts from.
    position: Vec<Place>,
    /// Where the next relation goes, if the reset said `[before]`.
    before: Option<Slot>,
    /// Counts toward [`limits::RULES_SIZE`].
    size: usize,
    /// Where the user's rule that is being applied starts.
    offset: usize,
    cancel: CancelCheck,
    probe: MemoryProbe,
}

impl Compiler<'_> {
    fn run(mut self, tailoring: &Tailoring, rules: &Rules<'_>) -> Result<Vec<u8>, Fault> {
        self.import(tailoring, 0)?;
        // Japanese spells out the default strength, which must not hold back ka-shift-trimmed.
        self.options
            .strength
            .take_if(|strength| *strength == Strength::Tertiary);
        for (offset, rule) in &rules.list {
            self.offset = *offset;
            self.apply(rule, 0)?;
        }
        let numbers = Numbers::new(&self.arrangement)?;
        self.only_read.iter().for_each(|&c| self.draft.forget(c));
        Ok(self
            .draft
            .write(&rules::spell_options(&self.options), |place| {
                numbers.element(place)
            }))
    }

    fn import(&mut self, tailoring: &Tailoring, depth: usize) -> Result<(), Fault> {
        if depth > limits::NESTING {
            return Err(Fault::Limit(format!(
                "imports are nested deeper than the limit of {}",
                limits::NESTING
            )));
        }
        // Parsing is work too, also where the rules map nothing.
        self.spend(tailoring.rules.len() / 16)?;
        let rules = rules::parse(tailoring.rules)
            .map_err(|error| self.fault(error.to_string(), "CLDR's own rules are at fault."))?;
        rules
            .list
            .iter()
            .try_for_each(|(_, rule)| self.apply(rule, depth))
    }

    fn apply(&mut self, rule: &Rule, depth: usize) -> Result<(), Fault> {
        self.cancel.step();
        match rule {
            Rule::Reset { anchor, before } => self.reset(anchor, before.and_then(Level::of))?,
            Rule::Relation {
                strength,
                prefix,
                text,
                extension,
            } => self.relate(*strength, prefix, text, extension)?,
            Rule::Range { strength, chars } => {
                self.check_size(chars.size_hint().0 * 2)?;
                chars
                    .clone()
                    .try_for_each(|c| self.relate(*strength, "", c.encode_utf8(&mut [0; 4]), ""))?;
            }
            Rule::Set(options) => self.options = options.over(&self.options),
            Rule::Suppress(set) => self.suppress(set),
            Rule::Import(tailoring) => self.import(tailoring, depth + 1)?,
        }
        Ok(())
    }

    fn reset(&mut self, anchor: &Anchor, before: Option<Level>) -> Result<(), Fault> {
        self.position = match anchor {
            Anchor::Text(text) => self.elements(text)?,
            Anchor::First(zone) => vec![self.arrangement.first(*zone)],
            Anchor::Last(zone) => {
                let fixed = || {
                    self.fault(
                        "nothing can be tailored to [last trailing]",
                        "U+FFFF always sorts last.",
                    )
                };
                vec![self.arrangement.last(*zone).ok_or_else(fixed)?]
            }
        };
        self.position.retain(|place| place.strength().is_some());
        self.before = None;
        if let Some(level) = before {
            let place = self.shorten_position(level)?;
            if place.strength().is_none()
                || place.at(level) == self.arrangement.root.boundary(group::SPACE).into()
            {
                let hint = "Reset to a character that has a weight at that level.";
                return Err(self.fault("nothing can sort before this position at that level", hint));
            }
            self.before = Some(self.arrangement.before(place, level));
        }
        Ok(())
    }

    /// Drops the last elements of the position that have no weight at `level` or a stronger one,
    /// and returns the one that is then last.
    fn shorten_position(&mut self, level: Level) -> Result<Place, Fault> {
        while self
            .position
            .pop_if(|place| place.strength() > Some(level))
            .is_some()
        {}
        let place = self.position.last().copied().unwrap_or(Place::IGNORABLE);
        if place.at(Level::Primary).node().is_none()
            && let primary = place.at(Level::Primary).primary()
            && primary.group == group::UNASSIGNED
            && (Primary::unassigned(0)..=Primary::unassigned(char::MAX.into())).contains(&primary)
        {
            let hint = "Reset to an assigned character, or to [last implicit].";
            return Err(self.fault(
                "cannot tailor relative to an unassigned or private-use code point",
                hint,
            ));
        }
        Ok(place)
    }

    fn relate(
        &mut self,
        strength: Strength,
        prefix: &str,
        text: &str,
        extension: &str,
    ) -> Result<(), Fault> {
        self.cancel.step();
        let values = |chars: &[Char]| chars.iter().map(|c| c.value).collect::<Vec<_>>();
        let (context, chars) = (decompose(prefix)?, decompose(text)?);
        let (prefix, text) = (values(&context), values(&chars));
        check_length(prefix.len(), "characters of prefix", limits::PREFIX_LENGTH)?;
        if let Some(level) = Level::of(strength) {
            self.step(level, allocate::is_frequent(&text))?;
        }
        self.set_case(&chars);
        let mut elements = self.position.clone();
        elements.extend(self.elements(extension)?);
        check_length(elements.len(), "elements", limits::MAPPING_LENGTH)?;
        self.spend(prefix.len() + text.len() + elements.len())?;

        // A mapping that changes nothing is not made, as in ICU: it would bind its characters
        // together, and hide later changes to them.
        if strength == Strength::Identical && self.elements_after(&context, &chars) == elements {
            return Ok(());
        }
        self.draft.adopt(self.arrangement.root.tables, text[0]);
        self.only_read.remove(&text[0]);
        if prefix.len() + text.len() > 1 {
            self.in_context.insert(text[0]);
        }
        self.draft.insert(&prefix, &text, elements);
        Ok(())
    }

    /// Moves the position on by a difference at `level`.
    fn step(&mut self, level: Level, frequent: bool) -> Result<(), Fault> {
        let place = self.shorten_position(level)?;
        if place.strength().is_none() && matches!(level, Level::Primary | Level::Quaternary) {
            let hint = "After an ignorable character use << or <<<; for a new first letter, reset to [before 1][first variable].";
            return Err(self.fault("this relation cannot follow an ignorable position", hint));
        }
        let slot = self
            .before
            .take()
            .unwrap_or_else(|| self.arrangement.after(place, level));
        let weight = self.arrangement.insert(slot, frequent, self.offset);
        self.position.pop();
        self.position.push(place.with(level, weight));
        Ok(())
    }

    /// Gives the position's elements the case of the letters of `chars` in root. The last one with
    /// a primary stands for all letters that are left (UTS #35, "Case Parameters").
    fn set_case(&mut self, chars: &[Char]) {
        let root_elements =
            Matcher::new(self.arrangement.root.tables, chars).flat_map(|(target, _)| target);
        let mut cases = root_elements
            .filter(|element| element.primary != Primary::NONE)
            .map(|element| element.case);
        let last = self
            .position
            .iter()
            .rposition(|place| place.strength() == Some(Level::Primary));
        for (index, place) in self.position.iter_mut().enumerate() {
            place.case = match place.strength() {
                _ if Some(index) == last => cases
                    .by_ref()
                    .reduce(|a, b| if a == b { a } else { Case::Mixed })
                    .unwrap_or_default(),
                Some(Level::Primary) => cases.next().unwrap_or_default(),
                _ => Case::Lower,
            };
        }
    }

    /// What `text` maps to under the rules so far.
    fn elements(&mut self, text: &str) -> Result<Vec<Place>, Fault> {
        let elements = self.elements_after(&[], &decompose(text)?);
        check_length(elements.len(), "elements", limits::MAPPING_LENGTH)?;
        Ok(elements)
    }

    /// What `chars` map to under the rules so far, when they follow `context`.
    fn elements_after(&mut self, context: &[Char], chars: &[Char]) -> Vec<Place> {
        for c in chars {
            if self.draft.adopt(self.arrangement.root.tables, c.value) {
                self.only_read.insert(c.value);
            }
        }
        let whole = [context, chars].concat();
        let mut matcher = Matcher::new(DraftView(&self.draft), &whole);
        matcher.skip_to(context.len());
        matcher.flat_map(|(target, _)| target).copied().collect()
    }

    fn suppress(&mut self, set: &CharSet) {
        for range in &set.0 {
            // No surrogate has a mapping, so a range may start or end at the nearest character.
            let first = char::from_u32(*range.start()).unwrap_or('\u{E000}');
            while let Some(&c) = self
                .in_context
                .range(first..)
                .next()
                .filter(|&&c| range.contains(&c.into()))
            {
                self.cancel.step();
                self.in_context.remove(&c);
                self.draft.adopt(self.arrangement.root.tables, c);
                self.only_read.remove(&c);
                self.draft.drop_contexts(c);
            }
        }
    }

    fn spend(&mut self, size: usize) -> Result<(), Fault> {
        self.check_size(size)?;
        self.probe.expect(BYTES_PER_SIZE * size);
        self.size += size;
        Ok(())
    }

    fn check_size(&self, more: usize) -> Result<(), Fault> {
        if self.size + more > limits::RULES_SIZE {
            let limit = limits::RULES_SIZE;
            return Err(Fault::Limit(format!(
                "collation rules expand to more than the limit of {limit} characters and elements"
            )));
        }
        Ok(())
    }

    fn fault(&self, message: impl Into<String>, hint: &'static str) -> Fault {
        Fault::at(self.offset, message, hint)
    }
}

fn decompose(text: &str) -> Result<Vec<Char>, Fault> {
    let chars = normalize::nfd(text);
    check_length(chars.len(), "characters", limits::MAPPING_LENGTH)?;
    Ok(chars)
}

fn check_length(len: usize, what: &str, limit: usize) -> Result<(), Fault> {
    if len > limit {
        return Err(Fault::Limit(format!(
            "a string in the collation rules has {len} {what}, more than the limit of {limit}"
        )));
    }
    Ok(())
}
