//! What can go wrong when a collator is made, or a key is too long.

use std::fmt;

/// A refused input. Messages start in lower case; hints are whole sentences.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The spec is malformed, or names something unknown.
    #[error("{message}")]
    Spec {
        /// What is wrong, naming the bad part.
        message: String,
        /// How to mend it.
        hint: String,
    },
    /// The rules are malformed, or ask for an impossible order.
    #[error("invalid collation rules at {position}: {message}")]
    Rules {
        /// What is wrong.
        message: String,
        /// How to mend it.
        hint: String,
        /// Where the bad part starts.
        position: RulePosition,
    },
    /// A LIKE pattern ends in its escape character.
    #[error("LIKE pattern must not end with escape character")]
    TrailingEscape,
    /// The input is past one of the [`limits`](crate::limits).
    #[error("{0}")]
    Limit(String),
}

impl Error {
    /// Advice on how to mend the input, if there is any.
    pub fn hint(&self) -> Option<&str> {
        match self {
            Self::Spec { hint, .. } | Self::Rules { hint, .. } => Some(hint),
            Self::TrailingEscape | Self::Limit(_) => None,
        }
    }
}

/// A place in a rule string. Lines and columns count from 1, columns in characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RulePosition {
    /// The line.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

impl fmt::Display for RulePosition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
