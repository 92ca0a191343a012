//! Giving numbers to the weights that rules made. What this does is part of the key format.

use std::ops::Range;

use super::order::{Gap, Level, Order, Place, Weight};
use super::root;
use crate::code::{self, Dispenser, Point};
use crate::element::{self, Element};
use crate::group;
use crate::host::{Grow, Pacer};
use crate::rules::Fault;

/// The number of each node.
pub(super) struct Numbers(Vec<u64>);

impl Numbers {
    pub(super) fn new(order: &Order<'_>) -> Result<Self, Fault> {
        let mut numbers = Vec::new();
        numbers.make_room(order.node_count());
        numbers.resize(order.node_count(), 0);
        let mut pacer = Pacer::default();
        for run in &order.runs {
            pacer.step();
            let (nodes, frequent): (Vec<u32>, Vec<bool>) = order.nodes_of(run).unzip();
            let hint =
                "Spread them over several resets, or put many new letters after [last regular].";
            let crowded = || {
                Fault::at(
                    run.offset,
                    format!("no room for {} weights at this place", nodes.len()),
                    hint,
                )
            };
            for (&node, number) in nodes
                .iter()
                .zip(fill(order, run.gap, &frequent).ok_or_else(crowded)?)
            {
                numbers[node as usize] = number;
            }
        }
        Ok(Self(numbers))
    }

    pub(super) fn element(&self, place: &Place) -> Element {
        let [primary, secondary, tertiary, quaternary] = place
            .weights
            .map(|weight| weight.value().unwrap_or_else(|node| self.0[node as usize]));
        Element {
            primary: root::primary(primary),
            secondary: secondary as u16,
            tertiary: tertiary as u16,
            quaternary: quaternary as u8,
            case: place.case,
        }
    }
}

/// Ascending weights in `gap`, one for each item of `frequent`.
fn fill(order: &Order<'_>, gap: Gap, frequent: &[bool]) -> Option<Vec<u64>> {
    match gap.level {
        Level::Primary => {
            let after = root::primary(gap.after);
            let next = order
                .root
                .primary_after(gap.after)
                .map(root::primary)
                .filter(|next| next.group == after.group);
            let group_end = Point::from(group::first_bytes(after.group)) * code::width(1);
            let room = code::span(after.code).end
                ..next.map_or(group_end, |next| code::span(next.code).start);
            Some(
                codes(room, 4, frequent)?
                    .into_iter()
                    .map(|code| u64::from(after.group) << 32 | u64::from(code))
                    .collect(),
            )
        }
        Level::Secondary | Level::Tertiary => Some(
            codes(minor_room(order, gap, frequent.len()), 2, frequent)?
                .into_iter()
                .map(|code| u64::from(code >> 16))
                .collect(),
        ),
        Level::Quaternary => (frequent.len() <= 255).then(|| (1..=frequent.len() as u64).collect()),
    }
}

/// The free points of a secondary or tertiary gap that `count` weights go into.
fn minor_room(order: &Order<'_>, gap: Gap, count: usize) -> Range<Point> {
    let span = |weight: u64| code::span((weight as u32) << 16);
    let (split, last_byte) = match gap.level {
        Level::Secondary => (element::SECONDARY_SPLIT, u8::MAX),
        _ => (element::TERTIARY_SPLIT, element::LAST_TERTIARY_BYTE),
    };
    let split = span(split.into()).start;
    let whole = if gap.stronger == [Weight::ZERO; 3] {
        split..Point::from(last_byte) * code::width(1)
    } else {
        0..split
    };
    let next = order
        .root_siblings(gap)
        .filter(|&sibling| sibling > gap.after)
        .min();
    let start = if gap.after == 0 {
        whole.start
    } else {
        span(gap.after).end
    };
    let end = next.map_or(whole.end, |next| span(next).start);

    // What follows a plain letter at level 3 is usually its capital.
    let capital = span(element::CAPITAL.into()).start;
    let follows_letter = gap.level == Level::Tertiary && gap.after == element::COMMON.into();
    if follows_letter && capital + count as Point * code::width(1) <= end {
        capital..end
    } else {
        start..end
    }
}

/// Codes in `room`, of the least length at which all fit. Then as many as can be are made a byte
/// shorter: the frequent ones first, and each kind from the start.
fn codes(room: Range<Point>, max_len: usize, frequent: &[bool]) -> Option<Vec<u32>> {
    let frequent_count = frequent.iter().filter(|&&frequent| frequent).count();
    let attempt = |len: usize, shortened: usize| {
        let mut dispenser = Dispenser { next: room.start };
        let mut quotas = [shortened.saturating_sub(frequent_count), shortened];
        let mut pacer = Pacer::default();
        let take = |&frequent: &bool| {
            pacer.step();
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
