//! Which characters of a text no contraction has consumed yet.
//!
//! A discontiguous contraction looks ahead for the next mark that is not blocked. Scanning for it
//! would take quadratic time on a long run of marks, so this keeps a tree of maxima instead.

use crate::host::{CancelCheck, Grow};
use crate::text::normalize::Char;

const FAN_OUT: usize = 32;
const CONSUMED: u8 = 0;
/// Above every combining class, so that no search passes a starter.
const STARTER: u8 = u8::MAX;

#[derive(Debug)]
pub(crate) struct Remaining {
    /// The first level has a height for each character, and each later one the maxima of the last.
    levels: Vec<Vec<u8>>,
}

impl Remaining {
    pub(crate) fn new(chars: &[Char]) -> Self {
        let mut cancel = CancelCheck::default();
        let mut level = Vec::new();
        level.reserve_checked(chars.len());
        level.extend(chars.iter().map(|c| {
            cancel.step();
            if c.class == 0 { STARTER } else { c.class }
        }));
        let mut levels = Vec::new();
        while level.len() > FAN_OUT {
            let mut above = Vec::new();
            above.reserve_checked(level.len().div_ceil(FAN_OUT));
            above.extend(level.chunks(FAN_OUT).map(highest));
            levels.push(std::mem::replace(&mut level, above));
        }
        levels.push(level);
        Self { levels }
    }

    /// The first remaining character from `index` on that is a starter or of a class above `class`.
    pub(crate) fn next(&self, mut index: usize, class: u8) -> Option<usize> {
        let mut depth = 0;
        loop {
            let level = self.levels.get(depth)?;
            let block_end = (index / FAN_OUT + 1) * FAN_OUT;
            let block = level.get(index..block_end.min(level.len()))?;
            match block.iter().position(|&height| height > class) {
                Some(found) if depth == 0 => return Some(index + found),
                Some(found) => (index, depth) = ((index + found) * FAN_OUT, depth - 1),
                None => (index, depth) = (block_end / FAN_OUT, depth + 1),
            }
        }
    }

    pub(crate) fn consume(&mut self, mut index: usize) {
        let mut height = CONSUMED;
        for level in &mut self.levels {
            level[index] = height;
            index /= FAN_OUT;
            height = highest(&level[index * FAN_OUT..level.len().min((index + 1) * FAN_OUT)]);
        }
    }
}

fn highest(heights: &[u8]) -> u8 {
    heights.iter().copied().max().unwrap_or(CONSUMED)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_scan() {
        let mut rng = fastrand::Rng::with_seed(1);
        let chars: Vec<Char> = (0..3000)
            .map(|offset| Char {
                value: 'x',
                class: if rng.u16(..900) == 0 { 0 } else { rng.u8(1..9) },
                offset,
            })
            .collect();
        let mut remaining = Remaining::new(&chars);
        let mut consumed = vec![false; chars.len()];
        for _ in 0..20_000 {
            let (from, class) = (rng.usize(..=chars.len()), rng.u8(..9));
            let expected = (from..chars.len())
                .find(|&i| !consumed[i] && (chars[i].class == 0 || chars[i].class > class));
            assert_eq!(remaining.next(from, class), expected);
            if let Some(index) = expected.filter(|_| rng.u8(..5) == 0) {
                remaining.consume(index);
                consumed[index] = true;
            }
        }
    }
}
