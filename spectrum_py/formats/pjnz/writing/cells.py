"""Replacing single cells of a .DP file, so that every other byte stays."""

import re
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from spectrum_py.formats.pjnz.dp import DP, Block

#: A block, a row of `Block.raw`, and a column, to the cell's new value.
Cells = Mapping[tuple[Block, int, int], float]


def with_cells(dp: DP, cells: Cells) -> bytes:
    by_block: dict[Block, dict[tuple[int, int], bytes]] = defaultdict(dict)
    for (block, row, column), value in cells.items():
        by_block[block][row, column] = _text(value, dp)
    data = dp.data
    # From the end, so that the places of the blocks before stay right.
    for block in sorted(by_block, key=lambda block: block.span, reverse=True):
        start, end = block.span
        changed = _replaced(data[start:end], by_block[block], dp.delimiter.encode())
        data = data[:start] + changed + data[end:]
    return data


def _text(value: float, dp: DP) -> bytes:
    """With the file's own decimal mark, and no exponent."""
    text = np.format_float_positional(value + 0.0, precision=12, fractional=False, trim="-")
    if "," in "".join(dp.block("SurvRate", (1, 2)).cells[0]) and "." in text:
        text = text.replace(".", ",")
    return (f'"{text}"' if dp.delimiter in text else text).encode()


def _replaced(block: bytes, cells: Mapping[tuple[int, int], bytes], delimiter: bytes) -> bytes:
    field = re.compile(rb'((?:"(?:[^"]|"")*")?[^%b\r\n]*)(%b|\r\n?|\n|\Z)' % (delimiter, delimiter))
    rows: list[list[bytes]] = [[]]
    endings = []
    for text, after in field.findall(block):
        rows[-1].append(text)
        if after != delimiter:
            rows.append([])
            endings.append(after)
    for (row, column), text in cells.items():
        fields = rows[row + 1]  # The first is the tag's.
        fields += [b""] * (column + 1 - len(fields))
        fields[column] = text
    return b"".join(delimiter.join(row) + end for row, end in zip(rows, endings, strict=False))
