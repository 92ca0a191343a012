//! Collation elements as tables store them, before any setting is applied.

use super::{code, group};

/// A primary weight: a [group](super::group), and a [code](super::code) within it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Primary {
    /// The reordering group.
    pub group: u8,
    /// The place within the group.
    pub code: u32,
}

impl Primary {
    /// The weight of an element that is ignorable at level 1.
    pub const NONE: Self = Self { group: 0, code: 0 };

    /// The weight of a code point that no table maps. The group's first byte is kept free.
    pub fn unassigned(code_point: u32) -> Self {
        let point = code::width(1) + code::Point::from(code_point) * code::width(3);
        Self {
            group: group::UNASSIGNED,
            code: code::at(point, 3),
        }
    }

    /// The code point that [`Self::unassigned`] gave this code to.
    pub fn code_point(self) -> u32 {
        ((code::span(self.code).start - code::width(1)) / code::width(3)) as u32
    }

    /// The weight as one word, in the same order, if its code has at most three bytes.
    pub fn to_word(self) -> Option<u32> {
        (code::len(self.code) < 4).then_some(u32::from(self.group) << 24 | self.code >> 8)
    }

    /// The inverse of [`Self::to_word`].
    pub fn from_word(word: u32) -> Self {
        Self {
            group: (word >> 24) as u8,
            code: word << 8,
        }
    }
}

/// The case of an element. Uncased characters count as lower case.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Case {
    /// Lower case, small kana, or no case.
    #[default]
    Lower,
    /// A contraction of both cases, such as Czech "Ch".
    Mixed,
    /// Upper case, or normal kana.
    Upper,
}

/// The secondary and tertiary weight of a plain lower-case letter.
pub const COMMON: u16 = 0x0500;
/// The tertiary weight of a plain capital, where there is room. Keys spell it in fewer bytes.
pub const CAPITAL: u16 = 0x2000;
/// The secondary weight of the acute accent. Keys spell it in fewer bytes.
pub const ACUTE: u16 = 0x8800;
/// Elements without a primary have secondaries from here up, and all others below (UTS #10, WF2).
pub const SECONDARY_SPLIT: u16 = 0x8000;
/// Elements without a secondary have tertiaries from here up, and all others below.
pub const TERTIARY_SPLIT: u16 = 0x5100;
/// The last first byte of a tertiary weight: a third of the byte, so that three cases fit.
pub const LAST_TERTIARY_BYTE: u8 = 0x55;

/// One collation element. Its secondary and tertiary are codes of one or two bytes, and need only
/// be ordered among elements whose stronger weights are the same.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element {
    /// The base letter.
    pub primary: Primary,
    /// The accent.
    pub secondary: u16,
    /// The variant form.
    pub tertiary: u16,
    /// How many `<<<<` steps above the common weight.
    pub quaternary: u8,
    /// The case.
    pub case: Case,
}

impl Element {
    /// The *plain* element of a primary: all of its lower weights are common.
    pub fn plain(primary: Primary) -> Self {
        Self {
            primary,
            secondary: COMMON,
            tertiary: COMMON,
            ..Self::default()
        }
    }

    pub(crate) fn to_words(self) -> [u32; 3] {
        [
            self.primary.code,
            u32::from(self.secondary) << 16 | u32::from(self.tertiary),
            u32::from_le_bytes([self.primary.group, self.quaternary, self.case as u8, 0]),
        ]
    }

    pub(crate) fn from_words([code, minor, rest]: [u32; 3]) -> Self {
        let [group, quaternary, case, _] = rest.to_le_bytes();
        Self {
            primary: Primary { group, code },
            secondary: (minor >> 16) as u16,
            tertiary: minor as u16,
            quaternary,
            case: match case {
                0 => Case::Lower,
                1 => Case::Mixed,
                _ => Case::Upper,
            },
        }
    }
}
