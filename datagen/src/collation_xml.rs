//! `collation/*.xml`: the rules of each locale and collation type.

use std::{collections::BTreeMap, fs, path::Path};

use anyhow::{Context, Result, bail};
use roxmltree::Node;

use crate::{bcp47, xml};

/// One rule set.
pub struct Collation {
    /// Such as `und`, `sr-Latn` or `en-US-posix`.
    pub locale: String,
    /// The BCP 47 type, such as `phonebk`, or a `private-` one that only imports can name.
    pub kind: String,
    /// The rules, without comments.
    pub rules: String,
}

pub struct Collations {
    /// In the order of `Tailoring::all()`: root's standard order first.
    pub tailorings: Vec<Collation>,
    /// Each locale that has a file, with the default type if the file names one.
    pub locales: BTreeMap<String, Option<String>>,
}

pub fn read(common: &Path) -> Result<Collations> {
    let types = bcp47::collation_types(common)?;
    let bcp47_type = |name: &str| -> Result<String> {
        match types.get(name) {
            Some(kind) => Ok(kind.clone()),
            None if name.starts_with("private-") => Ok(name.to_owned()),
            None => bail!("unknown collation type {name}"),
        }
    };
    let mut tailorings = Vec::new();
    let mut locales = BTreeMap::new();
    for entry in fs::read_dir(common.join("collation"))? {
        let path = entry?.path();
        let stem = path.file_stem().and_then(|stem| stem.to_str());
        let locale = match stem.context("a file name that is not UTF-8")? {
            "root" => "und".to_owned(),
            stem => stem.replace('_', "-").replace("POSIX", "posix"),
        };
        xml::read(&path, |root| {
            for collation in xml::elements(root, "collation").filter(|c| is_settled(*c)) {
                let texts = xml::elements(collation, "cr").flat_map(|cr| cr.children());
                let rules: String = texts
                    .filter(Node::is_text)
                    .filter_map(|n| n.text())
                    .collect();
                tailorings.push(Collation {
                    locale: locale.clone(),
                    kind: bcp47_type(xml::attribute(collation, "type")?)?,
                    rules: strip_comments(&rules),
                });
            }
            let default = xml::elements(root, "defaultCollation").find_map(|n| n.text());
            locales.insert(locale.clone(), default.map(bcp47_type).transpose()?);
            Ok(())
        })?;
    }
    tailorings.sort_by_cached_key(|t| {
        (
            t.locale != "und",
            t.locale.clone(),
            t.kind != "standard",
            t.kind.clone(),
        )
    });
    Ok(Collations {
        tailorings,
        locales,
    })
}

/// Whether CLDR stands behind this rule set: it is neither an alternative nor a draft.
fn is_settled(collation: Node) -> bool {
    collation
        .ancestors()
        .chain(collation.children())
        .all(|node| {
            !node.has_attribute("alt")
                && !matches!(node.attribute("draft"), Some("unconfirmed" | "provisional"))
        })
}

/// Drops comments, indentation and empty lines.
fn strip_comments(rules: &str) -> String {
    let mut stripped = String::new();
    let mut quoted = false;
    for line in rules.lines() {
        let line = if quoted {
            line
        } else {
            line.trim_ascii_start()
        };
        let mut escaped = false;
        let mut end = 0;
        for (at, c) in line.char_indices() {
            if c == '#' && !quoted && !escaped {
                break;
            }
            if quoted || escaped || !c.is_ascii_whitespace() {
                end = at + c.len_utf8();
            }
            quoted ^= c == '\'' && !escaped;
            escaped = c == '\\' && !escaped;
        }
        if end > 0 || quoted {
            stripped.push_str(&line[..end]);
            stripped.push('\n');
        }
    }
    stripped
}

#[cfg(test)]
mod tests {
    use super::strip_comments;

    #[test]
    fn only_unquoted_number_signs_start_comments() {
        let rules = "  &a<'#' # it's gone\n\n# so is this\n\t<\\#<\\'<b # and this\n";
        assert_eq!(strip_comments(rules), "&a<'#'\n<\\#<\\'<b\n");
    }
}
