"""The root order under random combinations of settings."""

import random

import icu78
import texts
from harness import Check

VALUES = {
    "ka": ["noignore", "shifted", "shifted"],
    "kb": ["true", "false"],
    "kc": ["true", "false"],
    "kf": ["upper", "lower", "false"],
    "kn": ["true", "false"],
    "ks": ["level1", "level2", "level3", "level4", "identic"],
    "kv": ["space", "punct", "symbol", "currency"],
}
GROUPS = ["space", "punct", "symbol", "currency", "digit"]
SCRIPTS = ["latn", "grek", "cyrl", "hebr", "arab", "thai", "tibt", "hang", "kana", "hani", "bopo"]
RARE_SCRIPTS = ["copt", "deva", "knda", "sinh", "laoo", "tang", "nshu", "goth", "cans", "yiii"]
REORDER_CODES = [*GROUPS, *SCRIPTS, *RARE_SCRIPTS, "zzzz", "zzzz"]


def reorder_codes(rng: random.Random) -> list[str]:
    """A reordering that ICU can do: it runs out of lead bytes for a few.

    Then it either refuses, or lets the lead byte of unassigned code points overflow.
    """
    while True:
        codes = list(dict.fromkeys(rng.sample(REORDER_CODES, rng.randint(1, 6))))
        collator = icu78.for_rules(f"[reorder {' '.join(codes)}]")
        primary = collator.getSortKey("\u0378").split(b"\1")[0] if collator else b""
        if len(primary) == 4 and primary[0] < 0xFF:
            return codes


def random_keys(rng: random.Random) -> str:
    """At least one key of a -u- extension, each with a leading hyphen."""
    keys = [f"-{key}-{rng.choice(values)}" for key, values in VALUES.items() if rng.random() < 0.5]
    if rng.random() < 0.4 or not keys:
        keys.append("-kr-" + "-".join(reorder_codes(rng)))
    return "".join(keys)


def run(check: Check, rng: random.Random) -> None:
    def compare(tag: str, strings: list[str]) -> None:
        check.compare(tag, strings, icu78.keys(icu78.for_tag(tag), strings, check.notes))

    compare("und", icu78.characters("[[:Any:]-[:Cs:]]"))
    for tag in ["und-u-ka-shifted-kv-currency-ks-level4", "und-u-kc-kf-upper-kn"]:
        compare(tag, texts.assigned())
    for _ in check.times(2000):
        tag = "und-u" + random_keys(rng)
        strings = texts.cluster(rng, texts.alphabet(rng), 300)
        if rng.random() < 0.1:
            # Without normalization, UTS #35 defines the order of these strings only.
            tag += "-kk-false"
            strings = [text for text in strings if icu78.is_fcd(text)]
        compare(tag, strings)
