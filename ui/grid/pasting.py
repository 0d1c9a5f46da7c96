"""Where a pasted block of numbers goes, and what its cells mean there."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.grids.grid_cells import in_other_unit, is_count, read_cells
from spectrum_py.formats.spreadsheets.figures import is_figure, is_nothing
from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.formats.spreadsheets.sheets import plain
from spectrum_py.formats.spreadsheets.years import year_of
from spectrum_py.i18n import _, decimal_mark, format_years
from spectrum_py.projection.model import EARLIEST_YEAR

from .block_edits import Selection
from .layout import GridLayout, Part

#: Rows of equal length.
Block = list[list[Cell]]
Position = tuple[int, int]


@dataclass(frozen=True)
class Paste:
    sheet: GridLayout
    block: Block
    #: A cell of the grid to its cell of the block.
    places: dict[Position, Position]
    #: How the block was placed, if not as it stood.
    remark: str = ""

    def _cells_of(self, part: Part) -> dict[Position, Cell]:
        places = self.places.items()
        return {at: self.block[r][c] for at, (r, c) in places if part.contains(*at)}

    def in_other_unit(self) -> dict[Part, Cell]:
        """The inputs that seem to be given people for a percentage, or the reverse."""
        found = (
            (p, in_other_unit(list(self._cells_of(p).values()), p.entry)) for p in self.sheet.parts
        )
        return {part: cell for part, cell in found if cell is not None}

    def numbers(self, part: Part, count: bool | None) -> dict[Position, float]:
        """Raises InputError."""
        cells = self._cells_of(part)
        sources = [self.places[at] for at in cells]

        def place(k: int) -> str:
            row, column = sources[k]
            return _("Pasted row {row}, column {column}").format(row=row + 1, column=column + 1)

        return dict(
            zip(cells, read_cells(list(cells.values()), count, decimal_mark(), place), strict=True)
        )

    def into(self, cells: Array) -> Array:
        result = cells.copy()
        for part in self.sheet.parts:
            for at, number in self.numbers(part, is_count(part.entry)).items():
                result[at] = number
        return result


def without_row_labels(sheet: GridLayout, row: int, block: Block) -> Block | None:
    """The figures alone, if the first column names the grid's rows from `row` on, in order."""
    names = [
        labels[row : row + len(block)] for labels, _columns in sheet.labels_in_every_language()
    ]

    def is_named(line: list[Cell], labels: tuple[str, ...]) -> bool:
        ways = {plain(way) for label in labels for way in (label, label.rpartition(", ")[2])}
        return plain(line[0]) in ways and all(is_figure(c) or is_nothing(c) for c in line[1:])

    fits = len(names[0]) == len(block) and len(block[0]) > 1
    named = fits and all(map(is_named, block, zip(*names, strict=True)))
    return [line[1:] for line in block] if named else None


def place(sheet: GridLayout, selected: Selection, block: Block) -> Paste:
    """`block` from the first selected cell on. Raises InputError."""
    if not block:
        raise InputError(_("There are no numbers to paste"))
    height, width = len(block), len(block[0])
    if height * width == 1:
        cells = [(r, c) for r, c in np.argwhere(selected).tolist()]
        return Paste(sheet, block, dict.fromkeys(cells, (0, 0)))
    row, column = np.argwhere(selected)[0].tolist()
    room = sheet.shape[0] - row, sheet.shape[1] - column
    straight = [[(r, c) for c in range(width)] for r in range(height)]
    turned = [[(r, c) for r in range(height)] for c in range(width)]
    for lines in (straight, turned) if sheet.yearly else ():
        years = [year_of(block[r][c]) or 0 for r, c in lines[0]]
        if 1 < len(lines) <= room[0] + 1 and _are_years(years, sheet, row, lines is turned):
            return _by_year(sheet, block, row, years, lines[1:])
    entry = sheet.part_at(row, column).entry
    lone_row = sheet.yearly and not entry.axes and width == 1
    lone_column = not sheet.yearly and len(entry.axes) == 1 and height == 1
    lines, remark = straight, ""
    if (lone_row and height > room[0]) or (lone_column and width > room[1]):
        lines, remark = turned, _("The pasted numbers were turned to fit the table.")
    if len(lines) > room[0] or len(lines[0]) > room[1]:
        raise InputError(
            _(
                "{rows} × {columns} cells do not fit: from the selected cell there is room for "
                "{free_rows} × {free_columns}"
            ).format(
                rows=len(lines), columns=len(lines[0]), free_rows=room[0], free_columns=room[1]
            )
        )
    places = {
        (row + r, column + c): at for r, line in enumerate(lines) for c, at in enumerate(line)
    }
    return Paste(sheet, block, places, remark)


def _are_years(years: list[int], sheet: GridLayout, row: int, down: bool) -> bool:
    """Years in order, which follow one another or could not be values of this row."""
    steps = np.diff(years)
    if not all(years) or not ((steps > 0).all() or (steps < 0).all()):
        return False
    is_rate = sheet.part_at(row, 0).entry.maximum < EARLIEST_YEAR
    if len(years) == 1:
        # A year and its figure, unless both could be numbers of people.
        return is_rate and down
    if is_rate or (np.abs(steps) == 1).all() or not any(year % 5 for year in years):
        return True
    raise InputError(
        _(
            "{numbers} could be years or values. Paste one row at a time, or with a heading such "
            "as “Year”"
        ).format(numbers=format_years(years))
    )


def _by_year(
    sheet: GridLayout, block: Block, row: int, years: list[int], lines: list[list[Position]]
) -> Paste:
    inside, outside = set(years) & set(sheet.years), set(years) - set(sheet.years)
    if not inside:
        message = _("None of the pasted years, {years}, is in the table")
        raise InputError(message.format(years=format_years(years)))
    places = {
        (row + r, year - sheet.years[0]): at
        for r, line in enumerate(lines)
        for year, at in zip(years, line, strict=True)
        if year in inside
    }
    remark = (
        _("The numbers were pasted under their own years: {years}. Left out: {others}.")
        if outside
        else _("The numbers were pasted under their own years: {years}.")
    )
    return Paste(
        sheet,
        block,
        places,
        remark.format(years=format_years(inside), others=format_years(outside)),
    )
