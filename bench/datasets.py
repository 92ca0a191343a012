"""The ten seeded sets of rows."""

import random
from dataclasses import dataclass
from pathlib import Path

LANGUAGES = ["en", "fr", "pl", "uk", "ja", "zh", "ko", "th"]
NAMES = [*LANGUAGES, "urls", "repeated"]
URL_PREFIX = "https://www.example.com/catalog/products/archive/"


@dataclass
class Dataset:
    name: str
    locale: str
    rows: list[str]
    path: Path


def make(name: str, count: int, words_directory: Path, directory: Path) -> Dataset:
    rng = random.Random(name)
    locale = name if name in LANGUAGES else "en"
    words = (words_directory / f"{locale}.txt").read_text("utf-8").splitlines()

    def two_word_name() -> str:
        return " ".join(word.capitalize() for word in rng.choices(words, k=2))

    if name == "urls":
        rows = [URL_PREFIX + "/".join(rng.choices(words, k=2)) for _ in range(count)]
    elif name == "repeated":
        rows = rng.choices([two_word_name() for _ in range(200)], k=count)
    else:
        rows = [two_word_name() for _ in range(count)]
    path = directory / f"{name}.txt"
    path.write_text("\n".join(rows) + "\n", "utf-8")
    return Dataset(name, locale, rows, path)
