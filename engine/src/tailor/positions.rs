//! The logical reset positions, which follow what earlier rules have done.

use super::arrangement::{Arrangement, Level, Place, Weight};
use crate::format::element::Primary;
use crate::format::group;
use crate::rules::Zone;

impl Arrangement<'_> {
    /// `[first zone]`
    pub(super) fn first(&self, zone: Zone) -> Place {
        let (level, weight) = match zone {
            Zone::TertiaryIgnorable => return Place::IGNORABLE,
            Zone::SecondaryIgnorable => (Level::Tertiary, self.first_ignorable(Level::Tertiary)),
            Zone::PrimaryIgnorable => (Level::Secondary, self.first_ignorable(Level::Secondary)),
            Zone::Variable => (Level::Primary, self.first_of_group(group::SPACE)),
            Zone::Regular => (Level::Primary, self.first_of_group(group::SYMBOL)),
            Zone::Implicit => (Level::Primary, self.root.boundary(group::HAN).into()),
            Zone::Trailing => (Level::Primary, self.first_of_group(group::TRAILING)),
        };
        let mut place = Place::IGNORABLE.with(level, weight);
        for weaker in [Level::Secondary, Level::Tertiary]
            .into_iter()
            .filter(|&weaker| weaker > level)
        {
            if let Some(weight) = self.first_in(place.gap(weaker, Weight::ZERO)) {
                place = place.with(weaker, weight);
            }
        }
        place
    }

    /// `[last zone]`. `[last trailing]` is U+FFFF, which nothing may follow.
    pub(super) fn last(&self, zone: Zone) -> Option<Place> {
        let before_group = |group| {
            self.root
                .primary_before(Primary { group, code: 0 })
                .map(Weight::from)
        };
        let (level, primary) = match zone {
            Zone::TertiaryIgnorable => return Some(Place::IGNORABLE),
            Zone::SecondaryIgnorable => (Level::Tertiary, None),
            Zone::PrimaryIgnorable => (Level::Secondary, None),
            Zone::Variable => (Level::Primary, before_group(group::SYMBOL)),
            // LDML puts this at the start of the Han script, so that what follows it moves with Han.
            Zone::Regular => (Level::Primary, before_group(group::HAN)),
            Zone::Implicit => (Level::Primary, before_group(group::TRAILING)),
            Zone::Trailing => return None,
        };
        Some(
            Level::ALL[level as usize..]
                .iter()
                .fold(Place::IGNORABLE, |place, &level| {
                    let last_root = match level {
                        Level::Primary => primary,
                        _ => self.root_siblings(place.gap(level, Weight::ZERO)).max(),
                    };
                    let last_root = last_root.unwrap_or(Weight::ZERO);
                    place.with(
                        level,
                        self.last_in(place.gap(level, last_root))
                            .unwrap_or(last_root),
                    )
                }),
        )
    }

    /// The first weight at `level` of the elements that have no stronger one.
    fn first_ignorable(&self, level: Level) -> Weight {
        let gap = Place::IGNORABLE.gap(level, Weight::ZERO);
        self.first_in(gap)
            .unwrap_or_else(|| self.root_siblings(gap).min().unwrap_or(Weight::ZERO))
    }

    /// The first primary of `group` that stands for a character. The boundary does so only if a
    /// rule has put something before it at a weaker level.
    fn first_of_group(&self, group: u8) -> Weight {
        let boundary = self.root.boundary(group);
        let place = Place::IGNORABLE.with(Level::Primary, boundary.into());
        if [Level::Secondary, Level::Tertiary]
            .into_iter()
            .any(|level| self.first_in(place.gap(level, Weight::ZERO)).is_some())
        {
            return boundary.into();
        }
        let tailored = self.first_in(Place::IGNORABLE.gap(Level::Primary, boundary.into()));
        tailored.unwrap_or_else(|| self.root.primary_after(boundary).unwrap_or(boundary).into())
    }
}
