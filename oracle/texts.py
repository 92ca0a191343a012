"""Random strings that lie close together, so that every level gets to decide some pairs."""

import random
from collections.abc import Sequence
from functools import cache

import icu78

# Characters and sequences that take a path of their own through the algorithm.
AWKWARD = [
    *"aAbBcChHlLsSzZ eEoO019-_,.'+$\u20ac\t\x00\x01\u00ad\u200d\u034f\u00b7\u0387",
    *"\u00e4\u00c5\u00df\u00e6\u0142\u01c4\u01c5\u1ec7\u212b\ufb03\u00bd\u00b2\u2460\u00aa\uff41",
    *"\u0300\u0301\u0306\u0308\u030a\u0323\u0327\u0328\u0334\u0344\u0345\u05b0",
    *"\u0438\u0418\u0439\u03b1\u03a9\u1f84\u05d0\u0627\u0622\u0653\u0654\u0660\u0967\U0001d7d8",
    *"\u0e40\u0e01\u0e33\u0e4d\u0e32\u0e48\u0ec0\u0e81\u0cc6\u0cc2\u0cd5\u0dd9\u0dcf\u0dca",
    *"\u0f71\u0f72\u0f73\u0f74\u0f80\u0f81\u0fb2\u0fb3\u0f77",
    *"\u304b\u30ab\u304c\u3099\u30fc\u309d\u30f5\uff76\u3105\u1100\u1161\u11a8\uac00\uac01\u3131",
    *"\u4e00\u4e8c\u3400\uf900\u2f00\u3280\U00020000\U000323b0\U00017000\U0001b170\U00018b00",
    *"\u0378\ue000\ufdfa\ufffd\ufffe\uffff\U0010ffff\U0001f600\U0001f3fb\ufe0f",
    "00",
    "123456789012",
]


@cache
def assigned() -> list[str]:
    """Every assigned character but the large uniform blocks."""
    return icu78.characters("[[:Any:]-[:Cn:]-[:Co:]-[:Cs:]-[:Ideographic:]-[\\uac00-\\ud7a3]]")


def any_character(rng: random.Random) -> str:
    code_point = rng.randrange(rng.choice([0x800, 0x10000, 0x34000, 0x110000]))
    return "\ufffd" if 0xD800 <= code_point < 0xE000 else chr(code_point)


def alphabet(rng: random.Random) -> list[str]:
    start = rng.randrange(len(assigned()) - 40)
    return [
        *rng.sample(AWKWARD, 24),
        *rng.sample(assigned(), 4),
        *rng.sample(assigned()[start : start + 40], 4),
        any_character(rng),
    ]


def cluster(rng: random.Random, pieces: Sequence[str], count: int) -> list[str]:
    """About `count` strings of the pieces, most of them one edit away from another."""
    made: list[list[str]] = [[]]
    for _ in range(count):
        if rng.random() < 0.25:
            made.append(rng.choices(pieces, k=rng.randint(1, 5)))
            continue
        parts = list(rng.choice(made))
        at = rng.randint(0, len(parts))
        edit = rng.randrange(4)
        if edit == 0:
            parts[at : at + 1] = [part.swapcase() for part in parts[at : at + 1]]
        elif edit == 1:
            parts[at : at + 2] = reversed(parts[at : at + 2])
        else:
            parts[at : at + edit - 2] = [rng.choice(pieces)]
        made.append(parts)
    forms = (str, str, str, icu78.nfc, icu78.nfd)
    return list(dict.fromkeys(rng.choice(forms)("".join(parts)) for parts in made))
