//! Choosing codes for the weights that rules put between two of root's.
//!
//! Each function gives ascending weights, one for each item of `frequent`, or `None` if they do
//! not fit.

use std::ops::Range;

use super::code::{self, Dispenser, Point};
use super::element::{self, Primary};
use super::group;
use crate::host::CancelCheck;

/// Whether a primary that a rule makes for `text` deserves a short code when not all can have one.
/// The ideographs of Unicode's first block make up nearly all Chinese and Japanese text.
pub(crate) fn is_frequent(text: &[char]) -> bool {
    matches!(text, ['\u{4E00}'..='\u{9FFF}'])
}

/// Primaries in the group of `after`, below root's `next`.
pub(crate) fn primaries(
    after: Primary,
    next: Option<Primary>,
    frequent: &[bool],
) -> Option<Vec<Primary>> {
    let group = after.group;
    let group_end = Point::from(group::first_bytes(group)) * code::width(1);
    let end = next
        .filter(|next| next.group == group)
        .map_or(group_end, |next| code::span(next.code).start);
    let codes = codes(code::span(after.code).end..end, 4, frequent)?;
    Some(
        codes
            .into_iter()
            .map(|code| Primary { group, code })
            .collect(),
    )
}

/// The room between two secondaries, or two tertiaries, of root's.
pub(crate) struct LowerGap {
    pub is_secondary: bool,
    /// Whether its elements have no stronger weight.
    pub is_strongest: bool,
    /// 0 if no weight comes before it.
    pub after: u16,
    pub next: Option<u16>,
}

/// Secondaries or tertiaries.
pub(crate) fn lower(gap: &LowerGap, frequent: &[bool]) -> Option<Vec<u16>> {
    let span = |weight: u16| code::span(u32::from(weight) << 16);
    let (split, last_byte) = if gap.is_secondary {
        (element::SECONDARY_SPLIT, u8::MAX)
    } else {
        (element::TERTIARY_SPLIT, element::LAST_TERTIARY_BYTE)
    };
    let whole = if gap.is_strongest {
        span(split).start..Point::from(last_byte) * code::width(1)
    } else {
        0..span(split).start
    };
    let mut start = if gap.after == 0 {
        whole.start
    } else {
        span(gap.after).end
    };
    let end = gap.next.map_or(whole.end, |next| span(next).start);

    // What follows a plain letter at level 3 is usually its capital.
    let capital = span(element::CAPITAL).start;
    let follows_letter = !gap.is_secondary && gap.after == element::COMMON;
    if follows_letter && capital + frequent.len() as Point * code::width(1) <= end {
        start = capital;
    }
    let codes = codes(start..end, 2, frequent)?;
    Some(codes.into_iter().map(|code| (code >> 16) as u16).collect())
}

/// Quaternaries, which count the steps above the common one.
pub(crate) fn quaternaries(frequent: &[bool]) -> Option<Vec<u16>> {
    (frequent.len() <= 255).then(|| (1..=frequent.len() as u16).collect())
}

/// Codes in `room`, of the least length at which all fit. Then as many as can be are made a byte
/// shorter: the frequent ones first, and each kind from the start.
fn codes(room: Range<Point>, max_len: usize, frequent: &[bool]) -> Option<Vec<u32>> {
    let frequent_count = frequent.iter().filter(|&&frequent| frequent).count();
    let attempt = |len: usize, shortened: usize| {
        let mut dispenser = Dispenser { next: room.start };
        let mut quotas = [shortened.saturating_sub(frequent_count), shortened];
        let mut cancel = CancelCheck::default();
        let take = |&frequent: &bool| {
            cancel.step();
            let quota = &mut quotas[usize::from(frequent)];
            let short = *quota > 0;
            *quota -= usize::from(short);
            let code = dispenser.take(len - usize::from(short));
            (dispenser.next <= room.end).then_some(code)
        };
        frequent.iter().map(take).collect::<Option<Vec<u32>>>()
    };
    let len = (1..=max_len).find(|&len| attempt(len, 0).is_some())?;
    let (mut fits, mut fails) = (0, if len == 1 { 1 } else { frequent.len() });
    while fails - fits > 1 {
        let middle = fits.midpoint(fails);
        if attempt(len, middle).is_some() {
            fits = middle
        } else {
            fails = middle
        }
    }
    attempt(len, fits)
}
