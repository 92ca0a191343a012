//! Writing one of the lower levels: each uncommon weight, with the run of common ones before it.

use std::cmp::Ordering;

use super::buffer::Buffer;
use crate::code;
use crate::host::{Grow, Pacer};
use crate::weights::{self, Level};

/// The longest run that one token can tell is one less than this.
const RUN: usize = 40;
/// Tokens for a run and a weight below the common one. Shorter runs sort first.
const FIRST_LOW: u8 = 1;
/// [`RUN`] common weights, with a low weight still to come.
const MORE_LOW: u8 = FIRST_LOW + 3 * RUN as u8;
/// The links that end a level come between the low and the high tokens.
pub(super) const FIRST_LINK: u8 = MORE_LOW + 1;
const MORE_HIGH: u8 = FIRST_LINK + super::LINKS;
/// Tokens for a run and a weight above the common one. Longer runs sort first.
const FIRST_HIGH: u8 = MORE_HIGH + 1;

/// Ends level 4 when variables are shifted there. It is below every primary.
pub(super) const END_OF_QUATERNARIES: u64 = 1 << 24;

#[derive(Debug)]
pub(super) struct LevelWriter {
    pub level: Level,
    pub out: Buffer,
    /// How the first uncommon weight compares with the common one.
    pub direction: Ordering,
    common: u64,
    /// The weight that a token can name without spelling it: the last one, or else `first_guess`.
    guess: u64,
    first_guess: u64,
    /// The key writer counts plain elements for all levels at once; that count, less this, is the
    /// length of this level's present run. It wraps.
    mark: usize,
    /// For backwards accents: the present field's runs and weights, not yet written.
    held: Vec<(usize, u64)>,
    backwards: bool,
    /// For backwards accents: the run that earlier fields ended with.
    carried: usize,
}

impl LevelWriter {
    pub(super) fn new(level: Level, common: u64, first_guess: u64, backwards: bool) -> Self {
        Self {
            level,
            out: Buffer::default(),
            direction: Ordering::Equal,
            common,
            guess: first_guess,
            first_guess,
            mark: 0,
            held: Vec::new(),
            backwards,
            carried: 0,
        }
    }

    #[inline]
    pub(super) fn reset(&mut self, may_count: bool) {
        self.out.reset(may_count);
        (self.direction, self.guess, self.mark, self.carried) =
            (Ordering::Equal, self.first_guess, 0, 0);
        self.held.clear();
    }

    /// Takes an element's weight, after `plain` plain elements in all.
    #[inline(always)]
    pub(super) fn add(&mut self, plain: usize, weights: &weights::Weights) {
        let weight = weights.at(self.level);
        if weight == self.common {
            self.mark = self.mark.wrapping_sub(1);
            if self.backwards && weights.primary == weights::MERGE_SEPARATOR {
                self.mark = self.mark.wrapping_add(1);
                self.end_field(plain);
                self.carried += 1;
            }
        } else if weight != 0 {
            let run = self.take_run(plain);
            if self.backwards {
                self.held.add((run, weight))
            } else {
                self.write(run, weight)
            }
        }
    }

    /// The length of the present run, which ends here.
    #[inline(always)]
    pub(super) fn take_run(&mut self, plain: usize) -> usize {
        plain.wrapping_sub(std::mem::replace(&mut self.mark, plain))
    }

    /// Writes the held weights, last first.
    #[inline(always)]
    pub(super) fn end_field(&mut self, plain: usize) {
        if self.backwards {
            self.write_held(plain);
        }
    }

    #[inline(never)]
    fn write_held(&mut self, plain: usize) {
        let mut pacer = Pacer::default();
        self.carried += self.take_run(plain);
        while let Some((run_before, weight)) = self.held.pop() {
            pacer.step();
            let run = std::mem::replace(&mut self.carried, run_before);
            self.write(run, weight);
        }
        self.held.shrink_to(64);
    }

    #[inline(always)]
    pub(super) fn write(&mut self, mut run: usize, weight: u64) {
        let low = weight < self.common;
        if self.direction.is_eq() {
            self.direction = if low {
                Ordering::Less
            } else {
                Ordering::Greater
            };
        }
        while run >= RUN {
            self.out.push(if low { MORE_LOW } else { MORE_HIGH });
            run -= RUN;
        }
        let (first, rank) = if low {
            (FIRST_LOW, run)
        } else {
            (FIRST_HIGH, RUN - 1 - run)
        };
        let side = u8::from(weight >= self.guess) + u8::from(weight > self.guess);
        let token = first + 3 * rank as u8 + side;
        let (bytes, len) = self.spell(weight);
        self.out.put(
            (u64::from(token) << 56 | bytes >> 8).to_be_bytes(),
            1 + if side == 1 { 0 } else { len },
        );
        self.guess = weight;
    }

    /// The bytes of `weight`, left-aligned, and how many there are.
    #[inline(always)]
    fn spell(&self, weight: u64) -> (u64, usize) {
        if self.level != Level::Quaternary {
            return (weight << 48, 1 + usize::from(weight & 0xFF != 0));
        }
        match weight >> 32 {
            0 => (weight << 32, code::len(weight as u32)),
            1..=0xFF => (0xFE << 56 | weight << 16, 2 + code::len(weight as u32)),
            _ => (0xFF << 56 | (weight - weights::HIGH) << 48, 2),
        }
    }
}
