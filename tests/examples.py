"""Runs the SQL examples of a Markdown page.

A page's `sql` blocks run in order in one session of `psql --quiet`. A `text` block right after
one is its output. A block that must fail is preceded by the line `<!-- fails -->`.
"""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from cluster import INHERITED, Cluster

BLOCK = re.compile(
    r"(?P<fails>^<!-- fails -->\n+)?^```sql\n(?P<sql>.*?)^```$"
    r"(?:\s*^```text\n(?P<output>.*?)^```$)?",
    re.MULTILINE | re.DOTALL,
)
ERROR = re.compile(r"^(ERROR:|FATAL:|invalid command|\\\w+:|.*: No such file)", re.MULTILINE)
SEPARATOR = "-- end of example --"


@dataclass
class Example:
    place: str
    sql: str
    output: str | None
    fails: bool


def read_examples(page: Path) -> list[Example]:
    text = page.read_text(encoding="utf-8")
    examples = []
    for match in BLOCK.finditer(text):
        line = text.count("\n", 0, match.start("sql"))
        place = f"{page.name}:{line}"
        examples.append(Example(place, match["sql"], match["output"], bool(match["fails"])))
    assert len(examples) == text.lower().count("```sql"), f"{page.name} has a malformed sql block"
    return examples


def trimmed(output: str) -> str:
    return "\n".join(line.rstrip() for line in output.splitlines()).strip("\n")


def check_examples(cluster: Cluster, database: str, examples: list[Example]) -> None:
    transcript = subprocess.run(
        [cluster.bin / "psql", "--no-psqlrc", "--quiet", cluster.conninfo(database)],
        input="".join(f"{example.sql}\\echo {SEPARATOR}\n" for example in examples),
        env=INHERITED | cluster.env | {"PGCLIENTENCODING": "UTF8", "LC_ALL": "C"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    ).stdout
    *outputs, rest = transcript.split(f"{SEPARATOR}\n")
    assert len(outputs) == len(examples) and not rest, transcript
    for example, output in zip(examples, outputs, strict=True):
        report = f"{example.place}\n{example.sql}\nprinted\n{output}"
        assert bool(ERROR.search(output)) == example.fails, report
        if example.output is not None:
            assert trimmed(output) == trimmed(example.output), report
