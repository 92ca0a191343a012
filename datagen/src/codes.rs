//! Choosing the code of each untailored primary: short for frequent characters, with room left
//! after every one for tailorings. What this does is part of the key format.

use anyhow::{Result, bail};
use uca::build::code::{self, Dispenser, Point};
use uca::build::{Primary, group};

/// What a primary would like.
#[derive(Debug, Clone, Copy)]
pub struct Wish {
    pub group: u8,
    /// The length of its code in bytes, from 1 to 3.
    pub len: usize,
    /// Among those that wish for one byte, the highest get two if there is not room for all.
    pub rarity: u32,
}

/// By code length, how many codes of that length to keep free after one. One-byte codes get their
/// share before them too. Each group takes the first spacing that fits.
const SPACINGS: [Spacing; 7] = [
    [2, 8, 8],
    [1, 8, 8],
    [0, 8, 8],
    [0, 4, 8],
    [0, 1, 8],
    [0, 1, 4],
    [0, 1, 1],
];
/// The special groups have few first bytes, so they start at this spacing.
const FIRST_SPECIAL_SPACING: usize = 4;
type Spacing = [Point; 3];
/// The longer codes kept free where the length changes.
const MARGIN: Point = 16;

/// The primaries for `wishes`, which are in order.
pub fn assign(wishes: &[Wish]) -> Result<Vec<Primary>> {
    let mut primaries = Vec::new();
    for wishes in wishes.chunk_by(|a, b| a.group == b.group) {
        let group = wishes[0].group;
        if primaries
            .last()
            .is_some_and(|last: &Primary| last.group >= group)
        {
            bail!("group {group} is out of order");
        }
        primaries.extend(
            assign_group(group, wishes.to_vec())?
                .into_iter()
                .map(|code| Primary { group, code }),
        );
    }
    Ok(primaries)
}

fn assign_group(group: u8, mut wishes: Vec<Wish>) -> Result<Vec<u32>> {
    if group == group::MERGE_SEPARATOR {
        return Ok(vec![code::at(0, 1)]);
    }
    let end = Point::from(group::first_bytes(group)) * code::width(1);
    let spacings = if group <= group::DIGIT {
        &SPACINGS[FIRST_SPECIAL_SPACING..]
    } else {
        &SPACINGS
    };
    loop {
        let mut attempts = spacings.iter().map(|&spacing| lay_out(&wishes, spacing));
        if let Some((codes, _)) = attempts.find(|&(_, used)| used <= end) {
            return Ok(codes);
        }
        match wishes
            .iter_mut()
            .filter(|wish| wish.len == 1)
            .max_by_key(|wish| wish.rarity)
        {
            Some(rarest) if group > group::DIGIT => rarest.len = 2,
            _ => bail!(
                "group {group} needs {} first bytes",
                lay_out(&wishes, [0, 1, 1]).1.div_ceil(code::width(1))
            ),
        }
    }
}

/// The codes, and the point up to which they and their gaps reach.
fn lay_out(wishes: &[Wish], spacing: Spacing) -> (Vec<u32>, Point) {
    let padding = spacing[0];
    let gap = |a: usize, b: usize| match (a.min(b), a.max(b)) {
        (1, 1) => (1 + padding) * code::width(1),
        (1, longer) => padding * code::width(1) + MARGIN * code::width(longer),
        (shorter, longer) if shorter == longer => spacing[longer - 1] * code::width(longer),
        (_, longer) => MARGIN * code::width(longer),
    };
    let mut dispenser = Dispenser { next: 0 };
    let lengths = wishes.iter().map(|wish| wish.len);
    let codes = lengths
        .clone()
        .zip(lengths.skip(1).chain([2]))
        .map(|(len, next_len)| {
            let code = dispenser.take(len);
            dispenser.next += gap(len, next_len);
            code
        });
    (codes.collect(), dispenser.next)
}
