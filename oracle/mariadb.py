"""The specs that docs/choosing.md gives for MySQL's collations, against MariaDB's weights."""

import random
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import icu78
import texts
from harness import Check, first_difference

DOCS = Path(__file__).parents[1] / "docs" / "choosing.md"
# The collations, the spec and the rules of a row that claims to be checked.
ROW = re.compile(r"^\| (.+?) \| `(\S+)` \|(?: `(.+)`)? \| yes \|$", re.MULTILINE)
LETTERS = "[[0-9A-Za-z\\u00c0-\\u017f]&[[:L:][:N:]]]"


@contextmanager
def server() -> Iterator[Path]:
    """An empty server that listens on a private socket."""
    with tempfile.TemporaryDirectory() as directory:
        socket = Path(directory, "socket")
        command = ["/usr/sbin/mariadbd", "--no-defaults", f"--datadir={directory}", "--user=root"]
        command += [f"--socket={socket}", "--skip-networking", "--skip-grant-tables"]
        command += ["--skip-innodb", "--default-storage-engine=MEMORY"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            try:
                while not socket.exists():
                    if process.poll() is not None:
                        raise RuntimeError("MariaDB did not start")
                    time.sleep(0.1)
                yield socket
            finally:
                process.terminate()


def weights(socket: Path, collation: str, strings: Sequence[str]) -> list[bytes]:
    queries = "".join(
        f"SELECT hex(weight_string(_utf8mb4 x'{text.encode().hex()}' COLLATE {collation}));\n"
        for text in strings
    )
    client = ["mariadb", "--no-defaults", f"--socket={socket}", "--batch", "--skip-column-names"]
    output = subprocess.check_output(client, input=queries, text=True)
    return [bytes.fromhex(line) for line in output.splitlines()]


def run(check: Check, rng: random.Random) -> None:
    letters = icu78.characters(LETTERS)
    rows = ROW.findall(DOCS.read_text("utf-8"))
    if not rows:
        check.fail(f"{DOCS.name} has no checked row")
    with server() as socket:
        for names, spec, rules in rows:
            for collation in re.findall(r"`(utf8mb4\w+)`", names):
                strings = [*letters, *(letter + "z" for letter in letters), "ss", "ae", "oe", "ue"]
                for _ in check.times(20):
                    strings += texts.cluster(rng, rng.sample(letters, 20), 100)
                # Some of these collations do not normalize, and a change of case can add marks.
                strings = [text for text in strings if set(text) <= set(letters)]
                check.collators += 1
                check.strings += len(strings)
                keys = weights(socket, collation, strings)
                answer = check.engine.ask(spec, rules, strings)
                if difference := first_difference(strings, keys, answer):
                    check.fail(f"{collation}: {difference}")
