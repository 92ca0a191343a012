"""Runs the differential checks. Start it through oracle/run."""

import argparse
import random
import sys
import time
from pathlib import Path

import ducet
import headings
import locales
import mariadb
import rules
import settings
from harness import Check, Engine

CHECKS = {
    "settings": settings.run,
    "locales": locales.run,
    "rules": rules.run,
    "ducet": ducet.run,
    "headings": headings.run,
    "mariadb": mariadb.run,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="oracle/run")
    for name in ("--driver", "--cldr", "--words"):
        parser.add_argument(name, type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of cases")
    parser.add_argument("checks", nargs="*", metavar="|".join(CHECKS))
    arguments = parser.parse_args()
    if unknown := set(arguments.checks) - set(CHECKS):
        parser.error(f"unknown check: {', '.join(unknown)}")

    engine = Engine(arguments.driver)
    differences = 0
    for name in arguments.checks or CHECKS:
        print(f"{name}:", flush=True)
        start = time.monotonic()
        check = Check(engine, arguments.cldr, arguments.words, arguments.scale)
        CHECKS[name](check, random.Random(f"{name} {arguments.seed}"))
        for note, count in sorted(check.notes.items()):
            print(f"  {count:,} {note}")
        print(
            f"  {check.differences:,} differences in {check.collators:,} collators and "
            f"{check.strings:,} strings ({time.monotonic() - start:.0f} s)"
        )
        differences += check.differences
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
