"""Spectrum's tagged CSV files (.DP and .PJN), read by tag and layout number.

A block opens with a tag such as `<BigPop MV3>` in column 1. Its values start in column 4. The
`MV` number changes with the layout, so every read says which numbers it understands.
"""

import csv
import io
import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import MEGABYTE, decode, quoted
from spectrum_py.i18n import _
from spectrum_py.projection.model import check_years

_TAG = re.compile(rb'[\r\n]"?<([^<>\r\n]{1,100})>')
_NAME_AND_LAYOUT = re.compile(r"(.*?)(?:[ _]MV(\d{0,3}))?")
# Real files have about 500 tags, and the largest block that is read has 0.4 MB.
_TAG_LIMIT = 20_000
_BLOCK_LIMIT = 5 * MEGABYTE
_ROW_LIMIT = 10_000


class MissingTag(InputError):
    """The file lacks a block, or has it in a layout that is not known."""


@dataclass(frozen=True, eq=False)
class Block:
    """One tag's rows. Only rows with something in column 4 or beyond count as data."""

    tag: str
    #: The `MV` number: 1 for a bare `MV`, and 0 where the tag has none.
    layout: int
    #: Every row after the tag's, whole: for the few blocks whose labels matter.
    raw: list[list[str]]
    #: Its bytes in the file, from its tag to the next.
    span: tuple[int, int] = (0, 0)

    @cached_property
    def cells(self) -> list[list[str]]:
        """The data rows, from column 4."""
        return [row[3:] for row in self.raw if any(row[3:])]

    def text(self, row: int = 0) -> str:
        return self.cells[row][0].strip() if row < len(self.cells) else ""

    def table(
        self, columns: int, rows: int | None = None, *, skip: int = 0, first_column: int = 0
    ) -> Array:
        """(row, column) of the data rows after the first `skip`; NaN for an empty cell.

        With `rows`, the block must have just that many.
        """
        cells = self.cells[skip:]
        if rows is not None and len(cells) != rows:
            raise self.error(
                _("{expected} rows are needed, not {found}").format(expected=rows, found=len(cells))
            )
        table = np.full((len(cells), columns), np.nan)
        for values, row in zip(table, cells, strict=True):
            row = row[first_column : first_column + columns]
            try:
                values[: len(row)] = row
            except ValueError:
                values[: len(row)] = [self._number(cell) for cell in row]
        if (np.abs(table) > 1e15).any():
            raise self.error(_("the number is too large"))
        return table

    def number(self) -> float:
        """The first value."""
        value = self._number(self.text())
        if not abs(value) < 1e15:
            raise self.error(_("a number is needed"))
        return value

    def _number(self, cell: str) -> float:
        try:
            return float(cell.replace(",", ".")) if cell.strip() else np.nan
        except ValueError:
            raise self.error(_("“{text}” is not a number").format(text=quoted(cell))) from None

    def error(self, cause: str) -> InputError:
        return InputError(_("{place}: {cause}").format(place=f"<{self.tag}>", cause=cause))


class TaggedFile:
    """Blocks by name. Each is parsed when first asked for, as most of a file is never needed."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._spans: dict[str, dict[int, tuple[str, int, int]]] = {}
        self._blocks: dict[str, Block] = {}
        marks: list[re.Match[bytes]] = []
        for mark in _TAG.finditer(data):
            marks.append(mark)
            if len(marks) > _TAG_LIMIT:
                raise InputError(_("it has many more tags than any real file"))
        # Excel saves it with semicolons where the decimal mark is a comma.
        after = b"".join(data[mark.end() : mark.end() + 2] for mark in marks)
        self.delimiter = max(",;\t", key=lambda delimiter: after.count(delimiter.encode()))
        ends = [*(mark.start() for mark in marks[1:]), len(data)]
        for mark, end in zip(marks, ends, strict=False):
            tag = mark[1].decode("latin-1")
            parts = _NAME_AND_LAYOUT.fullmatch(tag)
            assert parts
            layout = 0 if parts[2] is None else int(parts[2] or 1)
            self._spans.setdefault(parts[1], {}).setdefault(layout, (tag, mark.start() + 1, end))

    def has(self, name: str) -> bool:
        """Whether the file has the tag, in any layout."""
        return name in self._spans

    def block(self, name: str, layouts: Collection[int] = (1,)) -> Block:
        """The block in the newest of the known `layouts`. Raises MissingTag."""
        spans = self._spans.get(name, {})
        if not spans:
            raise MissingTag(_("the block <{tag}> is missing").format(tag=name))
        known = [layout for layout in spans if layout in layouts]
        if not known:
            raise MissingTag(
                _("the block <{tag}> has a layout that this version does not know").format(
                    tag=quoted(spans[max(spans)][0])
                )
            )
        tag, start, end = spans[max(known)]
        if tag not in self._blocks:
            self._blocks[tag] = Block(tag, max(known), self._rows(tag, start, end), (start, end))
        return self._blocks[tag]

    def find(self, name: str, layouts: Collection[int] = (1,)) -> Block | None:
        """As `block`, but None where the tag is absent. An unknown layout still raises."""
        return self.block(name, layouts) if self.has(name) else None

    def _rows(self, tag: str, start: int, end: int) -> list[list[str]]:
        damaged = InputError(_("the block <{tag}> is damaged").format(tag=tag))
        if end - start > _BLOCK_LIMIT or self.data.count(b"\n", start, end) > _ROW_LIMIT:
            raise damaged
        try:
            text = io.StringIO(decode(self.data[start:end]), newline="")
            rows = list(csv.reader(text, delimiter=self.delimiter))
        except csv.Error:
            raise damaged from None
        if len(rows) > _ROW_LIMIT:
            raise damaged
        return rows[1:]


class DP(TaggedFile):
    """The .DP file: DemProj's and AIM's inputs, and the results that Spectrum last calculated."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        if self.has("General5") or self.has("General 3"):
            raise InputError(
                _("it comes from a Spectrum older than 5.5; open and save it in a newer one")
            )
        self.first_year = int(self.block("FirstYear", (1, 2)).number())
        self.last_year = int(self.block("FinalYear", (1, 2)).number())
        check_years(self.first_year, self.last_year)
        self.years = range(self.first_year, self.last_year + 1)
        #: As Spectrum wrote it, but with a decimal point: `5.74 Beta 3`.
        self.version_text = quoted(self.block("ValidVers").text().replace(",", "."))
        number = re.match(r"\d+(\.\d+)?", self.version_text)
        if not number:
            raise self.block("ValidVers").error(_("a number is needed"))
        #: Versions compare as decimals: 5.562 < 5.63 and 6.13 < 6.2.
        self.version = float(number[0])

    def yearly(
        self, name: str, layouts: Collection[int] = (1,), rows: int | None = None, *, skip: int = 0
    ) -> Array:
        """(row, year), with no empty cell. `skip=1` skips a leading row of years."""
        block = self.block(name, layouts)
        table = block.table(len(self.years), rows, skip=skip)
        if np.isnan(table).any():
            year = self.years[int(np.argmax(np.isnan(table).any(axis=0)))]
            raise block.error(_("a value for {year} is missing").format(year=year))
        return table

    def option(self, name: str, default: float, layouts: Collection[int] = (1,)) -> float:
        """A single number, or `default` where the file lacks the tag."""
        block = self.find(name, layouts)
        return block.number() if block and block.cells else default
