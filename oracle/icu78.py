"""ICU as an oracle: its sort keys, with normalization on."""

import importlib
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

icu: Any = importlib.import_module("icu")  # PyICU has no type stubs.

_NFD = icu.Normalizer2.getNFDInstance()
_NFC = icu.Normalizer2.getNFCInstance()
_FCD = icu.Normalizer2.getInstance(None, "nfc", icu.UNormalizationMode2.FCD)


def nfd(text: str) -> str:
    return str(_NFD.normalize(text))


def nfc(text: str) -> str:
    return str(_NFC.normalize(text))


def is_fcd(text: str) -> bool:
    """Whether decomposing the text leaves its marks in canonical order."""
    return bool(_FCD.isNormalized(text))


def characters(pattern: str) -> list[str]:
    return list(icu.UnicodeSet(pattern))


def for_tag(tag: str) -> Any:
    return icu.Collator.createInstance(icu.Locale.forLanguageTag(tag))


def for_rules(rules: str) -> Any:
    """A collator, or None if ICU refuses the rules."""
    try:
        return icu.RuleBasedCollator(rules)
    except icu.ICUError:
        return None


def keys(collator: Any, strings: Sequence[str], notes: Counter[str]) -> list[bytes]:
    """The keys of the decomposed strings, which is how UTS #10 defines an order.

    ICU skips decomposition where it can, and then sometimes gives canonical equivalents
    different keys. Those strings are counted. The engine always gets the string as it is.
    """
    collator.setAttribute(icu.UCollAttribute.NORMALIZATION_MODE, icu.UCollAttributeValue.ON)
    result = []
    for text in strings:
        decomposed = nfd(text)
        result.append(collator.getSortKey(decomposed))
        if decomposed != text and collator.getSortKey(text) != result[-1]:
            notes["strings whose key in ICU is not that of their decomposition"] += 1
    attribute, value = icu.UCollAttribute, icu.UCollAttributeValue
    if (
        collator.getAttribute(attribute.CASE_LEVEL) == value.ON
        and collator.getAttribute(attribute.CASE_FIRST) == value.UPPER_FIRST
    ):
        level = 1 if collator.getStrength() == value.PRIMARY else 2
        return [expand_case_level(key, level) for key in result]
    return result


def expand_case_level(key: bytes, level: int) -> bytes:
    """Undoes the compression of the case level with upper case first, which breaks the order.

    ICU writes each full 13 of a longer run of lower case as its lowest count, so its keys put
    "aaaaaaaaaaaass" before "aaaaaaaaaaaaSS". Its own comparison has them the other way round.
    """
    levels = key.rstrip(b"\0").split(b"\1")
    nibbles = [int(digit, 16) for digit in levels[level].hex().rstrip("0")]
    weights: list[int] = []
    for nibble, following in pairwise([*nibbles, 0]):
        if nibble < 3:
            weights.append(nibble + 1)
        else:
            weights += [4] * (13 if following >= 3 else nibble - 2)
    levels[level] = bytes(weights)
    return b"\1".join(levels)
