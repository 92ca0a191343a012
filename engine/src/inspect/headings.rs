//! The headings of a contact list or glossary.

use crate::collator::Collator;
use crate::fast::alphabet::Alphabet;
use crate::fast::cache::Cache;

/// The heading of whatever is under no letter.
pub const OTHER_HEADING: &str = "…";

/// Code point order has these headings, and knows no other forms of them.
const CAPITALS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

impl Collator {
    /// The heading that `text` is filed under: one of [`Self::headings`], or [`OTHER_HEADING`].
    /// It never changes. For a text that may be long, try [`Self::heading_of_start`] first.
    ///
    /// ```
    /// let czech = uca::Collator::new("cs", "")?;
    /// assert_eq!(["chata", "Émil", "42"].map(|s| czech.heading(s)), ["CH", "E", "…"]);
    /// # Ok::<(), uca::Error>(())
    /// ```
    #[inline]
    pub fn heading(&self, text: impl AsRef<[u8]>) -> &str {
        let text = text.as_ref();
        let Some((cache, alphabet)) = self.alphabet() else {
            return capital(text);
        };
        name(alphabet, alphabet.find(cache, text).heading)
    }

    /// The heading of every text that starts with the characters of `start`, if they settle it.
    pub fn heading_of_start(&self, start: impl AsRef<[u8]>) -> Option<&str> {
        let start = start.as_ref();
        let Some((cache, alphabet)) = self.alphabet() else {
            return (!start.is_empty()).then(|| capital(start));
        };
        let found = alphabet.find_in_start(cache, start);
        found.is_final.then(|| name(alphabet, found.heading))
    }

    /// The locale's headings in this order, without [`OTHER_HEADING`].
    pub fn headings(&self) -> Vec<&str> {
        match self.alphabet() {
            Some((_, alphabet)) => alphabet.headings.iter().map(String::as_str).collect(),
            None => CAPITALS.split_inclusive(|_| true).collect(),
        }
    }

    #[inline]
    fn alphabet(&self) -> Option<(&Cache, &Alphabet)> {
        let cache = self.cache()?;
        let new = || Alphabet::new(cache, self.spec().index_characters());
        Some((cache, self.alphabet.get_or_init(new)))
    }
}

fn name(alphabet: &Alphabet, heading: Option<usize>) -> &str {
    heading.map_or(OTHER_HEADING, |index| &alphabet.headings[index])
}

fn capital(text: &[u8]) -> &'static str {
    match text.first() {
        Some(&letter @ b'A'..=b'Z') => &CAPITALS[usize::from(letter - b'A')..][..1],
        _ => OTHER_HEADING,
    }
}
