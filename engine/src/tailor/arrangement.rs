//! How rules arrange weights, before those have numbers.
//!
//! Root weights never move. The weights that rules make hang in *runs*, each in the gap after one
//! root weight, and get their numbers only when all rules are read.

use rustc_hash::FxHashMap;

use super::root::Root;
use crate::format::element::{self, Case, Element, Primary};
use crate::format::settings::Strength;
use crate::host::Grow;

/// The four weights of an element.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Level {
    Primary,
    Secondary,
    Tertiary,
    Quaternary,
}

impl Level {
    pub(super) const ALL: [Self; 4] = [
        Self::Primary,
        Self::Secondary,
        Self::Tertiary,
        Self::Quaternary,
    ];

    /// The level that a relation of this strength differs at; none for `=`.
    pub(super) fn of(strength: Strength) -> Option<Self> {
        Self::ALL.get(strength as usize).copied()
    }

    fn common(self) -> Weight {
        match self {
            Self::Secondary | Self::Tertiary => element::COMMON.into(),
            Self::Primary | Self::Quaternary => Weight::ZERO,
        }
    }
}

/// A weight of any level: one with a number, as root's have, or a node that a rule made.
/// Those with numbers sort as their numbers do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Weight(u64);

impl From<Primary> for Weight {
    fn from(primary: Primary) -> Self {
        Self(u64::from(primary.group) << 32 | u64::from(primary.code))
    }
}

impl From<u16> for Weight {
    fn from(lower: u16) -> Self {
        Self(lower.into())
    }
}

impl Weight {
    const TAILORED: u64 = 1 << 63;
    pub(super) const ZERO: Self = Self(0);

    fn tailored(node: u32) -> Self {
        Self(Self::TAILORED | u64::from(node))
    }

    /// The node, if it has no number.
    pub(super) fn node(self) -> Option<u32> {
        (self.0 & Self::TAILORED != 0).then_some(self.0 as u32)
    }

    /// The number of a weight at level 1 that has one.
    pub(super) fn primary(self) -> Primary {
        Primary {
            group: (self.0 >> 32) as u8,
            code: self.0 as u32,
        }
    }

    /// The number of a weight at a lower level that has one.
    pub(super) fn lower(self) -> u16 {
        self.0 as u16
    }
}

/// An element whose weights may not have numbers yet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub weights: [Weight; 4],
    pub case: Case,
}

impl From<Element> for Place {
    fn from(element: Element) -> Self {
        Self {
            weights: [
                element.primary.into(),
                element.secondary.into(),
                element.tertiary.into(),
                u16::from(element.quaternary).into(),
            ],
            case: element.case,
        }
    }
}

impl Place {
    pub(super) const IGNORABLE: Self = Self {
        weights: [Weight::ZERO; 4],
        case: Case::Lower,
    };

    pub(super) fn at(self, level: Level) -> Weight {
        self.weights[level as usize]
    }

    /// The first level that it has a weight at.
    pub(super) fn strength(self) -> Option<Level> {
        Level::ALL
            .into_iter()
            .find(|&level| self.at(level) != Weight::ZERO)
    }

    /// This place with `weight` at `level`, and common weights after it.
    pub(super) fn with(mut self, level: Level, weight: Weight) -> Self {
        self.weights[level as usize] = weight;
        for &weaker in &Level::ALL[level as usize + 1..] {
            self.weights[weaker as usize] = weaker.common();
        }
        self
    }

    /// The gap at `level`, under this place's stronger weights, that follows the root weight `after`.
    pub(super) fn gap(self, level: Level, after: Weight) -> Gap {
        let stronger = std::array::from_fn(|i| {
            if i < level as usize {
                self.weights[i]
            } else {
                Weight::ZERO
            }
        });
        Gap {
            level,
            stronger,
            after,
        }
    }
}

/// The room between a root weight and the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Gap {
    pub level: Level,
    pub stronger: [Weight; 3],
    /// The root weight before it; zero if there is none.
    pub after: Weight,
}

/// The nodes in one gap, as a linked list.
#[derive(Debug)]
pub(super) struct Run {
    pub gap: Gap,
    first: Option<u32>,
    last: Option<u32>,
    /// Where the last rule that added to it starts.
    pub offset: usize,
}

