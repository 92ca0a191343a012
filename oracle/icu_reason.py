"""Why ICU refuses a rule set. PyICU gives a code only, so this calls the C++ constructor."""

import ctypes
import importlib.util
from pathlib import Path

_PACKAGE = importlib.util.find_spec("icukit_pyicu")
assert _PACKAGE and _PACKAGE.origin
_, _COMMON, _I18N = (
    ctypes.CDLL(str(Path(_PACKAGE.origin).parent / "lib" / f"libicu{name}.so.78"))
    for name in ("data", "uc", "i18n")
)
_NEW_STRING = _COMMON["_ZN6icu_7813UnicodeStringC1EPKDsi"]
_DROP_STRING = _COMMON["_ZN6icu_7813UnicodeStringD1Ev"]
_TO_UTF32 = _COMMON["_ZNK6icu_7813UnicodeString7toUTF32EPiiR10UErrorCode"]
_NEW_COLLATOR = _I18N[
    "_ZN6icu_7817RuleBasedCollatorC1ERKNS_13UnicodeStringER11UParseErrorRS1_R10UErrorCode"
]
_DROP_COLLATOR = _I18N["_ZN6icu_7817RuleBasedCollatorD1Ev"]


def reason(rules: str) -> str:
    # Each buffer is larger than the object that is made in it.
    text, why, collator, position, result = ((ctypes.c_uint64 * 256)() for _ in range(5))
    units = rules.encode("utf-16-le")
    _NEW_STRING(text, units, len(units) // 2)
    _NEW_STRING(why, b"", 0)
    status = ctypes.c_int()
    _NEW_COLLATOR(collator, text, position, why, ctypes.byref(status))
    length = _TO_UTF32(why, result, 500, ctypes.byref(ctypes.c_int()))
    _DROP_COLLATOR(collator)
    _DROP_STRING(text)
    _DROP_STRING(why)
    return bytes(result)[: length * 4].decode("utf-32-le") or f"error {status.value}"
