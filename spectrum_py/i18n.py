"""Translation and number formats, shared by the core and the window."""

import locale
import math
import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from contextvars import ContextVar, copy_context
from functools import cache
from importlib.resources import files
from typing import TypeVar

LANGUAGES = {"en": "English", "fr": "Français", "es": "Español", "pt": "Português"}
#: Whose numbers and dates each language writes. These two put a space between thousands, as
#: UNAIDS does: Spain's and Brazil's 8.600 would be read as 8.6 in Mexico.
LOCALES = {"en": "en_GB", "fr": "fr_FR", "es": "es_CR", "pt": "pt_PT"}
GUIDE_LANGUAGES = ("en", "fr")

_language = "en"
# Only the thread that sets this sees it, so a run in progress keeps its own language.
_thread_language: ContextVar[str] = ContextVar("language")
_Made = TypeVar("_Made")


def set_language(code: str) -> None:
    global _language
    if code not in LANGUAGES:
        raise ValueError(f"Unknown language {code!r}")
    _language = code


def language() -> str:
    return _language


def system_language() -> str:
    """That of the user's account if it is on offer, else English."""
    names = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    with suppress(ValueError):
        names.append(locale.getlocale()[0])  # Windows sets none of those: "fr_FR", "French_Benin"
    name = re.split("[^a-z]", next(filter(None, names), "").lower())[0]
    code = {"french": "fr", "spanish": "es", "portuguese": "pt"}.get(name, name)
    return code if code in LANGUAGES else "en"


@cache
def _catalogue(code: str) -> dict[str, str]:
    # The .po is read directly, so that no compiled copy can fall behind it.
    import polib

    text = files("spectrum_py.resources").joinpath("translations", f"{code}.po").read_text("utf-8")
    # Without the lists of source files, it is read in half the time.
    text = "\n".join(line for line in text.split("\n") if not line.startswith("#:"))
    return {entry.msgid: entry.msgstr for entry in polib.pofile(text).translated_entries()}


def _(message: str) -> str:
    """`message` in the current language. Fill `{named}` fields with `.format` afterwards."""
    code = _thread_language.get(_language)
    return message if code == "en" else _catalogue(code).get(message, message)


def in_every_language(make: Callable[[], _Made]) -> list[_Made]:
    """What `make` gives in each language, the current one first."""

    def in_language(code: str) -> _Made:
        _thread_language.set(code)
        return make()

    codes = sorted(LANGUAGES, key=lambda code: code != _language)
    return [copy_context().run(in_language, code) for code in codes]


def N_(message: str) -> str:
    """Mark a declared label for the catalogue. It passes through `_` when it is shown."""
    return message


@cache
def _number_marks(code: str) -> tuple[str, str]:
    """The decimal mark, and the separator of thousands."""
    if code == "en":
        return ".", ","  # Without the wait for Babel.
    from babel.numbers import get_decimal_symbol, get_group_symbol

    # Many fonts lack the narrow space that French asks for.
    group = get_group_symbol(LOCALES[code]).replace("\u202f", "\u00a0")
    return get_decimal_symbol(LOCALES[code]), group


def decimal_mark() -> str:
    return _number_marks(_language)[0]


def format_number(value: float, decimals: int = 0, *, grouped: bool = True) -> str:
    """1,234.5 in English and 1 234,5 in the others. A blank (NaN) is an empty string."""
    if math.isnan(value):
        return ""
    text = f"{value:z{',' if grouped else ''}.{decimals}f}"
    decimal, group = _number_marks(_language)
    return text.replace(",", group).replace(".", decimal)


def format_exact(value: float, *, grouped: bool = True) -> str:
    """A number with the decimals that it needs, up to ten, and never an exponent."""
    decimals = len(f"{value:.10f}".rstrip("0").partition(".")[2])
    return format_number(value, min(decimals, 10 if abs(value) < 1e4 else 6), grouped=grouped)


def format_years(years: Iterable[int]) -> str:
    """Years as runs: `1990–1993, 2001`."""
    runs: list[list[int]] = []
    for year in sorted({int(year) for year in years}):
        if runs and year == runs[-1][1] + 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in runs)
