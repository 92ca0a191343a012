//! Numeric order (`kn`): a run of digits becomes primaries that sort by its value.
//!
//! Without leading zeros, the digits are read in pairs, as base-100 digits. The number is spelled
//! as a header byte and more bytes, three to a primary, each primary led by
//! [`group::NUMBER_BYTE`]. That puts numbers before every character of the digit group.
//!
//! | value | header | then |
//! |---|---|---|
//! | below 100 | 1 + value | |
//! | below 10,000 | 100 + first pair | the second pair |
//! | 3 to 57 pairs | 197 + their count | the pairs |
//! | longer | 255 | the count in five base-255 digits, and the pairs |

use super::element::Primary;
use super::group;
use crate::host::CancelCheck;

/// A number of up to this many digits has a single primary.
pub(crate) const DIGITS_IN_ONE_PRIMARY: usize = 4;

/// Emits the primaries of the number that `digits` spell, given each digit's `value`.
pub(crate) fn primaries<T>(digits: &[T], value: impl Fn(&T) -> u8, mut emit: impl FnMut(Primary)) {
    let mut cancel = CancelCheck::default();
    let zeros = digits
        .iter()
        .take_while(|digit| value(digit) == 0)
        .inspect(|_| cancel.step())
        .count();
    let mut pairs = digits[zeros..]
        .rchunks(2)
        .rev()
        .map(|pair| pair.iter().fold(0, |sum, digit| sum * 10 + value(digit)));

    let (mut bytes, mut len) = ([group::NUMBER_BYTE, 0, 0, 0], 1);
    let mut put = |byte: u8| {
        if len == bytes.len() {
            emit(Primary {
                group: group::DIGIT,
                code: u32::from_be_bytes(bytes),
            });
            (bytes, len) = ([group::NUMBER_BYTE, 0, 0, 0], 1);
        }
        bytes[len] = byte;
        len += 1;
    };
    match pairs.len() {
        0 | 1 => put(1 + pairs.next().unwrap_or(0)),
        2 => put(100 + pairs.next().unwrap_or(0)),
        count @ 3..=57 => put(197 + count as u8),
        count => {
            put(255);
            for place in (0..5).rev() {
                put((count as u64 / 255u64.pow(place) % 255) as u8 + 1);
            }
        }
    }
    for pair in pairs {
        cancel.step();
        put(1 + pair);
    }
    emit(Primary {
        group: group::DIGIT,
        code: u32::from_be_bytes(bytes),
    });
}
