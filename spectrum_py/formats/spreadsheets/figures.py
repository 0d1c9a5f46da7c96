"""A published figure: `4.5`, `4.5 [3.9 - 5.1]`, `<0.1`, `1.2 million`, or `...` for none."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from spectrum_py.formats.spreadsheets.numbers import Cell, Notation, is_number

_NOTHING = re.compile(
    r"(?i)[-–—.…*:\s\[\]()]*|#?[ns][./]?[ad]\.?|nan|null|none|no data|not available|non disponible"
    r"|sin datos|sem dados"
)
_MULTIPLES = {"k": 1e3, "thousand": 1e3, "m": 1e6, "million": 1e6, "millions": 1e6}
_MULTIPLES |= dict.fromkeys(("millón", "millones", "milhão", "milhões"), 1e6)
_ONE = re.compile(
    rf"(?i)(?P<sign>[<>]=?|[≤≥])?\s*(?P<number>.*?\d)\s*(?P<unit>%|‰|{'|'.join(_MULTIPLES)})?[*†‡]*"
)
_DASH = r"(?:\s*[-–—;]\s*|,\s+|\s+(?:to|à|a)\s+)"
_RANGE = re.compile(
    rf"[\[(]?\s*(?:95\s?%\s?[A-Z]{{2}}:?|IC\s?95\s?%:?)?\s*(.+?){_DASH}(.+?)\s*[\])]?"
)


@dataclass(frozen=True)
class Figure:
    """NaN for what the cell does not give."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    #: `%`, `‰`, or empty.
    sign: str = ""
    #: For `<0.1`, 0.1; the value is then half of it. For `>95`, both are 95.
    limit: float = math.nan


def is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and _NOTHING.fullmatch(cell) is not None


def _one(text: str) -> re.Match[str] | None:
    match = _ONE.fullmatch(text.strip())
    return match if match and is_number(match["number"]) else None


@lru_cache(maxsize=65536)
def _parts(text: str) -> tuple[re.Match[str] | None, ...]:
    """The estimate and its two bounds, or nothing if this is not a figure."""
    if len(text) > 80:
        return ()
    if estimate := _one(text):
        return estimate, None, None
    first, bracket, rest = re.sub(r"\(", "[", text, count=1).partition("[")
    estimate = _one(first) if bracket else None
    if estimate and is_nothing(rest):
        return estimate, None, None
    ends = _RANGE.fullmatch(rest if bracket else text)
    if ends and (estimate or not bracket or not first) and _one(ends[1]) and _one(ends[2]):
        return estimate, _one(ends[1]), _one(ends[2])
    return ()


@lru_cache(maxsize=65536)
def is_figure(cell: Cell) -> bool:
    """A range alone is not one: `15-49` is more often an age."""
    # `000` is the end of a title that a comma has split.
    return not isinstance(cell, str) or (cell != "000" and any(_parts(cell)[:1]))


def is_range(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_parts(cell)) and not is_figure(cell)


def numbers_in(cell: Cell) -> list[Cell]:
    """The cell's numbers as they are written, for `Notation.of`."""
    if not isinstance(cell, str):
        return []
    return [p["number"] for p in _parts(cell) if p and (p["unit"] or "").lower() not in _MULTIPLES]


def read_figure(cell: Cell, notation: Notation, ranges: bool = False) -> Figure:
    """With `ranges`, the cell may be two bounds alone. Raises InputError."""
    if is_nothing(cell):
        return Figure()
    if not isinstance(cell, str) or not (is_figure(cell) or (ranges and is_range(cell))):
        return Figure(notation.read(cell))

    def written(part: re.Match[str] | None) -> float:
        if part is None:
            return math.nan
        multiple = _MULTIPLES.get((part["unit"] or "").lower(), 1)
        return (Notation(decimal=".,") if part["unit"] else notation).read(
            part["number"]
        ) * multiple

    def middle(part: re.Match[str] | None) -> float:
        return written(part) / (2 if part and (part["sign"] or " ")[0] in "<≤" else 1)

    estimate, low, high = parts = _parts(cell)
    sign = next((part["unit"] for part in parts if part and part["unit"] in ("%", "‰")), "")
    limit = written(estimate) if estimate and estimate["sign"] else math.nan
    return Figure(middle(estimate), middle(low), written(high), sign, limit)
