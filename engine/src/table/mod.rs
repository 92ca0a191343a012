//! Collation element tables: the generated ones, matching text against them, and writing them.

pub(crate) mod data;
pub mod draft;
pub(crate) mod ducet;
pub(crate) mod matcher;
mod remaining;
pub(crate) mod stored;
