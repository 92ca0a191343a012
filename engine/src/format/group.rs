//! Reordering groups. Every primary weight belongs to one; their numbers give the root order.

/// U+FFFE alone, below everything else.
pub const MERGE_SEPARATOR: u8 = 0;
/// White space.
pub const SPACE: u8 = 1;
/// Punctuation.
pub const PUNCT: u8 = 2;
/// General symbols.
pub const SYMBOL: u8 = 3;
/// Currency signs.
pub const CURRENCY: u8 = 4;
/// Digits and other numbers.
pub const DIGIT: u8 = 5;
/// Latin, the first script. The other scripts follow it in root order.
pub const LATIN: u8 = 6;
/// What rules put after `[last regular]`. It moves with [`HAN`].
pub const TAILORED_HAN: u8 = 0xE0;
/// Han ideographs in their root order.
pub const HAN: u8 = 0xE1;
/// Code points without a mapping.
pub const UNASSIGNED: u8 = 0xE2;
/// U+FFFD and U+FFFF, above everything else.
pub const TRAILING: u8 = 0xE3;

/// The first byte, within [`DIGIT`], of the codes of numeric order. No character has it.
pub const NUMBER_BYTE: u8 = 2;

/// How many different first bytes the codes of `group` may have.
pub const fn first_bytes(group: u8) -> u8 {
    match group {
        MERGE_SEPARATOR | CURRENCY => 1,
        SPACE => 3,
        PUNCT => 18,
        SYMBOL => 2,
        DIGIT => 24,
        _ => 193,
    }
}
