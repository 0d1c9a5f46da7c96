"""Which cells are years."""

import re
from functools import lru_cache

from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR

_NUMBER = re.compile(r"'?(\d)[ \u00a0\u202f.,]?(\d{3})(?:[.,]0{1,2})?")
_DATE = re.compile(r"(\d{4})[-/]\d\d[-/]\d\d(?:[ T][\d:]+Z?)?|\d\d?[/.-]\d\d?[/.-](\d{4})")
_SPLIT = re.compile(r"(?<!\d)(\d{4}) ?[/–-] ?(\d{4}|\d\d)(?!\d)")
_MARKS = re.compile(r"(?i)(?:fy|yr|x|y)? ?(?:\*+|†|[a-z]|\([^\d()]{1,12}\)|\[yr\])?")


@lru_cache(maxsize=8192)
def year_in(cell: Cell) -> tuple[int, str] | None:
    """The one year that a cell names, and its other words: `1990_lower`, `2013-14 DHS`."""
    if not isinstance(cell, str):
        return (int(cell), "") if EARLIEST_YEAR <= cell <= LATEST_YEAR and cell % 1 == 0 else None
    if whole := _NUMBER.fullmatch(cell) or _DATE.fullmatch(cell):
        return year_in(float("".join(filter(None, whole.groups()))))
    text = _SPLIT.sub(lambda span: span[1] if _is_one_year(span) else "", cell[:200])
    years = {y for y in re.findall(r"(?<![\d.,])\d{4}(?![.,]?\d)", text) if year_in(float(y))}
    if len(years) != 1:
        return None
    rest = text.replace(year := years.pop(), "").strip(" _")
    return int(year), "" if _MARKS.fullmatch(rest) else rest


def year_of(cell: Cell) -> int | None:
    """The year of a number, a date or a fiscal year, if it is one that a projection can have."""
    found = year_in(cell)
    return found[0] if found and not found[1] else None


def is_split_year(cell: Cell) -> bool:
    """Such as `2019/20`. It is read as 2019, whose 31 December it contains."""
    span = _SPLIT.search(cell) if isinstance(cell, str) and not _DATE.fullmatch(cell) else None
    return bool(span and _is_one_year(span))


def _is_one_year(span: re.Match[str]) -> bool:
    return str(int(span[1]) + 1).endswith(span[2])
