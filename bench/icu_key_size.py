"""Usage: icu_key_size.py FILE LOCALE

Prints the mean size of ICU's sort keys for the lines of FILE, without their closing zero byte.
"""

import importlib
import sys
from pathlib import Path
from statistics import fmean

if __name__ == "__main__":
    icu = importlib.import_module("icu")  # PyICU has no type stubs.
    collator = icu.Collator.createInstance(icu.Locale(sys.argv[2]))
    rows = Path(sys.argv[1]).read_text("utf-8").splitlines()
    print(fmean(len(collator.getSortKey(row).rstrip(b"\0")) for row in rows))
