//! Writing a stored definition as a person would write it for `ucatext`.
//!
//! PostgreSQL prints `email <> ''` on a `varchar` column as `((email)::text <> ''::text)`. Run
//! again, that would keep `text`'s operator. So the casts of the moving columns go, and with them
//! the types of the literals that those are compared with.

mod casts;
mod operands;
mod operators;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::tokens::{self, Kind, Token};

/// What is known about an operand that will be `ucatext`.
#[derive(Clone, Copy, Default)]
pub struct Ours {
    /// Then a cast to `text` was meant, and regular expressions ignored case.
    pub was_citext: bool,
    pub is_nondeterministic: bool,
    pub old_collation: u32,
}

const COMPARISONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];
const PATTERNS: [&str; 9] = ["~~", "!~~", "~~*", "!~~*", "~", "!~", "~*", "!~*", "^@"];
pub const PATTERN_CLASSES: [&str; 4] = [
    "text_pattern_ops",
    "varchar_pattern_ops",
    "bpchar_pattern_ops",
    "citext_pattern_ops",
];

pub struct Rewriter<'a> {
    /// By name, as SQL spells it.
    pub columns: HashMap<String, Ours>,
    /// The schemas of pg_uca and of citext.
    pub home: &'a str,
    pub citext: Option<&'a str>,
    /// The names of collations, if a `citext` that is cast to `text` is to keep the one it had.
    pub old_collations: Option<&'a BTreeMap<u32, String>>,
    /// The aliases that may stand for anything but a moving column. They are collected only if the
    /// definition casts another type to `text`, since such a cast must stay.
    pub aliases_of_others: Option<BTreeSet<String>>,
}

impl Rewriter<'_> {
    pub fn rewrite(&mut self, sql: &str) -> String {
        // The first pass learns the aliases, which SQL may use before it declares them.
        self.sequence(tokens::parse(sql));
        tokens::print(&self.sequence(tokens::parse(sql)))
    }

    /// Whether `sql` names a column that gets a nondeterministic collation.
    pub fn is_loosened(&self, sql: &str) -> bool {
        self.mentions_nondeterministic(&tokens::parse(sql))
    }

    /// The names that stand for a moving column, and maybe for something else.
    pub fn ambiguous_names(&self) -> impl Iterator<Item = &String> {
        let aliases = self.aliases_of_others.iter().flatten();
        aliases.filter(|alias| self.is_ambiguous(alias))
    }

    /// Rewrites the tokens of one group, the groups among them first.
    fn sequence(&mut self, mut tokens: Vec<Token>) -> Vec<Token> {
        for token in &mut tokens {
            if let Kind::Group(inside) = &mut token.kind {
                *inside = self.sequence(std::mem::take(inside));
            }
        }
        let mut at = 0;
        while at < tokens.len() {
            crate::pg::check_interrupts();
            self.fold_label(&mut tokens, at);
            self.drop_cast(&mut tokens, at);
            self.keep_exact(&mut tokens, at);
            at += 1;
        }
        at = 0;
        while at < tokens.len() {
            self.free_arguments(&mut tokens, at);
            self.free_comparison(&mut tokens, at);
            self.replace_class(&mut tokens, at);
            self.learn_aliases(&tokens, at);
            at += 1;
        }
        tokens
    }
}

/// The function whose arguments are the group `at`.
fn callee(tokens: &[Token], at: usize) -> Option<&str> {
    let (_, name) = tokens.get(at.checked_sub(1)?)?.split_name()?;
    (tokens[at].space.is_empty() && tokens[at].inside().is_some()).then_some(name)
}