#[derive(Debug)]
struct Node {
    run: u32,
    previous: Option<u32>,
    next: Option<u32>,
    /// Whether it deserves a short code when not all can have one.
    frequent: bool,
}

/// Where a new weight goes: in this gap, after this node or else at its start.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slot(Gap, Option<u32>);

#[derive(Debug)]
pub(super) struct Arrangement<'a> {
    pub root: Root<'a>,
    pub runs: Vec<Run>,
    run_of_gap: FxHashMap<Gap, u32>,
    nodes: Vec<Node>,
}

impl<'a> Arrangement<'a> {
    pub(super) fn new(root: Root<'a>) -> Self {
        Self {
            root,
            runs: Vec::new(),
            run_of_gap: FxHashMap::default(),
            nodes: Vec::new(),
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes of `run` in order, each with whether it is frequent.
    pub(super) fn nodes_of(&self, run: &Run) -> impl Iterator<Item = (u32, bool)> {
        std::iter::successors(run.first, |&node| self.nodes[node as usize].next)
            .map(|node| (node, self.nodes[node as usize].frequent))
    }

    fn run(&self, gap: Gap) -> Option<&Run> {
        self.run_of_gap
            .get(&gap)
            .map(|&run| &self.runs[run as usize])
    }

    pub(super) fn first_in(&self, gap: Gap) -> Option<Weight> {
        self.run(gap)?.first.map(Weight::tailored)
    }

    pub(super) fn last_in(&self, gap: Gap) -> Option<Weight> {
        self.run(gap)?.last.map(Weight::tailored)
    }

    /// The root weights that can stand at the level of `gap`, which is not the first, under its
    /// stronger weights. The common weight is one, unless those are all ignorable.
    pub(super) fn root_siblings(&self, gap: Gap) -> impl Iterator<Item = Weight> {
        let [primary, secondary, _] = gap.stronger;
        let is_listed =
            primary.node().or(secondary.node()).is_none() && gap.level != Level::Quaternary;
        let secondary = (gap.level != Level::Secondary).then_some(secondary.lower());
        let listed = is_listed.then(|| self.root.uncommon(primary.primary(), secondary));
        let common = (gap.stronger != [Weight::ZERO; 3]).then_some(gap.level.common());
        listed.into_iter().flatten().map(Weight::from).chain(common)
    }

    /// The slot right after `place`, at `level`.
    pub(super) fn after(&self, place: Place, level: Level) -> Slot {
        let weight = place.at(level);
        match weight.node() {
            None => Slot(place.gap(level, weight), None),
            Some(node) => Slot(
                self.runs[self.nodes[node as usize].run as usize].gap,
                Some(node),
            ),
        }
    }

    /// The slot right before `place`, at `level`.
    pub(super) fn before(&self, place: Place, level: Level) -> Slot {
        let weight = place.at(level);
        if let Some(node) = weight.node() {
            return Slot(
                self.after(place, level).0,
                self.nodes[node as usize].previous,
            );
        }
        let previous = match level {
            Level::Primary => self.root.primary_before(weight.primary()).map(Weight::from),
            _ => self
                .root_siblings(place.gap(level, Weight::ZERO))
                .filter(|&sibling| sibling < weight)
                .max(),
        };
        let gap = place.gap(level, previous.unwrap_or(Weight::ZERO));
        Slot(gap, self.run(gap).and_then(|run| run.last))
    }

    /// A new weight in `slot`, for the rule at `offset`.
    pub(super) fn insert(
        &mut self,
        Slot(gap, previous): Slot,
        frequent: bool,
        offset: usize,
    ) -> Weight {
        let index = *self.run_of_gap.entry(gap).or_insert_with(|| {
            self.runs.push_checked(Run {
                gap,
                first: None,
                last: None,
                offset,
            });
            self.runs.len() as u32 - 1
        });
        let (run, node) = (&mut self.runs[index as usize], self.nodes.len() as u32);
        let next = previous
            .map_or(&mut run.first, |previous| {
                &mut self.nodes[previous as usize].next
            })
            .replace(node);
        *next.map_or(&mut run.last, |next| {
            &mut self.nodes[next as usize].previous
        }) = Some(node);
        run.offset = offset;
        self.nodes.push_checked(Node {
            run: index,
            previous,
            next,
            frequent,
        });
        Weight::tailored(node)
    }
}
