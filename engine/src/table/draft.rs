//! A table that can still change, and how it is written out.

use std::collections::BTreeMap;

use super::matcher::{Lookup, Mappings, Node};
use super::stored::{
    AFTER_ANOTHER, BEFORE_MARK, BEFORE_STARTER, CONTEXT, EXPANSION, INDEX, NEIGHBOURS, SETTINGS,
    STARTER_AFTER_MARK, StoredNode, Tables, Target,
};
use crate::format::element::Element;
use crate::host::CancelCheck;
use crate::text::normalize;

/// A trie over characters.
#[derive(Debug, Clone)]
pub(crate) struct Trie<V> {
    value: Option<V>,
    children: BTreeMap<char, Trie<V>>,
}

impl<V> Default for Trie<V> {
    fn default() -> Self {
        Self {
            value: None,
            children: BTreeMap::new(),
        }
    }
}

impl<V> Trie<V> {
    fn leaf(value: V) -> Self {
        Self {
            value: Some(value),
            children: BTreeMap::new(),
        }
    }

    fn slot(&mut self, path: impl Iterator<Item = char>) -> &mut Option<V> {
        &mut path
            .fold(self, |node, c| node.children.entry(c).or_default())
            .value
    }

    fn copy<'a, const PREFIX: bool>(
        node: StoredNode<'a, PREFIX>,
        convert: &impl Fn(<StoredNode<'a, PREFIX> as Node>::Value) -> V,
    ) -> Self
    where
        StoredNode<'a, PREFIX>: Node,
    {
        let children = node
            .children()
            .map(|(c, child)| (c, Self::copy(child, convert)))
            .collect();
        Self {
            value: node.value().map(convert),
            children,
        }
    }
}

/// The mappings that start with one character: prefixes, then suffixes, then elements.
type Contexts<E> = Trie<Trie<Vec<E>>>;

/// Mappings from NFD strings to elements of type `E`.
#[derive(Debug)]
pub struct Draft<E> {
    chars: BTreeMap<char, Contexts<E>>,
}

impl<E> Default for Draft<E> {
    fn default() -> Self {
        Self {
            chars: BTreeMap::new(),
        }
    }
}

impl<E: From<Element>> Draft<E> {
    /// Maps `text` after `prefix` to `elements`. The first character must get a mapping by itself too.
    pub fn insert(&mut self, prefix: &[char], text: &[char], elements: Vec<E>) {
        if let Some((&first, rest)) = text.split_first() {
            let suffixes = self
                .chars
                .entry(first)
                .or_default()
                .slot(prefix.iter().rev().copied());
            *suffixes.get_or_insert_default().slot(rest.iter().copied()) = Some(elements);
        }
    }

    /// Copies the mappings of `c` from `base`, unless it has its own. Says whether it did.
    pub(crate) fn adopt(&mut self, base: Tables<'_>, c: char) -> bool {
        if self.chars.contains_key(&c) {
            return false;
        }
        let elements = |target: Target<'_>| target.map(E::from).collect();
        let contexts = match base.lookup(c) {
            Lookup::Alone(target) => Trie::leaf(Trie::leaf(elements(target))),
            Lookup::InContext(node) => {
                Trie::copy(node, &|suffixes| Trie::copy(suffixes, &elements))
            }
        };
        self.chars.insert(c, contexts);
        true
    }

    /// Leaves `c` to the base table again.
    pub(crate) fn forget(&mut self, c: char) {
        self.chars.remove(&c);
    }

    /// Drops the contractions that start with `c`, and its prefixes.
    pub(crate) fn drop_contexts(&mut self, c: char) {
        if let Some(contexts) = self.chars.get_mut(&c) {
            contexts.children.clear();
            if let Some(suffixes) = &mut contexts.value {
                suffixes.children.clear();
            }
        }
    }

    /// The stored form, with each element passed through `resolve`.
    pub fn write(&self, settings: &str, resolve: impl Fn(&E) -> Element) -> Vec<u8> {
        let mut writer = Writer {
            words: vec![0; INDEX + (char::MAX as usize >> 12) + 1],
            neighbours: BTreeMap::new(),
            resolve,
            cancel: CancelCheck::default(),
        };
        for (&c, contexts) in &self.chars {
            let value = writer.contexts(c, contexts);
            let middle = writer.block(INDEX + (c as usize >> 12));
            let leaf = writer.block(middle + (c as usize >> 6 & 63));
            writer.words[leaf + (c as usize & 63)] = value;
        }
        let Writer {
            mut words,
            neighbours,
            ..
        } = writer;
        words[NEIGHBOURS] = words.len() as u32;
        words.extend(
            neighbours
                .iter()
                .map(|(&c, &flags)| u32::from(c) << 8 | u32::from(flags)),
        );
        words[SETTINGS] = words.len() as u32;
        let mut bytes: Vec<u8> = words
            .into_iter()
            .flat_map(u32::to_le_bytes)
            .chain(settings.bytes())
            .collect();
        bytes.resize(bytes.len().next_multiple_of(4), b' ');
        bytes
    }
}

