//! What the fast paths know about a segment, packed into one word.

/// Ways in which a character can affect the next one. A boundary is safe where the character
/// before it leaves none open that the character after it takes up.
pub(crate) mod bond {
    /// Marks are reordered, and contractions reach across them.
    pub(crate) const MARK: u8 = 1;
    /// A contraction or prefix goes on with a starter.
    pub(crate) const CONTEXT: u8 = 2;
    /// Digits form a number.
    pub(crate) const DIGIT: u8 = 4;
}

/// | bits | field |
/// |---|---|
/// | 0..8 | the window of the primaries |
/// | 8..11 | the bonds that it takes up |
/// | 11..14 | the bonds that it leaves open |
/// | 14 | it is stateful: it depends on whether a shifted element came before, or is complex |
/// | 15 | it is shifted, and has no weights |
/// | 16..19 | how many key bytes the primaries have; 7 if the segment is complex |
/// | 19..21 | how many elements there are, if all their lower weights are common |
/// | 21..32 | otherwise, the number of the recipe with their weights |
/// | 32..64 | the key bytes of the primaries, left-aligned |
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Entry(u64);

const TAKES: u32 = 8;
const LEAVES: u32 = 11;
const STATEFUL: u32 = 14;
const SHIFTED: u32 = 15;
const LEN: u32 = 16;
const COMMONS: u32 = 19;
const RECIPE: u32 = 21;

impl Entry {
    /// A slot that has not been worked out yet. It is complex and has every bond, so it stops every
    /// fast loop, and no real entry is like it.
    pub(crate) const UNKNOWN: Self = Self(0xFFFF_FF00);
    /// A segment without elements.
    pub(crate) const NOTHING: Self = Self(1 << STATEFUL);
    /// A segment that variable weighting hides completely.
    pub(crate) const HIDDEN: Self = Self(1 << SHIFTED);
    /// A segment that must go through the plain implementation each time.
    pub(crate) const UNCACHED: Self = Self::complex(Self::NO_RECIPE);

    pub(crate) const MAX_COMMONS: usize = 3;
    /// Recipes are numbered from 1 to just below this.
    pub(crate) const NO_RECIPE: usize = (1 << (32 - RECIPE)) - 1;

    /// Primaries of one window, `len` bytes in all, with `commons` sets of common lower weights.
    #[inline]
    pub(crate) const fn simple(primary: u64, len: usize, commons: usize) -> Self {
        Self(primary.rotate_left(32) | (len as u64) << LEN | (commons as u64) << COMMONS)
    }

    /// As [`Self::simple`], with the lower weights in a recipe.
    pub(crate) const fn marked(primary: u64, len: usize, recipe: usize, stateful: bool) -> Self {
        Self(
            Self::simple(primary, len, 0).0
                | (recipe as u64) << RECIPE
                | (stateful as u64) << STATEFUL,
        )
    }

    /// A segment whose primaries do not fit, so that the recipe has them too.
    pub(crate) const fn complex(recipe: usize) -> Self {
        Self::marked(0, 7, recipe, true)
    }

    pub(crate) fn with_bonds(self, takes: u8, leaves: u8) -> Self {
        Self(self.0 | u64::from(takes) << TAKES | u64::from(leaves) << LEAVES)
    }

    /// The window above the key bytes.
    #[inline(always)]
    pub(crate) fn primary(self) -> u64 {
        (self.0 & 0xFF) << 32 | self.0 >> 32
    }

    /// The key bytes, left-aligned; what follows them is arbitrary.
    #[inline(always)]
    pub(crate) fn bytes(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(crate) fn window(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        (self.0 >> LEN & 7) as usize
    }

    #[inline(always)]
    pub(crate) fn is_complex(self) -> bool {
        self.len() == 7
    }

    #[inline(always)]
    pub(crate) fn commons(self) -> usize {
        (self.0 >> COMMONS & 3) as usize
    }

    /// The recipe's number, or 0.
    #[inline(always)]
    pub(crate) fn recipe(self) -> usize {
        (self.0 as u32 >> RECIPE) as usize
    }

    #[inline(always)]
    pub(crate) fn takes(self) -> u8 {
        (self.0 >> TAKES & 7) as u8
    }

    #[inline(always)]
    pub(crate) fn leaves(self) -> u8 {
        (self.0 >> LEAVES & 7) as u8
    }

    /// Whether this character and the `next` belong to one segment.
    #[inline(always)]
    pub(crate) fn joins(self, next: Self) -> bool {
        self.0 >> (LEAVES - TAKES) & next.0 & 7 << TAKES != 0
    }

    /// Whether this character starts a segment after `last`, and can be copied without more ado.
    /// Only `LOWER` levels care about the state of variable weighting.
    #[inline(always)]
    pub(crate) fn is_ordinary_after<const LOWER: bool>(self, last: Self) -> bool {
        let bonds = last.0 >> (LEAVES - TAKES) & 7 << TAKES;
        if LOWER {
            self.0 & (bonds | 1 << STATEFUL) == 0
        } else {
            self.0 & bonds == 0 && !self.is_complex()
        }
    }

    /// Whether the last primary was shifted after this entry, given the same `before` it.
    /// An entry with a recipe leaves that to the recipe's weights.
    #[inline(always)]
    pub(crate) fn after_variable(self, before: bool) -> bool {
        (self.0 >> SHIFTED | self.0 >> STATEFUL & u64::from(before)) & 1 != 0
    }
}
