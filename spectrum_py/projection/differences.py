"""Which inputs differ between two projections."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from spectrum_py.projection.declaration import Input
from spectrum_py.projection.inputs import EDITORS, SETTINGS
from spectrum_py.projection.model import Projection


def inputs_in_use(projection: Projection) -> list[Input]:
    editors = (editor for editor in EDITORS if projection["aim"] or not editor.needs_aim)
    used = (
        entry for editor in editors for tab in editor.tabs for entry in projection._inputs_of(tab)
    )
    return [*SETTINGS, *(entry for entry in used if entry.read is None)]


def differs(a: Any, b: Any) -> Any:
    """Cell by cell. Files keep about six digits, so a smaller change is only rounding."""
    return a != b if isinstance(a, str) else ~np.isclose(a, b, rtol=1e-6, atol=0, equal_nan=True)


def changed_inputs(a: Projection, b: Projection) -> Iterator[tuple[Input, list[int]]]:
    """Each input that both use and that differs, in the editors' order.

    A yearly input comes with the years in which it differs, among those that both cover.
    """
    shared = np.array([year for year in a.years if year in b.years], dtype=int)
    used_by_a = set(inputs_in_use(a))
    for entry in filter(used_by_a.__contains__, inputs_in_use(b)):
        first, second = a[entry.name], b[entry.name]
        if entry.yearly:
            cells = differs(first[..., shared - a.first_year], second[..., shared - b.first_year])
            if cells.any():
                yield entry, shared[cells.reshape(-1, len(shared)).any(axis=0)].tolist()
        elif np.any(differs(first, second)):
            yield entry, []
