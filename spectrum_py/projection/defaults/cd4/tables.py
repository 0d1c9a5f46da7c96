"""Reading the tables of defaults, which are written as text so that their columns line up."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from spectrum_py.ages import Array
from spectrum_py.projection.defaults.cd4.regions import Region

T = TypeVar("T")


def table(text: str) -> Array:
    """A row for each line: its label, a bar, then its numbers."""
    return np.array([line.split("|")[1].split() for line in text.strip().splitlines()], float)


def labelled_rows(text: str) -> dict[str, Array]:
    return {line.split("|")[0].strip(): table(line)[0] for line in text.strip().splitlines()}


def of_region(tables: Mapping[tuple[Region, ...], T], region: Region) -> T:
    return next(found for regions, found in tables.items() if region in regions)


def every_year(values: ArrayLike, years: Sequence[int]) -> Array:
    return np.multiply.outer(values, np.ones(len(years)))


def by_year(rows: ArrayLike, known: Sequence[int], years: Sequence[int]) -> Array:
    """Rows for the `known` years, as (column, year): straight between them, and level outside."""
    return np.array([np.interp(years, known, column) for column in np.transpose(rows)])
