//! The text of a `LIKE` pattern.

use crate::error::Error;
use crate::host::{CancelCheck, Grow, MemoryProbe};

/// The parts of a pattern's text.
enum Piece {
    Byte(u8),
    One,
    Any,
    TrailingEscape,
}

fn pieces(pattern: &[u8]) -> impl Iterator<Item = Piece> {
    let (mut bytes, mut cancel) = (pattern.iter().copied(), CancelCheck::default());
    std::iter::from_fn(move || {
        cancel.step();
        Some(match bytes.next()? {
            b'_' => Piece::One,
            b'%' => Piece::Any,
            b'\\' => bytes.next().map_or(Piece::TrailingEscape, Piece::Byte),
            byte => Piece::Byte(byte),
        })
    })
}

/// The text before the first wildcard of `pattern`, without its escapes. The key of every string
/// that matches by whole units lies between this text's `prefix_min` and `prefix_max`.
pub fn like_prefix(pattern: &[u8]) -> Vec<u8> {
    let mut prefix = Vec::new();
    for piece in pieces(pattern) {
        let Piece::Byte(byte) = piece else { break };
        prefix.push_checked(byte);
    }
    prefix
}

/// An item of a pattern.
pub(super) enum Written<'a> {
    /// Without its escapes.
    Text(&'a [u8]),
    One,
    Any,
}

/// Visits the items of `pattern`, in which a backslash makes the next character stand for itself.
pub(super) fn each_item(pattern: &[u8], mut visit: impl FnMut(Written<'_>)) -> Result<(), Error> {
    let (mut text, mut probe) = (Vec::new(), MemoryProbe::default());
    for piece in pieces(pattern).map(Some).chain([None]) {
        if let Some(Piece::Byte(byte)) = piece {
            text.push_checked(byte);
            continue;
        }
        probe.expect(MemoryProbe::SMALL_ITEM);
        // The empty pattern is equality with the empty string.
        if !text.is_empty() || pattern.is_empty() {
            visit(Written::Text(&text));
            text.clear();
        }
        match piece {
            Some(Piece::TrailingEscape) => return Err(Error::TrailingEscape),
            Some(Piece::One) => visit(Written::One),
            Some(_) => visit(Written::Any),
            None => {}
        }
    }
    Ok(())
}

pub(super) fn has_wildcards(pattern: &[u8]) -> bool {
    pieces(pattern).any(|piece| matches!(piece, Piece::One | Piece::Any))
}