struct Writer<F> {
    words: Vec<u32>,
    neighbours: BTreeMap<char, u8>,
    resolve: F,
    cancel: CancelCheck,
}

impl<F> Writer<F> {
    /// The block of 64 words that the word at `link` points at, made if need be.
    fn block(&mut self, link: usize) -> usize {
        if self.words[link] == 0 {
            self.words[link] = self.append([0; 64]);
        }
        self.words[link] as usize
    }

    fn append(&mut self, words: impl IntoIterator<Item = u32>) -> u32 {
        let offset = self.words.len() as u32;
        self.words.extend(words);
        offset
    }

    fn contexts<E>(&mut self, c: char, contexts: &Contexts<E>) -> u32
    where
        F: Fn(&E) -> Element,
    {
        if let Some(Trie {
            value: Some(elements),
            children,
        }) = &contexts.value
            && children.is_empty()
            && contexts.children.is_empty()
        {
            return self.target(elements);
        }
        self.neighbours.entry(c).or_default();
        CONTEXT
            | self.trie(c, contexts, true, &|writer, suffixes| {
                writer.trie(c, suffixes, false, &|writer, elements| {
                    writer.target(elements)
                })
            })
    }

    fn trie<V>(
        &mut self,
        c: char,
        node: &Trie<V>,
        backwards: bool,
        value: &dyn Fn(&mut Self, &V) -> u32,
    ) -> u32 {
        self.cancel.step();
        let mut record = vec![
            node.value.as_ref().map_or(0, |v| value(self, v)),
            node.children.len() as u32,
        ];
        for (&next, child) in &node.children {
            if backwards {
                self.note_pair(next, c)
            } else {
                self.note_pair(c, next)
            }
            record.extend([u32::from(next), self.trie(next, child, backwards, value)]);
        }
        self.append(record)
    }

    fn target<E>(&mut self, elements: &[E]) -> u32
    where
        F: Fn(&E) -> Element,
    {
        self.cancel.step();
        let elements: Vec<Element> = elements.iter().map(&self.resolve).collect();
        if let [element] = elements[..]
            && element == Element::plain(element.primary)
            && let Some(word) = element.primary.to_word()
        {
            return word;
        }
        let count = elements.len() as u32;
        EXPANSION
            | self.append(
                [count]
                    .into_iter()
                    .chain(elements.into_iter().flat_map(Element::to_words)),
            )
    }

    /// Records that some mapping has `right` directly after `left`.
    fn note_pair(&mut self, left: char, right: char) {
        let right_is_mark = normalize::class(right) != 0;
        if normalize::class(left) == 0 {
            *self.neighbours.entry(left).or_default() |= if right_is_mark {
                BEFORE_MARK
            } else {
                BEFORE_STARTER
            };
        } else if !right_is_mark {
            self.words[STARTER_AFTER_MARK] = 1;
        }
        if !right_is_mark {
            *self.neighbours.entry(right).or_default() |= AFTER_ANOTHER;
        }
    }
}

impl<'a, V> Node for &'a Trie<V> {
    type Value = &'a V;

    fn value(self) -> Option<&'a V> {
        self.value.as_ref()
    }

    fn child(self, c: char) -> Option<Self> {
        self.children.get(&c)
    }
}

/// A draft read as a table. Only characters that it has mappings for may be looked up.
pub(crate) struct DraftView<'a, E>(pub &'a Draft<E>);

impl<E> Clone for DraftView<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for DraftView<'_, E> {}

impl<'a, E> Mappings for DraftView<'a, E> {
    type Target = &'a Vec<E>;
    type Suffixes = &'a Trie<Vec<E>>;
    type Prefixes = &'a Contexts<E>;

    fn lookup(self, c: char) -> Lookup<Self::Target, Self::Prefixes> {
        Lookup::InContext(&self.0.chars[&c])
    }
}
