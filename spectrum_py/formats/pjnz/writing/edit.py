"""What each writer works with: the new values of its inputs, and the cells to put them in."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz.dp import DP, Block
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS
from spectrum_py.projection.differences import differs

Values = Mapping[str, Any]
Flags = NDArray[np.bool_]
#: Inputs that share their cells, and so are written together or not at all.
Part = tuple[str, ...]

ANY_LAYOUT = range(10)
_FIRST_DATA_COLUMN = 3


class NoPlace(InputError):
    """The file cannot contain an edit."""

    def __init__(self, cause: str = "") -> None:
        super().__init__(cause or _("this Spectrum file has no place for it"))


def years_that_differ(
    part: Part, a: Values, b: Values, count: int, compare: Callable[[Any, Any], Any] = differs
) -> Flags:
    """(year,). An input that is not yearly counts for every year."""
    found = np.zeros(count, dtype=bool)
    for name in part:
        cells = np.asarray(compare(a[name], b[name]))
        found |= cells.reshape(-1, count).any(axis=0) if INPUTS[name].yearly else cells.any()
    return found


class Edit:
    """One part's edit. Wherever values are put, NaN leaves a cell as it is."""

    def __init__(self, dp: DP, part: Part, new: Values, old: Values) -> None:
        self.dp, self._new, self.old = dp, new, old
        #: (year,): whether the part was edited in that year.
        self.years = years_that_differ(part, new, old, len(dp.years))
        self.cells: dict[tuple[Block, int, int], float] = {}

    def __getitem__(self, name: str) -> Any:
        return self._new[name]

    def has_changed(self, name: str) -> bool:
        return bool(np.any(differs(self[name], self.old[name])))

    def changes(self, name: str) -> Array:
        """The cells that were edited, and NaN for the others."""
        return np.where(differs(self[name], self.old[name]), self[name], np.nan)

    def layout(self, tag: str) -> int:
        return self.dp.block(tag, ANY_LAYOUT).layout

    def put(
        self, tag: str, values: ArrayLike, rows: Iterable[int] | None = None, column: int = 0
    ) -> None:
        """(row, column) values, into these data rows from this column on. Raises InputError."""
        block, table = self.dp.block(tag, ANY_LAYOUT), np.atleast_2d(np.asarray(values, float))
        first = _FIRST_DATA_COLUMN + column
        data_rows = [k for k, row in enumerate(block.raw) if any(row[first:])]
        old = block.table(table.shape[1], first_column=column)
        old = old[[any(row[column:]) for row in block.cells]]
        for row, new in zip(range(len(table)) if rows is None else rows, table, strict=True):
            if np.isnan(new).all():
                continue
            if row >= len(data_rows) or np.isinf(new).any():
                raise NoPlace
            for k in np.flatnonzero(~np.isnan(new) & ~np.isclose(new, old[row], 1e-9, 0)):
                self.cells[block, data_rows[row], first + int(k)] = float(new[k])

    def put_years(
        self, tag: str, values: ArrayLike, rows: Iterable[int] | None = None, column: int = 0
    ) -> None:
        """As `put`, in the edited years only."""
        self.put(tag, np.where(self.years, values, np.nan), rows, column)

    def switch(self, tag: str, value: float) -> None:
        """Set an option, in a file that has it."""
        if self.dp.has(tag):
            self.put(tag, value)


Writers = dict[Part, Callable[[Edit], None]]


def plain(
    name: str, tag: str, rows: Iterable[int] | None = None, column: int = 0, *, custom: str = ""
) -> Writers:
    """For an input that a block contains just as it is.

    `custom` is the flag by which Spectrum tells a user's values from its own defaults.
    """

    def write(edit: Edit) -> None:
        values = edit.changes(name)
        edit.put(tag, values.reshape(-1, *values.shape[-1:] or (1,)), rows, column)
        edit.switch(custom, 1)

    return {(name,): write}
