//! Writing a stored definition as a person would write it for `ucatext`.
//!
//! PostgreSQL prints `email <> ''` on a `varchar` column as `((email)::text <> ''::text)`. Run
//! again, that would keep `text`'s operator. So the casts of the moving columns go, and with them
//! the types of the literals that those are compared with.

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
/// Calls whose result has the type of their arguments.
const TRANSPARENT: [&str; 6] = ["COALESCE", "NULLIF", "GREATEST", "LEAST", "min", "max"];
/// The functions of citext that ucatext has too.
const OVERLOADED: [&str; 5] = ["min", "max", "strpos", "replace", "split_part"];
/// Operator classes that the default one of `ucatext` replaces.
const REPLACED_CLASSES: [&str; 3] = ["text_ops", "varchar_ops", "citext_pattern_ops"];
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

    fn mentions_nondeterministic(&self, tokens: &[Token]) -> bool {
        (0..tokens.len()).any(|at| {
            self.column(tokens, at)
                .is_some_and(|ours| ours.is_nondeterministic)
                || tokens[at]
                    .inside()
                    .is_some_and(|inside| self.mentions_nondeterministic(inside))
        })
    }

    fn column(&self, tokens: &[Token], at: usize) -> Option<Ours> {
        let is_type = at > 0 && tokens[at - 1].text == "::";
        let is_call = tokens
            .get(at + 1)
            .is_some_and(|next| next.space.is_empty() && next.inside().is_some());
        let name = tokens.get(at)?.split_name()?.1;
        let ours = self.columns.get(name).copied()?;
        (!is_type && !is_call && !self.is_ambiguous(name)).then_some(ours)
    }

    /// The casts of a `citext` stay in any case.
    fn is_ambiguous(&self, name: &str) -> bool {
        (self.aliases_of_others.as_ref()).is_some_and(|aliases| aliases.contains(name))
            && self.columns.get(name).is_some_and(|ours| !ours.was_citext)
    }

    /// The operand that ends with the token `at`, if it will be `ucatext`.
    fn operand(&self, tokens: &[Token], at: usize) -> Option<Ours> {
        let token = tokens.get(at)?;
        if tokens.get(at + 1).is_some_and(|next| next.text == "::") {
            return None;
        }
        self.uncast_operand(tokens, at)
            .filter(|_| token.text != "[")
    }

    fn uncast_operand(&self, tokens: &[Token], at: usize) -> Option<Ours> {
        let Some(inside) = tokens[at].inside() else {
            return self.column(tokens, at);
        };
        let item_ends = |after: &[&str]| {
            let is_end = |end: &usize| {
                inside
                    .get(end + 1)
                    .is_none_or(|next| after.contains(&&next.text[..]))
            };
            (0..inside.len()).filter(is_end).collect::<Vec<_>>()
        };
        if tokens[at].text == "CASE" {
            let mut results = item_ends(&["WHEN", "ELSE"])
                .into_iter()
                .skip(usize::from(inside[0].text != "WHEN"));
            return results.find_map(|end| self.operand(inside, end));
        }
        match callee(tokens, at) {
            Some(name) if TRANSPARENT.contains(&name) => item_ends(&[","])
                .into_iter()
                .find_map(|end| self.operand(inside, end)),
            Some(_) => None,
            None => match inside {
                [_] => self.operand(inside, 0),
                [_, collate, _] if collate.text == "COLLATE" => self.operand(inside, 0),
                [_, _] if callee(inside, 1).is_some() => self.operand(inside, 1),
                _ => None,
            },
        }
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

    /// Notes the alias that follows the token `at`, or the list of aliases that it is.
    fn learn_aliases(&mut self, tokens: &[Token], at: usize) {
        let text = |at: usize| tokens.get(at).map_or("", |token| &token.text[..]);
        let ours = self.operand(tokens, at);
        if let (Some(ours), "AS") = (ours, text(at + 1)) {
            self.columns.entry(text(at + 2).to_owned()).or_insert(ours);
        }
        let Some(others) = &mut self.aliases_of_others else {
            return;
        };
        if ours.is_none() && text(at + 1) == "AS" {
            others.insert(text(at + 2).to_owned());
        }
        // `FROM (...) s(a, b)`, `FROM t s(a, b)` and `WITH s(a, b) AS (...)`
        let is_name =
            |text: &str| text.starts_with(|c: char| c.is_lowercase() || "\"_".contains(c));
        let before = at.checked_sub(2).map_or("", text);
        let is_list = before == "("
            || before == "ORDINALITY"
            || is_name(before)
            || text(at + 1) == "AS" && ["(", "MATERIALIZED", "NOT"].contains(&text(at + 2));
        if is_list && callee(tokens, at).is_some() {
            let names = tokens[at].inside().into_iter().flatten();
            others.extend(names.map(|name| name.text.clone()));
        }
    }

    /// A cast of `citext` to `text` asks for exact comparisons, so it keeps the old collation.
    fn keep_exact(&self, tokens: &mut Vec<Token>, at: usize) {
        if self.cast_len(tokens, at + 1).is_some()
            && (&tokens[at].text[..], &tokens[at + 2].text[..]) == ("(", "text")
            && let Some(ours) = self
                .uncast_operand(tokens, at)
                .filter(|ours| ours.was_citext)
            && let Some(name) = self
                .old_collations
                .and_then(|names| names.get(&ours.old_collation))
            && !is_compared_with_collate(tokens)
        {
            let space = std::mem::take(&mut tokens[at].space);
            let exact = format!("({} COLLATE {name})", tokens::print(&tokens[at..at + 3]));
            tokens.splice(at..at + 3, [Token::new(&space, &exact, Kind::Other)]);
        }
    }

    /// How many tokens a cast to a string type takes from `at` on.
    fn cast_len(&self, tokens: &[Token], at: usize) -> Option<usize> {
        let text = |offset: usize| tokens.get(at + offset).map_or("", |token| &token.text[..]);
        let is_citext =
            tokens.get(at + 1).and_then(Token::split_name) == Some((self.citext, "citext"));
        let len = match (text(0), text(1), text(2)) {
            ("::", "character", "varying") => 3,
            ("::", name, _) if name == "text" || is_citext => 2,
            _ => return None,
        };
        (!["[", "("].contains(&text(len))).then_some(len)
    }

    /// Makes one token of `'a'::text`, and of `('a'::character varying)::text`.
    fn fold_label(&self, tokens: &mut Vec<Token>, at: usize) {
        let Some(len) = self.cast_len(tokens, at + 1) else {
            return;
        };
        let (text, label) = match (&tokens[at].kind, tokens[at].inside()) {
            (Kind::Literal { label }, _)
            | (
                _,
                Some(
                    [
                        Token {
                            kind: Kind::Literal { label },
                            ..
                        },
                    ],
                ),
            ) if callee(tokens, at).is_none() && tokens[at].text != "[" => {
                let text = tokens[at]
                    .inside()
                    .map_or(&tokens[at], |inside| &inside[0])
                    .text
                    .clone();
                (
                    text,
                    label.clone() + &tokens::print(&tokens[at + 1..=at + len]),
                )
            }
            _ => return,
        };
        tokens.drain(at + 1..=at + len);
        (tokens[at].text, tokens[at].kind) = (text, Kind::Literal { label });
    }

    /// `(email)::text` becomes `email`, unless it gives a view's column its type.
    fn drop_cast(&self, tokens: &mut Vec<Token>, at: usize) {
        let text = |offset: usize| tokens.get(at + offset).map_or("", |token| &token.text[..]);
        if (text(0), text(2)) == ("(", "text")
            && self.cast_len(tokens, at + 1).is_some()
            && text(3) != "AS"
            && self
                .uncast_operand(tokens, at)
                .is_some_and(|ours| !ours.was_citext)
        {
            tokens.drain(at + 1..at + 3);
            if let Some([only]) = tokens[at].inside() {
                let only = only.clone();
                (tokens[at].text, tokens[at].kind) = (only.text, only.kind);
            }
        }
    }

    /// Lets the literals of `COALESCE(email, '')`, `CASE` and the like take the new type.
    fn free_arguments(&self, tokens: &mut [Token], at: usize) {
        let Some(inside) = tokens[at].inside() else {
            return;
        };
        let has_ours = (0..inside.len()).any(|at| self.operand(inside, at).is_some());
        let is_citexts = has_ours
            && at > 0
            && tokens[at - 1].split_name().is_some_and(|(schema, name)| {
                schema.is_some() && schema == self.citext && OVERLOADED.contains(&name)
            });
        let has_our_results = self.uncast_operand(tokens, at).is_some();
        let has_our_subject = tokens[at].text == "CASE"
            && inside
                .iter()
                .position(|token| token.text == "WHEN")
                .and_then(|first| self.operand(inside, first.checked_sub(1)?))
                .is_some();
        if is_citexts {
            tokens[at - 1].text = callee(tokens, at).unwrap_or_default().to_owned();
        }
        if let Kind::Group(inside) = &mut tokens[at].kind {
            for at in 0..inside.len() {
                let is_compared = at > 0 && inside[at - 1].text == "WHEN";
                if if is_compared {
                    has_our_subject
                } else {
                    has_our_results || is_citexts
                } {
                    unlabel(inside, at);
                }
            }
        }
    }

    /// Rewrites the comparison or pattern match whose operator starts at `at`.
    fn free_comparison(&self, tokens: &mut Vec<Token>, at: usize) {
        let Some(left) = at.checked_sub(1) else {
            return;
        };
        let words: Vec<&str> = tokens[at..]
            .iter()
            .take(3)
            .map(|token| &token.text[..])
            .collect();
        let (mut sign, len) = match (&words[..], tokens.get(at + 1).and_then(Token::inside)) {
            (["IS", "DISTINCT", "FROM"], _) => ("=".to_owned(), 3),
            (["OPERATOR", ..], Some([schema, sign]))
                if schema.text.strip_suffix('.') == self.citext =>
            {
                (sign.text.clone(), 2)
            }
            _ => (words[0].to_owned(), 1),
        };
        let is_pattern = PATTERNS.contains(&&sign[..]);
        if !is_pattern && !COMPARISONS.contains(&&sign[..]) {
            return;
        }
        let right = at
            + len
            + usize::from(at + len + 1 < tokens.len() && callee(tokens, at + len + 1).is_some());
        if self
            .operand(tokens, left)
            .or(self.operand(tokens, right))
            .is_none()
        {
            // Core refuses patterns on `lower(email)` under a nondeterministic collation.
            if is_pattern
                && tokens[left]
                    .inside()
                    .is_some_and(|inside| self.mentions_nondeterministic(inside))
            {
                tokens[at].space = format!("::{}.ucatext{}", self.home, tokens[at].space);
            }
            return;
        }
        unlabel(tokens, left);
        unlabel(tokens, right);
        if len == 2 {
            if ["~", "!~"].contains(&&sign[..]) {
                sign.push('*');
            }
            tokens.splice(at..at + 2, [Token::new(" ", &sign, Kind::Other)]);
        }
        if let Some([quantifier, array]) = tokens.get(at + 1..at + 3)
            && let Some(word) = [("=", "ANY", "IN"), ("<>", "ALL", "NOT IN")]
                .into_iter()
                .find(|each| (each.0, each.1) == (&sign[..], &quantifier.text[..]))
            && let Some(list) = literal_list(array)
        {
            tokens.splice(
                at..at + 3,
                [Token::new(
                    " ",
                    &format!("{} ({list})", word.2),
                    Kind::Other,
                )],
            );
        }
    }

    /// Drops the operator class at `at` if the key before it cannot have it, or has a better one.
    fn replace_class(&self, tokens: &mut Vec<Token>, at: usize) {
        let (Some(key), Some((_, class))) = (at.checked_sub(1), tokens[at].split_name()) else {
            return;
        };
        let is_loosened = self.mentions_nondeterministic(&tokens[key..=key]);
        if self.operand(tokens, key).is_some() && REPLACED_CLASSES.contains(&class)
            || is_loosened && PATTERN_CLASSES.contains(&class)
        {
            tokens.remove(at);
        } else if class == "gin_trgm_ops" && self.column(tokens, key).is_some() {
            // Trigrams go on serving similarity, and the second key serves ILIKE.
            tokens[at].space = format!(" {}.uca_ops, {} ", self.home, tokens[key].text);
        }
    }
}

