//! The parametric settings of UTS #35: as requested ([`Options`]) and as resolved ([`Settings`]).

use serde::Serialize;

/// How many levels of difference count (`ks`).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub enum Strength {
    /// Base letters.
    #[serde(rename = "level1")]
    Primary,
    /// Accents too.
    #[serde(rename = "level2")]
    Secondary,
    /// Case and variant forms too.
    #[serde(rename = "level3")]
    Tertiary,
    /// Shifted characters too.
    #[serde(rename = "level4")]
    Quaternary,
    /// The decomposed code points too.
    #[serde(rename = "identic")]
    Identical,
}

/// How variable characters, such as spaces and punctuation, are weighted (`ka`).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Alternate {
    /// They count like letters.
    #[serde(rename = "noignore")]
    NonIgnorable,
    /// They count only at level 4, below everything else.
    Shifted,
    /// They count at none of the four levels.
    Blanked,
    /// As shifted, but the high weights at the end of level 4 are dropped.
    ShiftTrimmed,
}

/// Which case sorts first (`kf`).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum CaseFirst {
    /// Case is one tertiary difference among others.
    #[serde(rename = "false")]
    Off,
    /// Lower case first.
    Lower,
    /// Upper case first.
    Upper,
}

/// The last group of characters that is variable (`kv`).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum MaxVariable {
    /// White space.
    Space,
    /// Punctuation too.
    Punct,
    /// Symbols too.
    Symbol,
    /// Currency signs too.
    Currency,
}

/// One item of a reordering (`kr`): a special group, a script, or `zzzz` for all others.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(transparent)]
pub struct ReorderCode {
    pub(crate) name: &'static str,
    /// The group that moves; none for `zzzz`.
    #[serde(skip)]
    pub(crate) group: Option<u8>,
}

impl ReorderCode {
    /// The code as BCP 47 spells it, in lower case.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Whether both codes move the same characters, as `hira` and `kana` do.
    pub fn overlaps(self, other: Self) -> bool {
        self.group == other.group
    }
}

/// The settings that a spec or a rule set asks for. `None` leaves the choice to the layer below.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Options {
    /// `ks`
    pub strength: Option<Strength>,
    /// `ka`
    pub alternate: Option<Alternate>,
    /// `kf`
    pub case_first: Option<CaseFirst>,
    /// `kc`
    pub case_level: Option<bool>,
    /// `kb`
    pub backwards: Option<bool>,
    /// `kn`
    pub numeric: Option<bool>,
    /// `kk`
    pub normalization: Option<bool>,
    /// `kv`
    pub max_variable: Option<MaxVariable>,
    /// `kr`
    pub reorder: Option<Vec<ReorderCode>>,
}

impl Options {
    /// These options, with `below` filling in what they leave open.
    #[must_use]
    pub fn over(&self, below: &Self) -> Self {
        Self {
            strength: self.strength.or(below.strength),
            alternate: self.alternate.or(below.alternate),
            case_first: self.case_first.or(below.case_first),
            case_level: self.case_level.or(below.case_level),
            backwards: self.backwards.or(below.backwards),
            numeric: self.numeric.or(below.numeric),
            normalization: self.normalization.or(below.normalization),
            max_variable: self.max_variable.or(below.max_variable),
            reorder: self.reorder.clone().or_else(|| below.reorder.clone()),
        }
    }

    /// Fills in the defaults.
    pub fn resolve(self) -> Settings {
        let alternate = self.alternate.unwrap_or(Alternate::NonIgnorable);
        Settings {
            strength: self.strength.unwrap_or(match alternate {
                Alternate::ShiftTrimmed => Strength::Quaternary,
                _ => Strength::Tertiary,
            }),
            alternate,
            case_first: self.case_first.unwrap_or(CaseFirst::Off),
            case_level: self.case_level.unwrap_or(false),
            backwards: self.backwards.unwrap_or(false),
            numeric: self.numeric.unwrap_or(false),
            normalization: self.normalization.unwrap_or(true),
            max_variable: self.max_variable.unwrap_or(MaxVariable::Punct),
            reorder: self.reorder.unwrap_or_default(),
        }
    }
}

/// The settings that a collator runs with.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Settings {
    /// How many levels count.
    pub strength: Strength,
    /// How variable characters are weighted.
    pub alternate: Alternate,
    /// Which case sorts first.
    pub case_first: CaseFirst,
    /// Whether case has a level of its own, before level 3.
    pub case_level: bool,
    /// Whether accents are compared from the end.
    pub backwards: bool,
    /// Whether runs of digits sort by their value.
    pub numeric: bool,
    /// Whether combining marks are put in canonical order.
    pub normalization: bool,
    /// The last group that is variable.
    pub max_variable: MaxVariable,
    /// The groups and scripts that move.
    pub reorder: Vec<ReorderCode>,
}
