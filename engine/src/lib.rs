//! The Unicode Collation Algorithm (UTS #10) with CLDR's tailorings (UTS #35, part 5).

#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(
    not(test),
    warn(clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]

mod abbreviate;
mod cache;
mod code;
mod collator;
mod compare;
mod data;
mod ducet;
mod element;
mod error;
mod group;
pub mod host;
mod inspect;
mod key;
pub mod limits;
mod matcher;
mod normalize;
mod numeric;
mod plain;
mod remaining;
mod reorder;
mod rules;
mod search;
mod settings;
mod spec;
mod table;
mod tailor;
mod utf8;
mod weights;

pub use abbreviate::Abbreviator;
pub use collator::{Collator, hash_bytes};
pub use error::{Error, RulePosition};
pub use inspect::ElementInfo;
pub use search::{Needle, Pattern, like_prefix};
pub use settings::{Alternate, CaseFirst, MaxVariable, Options, ReorderCode, Settings, Strength};
pub use spec::{LocaleInfo, Order, Spec, Tailoring, locales};

/// What `datagen` builds the tables with. Nothing else should use it.
#[doc(hidden)]
pub mod build {
    pub use crate::element::*;
    pub use crate::rules::parse as parse_rules;
    pub use crate::table::draft::Draft;
    pub use crate::tailor::{Root, compile};

    pub mod code {
        pub use crate::code::*;
    }
    pub mod ducet {
        pub use crate::ducet::*;
    }
    pub mod group {
        pub use crate::group::*;
    }
}

/// The CLDR release that the tables come from.
pub const CLDR_VERSION: &str = "48";
/// The UCA version of that CLDR release.
pub const UCA_VERSION: &str = "17.0.0";
/// The version of the sort key bytes and hashes.
pub const KEY_FORMAT: u32 = 1;
