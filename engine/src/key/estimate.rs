//! A quick lower bound on a key's length, so that a huge text is refused without being weighed.

use crate::cache::{Cache, Entry, Segment, Segments};
use crate::code;

/// At most the length of the key of `text`: its primaries, and with `lower_levels` one byte for
/// each uncommon weight of an element that has a primary.
#[cold]
pub(crate) fn least_len(cache: &Cache, text: &[u8], lower_levels: bool) -> usize {
    let weigher = &cache.plain.weigher;
    let of_recipe = |segment: Segment<'_>| {
        let mut len = 0;
        cache.each_weights(segment, |weights| {
            if segment.entry.is_complex() {
                len += code::len(weights.primary as u32);
            }
            if lower_levels && weights.primary != 0 {
                len += weigher
                    .levels
                    .iter()
                    .filter(|&&level| weights.at(level) != weigher.common.at(level))
                    .count();
            }
        });
        len
    };
    // By recipe, and whether its primaries are the real ones.
    let mut known = vec![[None; 2]; Entry::NO_RECIPE];
    let of_segment = |segment: Segment<'_>| {
        let entry = segment.entry;
        let own = if entry.is_complex() { 0 } else { entry.len() };
        own + match entry.recipe() {
            0 => 0,
            Entry::NO_RECIPE => of_recipe(segment),
            recipe => *known[recipe][usize::from(entry.is_complex())]
                .get_or_insert_with(|| of_recipe(segment)),
        }
    };
    Segments::new(cache, text, 0).map(of_segment).sum()
}

#[cfg(test)]
mod tests {
    use crate::Collator;

    #[test]
    fn is_close_below_the_length() {
        for spec in [
            "und",
            "und-u-ks-level1",
            "und-u-ka-shifted-kc-kn-ks-level4",
            "ja",
        ] {
            let collator = Collator::new(spec, "").unwrap();
            for piece in ["ﷺ", "Abc déf ", "カー字", "½12345678"] {
                let text = piece.repeat(100);
                let least = super::least_len(collator.cache().unwrap(), text.as_bytes(), true);
                let len = collator.sort_key(&text).unwrap().len();
                assert!(
                    (len / 3..=len).contains(&least),
                    "{spec} {piece}: {least} of {len}"
                );
            }
        }
    }
}
