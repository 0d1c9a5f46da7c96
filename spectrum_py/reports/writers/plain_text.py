"""Tables for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from spectrum_py.content.blocks import Table
from spectrum_py.content.cells import (
    cell_text,
    is_subheading,
    printable,
    split_columns,
    text_columns,
)

WIDTH = 100
_GAP = 2
_WIDEST_WORDS = 44
_WIDEST_HEADING = 14


def render_tables(tables: Sequence[Table], width: int = WIDTH) -> str:
    """Lines of at most `width` characters. A wider table is split between its columns."""
    return "\n".join("".join(f"{line.rstrip()}\n" for line in _lines(t, width)) for t in tables)


def _wrapped(text: str, width: int, hanging: str = "") -> list[str]:
    return [
        line
        for paragraph in printable(text).split("\n")
        for line in textwrap.wrap(paragraph, width, subsequent_indent=hanging)
    ]


def _lines(table: Table, width: int) -> Iterator[str]:
    yield from _wrapped(table.title, width)
    yield from _wrapped(table.subtitle, width)
    if table.rows:
        yield from _grid(table, width)
    if table.notes:
        yield ""
    for note in table.notes:
        yield from _wrapped(note, width, "  ")


def _grid(table: Table, width: int) -> Iterator[str]:
    words, labels = text_columns(table), table.label_columns
    rows = [[cell_text(cell) for cell in row] for row in table.rows]
    body = [row for row in rows if not is_subheading(table, row)]
    widths = []
    for column, heading in enumerate(table.header):
        widest = max((len(row[column]) for row in body if column < len(row)), default=0)
        widest = max(widest, min(len(heading), _WIDEST_HEADING), *map(len, heading.split()), 1)
        limit = _WIDEST_WORDS // labels if column < labels else _WIDEST_WORDS
        widths.append(min(widest, limit) if words[column] else widest)

    room = width - sum(widths[:labels]) - _GAP * (labels - 1)
    for run in split_columns([w + _GAP for w in widths[labels:]], room):
        shown = [*range(labels), *(labels + column for column in run)]
        yield ""
        for index, row in enumerate([table.header, *rows]):
            if is_subheading(table, row):
                yield from _wrapped(row[0], width)
                continue
            cells = [_wrapped(row[c] if c < len(row) else "", widths[c]) for c in shown]
            for line in zip_longest(*cells, fillvalue=""):
                yield (" " * _GAP).join(
                    text.ljust(widths[c]) if words[c] else text.rjust(widths[c])
                    for c, text in zip(shown, line, strict=True)
                )
            if index == 0:
                yield (" " * _GAP).join("-" * widths[c] for c in shown)
