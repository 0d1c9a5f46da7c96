"""Translation and number formats, shared by the core and the window."""

import locale
import math
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from contextvars import ContextVar, copy_context
from functools import cache
from importlib.resources import files
from typing import TypeVar

LANGUAGES = {"en": "English", "fr": "Français"}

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
    """French if the user's account is in French, else English."""
    names = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    with suppress(ValueError):
        names.append(locale.getlocale()[0])  # Windows sets none of those: "fr_FR", "French_Benin"
    return "fr" if next(filter(None, names), "").lower().startswith("fr") else "en"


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


def format_number(value: float, decimals: int = 0, *, grouped: bool = True) -> str:
    """1,234.5 in English and 1 234,5 in French. A blank (NaN) is an empty string."""
    if math.isnan(value):
        return ""
    text = f"{value:z{',' if grouped else ''}.{decimals}f}"
    return text.replace(",", "\u00a0").replace(".", ",") if _language == "fr" else text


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
