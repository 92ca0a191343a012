"""Asks the engine for an order, holds it against an oracle's keys, and keeps the score."""

import json
import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

MOST_SHOWN = 60


@dataclass
class Answer:
    """See src/main.rs."""

    error: str | None
    tailoring: str | None
    ranks: list[int]
    inconsistent: list[list[int]]
    alphabet: list[str]
    headings: list[str]


class Engine:
    def __init__(self, driver: Path) -> None:
        self.process = subprocess.Popen(
            [driver], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def ask(self, spec: str, rules: str = "", strings: Sequence[str] = ()) -> Answer:
        request = json.dumps({"spec": spec, "rules": rules, "strings": strings})
        assert self.process.stdin and self.process.stdout
        print(request, file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        if not line:
            raise RuntimeError(f"the engine crashed on {spec} with rules {rules!a}")
        return Answer(**json.loads(line))


def first_difference(strings: Sequence[str], keys: Sequence[bytes], answer: Answer) -> str | None:
    """Two orders are the same if they agree on each pair of neighbours in one of them."""
    if answer.error:
        return f"the engine refuses it: {answer.error}"
    for a, b in answer.inconsistent:
        return f"comparison or hash disagrees with the keys of {strings[a]!a} and {strings[b]!a}"
    ranks = answer.ranks
    found = []
    for a, b in pairwise(sorted(range(len(strings)), key=keys.__getitem__)):
        expected = "=" if keys[a] == keys[b] else "<"
        actual = "=" if ranks[a] == ranks[b] else "<" if ranks[a] < ranks[b] else ">"
        if actual != expected:
            found.append(f"expected {strings[a]!a} {expected} {strings[b]!a}, found {actual}")
    return min(found, key=len, default=None)


@dataclass
class Check:
    """The inputs and the score of one family of comparisons."""

    engine: Engine
    cldr: Path
    words: Path
    scale: float
    collators: int = 0
    strings: int = 0
    differences: int = 0
    notes: Counter[str] = field(default_factory=Counter)

    def times(self, count: int) -> range:
        return range(max(1, round(count * self.scale)))

    def fail(self, message: str) -> None:
        self.differences += 1
        if self.differences <= MOST_SHOWN:
            print(f"  DIFFERENCE {message}", flush=True)

    def compare(self, spec: str, strings: Sequence[str], keys: Sequence[bytes]) -> None:
        self.collators += 1
        self.strings += len(strings)
        if difference := first_difference(strings, keys, self.engine.ask(spec, "", strings)):
            self.fail(f"{spec}: {difference}")
