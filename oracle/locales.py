"""Every locale and collation type, on real words and on the strings that its rules name."""

import random
import re
from typing import Any
from xml.etree import ElementTree

import icu78
import settings
import texts
from harness import Check
from icu78 import icu

# ICU ships no rules for these, or shorter ones than CLDR's. It compiles CLDR's for the check.
FROM_CLDR = {
    **{language: (language, "standard") for language in ("aa", "cu", "sgs", "ssy", "vo")},
    **{f"zh-u-co-{kind}": ("zh", kind) for kind in ("pinyin", "stroke", "zhuyin")},
}


def compile_from_cldr(check: Check, language: str, kind: str) -> Any:
    root = ElementTree.parse(check.cldr / "collation" / f"{language}.xml").getroot()
    (rules,) = (
        collation.findtext("cr", "")
        for collation in root.iter("collation")
        if collation.get("type") == kind and "alt" not in collation.attrib
    )
    return icu78.for_rules(re.sub(r"\\u(....)", lambda escape: chr(int(escape[1], 16)), rules))


def real_words(check: Check, rng: random.Random, tag: str) -> list[str]:
    """Words from a dictionary, or else from CLDR's names of places, languages and emoji."""
    locale = icu.Locale.forLanguageTag(tag)
    language = locale.getLanguage() or "en"
    words: set[str] = set()
    if (dictionary := check.words / f"{language}.txt").exists():
        words.update(dictionary.read_text("utf-8").splitlines()[:20_000])
    for name in {language, f"{language}_{locale.getScript()}"}:
        for folder in ("main", "annotations"):
            if (path := check.cldr / folder / f"{name}.xml").exists():
                for text in ElementTree.parse(path).getroot().itertext():
                    words.update(phrase.strip() for phrase in text.split("|"))
    return rng.sample(sorted(words), min(len(words), len(check.times(10_000))))


def tailored(collator: Any) -> set[str]:
    # PyICU demands an argument here, and ignores it.
    return set(collator.getTailoredSet(icu.UnicodeSet()))


def named_strings(collator: Any) -> list[str]:
    """What the rules tailor, imports included, and what they reset to."""
    tokens = re.split(r"[\s&<=*|/']+", collator.getRules())
    return sorted({*tailored(collator), *(token for token in tokens if len(token) < 8)})


def test_strings(check: Check, rng: random.Random, tag: str, collator: Any) -> list[str]:
    named = named_strings(collator)
    strings = [*named, *real_words(check, rng, tag), *texts.AWKWARD, *texts.assigned()[:1500]]
    for _ in check.times(20):
        start = rng.randrange(len(named))
        pieces = [*named[start : start + 8], *rng.choices(named, k=8)]
        pieces += [*"".join(pieces), *rng.sample(texts.AWKWARD, 6)]
        strings += texts.cluster(rng, pieces, 150)
    return strings


def tags() -> list[str]:
    """Every locale that ICU knows, and each one with collation data under every type."""
    kinds = list(icu.Collator.getKeywordValues("collation"))
    ids = ["root", *icu.Locale.getAvailableLocales()]
    for name in ["root", *icu.Collator.getAvailableLocales()]:
        ids += [name, *(f"{name}@collation={kind}" for kind in kinds)]
    return sorted({icu.Locale(name).toLanguageTag() for name in ids}, key=lambda t: (len(t), t))


def in_icu_terms(tag: str) -> str:
    """Only Korean has searchjl. Elsewhere it gives the default here, and search in ICU."""
    if tag.split("-")[0] == "ko":
        return tag
    return tag.replace("-co-searchjl", "").removesuffix("-u")


def with_keys(tag: str, keys: str) -> str:
    return tag + ("" if "-u-" in tag else "-u") + keys


def run(check: Check, rng: random.Random) -> None:
    def compare(tag: str, collator: Any, strings: list[str]) -> None:
        check.compare(tag, strings, icu78.keys(collator, strings, check.notes))

    tailored_in_cldr = {}
    for tag, source in FROM_CLDR.items():
        collator = compile_from_cldr(check, *source)
        compare(tag, collator, test_strings(check, rng, tag, collator))
        tailored_in_cldr[tag] = tailored(collator)

    seen = set()
    for tag in tags():
        reference = in_icu_terms(tag)
        collator = icu78.for_tag(reference)
        tailoring = check.engine.ask(tag).tailoring or ""
        check.notes["tags resolved"] += 1
        # Tags that fall back to the same rules, in ICU and in the engine, are compared once.
        if (pair := (collator.getRules(), tailoring)) in seen:
            continue
        seen.add(pair)
        strings = test_strings(check, rng, tag, collator)
        if tailoring in tailored_in_cldr:
            lacking = tailored_in_cldr[tailoring] - tailored(collator)
            shared = [text for text in strings if lacking.isdisjoint(icu78.nfd(text))]
            check.notes["strings beyond ICU's shorter rules"] += len(strings) - len(shared)
            strings = shared
        compare(tag, collator, strings)
        for _ in check.times(6):
            keys = settings.random_keys(rng)
            some = rng.sample(strings, min(len(strings), 1500)) + strings[-600:]
            compare(with_keys(tag, keys), icu78.for_tag(with_keys(reference, keys)), some)
