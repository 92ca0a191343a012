//! The Unicode Collation Algorithm (UTS #10) with CLDR's tailorings (UTS #35, part 5).

#![warn(missing_docs)]
#![cfg_attr(
    not(test),
    warn(clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]

mod error;
pub mod host;
pub mod limits;
mod settings;

pub use error::{Error, RulePosition};
pub use settings::{Alternate, CaseFirst, MaxVariable, Options, ReorderCode, Settings, Strength};

/// The CLDR release that the tables come from.
pub const CLDR_VERSION: &str = "48";
/// The UCA version of that CLDR release.
pub const UCA_VERSION: &str = "17.0.0";
/// The version of the sort key bytes and hashes.
pub const KEY_FORMAT: u32 = 1;
