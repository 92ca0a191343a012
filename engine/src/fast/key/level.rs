//! Writing one of the lower levels: each uncommon weight, with the run of common ones before it.

use std::cmp::Ordering;

use super::buffer::Buffer;
use crate::format::key::{RUN, Tokens};
use crate::format::weights::Weights;
use crate::format::window::PlacedPrimary;
use crate::host::{CancelCheck, Grow};

#[derive(Debug)]
pub(super) struct LevelWriter {
    pub tokens: Tokens,
    pub out: Buffer,
    /// How the first uncommon weight compares with the common one.
    pub direction: Ordering,
    /// The weight that a token can name without spelling it.
    guess: u64,
    /// The key writer counts plain elements for all levels at once; that count, less this, is the
    /// length of this level's present run. It wraps.
    run_start: usize,
    /// For backwards accents: the present field's runs and weights, not yet written.
    held: Vec<(usize, u64)>,
    /// For backwards accents: the run that earlier fields ended with.
    carried: usize,
}

impl LevelWriter {
    pub(super) fn new(tokens: Tokens) -> Self {
        Self {
            tokens,
            out: Buffer::default(),
            direction: Ordering::Equal,
            guess: tokens.first_guess,
            run_start: 0,
            held: Vec::new(),
            carried: 0,
        }
    }

    #[inline]
    pub(super) fn reset(&mut self) {
        (self.direction, self.guess) = (Ordering::Equal, self.tokens.first_guess);
        (self.out.len, self.run_start, self.carried) = (0, 0, 0);
        self.held.clear();
    }

    /// Takes an element's weight, after `plain` plain elements in all.
    #[inline(always)]
    pub(super) fn take(&mut self, plain: usize, weights: &Weights) {
        let weight = weights.at(self.tokens.level);
        if weight == self.tokens.common {
            if self.tokens.is_backwards && weights.primary == PlacedPrimary::MERGE_SEPARATOR {
                self.write_held(plain);
                self.carried += 1;
            } else {
                self.run_start = self.run_start.wrapping_sub(1);
            }
        } else if weight != 0 {
            let run = self.end_run(plain);
            if self.tokens.is_backwards {
                self.held.push_checked((run, weight))
            } else {
                self.write(run, weight)
            }
        }
    }

    /// Ends the level, after `plain` plain elements in all.
    #[inline(always)]
    pub(super) fn finish(&mut self, plain: usize) {
        if self.tokens.is_backwards {
            self.write_held(plain);
        } else if let Some((run, weight)) = self.tokens.ending(plain.wrapping_sub(self.run_start)) {
            self.write(run, weight);
        }
    }

    /// The length of the present run, which ends here.
    #[inline(always)]
    fn end_run(&mut self, plain: usize) -> usize {
        plain.wrapping_sub(std::mem::replace(&mut self.run_start, plain))
    }

    /// Ends a field: writes the held weights, last first.
    #[inline(never)]
    fn write_held(&mut self, plain: usize) {
        let mut cancel = CancelCheck::default();
        self.carried += self.end_run(plain);
        while let Some((run_before, weight)) = self.held.pop() {
            cancel.step();
            let run = std::mem::replace(&mut self.carried, run_before);
            self.write(run, weight);
        }
        self.held.shrink_to(64);
    }

    #[inline(always)]
    fn write(&mut self, mut run: usize, weight: u64) {
        if self.direction.is_eq() {
            self.direction = weight.cmp(&self.tokens.common);
        }
        while run >= RUN {
            self.out.put(self.tokens.long_run(weight));
            run -= RUN;
        }
        self.out.put(self.tokens.token(run, weight, self.guess));
        self.guess = weight;
    }
}
