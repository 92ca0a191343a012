"""The DUCET under the four variable weightings, against Perl's Unicode::Collate."""

import random
import subprocess
import tempfile
from pathlib import Path

import icu78
import texts
from harness import Check

# Unicode::Collate reads the weights from the table, but computes implicit ones as of UCA 13.
# These ranges have changed since. The engine's strings use a sample of each, whose weights are
# added to the table from UTS #10, "Derived Collation Elements".
SINIFORM = {
    "[[\\U00017000-\\U000187ff\\U00018d00-\\U00018d7f]-[:Cn:]]": (0xFB00, 0x17000),
    "[[\\U00018800-\\U00018aff\\U00018d80-\\U00018dff]-[:Cn:]]": (0xFB01, 0x18800),
    "[[\\U0001b170-\\U0001b2ff]-[:Cn:]]": (0xFB02, 0x1B170),
    "[[\\U00018b00-\\U00018cff]-[:Cn:]]": (0xFB03, 0x18B00),
}
NEW_HAN = "[[:Unified_Ideograph:]-[:Age=13.0:]]"
HIGH = b"\xff\xff"


def implicit_entries(used: set[str]) -> str:
    weights: dict[str, tuple[int, int]] = {}
    for pattern, (lead, origin) in SINIFORM.items():
        weights |= {c: (lead, ord(c) - origin) for c in icu78.characters(pattern)}
    for c in icu78.characters(NEW_HAN):
        base = 0xFB40 if "\u4e00" <= c <= "\u9fff" else 0xFB80
        weights[c] = (base + (ord(c) >> 15), ord(c) & 0x7FFF)
    return "".join(
        f"{ord(c):X} ; [.{lead:X}.0020.0002][.{trail | 0x8000:X}.0000.0000]\n"
        for c, (lead, trail) in weights.items()
        if c in used
    )


def perl_keys(check: Check, strings: list[str], weighting: str, level: int) -> list[bytes]:
    decomposed = [icu78.nfd(text) for text in strings]
    entries = implicit_entries(set("".join(decomposed)))
    with tempfile.TemporaryDirectory() as directory:
        table = Path(directory, "Unicode", "Collate", "allkeys_DUCET.txt")
        table.parent.mkdir(parents=True)
        table.symlink_to(check.cldr / "uca" / table.name)
        script = Path(__file__).with_suffix(".pl")
        output = subprocess.check_output(
            ["perl", "-I", directory, script, weighting, str(level), entries],
            input="".join(" ".join(f"{ord(c):X}" for c in text) + "\n" for text in decomposed),
            text=True,
        )
    return [bytes.fromhex(line) for line in output.splitlines()]


def levels(key: bytes) -> list[list[bytes]]:
    result: list[list[bytes]] = [[]]
    for weight in (key[at : at + 2] for at in range(0, len(key), 2)):
        if weight == b"\0\0":
            result.append([])
        else:
            result[-1].append(weight)
    return result


def join(weights: list[list[bytes]]) -> bytes:
    return b"".join(b"".join(level) + b"\0\0" for level in weights)


def trimmed(weights: list[list[bytes]]) -> list[list[bytes]]:
    """Perl's own shift-trimmed drops every high weight; UTS #10 drops those at the end."""
    last = list(weights[3])
    while last and last[-1] == HIGH:
        last.pop()
    return [*weights[:3], last]


def contractions(check: Check) -> list[str]:
    table = (check.cldr / "uca" / "allkeys_DUCET.txt").read_text("utf-8").splitlines()
    rows = (line.split(";")[0].split() for line in table if line[:1].isalnum())
    return ["".join(chr(int(code, 16)) for code in row) for row in rows if len(row) > 1]


def run(check: Check, rng: random.Random) -> None:
    sequences = contractions(check)
    strings = [*texts.assigned(), *sequences, *(texts.any_character(rng) for _ in range(5000))]
    for pattern in [*SINIFORM, NEW_HAN]:
        strings += rng.sample(icu78.characters(pattern), 50)
    for _ in check.times(150):
        pieces = [*texts.alphabet(rng), *"".join(rng.sample(sequences, 2))]
        strings += texts.cluster(rng, pieces, 200)

    def compare(weighting: str, weights: list[list[list[bytes]]], counts: list[int]) -> None:
        tag = f"und-u-co-ducet-ka-{weighting}"
        for count in counts:
            check.compare(f"{tag}-ks-level{count}", strings, [join(w[:count]) for w in weights])
        identical = [join(w) + icu78.nfd(s).encode() for w, s in zip(weights, strings, strict=True)]
        check.compare(f"{tag}-ks-identic", strings, identical)

    def weigh(weighting: str, level: int) -> list[list[list[bytes]]]:
        return [levels(key) for key in perl_keys(check, strings, weighting, level)]

    compare("noignore", weigh("non-ignorable", 3), [1, 2, 3, 4])
    compare("blanked", weigh("blanked", 3), [3, 4])
    shifted = weigh("shifted", 4)
    compare("shifted", shifted, [1, 2, 3, 4])
    compare("shift-trimmed", [trimmed(weights) for weights in shifted], [3, 4])
