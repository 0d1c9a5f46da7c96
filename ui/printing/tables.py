"""A table as strips. One too wide for the page is split between columns, and never clipped."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF

from spectrum_py.content.blocks import Cell, Table
from spectrum_py.content.cells import (
    cell_text,
    is_detail,
    is_subheading,
    split_columns,
    text_columns,
)
from spectrum_py.i18n import _

from .marks import ACCENT, MUTED, RULE, TINT, Box, Strip, Style, Words, height_of, text_strips

HEADING = Style(11, True, ACCENT)
NOTE = Style(7.5, colour=MUTED)

_SIZES = (8.0, 7.5, 7.0)
_PAD, _INDENT, _WIDE_ENOUGH = 4.0, 8.0, 85.0
# A cell of more lines than this may run on to the next page.
_LINES_TOGETHER = 8
# In points: a table this short moves whole to the next page, and a longer one leaves at least
# the second height on each of its pages.
_WHOLE, _LEAST_PART = 200, 50


def table_strips(table: Table, width: float) -> list[Strip]:
    strips = text_strips(table.title, HEADING, width, heading=True, most=6)
    strips += text_strips(table.subtitle, Style(8.5, colour=MUTED), width, heading=True, most=6)
    continued = _("{title} (continued)").format(title=table.title) if table.title else ""
    again = [*text_strips(continued, Style(9, True, ACCENT), width, most=2), Strip(3)]
    if table.rows:
        # Slightly smaller type is better than a split, if it saves one.
        grid = min((_Grid(table, size, width) for size in _SIZES), key=lambda g: len(g.runs))
        for index, run in enumerate(grid.runs):
            header, rows = grid.strips(run)
            for row in rows:
                row.reminder = [*again, header]
            if index:
                header.reminder = again
            strips += [Strip(9 if index else 3, keep_with_next=True), header, *rows]
        # A few rows, split between many years, are still one small table.
        for strip in strips if height_of(strips) < _WHOLE + _LEAST_PART else ():
            strip.keep_with_next = True
    notes = [
        strip for note in table.notes for strip in (Strip(2.5), *text_strips(note, NOTE, width))
    ]
    # Cautions stay on the page of the last figures, as far as they fit.
    for strip in [*strips[-1:], *notes]:
        strip.keep_with_next = True
    for strip in notes:
        strip.reminder = again
    strips += notes
    if strips:
        strips[-1].keep_with_next = False
    return strips


class _Grid:
    """The columns' widths in one size of type, and the runs of them that fit across the page."""

    def __init__(self, table: Table, size: float, width: float) -> None:
        self.table, self.width = table, width
        self.body, self.bold = Style(size), Style(size, True)
        self.detail = Style(size - 1, colour=MUTED)
        self.words, self.labels = text_columns(table), min(table.label_columns, len(table.header))
        self.full = [self._full_width(column) for column in range(len(table.header))]
        self.least = [
            min(full, 0.3 * width / max(self.labels, 1) if column < self.labels else 0.4 * width)
            if self.words[column]
            else min(full, 0.65 * width)
            for column, full in enumerate(self.full)
        ]
        room = width - sum(self.least[: self.labels])
        self.runs = split_columns(self.least[self.labels :], room)

    def _full_width(self, column: int) -> float:
        """What the cells need, unwrapped. A heading wraps between its words."""
        rows = [r for r in self.table.rows if column < len(r) and not is_subheading(self.table, r)]
        texts = {cell_text(row[column]) for row in rows}
        heading = cell_text(self.table.header[column])
        widths = [self.body.width(text) for text in texts]
        widths += [min(self.bold.width(word), 90) for word in heading.split()]
        widths.append(min(self.bold.width(heading) / 2.2, 90))
        return max(widths) + 2 * _PAD + 1

    def _widths(self, columns: Sequence[int]) -> list[float]:
        """Spare room unwraps the words first, then widens the columns of figures."""
        widths = [self.least[column] for column in columns]
        # Every run gives its labels one width, so that the runs line up.
        needs = max(sum(self.least[self.labels + c] for c in run) for run in self.runs)
        spare = self.width - sum(self.least[: self.labels]) - needs
        for k, column in reversed(list(enumerate(columns))):
            extra = max(min(self.full[column] - widths[k], spare), 0)
            widths[k], spare = widths[k] + extra, spare - extra
        figures = [k for k, column in enumerate(columns) if not self.words[column]]
        spare = self.width - sum(widths)
        heading = self.bold.width(self.table.header[columns[0]]) + 2 * _PAD + 1
        extra = max(min(heading - widths[0], spare / 2), 0)
        widths[0], spare = widths[0] + extra, spare - extra
        # Figures get one width if there is room for that, and the narrowest grow first if not.
        while (
            figures and spare > 1 and (narrowest := min(widths[k] for k in figures)) < _WIDE_ENOUGH
        ):
            growing = [k for k in figures if widths[k] < narrowest + 1]
            step = min(1.0, spare / len(growing))
            for k in growing:
                widths[k] += step
            spare -= step * len(growing)
        widths[-1 if self.words[columns[-1]] else 0] += self.width - sum(widths)
        return widths

    def strips(self, run: range) -> tuple[Strip, list[Strip]]:
        """The header and the rows, for the label columns and those of `run`."""
        columns = [*range(self.labels), *(self.labels + column for column in run)]
        widths = self._widths(columns)
        header = self._header(columns, widths)
        strips: list[Strip] = []
        rows = self.table.rows
        for index, row in enumerate(rows):
            if is_subheading(self.table, row):
                strips += self._subheading(cell_text(row[0]))
                continue
            strips += self._row(row, columns, widths)
            if index + 1 < len(rows) and is_detail(rows[index + 1]):
                strips[-1].keep_with_next = True
            else:
                strips[-1].marks.append(Box(QRectF(0, strips[-1].height, self.width, 0.3), RULE))
        above, height = 0.0, height_of(strips)
        for strip in strips[:-1]:
            above += strip.height
            strip.keep_with_next |= height < _WHOLE or min(above, height - above) < _LEAST_PART
        return header, strips

    def _header(self, columns: Sequence[int], widths: Sequence[float]) -> Strip:
        cells = [
            self.bold.lines(self.table.header[column], width - 2 * _PAD, most=8)
            for column, width in zip(columns, widths, strict=True)
        ]
        depth = max(1, *map(len, cells))
        cells = [[""] * (depth - len(lines)) + lines for lines in cells]
        strip = self._cells(cells, columns, widths, self.bold, 3)
        strip.marks[:0] = [
            Box(QRectF(0, 0, self.width, strip.height), TINT),
            Box(QRectF(0, strip.height - 0.7, self.width, 0.7), ACCENT),
        ]
        return replace(strip, keep_with_next=True)

    def _subheading(self, text: str) -> list[Strip]:
        style = replace(self.bold, colour=ACCENT)
        lines = style.lines(text, self.width - 2 * _PAD, most=_LINES_TOGETHER)
        strip = Strip(len(lines) * style.leading + 5, keep_with_next=True)
        strip.marks += [Words(_PAD, 4 + k * style.leading, t, style) for k, t in enumerate(lines)]
        return [strip]

    def _row(
        self, row: Sequence[Cell], columns: Sequence[int], widths: Sequence[float]
    ) -> list[Strip]:
        style, indent, pad = (self.detail, _INDENT, 0.0) if is_detail(row) else (self.body, 0, 1.4)
        cells = [
            style.lines(cell_text(row[column]), width - 2 * _PAD - indent * (column == 0))
            if column < len(row)
            else []
            for column, width in zip(columns, widths, strict=True)
        ]
        depth = max(1, *map(len, cells))
        if depth <= _LINES_TOGETHER:
            return [self._cells(cells, columns, widths, style, pad, indent)]
        return [
            self._cells([lines[k : k + 1] for lines in cells], columns, widths, style, 0, indent)
            for k in range(depth)
        ]

    def _cells(
        self,
        cells: Sequence[Sequence[str]],
        columns: Sequence[int],
        widths: Sequence[float],
        style: Style,
        pad: float,
        indent: float = 0,
    ) -> Strip:
        strip = Strip(max(1, *map(len, cells)) * style.leading + 2 * pad)
        left = 0.0
        for lines, column, width in zip(cells, columns, widths, strict=True):
            for k, line in enumerate(lines):
                if self.words[column]:
                    x = left + _PAD + indent * (column == 0)
                else:
                    x = left + width - _PAD - style.width(line)
                if line:
                    strip.marks.append(Words(x, pad + k * style.leading, line, style))
            left += width
        return strip
