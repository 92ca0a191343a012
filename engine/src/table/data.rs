//! The generated tables. They are read in place, so all processes share their pages.

use super::stored::Words;

/// The CLDR release that the tables come from.
pub const CLDR_VERSION: &str = "48";
/// The UCA version of that CLDR release.
pub const UCA_VERSION: &str = "17.0.0";

pub(crate) static ROOT: &[u8] = include_bytes!("../../../data/root.bin");
pub(crate) static ROOT_WEIGHTS: &[u8] = include_bytes!("../../../data/root-weights.bin");
pub(crate) static DUCET: &[u8] = include_bytes!("../../../data/ducet.bin");
pub(crate) static DUCET_WEIGHTS: &[u8] = include_bytes!("../../../data/ducet-weights.bin");
static TAILORINGS: &[u8] = include_bytes!("../../../data/tailorings.bin");

/// The table of the tailoring at `index` in `Tailoring::all()`. The file starts with the
/// first and last byte offset of each.
pub(crate) fn tailoring(index: usize) -> &'static [u8] {
    let directory = Words::new(TAILORINGS);
    &TAILORINGS[directory.get(2 * index) as usize..directory.get(2 * index + 1) as usize]
}
