//! Reading text letter by letter: in NFC, with each character weighed alone.

use std::ops::ControlFlow;

use super::units::{self, Token, Unit};
use crate::fast::cache::Cache;
use crate::format::settings::Strength;
use crate::format::weights::AfterVariable;
use crate::host::Grow;
use crate::text::{compose, utf8};

/// Visits each character of the NFC of `text` as a unit, until `visit` breaks.
pub(super) fn each<B>(
    cache: &Cache,
    text: &[u8],
    mut visit: impl FnMut(&Unit) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut unit = Unit::default();
    for (_, letter) in utf8::chars(&compose::nfc(text)) {
        (unit.context, unit.bytes) = (
            unit.bytes.end,
            unit.bytes.end..unit.bytes.end + letter.len(),
        );
        unit.tokens.clear();
        append_tokens(cache, letter, &mut unit.tokens);
        visit(&unit)?;
    }
    ControlFlow::Continue(())
}

/// All tokens of `text`.
pub(super) fn tokens(cache: &Cache, text: &[u8]) -> Vec<Token> {
    let mut tokens = Vec::new();
    utf8::chars(&compose::nfc(text))
        .for_each(|(_, letter)| append_tokens(cache, letter, &mut tokens));
    tokens
}

/// Appends the tokens of one character.
pub(super) fn append_tokens(cache: &Cache, letter: &[u8], tokens: &mut Vec<Token>) {
    let (reference, (entry, _)) = (&cache.reference, cache.char_at(letter, 0));
    if reference.settings().strength == Strength::Identical {
        for c in reference.decompose(letter) {
            tokens.push_checked(units::code_point(c.value));
        }
    } else if entry.plain_count() == 1 {
        tokens.push_checked(Token {
            primary: entry.primaries().joined,
            ..reference.weigher.common
        });
    } else {
        let mut after_variable = AfterVariable::default();
        reference.each_weights(letter, |weights| {
            if after_variable.admits(&weights) && !weights.is_ignorable() {
                tokens.push_checked(weights);
            }
        });
    }
}
