//! Giving numbers to the weights that rules made.

use super::arrangement::{Arrangement, Gap, Level, Place, Weight};
use crate::format::allocate::{self, LowerGap};
use crate::format::element::Element;
use crate::host::{CancelCheck, Grow};
use crate::rules::Fault;

/// The numbered weight of each node.
pub(super) struct Numbers(Vec<Weight>);

impl Numbers {
    pub(super) fn new(arrangement: &Arrangement<'_>) -> Result<Self, Fault> {
        let mut numbers = Vec::new();
        numbers.reserve_checked(arrangement.node_count());
        numbers.resize(arrangement.node_count(), Weight::ZERO);
        let mut cancel = CancelCheck::default();
        for run in &arrangement.runs {
            cancel.step();
            let (nodes, frequent): (Vec<u32>, Vec<bool>) = arrangement.nodes_of(run).unzip();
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
                .zip(fill(arrangement, run.gap, &frequent).ok_or_else(crowded)?)
            {
                numbers[node as usize] = number;
            }
        }
        Ok(Self(numbers))
    }

    pub(super) fn element(&self, place: &Place) -> Element {
        let [primary, secondary, tertiary, quaternary] = place
            .weights
            .map(|weight| weight.node().map_or(weight, |node| self.0[node as usize]));
        Element {
            primary: primary.primary(),
            secondary: secondary.lower(),
            tertiary: tertiary.lower(),
            quaternary: quaternary.lower() as u8,
            case: place.case,
        }
    }
}

/// Ascending weights in `gap`, one for each item of `frequent`.
fn fill(arrangement: &Arrangement<'_>, gap: Gap, frequent: &[bool]) -> Option<Vec<Weight>> {
    let lower = match gap.level {
        Level::Primary => {
            let after = gap.after.primary();
            let next = arrangement.root.primary_after(after);
            let primaries = allocate::primaries(after, next, frequent)?;
            return Some(primaries.into_iter().map(Weight::from).collect());
        }
        Level::Secondary | Level::Tertiary => {
            let next = arrangement
                .root_siblings(gap)
                .filter(|&sibling| sibling > gap.after)
                .min();
            let gap = LowerGap {
                is_secondary: gap.level == Level::Secondary,
                is_strongest: gap.stronger == [Weight::ZERO; 3],
                after: gap.after.lower(),
                next: next.map(Weight::lower),
            };
            allocate::lower(&gap, frequent)?
        }
        Level::Quaternary => allocate::quaternaries(frequent)?,
    };
    Some(lower.into_iter().map(Weight::from).collect())
}