/// Whether the tokens are an operator and its operands, of which one has a `COLLATE`.
fn is_compared_with_collate(tokens: &[Token]) -> bool {
    let has_collate = |inside: &[Token]| inside.iter().any(|token| token.text == "COLLATE");
    let is_operator = |token: &Token| {
        [&COMPARISONS[..], &PATTERNS]
            .concat()
            .contains(&&token.text[..])
    };
    tokens.iter().any(is_operator) && tokens.iter().filter_map(Token::inside).any(has_collate)
}

/// The function whose arguments are the group `at`.
fn callee(tokens: &[Token], at: usize) -> Option<&str> {
    let (_, name) = tokens.get(at.checked_sub(1)?)?.split_name()?;
    (tokens[at].space.is_empty() && tokens[at].inside().is_some()).then_some(name)
}

fn unlabel(tokens: &mut [Token], at: usize) {
    if let Some(Kind::Literal { label }) = tokens.get_mut(at).map(|token| &mut token.kind) {
        label.clear();
    }
}

/// The elements of an `ARRAY[...]` of literals, inside any parentheses and casts.
fn literal_list(array: &Token) -> Option<String> {
    match array.inside()? {
        [word, elements] if word.text == "ARRAY" => {
            let elements = elements.inside()?.iter().filter(|token| token.text != ",");
            let literals = elements
                .map(|token| matches!(token.kind, Kind::Literal { .. }).then_some(&token.text[..]));
            Some(
                literals
                    .collect::<Option<Vec<_>>>()
                    .filter(|all| !all.is_empty())?
                    .join(", "),
            )
        }
        [inner, cast, _, _] if cast.text == "::" => literal_list(inner),
        _ => None,
    }
}
