"""The headings of every locale and collation type, against ICU's AlphabeticIndex."""

import random
from collections.abc import Iterator, Sequence
from typing import Any
from xml.etree import ElementTree

import icu78
import locales
import texts
from harness import Check
from icu78 import icu

OTHER = "\u2026"
SETTINGS = ["-ka-shifted", "-ka-shifted-kv-currency", "-kn-ks-level1", "-kr-grek-hani-cyrl-latn"]
RULES = [
    ("en", "&z < a <<< A"),
    ("en", "&e << f <<< F"),
    ("en", "&c < ch <<< Ch <<< CH &[before 1]a < \u03c9"),
    ("en", "&n < '-' &th = q <<< Q"),
    ("de", "&ae << \u00e4 <<< \u00c4 &ss = \u00df"),
    ("cs", "&[before 1]b < ch <<< CH"),
    ("ru", "[reorder Grek Cyrl] &\u044f < j <<< J"),
    ("en", "&[before 1]\u03b1 < \ufdd0\u24b6 &[before 1]\u03bd < \ufdd0\u24dd"),
    ("en", "&[last regular] < \ufdd0\u2801 < \u4e00 < \ufdd0\u2803 < \u4e09 < \u5c71"),
]
# After a letter that sorts as several others do, ICU goes back to the last one that does not.
# In these orders, that takes texts away from their own letter. By tailoring, where they end up.
MISFILED_UNDER = {"km": "\u17a9", "bn-u-co-trad": "\u0994", "kn-u-co-trad": "\u0c94"}


class Index:
    def __init__(self, index: Any) -> None:
        index.maxLabelCount = 1000  # ICU would thin out a longer list than 99.
        self.index = index.buildImmutableIndex()
        self.alphabet = [label for label, _ in self.index if label != OTHER]

    def heading(self, text: str) -> str:
        return str(self.index.getBucket(self.index.getBucketIndex(icu78.nfd(text)))[0])


def for_tag(tag: str) -> Index:
    return Index(icu.AlphabeticIndex(icu.Locale.forLanguageTag(tag)))


def for_collator(collator: Any, letters: Any) -> Index:
    """The letters, a locale's or a set, count only where the rules have no markers."""
    index = icu.AlphabeticIndex(collator)
    if "\ufdd0" not in collator.getRules():
        index.addLabels(letters)
    return Index(index)


def only_in_cldr(check: Check) -> Iterator[tuple[str, Any]]:
    """The locales that ICU lacks, with the index characters that CLDR has confirmed for them."""
    for path in sorted((check.cldr / "main").glob("*.xml")):
        if path.stem in icu.Locale.getAvailableLocales() or path.stem == "root":
            continue
        for found in ElementTree.parse(path).iterfind("*/exemplarCharacters[@type='index']"):
            is_confirmed = found.get("draft") not in ("unconfirmed", "provisional")
            if is_confirmed and (found.text or "").startswith("[") and found.text != "[]":
                yield path.stem.replace("_", "-"), icu.UnicodeSet(found.text)


def compare(check: Check, tag: str, rules: str, index: Index, strings: Sequence[str]) -> None:
    strings = [*strings, *(letter + rest for letter in index.alphabet for rest in ("", "a", "z"))]
    # ICU ends a letter's range with U+FFFF.
    strings = [text for text in strings if "\uffff" not in text[1:]]
    check.collators += 1
    check.strings += len(strings)
    name, answer = f"{tag} {rules!a}", check.engine.ask(tag, rules, strings)
    if answer.alphabet != index.alphabet:
        check.fail(f"{name}: expected {index.alphabet}, found {answer.error or answer.alphabet}")
        return
    wrong = []
    for text, found in zip(strings, answer.headings, strict=True):
        if (expected := index.heading(text)) == found:
            continue
        if expected == MISFILED_UNDER.get(answer.tailoring or "") and found != OTHER:
            check.notes[f"strings that ICU misfiles in {answer.tailoring}"] += 1
        else:
            wrong.append(f"{text!a} under {expected}, found {found}")
    if wrong:
        check.fail(f"{name}: expected {min(wrong, key=len)}, and {len(wrong) - 1} more")


def some_strings(check: Check, rng: random.Random, tag: str, collator: Any) -> list[str]:
    strings = locales.test_strings(check, rng, tag, collator)
    return rng.sample(strings, min(len(strings), len(check.times(2000))))


def run(check: Check, rng: random.Random) -> None:
    everything = icu78.characters("[[:Any:]-[:Cs:]]")
    for tag in ("und", "ja", "ko"):
        compare(check, tag, "", for_tag(tag), everything)

    compiled = {
        tag: locales.compile_from_cldr(check, *source) for tag, source in locales.FROM_CLDR.items()
    }
    shortened = {tag: for_collator(compiled[tag], None) for tag in compiled if tag.startswith("zh")}
    for tag, index in shortened.items():
        compare(check, tag, "", index, everything)

    for tag, letters in only_in_cldr(check):
        collator = compiled.get(tag) or icu78.for_tag(tag)
        strings = some_strings(check, rng, tag, collator)
        compare(check, tag, "", for_collator(collator, letters), strings)

    for tag, rules in RULES:
        collator = icu78.for_rules(f"[import {tag}]{rules}")
        strings = [*texts.assigned(), *some_strings(check, rng, tag, collator)]
        compare(check, tag, rules, for_collator(collator, icu.Locale(tag)), strings)

    seen = set()
    for tag in locales.tags():
        reference = locales.in_icu_terms(tag)
        index, ours = for_tag(reference), check.engine.ask(tag)
        collator = icu78.for_tag(reference)
        check.notes["tags resolved"] += 1
        case = (collator.getRules(), ours.tailoring, *index.alphabet, *ours.alphabet)
        if case in seen:
            continue
        seen.add(case)
        strings = some_strings(check, rng, tag, collator)
        if ours.tailoring in shortened:
            # ICU's own rules have fewer characters, and so may have fewer markers.
            if not set(index.alphabet) <= set(ours.alphabet):
                check.fail(f"{tag}: expected at least {index.alphabet}, found {ours.alphabet}")
            compare(check, tag, "", shortened[ours.tailoring], strings)
            continue
        compare(check, tag, "", index, strings)
        for keys in SETTINGS:
            index = for_tag(locales.with_keys(reference, keys))
            compare(check, locales.with_keys(tag, keys), "", index, strings[::4])
