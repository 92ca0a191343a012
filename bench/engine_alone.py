"""The sections that need no server."""

import os
import subprocess
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from datasets import Dataset
from measure import Results, Row

ROOT = Path(__file__).parent.parent

# Each is a suffix for the locale, and rules.
VARIANTS = {
    "shifted": ("-u-ka-shifted", ""),
    "numeric": ("-u-kn", ""),
    "level 1": ("-u-ks-level1", ""),
    "reordered": ("-u-kr-hani-cyrl-latn-digit", ""),
    "custom rules": ("", "&v << w <<< W &h < ch <<< Ch <<< CH &z < \u00e5 <<< \u00c5"),
}


@cache
def program() -> Path:
    target = Path(os.environ["CARGO_TARGET_DIR"], "bench-engine")
    subprocess.run([ROOT / "scripts/deps", "build", "libicu-dev"], check=True)
    manifest = ROOT / "bench/engine/Cargo.toml"
    options = ["--release", "--locked", "--manifest-path", str(manifest)]
    subprocess.run(["cargo", "build", *options, "--target-dir", target], check=True)
    return target / "release/engine-bench"


def measure(data: Dataset, work: str, collator: str, suffix: str = "", rules: str = "") -> float:
    request = "\t".join([work, collator, data.locale + suffix, rules])
    return float(subprocess.check_output([program(), data.path], input=request, encoding="utf-8"))


def against_peers(data: Dataset, results: Results, work: str, row: Row, peers: list[str]) -> None:
    names = ["uca", *peers]
    times = results.race(data.name, {name: partial(measure, data, work, name) for name in names})
    results.add(row, data.name, *times.values())


def key(data: Dataset, results: Results) -> None:
    row = Row("engine alone: key", "faster of ICU4C, icu_collator")
    against_peers(data, results, "key", row, ["icu4c", "icu_collator"])


def compare(data: Dataset, results: Results) -> None:
    row = Row("engine alone: sort by compare", "fastest of ICU4C, icu_collator, feruca")
    against_peers(data, results, "sort", row, ["icu4c", "icu_collator", "feruca"])


def size(data: Dataset, results: Results) -> None:
    python = subprocess.check_output([ROOT / "oracle/fetch-icu"], text=True).strip()
    script = ROOT / "bench/icu_key_size.py"
    theirs = float(subprocess.check_output([python, script, data.path, data.locale]))
    ours = measure(data, "size", "uca")
    results.add(Row("mean key size", "ICU 78"), data.name, [ours], [theirs])
    results.remark(f"Mean key size, {data.name}: {ours:.1f} bytes; ICU 78's is {theirs:.1f}.")


def variants(data: Dataset, results: Results) -> None:
    for work in ("key", "sort"):
        contenders: dict[str, Callable[[], float]] = {
            name: partial(measure, data, work, "uca", *variant)
            for name, variant in {"default": ("", ""), **VARIANTS}.items()
        }
        times = results.race(data.name, contenders)
        for name in VARIANTS:
            row = Row(f"engine alone: {work}, {name}", "default settings")
            results.add(row, data.name, times[name], times["default"])
