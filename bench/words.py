"""Usage: words.py DIRECTORY

Writes a list of real words for each of eight languages, from Debian's dictionaries, as
DIRECTORY/LANGUAGE.txt. The benchmark and the oracle both draw on them.
"""

import random
import sys
import unicodedata
from collections.abc import Callable, Iterable
from pathlib import Path

MOST_WORDS = 200_000


def lines(path: str, encoding: str = "utf-8") -> list[str]:
    return Path(path).read_text(encoding).splitlines()


def hunspell(name: str) -> Iterable[str]:
    """The stems of a dictionary. The Korean one holds jamo, where real text has syllables."""
    stems = (line.split("/")[0] for line in lines(f"/usr/share/hunspell/{name}.dic")[1:])
    return (unicodedata.normalize("NFC", stem) for stem in stems if not stem.isascii())


def japanese() -> Iterable[str]:
    for part in ("Noun", "Noun.name", "Noun.place", "Noun.proper", "Noun.org"):
        for line in lines(f"/usr/share/mecab/dic/ipadic/{part}.csv", "euc_jp"):
            yield line.split(",")[0]


def chinese() -> Iterable[str]:
    return (line.split()[0] for line in lines("/usr/lib/python3/dist-packages/jieba/dict.txt"))


SOURCES: dict[str, Callable[[], Iterable[str]]] = {
    "en": lambda: lines("/usr/share/dict/american-english-insane"),
    "fr": lambda: lines("/usr/share/dict/french"),
    "pl": lambda: lines("/usr/share/dict/polish"),
    "uk": lambda: lines("/usr/share/dict/ukrainian"),
    "ja": japanese,
    "zh": chinese,
    "ko": lambda: hunspell("ko"),
    "th": lambda: hunspell("th_TH"),
}


def main(directory: Path) -> None:
    directory.mkdir(parents=True, exist_ok=True)
    for language, source in SOURCES.items():
        path = directory / f"{language}.txt"
        if path.exists():
            continue
        words = list(dict.fromkeys(word for word in source() if word.strip()))
        sample = random.Random(language).sample(words, min(len(words), MOST_WORDS))
        partial = path.with_suffix(".partial")
        partial.write_text("\n".join(sample) + "\n", "utf-8")
        partial.rename(path)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
