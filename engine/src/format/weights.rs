//! Applying the settings to collation elements: reordering, variable weighting, case, strength.

use super::element::{self, Case, Element, Primary};
use super::group;
use super::settings::{Alternate, CaseFirst, Settings, Strength};
use super::window::{Layout, PlacedPrimary};

/// The levels after the first, in the order that they are compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LowerLevel {
    Secondary,
    Case,
    Tertiary,
    Quaternary,
}

/// The quaternary of an element that is not shifted: above every primary.
pub(crate) const HIGH: u64 = 1 << 40;

/// An element's final weights. A weight of 0 is ignored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Weights {
    pub primary: PlacedPrimary,
    /// A shifted primary [as a weight](PlacedPrimary::to_weight), or [`HIGH`] plus the element's own quaternary.
    pub quaternary: u64,
    pub secondary: u16,
    pub case: u16,
    pub tertiary: u16,
    /// Whether variable weighting took away its primary.
    pub shifted: bool,
}

impl Weights {
    #[inline]
    pub(crate) fn at(&self, level: LowerLevel) -> u64 {
        match level {
            LowerLevel::Secondary => self.secondary.into(),
            LowerLevel::Case => self.case.into(),
            LowerLevel::Tertiary => self.tertiary.into(),
            LowerLevel::Quaternary => self.quaternary,
        }
    }

    pub(crate) fn is_ignorable(&self) -> bool {
        *self
            == Self {
                shifted: self.shifted,
                ..Self::default()
            }
    }
}

/// Whether the last primary was shifted, which makes the ignorables after it vanish (UTS #10, 4).
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct AfterVariable(pub bool);

impl AfterVariable {
    /// Moves past `weights`, and says whether they count.
    #[inline]
    pub(crate) fn admits(&mut self, weights: &Weights) -> bool {
        if weights.shifted || !weights.primary.is_none() {
            self.0 = weights.shifted;
            return true;
        }
        !self.0
    }
}

/// Turns elements into weights under one set of settings.
#[derive(Debug, Clone)]
pub(crate) struct Weigher {
    pub settings: Settings,
    layout: Layout,
    /// The levels after the first that count.
    pub levels: Vec<LowerLevel>,
    /// The weights of a plain lower-case letter.
    pub common: Weights,
}

impl Weigher {
    pub(crate) fn new(settings: Settings) -> Self {
        let levels = [
            (
                LowerLevel::Secondary,
                settings.strength >= Strength::Secondary,
            ),
            (LowerLevel::Case, settings.case_level),
            (
                LowerLevel::Tertiary,
                settings.strength >= Strength::Tertiary,
            ),
            (
                LowerLevel::Quaternary,
                settings.strength >= Strength::Quaternary,
            ),
        ];
        let mut weigher = Self {
            layout: Layout::new(&settings.reorder),
            levels: levels
                .into_iter()
                .filter_map(|(level, counts)| counts.then_some(level))
                .collect(),
            common: Weights::default(),
            settings,
        };
        weigher.common = weigher.letter(element::COMMON, element::COMMON, Case::Lower);
        weigher
    }

    /// The weights of some letter with these lower weights.
    pub(crate) fn letter(&self, secondary: u16, tertiary: u16, case: Case) -> Weights {
        let primary = Primary {
            group: group::LATIN,
            code: 1 << 24,
        };
        self.weigh(Element {
            primary,
            secondary,
            tertiary,
            quaternary: 0,
            case,
        })
    }

    /// Whether `element` is in one of the groups that variable weighting applies to.
    pub(crate) fn is_variable(&self, element: Element) -> bool {
        (group::SPACE..=self.settings.max_variable.group()).contains(&element.primary.group)
    }

    #[inline]
    pub(crate) fn place(&self, primary: Primary) -> PlacedPrimary {
        self.layout.place(primary)
    }

    pub(crate) fn weigh(&self, element: Element) -> Weights {
        let Settings {
            strength,
            alternate,
            case_level,
            ..
        } = self.settings;
        let primary = self.place(element.primary);
        if alternate != Alternate::NonIgnorable && self.is_variable(element) {
            let counts = strength >= Strength::Quaternary && alternate != Alternate::Blanked;
            return Weights {
                quaternary: if counts { primary.to_weight() } else { 0 },
                shifted: true,
                ..Weights::default()
            };
        }
        let mut weights = Weights {
            primary,
            ..Weights::default()
        };
        if strength >= Strength::Secondary {
            weights.secondary = element.secondary;
        }
        if case_level && (!primary.is_none() || weights.secondary != 0) {
            weights.case = (1 + self.case_rank(element)) << 8;
        }
        if strength >= Strength::Tertiary {
            weights.tertiary = element.tertiary;
            if self.settings.case_first != CaseFirst::Off && !case_level {
                weights.tertiary +=
                    (self.case_rank(element) * u16::from(element::LAST_TERTIARY_BYTE)) << 8;
            }
        }
        if strength >= Strength::Quaternary {
            weights.quaternary = HIGH + u64::from(element.quaternary);
        }
        weights
    }

    /// 0, 1 or 2. An element with only a tertiary weight stays above all others (UTS #10, WF2).
    fn case_rank(&self, element: Element) -> u16 {
        match self.settings.case_first {
            _ if element.secondary == 0 => 2,
            CaseFirst::Upper => 2 - element.case as u16,
            CaseFirst::Lower | CaseFirst::Off => element.case as u16,
        }
    }
}
