"""The long table of `--csv`: the rows of `Results.to_frame`, the same in every language.

A country has some 45,000 rows, and formatting them one by one costs more than projecting them.
So each row is laid out at a fixed width in one array, four characters to an element, with NUL
wherever there is nothing to write. Deleting the NULs leaves the text.
"""

from collections.abc import Iterable
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.content.cells import escape_formula
from spectrum_py.projection.attachments import Key
from spectrum_py.results import Results

Quads = NDArray[np.uint32]

_DIGITS = 10
_DECIMALS = 15
_LARGEST = 9e18  # of 64-bit integers
_POWERS = 10.0 ** np.arange(_DECIMALS + 1)
_ROWS_AT_ONCE = 8192  # stays in the processor's cache


def HEADER(with_bounds: bool) -> str:
    """The first line, with its line end."""
    return "projection,indicator,sex,age,year,value" + (",lower,upper\n" if with_bounds else "\n")


def csv_rows(results: Results, with_bounds: bool) -> str:
    """Every row, each with its line end. Bounds that were not worked out are left empty."""
    measures = [results.values]
    if with_bounds:
        blank = np.full_like(results.values, np.nan)
        measures += [blank if bound is None else bound for bound in (results.lower, results.upper)]
    title = escape_formula(results.title)
    if any(mark in title for mark in ',;"'):
        title = '"' + title.replace('"', '""') + '"'

    start, keys = _quads([title]), _key_quads(results.keys)
    years, end = _quads(map(str, results.years)), _quads(["\n"])
    step = max(_ROWS_AT_ONCE // len(years), 1)
    text = []
    for first in range(0, len(keys), step):
        part = slice(first, first + step)
        fields = [start, keys[part, None], years]
        for values in measures:
            fields += _number_quads(values[part])
        fields.append(end)
        kept = ~np.isnan(results.values[part])
        rows = np.concatenate([np.broadcast_to(f, (*kept.shape, f.shape[-1])) for f in fields], -1)
        rows[~kept] = 0
        text.append(rows.tobytes().translate(None, b"\0").decode())
    return "".join(text)


def _quads(texts: Iterable[str]) -> Quads:
    """(text, quad): UTF-8, padded with NUL to one width."""
    encoded = [text.encode() for text in texts]
    width = max(map(len, encoded), default=0) // -4 * -4 or 4
    return np.array(encoded, dtype=f"S{width}").view(np.uint32).reshape(-1, width // 4)


@lru_cache(maxsize=8)
def _key_quads(keys: tuple[Key, ...]) -> Quads:
    return _quads(f",{indicator},{sex},{age}," for indicator, sex, age in keys)


@cache
def _digit_quads() -> tuple[Quads, Quads, Quads, Quads]:
    """Ways to write 0 to 9999: high digits, units, first decimals and later decimals.

    The first 10,000 entries drop the zeros at the number's edge; the next 10,000 keep them.
    """
    digits = (np.arange(10_000)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")).astype(np.uint8)
    nonzero = digits != ord("0")
    high = digits * np.logical_or.accumulate(nonzero, axis=1)
    later = digits * np.logical_or.accumulate(nonzero[:, ::-1], axis=1)[:, ::-1]
    tables = np.stack([np.concatenate([edge, digits]) for edge in (high, high, later, later)])
    tables[1, 0, -1] = ord("0")
    tables[2, 1:, 0] = ord(".")
    high_quads, units, first_decimals, later_decimals = tables.view(np.uint32)[..., 0]
    return high_quads, units, first_decimals, later_decimals


def _number_quads(values: Array) -> list[Quads]:
    """A comma, then each value to ten significant digits; nothing more for a blank."""
    blank = np.isnan(values)
    size = np.where(blank, 0, np.abs(values, dtype=float))
    if size.max() > _LARGEST:
        texts = ("," if np.isnan(value) else f",{_plain(value)}" for value in values.flat)
        return [_quads(texts).reshape(*values.shape, -1)]

    decimals = _DIGITS - 1 - np.floor(np.log10(np.maximum(size, 1e-30))).astype(np.intp)
    decimals = decimals.clip(0, _DECIMALS)
    scale = _POWERS[decimals]
    rounded = np.rint(size * scale)
    whole = np.floor(rounded / scale)
    fraction = ((rounded - whole * scale) * _POWERS[_DECIMALS - decimals]).astype(np.int64)

    high, units, first_decimals, later_decimals = _digit_quads()
    quads = []  # from the right
    more = np.zeros(values.shape, np.int64)
    for table in (later_decimals, later_decimals, later_decimals, first_decimals):
        rest = fraction // 10_000
        group = fraction - 10_000 * rest
        quads.append(table[group + 10_000 * (more > 0)])
        fraction, more = rest, more + group
    rest, table = whole.astype(np.int64), units
    while table is units or rest.any():
        above = rest // 10_000
        quads.append(table[rest - 10_000 * (above - (above > 0))])
        rest, table = above, high
    quads[4][blank] = 0
    plus, minus = _quads([",", ",-"])[:, 0]
    quads.append(np.where((values < 0) & (rounded > 0), minus, plus))
    return [quad[..., None] for quad in reversed(quads) if quad.any()]


def _plain(value: float) -> str:
    return np.format_float_positional(value, _DIGITS, fractional=False, trim="-")
