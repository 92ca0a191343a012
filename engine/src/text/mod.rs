//! Text before any order applies: UTF-8, decomposition, and character properties.
//!
//! All properties come from data that is pinned to Unicode 17, never from the standard library.

pub(crate) mod compose;
pub(crate) mod normalize;
pub(crate) mod properties;
pub(crate) mod utf8;
