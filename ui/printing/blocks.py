"""Text, key figures, charts and the list of contents as strips."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF

from spectrum_py.content.blocks import Chart, Highlights, Text

from .marks import ACCENT, MUTED, RULE, TINT, Box, Plot, Strip, Style, Words, text_strips
from .tables import HEADING, NOTE

_PARAGRAPH = Style(9.5)
_ALERT, _ALERT_TINT = "#9a2b16", "#fcefea"
_TILES_ACROSS = 3
_GAP, _PAD = 6.0, 8.0


def paragraph_strips(text: Text, width: float) -> list[Strip]:
    heading, body = HEADING, NOTE if text.style == "note" else _PARAGRAPH
    if alert := text.style == "alert":
        heading, width = replace(HEADING, colour=_ALERT), width - 2 * _PAD
    strips = text_strips(text.title, heading, width, heading=True, most=6)
    for paragraph in text.paragraphs:
        gap = Strip(0.4 * body.size, keep_with_next=True)
        strips += [gap, *text_strips(paragraph, body, width)]
    if not alert:
        return strips
    if strips:
        strips[-1].keep_with_next = True
    strips = [Strip(5, keep_with_next=True), *strips, Strip(6)]
    for strip in strips:
        # The boxes overlap a little, or a PDF reader shows seams between them.
        box = Box(QRectF(0, 0, width + 2 * _PAD, strip.height + 0.4), _ALERT_TINT)
        words = [replace(mark, left=_PAD) for mark in strip.marks if isinstance(mark, Words)]
        strip.marks = [box, *words]
    return strips


def tile_strips(block: Highlights, width: float) -> list[Strip]:
    tile = (width - _GAP * (_TILES_ACROSS - 1)) / _TILES_ACROSS
    large = Style(16, True, ACCENT)
    strips = text_strips(block.title, HEADING, width, heading=True, most=6)
    for first in range(0, len(block.items), _TILES_ACROSS):
        strip = Strip(0)
        row = block.items[first : first + _TILES_ACROSS]
        for column, figure in enumerate(row):
            top = _GAP + _PAD / 2
            for text, style in (
                (figure.value, large),
                (figure.label, Style(8.5)),
                (figure.range, NOTE),
                (figure.change, NOTE),
            ):
                for line in style.lines(text, tile - 2 * _PAD):
                    strip.marks.append(Words(column * (tile + _GAP) + _PAD, top, line, style))
                    top += style.leading
            strip.height = max(strip.height, top + _PAD * 0.75)
        boxes = (
            QRectF(k * (tile + _GAP), _GAP, tile, strip.height - _GAP) for k in range(len(row))
        )
        strip.marks[:0] = [Box(box, TINT) for box in boxes]
        strips.append(strip)
    return strips


def chart_strips(charts: Sequence[Chart], width: float, height: float) -> list[Strip]:
    """Charts side by side, then their notes. Set as text, notes are never cut short."""
    each = (width - _GAP * (len(charts) - 1)) / len(charts)
    plots = [
        Plot(QRectF(k * (each + _GAP), 0, each, height), replace(chart, notes=()))
        for k, chart in enumerate(charts)
    ]
    notes = note_strips(charts, width)
    return [Strip(height, [*plots], keep_with_next=bool(notes)), *notes]


def note_strips(charts: Sequence[Chart], width: float) -> list[Strip]:
    notes = dict.fromkeys(note for chart in charts for note in chart.notes)
    return [strip for note in notes for strip in text_strips(note, NOTE, width)]


def contents_line(text: str, depth: int, page: int, width: float) -> Strip:
    style = (Style(10.5, True, ACCENT), Style(9.5), Style(8.5, colour=MUTED))[depth]
    left, top, number = 12.0 * depth, (8.0, 3.0, 0.5)[depth], str(page)
    line = "".join(style.lines(text, width - left - 40, most=1))
    start, end = left + style.width(line) + 5, width - style.width(number)
    leader = Box(QRectF(start, top + style.size, end - 5 - start, 0.3), RULE)
    words = Words(left, top, line, style), Words(end, top, number, style)
    return Strip(top + style.leading, [leader, *words], keep_with_next=depth == 0)
