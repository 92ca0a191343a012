//! The generated tables. They are read in place, so all processes share their pages.

include!("../../data/root.rs");

pub(crate) static ROOT: &[u8] = include_bytes!("../../data/root.bin");
pub(crate) static ROOT_WEIGHTS: &[u8] = include_bytes!("../../data/root-weights.bin");
pub(crate) static DUCET: &[u8] = include_bytes!("../../data/ducet.bin");
pub(crate) static DUCET_WEIGHTS: &[u8] = include_bytes!("../../data/ducet-weights.bin");
static TAILORINGS: &[u8] = include_bytes!("../../data/tailorings.bin");

/// The table of the tailoring at `index` in [`crate::Tailoring::all`]. The file starts with the
/// first and last byte offset of each.
pub(crate) fn tailoring(index: usize) -> &'static [u8] {
    let directory = crate::table::Words::new(TAILORINGS);
    &TAILORINGS[directory.get(2 * index) as usize..directory.get(2 * index + 1) as usize]
}
