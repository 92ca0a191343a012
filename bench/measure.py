"""Runs contenders in turn, and keeps their ratios."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from statistics import geometric_mean, median

Timings = dict[str, list[float]]


@dataclass(frozen=True)
class Row:
    """One line of the report: pg_uca's figure over a peer's."""

    work: str
    against: str


@dataclass
class Results:
    repeats: int
    ratios: dict[Row, dict[str, float]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def race(self, dataset: str, contenders: Mapping[str, Callable[[], float]]) -> Timings:
        """Times each contender once a round. Each round starts with another one."""
        names = list(contenders)
        timings: Timings = {name: [] for name in names}
        for turn in range(self.repeats):
            first = turn % len(names)
            for name in names[first:] + names[:first]:
                timings[name].append(contenders[name]())
        medians = (f"{name} {median(times) * 1000:.1f}" for name, times in timings.items())
        progress(f"{dataset:>8}  ms: {', '.join(medians)}")
        return timings

    def add(self, row: Row, dataset: str, ours: list[float], *peers: list[float]) -> None:
        """Records the median of the rounds' ratios to the fastest peer."""
        ratio = median(a / b for a, b in zip(ours, min(peers, key=median), strict=True))
        self.ratios.setdefault(row, {})[dataset] = ratio
        progress(f"{dataset:>8}  {ratio:5.2f}  {row.work} / {row.against}")

    def mean(self, row: Row) -> float:
        return geometric_mean(self.ratios[row].values())

    def remark(self, text: str) -> None:
        self.remarks.append(text)
        progress(text)


def progress(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
