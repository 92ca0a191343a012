//! What the readers of CLDR's XML files share.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use roxmltree::{Document, Node, ParsingOptions};

/// Parses a file and hands its root to `visit`.
pub fn read<T>(path: &Path, visit: impl FnOnce(Node) -> Result<T>) -> Result<T> {
    let context = || format!("reading {}", path.display());
    let text = fs::read_to_string(path).with_context(context)?;
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(&text, options).with_context(context)?;
    visit(document.root()).with_context(context)
}

/// Every element of this name at or below `node`.
pub fn elements<'a, 'input>(
    node: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    node.descendants().filter(move |n| n.has_tag_name(name))
}

/// An attribute that must be there.
pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str> {
    node.attribute(name)
        .with_context(|| format!("<{}> lacks {name}", node.tag_name().name()))
}

/// A CLDR identifier as the tables hold it: in lower case, joined by hyphens.
pub fn normalize(id: &str) -> String {
    id.to_ascii_lowercase().replace('_', "-")
}
