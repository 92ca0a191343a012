//! Key format 1. **Everything in this folder is frozen.**
//!
//! It holds each choice of ours that shows in stored bytes: how weights are numbered, what the
//! settings make of them, and how they are spelled and hashed. Other folders decide what sorts
//! before what, and ask this one for the bytes. `docs/key-format.md` specifies them.

pub(crate) mod allocate;
pub mod code;
pub mod ducet;
pub mod element;
pub(crate) mod gram;
pub mod group;
pub(crate) mod key;
pub(crate) mod number;
mod reorder;
pub(crate) mod settings;
pub(crate) mod weights;
pub(crate) mod window;

/// The version of the sort key bytes and hashes.
pub const KEY_FORMAT: u32 = 1;
